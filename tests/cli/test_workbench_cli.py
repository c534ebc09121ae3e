import json
from xml.etree import ElementTree

import pytest

GARDEN = (
    "learn",
    "learning/garden.dl",
    "--positive",
    "learning/planted.txt",
    "--negative",
    "learning/passed-over.txt",
)
SHOP = ("align", "alignment/library.dl", "alignment/shop.dl")


@pytest.mark.parametrize(
    ("argv", "status", "fields"),
    [
        (("size", "∃r.(A ⊓ B)"), 0, {"size": 4, "role_depth": 1}),
        (("nnf", "family.dl", "--notation", "dl", "¬∃hasChild.Man"), 0, {"concept": "∀hasChild.¬Man"}),
        (("tbox", "family.dl"), 0, {"acyclic": True, "unequivocal": True}),
        (("expand", "family.dl", "Grandmother", "--max-concept-size", 9), 3, {"answer": "unknown"}),
        (("homomorphism", "∃r.(A ⊓ B)", "∃r.A ⊓ ∃r.B"), 0, {"mapping": {"w0": "v0", "w1": "v1", "w2": "v1"}}),
        (("homomorphism", "∃r.A ⊓ ∃r.B", "∃r.(A ⊓ B)"), 1, {"mapping": None}),
        (("similarity", "∃r.A", "∃r.B", "--beta", 0.2, "--aggregator", "product"), 0, {"undirected": 0.04}),
        (("canonical", "family.dl", "Woman"), 0, {"root": "e0"}),
    ],
)
def test_concept_tools(cli, argv, status, fields):
    run = cli("concept", *argv, "--json")
    assert (run.status, {name: run.json[name] for name in fields}) == (status, fields)


@pytest.mark.parametrize("argv", [("tree",), ("canonical",), ("homomorphism", "∃r.('<b>' ⊓ A)")])
def test_pictures(cli, tmp_path, argv):
    assert cli("concept", *argv, "∃r.'<b>'", "--draw", tmp_path / "tree.svg").status == 0
    assert "<b>" in "".join(ElementTree.parse(tmp_path / "tree.svg").getroot().itertext())


def test_the_normal_form_entails_the_ontology(cli, tmp_path):
    run = cli("concept", "normalize", "family.dl", "-o", tmp_path / "normal.dl")
    assert run.status == 0 and "left as they were" in run.err
    assert cli("entails", tmp_path / "normal.dl", "--goal", "family.dl").status == 0


def test_learning_says_which_world(cli):
    found = cli(*GARDEN, "--json").json
    assert (found["world"], found["exact"], found["minimal"], found["concepts"][0]["size"]) == (
        "open",
        True,
        True,
        4,
    )
    for each in found["concepts"]:
        members = set(cli("instances", "learning/garden.dl", each["concept"], "--json").json["instances"])
        assert set(each["false_negatives"]) == {"lavender", "thyme", "foxglove"} - members
        assert set(each["false_positives"]) == {"fern", "honeysuckle", "dahlia", "jasmine"} & members
    run = cli(*GARDEN, "--closed-world", "--language", "el", "--folds", 3)
    assert run.status == 0 and run.out.startswith("Closed world")
    assert "False negatives of the first: lavender" in run.out and "the majority class gives 0.556" in run.out


@pytest.mark.parametrize(
    ("positive", "message"),
    [
        ("# herbs\nthyme\ntime\n", "p.txt:3: unknown name time"),
        ("thyme\nfern\n", "passed-over.txt:1: fern is both a positive and a negative example"),
        ("Hardy\n", "Hardy is a class"),
        ("\n", "there is no positive example"),
        ('{"a": 1}', "one individual a line"),
    ],
)
def test_bad_examples_are_named(cli, tmp_path, positive, message):
    (tmp_path / "p.txt").write_text(positive)
    run = cli(*GARDEN, "--positive", tmp_path / "p.txt")
    assert run.status == 2 and message in run.err


