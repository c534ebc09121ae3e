"""The adapters with the programs themselves."""

import subprocess

import pytest

from reducers import crosscheck, load, loads, verify
from reducers.experiments.generators import generate
from reducers.experiments.peers.peer import INPUT, Request
from reducers.experiments.peers.registry import peer
from reducers.experiments.tasks import NOTHING, Classification, Limits, Realization
from reducers.logic import owl
from reducers.logic.questions import Consistency, Entailment, Satisfiability

pytestmark = pytest.mark.slow

A, B, C, U = (owl.Class(f"urn:x:{name}") for name in "ABCU")
AXIOMS = """Prefix(:=<urn:x:>) Ontology(SubClassOf(:A ObjectSomeValuesFrom(:r :B)) SubClassOf(:C :D)
    SubClassOf(ObjectSomeValuesFrom(:r :B) :C) SubClassOf(:U owl:Nothing) ClassAssertion(:A :a))"""
ONTOLOGY = loads(AXIOMS)
ABSURD = ONTOLOGY.extended([owl.SubClassOf(C, U)])
PATIENT = Limits(60)


@pytest.mark.parametrize("name", ["konclude", "hermit", "openllet", "jfact", "elk", "rustdl", "eprover"])
def test_every_task(installed, name):
    installed(name)
    with peer(name) as other:
        assert other.version()[0] in "0123456789E"
        questions = [Consistency(), Satisfiability(A), Satisfiability(U)]
        questions += [Entailment([owl.SubClassOf(A, C)]), Entailment([owl.SubClassOf(C, A)])]
        replies = [other.ask(ONTOLOGY, question, PATIENT).status for question in questions]
        for reply, expected in zip(replies, ["yes", "yes", "no", "yes", "no"]):
            assert reply == expected or (name, reply) == ("rustdl", "incomplete"), replies
        assert other.ask(ABSURD, Consistency(), PATIENT).status == "no"
        assert other.ask(ABSURD, Satisfiability(B), PATIENT).status == "no"
        if name != "eprover":
            above_a = {C.iri, "urn:x:D"}
            hierarchy = {A.iri: above_a, C.iri: {"urn:x:D"}, U.iri: {NOTHING}}
            assert other.ask(ONTOLOGY, Classification(), PATIENT).facts == hierarchy
            assert other.ask(ONTOLOGY, Realization(), PATIENT).facts == {"urn:x:a": {A.iri, *above_a}}
            assert other.ask(ABSURD, Classification(), PATIENT).status == "no"
            assert other.ask(ABSURD, Realization(), PATIENT).status == "no"
            assert other.run(Request("consistency", {INPUT: "Ontology(Nonsense("}), PATIENT).status == "error"
        if name == "elk":
            beyond = ONTOLOGY.extended(
                [owl.SubClassOf(A, owl.ObjectAllValuesFrom(owl.ObjectProperty("urn:x:r"), U))]
            )
            assert other.ask(beyond, Consistency(), PATIENT).status == "incomplete"
        if name == "hermit":
            assert (
                other.ask(generate("pigeonhole", 14).ontology, Consistency(), Limits(0.3)).status == "timeout"
            )
            assert other.ask(ABSURD, Consistency(), PATIENT).status == "no"


@pytest.mark.parametrize("case", ["three-values-from-two", "endless-chain-in-a-bounded-world"])
def test_konclude_is_caught(installed, public_corpora, case):
    installed("konclude")
    result = crosscheck(load(public_corpora / "pitfalls" / f"{case}.ofn"), "konclude", case_timeout=10)
    assert not result
    assert result.to_json()["disagreements"][0]["said"] == {"auto": "no", "konclude": "yes"}


def test_openllet_is_proved_wrong_by_one_element(installed):
    installed("openllet")
    ontology = loads("Ontology(ObjectPropertyDomain(<urn:x:r> ObjectOneOf(<urn:x:a>)))")
    result = crosscheck(
        ontology, "openllet", goal=owl.AsymmetricObjectProperty(owl.ObjectProperty("urn:x:r"))
    )
    assert result.wrong == {"openllet": 1}
    assert result.to_json()["disagreements"][0]["model"]["domain"] == ["e0"]


def test_openllet_is_proved_wrong_on_owl2bench(installed, public_corpora, tmp_path):
    installed("openllet")
    ontology = load(public_corpora / "ontologies" / "owl2bench-dl" / "UNIV-BENCH-OWL2DL.owl")
    result = crosscheck(ontology, "openllet", task="classification", report=tmp_path)
    assert (list(result.wrong), result.uncertified) == (["openllet"], 0)
    assert result.wrong["openllet"] >= 100
    assert len(result.findings[0].ontology.axioms) <= 5


def test_a_bug_report_can_be_followed(installed, tmp_path):
    installed("konclude")
    ontology = loads(
        """Prefix(:=<urn:x:>) Ontology(SubClassOf(:A :B) ClassAssertion(DataMinCardinality(3 :d
        DataUnionOf(DataOneOf("1"^^xsd:integer) DataOneOf("2"^^xsd:integer))) :a))"""
    )
    (finding,) = crosscheck(ontology, "konclude", report=tmp_path).findings
    assert len(finding.ontology.axioms) == 1
    assert verify(load(finding.folder / INPUT), finding.folder / "evidence.json")
    script = (finding.folder / "README.md").read_text().split("```sh\n")[1].split("```")[0]
    assert (
        b"is consistent" in subprocess.run(script, shell=True, cwd=finding.folder, capture_output=True).stdout
    )
