"""From OWL class expressions to numbered concepts, with definitions unfolded."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from reducers.engines.tableau.concepts import BOTTOM, NAME, NOMINAL, RANGE, TOP
from reducers.engines.tableau.terminology import Terminology
from reducers.logic import owl
from reducers.logic.datatypes import DatatypeMap, Value, literal_of, value_of
from reducers.logic.node import Node, fold, unexpected, walk


class BeyondOwl(Exception):
    """The expression uses a role constructor that OWL lacks."""


class Definition(NamedTuple):
    name: owl.Class
    body: owl.Concept
    axiom: owl.Axiom


class Translation:
    def __init__(self, terminology: Terminology, datatypes: DatatypeMap) -> None:
        self._concepts, self._roles, self._datatypes = terminology.concepts, terminology.roles, datatypes
        self._memo: dict[Node, int] = {owl.THING: TOP, owl.NOTHING: BOTTOM}
        self.classes: dict[int, owl.Class] = {}
        self.values: dict[int, Value] = {}
        """The data ranges that are one literal."""
        self.nominals: dict[owl.Individual, int] = {}

    def concept(self, concept: owl.Concept) -> int:
        known = self._memo.get(concept)
        return fold(concept, self._translate, self._memo) if known is None else known

    def role(self, role: owl.Role | owl.DataProperty) -> int:
        if not isinstance(name_of(role), owl.ObjectProperty | owl.DataProperty):
            raise BeyondOwl
        return self._roles.number(role)

    def nominal(self, individual: owl.Individual) -> int:
        if individual not in self.nominals:
            self.nominals[individual] = self._concepts.atom(NOMINAL, individual)
        return self.nominals[individual]

    def value(self, value: Value, literal: owl.Literal | None = None) -> int:
        """The range of one value, however it is spelled."""
        c = self._concepts.atom(RANGE, value)
        if c not in self.values:
            self.values[c] = value
            table = self._concepts.table
            table[c].source = table[c ^ 1].source = owl.DataOneOf(literal or literal_of(value))
        return c

    def define(self, definition: Definition) -> None:
        """Let the name be its definition. The rules then unfold it lazily, like any other concept."""
        self._memo[definition.name] = self.concept(definition.body)

    def _translate(self, node: Node, parts: list[Any]) -> int:
        concepts = self._concepts
        match node:
            case owl.Class():
                c = concepts.atom(NAME, node)
                self.classes[c] = node
                return c
            case owl.ObjectIntersectionOf():
                return concepts.conjunction(parts)
            case owl.ObjectUnionOf():
                return concepts.disjunction(parts)
            case owl.ObjectComplementOf():
                return int(parts[0] ^ 1)
            case owl.ObjectOneOf(individuals):
                return concepts.disjunction(map(self.nominal, individuals))
            case owl.ObjectSomeValuesFrom(role):
                return concepts.some(self.role(role), parts[1])
            case owl.ObjectAllValuesFrom(role):
                return concepts.all(self.role(role), parts[1])
            case owl.ObjectHasValue(role, individual):
                return concepts.some(self.role(role), self.nominal(individual))
            case owl.ObjectHasSelf(role):
                return TOP if name_of(role) is owl.TOP_ROLE else concepts.has_self(self.role(role))
            case owl.ObjectCardinality(n, role):
                r, filler = self.role(role), parts[1]
                return self._counted(node, concepts.at_least(n, r, filler), concepts.at_most(n, r, filler))
            case owl.DataSomeValuesFrom(prop, values):
                return self._with_values(1, prop, values)
            case owl.DataAllValuesFrom(prop, values):
                return self._with_values(1, prop, owl.DataComplementOf(values)) ^ 1
            case owl.DataHasValue(prop, literal):
                return self._with_values(1, prop, owl.DataOneOf(literal))
            case owl.DataCardinality(n, prop, values):
                enough, too_many = self._with_values(n, prop, values), self._with_values(n + 1, prop, values)
                return self._counted(node, enough, too_many ^ 1)
            case owl.Concept():
                unexpected(node)
        return TOP  # roles, individuals and ranges are read where they are used

    def _counted(self, restriction: owl.Concept, at_least: int, at_most: int) -> int:
        if isinstance(restriction, owl.ObjectMinCardinality | owl.DataMinCardinality):
            return at_least
        if isinstance(restriction, owl.ObjectMaxCardinality | owl.DataMaxCardinality):
            return at_most
        return self._concepts.conjunction([at_least, at_most])

    def _with_values(self, n: int, prop: owl.DataProperty, values: owl.DataRange) -> int:
        if prop is owl.TOP_DATA_PROPERTY:
            return TOP if self._datatypes.count(values, n) >= n else BOTTOM
        return self._concepts.at_least(n, self.role(prop), self._range(values))

    def _range(self, values: owl.DataRange) -> int:
        negated = 0
        while isinstance(values, owl.DataComplementOf):
            values, negated = values.operand, negated ^ 1
        if isinstance(values, owl.DataOneOf) and len(values.literals) == 1:
            return self.value(value_of(values.literals[0]), values.literals[0]) ^ negated
        return (TOP if values is owl.RDFS_LITERAL else self._concepts.atom(RANGE, values)) ^ negated


def name_of(role: owl.Role | owl.DataProperty) -> owl.Role | owl.DataProperty:
    while isinstance(role, owl.ObjectInverseOf):
        role = role.role
    return role


def definitions(axioms: Sequence[owl.Axiom]) -> Iterator[Definition]:
    """The axioms A ≡ C that alone say what A is and form no cycle, each after those that it uses."""
    candidates = _candidates(axioms)
    started: set[Node] = set()
    unfinished: set[Node] = set()
    cyclic: set[Node] = set()
    path: list[tuple[Node | None, Iterator[Node]]] = [(None, iter(candidates))]
    while path:
        for name in path[-1][1]:
            if name in unfinished:
                cyclic.add(name)
            elif name in candidates and name not in started:
                started.add(name)
                unfinished.add(name)
                path.append((name, walk([candidates[name].body])))
                break
        else:
            if (done := path.pop()[0]) is not None:
                unfinished.remove(done)
                if done not in cyclic:
                    yield candidates[done]


def _candidates(axioms: Sequence[owl.Axiom]) -> dict[Node, Definition]:
    constrained: Counter[Node] = Counter([owl.THING, owl.NOTHING])
    for axiom in axioms:
        if isinstance(axiom, owl.SubClassOf):
            constrained[axiom.sub] += axiom.sup is not owl.THING
        elif isinstance(axiom, owl.EquivalentClasses | owl.DisjointClasses | owl.DisjointUnion):
            constrained.update(axiom.children)
    found: dict[Node, Definition] = {}
    for axiom in axioms:
        if isinstance(axiom, owl.EquivalentClasses) and len(axiom.operands) == 2:
            for name, body in (axiom.operands, axiom.operands[::-1]):
                if isinstance(name, owl.Class) and constrained[name] == 1:
                    found[name] = Definition(name, body, axiom)
                    break
    return found
