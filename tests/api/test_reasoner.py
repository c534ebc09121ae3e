import os
import subprocess
import sys
import time
from pathlib import Path

import psutil
import pytest

import reducers
from reducers import InputError, Ontology, Reasoner, Verdict, info, load, loads, owl, verify
from reducers.engines.sat.engine import SatEngine


def test_the_stub_declares_the_public_names():
    declared = {}
    exec(Path(reducers.__file__).with_suffix(".pyi").read_text(), {}, declared)
    assert declared == {name: getattr(reducers, name) for name in reducers.__all__}


def test_a_countermodel_can_be_queried(corpora):
    with Reasoner(load(corpora / "pizzeria.dl"), timeout=30) as pizzeria:
        answer = pizzeria.entails("Margherita SubClassOf VegetarianPizza")
    assert answer.verdict is Verdict.NO
    assert not answer
    assert (
        answer.model.evaluate("hasTopping some Meat") == set(answer.witness) == answer.model.classes["Pizza"]
    )
    assert answer.model.satisfies("Salami SubClassOf Meat")
    assert not answer.model.satisfies("Pizza SubClassOf VegetarianPizza")


def test_syntax_can_be_built_as_objects():
    a, b, c = map(owl.Class, "ABC")
    with Reasoner(Ontology([owl.SubClassOf(a, b), owl.SubClassOf(b, c)])) as reasoner:
        assert reasoner.entails(owl.SubClassOf(a, c))
        assert not reasoner.sat(owl.ObjectIntersectionOf(a, owl.ObjectComplementOf(c)))


def test_unknown_is_neither_true_nor_false(corpora):
    with Reasoner(load(corpora / "infinite.dl"), engine="sat", max_size=3) as reasoner:
        answer = reasoner.check()
    for unknown in (answer, answer.verdict):
        with pytest.raises(ValueError, match="unknown"):
            bool(unknown)


@pytest.mark.parametrize(
    "option", [{"engine": "magic"}, {"solver": "lingeling"}, {"timeout": 0}, {"closed": ["X"]}]
)
def test_a_bad_option_is_refused(option):
    with pytest.raises(InputError):
        Reasoner(loads("A ⊑ B"), **option)


def test_the_worker_stays_warm_and_comes_back_after_a_death():
    before = set(psutil.Process().children())
    with Reasoner(loads("A ⊑ B"), engine="sat") as reasoner:
        assert reasoner.sat("A")
        (worker,) = set(psutil.Process().children()) - before
        assert reasoner.sat("B")
        assert set(psutil.Process().children()) - before == {worker}
        worker.kill()
        os.waitid(os.P_PID, worker.pid, os.WEXITED | os.WNOWAIT)
        assert reasoner.sat("A")
    assert set(psutil.Process().children()) <= before


def test_a_solver_that_does_not_stop_is_killed_and_the_next_question_works(monkeypatch):
    with Reasoner(loads("A ⊑ B"), engine="sat", timeout=1) as reasoner:
        with monkeypatch.context() as patch:
            patch.setattr(SatEngine, "solve", lambda *_: time.sleep(600))
            assert reasoner.check().verdict is Verdict.UNKNOWN
        reasoner._context.timeout = 60
        assert reasoner.check()


def test_it_works_under_spawn(tmp_path):
    (tmp_path / "program.py").write_text(
        "import multiprocessing, reducers\n"
        "if __name__ == '__main__':\n"
        "    multiprocessing.set_start_method('spawn')\n"
        "    reasoner = reducers.Reasoner(reducers.loads('A SubClassOf r some B'), timeout=60)\n"
        "    print(reasoner.entails('A SubClassOf B').model.evaluate('A'))\n"
    )
    done = subprocess.run(
        [sys.executable, tmp_path / "program.py"], capture_output=True, text=True, timeout=90
    )
    assert (done.stdout, done.stderr) == ("{'e0'}\n", "")


@pytest.mark.parametrize(
    ("concept", "members"),
    [
        ("Athlete ⊔ Musician", {4, 5, 6, 7, 8, 10, 13}),
        ("Athlete ⊓ ¬Musician", {7}),
        ("∃supervises.Student", {5, 8, 9, 10}),
        ("∃supervises⁻.Student", {2}),
        ("≥ 2 supervises.⊤", {9, 10}),
        ("∀supervises.Student", set(range(1, 16)) - {12}),
    ],
)
def test_concepts_in_the_15_element_interpretation(corpora, concept, members):
    model = verify(load(corpora / "supervision.dl"), corpora / "supervision.json").model
    assert model.evaluate(concept) == {f"e{x}" for x in members}


def test_axioms_in_the_15_element_interpretation(corpora):
    ontology = load(corpora / "supervision.dl")
    verification = verify(ontology, corpora / "supervision.json")
    assert verification.violations == [(ontology.axioms[-2], [("e7",)]), (ontology.axioms[-1], [("e15",)])]
    assert not verification.model.satisfies("Professor ≡ ∃supervises.⊤")


@pytest.mark.parametrize(
    ("text", "logic", "profiles"),
    [
        ("A ⊑ B", "EL", ["DL", "EL", "QL", "RL"]),
        ("A ⊑ ∃r.B\nr ⊑ s", "ELH", ["DL", "EL", "QL"]),
        ("∃r.A ⊑ B\ntrans(r)", "EL+", ["DL", "EL", "RL"]),
        ("A ⊑ ∀r⁻.B", "ALCI", ["DL", "RL"]),
        ("A ⊑ ¬B", "ALC", ["DL", "QL", "RL"]),
        ("A ⊑ B ⊔ {a}\nA ⊑ ≥ 2 r.⊤\ntrans(s)\nt ⊑ s⁻", "SHOIN", ["DL"]),
        ("r ∘ s ⊑ t\nA ⊑ ≤ 1 r.B", "SRQ", ["DL", "RL"]),
        ("r ∘ s ⊑ t\n⊤ ⊑ ∀t.B", "SR", ["DL"]),
    ],
)
def test_expressivity_and_profiles(text, logic, profiles):
    facts = info(loads(text))
    assert (facts.expressivity, facts.profiles) == (logic, profiles)


@pytest.mark.parametrize(
    ("text", "rule"),
    [
        ("trans(r)\nr ⊑ s⁻\nA ⊑ ≤ 1 s.⊤", "simple role"),
        ("r ∘ s ⊑ t\nt ∘ u ⊑ r", "not regular"),
        ("r ∘ s ∘ r ⊑ s", "not regular"),
        ("A ⊑ ∃r*.B", "OWL does not have"),
    ],
)
def test_breaches_of_the_global_restrictions(text, rule):
    facts = info(loads(text))
    assert facts.profiles == []
    assert rule in facts.to_json()["breaches"][0]["rule"]
    assert rule in str(facts)
