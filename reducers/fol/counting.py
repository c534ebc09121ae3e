"""Counting quantifiers spelt out with equality, for provers that lack them."""

from collections.abc import Iterable, Sequence
from typing import Any

from reducers.errors import Unsupported
from reducers.fol import formulas as fol
from reducers.logic.node import Node, fold, rebuild, substitute

MOST_COUNTED = 1000


def without_counting(formulas: Iterable[fol.Formula]) -> list[fol.Formula]:
    memo: dict[Node, Any] = {}
    return [fold(formula, _expanded, memo)[0] for formula in formulas]


def _expanded(node: Node, parts: list[tuple[Any, bool]]) -> tuple[Node, bool]:
    """The node without counting, and whether it had any."""
    nested = any(counts for _, counts in parts)
    if not isinstance(node, fol.AtLeast | fol.AtMost):
        return (rebuild(node, [part for part, _ in parts]) if nested else node), nested
    if node.n > MOST_COUNTED:
        raise Unsupported(f"counting to {node.n} would take as many variables; the limit is {MOST_COUNTED}")
    if isinstance(node, fol.AtLeast):
        return _at_least(node.n, node.variable, parts[1][0], nested), True
    return fol.Not(_at_least(node.n + 1, node.variable, parts[1][0], nested)), True


def _at_least(n: int, variable: fol.Variable, body: fol.Formula, nested: bool) -> fol.Formula:
    if n <= 1:
        return fol.Exists(variable, body) if n == 1 else fol.TRUE
    witnesses = [fol.Variable(f"{variable.name}_{i}", variable.is_data) for i in range(1, n + 1)]
    each: Sequence[fol.Formula]
    if nested:  # a copy of the body for each witness would multiply at every level
        each = [
            fol.ForAll(variable, fol.Implies(fol.any_of(fol.Equal(variable, w) for w in witnesses), body))
        ]
    else:
        each = [substitute(body, {variable: witness}) for witness in witnesses]
    formula: fol.Formula = fol.And(fol.Distinct(*witnesses), *each)
    for witness in reversed(witnesses):
        formula = fol.Exists(witness, formula)
    return formula
