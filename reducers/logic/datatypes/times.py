"""Dates, times and durations as seconds on the proleptic Gregorian time line."""

import re
from datetime import date
from fractions import Fraction

from reducers.logic.datatypes import values
from reducers.logic.datatypes.numbers import read_decimal, write_decimal
from reducers.logic.datatypes.values import ZONED, Value
from reducers.logic.vocabulary import XSD

DAY = 86_400
WIDEST_OFFSET = 14 * 60
"""In minutes."""

_DAYS_IN_400_YEARS = 146_097
_EPOCH = date(1970, 1, 1).toordinal()

_LAYOUTS = {
    XSD + "dateTime": "{year}-{month}-{day}T{hour}:{minute}:{second}",
    XSD + "date": "{year}-{month}-{day}",
    XSD + "time": "{hour}:{minute}:{second}",
    XSD + "gYear": "{year}",
    XSD + "gYearMonth": "{year}-{month}",
    XSD + "gMonth": "--{month}",
    XSD + "gMonthDay": "--{month}-{day}",
    XSD + "gDay": "---{day}",
}
_FIELDS = {
    "year": r"(?P<year>-?([1-9][0-9]{4,}|[0-9]{4}))",
    "month": r"(?P<month>[0-9]{2})",
    "day": r"(?P<day>[0-9]{2})",
    "hour": r"(?P<hour>[01][0-9]|2[0-4])",
    "minute": r"(?P<minute>[0-5][0-9])",
    "second": r"(?P<second>[0-5][0-9](\.[0-9]+)?)",
}
_ZONE = r"(?P<zone>Z|[+-]((0[0-9]|1[0-3]):[0-5][0-9]|14:00))?"
_DURATION = (
    r"(-)?P(?=.)(?:([0-9]+)Y)?(?:([0-9]+)M)?(?:([0-9]+)D)?"
    r"(?:T(?=.)(?:([0-9]+)H)?(?:([0-9]+)M)?(?:([0-9]+(?:\.[0-9]+)?)S)?)?"
)

LEAP_YEAR = 1972
"""The year of the types that have none."""
_ABSENT = {"year": str(LEAP_YEAR), "month": "1", "day": "1", "hour": "0", "minute": "0", "second": "0"}


def midnight(year: int, month: int = 1, day: int = 1) -> int:
    cycles, rest = divmod(year - 2000, 400)  # the calendar repeats, and `date` knows few years
    return (date(2000 + rest, month, day).toordinal() - _EPOCH + cycles * _DAYS_IN_400_YEARS) * DAY


def day_at(seconds: Fraction | int) -> tuple[int, int, int]:
    cycles, rest = divmod(seconds // DAY, _DAYS_IN_400_YEARS)
    day = date.fromordinal(_EPOCH + rest)
    return day.year + 400 * cycles, day.month, day.day


def read_moment(datatype: str, text: str) -> Value:
    match = re.fullmatch(_LAYOUTS[datatype].format(**_FIELDS) + _ZONE, text)
    if not match:
        raise ValueError
    field = _ABSENT | match.groupdict()
    clock = int(field["hour"]) * 3600 + int(field["minute"]) * 60 + read_decimal(field["second"])
    if clock > DAY:
        raise ValueError
    if datatype == XSD + "time":
        clock %= DAY
    local = midnight(int(field["year"]), int(field["month"]), int(field["day"])) + clock
    zone = match["zone"]
    if not zone:
        return Value(datatype, (local, 0))
    offset = 0 if zone == "Z" else int(zone[:3]) * 60 + int(zone[0] + zone[4:])
    return Value(datatype + ZONED, (local - 60 * offset, offset))


def write_moment(value: Value) -> str:
    instant, offset = value.key
    local = instant + 60 * offset
    year, month, day = day_at(local)
    minutes, second = divmod(local % DAY, 60)
    text = _LAYOUTS[value.space.removesuffix(ZONED)].format(
        year=f"{year:04}" if year >= 0 else f"{year:05}",
        month=f"{month:02}",
        day=f"{day:02}",
        hour=f"{minutes // 60:02}",
        minute=f"{minutes % 60:02}",
        second=("0" if second < 10 else "") + write_decimal(second),
    )
    if not value.space.endswith(ZONED):
        return text
    sign = "-" if offset < 0 else "+"
    return text + (f"{sign}{abs(offset) // 60:02}:{abs(offset) % 60:02}" if offset else "Z")


def duration(months: int, seconds: Fraction | int) -> Value:
    if months:
        return Value(values.DURATION if seconds else values.YEAR_MONTH, (months, seconds))
    return Value(values.DAY_TIME if seconds else values.NO_TIME, (months, seconds))


def read_duration(text: str) -> Value:
    match = re.fullmatch(_DURATION, text)
    if not match:
        raise ValueError
    sign = -1 if match[1] else 1
    years, months, days, hours, minutes, seconds = (read_decimal(part or "0") for part in match.groups()[1:])
    return duration(
        sign * int(12 * years + months), sign * (DAY * days + 3600 * hours + 60 * minutes + seconds)
    )


def write_duration(value: Value) -> str:
    months, seconds = value.key
    days, rest = divmod(abs(seconds), DAY)
    calendar = {"Y": abs(months) // 12, "M": abs(months) % 12, "D": days}
    clock = {"H": rest // 3600, "M": rest // 60 % 60, "S": rest % 60}
    long, short = (
        "".join(write_decimal(n) + unit for unit, n in part.items() if n) for part in (calendar, clock)
    )
    sign = "-" if months < 0 or seconds < 0 else ""
    return f"{sign}P{long}T{short}" if short else f"{sign}P{long or '0D'}"
