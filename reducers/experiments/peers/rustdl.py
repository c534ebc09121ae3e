"""rustdl, a Python extension. It runs in a process of its own, where it can be stopped."""

from __future__ import annotations

import shlex
import sys
from collections.abc import Mapping
from dataclasses import replace
from importlib import metadata
from importlib.util import find_spec
from pathlib import Path

from reducers.experiments.peers.driven import DrivenPeer, arguments
from reducers.experiments.peers.peer import Request
from reducers.experiments.tasks import Limits, Reply

DRIVER = Path(__file__).with_name("rustdl_driver.py")


class Rustdl(DrivenPeer):
    name = "rustdl"
    install = shlex.join([sys.executable, "-m", "pip", "install", "rustdl"])
    native = frozenset({"consistency", "satisfiability", "classification", "realization"})

    def missing(self) -> str:
        return "" if find_spec("rustdl") else "no Python package rustdl"

    def version(self) -> str:
        return metadata.version("rustdl")

    def recipe(self, request: Request, limits: Limits) -> tuple[Mapping[str, str], str]:
        files = {**request.files, DRIVER.name: DRIVER.read_text(encoding="utf-8")}
        return files, shlex.join(["python", DRIVER.name, *arguments(request)])

    def run(self, request: Request, limits: Limits) -> Reply:
        return replace(super().run(request, limits), covers_thing=False)

    def driver(self, limits: Limits, warm: bool) -> list[str]:
        # -P keeps the driver's folder, and so this file, off the module path.
        return [sys.executable, "-P", "-X", "utf8", str(DRIVER)]
