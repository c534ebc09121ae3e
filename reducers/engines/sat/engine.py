"""The `sat` engine."""

import time
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property, partial

from reducers.budget import Budget
from reducers.engines.bounded.problem import Layout, Problem
from reducers.engines.bounded.relevance import Relevance
from reducers.engines.bounded.search import Failure, Search
from reducers.engines.protocol import Options, Outcome, Satisfiable
from reducers.engines.sat.grounding import Grounding
from reducers.engines.sat.solving import Solving
from reducers.engines.sat.trimming import trimmed
from reducers.evidence.interpretation import Interpretation
from reducers.logic import owl

_TRIMMING_SECONDS = 0.3


class SatEngine:
    def __init__(self, axioms: Sequence[owl.Axiom], options: Options) -> None:
        self._axioms, self._options = axioms, options
        self._statistics: dict[str, float] = defaultdict(float)

    @cached_property
    def _relevance(self) -> Relevance:
        return Relevance(self._axioms)

    def solve(self, extra: Sequence[owl.Axiom], budget: Budget) -> Outcome:
        self._statistics.clear()
        problem = Problem(self._relevance.part(extra))
        outcome = Search(problem, partial(self.attempt, problem), self._options).run(budget)
        if isinstance(outcome, Satisfiable) and outcome.model and self._options.minimize:
            share = budget.at_most(min(_TRIMMING_SECONDS, budget.remaining / 4))
            outcome = replace(outcome, model=trimmed(problem, outcome.model, self._options, share))
        return replace(outcome, statistics=dict(self._statistics))

    def shrink(self, extra: Sequence[owl.Axiom], model: Interpretation, budget: Budget) -> Satisfiable:
        """A model with no more elements than one found elsewhere, and fewer needless facts."""
        problem = Problem(self._relevance.part(extra))
        search = Search(problem, partial(self.attempt, problem), self._options)
        model = search.shrink(model, budget.at_most(budget.remaining * 0.7))
        return Satisfiable(trimmed(problem, model, self._options, budget), search.is_minimal(model))

    def attempt(
        self, problem: Problem, layout: Layout, budget: Budget, patience: float
    ) -> Interpretation | Failure:
        started, statistics = time.monotonic(), self._statistics
        grounding = Grounding(problem, layout, self._options.max_ground, budget)
        with Solving(grounding, self._options.solver, budget) as solving:
            try:
                holds = solving.find(patience)
            finally:
                statistics["variables"] = max(statistics["variables"], grounding.cnf.variables)
                statistics["clauses"] = max(statistics["clauses"], grounding.cnf.clause_count)
                statistics["solving_seconds"] += solving.seconds
                statistics["grounding_seconds"] += time.monotonic() - started - solving.seconds
        return holds if isinstance(holds, Failure) else grounding.atoms.decode(holds)
