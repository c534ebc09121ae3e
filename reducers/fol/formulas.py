"""First-order formulas with equality and counting quantifiers, over two sorts: elements and data values.

Predicates and constants are the ontology's own names, data ranges and literals.
"""

from __future__ import annotations

from collections.abc import Iterable
from typing import Self

from reducers.logic import owl
from reducers.logic.node import Node, intern


class Variable(Node):
    __slots__ = ("name", "is_data")
    __match_args__ = ("name", "is_data")
    name: str
    is_data: bool

    def __new__(cls, name: str, is_data: bool = False) -> Self:
        return intern(cls, (name, is_data), ())


Term = Variable | owl.Individual | owl.Literal
Predicate = owl.Class | owl.ObjectProperty | owl.DataProperty | owl.DataRange


class Formula(Node):
    __slots__ = ()


class Atom(Formula):
    """A(x), r(x, y), p(x, v), or D(v) for a whole data range D, whose meaning is fixed."""

    __slots__ = ("predicate", "terms")
    __match_args__ = ("predicate", "terms")
    predicate: Predicate
    terms: tuple[Term, ...]

    def __new__(cls, predicate: Predicate, *terms: Term) -> Self:
        args = (predicate, *terms)
        return intern(cls, args, args, (predicate, terms))


class _Comparison(Formula):
    __slots__ = ("terms",)
    __match_args__ = ("terms",)
    terms: tuple[Term, ...]

    def __new__(cls, *terms: Term) -> Self:
        return intern(cls, terms, terms, (terms,))


class Equal(_Comparison):
    """Of two terms."""

    __slots__ = ()


class Distinct(_Comparison):
    """Two or more terms differ pairwise."""

    __slots__ = ()


class _Connective(Formula):
    __slots__ = ("operands",)
    __match_args__ = ("operands",)
    operands: tuple[Formula, ...]

    def __new__(cls, *operands: Formula) -> Self:
        return intern(cls, operands, operands, (operands,))


class Not(_Connective):
    __slots__ = ()


class And(_Connective):
    __slots__ = ()


class Or(_Connective):
    __slots__ = ()


class Implies(_Connective):
    __slots__ = ()


class Iff(_Connective):
    __slots__ = ()


class _Quantifier(Formula):
    __slots__ = ("variable", "body")
    __match_args__ = ("variable", "body")
    variable: Variable
    body: Formula

    def __new__(cls, variable: Variable, body: Formula) -> Self:
        args = (variable, body)
        return intern(cls, args, args)


class ForAll(_Quantifier):
    __slots__ = ()


class Exists(_Quantifier):
    __slots__ = ()


class _Counting(Formula):
    __slots__ = ("n", "variable", "body")
    __match_args__ = ("n", "variable", "body")
    n: int
    variable: Variable
    body: Formula

    def __new__(cls, n: int, variable: Variable, body: Formula) -> Self:
        return intern(cls, (n, variable, body), (variable, body))


class AtLeast(_Counting):
    """∃≥n"""

    __slots__ = ()


class AtMost(_Counting):
    """∃≤n"""

    __slots__ = ()


TRUE, FALSE = And(), Or()


def all_of(operands: Iterable[Formula]) -> Formula:
    kept = [operand for operand in operands if operand is not TRUE]
    return kept[0] if len(kept) == 1 else And(*kept)


def any_of(operands: Iterable[Formula]) -> Formula:
    kept = [operand for operand in operands if operand is not FALSE]
    return kept[0] if len(kept) == 1 else Or(*kept)


def for_all(variables: Iterable[Variable], body: Formula) -> Formula:
    for variable in reversed(list(variables)):
        body = ForAll(variable, body)
    return body
