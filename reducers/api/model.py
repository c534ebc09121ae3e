"""A finite interpretation, with its elements and names spelled as in the JSON output."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any

from reducers.api.context import Context, Goal
from reducers.evidence.interpretation import Interpretation
from reducers.evidence.model_json import element_names, model_to_json
from reducers.evidence.semantics import Semantics
from reducers.evidence.witnesses import witness
from reducers.logic import owl
from reducers.logic.datatypes import DatatypeMap
from reducers.logic.questions import Entailment

if TYPE_CHECKING:
    from reducers.explain.view import ModelView


class Model:
    """Got from an answer; not built directly."""

    def __init__(
        self,
        context: Context,
        model: Interpretation,
        witnesses: Sequence[int] = (),
        domain: Sequence[str] = (),
    ) -> None:
        self._context, self._interpretation, self._witnesses = context, model, witnesses
        self.domain: tuple[str, ...] = tuple(domain or element_names(model.size))

    @cached_property
    def _semantics(self) -> Semantics:
        return Semantics(self._interpretation, DatatypeMap(self._context.ontology.axioms))

    @cached_property
    def _view(self) -> ModelView:
        from reducers.explain.view import ModelView

        return ModelView(self._interpretation, self._context.ontology, self._context.names, self.domain)

    @cached_property
    def _json(self) -> dict[str, Any]:
        return self.to_json()

    @property
    def individuals(self) -> dict[str, str]:
        """From the IRI of each individual to its element."""
        return dict(self._json["individuals"])

    @property
    def classes(self) -> dict[str, set[str]]:
        """From the IRI of each class that is not empty to its members."""
        return {iri: set(members) for iri, members in self._json["classes"].items()}

    @property
    def roles(self) -> dict[str, set[tuple[str, str]]]:
        """From the IRI of each role that is not empty to its pairs."""
        return {iri: {(x, y) for x, y in pairs} for iri, pairs in self._json["roles"].items()}

    def evaluate(self, concept: str | owl.Concept) -> set[str]:
        """The elements that belong to a concept."""
        return {self.domain[x] for x in self._semantics.members(self._context.concept(concept))}

    def satisfies(self, axiom: Goal) -> bool:
        """Whether an axiom, or each of several, is true here."""
        return witness(self._semantics, Entailment(self._context.axioms(axiom))) is None

    def to_json(self) -> dict[str, Any]:
        return model_to_json(self._interpretation, self.domain)

    def __str__(self) -> str:
        from reducers.explain.answer_text import model_lines

        return "\n".join(model_lines(self._view, self._witnesses))

    def __repr__(self) -> str:
        return f"<Model of size {len(self.domain)}>"
