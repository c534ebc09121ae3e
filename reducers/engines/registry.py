"""The engines by name. Each is imported on first use, since solvers are slow to load."""

from __future__ import annotations

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from reducers.engines.protocol import Engine

ENGINES = {
    "sat": "SatEngine",
    "asp": "AspEngine",
    "smt": "SmtEngine",
    "tableau": "TableauEngine",
    "lazy": "LazyEngine",
    "horn": "HornEngine",
}


def engine_class(name: str) -> type[Engine]:
    found: type[Engine] = getattr(import_module(f"reducers.engines.{name}.engine"), ENGINES[name])
    return found
