import random

import pytest

from reducers import ConceptTools, InputError, Unsupported, loads, owl
from reducers.evidence.semantics import Semantics
from reducers.logic.datatypes import DatatypeMap
from reducers.logic.signature import Signature
from reducers.workbench.concepts.measures import size
from reducers.workbench.concepts.simplification import simplify
from tests.oracle import random_interpretation
from tests.workbench.concept_samples import A, B, R, random_concept

tools = ConceptTools(notation="dl")


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("⊤", (1, 0)),
        ("∃r.(∃s.A ⊓ ∃r.∃s.⊤)", (7, 3)),
        ("A ⊓ B ⊓ ¬C", (6, 0)),
        ("≥ 2 r.(A ⊔ B)", (4, 1)),
        ("r value a", (2, 1)),
        ("{a, b}", (3, 0)),
        ("r some (age some integer[> 3])", (2, 1)),
    ],
)
def test_size_and_role_depth(text, expected):
    measured = tools.size(text)
    assert (measured.size, measured.role_depth) == expected


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("A ⊓ ⊤ ⊓ (A ⊓ ¬¬A)", "A"),
        ("A ⊓ (B ⊓ ¬A)", "⊥"),
        ("A ⊔ (A ⊓ B)", "A"),
        ("A ⊓ (¬A ⊔ B)", "A ⊓ B"),
        ("(A ⊓ B) ⊓ ¬(A ⊓ B)", "⊥"),
        ("∀r.A ⊓ ∀r.¬A", "∀r.⊥"),
        ("∃r.A ⊔ ∃r.B", "∃r.(A ⊔ B)"),
        ("∃r.A ⊓ ∀r.¬A", "⊥"),
        ("¬∃r.¬A", "∀r.A"),
        ("B ⊔ ∃r.⊥ ⊔ ¬∀s.⊤", "B"),
        ("≥ 0 r.A ⊓ ≥ 1 r.B ⊓ ≤ 3 r.⊥", "∃r.B"),
    ],
)
def test_laws(text, expected):
    assert tools.simplify(text).concept is tools.size(expected).concept


def test_simplifying_keeps_the_meaning_and_never_grows():
    rng = random.Random(1)
    for _ in range(600):
        concept = random_concept(rng, 4, "alcq")
        simple = simplify(concept)
        assert size(simple) <= size(concept)
        assert simplify(simple) is simple
        for _ in range(4):
            semantics = Semantics(random_interpretation(rng, Signature([concept]), 4), DatatypeMap([]))
            assert semantics.members(simple) == semantics.members(concept)


def test_deep_concepts():
    left, right = A, B
    for _ in range(5000):
        left, right = owl.ObjectSomeValuesFrom(R, left), owl.ObjectSomeValuesFrom(R, right)
    assert tools.simplify(owl.ObjectUnionOf(left, right)).size == 5003
    assert tools.reduce(owl.ObjectIntersectionOf(left, right)).role_depth == 5000
    assert tools.homomorphism(left, left).mapping == list(range(5001))
    assert len(str(tools.tree(left)).splitlines()) == 5001


def of(text):
    return ConceptTools(loads(text, syntax="dl"), notation="dl")


def test_a_cycle_is_named():
    cyclic = of("D ≡ A ⊓ E\nA ≡ ∃r.B\nB ≡ ¬C\nC ≡ A ⊔ E\nF ≡ ¬E")
    report = cyclic.tbox()
    assert [name.iri for name in report.cycle] == ["A", "B", "C", "A"]
    assert report.unequivocal and not report.acyclic
    with pytest.raises(InputError, match="A → B → C → A"):
        cyclic.expand("D")
    assert cyclic.expand("F").text == "¬E"


@pytest.mark.parametrize(
    ("text", "acyclic", "equivocal"),
    [
        ("A ⊑ B\nA ⊑ ∃r.C", True, []),
        ("A ⊑ ∃r.A", False, []),
        ("A ≡ ∃r.B\nA ≡ ∃s.B", True, ["A"]),
        ("A ≡ ∃r.B\nA ⊑ C", True, ["A"]),
        ("A ≡ B\nA ≡ ∃r.C", True, []),
        ("A ≡ B\nB ≡ ∃r.A", False, []),
        ("A ≡ B\nB ≡ C\nC ≡ A", False, []),
    ],
)
def test_kinds_of_tbox(text, acyclic, equivocal):
    report = of(text).tbox()
    assert (report.acyclic, [name.iri for name in report.equivocal]) == (acyclic, equivocal)


def test_expansion():
    family = of("M ≡ W ⊓ ∃c.P\nW ≡ P ⊓ F\nP ⊑ L\n∃c.⊤ ⊑ P")
    assert family.expand("¬M").concept is family.size("¬((P ⊓ F) ⊓ ∃c.P)").concept
    assert family.expand("W", primitive=True).concept is family.size("(P ⊓ L) ⊓ F").concept
    assert len(family.tbox().other_axioms) == 1
    with pytest.raises(InputError, match="A has more than one definition"):
        of("B ≡ ¬A\nA ≡ ∃r.C\nA ≡ ∃s.C").expand("B")


def test_a_blow_up_is_refused_without_being_built():
    doubling = of("\n".join(f"A{n} ≡ ∃r.A{n + 1} ⊓ ∃s.A{n + 1}" for n in range(2000)))
    assert doubling.tbox().acyclic
    assert doubling.expand("A1997").size == 29
    with pytest.raises(Unsupported, match=r"blows up to size about 10\^603"):
        doubling.expand("A0")
