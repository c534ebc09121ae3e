"""Folders that experiments write: a scratch one for a run, and lasting ones for the user."""

from __future__ import annotations

import tempfile
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path

from reducers.errors import InputError


@contextmanager
def folder_of(files: Mapping[str, str]) -> Iterator[Path]:
    with tempfile.TemporaryDirectory(prefix="reducers-") as name:
        for file, content in files.items():
            (Path(name) / file).write_bytes(content.encode())
        yield Path(name)


def make_folder(path: Path) -> None:
    try:
        path.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"cannot make the folder: {error.strerror}", str(path)) from None
