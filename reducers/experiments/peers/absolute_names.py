"""OWL wants absolute IRIs, but DL notation has bare names. Peers see those inside a namespace."""

from __future__ import annotations

from collections.abc import Sequence
from typing import cast
from urllib.parse import quote, unquote

from reducers.experiments.tasks import Classification, Facts, Realization, Task
from reducers.experiments.variants import with_syntax
from reducers.formats.iris import is_absolute
from reducers.logic.node import N, Node, fold, rebuild
from reducers.logic.ontology import Ontology
from reducers.logic.questions import syntax_of
from reducers.logic.signature import Signature

# Not the one that our readers take off, so that every peer's facts come back alike, from a file or not.
_NAMESPACE = "urn:reducers:bare:"


def with_absolute_names(ontology: Ontology, task: Task) -> tuple[Ontology, Task]:
    asked = () if isinstance(task, Classification | Realization) else syntax_of(task)
    new: dict[Node, Node] = {
        name: type(name)(_NAMESPACE + quote(name.iri, safe=""))
        for name in (*ontology.signature.entities, *Signature(asked).entities)
        if not is_absolute(name.iri) or name.iri.startswith(_NAMESPACE)
    }
    if not new:
        return ontology, task

    def rename(nodes: Sequence[N]) -> list[N]:
        return [cast(N, fold(node, rebuild, new)) for node in nodes]

    renamed = Ontology(rename(ontology.axioms), rename(ontology.declarations))
    if isinstance(task, Classification | Realization):
        return renamed, task
    return renamed, with_syntax(task, rename(asked))


def with_original_names(facts: Facts) -> Facts:
    def original(iri: str) -> str:
        return unquote(iri.removeprefix(_NAMESPACE)) if iri.startswith(_NAMESPACE) else iri

    return {original(name): frozenset(map(original, supers)) for name, supers in facts.items()}
