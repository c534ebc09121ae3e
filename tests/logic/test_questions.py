"""The cases of a question against direct evaluation of the question, over all tiny interpretations."""

import random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from reducers.errors import Unsupported
from reducers.evidence.semantics import Semantics
from reducers.evidence.witnesses import witness
from reducers.logic import owl
from reducers.logic.assumptions import Assumptions
from reducers.logic.datatypes import DatatypeMap, value_of
from reducers.logic.ontology import Ontology
from reducers.logic.questions import Entailment, cases
from reducers.logic.rolling_up import denial
from reducers.logic.signature import Signature
from tests import oracle
from tests.tiny import A, Tiny, a, b, r, s

x, y, z = map(owl.AnonymousIndividual, "xyz")
NO_DATATYPES = DatatypeMap([])


def holds_for_some_choice(model, axioms):
    return witness(Semantics(model, NO_DATATYPES), Entailment(axioms)) is None


@given(st.integers(0, 10**9))
@settings(max_examples=200)
def test_an_axiom_fails_exactly_where_a_case_can_be_made_true(seed):
    rng = random.Random(seed)
    goal = Tiny(rng, beyond_owl=True).axiom()
    if isinstance(goal, owl.HasKey):
        goal = owl.SubClassOf(goal.concept, A)
    model = oracle.random_interpretation(rng, Signature([goal]), rng.randint(1, 3))
    negations = cases(Entailment([goal]), Ontology())
    assert holds_for_some_choice(model, [goal]) != any(
        holds_for_some_choice(model, case) for case in negations
    )


@given(st.integers(0, 10**9))
@settings(max_examples=150)
def test_a_denial_is_true_exactly_where_no_choice_of_anonymous_individuals_works(seed):
    rng = random.Random(seed)
    spine = [owl.ObjectPropertyAssertion(r, *rng.sample(edge, 2)) for edge in ([x, y], [y, z])]
    others = [
        owl.ClassAssertion(A, z), owl.ObjectPropertyAssertion(s, a, y), owl.ObjectPropertyAssertion(s, x, b),
        owl.ObjectPropertyAssertion(s, x, x), owl.ObjectPropertyAssertion(s, y, x), owl.SameIndividual(x, a),
        owl.DifferentIndividuals(z, b), owl.NegativeObjectPropertyAssertion(r, a, z),
    ]  # fmt: skip
    group = [*spine, *rng.sample(others, rng.randrange(4))]
    model = oracle.random_interpretation(rng, Signature(group), rng.randint(1, 3))
    assert holds_for_some_choice(model, group) != holds_for_some_choice(model, [denial(group)])


def test_a_cycle_of_anonymous_individuals_is_refused():
    cycle = [owl.ObjectPropertyAssertion(r, *edge) for edge in ((x, y), (y, z), (z, x))]
    with pytest.raises(Unsupported, match="cycle"):
        list(cases(Entailment(cycle), Ontology()))


def test_a_closed_role_holds_exactly_where_asserted_even_if_names_coincide():
    c = owl.NamedIndividual("c")
    stated = [owl.ObjectPropertyAssertion(r, a, b), owl.ObjectPropertyAssertion(owl.inverse(r), c, b)]
    closed = Assumptions(closed=[r]).applied(Ontology(stated)).axioms
    found = list(oracle.models(closed, 2))
    assert len(found) == 2**3
    for model in found:
        at = model.individuals
        assert {(u, v) for u, vs in model.roles[r].items() for v in vs} == {(at[a], at[b]), (at[b], at[c])}


def test_a_closed_data_property_holds_exactly_where_asserted():
    p, one, two = owl.DataProperty("p"), owl.Literal("1"), owl.Literal("2")
    stated = [owl.DataPropertyAssertion(p, a, one), owl.DataPropertyAssertion(p, b, two)]
    closed = Assumptions(closed=[p]).applied(Ontology(stated)).axioms
    values = [value_of(each) for each in (one, two, owl.Literal("3"))]
    assert len(list(oracle.models(closed, 2, values))) == 2**2
