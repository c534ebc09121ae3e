"""The label of one element: the literals that it needs, closed under the rules.

Choices are first made greedily. Only after a clash are the rules in sight given to the SAT solver, whose
assignment then makes the choices. Each further clash gives it at least one more clause.
"""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

from reducers.budget import Budget
from reducers.engines.lazy.literals import AND, GROUND, TOP
from reducers.engines.lazy.rules import STRUCTURE, Group, Rule, Rules
from reducers.engines.lazy.solver import NO_ASSIGNMENT, Assignment, Solver

_LARGE_GROUP = 40


class Clash(Exception):
    """A label cannot stand. If that is not for the rules alone, `lemma` says why."""

    def __init__(self, lemma: Rule | None = None) -> None:
        self.lemma = lemma


class Core(NamedTuple):
    """Literals that no element has together, by the first `age` rules that the solver was given."""

    literals: tuple[int, ...]
    age: int
    counted: bool = False


class Label:
    __slots__ = ("literals", "ground", "assignment", "complete", "_rules", "_waiting")

    def __init__(self, rules: Rules) -> None:
        self._rules, self.assignment = rules, NO_ASSIGNMENT
        self.literals: set[int] = set()
        self.ground: list[int] = []
        """What it needs of the individuals."""
        self.complete = False
        self._waiting: dict[int, list[Rule]] = {}

    def refuses(self, literal: int) -> bool:
        return literal ^ 1 in self.literals or self.assignment.holds(literal ^ 1)

    def extend(self, todo: list[int]) -> None:
        label, waiting, closures, filed = (
            self.literals,
            self._waiting,
            self._rules.closures,
            self._rules.filed,
        )
        choices: list[Rule] = []
        chosen, self.complete = 0, False
        while True:
            woken: list[Rule] = []
            for literal in todo:
                if literal in label:
                    continue
                if literal >= GROUND:
                    label.add(literal)
                    self.ground.append(literal)
                    if literal ^ 1 in label:
                        raise Clash
                    continue
                implied, complements, branching = closures[literal]
                new = implied - label
                label |= new
                if not complements.isdisjoint(label):
                    raise Clash
                for key in branching:
                    if key in new:
                        _, others, groups = filed[key]
                        woken += others
                        if groups and any(len(group.members & label) > 1 for group in groups):
                            raise Clash
                if waiting:
                    for key in new & waiting.keys():
                        woken += waiting.pop(key)
            todo = []
            for rule in woken:
                for literal in rule.body:
                    if literal not in label:
                        waiting.setdefault(literal, []).append(rule)
                        break
                else:
                    if len(rule.heads) == 1:
                        todo += rule.heads
                    elif rule.heads:
                        choices.append(rule)
                    else:
                        raise Clash
            while not todo:
                if chosen == len(choices):
                    self.complete = True
                    return
                heads = choices[chosen].heads
                chosen += 1
                if label.isdisjoint(heads):
                    todo.append(self._choose(heads))

    def _choose(self, heads: tuple[int, ...]) -> int:
        if self.assignment is not NO_ASSIGNMENT:
            for head in heads:
                if self.assignment.holds(head):
                    return head
        for head in heads:
            if self._rules.closures[head].complements.isdisjoint(self.literals):
                return head
        return heads[0]


class ElementSolver:
    """The SAT solver for anonymous elements, and the record of what it was given."""

    def __init__(self, rules: Rules, name: str | None) -> None:
        self._rules = rules
        self.solver = Solver(name, self._prefers)
        self.given: dict[Rule, None] = {}
        self._loaded: set[int] = set()
        self._excluded: set[tuple[int, int]] = set()
        self.add(Rule((), (TOP,), STRUCTURE))

    def _prefers(self, literal: int) -> bool:
        # A clause first mentions a connective as what it would need; an atom is better false.
        return literal >= GROUND or self._rules.literals.shapes[literal >> 1][0] != AND and bool(literal & 1)

    def add(self, rule: Rule) -> None:
        if rule not in self.given:
            self.given[rule] = None
            self.solver.add(rule.clause)

    def load(self, label: set[int]) -> None:
        """Add the rules that fired in the label, and all that their heads stand for."""
        rules, loaded = self._rules, self._loaded
        todo = [literal for literal in label - loaded if literal < GROUND]
        for literal in label:
            if literal < GROUND:
                _, others, groups = rules.filed[literal]
                for rule in others:
                    if rule not in self.given and label.issuperset(rule.body):
                        self.add(rule)
                        todo += rule.heads
                for group in groups:
                    self._exclude(group, literal, group.members & label)
        for literal in todo:
            if literal not in loaded:
                loaded.add(literal)
                units, others, groups = rules.filed[literal]
                for rule in (*units, *others):
                    if len(rule.body) <= 1 or not rule.heads or rule.body[0] & 1:
                        self.add(rule)
                        todo += rule.heads
                for group in groups:
                    if len(known := group.members & loaded) < _LARGE_GROUP:
                        self._exclude(group, literal, known)

    def _exclude(self, group: Group, literal: int, others: Iterable[int]) -> None:
        for other in others:
            if other != literal and (other, literal) not in self._excluded:
                self._excluded.update([(other, literal), (literal, other)])
                self.add(group.exclusion(literal, other))

    def solve(self, request: Iterable[int], budget: Budget) -> Assignment | Core:
        found = self.solver.solve(sorted(request), budget)
        if isinstance(found, Assignment):
            return found
        return Core(tuple(found), len(self.given), self.solver.counted)
