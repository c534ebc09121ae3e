"""Formulas in TPTP: FOF, or TFF where data values need a sort of their own."""

from collections.abc import Callable, Iterator, Sequence
from itertools import combinations, count

from reducers.errors import Unsupported
from reducers.fol import formulas as fol
from reducers.fol.counting import without_counting
from reducers.fol.data_usage import DataUsage
from reducers.fol.symbols import Symbols
from reducers.fol.translation import V
from reducers.logic import owl
from reducers.logic.datatypes import DatatypeMap, Value, literal_of, value_of
from reducers.logic.node import Node, unexpected

_CONNECTIVES = {fol.And: " & ", fol.Or: " | ", fol.Implies: " => ", fol.Iff: " <=> "}
_TYPES = (
    (owl.Class, "$i > $o"),
    (owl.ObjectProperty, "($i * $i) > $o"),
    (owl.DataProperty, "($i * value) > $o"),
    (owl.DataRange, "value > $o"),
    (owl.Individual, "$i"),
    (owl.Literal, "value"),
)
_MOST_PAIRWISE = 30
_MOST_VALUES = 50_000
_MOST_PIECES = 50_000_000


def to_tptp(
    axioms: Sequence[fol.Formula],
    denial: Sequence[fol.Formula],
    datatypes: DatatypeMap,
    spell: Callable[[Node], str],
    all_values_exist: bool = False,
) -> Iterator[str]:
    """The lines of a problem. `all_values_exist` is for formulas that use the top data property."""
    usage = DataUsage([*axioms, *denial], datatypes)
    printer = _Printer(typed=not usage.is_empty)
    language = "tff" if printer.typed else "fof"
    groups = (
        ("axiom", "axiom", axioms),
        ("data", "axiom", list(_data_axioms(usage, all_values_exist)) if printer.typed else []),
        ("question", "negated_conjecture", denial),
    )
    codes = count()
    sentences = [
        f"{language}({name}_{number}, {role}, {printer.formula(formula)})."
        for name, role, formulas in groups
        for number, formula in enumerate(without_counting(map(_shortened, formulas, codes)), 1)
    ]
    yield from (f"% {line}" for line in printer.symbols.legend(spell))
    if printer.typed:
        yield "tff(value_type, type, value: $tType)."
        for node, symbol in printer.symbols.of.items():
            signature = next(signature for sort, signature in _TYPES if isinstance(node, sort))
            yield f"tff({symbol}_type, type, {symbol}: {signature})."
    yield from sentences or ["fof(nothing_is_said, axiom, $true)."]


def _shortened(formula: fol.Formula, number: int) -> fol.Formula:
    """Many constants are kept apart by a binary code each, as not every prover knows `$distinct`."""
    if not isinstance(formula, fol.Distinct) or len(formula.terms) <= _MOST_PAIRWISE:
        return formula
    sort = owl.Datatype if isinstance(formula.terms[0], owl.Literal) else owl.Class
    bits = [sort(f"urn:reducers:code{number}_bit{k}") for k in range(len(formula.terms).bit_length())]
    return fol.all_of(
        fol.Atom(bit, term) if code >> k & 1 else fol.Not(fol.Atom(bit, term))
        for code, term in enumerate(formula.terms)
        for k, bit in enumerate(bits)
    )


def _data_axioms(usage: DataUsage, all_values_exist: bool) -> Iterator[fol.Formula]:
    """Enough of the datatype map that the formulas have a model exactly if the ontology has."""
    datatypes = usage.datatypes
    named, large = list(usage.named), []
    for cell, example in usage.cells():
        size = datatypes.count(cell, usage.enough)
        if size == usage.enough:
            large.append(example)
        if size < usage.enough or all_values_exist:
            if len(named) + size > _MOST_VALUES:
                raise Unsupported(f"more than {_MOST_VALUES} data values would have to be listed")
            named += datatypes.sample(cell, size)

    def among(members: Sequence[Value]) -> fol.Formula:
        return fol.any_of(fol.Equal(V, literal_of(value)) for value in members)

    def like(value: Value, term: fol.Term) -> fol.Formula:
        atoms = ((fol.Atom(each, term), datatypes.contains(each, value)) for each in usage.open_ranges)
        return fol.all_of(atom if inside else fol.Not(atom) for atom, inside in atoms)

    if len(named) > 1:
        yield fol.Distinct(*map(literal_of, named))
    for data_range in usage.ranges:
        if datatypes.value_set(data_range).is_enumeration:
            members = datatypes.sample(data_range, len(named))
            yield fol.ForAll(V, fol.Iff(fol.Atom(data_range, V), among(members)))
    if usage.open_ranges:
        yield from (like(value, literal_of(value)) for value in named)
        # A named value that is like a large cell needs no mention.
        kinds = dict.fromkeys(like(example, V) for example in large)
        yield fol.ForAll(V, fol.any_of([*kinds, among([v for v in named if like(v, V) not in kinds])]))


class _Printer:
    def __init__(self, typed: bool) -> None:
        self.typed, self.symbols = typed, Symbols()

    def formula(self, formula: fol.Formula) -> str:
        written: list[str] = []
        todo: list[fol.Formula | str] = [formula]
        while todo:
            item = todo.pop()
            if isinstance(item, str):
                written.append(item)
            elif len(written) > _MOST_PIECES:
                raise Unsupported("an axiom is too long to write in TPTP")
            else:
                todo += reversed(self._pieces(item))
        return "".join(written)

    def _term(self, term: fol.Term) -> str:
        if isinstance(term, fol.Variable):
            return term.name.upper()
        return self.symbols(literal_of(value_of(term)) if isinstance(term, owl.Literal) else term)

    def _pieces(self, formula: fol.Formula) -> Sequence[fol.Formula | str]:
        match formula:
            case fol.TRUE | fol.FALSE:
                return ["$true" if formula is fol.TRUE else "$false"]
            case fol.Atom(predicate, terms):
                return [f"{self.symbols(predicate)}({', '.join(map(self._term, terms))})"]
            case fol.Equal((a, b)):
                return [f"({self._term(a)} = {self._term(b)})"]
            case fol.Distinct(terms):
                return [f"({' & '.join(f'{a} != {b}' for a, b in combinations(map(self._term, terms), 2))})"]
            case fol.Not((operand,)):
                return ["~ ", operand]
            case fol.And(operands) | fol.Or(operands) | fol.Implies(operands) | fol.Iff(operands):
                joined = [piece for each in operands for piece in (_CONNECTIVES[type(formula)], each)]
                return ["(", *joined[1:], ")"]
            case fol.ForAll(variable, body) | fol.Exists(variable, body):
                sort = "" if not self.typed else ": value" if variable.is_data else ": $i"
                return [
                    f"({'!' if isinstance(formula, fol.ForAll) else '?'} [{self._term(variable)}{sort}] : ",
                    body,
                    ")",
                ]
        unexpected(formula)
