"""For each value space: how a part of it is tested, counted and listed."""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from fractions import Fraction
from itertools import chain, count, islice
from typing import Any

from reducers.errors import Unsupported
from reducers.logic.datatypes import numbers, times, values
from reducers.logic.datatypes.intervals import (
    AFTER,
    AT,
    BEFORE,
    BEYOND,
    FIRST,
    LAST,
    Intervals,
    Span,
    closed,
    integer_count,
    simplest_first,
)
from reducers.logic.datatypes.texts import ALL_TEXTS, LONGEST_SAMPLE, NO_TEXTS, TaggedTexts
from reducers.logic.vocabulary import XSD

Part = Any
"""`Intervals`, `Texts` or `TaggedTexts`, as the space has it."""

_LINE = Span(FIRST, LAST)


class Space(ABC):
    nothing: Part
    everything: Part

    @abstractmethod
    def has(self, part: Part, key: Any) -> bool: ...

    @abstractmethod
    def count(self, part: Part, limit: int) -> int: ...

    @abstractmethod
    def take(self, part: Part, n: int) -> list[Any]: ...


class _Strings(Space):
    def __init__(self, nothing: Part, everything: Part) -> None:
        self.nothing, self.everything = nothing, everything

    def has(self, part: Part, key: Any) -> bool:
        return bool(part.has(key))

    def count(self, part: Part, limit: int) -> int:
        return int(part.count(limit))

    def take(self, part: Part, n: int) -> list[Any]:
        return list(part.take(n))


class _Line(Space):
    """A space whose facets cut it into intervals."""

    nothing, everything = Intervals(False), Intervals(True)

    def has(self, part: Part, key: Any) -> bool:
        return bool(part.has(*self.position(key)))

    def count(self, part: Part, limit: int) -> int:
        return min(limit, sum(self.size(span, limit) for span in part.spans()))

    def take(self, part: Part, n: int) -> list[Any]:
        return list(islice(chain.from_iterable(map(self.keys, part.spans())), n))

    def position(self, key: Any) -> tuple[Any, int]:
        return key, AT

    @abstractmethod
    def size(self, span: Span, limit: int) -> int: ...

    @abstractmethod
    def keys(self, span: Span) -> Iterator[Any]: ...


class _Integers(_Line):
    def __init__(self, extent: Span = _LINE) -> None:
        self.extent = extent

    def size(self, span: Span, limit: int) -> int:
        return integer_count(*span.within(self.extent).integers(), limit)

    def keys(self, span: Span) -> Iterator[Any]:
        return simplest_first(*span.within(self.extent).integers())


class _Floats(_Integers):
    def __init__(self, space: str) -> None:
        super().__init__(closed(~numbers.INFINITY_RANK[space], numbers.INFINITY_RANK[space] + 1))
        self.space = space

    def keys(self, span: Span) -> Iterator[Any]:
        """Round numbers first, as the neighbours of a bound are hard to read."""
        low, high = span.within(self.extent).integers()
        ends = (numbers.float_at(self.space, rank) for rank in (low, high))
        least, most = (max(-1e30, min(1e30, end)) for end in ends)
        round_numbers = (
            k / scale
            for scale in (1, 10, 100)
            for k in islice(simplest_first(math.ceil(least * scale), math.floor(most * scale)), 100)
        )
        ranks = dict.fromkeys(numbers.rank_of(self.space, number) for number in round_numbers)
        yield from (rank for rank in ranks if low <= rank <= high)
        yield from (rank for rank in simplest_first(low, high) if rank not in ranks)


def _fractions(span: Span, base: int) -> Iterator[Fraction]:
    """The non-integers with a power of the base below the line, within a span of some width."""
    for exponent in count(1):
        scale = base**exponent
        numerators = simplest_first(*span.moved(Fraction(scale).__mul__).integers())
        yield from (Fraction(numerator, scale) for numerator in numerators if numerator % base)


class _Dense(_Line):
    """The decimals that are not integers, the rationals that are not decimals, or the irrationals."""

    def __init__(self, space: str) -> None:
        self.space = space

    def position(self, key: Any) -> tuple[Any, int]:
        return key, BEYOND if self.space == values.IRRATIONAL else AT

    def size(self, span: Span, limit: int) -> int:
        return limit if span.low[0] < span.high[0] else int(numbers.real(span.low[0]).space == self.space)

    def keys(self, span: Span) -> Iterator[Any]:
        (low, _), (high, _) = span
        if low == high:
            return iter([low] * self.size(span, 1))
        return _fractions(Span((low, AFTER), (high, BEFORE)), 3 if self.space == values.RATIONAL else 10)


class _Binaries(_Line):
    """Ordered by length."""

    def position(self, key: Any) -> tuple[Any, int]:
        return len(key), AT

    def size(self, span: Span, limit: int) -> int:
        low, high = span.within(closed(0, math.inf)).integers()
        if low > high:
            return 0
        return limit if high > limit.bit_length() else sum(256**length for length in range(low, high + 1))

    def keys(self, span: Span) -> Iterator[Any]:
        for length in simplest_first(*span.within(closed(0, math.inf)).integers()):
            if length > LONGEST_SAMPLE:
                raise Unsupported("a data range holds only binaries too long to write down")
            yield from (number.to_bytes(length) for number in range(256**length))


