"""Formulas in SMT-LIB 2.6, over an uninterpreted sort of elements."""

import json
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple

from reducers.fol import formulas as fol
from reducers.fol.counting import without_counting
from reducers.fol.data_usage import DataUsage
from reducers.fol.smtlib_values import DECLARATION, ValueTheory, joined
from reducers.fol.symbols import Symbols
from reducers.logic import owl
from reducers.logic.datatypes import DatatypeMap, literal_of, value_of
from reducers.logic.node import Node, unexpected, walk

_OPERATORS = {fol.Not: "not", fol.Implies: "=>", fol.Iff: "=", fol.Equal: "=", fol.Distinct: "distinct"}
_SIGNATURES = (
    (owl.Class, "(Element) Bool"),
    (owl.ObjectProperty, "(Element Element) Bool"),
    (owl.DataProperty, "(Element Value) Bool"),
    (owl.Individual, "() Element"),
)
_LONGEST = 2000

Atomic = fol.Atom | fol.Equal | fol.Distinct
Quantifier = fol.ForAll | fol.Exists | fol.AtLeast | fol.AtMost


class Text(NamedTuple):
    text: str
    free: tuple[fol.Variable, ...] = ()


def sort_of(variable: fol.Variable) -> str:
    return "Value" if variable.is_data else "Element"


class Printer:
    """Gathers commands. Each name is declared when it is first met."""

    def __init__(self, usage: DataUsage, theory: ValueTheory | None = None) -> None:
        self.symbols = Symbols()
        self.commands: list[str] = [] if usage.is_empty else [DECLARATION]
        self._theory = theory or (None if usage.is_empty else ValueTheory(usage))
        self._texts: dict[Node, Text] = {}

    @property
    def theory(self) -> ValueTheory:
        assert self._theory is not None
        return self._theory

    def state(self, formulas: Iterable[fol.Formula]) -> None:
        for formula in formulas:
            for node in walk(
                [formula], lambda node: node in self._texts or not isinstance(node, fol.Formula)
            ):
                self._texts[node] = self._formula(node)
            self.commands.append(f"(assert {self._texts[formula].text})")

    def name(self, node: Node) -> str:
        if isinstance(node, fol.Variable):
            return node.name
        if isinstance(node, owl.Literal):
            return self.theory.term(value_of(node))
        if node not in self.symbols.of:
            self.commands.append(self.declaration(node, self.symbols(node)))
        return self.symbols.of[node]

    def declaration(self, node: Node, symbol: str) -> str:
        if isinstance(node, owl.DataRange):
            return f"(define-fun {symbol} ((v Value)) Bool {self.theory.membership(node)})"
        return f"(declare-fun {symbol} {next(text for sort, text in _SIGNATURES if isinstance(node, sort))})"

    def macro(self, body: Text) -> str:
        """The name of a new abbreviation, whose parameters are the body's free variables."""
        name = f"f{len(self.commands)}"
        parameters = " ".join(f"({variable.name} {sort_of(variable)})" for variable in body.free)
        self.commands.append(f"(define-fun {name} ({parameters}) Bool {body.text})")
        return name

    def atomic(self, formula: Atomic) -> str:
        head = self.name(formula.predicate) if isinstance(formula, fol.Atom) else _OPERATORS[type(formula)]
        return applied(head, map(self.name, formula.terms))

    def quantified(self, formula: Quantifier, body: Text) -> str:
        assert isinstance(formula, fol.ForAll | fol.Exists), "counting must be spelt out first"
        binder = "forall" if isinstance(formula, fol.ForAll) else "exists"
        return f"({binder} (({formula.variable.name} {sort_of(formula.variable)})) {body.text})"

    def _formula(self, formula: Node) -> Text:
        if isinstance(formula, Atomic):
            variables = (term for term in formula.terms if isinstance(term, fol.Variable))
            return Text(self.atomic(formula), tuple(dict.fromkeys(variables)))
        if isinstance(formula, Quantifier):
            body = self._texts[formula.body]
            text = self.quantified(formula, body)
            free = tuple(variable for variable in body.free if variable is not formula.variable)
        elif isinstance(formula, fol.And | fol.Or | fol.Not | fol.Implies | fol.Iff):
            parts = [self._texts[operand] for operand in formula.operands]
            free = tuple({variable: None for part in parts for variable in part.free})
            if isinstance(formula, fol.And | fol.Or):
                text = joined("and" if isinstance(formula, fol.And) else "or", (part.text for part in parts))
            else:
                text = applied(_OPERATORS[type(formula)], (part.text for part in parts))
        else:
            unexpected(formula)
        if len(text) > _LONGEST:  # or a deep formula would be copied at every level
            text = applied(self.macro(Text(text, free)), (variable.name for variable in free))
        return Text(text, free)


def applied(function: str, arguments: Iterable[str]) -> str:
    listed = " ".join(arguments)
    return f"({function} {listed})" if listed else function


def quantified_problem(formulas: Sequence[fol.Formula], usage: DataUsage) -> Printer:
    printer = Printer(usage)
    printer.commands.insert(0, "(declare-sort Element 0)")
    printer.state(without_counting(formulas))
    return printer


def to_smtlib(
    formulas: Sequence[fol.Formula], datatypes: DatatypeMap, spell: Callable[[Node], str]
) -> Iterator[str]:
    """The lines of a script."""
    usage = DataUsage(formulas, datatypes)
    printer = quantified_problem(formulas, usage)
    yield from (f"; {line}" for line in printer.symbols.legend(spell))
    if not usage.is_empty:
        yield from (
            f"; (named {k}) = {json.dumps(spell(literal_of(v)))}" for v, k in printer.theory.named.items()
        )
        yield from (
            f"; (unnamed {c} _) = {json.dumps(spell(cell))}"
            for c, (cell, _) in enumerate(printer.theory.cells)
        )
    yield f"(set-logic {'UF' if usage.is_empty else 'UFDTLIA'})"
    yield from printer.commands
    yield "(check-sat)"
