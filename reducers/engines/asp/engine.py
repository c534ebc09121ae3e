"""The `asp` engine."""

import time
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property, partial

import clingo

from reducers.budget import Budget
from reducers.engines.asp.facts import Facts
from reducers.engines.asp.program import finishes, grounded
from reducers.engines.bounded.assignments import Fact, interpretation_of
from reducers.engines.bounded.cost import is_dear_guess
from reducers.engines.bounded.problem import Layout, Problem
from reducers.engines.bounded.relevance import Relevance
from reducers.engines.bounded.search import Failure, Search
from reducers.engines.protocol import Options, Outcome
from reducers.evidence.interpretation import Interpretation
from reducers.logic import owl

_ARGUMENTS = ["--sign-def=neg", "--eq=0"]
"""Guessing "false" first keeps models sparse, and merging equal atoms costs more here than it saves."""


class AspEngine:
    def __init__(self, axioms: Sequence[owl.Axiom], options: Options) -> None:
        self._axioms, self._options = axioms, options
        self._statistics: dict[str, float] = defaultdict(float)

    @cached_property
    def _relevance(self) -> Relevance:
        return Relevance(self._axioms)

    def solve(self, extra: Sequence[owl.Axiom], budget: Budget) -> Outcome:
        self._statistics.clear()
        problem = Problem(self._relevance.part(extra))
        outcome = Search(problem, partial(self.attempt, Facts(problem)), self._options).run(budget)
        return replace(outcome, statistics=dict(self._statistics))

    def attempt(
        self, facts: Facts, layout: Layout, budget: Budget, patience: float
    ) -> Interpretation | Failure:
        started, statistics = time.monotonic(), self._statistics
        if is_dear_guess(facts.problem, layout, facts.ground_size(layout), self._options.max_ground):
            return Failure.GAVE_UP
        control = grounded(facts, layout, self._options.max_ground, _ARGUMENTS, ("base", "numbered"))
        ground = time.monotonic()
        statistics["grounding_seconds"] += ground - started
        statistics["atoms"] = max(statistics["atoms"], len(control.symbolic_atoms))
        try:
            with control.solve(yield_=True, async_=True) as handle:
                handle.resume()
                # clasp's preprocessing takes about as long as grounding did, and is not search.
                if not finishes(handle, budget, patience + 2 * (ground - started)):
                    return Failure.GAVE_UP
                answer = handle.model()
                return Failure.NO_MODEL if answer is None else _decode(facts, answer.symbols(shown=True))
        finally:
            statistics["solving_seconds"] += time.monotonic() - ground


def _decode(facts: Facts, symbols: Sequence[clingo.Symbol]) -> Interpretation:
    size = 0
    true: list[Fact] = []
    for symbol in symbols:
        if symbol.name == "element":
            size += 1
            continue
        number, x, *target = (argument.number for argument in symbol.arguments)
        name = facts.things[number]
        true.append(
            (name, x, facts.things[target[0]]) if isinstance(name, owl.DataProperty) else (name, x, *target)
        )
    return interpretation_of(size, true)
