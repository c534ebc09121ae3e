"""Formulas as a textbook prints them."""

from collections.abc import Callable, Sequence

from reducers.fol import formulas as fol
from reducers.logic import owl
from reducers.logic.node import Node, unexpected

_SYMBOLS = {fol.And: " ∧ ", fol.Or: " ∨ ", fol.Implies: " → ", fol.Iff: " ↔ "}


def to_text(formula: fol.Formula, name: Callable[[Node], str]) -> str:
    """`name` spells the ontology's names, literals and data ranges."""
    written: list[str] = []
    todo: list[Node | str] = [formula]
    while todo:
        item = todo.pop()
        if isinstance(item, fol.Formula):
            todo += reversed(_pieces(item))
        else:
            written.append(
                item if isinstance(item, str) else item.name if isinstance(item, fol.Variable) else name(item)
            )
    return "".join(written)


def _pieces(formula: fol.Formula) -> Sequence[Node | str]:
    match formula:
        case fol.TRUE | fol.FALSE:
            return ["⊤" if formula is fol.TRUE else "⊥"]
        case fol.Atom(predicate, terms):
            head = [predicate] if isinstance(predicate, owl.Entity) else ["[", predicate, "]"]
            return [*head, "(", *_joined(", ", [[term] for term in terms]), ")"]
        case fol.Equal((a, b)):
            return [a, " = ", b]
        case fol.Distinct((a, b)) | fol.Not((fol.Equal((a, b)),)):
            return [a, " ≠ ", b]
        case fol.Distinct(terms):
            return ["distinct(", *_joined(", ", [[term] for term in terms]), ")"]
        case fol.Not((operand,)):
            return ["¬", *_enclosed(operand)]
        case fol.And(operands) | fol.Or(operands) | fol.Implies(operands) | fol.Iff(operands):
            return _joined(_SYMBOLS[type(formula)], [_enclosed(operand) for operand in operands])
        case fol.ForAll(variable, body) | fol.Exists(variable, body):
            return ["∀" if isinstance(formula, fol.ForAll) else "∃", variable, " ", *_enclosed(body)]
        case fol.AtLeast(n, variable, body) | fol.AtMost(n, variable, body):
            return [
                "∃≥" if isinstance(formula, fol.AtLeast) else "∃≤",
                f"{n} ",
                variable,
                " ",
                *_enclosed(body),
            ]
    unexpected(formula)


def _enclosed(formula: fol.Formula) -> list[Node | str]:
    return ["(", formula, ")"] if type(formula) in _SYMBOLS and formula.children else [formula]


def _joined(separator: str, parts: Sequence[Sequence[Node | str]]) -> list[Node | str]:
    return [piece for part in parts for piece in (separator, *part)][1:]
