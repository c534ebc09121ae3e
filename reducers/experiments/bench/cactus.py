"""Cactus plots in SVG: for each reasoner, how many cases it solves if each may take a given time."""

from __future__ import annotations

import math
from collections.abc import Iterator
from html import escape

from reducers.experiments.bench.summary import Runs, Summary
from reducers.experiments.tables import printable

# Okabe and Ito's colours stay apart for the colour-blind, and the dashes do in print.
_COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000")
_DASHES = ("none", "6 3", "2 2", "8 3 2 3")
_WIDTH, _HEIGHT = 460, 320
_LEFT, _RIGHT, _TOP, _BOTTOM = 62, 440, 34, 272


def cactus(summary: Summary) -> str:
    """One panel a suite, two abreast, above one legend."""
    columns = max(1, min(2, len(summary.suites)))
    bottom = math.ceil(len(summary.suites) / columns) * _HEIGHT
    width, abreast = columns * _WIDTH, 3 * columns
    height = bottom + 22 * math.ceil(len(summary.reasoners) / abreast) + 10
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {height}" width="{width}" '
        f'height="{height}" font-family="sans-serif" font-size="12" role="img">',
        "<title>Cases solved against time</title>",
        f'<rect width="{width}" height="{height}" fill="white"/>',
    ]
    for number, (suite, cases) in enumerate(summary.suites.items()):
        row, column = divmod(number, columns)
        parts.append(f'<g transform="translate({column * _WIDTH} {row * _HEIGHT})">')
        parts += [*_panel(suite, list(cases.values()), summary.reasoners), "</g>"]
    for number, name in enumerate(summary.reasoners):
        x, y = _LEFT + number % abreast * 130, bottom + 10 + number // abreast * 22
        parts += [f'<path d="M{x} {y}h28" {_stroke(number)}/>', _text(x + 34, y + 4, name, "start")]
    return "\n".join([*parts, "</svg>", ""])


def _panel(suite: str, cases: list[Runs], reasoners: list[str]) -> Iterator[str]:
    results = [result for runs in cases for result in runs.values()]
    limit = max(0.01, *(result.timeout for result in results))
    fastest = min((result.seconds for result in results if result.solved), default=limit)
    low = math.floor(math.log10(max(1e-3, min(fastest, limit / 10))))

    def x(count: int) -> float:
        return round(_LEFT + (_RIGHT - _LEFT) * count / len(cases), 1)

    def y(seconds: float) -> float:
        share = (math.log10(max(seconds, 10.0**low)) - low) / (math.log10(limit) - low)
        return round(_BOTTOM - (_BOTTOM - _TOP) * share, 1)

    yield _text((_LEFT + _RIGHT) / 2, 20, f"{suite}: {len(cases)} cases, {limit:g} s each", "middle")
    for power in range(low, math.floor(math.log10(limit)) + 1):
        yield f'<path d="M{_LEFT} {y(10.0**power)}H{_RIGHT}" stroke="#ddd"/>'
        yield _text(_LEFT - 6, y(10.0**power) + 4, f"{10.0**power:g}", "end")
    step = next(n * 10**power for power in range(12) for n in (1, 2, 5) if len(cases) <= 8 * n * 10**power)
    for count in range(0, len(cases) + 1, step):
        yield f'<path d="M{x(count)} {_TOP}V{_BOTTOM}" stroke="#eee"/>'
        yield _text(x(count), _BOTTOM + 16, str(count), "middle")
    yield f'<path d="M{_LEFT} {_TOP}V{_BOTTOM}H{_RIGHT}V{_TOP}Z" fill="none" stroke="#444"/>'
    yield _text((_LEFT + _RIGHT) / 2, _BOTTOM + 34, "cases solved", "middle")
    yield f'<g transform="rotate(-90)">{_text(-(_TOP + _BOTTOM) / 2, 18, "seconds a case", "middle")}</g>'
    for number, name in enumerate(reasoners):
        times = sorted(result.seconds for result in results if result.reasoner == name and result.solved)
        if times:
            points = " ".join(f"{x(count)},{y(seconds)}" for count, seconds in enumerate(times, 1))
            yield f'<polyline points="{points}" fill="none" {_stroke(number)}/>'
            colour = _COLOURS[number % len(_COLOURS)]
            yield f'<circle cx="{x(len(times))}" cy="{y(times[-1])}" r="3" fill="{colour}"/>'


def _stroke(number: int) -> str:
    colour, dashes = _COLOURS[number % len(_COLOURS)], _DASHES[number % len(_DASHES)]
    return f'stroke="{colour}" stroke-width="2" stroke-dasharray="{dashes}"'


def _text(x: float, y: float, text: str, anchor: str) -> str:
    return f'<text x="{x}" y="{y}" text-anchor="{anchor}">{escape(printable(text))}</text>'
