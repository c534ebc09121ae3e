"""What the learners evaluate concepts in: labelled graphs around the examples, with sets as bit masks."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

from reducers.evidence.semantics import Semantics
from reducers.logic import owl
from reducers.logic.node import Node, fold, unexpected
from reducers.workbench.learning.problem import Examples


def bits(mask: int) -> Iterator[int]:
    while mask:
        lowest = mask & -mask
        yield lowest.bit_length() - 1
        mask ^= lowest


def mask_of(elements: Iterable[int]) -> int:
    return sum(1 << x for x in set(elements))


class Vocabulary(NamedTuple):
    atoms: Sequence[owl.Concept]
    """What may stand at a leaf, besides ⊤ and ⊥."""
    roles: Sequence[owl.ObjectProperty]


@dataclass(eq=False)
class Graph:
    """The part of an interpretation that concepts can see from the examples."""

    places: dict[owl.NamedIndividual, int]
    labels: list[set[owl.Concept]] = field(default_factory=list)
    edges: list[list[tuple[owl.Role, int]]] = field(default_factory=list)
    partial: bool = False
    """It lists what is entailed and no more, so no ¬C or ∀r.C is known to hold in it."""

    @staticmethod
    def of(semantics: Semantics, vocabulary: Vocabulary, examples: Sequence[owl.NamedIndividual]) -> Graph:
        order = list(dict.fromkeys(map(semantics.element, examples)))
        number = {x: n for n, x in enumerate(order)}
        graph = Graph({a: number[semantics.element(a)] for a in examples})
        relations = [(role, semantics.successors(role)) for role in vocabulary.roles]
        for x in order:
            links = [(role, y) for role, successors in relations for y in sorted(successors.get(x, ()))]
            for _, y in links:
                if y not in number:
                    number[y] = len(order)
                    order.append(y)
            graph.labels.append(set())
            graph.edges.append([(role, number[y]) for role, y in links])
        for atom in vocabulary.atoms:
            for x in number.keys() & semantics.members(atom):
                graph.labels[number[x]].add(atom)
        return graph


class Group(NamedTuple):
    """Examples that no concept tells apart here."""

    points: int
    positives: int
    negatives: int


class Structure:
    """Graphs side by side, with the elements merged that no ALC concept up to some depth tells apart."""

    def __init__(self, graphs: Sequence[Graph], vocabulary: Vocabulary, depth: int) -> None:
        self.atoms = dict.fromkeys(vocabulary.atoms, 0)
        self.successors: dict[owl.Role, dict[int, int]] = {role: {} for role in vocabulary.roles}
        self.partial = 0
        self.points: dict[owl.NamedIndividual, int] = {}
        """The example's element in each model."""
        self.known: dict[owl.NamedIndividual, int] = {}
        """Its element in the partial graph, if there is one."""
        done: set[int] = set()
        for graph, kinds in zip(graphs, _bisimilar(graphs, depth)):
            for kind, labels, edges in zip(kinds, graph.labels, graph.edges):
                if kind not in done:
                    done.add(kind)
                    self.partial |= graph.partial << kind
                    for atom in labels:
                        self.atoms[atom] |= 1 << kind
                    for role, y in edges:
                        self.successors[role][kind] = self.successors[role].get(kind, 0) | 1 << kinds[y]
            table = self.known if graph.partial else self.points
            for a, x in graph.places.items():
                table[a] = table.get(a, 0) | 1 << kinds[x]
        self.points = self.points or self.known
        self.everything = (1 << len(done)) - 1
        self._reaching: dict[tuple[owl.Role, int], int] = {}
        self._members: dict[Node, int] = {owl.THING: self.everything, owl.NOTHING: 0}
        self._members.update(self.atoms.items())

    @cached_property
    def distinct_atoms(self) -> dict[owl.Concept, int]:
        """The first atom of each extension, other than those of ⊤ and ⊥."""
        first: dict[int, owl.Concept] = {}
        for atom, extension in self.atoms.items():
            if extension not in (0, self.everything):
                first.setdefault(extension, atom)
        return {atom: extension for extension, atom in first.items()}

    def groups(self, examples: Examples) -> list[Group]:
        counts: dict[int, list[int]] = {}
        for side, individuals in enumerate(examples):
            for a in individuals:
                counts.setdefault(self.points[a], [0, 0])[side] += 1
        return [Group(points, *count) for points, count in counts.items()]

    def image(self, role: owl.Role, sources: int) -> int:
        found = 0
        for x, targets in self.successors[role].items():
            if sources >> x & 1:
                found |= targets
        return found

    def some(self, role: owl.Role, filler: int) -> int:
        if (role, filler) not in self._reaching:
            reaching = (x for x, targets in self.successors[role].items() if targets & filler)
            self._reaching[role, filler] = sum(1 << x for x in reaching)
        return self._reaching[role, filler]

    def negation(self, operand: int) -> int:
        return self.everything & ~operand & ~self.partial

    def only(self, role: owl.Role, filler: int) -> int:
        return self.negation(self.some(role, self.everything ^ filler))

    def members(self, concept: owl.Concept) -> int:
        return fold(concept, self._denotation, self._members)

    def _denotation(self, node: Any, parts: list[int]) -> int:
        match node:
            case owl.ObjectIntersectionOf():
                found = self.everything
                for part in parts:
                    found &= part
                return found
            case owl.ObjectUnionOf():
                found = 0
                for part in parts:
                    found |= part
                return found
            case owl.ObjectSomeValuesFrom(role):
                return self.some(role, parts[1])
            case owl.ObjectAllValuesFrom(role):
                return self.only(role, parts[1])
            case owl.ObjectComplementOf():
                return self.negation(parts[0])
            case owl.Role():
                return 0
        unexpected(node)


def mistakes(groups: Sequence[Group], extension: int) -> tuple[int, int]:
    """False positives and false negatives, taking for an instance what is one in every model here."""
    false_positives = false_negatives = 0
    for points, positives, negatives in groups:
        if extension & points == points:
            false_positives += negatives
        else:
            false_negatives += positives
    return false_positives, false_negatives


def _bisimilar(graphs: Sequence[Graph], depth: int) -> list[list[int]]:
    """A number for each element; the same for those that look alike for `depth` steps."""
    numbers: dict[Any, int] = {}
    kinds = [
        [numbers.setdefault((graph.partial, frozenset(labels)), len(numbers)) for labels in graph.labels]
        for graph in graphs
    ]
    for _ in range(depth):
        before, numbers = len(numbers), {}
        kinds = [
            [
                numbers.setdefault((kind, frozenset((role, own[y]) for role, y in edges)), len(numbers))
                for kind, edges in zip(own, graph.edges)
            ]
            for graph, own in zip(graphs, kinds)
        ]
        if len(numbers) == before:
            break
    return kinds
