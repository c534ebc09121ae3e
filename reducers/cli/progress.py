"""A progress bar on standard error, if that is a terminal and the work takes long enough to want one."""

from __future__ import annotations

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

_QUIET_SECONDS = 0.5


@contextmanager
def progress_bar(what: str) -> Iterator[Callable[[int, int], None] | None]:
    """Gives a function to call with how many are done and how many there are. The bar is wiped at the end."""
    if not sys.stderr.isatty():
        yield None
        return
    started = time.monotonic()
    bar: Any = None

    def show(done: int, total: int) -> None:
        nonlocal bar
        if bar is None and time.monotonic() - started > _QUIET_SECONDS and done < total:
            from rich.console import Console
            from rich.progress import BarColumn, MofNCompleteColumn, Progress

            # No thread redraws it, since workers may be forked meanwhile.
            bar = Progress(
                what, BarColumn(), MofNCompleteColumn(), console=Console(stderr=True), transient=True,
                auto_refresh=False, redirect_stdout=False, redirect_stderr=False,
            )  # fmt: skip
            bar.add_task(what)
            bar.start()
        if bar is not None:
            bar.update(bar.task_ids[0], completed=done, total=total, refresh=True)

    try:
        yield show
    finally:
        if bar is not None:
            bar.stop()
