"""Rewriting by laws that hold in every interpretation. No step makes a concept larger."""

from collections.abc import Generator

from reducers.logic import owl
from reducers.logic.node import rebuild
from reducers.workbench.concepts.constructors import And, Not, Only, Or, Some
from reducers.workbench.concepts.measures import flattened
from reducers.workbench.concepts.recursion import evaluate

Steps = Generator[owl.Concept, owl.Concept, owl.Concept]


def simplify(concept: owl.Concept) -> owl.Concept:
    return evaluate(_simplified, concept, {})


def _simplified(concept: owl.Concept) -> Steps:
    if isinstance(concept, And | Or):
        return (yield from _junction(concept))
    children = []
    for child in concept.children:
        children.append((yield child) if isinstance(child, owl.Concept) else child)
    concept = rebuild(concept, children)
    rewritten = _rewritten(concept)
    return concept if rewritten is concept else (yield rewritten)


def _rewritten(concept: owl.Concept) -> owl.Concept:
    match concept:
        case Not(Some(role, Not() | owl.THING as filler)):
            return Only(role, owl.complement(filler))
        case Not(Only(role, Not() | owl.NOTHING as filler)):
            return Some(role, owl.complement(filler))
        case Not(And(operands)) if all(isinstance(each, Not) for each in operands):
            return owl.disjunction(map(owl.complement, operands))
        case Not(Or(operands)) if all(isinstance(each, Not) for each in operands):
            return owl.conjunction(map(owl.complement, operands))
        case Not(operand):
            return owl.complement(operand)
        case Only(_, owl.THING) | owl.ObjectMinCardinality(0) | owl.DataMinCardinality(0):
            return owl.THING
        case owl.ObjectMaxCardinality(_, _, owl.NOTHING) | owl.ObjectExactCardinality(0, _, owl.NOTHING):
            return owl.THING
        case Some(_, owl.NOTHING) | owl.ObjectCardinality(_, _, owl.NOTHING):
            return owl.NOTHING
        case owl.ObjectMinCardinality(1, role, filler):
            return Some(role, filler)
        case owl.ObjectCardinality(0, role, Not() | owl.THING as filler):
            return Only(role, owl.complement(filler))
    return concept


def _junction(concept: And | Or) -> Steps:
    """The laws of ⊓, and by duality those of ⊔."""
    kind = type(concept)
    join, dual, absorbing = (
        (owl.conjunction, Or, owl.NOTHING) if kind is And else (owl.disjunction, And, owl.THING)
    )
    # ∀ distributes over ⊓, and ∃ over ⊔.
    distributing, other = (Only, Some) if kind is And else (Some, Only)
    operands: dict[owl.Concept, None] = {}
    for operand in flattened(concept, kind):
        operands |= dict.fromkeys(flattened((yield operand), kind))
    fillers: dict[owl.Role, list[owl.Concept]] = {}
    for operand in operands:
        if isinstance(operand, distributing):
            fillers.setdefault(operand.role, []).append(operand.filler)

    kept: list[owl.Concept] = []
    for operand in operands:
        opposite = _rewritten(Not(operand))
        if all(part in operands for part in flattened(opposite, kind)):
            return absorbing
        # ∃r.C ⊓ ∀r.D is empty if C ⊓ D is.
        if (
            isinstance(operand, other)
            and operand.role in fillers
            and (yield join([operand.filler, *fillers[operand.role]])) is absorbing
        ):
            return absorbing
        if isinstance(operand, dual):
            if any(part in operands for part in operand.operands):
                continue  # C ⊓ (C ⊔ D) is C
            # C ⊓ (¬C ⊔ D) is C ⊓ D.
            rest = [part for part in operand.operands if owl.complement(part) not in operands]
            operand = owl.disjunction(rest) if kind is And else owl.conjunction(rest)
        elif isinstance(operand, distributing):
            operand = distributing(operand.role, join(fillers[operand.role]))
        kept.append(operand)
    return join(kept) if kept == list(operands) else (yield join(kept))
