"""Whether a model settles a question, by evaluating the question as it was asked."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from reducers.evidence.model_checker import Fault, faults
from reducers.evidence.semantics import Element, Semantics
from reducers.logic import owl
from reducers.logic.node import Node, substitute
from reducers.logic.questions import Consistency, Question, Satisfiability
from reducers.logic.rolling_up import anonymous_groups, variables


class Witness(NamedTuple):
    """The members of the concept, or a goal axiom that fails and where."""

    faults: list[Fault]
    goal: owl.Axiom | None = None

    @property
    def elements(self) -> tuple[int, ...]:
        return tuple(dict.fromkeys(x for fault in self.faults for x in fault))


def witness(semantics: Semantics, question: Question) -> Witness | None:
    """What in this model shows consistency, satisfiability or non-entailment; None if nothing does."""
    if isinstance(question, Consistency):
        return Witness([])
    if isinstance(question, Satisfiability):
        members = semantics.members(question.concept)
        return Witness([(x,) for x in sorted(members)]) if members else None
    ground, groups = anonymous_groups(question.axioms)
    for axiom in ground:
        if found := faults(semantics, axiom):
            return Witness(found, axiom)
    for group in groups:
        if assignment(semantics, group) is None:
            return Witness([], group[0])
    return None


def assignment(semantics: Semantics, axioms: Sequence[owl.Axiom]) -> dict[owl.Individual, int] | None:
    """Elements for the anonymous individuals that make all the axioms true, found by backtracking."""
    mentions = {axiom: variables(axiom) for axiom in axioms}
    order = list(dict.fromkeys(x for xs in mentions.values() for x in xs))
    due: list[list[owl.Axiom]] = [[] for _ in order]
    for axiom, xs in mentions.items():
        due[max(map(order.index, xs))].append(axiom)
    chosen: dict[Node, Node] = {}
    untried: list[Iterator[int]] = [iter(sorted(semantics.domain))]
    while untried:
        depth = len(untried) - 1
        if depth == len(order):
            return {x: chosen[x].args[0] for x in order}
        for element in untried[depth]:
            chosen[order[depth]] = Element(element)
            if not any(faults(semantics, substitute(axiom, chosen)) for axiom in due[depth]):
                untried.append(iter(sorted(semantics.domain)))
                break
        else:
            untried.pop()
    return None
