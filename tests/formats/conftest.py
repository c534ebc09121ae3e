from pathlib import Path

import pytest

from reducers.formats.loading import load


@pytest.fixture(scope="session")
def samples():
    return Path(__file__).parent / "samples"


@pytest.fixture(scope="session")
def everything(samples):
    return load(samples / "everything.dl")
