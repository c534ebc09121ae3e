"""Repair by MaxSAT: drop the least total confidence so that the merged ontology has no new empty class.

A conflict is a minimal set of correspondences that makes a class unsatisfiable. Every repair must hit every
conflict, but listing them all is rarely needed: a cheapest set that hits the known ones is dropped, and the
reasoner looks for a conflict in the rest. When it finds none, no cheaper repair exists.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import NamedTuple

from pysat.examples.rc2 import RC2Stratified
from pysat.formula import WCNF

from reducers.budget import Budget
from reducers.errors import InputError, InternalError
from reducers.explain.justifications import justification
from reducers.logic import owl
from reducers.logic.modules import ModuleExtractor
from reducers.logic.ontology import Ontology
from reducers.logic.questions import Consistency, Question, Satisfiability
from reducers.reasoning.session import Session
from reducers.workbench.alignment.coherence import unsatisfiable

_UNITS = 10**6


class Conflict(NamedTuple):
    victim: owl.Class
    """The class that it makes unsatisfiable; owl:Thing for an inconsistency."""
    bridges: tuple[owl.Axiom, ...]
    justification: tuple[owl.Axiom, ...] = ()
    """The bridges with the ontologies' axioms that take part."""


class Repaired(NamedTuple):
    dropped: Mapping[owl.Axiom, Conflict]
    """Each with a conflict whose other members are all kept."""
    unsatisfiable: Sequence[owl.Class] = ()
    """The classes that had no member even without the alignment."""


def repair(
    session: Session,
    budget: Budget,
    report: Callable[[Repaired], None],
    bridges: Sequence[tuple[owl.Axiom, float]],
) -> Repaired:
    """The session holds the two ontologies. A bridge that is given twice costs both confidences."""
    own, stated = session.ontology, set(session.ontology.axioms)
    before = unsatisfiable(session, budget)
    if owl.THING in before:
        raise InputError("the two ontologies are inconsistent even without an alignment")
    costs: dict[owl.Axiom, int] = {}
    for axiom, confidence in bridges:
        if axiom not in stated:
            costs[axiom] = costs.get(axiom, 0) + max(1, round(confidence * _UNITS))
    finder, excused = _Finder(own, list(costs), budget), set(before)
    conflicts: list[Conflict] = []
    dropped: dict[owl.Axiom, Conflict] = {}
    suspects: list[owl.Class] | None = None
    classified_without: set[owl.Axiom] = set()
    while costs:
        # Fewer bridges make fewer classes unsatisfiable, so one classification serves many rounds.
        if suspects is None or owl.THING in suspects or not classified_without <= dropped.keys():
            merged = Session(own.extended(axiom for axiom in costs if axiom not in dropped), session.settings)
            suspects = [name for name in unsatisfiable(merged, budget) if name not in excused]
            classified_without = set(dropped)
        if not (new := list(finder.conflicts(suspects, set(dropped)))):
            break
        conflicts += new
        dropped = _cheapest_hitting_set(conflicts, costs)
        report(Repaired(dropped, before))
    return Repaired({axiom: finder.justified(conflict) for axiom, conflict in dropped.items()}, before)


class _Finder:
    def __init__(self, ontology: Ontology, bridges: Sequence[owl.Axiom], budget: Budget) -> None:
        self._ontology, self._bridges, self._budget = ontology, dict.fromkeys(bridges), budget
        self._extractor: ModuleExtractor | None = None
        self._modules: dict[owl.Class, list[owl.Axiom]] = {}
        self._harmless: dict[owl.Class, list[set[owl.Axiom]]] = {}

    def _module(self, name: owl.Class) -> list[owl.Axiom]:
        if name not in self._modules:
            self._extractor = self._extractor or ModuleExtractor([*self._ontology.axioms, *self._bridges])
            self._modules[name] = self._extractor.extract([name])
        return self._modules[name]

    def conflicts(self, suspects: Sequence[owl.Class], dropped: set[owl.Axiom]) -> Iterator[Conflict]:
        """Some that have no bridge in common; none only if every suspect is satisfiable."""
        # A class is often unsatisfiable only because a more general one is, whose module is smaller.
        for name in sorted(suspects, key=lambda name: len(self._module(name))):
            background = [axiom for axiom in self._module(name) if axiom not in self._bridges]
            while True:
                live = [
                    axiom for axiom in self._module(name) if axiom in self._bridges and axiom not in dropped
                ]
                harmless = self._harmless.setdefault(name, [])
                if any(known.issuperset(live) for known in harmless):
                    break
                found = justification(live, _question(name), self._budget, background)
                if found is None:
                    harmless.append(set(live))
                    break
                bridges = tuple(axiom for axiom in found.axioms if axiom in self._bridges)
                if not bridges:
                    raise InternalError(f"{name.iri} was found both satisfiable and not")
                dropped.update(bridges)
                yield Conflict(name, bridges)

    def justified(self, conflict: Conflict) -> Conflict:
        own = [axiom for axiom in self._module(conflict.victim) if axiom not in self._bridges]
        found = justification([*own, *conflict.bridges], _question(conflict.victim), self._budget)
        assert found is not None
        return conflict._replace(justification=found.axioms)


def _question(name: owl.Class) -> Question:
    return Consistency() if name is owl.THING else Satisfiability(name)


def _cheapest_hitting_set(
    conflicts: Sequence[Conflict], costs: Mapping[owl.Axiom, int]
) -> dict[owl.Axiom, Conflict]:
    involved = list(dict.fromkeys(axiom for conflict in conflicts for axiom in conflict.bridges))
    keeps = {axiom: number for number, axiom in enumerate(involved, 1)}
    formula = WCNF()
    for conflict in conflicts:
        formula.append([-keeps[axiom] for axiom in conflict.bridges])
    for axiom, keep in keeps.items():
        formula.append([keep], weight=costs[axiom])
    with RC2Stratified(formula, blo="none", adapt=True, exhaust=True, minz=True) as solver:
        kept = set(solver.compute())
    reasons: dict[owl.Axiom, Conflict] = {}
    for conflict in sorted(conflicts, key=lambda conflict: len(conflict.bridges)):
        hit = [axiom for axiom in conflict.bridges if keeps[axiom] not in kept]
        if len(hit) == 1:
            reasons.setdefault(hit[0], conflict)
    return reasons
