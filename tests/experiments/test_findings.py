"""The wrong answers kept in corpora/findings: their evidence holds, and our own answer is the right one."""

from pathlib import Path

import pytest

from reducers.experiments.bench.suites import read_suite

CASES = read_suite(Path(__file__).parents[2] / "corpora" / "findings")


@pytest.mark.parametrize("case", CASES, ids=lambda case: case.name)
def test_finding(cli, case):
    asked = ["--goal", case.goal] if case.goal else [case.argument] if case.argument else []
    assert cli(case.command, case.file, *asked, "--json").json["answer"] == case.expected
    verified = cli("verify", case.file, case.file.with_name("evidence.json"), "--json").json
    shown_by_a_model = (case.expected == "yes") != (case.command == "entails")
    assert (verified["answer"], verified["evidence"] == "model") == ("yes", shown_by_a_model)
