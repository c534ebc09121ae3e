import random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from reducers.errors import Unsupported
from reducers.evidence.model_checker import faults
from reducers.evidence.semantics import Semantics
from reducers.experiments.random_ontologies import random_ontology
from reducers.fol import formulas as fol
from reducers.fol.text import to_text
from reducers.fol.translation import translate
from reducers.logic import owl
from reducers.logic.datatypes import DatatypeMap, value_of
from reducers.logic.node import walk
from reducers.logic.signature import Signature
from tests.oracle import random_interpretation
from tests.tiny import A, B, r, tiny_axioms

CLOSURES = (owl.TransitiveClosure, owl.ReflexiveTransitiveClosure)


def evaluate(formula, model, values, datatypes, bound):
    """Tarski's definition of truth, as naively as possible."""

    def term(t):
        return bound[t] if t in bound else value_of(t) if isinstance(t, owl.Literal) else model.individuals[t]

    def true(operand, **_):
        return evaluate(operand, model, values, datatypes, bound)

    def count(variable, body):
        universe = values if variable.is_data else range(model.size)
        return sum(evaluate(body, model, values, datatypes, {**bound, variable: each}) for each in universe)

    match formula:
        case fol.Atom(owl.Class() as name, (x,)):
            return term(x) in model.classes[name]
        case fol.Atom(owl.DataRange() as data_range, (v,)):
            return datatypes.contains(data_range, term(v))
        case fol.Atom(name, (x, y)):
            return term(y) in {**model.roles, **model.data}[name].get(term(x), ())
        case fol.Equal((x, y)):
            return term(x) == term(y)
        case fol.Distinct(terms):
            return len(set(map(term, terms))) == len(terms)
        case fol.Not((operand,)):
            return not true(operand)
        case fol.And(operands):
            return all(map(true, operands))
        case fol.Or(operands):
            return any(map(true, operands))
        case fol.Implies((premise, conclusion)):
            return true(premise) <= true(conclusion)
        case fol.Iff((left, right)):
            return true(left) == true(right)
        case fol.ForAll(variable, body):
            return count(variable, fol.Not(body)) == 0
        case fol.Exists(variable, body):
            return count(variable, body) > 0
        case fol.AtLeast(n, variable, body):
            return count(variable, body) >= n
        case fol.AtMost(n, variable, body):
            return count(variable, body) <= n
    raise AssertionError(formula)


def assert_checker_agrees_with_pi(axioms, rng):
    literals = [node for node in walk(axioms) if isinstance(node, owl.Literal)]
    values = list(dict.fromkeys(map(value_of, [*literals[:4], owl.Literal("other")])))
    datatypes = DatatypeMap(axioms)
    for size in (1, 2, 3, 3):
        model = random_interpretation(rng, Signature(axioms), size, values)
        semantics = Semantics(model, datatypes)
        for axiom, sentence in zip(axioms, translate(axioms)):
            assert evaluate(sentence, model, values, datatypes, {}) == (not faults(semantics, axiom)), axiom


@given(st.integers(0, 10**9))
@settings(max_examples=120)
def test_the_checker_agrees_with_pi_on_owl(seed):
    # The naive evaluation has finitely many values, and the top data property has infinitely many.
    axioms = [axiom for axiom in random_ontology(seed).axioms if owl.TOP_DATA_PROPERTY not in walk([axiom])]
    assert_checker_agrees_with_pi(axioms, random.Random(seed))


@given(st.integers(0, 10**9))
@settings(max_examples=150)
def test_the_checker_agrees_with_pi_beyond_owl(seed):
    rng = random.Random(seed)
    axioms = [ax for ax in tiny_axioms(rng, True) if not any(isinstance(n, CLOSURES) for n in walk([ax]))]
    assert_checker_agrees_with_pi(axioms, rng)


@given(st.integers(0, 10**9))
@settings(max_examples=30)
def test_alc_needs_two_variables(seed):
    sentences = translate(random_ontology(seed, "ALC").axioms)
    assert {node.name for node in walk(sentences) if isinstance(node, fol.Variable)} <= {"x", "y"}


def test_text():
    axiom = owl.SubClassOf(A, owl.ObjectAllValuesFrom(r, owl.ObjectMinCardinality(2, owl.inverse(r), B)))
    text = to_text(translate([axiom])[0], lambda name: name.iri)
    assert text == "∀x (A(x) → ∀y (r(x, y) → ∃≥2 x (r(x, y) ∧ B(x))))"


def test_a_closure_is_refused():
    with pytest.raises(Unsupported, match="closure"):
        translate([owl.SubClassOf(A, owl.ObjectSomeValuesFrom(owl.TransitiveClosure(r), B))])
