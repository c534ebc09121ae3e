"""Whether evidence shows what it claims about an ontology. No engine takes part."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from reducers.evidence.interpretation import Interpretation
from reducers.evidence.model_checker import Violation, violations_in
from reducers.evidence.model_json import individual_name
from reducers.evidence.refutation import Refutation
from reducers.evidence.refutation_checker import InvalidRefutation, check_refutation
from reducers.evidence.semantics import Semantics
from reducers.evidence.stored import Evidence
from reducers.evidence.witnesses import Witness, assignment, witness
from reducers.logic import owl
from reducers.logic.datatypes import DatatypeMap
from reducers.logic.ontology import Ontology
from reducers.logic.questions import Question, Satisfiability, cases, syntax_of
from reducers.logic.rolling_up import anonymous_groups, variables
from reducers.logic.signature import Signature


class Finding(NamedTuple):
    flaw: str = ""
    """Why the evidence is not valid; empty if it is."""
    violations: Sequence[Violation] = ()
    witness: Witness | None = None


def verify(ontology: Ontology, evidence: Evidence) -> Finding:
    ontology = evidence.assumptions.applied(ontology, syntax_of(evidence.question))
    if evidence.model is not None:
        return _verify_model(ontology, evidence.question, evidence.model)
    return _verify_refutations(ontology, evidence.question, evidence.refutations or ())


def _verify_model(ontology: Ontology, question: Question, model: Interpretation) -> Finding:
    for individual in Signature([*ontology.axioms, *syntax_of(question)]).named_individuals:
        if individual not in model.individuals:
            return Finding(f"the model does not say which element {individual_name(individual)} is")
    datatypes = DatatypeMap(ontology.axioms)
    semantics = Semantics(model, datatypes)
    chosen: dict[owl.Individual, int] = {}
    for group in anonymous_groups(ontology.axioms)[1]:
        unplaced = [x for axiom in group for x in variables(axiom) if x not in model.individuals]
        if unplaced:
            chosen |= assignment(semantics, group) or dict.fromkeys(unplaced, 0)
    if chosen:
        semantics = Semantics(replace(model, individuals={**model.individuals, **chosen}), datatypes)
    if broken := list(violations_in(semantics, ontology.axioms)):
        return Finding(f"the model breaks {len(broken)} axiom{'s' * (len(broken) > 1)}", broken)
    shown = witness(semantics, question)
    if shown is None:
        empty = isinstance(question, Satisfiability)
        return Finding("the concept has no member in the model" if empty else "the goal holds in the model")
    return Finding(witness=shown)


def _verify_refutations(ontology: Ontology, question: Question, refutations: Sequence[Refutation]) -> Finding:
    stated = set(ontology.axioms)
    beyond = [set(refutation.axioms) - stated for refutation in refutations]
    for number, case in enumerate(cases(question, ontology), 1):
        fitting = next((each for each, used in zip(refutations, beyond) if used <= set(case)), None)
        if fitting is None:
            return Finding(
                f"no refutation keeps to the axioms of this ontology and case {number} of the question"
            )
        try:
            check_refutation(fitting, stated.union(case))
        except InvalidRefutation as flaw:
            return Finding(str(flaw))
    return Finding()