class _Unordered(_Line):
    """An infinite space without facets."""

    def __init__(self, key: Callable[[int], Any]) -> None:
        self.key = key

    def position(self, key: Any) -> tuple[Any, int]:
        return 0, AT

    def size(self, span: Span, limit: int) -> int:
        return limit

    def keys(self, span: Span) -> Iterator[Any]:
        return map(self.key, count(1))


class _EmptyDuration(_Unordered):
    def size(self, span: Span, limit: int) -> int:
        return 1

    def keys(self, span: Span) -> Iterator[Any]:
        yield self.key(0)


class _Moments(_Line):
    """Ordered by instant. One instant is a different value in each time zone."""

    def __init__(self, zoned: bool, extent: Span, months: int = 0, days: bool = False) -> None:
        widest = times.WIDEST_OFFSET if zoned else 0
        self.offsets = list(simplest_first(-widest, widest))
        self.extent, self.months, self.days = extent, months, days

    def position(self, key: Any) -> tuple[Any, int]:
        return key[0], AT

    def _local_spans(self, span: Span) -> Iterator[tuple[int, Span]]:
        for offset in self.offsets:
            local = span.moved(Fraction(60 * offset).__add__).within(self.extent)
            if local.low < local.high:
                yield offset, local

    def _start(self, period: int) -> int:
        if self.days:
            return period * times.DAY
        years, month = divmod(period * self.months, 12)
        return times.midnight(1970 + years, month + 1)

    def _period(self, seconds: Fraction) -> Fraction:
        """The number of the period that starts then, or a fraction between two such."""
        year, month, _ = times.day_at(seconds)
        period = seconds // times.DAY if self.days else (12 * (year - 1970) + month - 1) // self.months
        return period + Fraction(self._start(period) != seconds, 2)

    def size(self, span: Span, limit: int) -> int:
        total = 0
        for _, local in self._local_spans(span):
            if self.days or self.months:
                total += integer_count(*local.moved(self._period).integers(), limit)
            else:
                total += limit if local.low[0] < local.high[0] else 1
            if total >= limit:
                break
        return total

    def keys(self, span: Span) -> Iterator[Any]:
        for offset, local in self._local_spans(span):
            moments: Iterator[Fraction | int]
            if self.days or self.months:
                moments = map(self._start, simplest_first(*local.moved(self._period).integers()))
            elif local.low[0] == local.high[0]:
                moments = iter([local.low[0]])
            else:
                moments = chain(simplest_first(*local.integers()), _fractions(local, 10))
            yield from ((moment - 60 * offset, offset) for moment in moments)


def _calendar_spaces(zoned: bool) -> dict[str, Space]:
    def first_days(days: int) -> Span:
        start = times.midnight(times.LEAP_YEAR)
        return Span((start, BEFORE), (start + days * times.DAY, BEFORE))

    spaces = {
        "dateTime": _Moments(zoned, _LINE),
        "date": _Moments(zoned, _LINE, days=True),
        "time": _Moments(zoned, first_days(1)),
        "gYear": _Moments(zoned, _LINE, months=12),
        "gYearMonth": _Moments(zoned, _LINE, months=1),
        "gMonth": _Moments(zoned, first_days(366), months=1),
        "gMonthDay": _Moments(zoned, first_days(366), days=True),
        "gDay": _Moments(zoned, first_days(31), days=True),
    }
    return {XSD + name + (values.ZONED if zoned else ""): space for name, space in spaces.items()}


SPACES: dict[str, Space] = {
    values.INTEGER: _Integers(),
    values.STRING: _Strings(NO_TEXTS, ALL_TEXTS),
    values.BOOLEAN: _Integers(closed(0, 1)),
    values.DECIMAL: _Dense(values.DECIMAL),
    values.DOUBLE: _Floats(values.DOUBLE),
    values.FLOAT: _Floats(values.FLOAT),
    values.URI: _Strings(NO_TEXTS, ALL_TEXTS),
    values.TAGGED: _Strings(TaggedTexts.of(ALL_TEXTS, NO_TEXTS), TaggedTexts.of(ALL_TEXTS, ALL_TEXTS)),
    values.HEX: _Binaries(),
    values.BASE64: _Binaries(),
    values.RATIONAL: _Dense(values.RATIONAL),
    values.XML: _Unordered(str),
    **_calendar_spaces(zoned=True),
    **_calendar_spaces(zoned=False),
    values.DAY_TIME: _Unordered(lambda n: (0, n * times.DAY)),
    values.YEAR_MONTH: _Unordered(lambda n: (n, 0)),
    values.DURATION: _Unordered(lambda n: (n, times.DAY)),
    values.NO_TIME: _EmptyDuration(lambda n: (0, 0)),
    values.IRRATIONAL: _Dense(values.IRRATIONAL),
    values.OUTSIDE: _Unordered(str),
}
"""In the order in which samples are drawn: the most ordinary values first."""

_SPELLINGS = _Unordered(str)


def space_named(name: str) -> Space:
    return SPACES.get(name, _SPELLINGS)
