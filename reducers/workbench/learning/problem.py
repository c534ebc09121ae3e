"""A learning problem, how it is to be solved, and the hypotheses found for it."""

from __future__ import annotations

from collections.abc import Callable, Container
from typing import NamedTuple

from reducers.logic import owl
from reducers.workbench import choices
from reducers.workbench.concepts.measures import size


class Examples(NamedTuple):
    positive: tuple[owl.NamedIndividual, ...]
    negative: tuple[owl.NamedIndividual, ...]

    @property
    def everyone(self) -> tuple[owl.NamedIndividual, ...]:
        return self.positive + self.negative


class Method(NamedTuple):
    learner: str = "sat"
    language: str = "alc"
    """Besides those on offer there is `elu`, which is EL with ⊔."""
    closed_world: bool = False
    data_values: bool = False
    beta: float = choices.LEARNING_BETA
    max_size: int = choices.LARGEST_LEARNED
    top: int = choices.TOP
    solver: str | None = None


class Hypothesis(NamedTuple):
    concept: owl.Concept
    size: int
    false_positives: tuple[owl.NamedIndividual, ...]
    false_negatives: tuple[owl.NamedIndividual, ...]

    @property
    def errors(self) -> int:
        return len(self.false_positives) + len(self.false_negatives)


def judged(concept: owl.Concept, instances: Container[owl.NamedIndividual], examples: Examples) -> Hypothesis:
    return Hypothesis(
        concept,
        size(concept),
        tuple(a for a in examples.negative if a in instances),
        tuple(a for a in examples.positive if a not in instances),
    )


class Ranking:
    """The best hypotheses so far. Of those that make the same mistakes, only the smallest are kept."""

    def __init__(
        self, examples: Examples, method: Method, report: Callable[[list[Hypothesis]], None]
    ) -> None:
        self._total, self._method, self._report = len(examples.everyone), method, report
        self.best: list[Hypothesis] = []
        self._fewest: dict[int, int] = {}

    def errors_up_to(self, size: int) -> int:
        """The fewest that a concept of this size or less has made, ranked or not."""
        return min((errors for other, errors in self._fewest.items() if other <= size), default=self._total)

    def cost(self, errors: int, size: int) -> tuple[float, int, int]:
        """Lower is better. Fitting puts accuracy first, and refinement the score accuracy − β·size."""
        beta = self._method.beta if self._method.learner == "refinement" else 0
        return round(errors / self._total + beta * size, 12), errors, size

    def admits(self, errors: int, size: int) -> bool:
        if len(self.best) < self._method.top:
            return True
        return self.cost(errors, size) < self.cost(self.best[-1].errors, self.best[-1].size)

    def add(self, new: Hypothesis) -> None:
        self._fewest[new.size] = min(new.errors, self._fewest.get(new.size, new.errors))
        alike = [old for old in self.best if old[2:] == new[2:]]
        if any(old.size < new.size or old.concept is new.concept for old in alike):
            return
        kept = [old for old in self.best if old not in alike or old.size == new.size]
        ranked = sorted([*kept, new], key=lambda each: self.cost(each.errors, each.size))
        self.best = ranked[: self._method.top]
        self._report(self.best)
