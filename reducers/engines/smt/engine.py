"""The `smt` engine. The search for a model and the search for a proof take turns."""

import math
import time
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

from reducers.budget import Budget
from reducers.engines.bounded.cost import is_dear_guess, refuse_if_above
from reducers.engines.bounded.problem import Layout, Problem
from reducers.engines.bounded.relevance import Relevance
from reducers.engines.bounded.search import Failure, Search
from reducers.engines.protocol import Options, Outcome, Unknown, Unsatisfiable
from reducers.engines.smt.solver import BoundedSolver, Solver
from reducers.engines.smt.theory import Theory
from reducers.errors import Unsupported
from reducers.evidence.interpretation import Interpretation
from reducers.fol.closures import without_closures
from reducers.fol.data_usage import DataUsage
from reducers.fol.smtlib import quantified_problem
from reducers.fol.translation import translate
from reducers.logic import owl

_FIRST_TURN = 0.1
_LAST_TURN = 10.0
"""Without a time limit. A first-order search need never end."""


class SmtEngine:
    def __init__(self, axioms: Sequence[owl.Axiom], options: Options) -> None:
        self._axioms, self._options = axioms, options

    @cached_property
    def _relevance(self) -> Relevance:
        return Relevance(self._axioms)

    def solve(self, extra: Sequence[owl.Axiom], budget: Budget) -> Outcome:
        run = Run(Problem(self._relevance.part(extra)), self._options)
        return replace(run.outcome(budget), statistics=dict(run.statistics))


class Run:
    def __init__(self, problem: Problem, options: Options) -> None:
        self._problem, self._options = problem, options
        self.statistics: dict[str, float] = defaultdict(float)
        self._turn = _FIRST_TURN
        self._refuted = False
        self._no_proof = ""
        """Why the search for a proof has ended."""

    def outcome(self, budget: Budget) -> Outcome:
        outcome = Search(self._problem, self.attempt, self._options).run(budget)
        if not isinstance(outcome, Unknown):
            return outcome
        if not budget.spent:
            self._prove(_LAST_TURN if budget.remaining == math.inf else budget.remaining)
        if self._refuted:
            return Unsatisfiable()
        reason = f"{outcome.reason}; {self._no_proof or 'z3 found no proof in the time given'}"
        return replace(outcome, reason=reason, out_of_time=outcome.out_of_time or not self._no_proof)

    @cached_property
    def _theory(self) -> Theory:
        return Theory(self._problem)

    def attempt(self, layout: Layout, budget: Budget, patience: float) -> Interpretation | Failure:
        statistics = self.statistics
        if statistics["grounding_seconds"] + statistics["solving_seconds"] > 3 * self._turn:
            self._prove(min(self._turn, budget.remaining))
            self._turn *= 3
        if self._refuted:
            return Failure.NO_MODEL_IF_LARGER
        started = time.monotonic()
        literals, signature = self._theory.ground_size(layout), self._problem.signature
        if is_dear_guess(self._problem, layout, literals, self._options.max_ground):
            return Failure.GAVE_UP
        refuse_if_above(literals, self._options.max_ground)
        names = [*signature.classes, *signature.roles, *signature.data_properties]
        solver = BoundedSolver(self._theory, layout, names, budget)
        ground = time.monotonic()
        statistics["grounding_seconds"] += ground - started
        budget.check()
        # z3 takes in the formula inside the call, which is several times dearer than reading it.
        answer = solver.check(min(budget.remaining, patience + 8 * (ground - started)))
        statistics["solving_seconds"] += time.monotonic() - ground
        if answer:
            self._no_proof = "there is a model"
            return solver.decode()
        if answer is None:
            budget.check()
        return Failure.GAVE_UP if answer is None else Failure.NO_MODEL

    @cached_property
    def _quantified(self) -> list[str]:
        formulas = translate(without_closures(self._problem.axioms))
        return quantified_problem(formulas, DataUsage(formulas, self._problem.datatypes)).commands

    def _prove(self, seconds: float) -> None:
        if self._refuted or self._no_proof:
            return
        started = time.monotonic()
        try:
            solver = Solver(self._quantified)
        except Unsupported as gap:
            self._no_proof = str(gap)
            return
        answer = solver.check(seconds - (time.monotonic() - started))
        self.statistics["proving_seconds"] += time.monotonic() - started
        self._refuted = answer is False
        if answer:
            self._no_proof = "z3 holds that there is no proof either"
        elif answer is None and not solver.timed_out:
            self._no_proof = "z3 gave up the search for a proof"
