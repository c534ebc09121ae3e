"""Finite unions of intervals on a line of exact numbers."""

from __future__ import annotations

import math
from bisect import bisect
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

Connective = Callable[[bool, bool], bool]

BEFORE, AT, AFTER, BEYOND = range(4)
"""Cuts lie just before or after a number, values at it, and irrationals just beyond its cuts."""

Position = tuple[Any, int]
FIRST: Position = (-math.inf, AFTER)
LAST: Position = (math.inf, BEFORE)


class Span(NamedTuple):
    """What lies between two cuts."""

    low: Position
    high: Position

    def integers(self) -> tuple[Any, Any]:
        """The least and the greatest integer within; an open end gives an infinite float."""
        (low, low_side), (high, high_side) = self
        if self.low != FIRST:
            low = math.ceil(low) if low_side == BEFORE else math.floor(low) + 1
        if self.high != LAST:
            high = math.floor(high) if high_side == AFTER else math.ceil(high) - 1
        return low, high

    def moved(self, move: Callable[[Any], Any]) -> Span:
        low, high = (cut if cut in (FIRST, LAST) else (move(cut[0]), cut[1]) for cut in self)
        return Span(low, high)

    def within(self, other: Span) -> Span:
        return Span(max(self.low, other.low), min(self.high, other.high))


def closed(low: Any, high: Any) -> Span:
    return Span(max(FIRST, (low, BEFORE)), min(LAST, (high, AFTER)))


class Intervals(NamedTuple):
    """Membership starts as `initially` and changes at every cut."""

    initially: bool
    cuts: tuple[Position, ...] = ()

    @staticmethod
    def of(span: Span) -> Intervals:
        if span.low >= span.high:
            return Intervals(False)
        return Intervals(span.low == FIRST, tuple(cut for cut in span if cut not in (FIRST, LAST)))

    def has(self, number: Any, side: int = AT) -> bool:
        return self.initially != bool(bisect(self.cuts, (number, side)) % 2)

    def combine(self, other: Intervals, connective: Connective) -> Intervals:
        inside = initially = connective(self.initially, other.initially)
        cuts = []
        for cut in sorted({*self.cuts, *other.cuts}):
            if connective(self.has(*cut), other.has(*cut)) != inside:
                cuts.append(cut)
                inside = not inside
        return Intervals(initially, tuple(cuts))

    def spans(self) -> Iterator[Span]:
        ends = [FIRST, *self.cuts, LAST] if self.initially else [*self.cuts, LAST]
        return map(Span, ends[::2], ends[1::2])


def integer_count(low: Any, high: Any, limit: int) -> int:
    if low == -math.inf or high == math.inf:
        return limit
    return int(min(limit, max(0, high - low + 1)))


def simplest_first(low: Any, high: Any) -> Iterator[int]:
    """The integers from `low` to `high`: upwards from the one nearest to zero, then downwards."""
    start = number = max(low, min(high, 0))
    while low <= number <= high:
        yield number
        number += 1
    number = start - 1
    while low <= number <= high:
        yield number
        number -= 1
