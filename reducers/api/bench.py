"""Time engines and other reasoners on a set of cases, and summarise the results."""

from __future__ import annotations

import os
import re
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from random import Random
from typing import Any

from reducers.api.peers import PathLike, reasoner_names, require_positive
from reducers.errors import InputError
from reducers.experiments.bench import suites as suite_files
from reducers.experiments.bench.cactus import cactus
from reducers.experiments.bench.runner import Plan, run_plan
from reducers.experiments.bench.store import Result, read_results, to_record
from reducers.experiments.bench.summary import Summary
from reducers.experiments.folders import folder_of
from reducers.experiments.peers.registry import described
from reducers.experiments.tables import FORMATS
from reducers.experiments.tasks import Limits

TABLES = ("totals", "conflicts", "losses", "conditions", "cases")


class Benchmark:
    """Got from `bench`, or from a results file by `Benchmark.read`."""

    def __init__(self, results: Sequence[Result], baseline: str | None = None) -> None:
        self._results, self._summary = results, Summary(results, baseline)

    @staticmethod
    def read(path: PathLike, baseline: str | None = None) -> Benchmark:
        results = read_results(Path(path))
        if not results:
            raise InputError("the file holds no result", str(path))
        return Benchmark(results, baseline)

    @property
    def results(self) -> list[dict[str, Any]]:
        """Each run, as it stands in a results file."""
        return list(map(to_record, self._results))

    def tables(self, names: Iterable[str] | None = None, format: str = "text") -> str:
        """By default all but `cases`, less those that are empty; in CSV, which holds one table, `cases`."""
        summary = self._summary
        makers = (summary.totals, summary.conflicts, summary.losses, summary.conditions, summary.per_case)
        chosen = check_tables(names, format)
        tables = [makers[TABLES.index(name)]() for name in chosen]
        return "\n".join(FORMATS[format](table) for table in tables if table.rows or names)

    def plot(self) -> str:
        """A cactus plot of each suite, as SVG."""
        return cactus(self._summary)

    def to_json(self) -> dict[str, Any]:
        return {"answer": "yes", "results": self.results}

    def __repr__(self) -> str:
        return f"<Benchmark of {len(self._results)} runs>"

    def __str__(self) -> str:
        return self.tables().rstrip("\n")


def check_tables(names: Iterable[str] | None, format: str) -> list[str]:
    chosen = list(names or (TABLES[-1:] if format == "csv" else TABLES[:-1]))
    if format not in FORMATS:
        raise InputError(f"no format is called {format!r}; choose from {', '.join(FORMATS)}")
    if unknown := [name for name in chosen if name not in TABLES]:
        raise InputError(f"no table is called {unknown[0]!r}; choose from {', '.join(TABLES)}")
    if format == "csv" and len(chosen) > 1:
        raise InputError("a CSV file holds one table")
    return chosen


def generate_suite(family: str, folder: PathLike, seed: int = 0) -> Path:
    """Write the problems named like `pigeonhole:4,8,12`, with a cases.tsv, in a folder inside `folder`."""
    return suite_files.write_family(family, seed, Path(folder))


def bench(
    suites: PathLike | Iterable[PathLike] = (),
    *,
    engines: str | Iterable[str] = ("auto",),
    against: str | Iterable[str] = (),
    generate: Iterable[str] = (),
    results: PathLike | None = None,
    command: str = "classify",
    only: str = "",
    sample: int | None = None,
    seed: int = 0,
    repeat: int = 1,
    timeout: float = 10,
    memory: int | None = None,
    certify: bool = False,
    same_input: bool = False,
    baseline: str | None = None,
    jobs: int = 1,
    scheduler: str | None = None,
    peers_file: PathLike | None = None,
    progress: Callable[[dict[str, Any], int, int], None] | None = None,
) -> Benchmark:
    """Run every case on every engine and peer, each as a whole process, unless `results` has that run already.

    The options are those of the command. `timeout` and `memory` (megabytes) are for each run. `progress` is
    told each new result, how many runs are done, and how many there are.
    """
    require_positive(sample=sample, repeat=repeat, timeout=timeout, memory=memory, jobs=jobs)
    if command not in ("check", "classify", "realize"):
        raise InputError(f"the command for a bare ontology is check, classify or realize, not {command!r}")
    descriptions, here = described(peers_file), scheduler is None
    names = [*reasoner_names(engines, descriptions, here), *reasoner_names(against, descriptions, here)]
    if not names:
        raise InputError("name an engine or a peer to run")
    if baseline is not None and baseline not in names:
        raise InputError(f"the baseline must be one of {', '.join(names)}")

    def heard(result: Result, done: int, total: int) -> None:
        if progress:
            progress(to_record(result), done, total)

    with folder_of({}) as scratch:
        paths = [Path(each) for each in ([suites] if isinstance(suites, str | os.PathLike) else suites)]
        paths += [generate_suite(family, scratch / str(n), seed) for n, family in enumerate(generate)]
        cases = [
            case
            for path in paths
            for case in _chosen(suite_files.read_suite(path, command), only, sample, seed)
        ]
        if not cases:
            raise InputError("there is no case to run")
        limits, merged = Limits(float(timeout), memory), same_input or not here
        plan = Plan(cases, list(dict.fromkeys(names)), limits, repeat, seed, certify, merged, descriptions)
        return Benchmark(
            run_plan(plan, None if results is None else Path(results), jobs, scheduler, heard), baseline
        )


def _chosen(
    cases: list[suite_files.Case], only: str, sample: int | None, seed: int
) -> list[suite_files.Case]:
    try:
        cases = [case for case in cases if re.search(only, case.name)]
    except re.error as error:
        raise InputError(f"{only!r} is not a regular expression: {error}") from None
    # A larger sample holds the smaller, so a run can be widened without repeating any of it.
    order = Random(seed).sample(range(len(cases)), len(cases))
    return [cases[index] for index in sorted(order[:sample])]
