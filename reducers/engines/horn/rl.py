"""The least set of assertions that the OWL 2 RL rules allow, worked out by clingo from encodings/rl.lp."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Hashable, Iterable, Sequence
from contextlib import suppress
from typing import Any

import clingo

from reducers.errors import Unsupported
from reducers.evidence.interpretation import Interpretation
from reducers.files import encoding_path
from reducers.logic import owl
from reducers.logic.core import to_core
from reducers.logic.datatypes import DatatypeMap, Value, value_of
from reducers.logic.nnf import NormalForms
from reducers.logic.node import Node, walk
from reducers.logic.role_box import is_beyond_owl
from reducers.logic.signature import Signature

_ATOM = re.compile(r"(type|link|same)\((\d+),(\d+)(?:,(\d+))?\)")


def materialise(
    axioms: Sequence[owl.Axiom], individuals: Sequence[owl.Individual] = ()
) -> Interpretation | None:
    """Every fact in it follows from the axioms; None if the rules find a contradiction.

    For an ontology in OWL 2 RL it is a model, so nothing else follows. Whether it is one is for the checker.
    """
    everyone = list(dict.fromkeys([*individuals, *Signature(axioms).individuals]))
    facts = _Facts(axioms, everyone or [owl.AnonymousIndividual("anything")])
    control = clingo.Control(["--warn=none"])
    control.add(encoding_path("rl.lp").read_text("utf-8"))
    control.add("".join(facts.lines))
    control.ground([("base", [])])
    shown: list[str] = []
    control.solve(on_model=lambda model: shown.append(str(model)))
    return None if "clash" in shown[0] else _decode(shown[0], list(facts.numbers), everyone)


def _decode(text: str, things: list[Any], individuals: list[owl.Individual]) -> Interpretation:
    atoms = _ATOM.findall(text)
    first = {a: number for number, a in enumerate(things) if isinstance(a, owl.Individual)}
    for name, x, y, _ in atoms:
        if name == "same":
            first[things[int(x)]] = min(first[things[int(x)]], int(y))
    elements = {number: x for x, number in enumerate(dict.fromkeys(first.values()))}
    placed = {a: elements[number] for a, number in first.items()}
    classes: dict[owl.Class, set[int]] = defaultdict(set)
    roles: dict[owl.ObjectProperty, dict[int, set[int]]] = defaultdict(lambda: defaultdict(set))
    data: dict[owl.DataProperty, dict[int, set[Value]]] = defaultdict(lambda: defaultdict(set))
    for name, x, middle, y in atoms:
        symbol = things[int(middle)]
        if name == "same" or not isinstance(symbol, owl.Entity) or symbol in owl.BUILT_IN:
            continue
        if isinstance(symbol, owl.Class):
            classes[symbol].add(placed[things[int(x)]])
        elif isinstance(symbol, owl.ObjectProperty):
            roles[symbol][placed[things[int(x)]]].add(placed[things[int(y)]])
        elif isinstance(symbol, owl.DataProperty):
            data[symbol][placed[things[int(x)]]].add(things[int(y)])
    return Interpretation(
        len(elements),
        {a: placed[a] for a in individuals},
        dict(classes),
        {role: dict(pairs) for role, pairs in roles.items()},
        {prop: dict(pairs) for prop, pairs in data.items()},
    )


class _Facts:
    """Names, expressions and values all become numbers."""

    def __init__(self, axioms: Sequence[owl.Axiom], individuals: Sequence[owl.Individual]) -> None:
        self.numbers: dict[Hashable, int] = {}
        self.lines: list[str] = []
        self._nnf = NormalForms()
        self._concepts: list[Node] = []
        self._conditions: list[Node] = []
        self._values: dict[Value, None] = {}
        for a in individuals:
            self._say("individual", a)
            if isinstance(a, owl.NamedIndividual):
                self._say("named", a)
        self._say("top", owl.THING)
        self._say("bottom", owl.NOTHING)
        self._say("empty", owl.BOTTOM_ROLE)
        self._say("empty", owl.BOTTOM_DATA_PROPERTY)
        for axiom in axioms:
            if isinstance(axiom, owl.DataPropertyAssertion):
                self._say("link", axiom.source, axiom.property, self._value(axiom.literal))
            elif all(not child.children for child in axiom.children) or not is_beyond_owl(axiom):
                for core in to_core(axiom):
                    self._axiom(core)
        nodes = list(walk([*self._concepts, *self._conditions]))
        # ¬C is a contradiction only if C is recognised, and ≤ 1 r.C counts only what is.
        for node in nodes:
            if isinstance(node, owl.ObjectComplementOf | owl.ObjectMaxCardinality):
                self._conditions.append(node.children[-1])
            elif isinstance(node, owl.ObjectUnionOf):
                self._say("complement", node, self._concept(self._nnf.negative(node), True))
        ranges: dict[owl.DataRange, None] = {}
        for node in walk([*self._concepts, *self._conditions]):
            self._describe(node)
            if isinstance(node, owl.Concept) and isinstance(
                last := (node, *node.children)[-1], owl.DataRange
            ):
                ranges[last] = None
        for node in walk(self._conditions):
            self._say("condition", node)
        self._place_values(DatatypeMap(axioms), ranges)

    def _say(self, predicate: str, *things: Hashable) -> None:
        numbers = [str(self.numbers.setdefault(thing, len(self.numbers))) for thing in things]
        self.lines.append(f"{predicate}({','.join(numbers)}).\n")

    def _value(self, literal: owl.Literal) -> Value:
        self._values[value := value_of(literal)] = None
        return value

    def _concept(self, concept: owl.Concept, is_condition: bool = False) -> owl.Concept:
        (self._conditions if is_condition else self._concepts).append(normal := self._nnf.positive(concept))
        return normal

    def _role(self, role: Node) -> Node:
        self._concepts.append(role)
        return role

    def _axiom(self, axiom: owl.Axiom) -> None:
        say, concept, role = self._say, self._concept, self._role
        match axiom:
            case owl.ClassAssertion(c, a):
                say("type", a, concept(c))
            case owl.ObjectPropertyAssertion(r, a, b):
                say("link", a, role(r), b)
            case owl.NegativeObjectPropertyAssertion(r, a, b):
                say("no_link", a, role(r), b)
            case owl.SameIndividual(individuals):
                for b in individuals[1:]:
                    say("same", individuals[0], b)
            case owl.DifferentIndividuals(individuals):
                for position, a in enumerate(individuals):
                    say("different", axiom, ("position", position), a)
            case owl.SubClassOf(sub, sup):
                say("sub", concept(sub, True), concept(sup))
            case owl.DisjointClasses(concepts):
                for position, c in enumerate(concepts):
                    say("disjoint", axiom, ("position", position), concept(c, True))
            case owl.SubObjectPropertyOf(r, s) | owl.SubDataPropertyOf(r, s):
                say("subrole", role(r), role(s))
            case owl.DisjointObjectProperties(properties) | owl.DisjointDataProperties(properties):
                say("disjoint_roles", *map(role, properties))
            case owl.HasKey(c, key):
                say("key", axiom, concept(c, True))
                for each in key:
                    say("key_property", axiom, role(each))

    def _describe(self, node: Node) -> None:
        """Of what no rule covers nothing is said: it is then a name like any other."""
        say = self._say
        match node:
            case owl.ObjectIntersectionOf(operands):
                self._pair_up("and", node, operands)
            case owl.ObjectUnionOf(operands):
                for operand in operands:
                    say("or", node, operand)
            case owl.ObjectComplementOf(operand):
                say("complement", node, operand)
            case owl.ObjectOneOf(individuals):
                for a in individuals:
                    say("one", node, a)
                if len(individuals) == 1:
                    say("only_one", node, individuals[0])
            case owl.DataOneOf((literal,)):
                say("only_one", node, self._value(literal))
            case owl.ObjectHasSelf(role):
                say("self", node, role)
            case owl.ObjectSomeValuesFrom(role, filler) | owl.DataSomeValuesFrom(role, filler):
                say("some", node, role, filler)
            case owl.ObjectAllValuesFrom(role, filler) | owl.DataAllValuesFrom(role, filler):
                say("all", node, role, filler)
            case owl.ObjectMaxCardinality(1, role, filler) | owl.DataMaxCardinality(1, role, filler):
                say("at_most_one", node, role, filler)
            case owl.ObjectInverseOf(inner):
                say("inverse", node, inner)
            case owl.ObjectPropertyChain(roles):
                self._pair_up("chain", node, roles)

    def _pair_up(self, predicate: str, whole: Node, parts: Sequence[Node]) -> None:
        left: Hashable = parts[0]
        for position, right in enumerate(parts[1:], 2):
            both = whole if position == len(parts) else (whole, position)
            self._say(predicate, *((both, left, right) if predicate == "and" else (left, right, both)))
            if both is not whole:
                self._say("condition", both)
            left = both

    def _place_values(self, datatypes: DatatypeMap, ranges: Iterable[owl.DataRange]) -> None:
        for value in self._values:
            self._say("value", value)
        for values in ranges:
            for value in self._values:
                with suppress(Unsupported):
                    self._say("type" if datatypes.contains(values, value) else "outside", value, values)
