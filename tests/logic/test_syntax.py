import copy
import pickle
import random
import weakref

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from reducers.evidence.model_checker import faults
from reducers.evidence.semantics import Semantics
from reducers.logic import node, owl
from reducers.logic.core import to_core
from reducers.logic.datatypes import DatatypeMap
from reducers.logic.modules import ModuleExtractor
from reducers.logic.nnf import NormalForms, nnf
from reducers.logic.ontology import Ontology, Origin
from reducers.logic.signature import Signature
from tests.oracle import random_interpretation
from tests.tiny import A, B, Tiny, a, b, r, s, tiny_axioms

seeds = st.integers(0, 10**9)


def some_semantics(rng, names=(A, B, r, s, a, b)):
    return Semantics(random_interpretation(rng, Signature(names), rng.randint(1, 3)), DatatypeMap([]))


def test_equal_syntax_is_one_object_whatever_the_order_of_operands():
    assert owl.ObjectUnionOf(A, B) is owl.ObjectUnionOf(owl.Class("B"), owl.Class("A"))
    assert owl.ObjectPropertyChain(r, s) is not owl.ObjectPropertyChain(s, r)
    assert owl.Class("r") is not r
    assert owl.DifferentIndividuals(a, a) is not owl.DifferentIndividuals(a)


def test_syntax_is_immutable():
    with pytest.raises(AttributeError):
        A.iri = "B"


def test_unused_syntax_is_freed():
    leaf = owl.Class("short-lived")
    alive = weakref.ref(leaf)
    owl.ObjectComplementOf(owl.ObjectComplementOf(leaf))
    del leaf
    node._sweep()
    assert alive() is None


def test_nesting_5000_deep():
    concept = A
    for _ in range(2500):
        concept = owl.ObjectComplementOf(owl.ObjectSomeValuesFrom(r, concept))
    axiom = owl.SubClassOf(B, concept)
    assert pickle.loads(pickle.dumps(concept)) is copy.deepcopy(concept) is concept
    assert repr(concept).count("ObjectComplementOf") == 2500
    assert isinstance(nnf(concept), owl.ObjectAllValuesFrom)
    assert ModuleExtractor([axiom]).extract([B, r]) == [axiom]
    restored = pickle.loads(pickle.dumps(Ontology([axiom], origins={axiom: Origin("f", 3)})))
    assert restored.origins == {axiom: ("f", 3)}


@given(seeds)
def test_normal_forms_keep_the_meaning_and_push_negation_in(seed):
    rng = random.Random(seed)
    concept, forms, semantics = Tiny(rng).concept(3), NormalForms(), some_semantics(rng)
    assert semantics.members(forms.positive(concept)) == semantics.members(concept)
    assert semantics.members(forms.negative(concept)) == semantics.domain - semantics.members(concept)
    negated = [each.operand for each in node.walk([nnf(concept)]) if isinstance(each, owl.ObjectComplementOf)]
    assert all(isinstance(each, owl.Class | owl.ObjectOneOf | owl.ObjectHasSelf) for each in negated)


@given(seeds)
def test_core_axioms_keep_the_meaning(seed):
    rng = random.Random(seed)
    for axiom in tiny_axioms(rng, beyond_owl=True):
        semantics = some_semantics(rng)
        assert bool(faults(semantics, axiom)) == any(faults(semantics, core) for core in to_core(axiom))


@given(seeds)
@settings(max_examples=200)
def test_axioms_outside_a_module_hold_when_other_names_are_empty(seed):
    rng = random.Random(seed)
    axioms, wanted = tiny_axioms(rng, beyond_owl=True), rng.sample([A, B, r, s], rng.randrange(3))
    module = ModuleExtractor(axioms).extract(wanted)
    semantics = some_semantics(rng, [*wanted, *module, a, b])
    assert not any(faults(semantics, axiom) for axiom in axioms if axiom not in module)


def test_a_module_follows_inclusions_upwards_only():
    up, down = owl.SubClassOf(A, owl.ObjectSomeValuesFrom(r, B)), owl.SubClassOf(owl.Class("C"), A)
    domain = owl.ObjectPropertyDomain(r, B)
    assert ModuleExtractor([domain, down, up]).extract([A]) == [domain, up]