@pytest.mark.parametrize(
    ("axiom", "message"),
    [("thyme = fern", "thyme and the negative example fern are the same"), ("fern : ¬Hardy", "inconsistent")],
)
def test_contradictory_data(cli, corpora, tmp_path, axiom, message):
    (tmp_path / "garden.dl").write_text((corpora / GARDEN[1]).read_text("utf-8") + axiom, "utf-8")
    run = cli("learn", tmp_path / "garden.dl", *GARDEN[2:])
    assert run.status == 2 and message in run.err


def test_matching_then_repairing_is_the_default(cli, tmp_path):
    whole = cli(*SHOP, "--reference", "alignment/reference.sssom.tsv", "--json").json
    assert [drop["source"] for drop in whole["dropped"]] == ["http://example.org/library#Volume"]
    assert (whole["coherent"], whole["reference"]["precision"], whole["reference"]["recall"]) == (
        "yes",
        1,
        0.75,
    )
    assert "not checked" in cli(*SHOP, "--no-repair", "-o", tmp_path / "raw.rdf").out
    again = cli(*SHOP, "--repair", tmp_path / "raw.rdf", "--json").json
    assert (again["correspondences"], again["dropped"]) == (whole["correspondences"], whole["dropped"])
    assert cli(*SHOP, "--to", "sssom").out.startswith("#curie_map:")


@pytest.mark.parametrize(
    "argv",
    [
        ("concept", "size", "A", "and", "B"),
        ("concept", "size", "family.dl", "Mothr"),
        ("concept", "reduce", "A or B"),
        ("concept", "similarity", "A", "B", "--beta", "nan"),
        ("concept", "canonical", "family.dl", "Man", "--strict"),
        ("concept", "tree", "A", "--draw", "tree.png"),
        (*GARDEN, "--folds", 1),
        (*GARDEN, "--folds", 8),
        (*GARDEN, "--beta", 2),
        (*GARDEN, "--exclude", "Wasp"),
        (*GARDEN, "--negative", "missing.txt"),
        (*SHOP, "--measure", "soundex"),
        (*SHOP, "--measure", "words=0"),
        (*SHOP, "--threshold", 75),
        (*SHOP, "--repair", "alignment/reference.sssom.tsv", "--threshold", 0.5),
        (*SHOP, "--reference", "family.dl"),
        (*SHOP, "-o", "alignment.doc"),
    ],
)
def test_bad_input(cli, argv):
    run = cli(*argv)
    assert (run.status, run.out, len(run.err.splitlines())) == (2, "", 1)


@pytest.mark.slow
def test_public_learning_problems_are_fitted_exactly(cli, public_corpora, tmp_path):
    folder = public_corpora / "learning"
    animals = ("bird", "fish", "mammal", "reptile")
    problems = [
        (folder / "animals/animals.owl", *(folder / f"animals/{name}/{side}.txt" for side in ("pos", "neg")))
        for name in animals
    ]
    for name, sides in json.loads((folder / "family/problems.json").read_text())["problems"].items():
        paths = {side: tmp_path / f"{name}-{side}.json" for side in ("positive", "negative")}
        for side, path in paths.items():
            path.write_text(json.dumps(sides[f"{side}_examples"]))
        problems.append((folder / "family/family.owl", *paths.values()))
    for ontology, positive, negative in problems:
        argv = (
            "--positive",
            positive,
            "--negative",
            negative,
            "--closed-world",
            "--top",
            1,
            "--timeout",
            600,
        )
        assert cli("learn", ontology, *argv, "--json").json["minimal"]


@pytest.mark.slow
@pytest.mark.parametrize(("anatomy", "least"), [(False, 0.62), (True, 0.80)])
def test_public_alignments(cli, public_corpora, anatomy, least):
    folder, scores = public_corpora / "alignment", []
    for reference in folder.glob("*.rdf"):
        if (reference.stem == "mouse-human") == anatomy:
            first, second = (folder / f"{name}.owl" for name in reference.stem.split("-"))
            second = public_corpora / "ontologies/anatomy-human/human.owl" if anatomy else second
            found = cli("align", first, second, "--reference", reference, "--json").json
            assert found["coherent"] == "yes"
            scores.append(found["reference"])
    assert 2 * sum(s["correct"] for s in scores) / sum(s["found"] + s["expected"] for s in scores) >= least
