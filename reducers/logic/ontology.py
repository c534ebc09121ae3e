"""An ontology: its logical axioms, and what else its files said."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, fields, replace
from functools import cached_property
from typing import Any, NamedTuple

from reducers.logic import owl
from reducers.logic.node import flatten, unflatten
from reducers.logic.signature import Signature


class Origin(NamedTuple):
    """Where an axiom was read. The line is 0 where the syntax gives none."""

    file: str
    line: int


class Ignored(NamedTuple):
    """Statements of one kind that were read but lie outside the logic."""

    kind: str
    number: int
    example: str = ""


class Annotation(NamedTuple):
    """An annotation assertion about an IRI. The value is a literal or an IRI."""

    subject: str
    property: str
    value: owl.Literal | str


@dataclass(frozen=True, eq=False, repr=False)
class Ontology:
    """The logical axioms of a file and its imports, without repeats, in the order read."""

    axioms: Sequence[owl.Axiom] = ()
    declarations: Sequence[owl.Entity] = ()
    iri: str = ""
    version_iri: str = ""
    source: str = ""
    """The file that was asked for."""
    prefixes: Mapping[str, str] = field(default_factory=dict)
    """From a prefix, without its colon, to a namespace."""
    labels: Mapping[str, str] = field(default_factory=dict)
    """From an IRI to the label to display."""
    annotations: Sequence[Annotation] = ()
    origins: Mapping[owl.Axiom, Origin] = field(default_factory=dict)
    ignored: Sequence[Ignored] = ()
    warnings: Sequence[str] = ()

    def __post_init__(self) -> None:
        object.__setattr__(self, "axioms", tuple(dict.fromkeys(self.axioms)))

    @cached_property
    def signature(self) -> Signature:
        """Every name that is declared or used."""
        return Signature([*self.declarations, *self.axioms])

    def extended(self, axioms: Iterable[owl.Axiom]) -> Ontology:
        return replace(self, axioms=(*self.axioms, *axioms))

    def __repr__(self) -> str:
        return f"<Ontology {self.source or self.iri or 'without a name'}: {len(self.axioms)} axioms>"

    def __reduce__(self) -> tuple[Any, ...]:
        # One table for all axioms keeps what they share.
        state = {each.name: getattr(self, each.name) for each in fields(self)}
        state["axioms"] = flatten(self.axioms)
        state["origins"] = [self.origins.get(axiom) for axiom in self.axioms]
        return _restore, (state,)


def _restore(state: dict[str, Any]) -> Ontology:
    axioms = unflatten(state["axioms"])
    origins = {axiom: origin for axiom, origin in zip(axioms, state["origins"]) if origin}
    return Ontology(**{**state, "axioms": axioms, "origins": origins})
