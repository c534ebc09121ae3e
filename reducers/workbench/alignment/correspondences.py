"""Correspondences, the bridge axioms that they stand for, and their agreement with a reference."""

from __future__ import annotations

from collections.abc import Iterable
from contextlib import suppress
from typing import NamedTuple

from reducers.errors import InputError
from reducers.logic import owl
from reducers.logic.ontology import Ontology

RELATIONS = {"=": "≡", "<": "⊑", ">": "⊒", "%": "⊥"}
SORTS = (owl.Class, owl.ObjectProperty, owl.DataProperty, owl.NamedIndividual)

_BRIDGES: dict[type[owl.Entity], dict[str, type[owl.Axiom]]] = {
    owl.Class: {"=": owl.EquivalentClasses, "<": owl.SubClassOf, "%": owl.DisjointClasses},
    owl.ObjectProperty: {
        "=": owl.EquivalentObjectProperties, "<": owl.SubObjectPropertyOf, "%": owl.DisjointObjectProperties,
    },
    owl.DataProperty: {
        "=": owl.EquivalentDataProperties, "<": owl.SubDataPropertyOf, "%": owl.DisjointDataProperties,
    },
    owl.NamedIndividual: {"=": owl.SameIndividual, "%": owl.DifferentIndividuals},
}  # fmt: skip


class Correspondence(NamedTuple):
    """Between the IRI of a name in the first ontology and that of a name in the second."""

    source: str
    target: str
    relation: str = "="
    """`=` equivalent, `<` more specific, `>` more general or `%` disjoint."""
    confidence: float = 1.0

    def reversed(self) -> Correspondence:
        relation = {"<": ">", ">": "<"}.get(self.relation, self.relation)
        return Correspondence(self.target, self.source, relation, self.confidence)


def confidence_of(text: str, source: str, line: int) -> float:
    """As a file spells it; 1 where it gives none."""
    with suppress(ValueError):
        if 0 <= (confidence := float(text or 1)) <= 1:
            return confidence
    raise InputError(f"a confidence must be a number from 0 to 1, not {text!r}", source, line)


def _sorts(iri: str, ontology: Ontology) -> list[type[owl.Entity]]:
    return [sort for sort in SORTS if sort(iri) in ontology.signature or sort(iri) in owl.BUILT_IN]


def oriented(each: Correspondence, first: Ontology, second: Ontology) -> Correspondence:
    """Turned round if it was written from the second ontology to the first."""
    forwards = _sorts(each.source, first) and _sorts(each.target, second)
    backwards = _sorts(each.source, second) and _sorts(each.target, first)
    return each.reversed() if backwards and not forwards else each


def bridge(each: Correspondence, first: Ontology, second: Ontology) -> owl.Axiom | None:
    """None if the ontologies lack its names, or OWL has no such axiom for their sorts."""
    for sort in _sorts(each.source, first):
        kind = _BRIDGES[sort].get(each.relation.replace(">", "<"))
        if kind and sort in _sorts(each.target, second):
            ends = (each.target, each.source) if each.relation == ">" else (each.source, each.target)
            return kind(*map(sort, ends))
    return None


class Evaluation(NamedTuple):
    """Numbers of correspondences: in the alignment, in the reference, and in both."""

    found: int
    expected: int
    correct: int

    @property
    def precision(self) -> float:
        return self.correct / self.found if self.found else 1.0

    @property
    def recall(self) -> float:
        return self.correct / self.expected if self.expected else 1.0

    @property
    def f1(self) -> float:
        return 2 * self.correct / (self.found + self.expected) if self.found or self.expected else 1.0


def evaluation(found: Iterable[Correspondence], reference: Iterable[Correspondence]) -> Evaluation:
    ours, theirs = {each[:3] for each in found}, {each[:3] for each in reference}
    return Evaluation(len(ours), len(theirs), len(ours & theirs))
