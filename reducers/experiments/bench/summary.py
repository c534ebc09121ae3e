"""Tables that compare reasoners: totals, every case, and the cases that one of them loses."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence
from statistics import geometric_mean, median

from reducers.errors import InputError
from reducers.experiments.bench.store import Result
from reducers.experiments.tables import Table

Runs = dict[str, Result]
"""One case's results, by reasoner."""


class Summary:
    """Ratios are a reasoner's time over that of the baseline, on the cases that both solved."""

    def __init__(self, results: Iterable[Result], baseline: str | None = None) -> None:
        self.results = _typical(results)
        self.reasoners = list(dict.fromkeys(result.reasoner for result in self.results))
        if baseline is not None and baseline not in self.reasoners:
            raise InputError(
                f"there is no result of {baseline}; there are some of {', '.join(self.reasoners)}"
            )
        ours = [result.reasoner for result in self.results if result.ours]
        self.baseline = baseline or next(iter([*ours, *self.reasoners]), "")
        self.suites: dict[str, dict[str, Runs]] = {}
        for result in self.results:
            self.suites.setdefault(result.suite, {}).setdefault(result.case, {})[result.reasoner] = result

    def totals(self) -> Table:
        header = ["suite", "reasoner", "cases", "solved", "wrong", "timeout", "unknown", "error"]
        header += ["median s", "PAR-2 s", f"× {self.baseline}", "on cases"]
        rows = []
        for suite, cases in self.suites.items():
            for name in self.reasoners:
                if results := [runs[name] for runs in cases.values() if name in runs]:
                    ratios = [ratio for runs in cases.values() if (ratio := self._ratio(runs, name))]
                    mean = f"{geometric_mean(ratios):.2f}" if ratios else ""
                    rows.append([suite, name, *_counts(results), mean, str(len(ratios))])
        return Table("Totals", header, rows, text_columns=2)

    def per_case(self) -> Table:
        return self._cases("Cases", [runs for cases in self.suites.values() for runs in cases.values()])

    def losses(self) -> Table:
        """Where another reasoner solved what the baseline did not, or was faster; worst first."""
        lost = []
        for runs in (runs for cases in self.suites.values() for runs in cases.values()):
            own = runs.get(self.baseline)
            times = [
                result.seconds for name, result in runs.items() if name != self.baseline and result.solved
            ]
            if own and times and (not own.solved or min(times) < own.seconds):
                lost.append((own.solved, min(times) / max(own.seconds, 1e-4), runs))
        lost.sort(key=lambda loss: loss[:2])
        return self._cases(f"Cases that {self.baseline} loses", [runs for _, _, runs in lost])

    def conflicts(self) -> Table:
        """Wrong answers, and answers that differ where none is expected."""
        rows = []
        for suite, cases in self.suites.items():
            for case, runs in cases.items():
                answered = [result for result in runs.values() if result.status in ("yes", "no")]
                if wrong := [result.reasoner for result in answered if result.correct is False]:
                    rows.append([suite, case, f"not as expected: {', '.join(wrong)}"])
                elif len({(result.status, result.digest) for result in answered}) > 1:
                    said = (f"{each.reasoner} {each.digest[:6] or each.status}" for each in answered)
                    rows.append([suite, case, f"answers differ: {', '.join(said)}"])
        return Table("Conflicts", ["suite", "case", "what"], rows, text_columns=3)

    def conditions(self) -> Table:
        rows = [
            (
                result.reasoner,
                result.version,
                f"{result.timeout:g} s" + (f", {result.memory} MB" if result.memory else ""),
                "{}, {} cores".format(*(result.machine.get(name, "?") for name in ("processor", "cores"))),
            )
            for result in self.results
        ]
        return Table("Conditions", ["reasoner", "version", "limits", "machine"], list(dict.fromkeys(rows)), 4)

    def _ratio(self, runs: Runs, name: str) -> float | None:
        own, other = runs.get(self.baseline), runs.get(name)
        if own and other and own.solved and other.solved and own.seconds and other.seconds:
            return other.seconds / own.seconds
        return None

    def _cases(self, title: str, cases: Sequence[Runs]) -> Table:
        others = [name for name in self.reasoners if name != self.baseline]
        header = ["suite", "case", *(f"{name} s" for name in self.reasoners)]
        rows = []
        for runs in cases:
            first = next(iter(runs.values()))
            times = [_cell(runs[name]) if name in runs else "" for name in self.reasoners]
            ratios = [f"{ratio:.2f}" if (ratio := self._ratio(runs, name)) else "" for name in others]
            rows.append([first.suite, first.case, *times, *ratios])
        return Table(
            title, [*header, *(f"{name} / {self.baseline}" for name in others)], rows, text_columns=2
        )


def _typical(results: Iterable[Result]) -> list[Result]:
    """One result of each reasoner on each case: the median of its repeats under the latest conditions.

    A single wrong answer stands for all the repeats.
    """
    groups: dict[tuple[str, str, str], list[Result]] = {}
    for result in results:
        groups.setdefault((result.suite, result.case, result.reasoner), []).append(result)
    typical = []
    for group in groups.values():
        latest = group[-1].key._replace(repeat=0)
        repeats = [result for result in group if result.key._replace(repeat=0) == latest]
        repeats.sort(key=lambda result: (not result.solved, result.seconds))
        typical.append(next((each for each in repeats if each.correct is False), repeats[len(repeats) // 2]))
    return typical


def _outcome(result: Result) -> str:
    if result.solved or result.correct is False:
        return "solved" if result.solved else "wrong"
    return "timeout" if result.status in ("yes", "no") else result.status


def _cell(result: Result) -> str:
    return f"{result.seconds:.2f}" if result.solved else _outcome(result)


def _counts(results: list[Result]) -> list[str]:
    tally = Counter(map(_outcome, results))
    numbers = [len(results), tally["solved"], tally["wrong"], tally["timeout"]]
    numbers += [
        tally["unknown"] + tally["incomplete"] + tally["unsupported"],
        tally["error"] + tally["memory"],
    ]
    times = [result.seconds for result in results if result.solved]
    penalised = sum(result.seconds if result.solved else 2 * result.timeout for result in results) / len(
        results
    )
    return [*map(str, numbers), f"{median(times):.2f}" if times else "", f"{penalised:.2f}"]
