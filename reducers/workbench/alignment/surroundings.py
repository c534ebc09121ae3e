"""What the axioms spell out about each name, for the measures that look beyond it."""

from collections import defaultdict
from functools import cached_property

from reducers.logic import owl
from reducers.logic.node import Node
from reducers.logic.ontology import Ontology
from reducers.workbench.concepts.el import atoms
from reducers.workbench.concepts.measures import flattened
from reducers.workbench.concepts.similarity import Description
from reducers.workbench.concepts.terminology import Terminology


class Surroundings:
    def __init__(self, ontology: Ontology) -> None:
        self._ontology = ontology
        self._stated: dict[Node, list[owl.Concept]] = defaultdict(list)
        self.neighbours: dict[Node, dict[str, list[owl.Entity]]] = defaultdict(lambda: defaultdict(list))
        """Of each name, by the way in which they are related to it."""
        for name, definitions in Terminology(ontology.axioms).definitions.items():
            for atom in (atom for each in definitions for atom in atoms(each.body)):
                self._stated[name].append(atom)
                if isinstance(atom, owl.Class):
                    self._relate(name, "above", atom)
                    self._relate(atom, "below", name)
                elif isinstance(atom, owl.ObjectSomeValuesFrom):
                    self._relate(name, "above", atom.filler)
        inverses = []
        for axiom in ontology.axioms:
            match axiom:
                case owl.ObjectPropertyDomain(prop, concept) | owl.DataPropertyDomain(prop, concept):
                    self._relate(prop, "domain", concept)
                case owl.ObjectPropertyRange(prop, concept):
                    self._relate(prop, "range", concept)
                case owl.ClassAssertion(concept, individual):
                    self._relate(individual, "above", concept)
                case owl.InverseObjectProperties(r, s):
                    inverses += [(r, s), (s, r)]
        for r, s in inverses:
            for here, there in (("domain", "range"), ("range", "domain")):
                if here not in self.neighbours[r] and there in self.neighbours[s]:
                    self.neighbours[r][here] = self.neighbours[s][there]

    def _relate(self, name: Node, way: str, concept: owl.Concept) -> None:
        for part in (part for atom in atoms(concept) for part in flattened(atom, owl.ObjectUnionOf)):
            if isinstance(part, owl.Class) and part not in owl.BUILT_IN:
                self.neighbours[name][way].append(part)

    @cached_property
    def descriptions(self) -> tuple[list[Description], dict[owl.Concept, int]]:
        """Each class as the EL concept made of its name and of what is stated about it, and its vertex."""
        concepts: list[owl.Concept] = list(self._ontology.signature.classes)
        vertex = {concept: number for number, concept in enumerate(concepts)}
        graph = []
        for concept in concepts:
            parts = [*atoms(concept), *self._stated.get(concept, ())]
            edges = []
            for part in parts:
                if isinstance(part, owl.ObjectSomeValuesFrom) and isinstance(part.role, owl.ObjectProperty):
                    if part.filler not in vertex:
                        vertex[part.filler] = len(concepts)
                        concepts.append(part.filler)
                    edges.append((part.role, vertex[part.filler]))
            graph.append(Description([part for part in parts if isinstance(part, owl.Class)], edges))
        return graph, vertex
