"""A finite interpretation: plain data, with no claim to be a model."""

from collections.abc import Iterable, Iterator, Mapping
from collections.abc import Set as AbstractSet
from dataclasses import dataclass, field
from typing import TypeVar

from reducers.logic import owl
from reducers.logic.datatypes import Value

T = TypeVar("T")

Relation = Mapping[int, AbstractSet[T]]
"""From an element to its successors. An element without any may be left out."""


@dataclass(frozen=True)
class Interpretation:
    """The elements are 0 to `size` - 1. A name that is left out is empty; built-in names are not listed."""

    size: int
    individuals: Mapping[owl.Individual, int] = field(default_factory=dict)
    classes: Mapping[owl.Class, AbstractSet[int]] = field(default_factory=dict)
    roles: Mapping[owl.ObjectProperty, Relation[int]] = field(default_factory=dict)
    data: Mapping[owl.DataProperty, Relation[Value]] = field(default_factory=dict)


def relation(edges: Iterable[tuple[int, T]]) -> dict[int, set[T]]:
    successors: dict[int, set[T]] = {}
    for x, y in edges:
        successors.setdefault(x, set()).add(y)
    return successors


def pairs(successors: Relation[T]) -> Iterator[tuple[int, T]]:
    return ((x, y) for x, ys in successors.items() for y in ys)
