"""Annotations and labels. Large ontologies are mostly annotations, which few questions need."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import Any

from reducers.formats import iris
from reducers.logic import owl
from reducers.logic.ontology import Annotation
from reducers.logic.vocabulary import RDF, RDFS

Text = tuple[str, str, str]
"""A literal: its spelling, its datatype and its language."""
Note = tuple[str, str, str | Text]
"""An annotation as read: a subject, a property, and an IRI or a literal."""

LABEL_PROPERTIES = (RDFS + "label", iris.SKOS + "prefLabel")


class Annotations(Sequence[Annotation]):
    """Built, without repeats, when first looked at."""

    def __init__(self, notes: list[Note]) -> None:
        self._notes = notes

    @cached_property
    def _built(self) -> tuple[Annotation, ...]:
        each = (Annotation(s, p, v if isinstance(v, str) else owl.Literal(*v)) for s, p, v in self._notes)
        return tuple(dict.fromkeys(each))

    def __getitem__(self, index: Any) -> Any:
        return self._built[index]

    def __iter__(self) -> Iterator[Annotation]:
        return iter(self._built)

    def __len__(self) -> int:
        return len(self._built)

    def __reduce__(self) -> tuple[Any, ...]:
        return Annotations, (self._notes,)


def labels(notes: list[Note]) -> dict[str, str]:
    """English labels first. In an English ontology, a readable local name beats a translation."""
    best: dict[str, tuple[int, str]] = {}
    for subject, property, value in notes:
        if property in LABEL_PROPERTIES and not isinstance(value, str):
            text, _, language = owl.Literal(*value).args if value[1] == RDF + "PlainLiteral" else value
            rank = LABEL_PROPERTIES.index(property) + (2 if language and not _is_english(language) else 0)
            if text.strip() and (subject not in best or rank < best[subject][0]):
                best[subject] = (rank, text)
    foreign = [iri for iri, (rank, _) in best.items() if rank >= 2]
    if foreign and any(not isinstance(value, str) and _is_english(value[2]) for _, _, value in notes):
        for iri in foreign:
            if not any(map(str.isdigit, iris.local_name(iri))):
                del best[iri]
    return {iri: text for iri, (_, text) in best.items()}


def _is_english(language: str) -> bool:
    return language.lower().partition("-")[0] == "en"
