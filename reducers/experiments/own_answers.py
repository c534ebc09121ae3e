"""Tasks for a worker that answer about any ontology, or about the worker's own if given None."""

from __future__ import annotations

from reducers.budget import Budget
from reducers.experiments.tasks import Classification, Realization, Reply
from reducers.logic.ontology import Ontology
from reducers.logic.questions import Question
from reducers.reasoning.results import Result, Settings
from reducers.reasoning.session import Session
from reducers.reasoning.worker import Report


def _session(warm: Session, ontology: Ontology | None, settings: Settings) -> Session:
    if ontology is None and settings.options == warm.settings.options:
        return warm
    return Session(ontology or warm.ontology, settings)


def decide(
    warm: Session,
    budget: Budget,
    report: Report,
    ontology: Ontology | None,
    question: Question,
    settings: Settings,
) -> Result:
    return _session(warm, ontology, settings).decide(question, budget, settings.engine, report=report)


def order(
    warm: Session,
    budget: Budget,
    report: Report,
    ontology: Ontology | None,
    task: Classification | Realization,
    settings: Settings,
) -> Reply:
    return Reply("unknown")
