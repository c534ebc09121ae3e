"""Which engines `auto` tries on a problem, in which order, and for how long."""

from collections.abc import Sequence
from typing import NamedTuple

from reducers.logic import owl
from reducers.logic.node import walk

FIRST_SLICE = 0.25
"""Seconds for a share of 1 in the first round. Each round is `GROWTH` times as long as the last."""
GROWTH = 3


class Turn(NamedTuple):
    engine: str
    share: float


class Traits(NamedTuple):
    """What the choice depends on."""

    closed_domain: bool = False
    beyond_owl: bool = False

    def __or__(self, other: "Traits") -> "Traits":
        return Traits(*(mine or theirs for mine, theirs in zip(self, other)))


_BEYOND_OWL = (
    owl.RoleIntersection, owl.RoleUnion, owl.RoleComplement, owl.RoleRestriction,
    owl.TransitiveClosure, owl.ReflexiveTransitiveClosure,
)  # fmt: skip


def traits(axioms: Sequence[owl.Axiom]) -> Traits:
    return Traits(
        closed_domain=any(map(_closes_domain, axioms)),
        beyond_owl=any(isinstance(node, _BEYOND_OWL) for node in walk(axioms)),
    )


def _closes_domain(axiom: owl.Axiom) -> bool:
    if not isinstance(axiom, owl.SubClassOf | owl.EquivalentClasses) or owl.THING not in axiom.children:
        return False
    return any(isinstance(child, owl.ObjectOneOf) for child in axiom.children)


def turns(problem: Traits, lane: int) -> list[Turn]:
    """One round. Lane 0 runs first or alone; lane 1 races it and favours other engines."""
    if problem.closed_domain or problem.beyond_owl:
        lanes = (
            [Turn("sat", 20), Turn("lazy", 1), Turn("tableau", 1)],
            [Turn("lazy", 4), Turn("tableau", 2), Turn("sat", 1)],
        )
    else:
        lanes = (
            [Turn("lazy", 12), Turn("tableau", 2), Turn("sat", 1)],
            [Turn("tableau", 4), Turn("sat", 4), Turn("lazy", 0.5)],
        )
    # Only the prover can refute what lies outside OWL 2 DL, but it is slow to load, so it waits its turn.
    return [*lanes[lane], Turn("smt", 4 if problem.beyond_owl else 0)]
