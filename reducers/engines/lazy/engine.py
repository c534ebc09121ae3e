"""The `lazy` engine. docs/lazy.md explains the method."""

from __future__ import annotations

import time
from collections.abc import Sequence
from functools import cached_property

from reducers.budget import Budget
from reducers.engines.lazy.absorption import Absorption, facts_of, says_nothing
from reducers.engines.lazy.graph import limits_on
from reducers.engines.lazy.individuals import Contradiction, Individuals, Question
from reducers.engines.lazy.literals import LOCAL, SHIFT, TOP, ground
from reducers.engines.lazy.model import TooLarge, Unfolding
from reducers.engines.lazy.roles import UNIVERSAL
from reducers.engines.lazy.rules import Rule
from reducers.engines.lazy.search import ElementSearch
from reducers.engines.lazy.values import Values
from reducers.engines.protocol import Options, Outcome, Satisfiable, Unknown, Unsatisfiable
from reducers.errors import OutOfTime, Unsupported
from reducers.evidence.interpretation import Interpretation
from reducers.evidence.model_checker import violations_in
from reducers.evidence.semantics import Semantics
from reducers.logic import owl
from reducers.logic.node import walk
from reducers.logic.role_box import ROLE_INCLUSIONS

_LEAST_MODEL_SECONDS = 0.3
_MOST_ELEMENTS = 200_000
_MOST_MEMBERSHIPS = 40_000_000
"""Elements times concepts, which is about what checking a model costs."""
_SOMEBODY = owl.AnonymousIndividual("lazy somebody")
"""An element that is there even if the ontology names none. No syntax allows its identifier."""


class LazyEngine:
    def __init__(self, axioms: Sequence[owl.Axiom], options: Options) -> None:
        self._axioms, self._options = axioms, options
        self._widened: tuple[list[owl.Axiom], _Procedure] | None = None

    @cached_property
    def _procedure(self) -> _Procedure:
        return _Procedure(self._axioms, self._options)

    def solve(self, extra: Sequence[owl.Axiom], budget: Budget) -> Outcome:
        general = [
            axiom
            for axiom in extra
            if not isinstance(axiom, owl.Assertion) or any(node is owl.TOP_ROLE for node in walk([axiom]))
        ]
        if not general:
            return self._procedure.solve(extra, budget)
        # What is learned from these does not hold of the ontology alone.
        if self._widened is None or self._widened[0] != general:
            self._widened = (general, _Procedure([*self._axioms, *general], self._options))
        return self._widened[1].solve([axiom for axiom in extra if axiom not in general], budget)


