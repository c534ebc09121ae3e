"""What `explain` runs in the child process that can be killed."""

from __future__ import annotations

from reducers.budget import Budget
from reducers.engines.protocol import Satisfiable, Unknown
from reducers.errors import Unsupported
from reducers.explain import countermodels, reasons, root_causes
from reducers.explain.subsets import Axioms
from reducers.logic import owl
from reducers.logic.questions import Entailment, Question, Satisfiability, cases
from reducers.reasoning.results import Result
from reducers.reasoning.session import Session
from reducers.reasoning.worker import Report

_OPPOSITE_SECONDS = 1.0


def _split(session: Session, stated: int) -> tuple[Axioms, Axioms]:
    """The axioms as read, and those that express the assumptions."""
    return session.ontology.axioms[:stated], session.ontology.axioms[stated:]


def why(
    session: Session, budget: Budget, report: Report, question: Question, stated: int, wanted: reasons.Wanted
) -> bool:
    return reasons.search(*_split(session, stated), question, wanted, session.settings.engine, budget, report)


def why_empty(
    session: Session, budget: Budget, report: Report, classes: list[owl.Class], stated: int
) -> None:
    for cause in root_causes.causes(classes, *_split(session, stated), session.settings.engine, budget):
        report(cause)


def empty_classes(session: Session, budget: Budget, report: Report) -> None:
    """Report each unsatisfiable class of a consistent ontology."""
    inhabited: set[owl.Class] = set()
    doubt = ""
    for name in session.ontology.signature.classes:
        if name not in inhabited:
            (case,) = cases(Satisfiability(name), session.ontology)
            _, outcome = session.solve(case, budget)
            if isinstance(outcome, Unknown):
                budget.check()
                doubt = outcome.reason
            elif not isinstance(outcome, Satisfiable):
                report(name)
            elif outcome.model:
                inhabited.update(c for c, members in outcome.model.classes.items() if members)
    if doubt:
        raise Unsupported(doubt)


def readable_model(
    session: Session, budget: Budget, report: Report, question: Question, result: Result, skip: int
) -> Result | None:
    """The model to show after `skip` others; None if there are no more. Each is reported as it is found."""
    seen = [
        countermodels.plainer(session, question, result, budget)
        if session.settings.engine == "auto"
        else result
    ]
    report(seen[0])
    for _ in range(skip):
        other = countermodels.different(session, question, seen, budget)
        if other is None:
            return None
        seen.append(other)
        report(other)
    return seen[-1]


def follows(session: Session, budget: Budget, report: Report, axiom: owl.Axiom) -> bool:
    """Whether the axiom is quickly shown to follow."""
    share = budget.at_most(min(_OPPOSITE_SECONDS, budget.remaining / 2))
    outcomes = (session.solve(case, share)[1] for case in cases(Entailment([axiom]), session.ontology))
    return not any(isinstance(outcome, Satisfiable | Unknown) for outcome in outcomes)
