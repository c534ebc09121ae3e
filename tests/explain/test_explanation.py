import json

import pytest

from reducers import InputError, Reasoner, Verdict, load, loads, owl


def explain(text, subject=None, reasoning=None, **options):
    with Reasoner(loads(text), timeout=60, **reasoning or {}) as reasoner:
        return reasoner.explain(subject, **options)


FILLERS = "A ⊑ ∃r.B ⊓ ∃r.C ⊓ ∃r.D\nB ⊑ ¬C"


@pytest.mark.parametrize(
    ("text", "goal", "kinds"),
    [
        (FILLERS, "A ⊑ ≥ 3 r.⊤", ["fillers-coincide"]),
        ("r(a, b)\nr(a, c)", "a : ≥ 2 r.⊤", ["names-coincide"]),
        ("A(a)\nB(b)", "a DifferentFrom b", ["names-coincide"]),
        ("A(a)\nB(b)", "a SameAs b", ["names-differ"]),
        ("A ⊑ ∀r.B", "∀r.B ⊑ ∃r.B", ["vacuous-only", "not-stated"]),
        ("A(a)\nB(b)", "a : B", ["not-stated"]),
        ("A(a)\nB(b)", "a : ¬B", ["not-excluded"]),
        ("r(a, b)\nB(b)", "a : ∀r.B", ["not-excluded"]),
        ("A ⊑ ∃r.B\nC ⊑ ⊤", "A ⊑ ∀r.¬C", ["not-excluded"]),
        ("A ⊑ C\nB ⊑ C", "A DisjointWith B", ["not-excluded"]),
        ("A ⊑ ∃r.B", "A ⊑ ∀r.¬B", ["opposite-follows"]),
        ("A ⊑ ∃r.B ⊓ ∃r.C\nB ⊑ ¬C", "A ⊑ ≥ 3 r.⊤", ["not-stated"]),
        ("A ⊑ ⊥\nB ⊑ ⊤", "A ⊑ B", ["unsatisfiable"]),
        ("A(a)\nA ⊑ ⊥\nB ⊑ C", "C ⊑ B", ["inconsistent"]),
        ("r Domain B\nA ⊑ ∃r.⊤ ⊓ ¬B", "A", ["domain-infers"]),
        ("A ⊑ B", "A ⊑ B", []),
    ],
)
def test_each_surprise_is_named_where_it_applies(text, goal, kinds):
    assert list(explain(text, goal).notes) == kinds


def test_names_that_have_no_part_in_it_keep_to_themselves():
    explanation = explain("A ⊑ ∃r.B\nC(a)\nC(b)", "A ⊑ B")
    assert len(set(explanation.model.individuals.values()) - set(explanation.answer.witness[:1])) == 2
    assert not explanation.answer.minimal


def test_a_supposition_changes_the_answer_and_is_marked():
    with Reasoner(loads(FILLERS), timeout=60) as reasoner:
        explanation = reasoner.explain("A ⊑ ≥ 3 r.⊤", supposing=["D ⊑ ¬B", "D ⊑ ¬C"])
        assert explanation.verdict is Verdict.YES
        assert str(explanation).count("(supposed)") == 2
        assert not reasoner.entails("A ⊑ ≥ 3 r.⊤")


def test_the_next_countermodel_fails_for_another_reason():
    with Reasoner(loads("A ⊑ B ⊔ C\nD ⊑ ⊤"), timeout=60) as reasoner:
        models = [reasoner.explain("A ⊑ B ⊓ C", skip=skip).model for skip in range(2)]
    assert sorted(sorted(model.classes) for model in models) == [["A", "B"], ["A", "C"]]


def test_countermodels_never_repeat_and_can_run_out():
    with Reasoner(loads("A ⊑ B ⊔ C ⊔ D"), timeout=60) as reasoner:
        found = [reasoner.explain("A ⊑ B", skip=skip) for skip in range(4)]
    assert len({json.dumps(each.model.to_json()) for each in found[:3]}) == 3
    assert [each.complete for each in found] == [False, False, False, True]
    assert not any(each.model.satisfies("A ⊑ B") for each in found)


