"""Negation normal form.

    C ::= A | ¬A | {a, …} | ¬{a, …} | ∃r.Self | ¬∃r.Self | C ⊓ C | C ⊔ C
        | ∃r.C | ∀r.C | ≥ n r.C (n ≥ 2) | ≤ n r.C (n ≥ 1) | the last four over data

⊤ and ⊥ stand alone or as fillers. Roles and data ranges stay as they are, but for a complement.
"""

from typing import Any

from reducers.logic import owl
from reducers.logic.node import Node, fold, unexpected

Pair = tuple[owl.Concept, owl.Concept]


class NormalForms:
    """The normal forms of concepts and of their complements, each worked out once."""

    def __init__(self) -> None:
        self._memo: dict[Node, Any] = {}

    def positive(self, concept: owl.Concept) -> owl.Concept:
        pair: Pair = fold(concept, _both, self._memo)
        return pair[0]

    def negative(self, concept: owl.Concept) -> owl.Concept:
        pair: Pair = fold(concept, _both, self._memo)
        return pair[1]


def nnf(concept: owl.Concept) -> owl.Concept:
    return NormalForms().positive(concept)


def _both(node: Node, parts: list[Any]) -> Pair | None:
    """The normal forms of a concept and of its complement, from those of its parts."""
    if not isinstance(node, owl.Concept):
        return None
    match node:
        case owl.Class() | owl.ObjectHasSelf():
            return node, owl.complement(node)
        case owl.ObjectIntersectionOf():
            return owl.conjunction(c for c, _ in parts), owl.disjunction(c for _, c in parts)
        case owl.ObjectUnionOf():
            return owl.disjunction(c for c, _ in parts), owl.conjunction(c for _, c in parts)
        case owl.ObjectComplementOf():
            return _negated(parts[0])
        case owl.ObjectSomeValuesFrom(role):
            return _at_least(1, role, parts[1])
        case owl.ObjectAllValuesFrom(role):
            return _negated(_at_least(1, role, _negated(parts[1])))
        case owl.ObjectOneOf(individuals):
            return (node, owl.complement(node)) if individuals else (owl.NOTHING, owl.THING)
        case owl.ObjectHasValue(role, individual):
            nominal = owl.ObjectOneOf(individual)
            return _at_least(1, role, (nominal, owl.complement(nominal)))
        case owl.ObjectCardinality(n, role):
            return _counted(node, _at_least(n, role, parts[1]), _at_least(n + 1, role, parts[1]))
        case owl.DataSomeValuesFrom(prop, filler):
            return _at_least_values(1, prop, filler)
        case owl.DataAllValuesFrom(prop, filler):
            return _negated(_at_least_values(1, prop, _other_values(filler)))
        case owl.DataHasValue(prop, literal):
            return _at_least_values(1, prop, owl.DataOneOf(literal))
        case owl.DataCardinality(n, prop, filler):
            return _counted(node, _at_least_values(n, prop, filler), _at_least_values(n + 1, prop, filler))
    unexpected(node)


def _negated(pair: Pair) -> Pair:
    return pair[1], pair[0]


def _counted(node: owl.Concept, enough: Pair, too_many: Pair) -> Pair:
    if isinstance(node, owl.ObjectMinCardinality | owl.DataMinCardinality):
        return enough
    if isinstance(node, owl.ObjectMaxCardinality | owl.DataMaxCardinality):
        return _negated(too_many)
    return owl.conjunction([enough[0], too_many[1]]), owl.disjunction([enough[1], too_many[0]])


def _at_least(n: int, role: owl.Role, filler: Pair) -> Pair:
    if n <= 0:
        return owl.THING, owl.NOTHING
    if filler[0] is owl.NOTHING or role is owl.BOTTOM_ROLE:
        return owl.NOTHING, owl.THING
    if n == 1:
        return owl.ObjectSomeValuesFrom(role, filler[0]), owl.ObjectAllValuesFrom(role, filler[1])
    return owl.ObjectMinCardinality(n, role, filler[0]), owl.ObjectMaxCardinality(n - 1, role, filler[0])


def _at_least_values(n: int, prop: owl.DataProperty, filler: owl.DataRange) -> Pair:
    if n <= 0:
        return owl.THING, owl.NOTHING
    if prop is owl.BOTTOM_DATA_PROPERTY:
        return owl.NOTHING, owl.THING
    if n == 1:
        return owl.DataSomeValuesFrom(prop, filler), owl.DataAllValuesFrom(prop, _other_values(filler))
    return owl.DataMinCardinality(n, prop, filler), owl.DataMaxCardinality(n - 1, prop, filler)


def _other_values(values: owl.DataRange) -> owl.DataRange:
    return values.operand if isinstance(values, owl.DataComplementOf) else owl.DataComplementOf(values)
