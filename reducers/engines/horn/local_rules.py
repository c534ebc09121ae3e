"""For refutations: the rules that stay within one element, over the concepts as they are written."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import combinations
from typing import Any, NamedTuple

from reducers.engines.horn.roles import RoleIndex
from reducers.evidence.refutation_reading import X
from reducers.logic import owl
from reducers.logic.core import to_core
from reducers.logic.nnf import NormalForms
from reducers.logic.role_box import ROLE_INCLUSIONS, is_beyond_owl, plain, role_inclusions

_LONGEST_UNION = 12
_LONGEST_CHAIN = 4
some, only = owl.ObjectSomeValuesFrom, owl.ObjectAllValuesFrom


class Rule(NamedTuple):
    """The premises imply the conclusion, given the axioms and these successors of X."""

    premises: tuple[owl.Concept, ...]
    conclusion: owl.Concept
    axioms: tuple[owl.Axiom, ...] = ()
    witnesses: tuple[tuple[Any, ...], ...] = ()


class LocalRules:
    """All concepts are in negation normal form. Rules about a concept's parts are made when it first holds."""

    def __init__(self, axioms: Sequence[owl.Axiom]) -> None:
        self.nnf = NormalForms()
        self.by_premise: dict[owl.Concept, list[Rule]] = defaultdict(list)
        self.new: list[Rule] = []
        self.assertions: list[tuple[owl.Axiom, owl.Axiom]] = []
        """Each with the axiom that it comes from."""
        self.above: dict[owl.Role, list[tuple[owl.Role, owl.Axiom]]] = defaultdict(list)
        self.disjoint_roles: list[tuple[owl.Role, owl.Role, owl.Axiom]] = []
        self.at_least: dict[owl.Concept, list[owl.ObjectMinCardinality]] = defaultdict(list)
        """The restrictions ≥ n r.F that have been met, by their ∃r.F."""
        self._chains: list[tuple[tuple[owl.Role, ...], owl.Role, owl.Axiom]] = []
        self._index = RoleIndex([axiom for axiom in axioms if isinstance(axiom, ROLE_INCLUSIONS)])
        self._unfolded: set[owl.Concept] = set()
        self._recognised: set[owl.Concept] = set()
        self._loops: dict[owl.Concept, int] = {}
        self._data_above: dict[owl.DataProperty, list[tuple[owl.DataProperty, owl.Axiom]]] = defaultdict(list)
        for axiom in axioms:
            for core in () if is_beyond_owl(axiom) else to_core(axiom):
                self._read(core, axiom)

    def _read(self, core: owl.Axiom, axiom: owl.Axiom) -> None:
        match core:
            case owl.SubClassOf(sub, sup):
                # An axiom about a property speaks of pairs, so the pair that would break it must be named.
                breach = self.nnf.negative(sup) if sub is owl.THING else sub
                of_pairs = not isinstance(axiom, owl.SubClassOf | owl.EquivalentClasses | owl.DisjointUnion)
                witnesses = _successors(breach) if of_pairs else ()
                self._add(Rule((self.recognise(sub),), self.nnf.positive(sup), (axiom,), witnesses))
            case owl.DisjointClasses(concepts):
                for pair in combinations(map(self.recognise, concepts), 2):
                    self._add(Rule(pair, owl.NOTHING, (axiom,)))
            case owl.SubObjectPropertyOf():
                for chain, above in role_inclusions([core]):
                    backwards = tuple(map(owl.inverse, reversed(chain))), owl.inverse(above)
                    for word, result in ((chain, above), backwards):
                        if len(word) == 1:
                            self.above[word[0]].append((result, axiom))
                        elif len(word) <= _LONGEST_CHAIN and self._is_regular(word, result):
                            self._chains.append((word, result, axiom))
            case owl.DisjointObjectProperties((r, s)):
                self.disjoint_roles += [(r, s, axiom), (owl.inverse(r), owl.inverse(s), axiom)]
            case owl.SubDataPropertyOf(p, q):
                self._data_above[p].append((q, axiom))
            case owl.Assertion():
                self.assertions.append((core, axiom))

    def _class(self, role: owl.Role) -> int:
        return self._index.canonical(self._index.number(role))

    def _is_regular(self, word: tuple[owl.Role, ...], result: owl.Role) -> bool:
        return tuple(map(self._class, word)) in self._index.chains.get(self._class(result), ())

    def _add(self, rule: Rule) -> None:
        self.new.append(rule)
        for premise in dict.fromkeys(rule.premises):
            self.by_premise[premise].append(rule)

    def recognise(self, concept: owl.Concept) -> owl.Concept:
        """Add the rules that conclude it from its parts."""
        todo = [self.nnf.positive(concept)]
        for each in todo:
            if each in self._recognised:
                continue
            self._recognised.add(each)
            match each:
                case owl.ObjectIntersectionOf(operands):
                    self._add(Rule(operands, each))
                    todo += operands
                case owl.ObjectUnionOf(operands):
                    for operand in operands:
                        self._add(Rule((operand,), each))
                    todo += operands
                case owl.ObjectOneOf(individuals) if len(individuals) > 1:
                    for a in individuals:
                        self._add(Rule((owl.ObjectOneOf(a),), each))
                case owl.ObjectSomeValuesFrom(role, filler):
                    back = only(owl.inverse(role), each)
                    self._add(Rule((filler,), back, (), _against(back)))
                    todo.append(filler)
        return todo[0]

    def unfold(self, concept: owl.Concept) -> None:
        """Add the rules that start from it."""
        if concept not in self._unfolded:
            self._unfolded.add(concept)
            for rule in list(self._consequences(concept)):
                self._add(rule)

    def _consequences(self, concept: owl.Concept) -> Iterator[Rule]:
        this = (concept,)
        match concept:
            case owl.ObjectIntersectionOf(operands):
                yield from (Rule(this, operand) for operand in operands)
            case owl.ObjectUnionOf(operands) if len(operands) <= _LONGEST_UNION:
                denials = [self.recognise(self.nnf.negative(operand)) for operand in operands]
                for position, operand in enumerate(operands):
                    yield Rule((concept, *denials[:position], *denials[position + 1 :]), operand)
            case owl.ObjectComplementOf(operand):
                yield Rule((concept, self.recognise(operand)), owl.NOTHING)
            case owl.ObjectMinCardinality(n, role, filler) if n <= _LONGEST_CHAIN:
                self.at_least[some(role, filler)].append(concept)
                yield Rule(this, some(role, filler), (), _successors(concept))
            case owl.ObjectMaxCardinality(1, _, filler):
                self.recognise(filler)
            case owl.DataSomeValuesFrom(prop, values):
                witness = _successors(concept)
                yield Rule(this, owl.DataSomeValuesFrom(prop, owl.RDFS_LITERAL), (), witness)
                for sup, axiom in self._data_above.get(prop, ()):
                    yield Rule(this, owl.DataSomeValuesFrom(sup, values), (axiom,), witness)
            case owl.ObjectAllValuesFrom(role) if self._index.number(role) in self._index.composite:
                yield from self._along_chains(concept)

    def _along_chains(self, concept: owl.ObjectAllValuesFrom) -> Iterator[Rule]:
        """Where t ∘ w ⊑ t, ∀t.K gives ∀t.L for L = ∃t⁻.∀t.K, and L gives K and ∀w.L."""
        role, filler, this = plain(concept.role) or concept.role, concept.filler, (concept,)
        own = self._class(role)
        looping = [
            (word, axiom) for word, t, axiom in self._chains if self._class(t) == own == self._class(word[0])
        ]
        if looping and self._loops.get(filler) != own:
            loop = some(owl.inverse(role), concept)
            self._loops[loop] = own
            equivalences = tuple(
                dict.fromkeys(
                    axiom
                    for r, above in self.above.items()
                    for s, axiom in above
                    if self._class(r) == own == self._class(s)
                )
            )
            yield Rule(this, only(role, loop), (), _against(only(role, loop)))
            yield Rule((loop,), filler, (), ((loop, X, "x9"),))
            for word, axiom in looping:
                further = _along(word[1:], loop)
                yield Rule(
                    (loop,),
                    further,
                    (axiom, *equivalences),
                    ((loop, X, "x9"), *_against(further, len(word) - 1)),
                )
            return
        for sub, above in list(self.above.items()):
            for sup, axiom in above:
                if sup is role and self._index.number(sub) in self._index.composite:
                    yield Rule(this, only(sub, filler), (axiom,), _against(only(sub, filler)))
        for word, result, axiom in self._chains:
            if result is role and self._class(word[0]) != own:
                yield Rule(this, _along(word, filler), (axiom,), _against(_along(word, filler), len(word)))

    def needs_successor(self, concept: owl.Concept) -> bool:
        return isinstance(concept, owl.ObjectSomeValuesFrom) and concept not in self._loops


def _successors(concept: owl.Concept) -> tuple[tuple[Any, ...], ...]:
    """Variables for those that the concept gives X, if it gives any."""
    match concept:
        case owl.ObjectSomeValuesFrom() | owl.ObjectMinCardinality():
            return ((concept, X, *(f"x{i + 1}" for i in range(getattr(concept, "n", 1)))),)
        case owl.DataSomeValuesFrom() | owl.DataMinCardinality():
            return ((concept, X, *(f"v{i}" for i in range(getattr(concept, "n", 1)))),)
    return ()


def _along(word: Sequence[owl.Role], filler: owl.Concept) -> owl.Concept:
    for role in reversed(word):
        filler = only(role, filler)
    return filler


def _against(concept: owl.Concept, depth: int = 1) -> tuple[tuple[Any, ...], ...]:
    """The path from X that would show ∀r₁.…∀rₙ.K to be false."""
    path = []
    for step in range(depth):
        assert isinstance(concept, owl.ObjectAllValuesFrom)
        path.append((some(concept.role, owl.complement(concept.filler)), f"x{step}", f"x{step + 1}"))
        concept = concept.filler
    return tuple(path)
