"""The pinpointing formula of an EL problem (Sebastiani and Vescovi, 2009).

Every application of a completion rule becomes a Horn clause, with a variable for each axiom. Some axioms
then suffice exactly if the clauses derive the goal from them, so justifications are minimal unsatisfiable
subsets. Unlike a reasoner, this must also record the inferences whose conclusions are already known.

    fact ::= (C, D)        C ⊑ D, or D(C) for an individual C
           | (C, r, D)     C ⊑ ∃r.D, or r(C, D)
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Sequence
from typing import Any

from reducers.budget import Budget
from reducers.errors import Unsupported
from reducers.logic import owl
from reducers.logic.core import to_core
from reducers.logic.node import Node, walk
from reducers.logic.questions import Entailment, Question, Satisfiability

_MOST_INFERENCES = 500_000
_GOAL = "goal"
_EL = (owl.Class, owl.ObjectProperty, owl.ObjectIntersectionOf, owl.ObjectSomeValuesFrom)


class Formula:
    """It raises `Unsupported` beyond EL with ⊥, role inclusions, chains and assertions."""

    def __init__(
        self, axioms: Sequence[owl.Axiom], background: Sequence[owl.Axiom], question: Question, budget: Budget
    ) -> None:
        from pysat.solvers import Solver

        inferences = _Completion([*axioms, *background], question, budget).inferences
        number: dict[Hashable, int] = {_GOAL: 1}
        self._clauses = [[-1]]
        # Only what leads to the goal is kept.
        todo: list[Hashable] = [_GOAL]
        for conclusion in todo:
            for premises in inferences.get(conclusion, ()):
                for premise in premises:
                    if premise not in number:
                        number[premise] = len(number) + 1
                        todo.append(premise)
                self._clauses.append([number[conclusion], *(-number[p] for p in premises)])
        self._clauses += [[number[axiom]] for axiom in background if axiom in number]
        self._variable = {axiom: number[axiom] for axiom in axioms if axiom in number}
        self._solver = Solver("m22", bootstrap_with=self._clauses)

    def justification(self, axioms: Sequence[owl.Axiom]) -> list[owl.Axiom] | None:
        """A minimal part of the axioms that suffices; None if all of them do not."""
        from pysat.examples.musx import MUSX
        from pysat.formula import WCNF

        used = [axiom for axiom in axioms if axiom in self._variable]
        if self._solver.solve(assumptions=[self._variable[axiom] for axiom in used]):
            return None
        core = set(self._solver.get_core() or ())
        used = [axiom for axiom in used if self._variable[axiom] in core]
        if not used:
            return []
        formula = WCNF()
        formula.extend(self._clauses)
        formula.extend([[self._variable[axiom]] for axiom in used], [1] * len(used))
        with MUSX(formula, verbosity=0) as extractor:
            return [used[position - 1] for position in extractor.compute()]


class _Completion:
    def __init__(self, axioms: Sequence[owl.Axiom], question: Question, budget: Budget) -> None:
        self.inferences: dict[Hashable, list[tuple[Hashable, ...]]] = {}
        """For each fact, every set of premises that gives it."""
        self._count, self._budget = 0, budget
        self._todo: list[Any] = []
        self._told: dict[Node, list[tuple[Node, owl.Axiom]]] = defaultdict(list)
        self._disjoint: dict[Node, list[owl.Axiom]] = defaultdict(list)
        self._chains: dict[Node, dict[tuple[Node, Node, Node, tuple[owl.Axiom, ...]], None]] = defaultdict(
            dict
        )
        self._positive: set[Node] = set()
        self._negative: set[Node] = set()
        self._part_of: dict[Node, list[owl.ObjectIntersectionOf]] = defaultdict(list)
        self._filler_of: dict[Node, list[owl.ObjectSomeValuesFrom]] = defaultdict(list)
        self._above: dict[Node, dict[Node, None]] = {}
        self._forwards: dict[tuple[Node, Node], list[Node]] = defaultdict(list)
        self._backwards: dict[Node, dict[Node, list[Node]]] = defaultdict(lambda: defaultdict(list))
        self._inhabited(owl.THING)
        self._ask(question)
        for axiom in axioms:
            for core in to_core(axiom):
                self._state(core, axiom)
        while self._todo:
            fact = self._todo.pop()
            if len(fact) == 2:
                self._subsumption(*fact)
            else:
                self._link(*fact)

    def _ask(self, question: Question) -> None:
        if isinstance(question, Satisfiability):
            self._inhabited(self._on_right(question.concept))
        elif isinstance(question, Entailment):
            goals = [core for axiom in question.axioms for core in to_core(axiom)]
            for goal in goals:
                match goal:
                    case owl.SubClassOf(subject, target):
                        self._context(self._on_right(subject))
                        self._infer(("met", goal), (subject, owl.NOTHING), derived=False)
                        self._infer(("met", goal), (subject, self._on_left(target)), derived=False)
                    case owl.ClassAssertion(target, owl.NamedIndividual() as a):
                        self._inhabited(a)
                        self._infer(("met", goal), (a, self._on_left(target)), derived=False)
                    case _:
                        raise Unsupported("the goal lies beyond EL")
            self._infer(_GOAL, *(("met", goal) for goal in goals), derived=False)

    def _state(self, core: owl.Axiom, axiom: owl.Axiom) -> None:
        match core:
            case owl.SubClassOf(sub, sup):
                self._told[self._on_left(sub)].append((self._on_right(sup), axiom))
            case owl.DisjointClasses(operands) if len(set(operands)) == len(operands) and not isinstance(
                axiom, owl.DisjointUnion
            ):
                for operand in operands:
                    self._disjoint[self._on_left(operand)].append(axiom)
            case owl.SubObjectPropertyOf(owl.ObjectPropertyChain(roles), sup) if len(roles) > 1:
                _require_el(*roles, sup)
                prefix = roles[0]
                for length in range(2, len(roles) + 1):
                    last = length == len(roles)
                    result = sup if last else owl.ObjectPropertyChain(*roles[:length])
                    rule = (prefix, roles[length - 1], result, (axiom,) * last)
                    self._chains[prefix][rule] = self._chains[roles[length - 1]][rule] = None
                    prefix = result
            case owl.SubObjectPropertyOf(sub_role, sup):
                _require_el(sub_role, sup)
                self._told[sub_role].append((sup, axiom))
            case owl.ClassAssertion(concept, a):
                self._inhabited(a)
                self._infer((a, self._on_right(concept)), axiom)
            case owl.ObjectPropertyAssertion(role, a, b):
                _require_el(role)
                self._inhabited(a)
                self._inhabited(b)
                self._infer((a, role, b), axiom)
            case _:
                raise Unsupported("the axioms lie beyond EL")

    def _on_right(self, concept: owl.Concept) -> owl.Concept:
        """Note a concept that is taken apart."""
        parts = list(walk([concept], self._positive.__contains__))
        _require_el(*parts)
        self._positive.update(parts)
        return concept

    def _on_left(self, concept: owl.Concept) -> owl.Concept:
        """Note a concept that is put together."""
        for part in walk([concept], self._negative.__contains__):
            _require_el(part)
            self._negative.add(part)
            if isinstance(part, owl.ObjectSomeValuesFrom):
                self._filler_of[part.filler].append(part)
            elif isinstance(part, owl.ObjectIntersectionOf):
                for operand in dict.fromkeys(part.operands or [owl.THING]):
                    self._part_of[operand].append(part)
        return concept

    def _inhabited(self, subject: Node) -> None:
        """It is sure to have a member, so its being empty settles any question."""
        self._context(subject)
        self._infer(_GOAL, (subject, owl.NOTHING), derived=False)

    def _context(self, subject: Node) -> None:
        if subject not in self._above:
            self._above[subject] = {}
            self._infer((subject, subject))
            self._infer((subject, owl.THING))

    def _infer(self, fact: Hashable, *premises: Hashable, derived: bool = True) -> None:
        """Record a rule application. It is `derived` if its premises are known to hold."""
        if derived and fact not in self.inferences:
            self._todo.append(fact)
        if fact not in premises:
            self.inferences.setdefault(fact, []).append(premises)
        self._count += 1
        if self._count % 4096 == 0:
            self._budget.check()
            if self._count > _MOST_INFERENCES:
                raise Unsupported("the pinpointing formula is too large")

    def _subsumption(self, c: Node, d: Node) -> None:
        above, fact, infer = self._above[c], (c, d), self._infer
        above[d] = None
        for e, axiom in self._told.get(d, ()):
            infer((c, e), fact, axiom)
        for axiom in self._disjoint.get(d, ()):
            for e in axiom.children:
                if e is not d and e in above:
                    infer((c, owl.NOTHING), fact, (c, e), axiom)
        if d in self._positive and isinstance(d, owl.ObjectIntersectionOf):
            for e in d.operands:
                infer((c, e), fact)
        if d in self._positive and isinstance(d, owl.ObjectSomeValuesFrom):
            self._context(d.filler)
            infer((c, d.role, d.filler), fact)
        for whole in self._part_of.get(d, ()):
            if all(part in above for part in whole.operands):
                infer((c, whole), *((c, part) for part in whole.operands))
        for some in self._filler_of.get(d, ()):
            for b in self._backwards[c].get(some.role, ()):
                infer((b, some), (b, some.role, c), fact)
        if d is owl.NOTHING:
            for role, sources in self._backwards[c].items():
                for b in sources:
                    infer((b, owl.NOTHING), (b, role, c), fact)

    def _link(self, c: Node, role: Node, d: Node) -> None:
        fact, infer = (c, role, d), self._infer
        self._forwards[c, role].append(d)
        self._backwards[d][role].append(c)
        for sup, axiom in self._told.get(role, ()):
            infer((c, sup, d), fact, axiom)
        for e in self._above[d]:
            for some in self._filler_of.get(e, ()):
                if some.role is role:
                    infer((c, some), fact, (d, e))
        if owl.NOTHING in self._above[d]:
            infer((c, owl.NOTHING), fact, (d, owl.NOTHING))
        for first, second, result, source in self._chains.get(role, ()):
            for e in self._forwards.get((d, second), ()) if first is role else ():
                infer((c, result, e), fact, (d, second, e), *source)
            for b in self._backwards[c].get(first, ()) if second is role else ():
                infer((b, result, d), (b, first, c), fact, *source)


def _require_el(*nodes: Node) -> None:
    if any(not isinstance(node, _EL) or node in (owl.TOP_ROLE, owl.BOTTOM_ROLE) for node in nodes):
        raise Unsupported("the axioms lie beyond EL")
