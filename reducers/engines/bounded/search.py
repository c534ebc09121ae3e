"""Grow the domain until there is a model, then shrink it. No model up to a size is not a proof."""

from __future__ import annotations

import time
from collections.abc import Callable
from enum import Enum, auto

from reducers.budget import Budget
from reducers.engines.bounded.problem import Layout, Problem
from reducers.engines.protocol import Options, Outcome, Satisfiable, Unknown, Unsatisfiable
from reducers.errors import OutOfTime, Unsupported
from reducers.evidence.interpretation import Interpretation
from reducers.logic import owl

DEFAULT_ROOM = 128
"""Without `max_size`, the search ends this many elements above the number of individuals."""
_FIRST_PATIENCE = 0.1
_LEAST_SHRINKING = 0.25
_CROWDED = 20_000


class Failure(Enum):
    NO_MODEL = auto()
    NO_MODEL_IF_LARGER = auto()
    """The reason for the failure had nothing to do with the size."""
    GAVE_UP = auto()


Attempt = Callable[[Layout, Budget, float], Interpretation | Failure]
"""Looks for a model that fits the layout. The last argument is its patience: the seconds of search, not
counting grounding, after which it gives up. It may raise `OutOfTime`, or `Unsupported` if too large.
"""


class Search:
    def __init__(self, problem: Problem, attempt: Attempt, options: Options) -> None:
        self._problem, self._attempt, self._options = problem, attempt, options
        self._excluded = problem.fewest - 1
        """No model has this many elements or fewer."""
        room = len(problem.signature.individuals) + DEFAULT_ROOM
        self._limit = options.max_size or problem.most or max(room, min(problem.fewest * 2, 10 * room))
        self._limit = min(self._limit, problem.most or self._limit)

    def run(self, budget: Budget) -> Outcome:
        started = time.monotonic()
        try:
            model = self._grow(budget)
        except (OutOfTime, Unsupported) as stop:
            return Unknown(str(stop), self._excluded or None, isinstance(stop, OutOfTime))
        if model is not None:
            if self._options.minimize:
                seconds = max(_LEAST_SHRINKING, (time.monotonic() - started) / 2)
                model = self.shrink(model, budget.at_most(min(seconds, budget.remaining / 4)))
            return Satisfiable(model, self.is_minimal(model))
        if self._problem.most is not None and self._excluded >= self._problem.most:
            return Unsatisfiable()
        reason = (
            f"no model has {self._limit} elements or fewer, and a bounded search cannot rule out larger ones"
        )
        return Unknown(reason, self._limit)

    def is_minimal(self, model: Interpretation) -> bool:
        return model.size == self._excluded + 1

    def shrink(self, model: Interpretation, budget: Budget) -> Interpretation:
        """A model no larger than this one: as small as the budget allows."""
        floor = self._excluded
        try:
            while floor + 1 < model.size:
                # Small sizes are cheap to try, and proving one just below the smallest is dear.
                size = min((floor + model.size + 1) // 2, 2 * floor + 2, model.size - 1)
                if self._is_crowded(size):
                    break
                found = self._try(size, budget, budget.remaining / 4)
                if found is None:
                    floor = size
                else:
                    model = found
        except (OutOfTime, Unsupported):
            pass
        return model

    def _grow(self, budget: Budget) -> Interpretation | None:
        patience, tried_apart = _FIRST_PATIENCE, False
        while self._excluded < self._limit:
            size = self._excluded + 1
            while True:
                if not tried_apart and self._is_crowded(size):
                    tried_apart = True
                    if model := self._try_apart(budget):
                        return model
                last = size == self._limit
                alone = last and size == self._excluded + 1
                if model := self._try(size, budget, budget.remaining if alone else patience):
                    return model
                if last or self._excluded >= self._limit:
                    break
                size = min(self._limit, max(size + 1, size * 3 // 2))
                patience *= 1.2
            patience *= 2
        return None

    def _try(self, size: int, budget: Budget, patience: float) -> Interpretation | None:
        budget.check()
        result = self._attempt(self._problem.up_to(size), budget, patience)
        if result is Failure.NO_MODEL:
            self._excluded = max(self._excluded, size)
        elif result is Failure.NO_MODEL_IF_LARGER:
            self._excluded = self._limit
        return None if isinstance(result, Failure) else result

    def _is_crowded(self, size: int) -> bool:
        """Whether letting names share elements is dear: each link between two of them costs size²."""
        pinned = set(self._problem.distinct)
        links = [axiom for axiom in self._problem.axioms if isinstance(axiom, owl.ObjectPropertyAssertion)]
        cost = sum(size ** len({link.source, link.target} - pinned) - 1 for link in links)
        return cost > max(_CROWDED, 10 * len(links))

    def _try_apart(self, budget: Budget) -> Interpretation | None:
        for spare in (4, 16, 64):
            layout = self._problem.apart(spare)
            if layout.size > self._limit:
                break
            try:
                result = self._attempt(layout, budget, min(budget.remaining / 2, 10))
            except Unsupported:
                break  # too large; with shared elements it may not be
            if result is not Failure.NO_MODEL:
                return None if isinstance(result, Failure) else result
        return None
