"""Saved evidence, checked against an ontology."""

from __future__ import annotations

import json
import os
from dataclasses import replace
from pathlib import Path
from typing import Any

from reducers.api.context import Context, Goal
from reducers.api.model import Model
from reducers.errors import InputError
from reducers.evidence import verification
from reducers.evidence.stored import Evidence
from reducers.explain.answer_text import listed, statement, under
from reducers.formats.expressions import render
from reducers.logic import owl
from reducers.logic.ontology import Ontology
from reducers.logic.questions import Entailment, Satisfiability
from reducers.reasoning.results import Settings


class Verification:
    """Got from `verify`. `bool(verification)` says whether the evidence is valid."""

    def __init__(self, context: Context, evidence: Evidence) -> None:
        self._context = context
        self._finding = verification.verify(context.ontology, evidence)
        self.valid: bool = not self._finding.flaw
        self.reason: str = self._finding.flaw
        self.model: Model | None = evidence.model and Model(context, evidence.model, domain=evidence.domain)
        holds = (self.model is None) == isinstance(evidence.question, Entailment)
        self.claim: str = statement(evidence.question, holds, context.names)
        """What the evidence shows if it is valid."""
        self.claim += under(evidence.assumptions, context.names)

    @property
    def violations(self) -> list[tuple[owl.Axiom, list[tuple[str, ...]]]]:
        """Each axiom that the model breaks, with the elements at fault."""
        domain = self.model.domain if self.model else ()
        return [
            (axiom, [tuple(domain[x] for x in fault) for fault in faults])
            for axiom, faults in self._finding.violations
        ]

    def __bool__(self) -> bool:
        return self.valid

    def to_json(self) -> dict[str, Any]:
        broken = [
            {"axiom": render(axiom, syntax="functional"), "elements": list(map(list, faults))}
            for axiom, faults in self.violations
        ]
        return {
            "answer": "yes" if self.valid else "no",
            "evidence": "model" if self.model else "refutation",
            "checked": True,
            "claim": self.claim,
            **({} if self.valid else {"reason": self.reason}),
            "violations": broken,
            **self._context.common_json(),
        }

    def __str__(self) -> str:
        if self.valid:
            return f"Valid: the {'model' if self.model else 'refutation'} shows that {self.claim}."
        lines = [f"Not valid: {self.reason}."]
        for axiom, faults in self.violations:
            places = listed(
                fault[0] if len(fault) == 1 else f"({', '.join(fault)})" for fault in faults if fault
            )
            lines.append(
                f"  {render(axiom, self._context.names)}" + (f"\n      fails at {places}" if places else "")
            )
        return "\n".join(lines)


def verify(
    ontology: Ontology,
    evidence: str | os.PathLike[str],
    *,
    concept: str | owl.Concept | None = None,
    goal: Goal | None = None,
) -> Verification:
    """Check an evidence file. It is held against its own question, unless a concept or a goal is given."""
    context = Context(ontology, Settings())
    stored = _read(os.fspath(evidence))
    context.assumptions = stored.assumptions
    if concept is not None and goal is not None:
        raise InputError("give a concept or a goal, not both")
    if concept is not None:
        stored = replace(stored, question=Satisfiability(context.concept(concept)))
    if goal is not None:
        stored = replace(stored, question=Entailment(context.axioms(goal)))
    return Verification(context, stored)


def _read(path: str) -> Evidence:
    try:
        return Evidence.from_json(json.loads(Path(path).read_bytes()))
    except OSError as error:
        raise InputError(f"cannot read the file: {error.strerror}", path) from None
    except json.JSONDecodeError as error:
        raise InputError(f"this is not JSON: {error.msg}", path, error.lineno, error.colno) from None
    except (ValueError, RecursionError) as error:
        raise InputError(f"this is not JSON: {error}", path) from None
    except InputError as error:
        raise InputError(error.cause, path) from None
