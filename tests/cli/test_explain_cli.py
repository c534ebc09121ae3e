import pytest

GOAL = "Margherita SubClassOf VegetarianPizza"


@pytest.mark.parametrize(
    ("argv", "status"),
    [
        (["pizzeria.dl", GOAL], 1),
        (["pizzeria.dl", GOAL, "--with", "Margherita ⊑ ∀hasTopping.Cheese"], 0),
        (["pizzeria.dl"], 0),
        (["mad-cow.dl"], 1),
        (["mad-cow.dl", "Cow"], 0),
        (["infinite.dl"], 0),
        (["pizzeria.dl", "Marinara ⊑ VegetarianPizza", "--engine", "sat", "--max-size", "3"], 3),
    ],
)
def test_the_status_is_the_verdict(cli, argv, status):
    run = cli("explain", *argv, "--json")
    assert (run.status, run.json["answer"]) == (status, {0: "yes", 1: "no", 3: "unknown"}[status])


def test_a_list_that_time_cuts_short_is_printed_as_far_as_it_got(cli, tmp_path):
    rungs = (f"A{n} ⊑ B{n} ⊓ C{n}\nB{n} ⊑ A{n + 1}\nC{n} ⊑ A{n + 1}" for n in range(30))
    (tmp_path / "ladder.dl").write_text("\n".join(rungs), encoding="utf-8")
    run = cli("explain", tmp_path / "ladder.dl", "A0 ⊑ A30", "--all", "--timeout", "1", "--json")
    assert (run.status, run.json["complete"]) == (3, False)
    assert "time limit" in run.json["reason"]


@pytest.mark.parametrize("command", ["entails", "explain"])
def test_a_model_is_drawn_saved_queried_and_verified(cli, tmp_path, command):
    picture, report, saved = (tmp_path / name for name in ("m.dot", "m.html", "m.ttl"))
    files = ["--draw", picture, "--report", report, "--save-model", saved]
    run = cli(command, "pizzeria.dl", GOAL, *files, "--evaluate", "Meat", "--json")
    assert run.json["evaluated"] == {"Meat": run.json["model"]["classes"]["Meat"]}
    assert picture.read_text().count("->") == 3
    assert "Where the goal fails" in report.read_text(encoding="utf-8")
    again = cli(
        "verify", "pizzeria.dl", saved, GOAL, "--evaluate", "Margherita", "--draw", tmp_path / "v.svg"
    )
    assert (again.status, again.out.splitlines()[-1]) == (0, "Members of Margherita: e0")
    assert "e0 (witness)" in (tmp_path / "v.svg").read_text(encoding="utf-8")


def test_without_a_model_nothing_is_drawn(cli, tmp_path):
    run = cli("sat", "mad-cow.dl", "MadCow", "--draw", tmp_path / "m.svg", "--report", tmp_path / "m.html")
    assert "--draw did nothing" in run.err
    assert [path.name for path in tmp_path.iterdir()] == ["m.html"]


@pytest.mark.parametrize(
    "extra",
    [
        ["--draw", "m.png"],
        ["--draw", "missing/m.svg"],
        ["--report", "pizzeria.dl"],
        ["--save-model", "m.txt"],
        ["--evaluate", "Meet"],
        ["--with", "Meat"],
        ["--limit", "2"],
        ["--with", "Meat ⊑ Cheese", "--evidence", "missing/e.json"],
    ],
)
def test_bad_options_are_one_line_of_error(cli, extra):
    run = cli("explain", "pizzeria.dl", GOAL, *extra)
    assert (run.status, run.out, len(run.err.splitlines())) == (2, "", 1)
