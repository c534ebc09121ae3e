"""Run jobs here, in local processes or on a Dask cluster. A job carries all that it needs."""

from __future__ import annotations

import multiprocessing
import os
import signal
import sys
import threading
from collections.abc import Callable, Generator, Iterable
from concurrent import futures
from contextlib import closing
from itertools import islice
from typing import Any, TypeVar

from reducers.errors import InputError, InternalError
from reducers.version import __version__

Job = TypeVar("Job")
Result = TypeVar("Result")


def run_jobs(
    function: Callable[[Job], Result], jobs: Iterable[Job], processes: int = 1, scheduler: str | None = None
) -> Generator[Result, None, None]:
    """Each job's result, once, as it comes. Jobs are drawn only when there is room for them."""
    if scheduler is not None:
        yield from _on_cluster(function, jobs, scheduler)
    elif processes > 1:
        yield from _in_processes(function, jobs, processes)
    else:
        yield from map(function, jobs)


def _in_processes(
    function: Callable[[Job], Result], jobs: Iterable[Job], processes: int
) -> Generator[Result, None, None]:
    waiting = iter(jobs)
    context = multiprocessing.get_context("spawn")
    others = set(multiprocessing.active_children())
    with futures.ProcessPoolExecutor(processes, context, _end_with_parent) as pool:
        running: set[futures.Future[Result]] = set()
        try:
            while True:
                running |= {pool.submit(function, job) for job in islice(waiting, processes - len(running))}
                if not running:
                    return
                done, running = futures.wait(running, return_when=futures.FIRST_COMPLETED)
                yield from (future.result() for future in done)
        except BaseException:  # the pool would wait for jobs whose results nobody wants
            for child in set(multiprocessing.active_children()) - others:
                child.terminate()
            raise


def _end_with_parent() -> None:
    """Leave Ctrl-C to the parent, unwind when it says so, and do not wait for ever if it was killed."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(1))

    def watch() -> None:
        parent = multiprocessing.parent_process()
        assert parent is not None
        parent.join()
        os._exit(1)

    threading.Thread(target=watch, daemon=True).start()


def _on_cluster(
    function: Callable[[Job], Result], jobs: Iterable[Job], address: str
) -> Generator[Result, None, None]:
    try:
        import distributed
    except ImportError:
        raise InputError("--scheduler needs Dask: pip install 'dask[distributed]'") from None
    dask: Any = distributed
    try:
        client = dask.Client(address, timeout=10, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"no Dask scheduler answers at {address}: {error}") from None
    waiting = iter(jobs)
    with closing(client):
        _check_workers(client)
        running = dask.as_completed(loop=client.loop)
        while True:
            # The scheduler runs a dead worker's jobs again, so a result is seen once and never lost.
            room = max(1, sum(client.nthreads().values())) - running.count()
            running.update(
                [client.submit(function, job, pure=False) for job in islice(waiting, max(0, room))]
            )
            if running.is_empty():
                return
            try:
                yield next(running).result()
            except (dask.KilledWorker, futures.CancelledError) as error:
                raise InternalError(f"the cluster lost a job for good: {error}") from None


def _check_workers(client: Any) -> None:
    def installed() -> str:  # a local function travels as code, so it runs where this package is absent
        try:
            from reducers.version import __version__ as version
        except ImportError:
            return "none"
        return version

    for worker, version in client.run(installed, on_error="ignore").items():
        if version != __version__:
            raise InputError(f"the worker {worker} has version {version} of reducers, not {__version__}")