class _Procedure:
    def __init__(self, axioms: Sequence[owl.Axiom], options: Options) -> None:
        self._axioms, self._options = axioms, options
        nodes = list(walk(axiom for axiom in axioms if not says_nothing(axiom)))
        self._names = {node: None for node in nodes if isinstance(node, owl.Individual)}
        self._absorbed = absorbed = Absorption(axioms, list(self._names), owl.TOP_ROLE in nodes)
        self._rules, self._literals = absorbed.rules, absorbed.literals
        self._role_axioms: list[owl.Axiom] = [axiom for axiom in axioms if isinstance(axiom, ROLE_INCLUSIONS)]
        self._values = Values(absorbed.literals, axioms)
        self._search = ElementSearch(absorbed.rules, self._values, options.solver)
        stated = [Rule((), (fact,), ("axiom", axiom)) for fact, axiom in absorbed.facts]
        self._somebody = self._literals.index(_SOMEBODY)
        count = len(self._names)
        if absorbed.roles.universal:
            count = self._somebody
            stated += [Rule((), (self._known_to_somebody(a),), ("links",)) for a in range(1, count)]
        self._individuals = Individuals(self._search, stated, count, options.solver)

    def _known_to_somebody(self, individual: int) -> int:
        """The top role joins all individuals through one of them."""
        return ground(self._literals.link(UNIVERSAL, self._somebody), individual)

    def solve(self, extra: Sequence[owl.Axiom], budget: Budget) -> Outcome:
        started = time.perf_counter()
        self._search.begin(budget)
        question, origins, left_out = self._question(extra)
        try:
            self._individuals.solve(question)
            searched = time.perf_counter()
            model = self._model(budget)
        except Contradiction as contradiction:
            statistics = self._statistics(search_seconds=time.perf_counter() - started)
            if not self._options.certify:
                return Unsatisfiable(statistics=statistics)
            from reducers.engines.lazy.certificate import certify

            refutation = certify(contradiction, origins, self._search, self._axioms, budget)
            statistics["refutation_seconds"] = time.perf_counter() - started - statistics["search_seconds"]
            return Unsatisfiable(refutation, statistics=statistics)
        statistics = self._statistics(
            search_seconds=searched - started, model_seconds=time.perf_counter() - searched
        )
        doubt = left_out or self._absorbed.left_out or self._doubt()
        if self._absorbed.keys and model is None:
            doubt = "keys need a finite model, and none was built"
        if doubt and (model is None or any(violations_in(self._semantics(model), [*self._axioms, *extra]))):
            return Unknown(doubt, statistics=statistics)
        return Satisfiable(model, statistics=statistics)

    def _statistics(self, **seconds: float) -> dict[str, float]:
        search = self._search
        sizes = {
            "elements": len(search.nodes),
            "lemmas": len(search.lemmas),
            "clauses": len(search.sat.given),
        }
        return {**sizes, "solver_calls": search.sat.solver.calls + self._individuals.conflicts, **seconds}

    def _question(self, extra: Sequence[owl.Axiom]) -> tuple[Question, dict[int, owl.Axiom | None], str]:
        """The assertions as ground literals, the axiom behind each, and why any were left out."""
        origins: dict[int, owl.Axiom | None] = {}
        left_out, index = "", self._literals.index
        for axiom in extra:
            try:
                origins.update(dict.fromkeys(facts_of(axiom, self._literals), axiom))
            except Unsupported as error:
                left_out = str(error)
        parts = [axiom.concept if isinstance(axiom, owl.ClassAssertion) else axiom for axiom in extra]
        tied = {node: None for node in walk(parts) if isinstance(node, owl.Individual)}
        loose: dict[int, set[int]] = {}
        for axiom in extra:
            if isinstance(axiom, owl.ClassAssertion) and (a := axiom.individual) not in self._names:
                keyed = self._absorbed.keys and isinstance(a, owl.NamedIndividual)
                if a in tied or keyed or self._literals.roles.universal:
                    tied[a] = None
                else:
                    loose[index(a)] = {fact & LOCAL for fact in origins if fact >> SHIFT == index(a)} - {TOP}
        new = [index(a) for a in tied if a not in self._names]
        if self._literals.roles.universal:
            origins.update(dict.fromkeys(map(self._known_to_somebody, new)))
        elif not (self._names or new or loose):
            loose[self._somebody] = set()
        facts = [fact for fact in origins if fact >> SHIFT not in loose]
        return (
            Question(facts, new, [(a, frozenset(request)) for a, request in loose.items()]),
            origins,
            left_out,
        )

    def _doubt(self) -> str:
        """Why the elements found might not unravel into a model, if they might not."""
        literals, composite = self._literals, self._rules.transitions.composite
        shapes, individuals = literals.shapes, self._individuals
        if any(shapes[limit >> 1][2] in composite for limit in literals.limits):
            return "a number restriction counts a role that is not simple"
        if composite.intersection(literals.roles.disjoint) or any(
            shapes[s >> 1][1] in composite for s in self._denied_loops()
        ):
            return "a role that is not simple is said to be disjoint or irreflexive"
        if literals.roles.universal and any(
            UNIVERSAL in chain and sup > 1 for chain, sup in literals.roles.chains
        ):
            return "a role chain holds the top role"
        edges = [edge for named in individuals.present() for edge in named.edges]
        for node, edge in individuals.anonymous_edges():
            edges.append(edge)
            if edge.target and edge.target.alias:
                limits = limits_on(
                    individuals.facts.named[edge.target.alias].literals, edge.role ^ 1, self._rules
                )
                if any(shapes[limit >> 1][3] ^ 1 not in node.literals for limit in limits):
                    return "an individual counts anonymous elements over an inverse role"
        return "counting meets inverse roles" if any(edge.doubtful for edge in edges) else ""

    def _denied_loops(self) -> list[int]:
        """The ¬∃r.Self that some label has held."""
        return [loop for loop in self._literals.loops if loop & 1 and loop in self._rules.filed]

    def _semantics(self, model: Interpretation) -> Semantics:
        return Semantics(model, self._values.datatypes)

    def _model(self, budget: Budget) -> Interpretation | None:
        while True:
            model = self._unfolded(budget)
            if model is None or not self._absorbed.keys:
                return model
            from reducers.engines.lazy.keys import broken_instances

            semantics = self._semantics(model)
            broken = [
                r for key in self._absorbed.keys for r in broken_instances(key, semantics, self._literals)
            ]
            if not broken:
                return model
            self._individuals.insist(broken)

    def _unfolded(self, budget: Budget) -> Interpretation | None:
        # An answer without a model is better than none, so building one gets only part of the time.
        share = Budget(max(budget.remaining / 3, _LEAST_MODEL_SECONDS))
        most = min(_MOST_ELEMENTS, _MOST_MEMBERSHIPS // len(self._literals.shapes))
        try:
            model = Unfolding(self._individuals, most, share).interpretation(self._role_axioms, share)
        except (TooLarge, OutOfTime):
            return None
        assert isinstance(model.classes, dict) and isinstance(model.individuals, dict)
        model.individuals.pop(_SOMEBODY, None)
        if self._absorbed.definitions:
            semantics = self._semantics(model)
            for name, concept in self._absorbed.definitions.items():
                model.classes[name] = semantics.members(concept)
        return model
