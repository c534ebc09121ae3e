"""Writes a derivation of the contradiction as a refutation: one lemma for each fact that it rests on."""

from __future__ import annotations

from collections.abc import Sequence

from reducers.budget import Budget
from reducers.engines.horn.derivation import EDGE, FAR, HAS, Derivation, Fact, Place
from reducers.engines.horn.local_rules import Rule
from reducers.engines.proofs.builder import Lemma, ProofBuilder
from reducers.evidence.refutation import Literal, Refutation
from reducers.evidence.refutation_reading import X, Y, negated, term
from reducers.logic import owl
from reducers.logic.modules import ModuleExtractor


def refute(axioms: Sequence[owl.Axiom], budget: Budget) -> Refutation | None:
    """None if the contradiction needs a case distinction, Self, a datatype, or an unnamed link to a name."""
    derivation = Derivation(ModuleExtractor(axioms).extract(()), budget)
    goal = derivation.run()
    if goal is None:
        return None
    needed, todo = {goal}, [goal]
    for fact in todo:
        new = [premise for premise in derivation.reasons[fact].premises if premise not in needed]
        needed.update(new)
        todo += new
    proof = ProofBuilder(budget)
    lemmas: dict[Fact | Rule, Lemma] = {}
    for fact, (premises, using, witnesses) in derivation.reasons.items():
        if fact not in needed:
            continue
        budget.check()
        sources: list[Lemma | owl.Axiom] = [lemmas[premise] for premise in dict.fromkeys(premises)]
        for each in using:
            if isinstance(each, Rule) and each not in lemmas:
                clause = [
                    *(negated(proof.member(c, X)) for c in each.premises),
                    proof.member(each.conclusion, X),
                ]
                lemmas[each] = proof.derive(clause, each.axioms, each.witnesses)
            sources.append(lemmas[each] if isinstance(each, Rule) else each)
        named = [(concept, *(_term(each or fact[1]) for each in terms)) for concept, *terms in witnesses]
        lemmas[fact] = proof.derive(_clause(proof, fact), sources, named)
    return proof.refutation(proof.derive([], [lemmas[goal]]))


def _term(place: Place | int) -> str:
    if isinstance(place, int):
        return f"x{place}"
    return term(place) if isinstance(place, owl.Individual) else X


def _clause(proof: ProofBuilder, fact: Fact) -> list[Literal]:
    kind, place, *rest = fact
    here = _term(place)
    if kind == EDGE:
        return [proof.edge(rest[0], here, term(rest[1]))]
    unless = [negated(proof.member(concept, X)) for concept in place] if here == X else []
    if kind == HAS:
        return [*unless, proof.member(rest[0], here)]
    need, what = rest
    unless += [negated(proof.edge(need.role, here, Y)), negated(proof.member(need.filler, Y))]
    return [*unless, proof.member(what, Y) if kind == FAR else proof.edge(what, here, Y)]
