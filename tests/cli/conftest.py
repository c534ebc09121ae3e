import json
from typing import NamedTuple

import pytest

from reducers.cli.main import main


class Run(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)


@pytest.fixture
def cli(capsys, corpora, monkeypatch):
    """Runs the command in this process, from corpora/."""
    monkeypatch.chdir(corpora)

    def run(*argv):
        status = main([str(argument) for argument in argv])
        return Run(status, *capsys.readouterr())

    return run
