"""Fills in a goal's table: all in this process, or with the residue spread over killable workers."""

from __future__ import annotations

import time
from collections.abc import Callable, Collection
from contextlib import suppress
from typing import NamedTuple
from weakref import WeakKeyDictionary

from reducers import collector
from reducers.budget import Budget
from reducers.engines.horn.bounds import Bounds
from reducers.errors import OutOfTime, Unsupported
from reducers.reasoning.classification.goals import Goal
from reducers.reasoning.portfolio import Portfolio, cores
from reducers.reasoning.session import Session
from reducers.reasoning.worker import GRACE, Report, Worker, ready

Progress = Callable[[int, int], None]
"""It hears how many subjects are settled, and how many there are."""

_SUBJECTS_A_WORKER = 8
_SECONDS_A_SUBJECT = 1e-4
"""What it takes to reduce and print one subject's result. That much is kept back from a time limit."""
_sessions: WeakKeyDictionary[Portfolio, Session] = WeakKeyDictionary()


class _Update(NamedTuple):
    consistent: bool | None
    rows: list[tuple[int, set[int], set[int] | None]]


def fill_here(session: Session, goal: Goal, budget: Budget) -> Bounds:
    """What could be settled within the budget."""
    bounds = _narrow(session, budget, lambda _: None, goal)
    if _has_residue(session.settings.engine, bounds, budget):
        _settle(session, budget, lambda _: None, goal, bounds)
    return bounds


def fill(portfolio: Portfolio, goal: Goal, budget: Budget, progress: Progress | None = None) -> Bounds:
    total = len(goal.subjects(portfolio.ontology))
    budget = budget.at_most(max(budget.remaining / 3, budget.remaining - total * _SECONDS_A_SUBJECT))

    def show(left: int) -> None:
        if progress:
            progress(total - left, total)

    show(total)
    started = time.monotonic()
    # The saturation keeps a time limit by itself, so only a solver or a memory limit calls for a process.
    if portfolio.settings.memory is None and portfolio.settings.engine != "asp":
        # If this is interrupted its state cannot be trusted, so it is put back only afterwards.
        session = _sessions.pop(portfolio, None) or Session(portfolio.ontology, portfolio.settings)
        bounds = _narrow(session, budget, show, goal)
        _sessions[portfolio] = session
    else:
        try:
            bounds = portfolio.run(_narrow, goal, budget=budget, on_report=show)
        except OutOfTime:
            bounds = goal.start(portfolio.ontology)
    narrowed = time.monotonic()
    bounds.statistics = {
        "subjects": total,
        "residue": len(bounds.possible),
        "bounds_seconds": narrowed - started,
    }
    if _has_residue(portfolio.settings.engine, bounds, budget):
        _spread(portfolio, goal, bounds, budget, show)
        bounds.statistics["residue_seconds"] = time.monotonic() - narrowed
    show(len(bounds.possible))
    bounds.out_of_time = budget.spent
    return bounds


def _has_residue(engine: str, bounds: Bounds, budget: Budget) -> bool:
    is_open = bounds.consistent is None or (bounds.consistent and bool(bounds.possible))
    return is_open and engine != "horn" and not budget.spent


def _narrow(session: Session, budget: Budget, report: Report, goal: Goal) -> Bounds:
    bounds, last = goal.start(session.ontology), time.monotonic()

    def tick() -> None:
        nonlocal last
        if time.monotonic() > last + 0.1:
            last = time.monotonic()
            report(len(bounds.possible))

    with collector.paused(), suppress(OutOfTime):
        goal.narrow(session, bounds, budget, tick)
    return bounds


def _settle(session: Session, budget: Budget, report: Report, goal: Goal, bounds: Bounds) -> None:
    from reducers.reasoning.classification.residue import Residue

    def changed(subjects: Collection[int]) -> None:
        rows = [(each, bounds.known[each], bounds.possible.get(each, set())) for each in subjects]
        report(_Update(bounds.consistent, rows))

    with suppress(OutOfTime):
        Residue(session, goal, bounds, changed).settle(budget)


def _spread(portfolio: Portfolio, goal: Goal, bounds: Bounds, budget: Budget, show: Report) -> None:
    subjects = list(bounds.open_subjects())
    count = max(1, min(cores(), len(subjects) // _SUBJECTS_A_WORKER))
    extra = [Worker(portfolio.ontology, portfolio.settings) for _ in range(count - len(portfolio.workers))]
    workers = [*portfolio.workers, *extra][:count]
    try:
        for position, worker in enumerate(workers):
            share = {subject: bounds.possible[subject] for subject in subjects[position::count]}
            worker.submit(_settle, goal, Bounds(bounds.known, share, bounds.consistent), budget=budget)
        while (busy := [each for each in workers if each.busy]) and (heard := ready(busy, budget, GRACE)):
            update: _Update | None = None
            with suppress(Unsupported):  # The share of a worker that dies stays undecided.
                update = heard[0].receive().value
            if update is None:
                continue
            if update.consistent is not None:
                bounds.consistent = update.consistent
            if bounds.consistent is False:
                return
            for subject, known, possible in update.rows:
                bounds.prove(subject, known)
                if possible is not None:
                    bounds.limit(subject, possible)
            show(len(bounds.possible))
    finally:
        for worker in workers:
            worker.cancel()
        for worker in extra:
            worker.close()
