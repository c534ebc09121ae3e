"""A SAT solver at work on a grounding that grows as candidate models show what it lacks."""

from __future__ import annotations

import time
from collections.abc import Sequence

from pysat.solvers import Solver

from reducers.budget import Budget
from reducers.engines.bounded.search import Failure
from reducers.engines.sat.atoms import Holds
from reducers.engines.sat.grounding import Grounding

DEFAULT_SOLVER = "glucose4"
_CONFLICTS_BETWEEN_LOOKS = 1000
"""Not every solver can be interrupted, but each can stop after so many conflicts."""


class Solving:
    def __init__(self, grounding: Grounding, solver: str | None, budget: Budget) -> None:
        self.grounding, self._budget = grounding, budget
        self._solver = Solver(name=solver or DEFAULT_SOLVER)
        self._true_first = (solver or "").startswith("cadical")
        self._phased = 0
        self.seconds = 0.0
        """Spent inside the solver."""

    def __enter__(self) -> Solving:
        return self

    def __exit__(self, *_: object) -> None:
        self._solver.delete()

    def find(self, patience: float, assumptions: Sequence[int] = ()) -> Holds | Failure:
        """An assignment that decodes to a model."""
        grounding, concepts = self.grounding, self.grounding.concepts
        give_up_at = self.seconds + patience
        while True:
            guesses = list(concepts.guesses)
            stop = min(give_up_at, self.seconds + max(1, patience / 2)) if guesses else give_up_at
            answer = self._solve([*assumptions, *(-guess for guess in guesses), -concepts.overflow], stop)
            if answer:
                holds = _assignment(self._solver.get_model())
                if not grounding.refine(holds):
                    return holds
            elif answer is None:
                if self.seconds >= give_up_at:
                    return Failure.GAVE_UP
                grounding.retract(guesses)
            else:
                core = [abs(literal) for literal in self._solver.get_core() or ()]
                if wrong := [guess for guess in dict.fromkeys(core) if guess in concepts.guesses]:
                    grounding.retract(wrong)
                elif concepts.overflow in core or grounding.roles.size_matters:
                    return Failure.NO_MODEL
                else:
                    return Failure.NO_MODEL_IF_LARGER

    def _solve(self, assumptions: list[int], stop: float) -> bool | None:
        solver, conflicts = self._solver, _CONFLICTS_BETWEEN_LOOKS
        while True:
            self._load()
            self._budget.check()
            started = time.monotonic()
            solver.conf_budget(conflicts)
            answer: bool | None = solver.solve_limited(assumptions)
            took = time.monotonic() - started
            self.seconds += took
            if answer is not None or self.seconds >= stop:
                return answer
            if 8 * took < min(1, self._budget.remaining, stop - self.seconds):
                conflicts *= 2
            self.grounding.break_symmetry()

    def _load(self) -> None:
        cnf = self.grounding.cnf
        for start in range(0, len(cnf.clauses), 50_000):
            self._budget.check()
            self._solver.append_formula(cnf.clauses[start : start + 50_000])
        cnf.clauses.clear()
        if self._true_first:
            # Whatever is true without need has to be expanded.
            self._solver.set_phases(range(-self._phased - 1, -cnf.variables - 1, -1))
            self._phased = cnf.variables


def _assignment(model: Sequence[int]) -> Holds:
    """Variables that the solver has not seen are false."""
    true = {literal for literal in model if literal > 0}
    return lambda literal: literal in true if literal > 0 else -literal not in true
