"""Metamorphic variants of a question: it looks different, and its answer is the same."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from random import Random
from typing import cast

from reducers.experiments.restrictions import breaches
from reducers.logic import owl
from reducers.logic.node import Node, fold, rebuild, substitute
from reducers.logic.ontology import Ontology
from reducers.logic.questions import Entailment, Question, Satisfiability, syntax_of
from reducers.logic.signature import Signature

Variant = tuple[Ontology, Question]
_NAMESPACE = "http://example.org/renamed#"


def with_syntax(question: Question, syntax: Sequence[Node]) -> Question:
    """The same kind of question about other syntax: the inverse of `syntax_of`."""
    if isinstance(question, Entailment):
        return Entailment(cast(Sequence[owl.Axiom], tuple(syntax)))
    return Satisfiability(cast(owl.Concept, syntax[0])) if isinstance(question, Satisfiability) else question


def renamed(ontology: Ontology, question: Question, random: Random) -> Variant:
    """Other names, and so other hash codes and other orders inside a reasoner."""
    signature = Signature([*ontology.signature.entities, *syntax_of(question)])
    names = [name for name in signature.entities if not isinstance(name, owl.Datatype)]
    numbers = random.sample(range(10 * len(names) + 10), len(names))
    new: dict[Node, Node] = {name: type(name)(f"{_NAMESPACE}n{n}") for name, n in zip(names, numbers)}
    variant = Ontology(
        [substitute(axiom, new) for axiom in ontology.axioms],
        [substitute(name, new) for name in ontology.declarations],
        iri=ontology.iri,
        prefixes={"": _NAMESPACE},
    )
    return variant, with_syntax(question, [substitute(node, new) for node in syntax_of(question)])


def reordered(ontology: Ontology, question: Question, random: Random) -> Variant:
    axioms, names = ontology.axioms, ontology.declarations
    shuffled = replace(
        ontology, axioms=random.sample(axioms, len(axioms)), declarations=random.sample(names, len(names))
    )
    return shuffled, question


def rewritten(ontology: Ontology, question: Question, random: Random) -> Variant:
    """About half of the constructs give way to equivalent ones, which may lie in a richer logic."""

    def rewrite(node: Node, children: list[Node]) -> Node:
        node = rebuild(node, children)
        return _equivalent_concept(node) if isinstance(node, owl.Concept) and random.random() < 0.5 else node

    axioms: list[owl.Axiom] = []
    for axiom in ontology.axioms:
        changed = cast(owl.Axiom, fold(axiom, rewrite))
        parts = _equivalent_axioms(changed) if random.random() < 0.5 else [changed]
        axioms += parts if breaches(parts) <= breaches([axiom]) else [axiom]
    return replace(ontology, axioms=axioms), question


VARIANTS: dict[str, Callable[[Ontology, Question, Random], Variant]] = {
    "renamed": renamed,
    "reordered": reordered,
    "rewritten": rewritten,
}


def _equivalent_concept(concept: owl.Concept) -> owl.Concept:
    negated = owl.complement
    match concept:
        case owl.ObjectIntersectionOf(operands):
            return negated(owl.disjunction(map(negated, operands)))
        case owl.ObjectUnionOf(operands):
            return negated(owl.conjunction(map(negated, operands)))
        case owl.ObjectSomeValuesFrom(role, filler):
            return negated(owl.ObjectAllValuesFrom(role, negated(filler)))
        case owl.ObjectAllValuesFrom(role, filler):
            return negated(owl.ObjectSomeValuesFrom(role, negated(filler)))
        case owl.ObjectHasValue(role, individual):
            return owl.ObjectSomeValuesFrom(role, owl.ObjectOneOf(individual))
        case owl.ObjectOneOf(individuals):
            return owl.disjunction(map(owl.ObjectOneOf, individuals))
        case owl.ObjectMinCardinality(n, role, filler) if n > 0:
            return negated(owl.ObjectMaxCardinality(n - 1, role, filler))
        case owl.ObjectMaxCardinality(n, role, filler):
            return negated(owl.ObjectMinCardinality(n + 1, role, filler))
        case owl.ObjectExactCardinality():
            bounds = owl.ObjectMinCardinality(*concept.args), owl.ObjectMaxCardinality(*concept.args)
            return owl.ObjectIntersectionOf(*bounds)
        case owl.DataHasValue(prop, literal):
            return owl.DataSomeValuesFrom(prop, owl.DataOneOf(literal))
        case owl.DataSomeValuesFrom(prop, values):
            return owl.DataMinCardinality(1, prop, values)
        case owl.DataAllValuesFrom(prop, values):
            return negated(owl.DataSomeValuesFrom(prop, owl.DataComplementOf(values)))
        case owl.DataMaxCardinality(n, prop, values):
            return negated(owl.DataMinCardinality(n + 1, prop, values))
    return concept


def _equivalent_axioms(axiom: owl.Axiom) -> list[owl.Axiom]:
    def everywhere(concept: owl.Concept) -> list[owl.Axiom]:
        return [owl.SubClassOf(owl.THING, concept)]

    match axiom:
        case owl.SubClassOf(sub, sup):
            return [owl.SubClassOf(owl.complement(sup), owl.complement(sub))]
        case owl.EquivalentClasses(operands):
            return [owl.SubClassOf(c, d) for c, d in zip(operands, operands[1:] + operands[:1])]
        case owl.DisjointClasses((first, second)):
            return [owl.SubClassOf(first, owl.complement(second))]
        case owl.DisjointUnion(whole, operands):
            return [
                owl.EquivalentClasses(whole, owl.ObjectUnionOf(*operands)),
                owl.DisjointClasses(*operands),
            ]
        case owl.ObjectPropertyDomain(role, concept):
            return [owl.SubClassOf(owl.ObjectSomeValuesFrom(role, owl.THING), concept)]
        case owl.ObjectPropertyRange(role, concept):
            return everywhere(owl.ObjectAllValuesFrom(role, concept))
        case owl.FunctionalObjectProperty(role):
            return everywhere(owl.ObjectMaxCardinality(1, role))
        case owl.InverseFunctionalObjectProperty(role):
            return [owl.FunctionalObjectProperty(owl.inverse(role))]
        case owl.IrreflexiveObjectProperty(role):
            return everywhere(owl.complement(owl.ObjectHasSelf(role)))
        case owl.SymmetricObjectProperty(role):
            return [owl.SubObjectPropertyOf(role, owl.inverse(role))]
        case owl.AsymmetricObjectProperty(role):
            return [owl.DisjointObjectProperties(role, owl.inverse(role))]
        case owl.TransitiveObjectProperty(role):
            return [owl.SubObjectPropertyOf(owl.ObjectPropertyChain(role, role), role)]
        case owl.InverseObjectProperties(first, second):
            return [owl.EquivalentObjectProperties(first, owl.inverse(second))]
        case owl.DataPropertyRange(prop, values):
            return everywhere(owl.DataAllValuesFrom(prop, values))
        case owl.FunctionalDataProperty(prop):
            return everywhere(owl.DataMaxCardinality(1, prop))
        case owl.ClassAssertion(concept, individual):
            return [owl.SubClassOf(owl.ObjectOneOf(individual), concept)]
        case owl.ObjectPropertyAssertion(role, source, target):
            return [owl.ClassAssertion(owl.ObjectHasValue(role, target), source)]
        case owl.NegativeObjectPropertyAssertion(role, source, target):
            return [owl.ClassAssertion(owl.complement(owl.ObjectHasValue(role, target)), source)]
        case owl.DataPropertyAssertion(prop, source, literal):
            return [owl.ClassAssertion(owl.DataHasValue(prop, literal), source)]
    return [axiom]
