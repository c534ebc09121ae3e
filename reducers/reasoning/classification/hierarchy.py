"""From all known subsumptions to the direct ones."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Generic, TypeVar

from reducers.budget import Budget
from reducers.engines.horn.bounds import Bounds
from reducers.engines.horn.roles import reachable
from reducers.engines.horn.rules import BOTTOM, TOP
from reducers.logic import owl
from reducers.reasoning.classification.goals import Subsumptions
from reducers.reasoning.classification.running import fill_here
from reducers.reasoning.session import Session

T = TypeVar("T")
S = TypeVar("S")

MOST_UNDECIDED = 100_000


@dataclass(frozen=True)
class Hierarchy(Generic[T]):
    """Of an inconsistent ontology it is empty."""

    consistent: bool | None
    parents: dict[T, list[T]]
    """For each satisfiable name, all the names directly above it."""
    equivalent: list[list[T]]
    unsatisfiable: list[T]
    undecided: list[tuple[T, T]]
    """A pair that ends in the bottom name says that anything else about its first name may be open too."""


def classify(session: Session, budget: Budget) -> Hierarchy[owl.Concept]:
    """In this process. What the budget does not allow is left undecided."""
    goal = Subsumptions()
    names = {**goal.subjects(session.ontology), BOTTOM: owl.NOTHING}
    return hierarchy(fill_here(session, goal, budget), names)


def hierarchy(bounds: Bounds, names: Mapping[int, T]) -> Hierarchy[T]:
    """`names` has one for each subject, and for BOTTOM."""
    if bounds.consistent is False or BOTTOM in bounds.known[TOP]:
        return Hierarchy(False, {}, [], [], [])
    _close(bounds)
    known = bounds.known
    sizes = {number: len(above) for number, above in known.items()}
    parents: dict[T, list[T]] = {}
    equivalent, unsatisfiable = [], []
    for number, above in known.items():
        if BOTTOM in above:
            unsatisfiable.append(names[number])
            continue
        # A class has more classes above it than any class that is strictly above it.
        same, direct = [], []
        covered: set[int] = set()
        for other in sorted(above, key=sizes.__getitem__, reverse=True):
            if sizes[other] == sizes[number]:
                same.append(other)
            elif other not in covered:
                covered |= known[other]
                direct.append(other)
            elif not known[other].isdisjoint(direct):  # It is equivalent to one of them.
                direct.append(other)
        if number != TOP:
            parents[names[number]] = [names[other] for other in sorted(direct)]
        if len(same) > 1 and number == min(same):
            equivalent.append([names[other] for other in sorted(same)])
    undecided = list(open_pairs(bounds, names, names))
    if bounds.consistent is None and (names[TOP], names[BOTTOM]) not in undecided:
        undecided.insert(0, (names[TOP], names[BOTTOM]))
    return Hierarchy(bounds.consistent, parents, equivalent, unsatisfiable, undecided)


def _close(bounds: Bounds) -> None:
    """A row that is not settled may lack what follows from it by transitivity."""
    for number in list(bounds.possible):
        bounds.prove(number, reachable(bounds.known, [number, TOP]))


def open_pairs(bounds: Bounds, subjects: Mapping[int, S], targets: Mapping[int, T]) -> Iterator[tuple[S, T]]:
    """Where nothing is ruled out, the pair with BOTTOM; and all the others if they are not too many."""
    unbounded = sum(candidates is None for candidates in bounds.possible.values())
    everything = set(targets) if unbounded * len(targets) <= MOST_UNDECIDED else {BOTTOM}
    for subject, candidates in sorted(bounds.possible.items()):
        for target in sorted(everything - bounds.known[subject] if candidates is None else candidates):
            yield subjects[subject], targets[target]
