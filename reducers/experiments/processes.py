"""Run a command under limits of time and memory, and leave nothing of it behind."""

from __future__ import annotations

import math
import os
import signal
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

import psutil

from reducers.experiments.tasks import Limits, Reply

Exceeded = Literal["timeout", "memory"]
_POLL_SECONDS = 0.2


@dataclass(frozen=True)
class Finished:
    code: int
    stdout: str
    stderr: str
    seconds: float
    cpu_seconds: float | None = None
    exceeded: Exceeded | None = None

    def failure(self) -> Reply:
        """Why there is no answer, for a run that was stopped or ended badly."""
        if self.exceeded:
            return Reply(self.exceeded)
        ending = f"killed by signal {-self.code}" if self.code < 0 else f"exit status {self.code}"
        last = (self.stderr.strip() or self.stdout.strip()).splitlines()[-1:]
        return Reply("error", ": ".join([ending, *last])[:300])


class Watchdog:
    """While its block runs, it kills the process and its descendants if they pass a limit.

    Memory is what is resident: a JVM or Konclude reserves far more address space than it uses.
    """

    def __init__(self, pid: int, limits: Limits) -> None:
        self._pid, self._megabytes = pid, limits.megabytes
        self._deadline = time.monotonic() + limits.seconds
        self._done = threading.Event()
        self._thread = threading.Thread(target=self._watch, daemon=True)
        self.exceeded: Exceeded | None = None

    def __enter__(self) -> Watchdog:
        self._thread.start()
        return self

    def __exit__(self, *_: object) -> None:
        self._done.set()
        self._thread.join()

    def _watch(self) -> None:
        while not self._done.wait(min(_POLL_SECONDS, self._deadline - time.monotonic())):
            if time.monotonic() >= self._deadline:
                self.exceeded = "timeout"
            elif self._megabytes and _resident_bytes(self._pid) > self._megabytes << 20:
                self.exceeded = "memory"
            if self.exceeded:
                kill_family(self._pid)
                return


def _family(pid: int) -> list[psutil.Process]:
    try:
        parent = psutil.Process(pid)
        return [parent, *parent.children(recursive=True)]
    except psutil.Error:
        return []


def _resident_bytes(pid: int) -> int:
    total = 0
    for process in _family(pid):
        with suppress(psutil.Error):
            total += process.memory_info().rss
    return total


def kill_family(pid: int) -> None:
    """Kill a child that leads its own session, with all that it started."""
    for process in _family(pid):
        with suppress(psutil.Error):
            process.kill()
    _kill_group(pid)


def _kill_group(pid: int) -> None:
    if sys.platform != "win32":
        with suppress(ProcessLookupError, PermissionError):
            os.killpg(pid, signal.SIGKILL)


def run(command: Sequence[str], folder: Path | None, limits: Limits) -> Finished:
    with tempfile.TemporaryFile() as out, tempfile.TemporaryFile() as err:
        start = time.perf_counter()
        try:
            process = subprocess.Popen(
                command, cwd=folder, stdin=subprocess.DEVNULL, stdout=out, stderr=err, start_new_session=True
            )
        except OSError as error:
            return Finished(127, "", f"cannot run {command[0]}: {error.strerror}", 0)
        try:
            _bound_orphan(process.pid, limits)
            with Watchdog(process.pid, limits) as watchdog:
                cpu_seconds = _wait(process)
                seconds = time.perf_counter() - start
        except BaseException:
            kill_family(process.pid)
            process.wait()
            raise
        _kill_group(process.pid)
        out.seek(0)
        err.seek(0)
        stdout, stderr = (stream.read().decode(errors="replace") for stream in (out, err))
    return Finished(process.returncode, stdout, stderr, seconds, cpu_seconds, watchdog.exceeded)


def _wait(process: subprocess.Popen[bytes]) -> float | None:
    """Wait for the end, and give the processor time where the system tells it."""
    if sys.platform == "win32":
        process.wait()
        return None
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    return usage.ru_utime + usage.ru_stime


def _bound_orphan(pid: int, limits: Limits) -> None:
    """If this process is killed, and the watchdog with it, the kernel still ends a runaway child."""
    if sys.platform == "linux" and limits.seconds < 1e6:
        import resource

        most = math.ceil(limits.seconds + 1) * (os.cpu_count() or 1)
        with suppress(OSError, ValueError):
            resource.prlimit(pid, resource.RLIMIT_CPU, (most, most))
