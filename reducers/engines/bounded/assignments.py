"""The models that fit a layout, as truth values of their facts: what enumeration asks of an engine."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import islice, product
from typing import Any

from reducers.engines.bounded.problem import Layout, Problem
from reducers.evidence.interpretation import Interpretation
from reducers.logic import owl

Fact = tuple[Any, ...]
"""(individual, x), (class, x), (role, x, y) or (data property, x, value), where x and y are elements."""

Holds = Callable[[int], bool]
"""The truth value of a literal: a variable, or its negative. Good until the solver is next used."""


def possible_facts(problem: Problem, layout: Layout, names: Iterable[owl.Entity]) -> Iterator[Fact]:
    domain = range(layout.size)
    for individual, places in layout.places.items():
        yield from product([individual], places)
    for name in names:
        if isinstance(name, owl.Class):
            yield from product([name], domain)
        elif isinstance(name, owl.ObjectProperty | owl.DataProperty):
            yield from product([name], domain, domain if isinstance(name, owl.Role) else problem.values.all)


def interpretation_of(size: int, facts: Iterable[Fact]) -> Interpretation:
    individuals: dict[Any, Any] = {}
    classes: dict[Any, Any] = {}
    roles: dict[Any, Any] = {}
    data: dict[Any, Any] = {}
    for name, x, *target in facts:
        if target:
            (roles if isinstance(name, owl.Role) else data).setdefault(name, {}).setdefault(x, set()).add(
                *target
            )
        elif isinstance(name, owl.Class):
            classes.setdefault(name, set()).add(x)
        else:
            individuals[name] = x
    return Interpretation(size, individuals, classes, roles, data)


class Assignments(ABC):
    """Made from a problem, a layout whose elements are all certain, the names that may have facts (those of
    the problem and perhaps more), options and a budget. Any method may raise `OutOfTime`.
    """

    facts: dict[Fact, int]
    """The variable of every possible fact."""

    @abstractmethod
    def variable(self) -> int: ...

    @abstractmethod
    def add(self, clause: Sequence[int]) -> None: ...

    @abstractmethod
    def solve(self, assumptions: Sequence[int] = ()) -> Holds | None: ...

    def each(self, variables: Sequence[int]) -> Iterator[Holds]:
        """One assignment for each way to set these variables. This is the last use of the solver."""
        while holds := self.solve():
            other = [-variable if holds(variable) else variable for variable in variables]
            yield holds
            self.add(other)

    def tally(self, variables: Sequence[int], limit: int) -> Iterator[int]:
        """The length of `each`, up to a limit, as counts so far. The last is the total."""
        yield 0
        for count, _ in enumerate(islice(self.each(variables), limit), 1):
            yield count
