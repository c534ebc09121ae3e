"""Data values as an SMT datatype over the integers, and data ranges as linear arithmetic on it.

    (integer n)       the integer n
    (named k)         the kth other value that the ontology spells out
    (unnamed c k)     the kth value of cell c: the rest, in groups that no range tells apart

Terms whose numbers are out of bounds stand for the values outside every datatype, so all terms are values.
"""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import Any

from reducers.fol.data_usage import DataUsage
from reducers.logic import owl
from reducers.logic.datatypes import Value, literal_of
from reducers.logic.datatypes.values import INTEGER, OUTSIDE

DECLARATION = (
    "(declare-datatypes ((Value 0)) "
    "(((integer (number Int)) (named (name Int)) (unnamed (cell Int) (index Int)))))"
)
_OUTSIDER = Value(OUTSIDE, "0")

Term = tuple[str, tuple[int, ...]]
"""A constructor and its arguments."""


def joined(operator: str, operands: Iterable[str]) -> str:
    """`and` or `or` of any number of operands."""
    neutral, absorbing = ("true", "false") if operator == "and" else ("false", "true")
    kept = [operand for operand in operands if operand != neutral]
    if absorbing in kept:
        return absorbing
    return f"({operator} {' '.join(kept)})" if len(kept) > 1 else kept[0] if kept else neutral


def _numeral(number: int) -> str:
    digits = literal_of(Value(INTEGER, abs(number))).lexical
    return f"(- {digits})" if number < 0 else digits


def _between(term: str, low: Any, high: Any) -> str:
    if low == high:
        return f"(= {term} {_numeral(low)})"
    above = "true" if low == -math.inf else f"(<= {_numeral(low)} {term})"
    return joined("and", [above, "true" if high == math.inf else f"(<= {term} {_numeral(high)})"])


def _runs(numbers: Iterable[int]) -> Iterator[tuple[int, int]]:
    present = set(numbers)
    starts = sorted(n for n in present if n - 1 not in present)
    return zip(starts, sorted(n for n in present if n + 1 not in present))


def _among(term: str, numbers: Iterable[int]) -> str:
    return joined("or", (_between(term, *run) for run in _runs(numbers)))


class ValueTheory:
    def __init__(self, usage: DataUsage, decodable: bool = False) -> None:
        """A large cell is endless, or if models are to be decoded, cut to as many values as one needs."""
        self._usage, self._datatypes = usage, usage.datatypes
        self.named = {value: k for k, value in enumerate(v for v in usage.named if v.space != INTEGER)}
        cells = [each for each in usage.cells(owl.Datatype(INTEGER)) if each[1].space != INTEGER]
        self._outside = next(cell for cell, _ in cells if self._datatypes.contains(cell, _OUTSIDER))
        self.cells = [(cell, example) for cell, example in cells if cell is not self._outside]
        sizes = (self._datatypes.count(cell, usage.enough) for cell, _ in self.cells)
        self._sizes = [math.inf if size == usage.enough and not decodable else size for size in sizes]

    def parts(self, value: Value) -> Term:
        """For an integer or a named value."""
        return ("integer", (value.key,)) if value.space == INTEGER else ("named", (self.named[value],))

    def term(self, value: Value) -> str:
        constructor, (number,) = self.parts(value)
        return f"({constructor} {_numeral(number)})"

    def membership(self, data_range: owl.DataRange) -> str:
        """A formula about the variable v."""
        if self._datatypes.contains(data_range, _OUTSIDER):
            return f"(not {self.membership(owl.DataComplementOf(data_range))})"
        members = self._datatypes.value_set(data_range)
        spans = (span.integers() for span in members.part(INTEGER).spans())
        odd = [(value.key, inside) for value, inside in members.exceptions.items() if value.space == INTEGER]
        regular = joined("or", (_between("(number v)", low, high) for low, high in spans if low <= high))
        removed = _among("(number v)", (n for n, inside in odd if not inside))
        kept = joined("and", [regular, "true" if removed == "false" else f"(not {removed})"])
        integers = joined("or", [kept, _among("(number v)", (n for n, inside in odd if inside))])
        candidates = members.exceptions if members.is_enumeration else self.named
        named = _among("(name v)", (self.named[v] for v in candidates if v in self.named and v in members))
        unnamed = (
            joined("and", [f"(= (cell v) {c})", _between("(index v)", 0, self._sizes[c] - 1)])
            for c, (_, example) in enumerate(self.cells)
            if example in members
        )
        cases = {"integer": integers, "named": named, "unnamed": joined("or", unnamed)}
        return joined("or", (joined("and", [f"((_ is {tag}) v)", test]) for tag, test in cases.items()))

    def values(self, terms: Iterable[Term]) -> dict[Term, Value]:
        """Different values for different terms, each in the same ranges as its term."""
        found: dict[Term, Value] = {}
        named = list(self.named)
        in_cell: dict[owl.DataRange, list[Term]] = defaultdict(list)
        for term in dict.fromkeys(terms):
            match term:
                case "integer", (n,):
                    found[term] = Value(INTEGER, n)
                case "named", (k,) if 0 <= k < len(named):
                    found[term] = named[k]
                case "unnamed", (c, k) if 0 <= c < len(self.cells) and 0 <= k < self._sizes[c]:
                    in_cell[self.cells[c][0]].append(term)
                case _:
                    in_cell[self._outside].append(term)
        for cell, members in in_cell.items():
            found.update(zip(members, self._datatypes.sample(cell, len(members))))
        return found