DIAMONDS = "A ⊑ B\nA ⊑ C\nB ⊑ D\nC ⊑ D"


@pytest.mark.parametrize(
    ("options", "justifications", "repairs", "complete"),
    [
        ({}, 1, 0, False),
        ({"all": True}, 2, 0, True),
        ({"all": True, "limit": 1}, 1, 0, False),
        ({"repairs": True}, 1, 4, True),
        ({"all": True, "repairs": True, "limit": 3}, 2, 3, False),
        ({"all": True, "repairs": True, "limit": 5}, 2, 4, True),
    ],
)
def test_a_list_says_whether_it_is_complete(options, justifications, repairs, complete):
    found = explain(DIAMONDS, "A ⊑ D", **options)
    assert (len(found.justifications), len(found.repairs), found.complete) == (
        justifications,
        repairs,
        complete,
    )
    assert ("The list is complete" in str(found)) == complete


def test_a_tautology_needs_no_axiom_and_has_no_repair():
    found = explain(DIAMONDS, "A ⊑ A ⊔ B", repairs=True)
    assert (found.justifications, found.repairs, found.complete) == ([()], [], True)


def test_assumptions_are_used_but_not_blamed():
    found = explain("r(a, b)\nr(a, c)", "a : ≥ 2 r.⊤", {"unique_names": True}, repairs=True)
    assert len(found.justifications[0]) == len(found.repairs) == 2
    assert "assuming unique names" in str(found)


def test_with_nothing_to_explain_it_finds_what_is_wrong():
    assert explain("A ⊑ B").verdict is Verdict.YES
    inconsistent = explain("A(a)\nA ⊑ ⊥\nB ⊑ C")
    assert (inconsistent.verdict, len(inconsistent.justifications[0])) == (Verdict.NO, 2)
    incoherent = explain("Z ⊑ ⊥\nA ⊑ Z\nB ⊑ ∃r.A\nC ⊑ D ⊓ ¬D")
    assert (incoherent.verdict, incoherent.answer.verdict) == (Verdict.NO, Verdict.YES)
    assert list(incoherent.root_causes) == [owl.Class("Z"), owl.Class("C")]
    assert incoherent.to_json()["root_causes"][0]["derived"] == ["A", "B"]


def test_axioms_are_shown_with_their_file_and_line(corpora):
    with Reasoner(load(corpora / "childless.dl"), timeout=60) as reasoner:
        explanation = reasoner.explain()
    (justification,) = explanation.to_json()["justifications"]
    assert justification["checked"] and justification["minimal"]
    assert sorted(axiom["line"] for axiom in justification["axioms"]) == [2, 3, 4]
    assert "(childless.dl:2)" in str(explanation)


@pytest.mark.parametrize(
    ("subject", "options", "message"),
    [
        ("Bb", {}, "unknown name Bb"),
        ("A SubClassOf Bb", {}, "unknown name Bb"),
        ("A SubClassOf", {}, "expected"),
        ("A ⊑ B", {"limit": 0}, "above zero"),
        (None, {"skip": 1}, "only with an axiom"),
    ],
)
def test_bad_questions_are_refused(subject, options, message):
    with pytest.raises(InputError, match=message):
        explain(DIAMONDS, subject, **options)


@pytest.mark.slow
def test_the_public_examples(public_corpora):
    with Reasoner(load(public_corpora / "ontologies/pizza/pizza.owl"), timeout=120) as pizza:
        assert "hasTopping Domain Pizza" in str(pizza.explain("IceCream"))
        assert "NamedPizza SubClassOf Pizza" in str(pizza.explain("Margherita SubClassOf VegetarianPizza"))
        assert "only 2 hasTopping successors" in str(pizza.explain("Margherita SubClassOf InterestingPizza"))
        assert len(pizza.explain().root_causes) == 2
    case = public_corpora / "pitfalls/fillers-may-coincide"
    with Reasoner(load(case.with_suffix(".ofn")), timeout=120) as reasoner:
        assert "Two fillers coincide" in str(reasoner.explain(load(case.with_suffix(".goal.ofn"))))
