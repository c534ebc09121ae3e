"""Reachability, for hierarchies of any kind."""

from collections.abc import Iterable, Mapping
from typing import TypeVar

T = TypeVar("T")


def reachable(edges: Mapping[T, Iterable[T]], start: Iterable[T]) -> dict[T, None]:
    """The start and all that it leads to, as an ordered set."""
    reached = dict.fromkeys(start)
    todo = list(reached)
    for node in todo:
        for other in edges.get(node, ()):
            if other not in reached:
                reached[other] = None
                todo.append(other)
    return reached
