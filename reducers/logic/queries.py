"""Unions of conjunctive queries."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

from reducers.errors import InputError
from reducers.logic import owl


class Variable(NamedTuple):
    name: str


Term = Variable | owl.Individual | owl.Literal


class Atom(NamedTuple):
    """A concept of one term, or a role or data property of two."""

    predicate: owl.Concept | owl.Role | owl.DataProperty
    terms: tuple[Term, ...]


Conjunction = tuple[Atom, ...]


@dataclass(frozen=True)
class Query:
    """Answer variables stand for named individuals or data values. The others may stand for anything."""

    answer: tuple[Variable, ...]
    disjuncts: tuple[Conjunction, ...]

    def __post_init__(self) -> None:
        if len(set(self.answer)) < len(self.answer):
            raise InputError("an answer variable is listed twice", "the query")
        shared: dict[Term, bool] = {}
        for atoms in self.disjuncts:
            is_value: dict[Term, bool] = {}
            for predicate, terms in atoms:
                if len(terms) != (1 if isinstance(predicate, owl.Concept) else 2):
                    raise InputError("a class takes one argument, and a property two", "the query")
                for position, term in enumerate(terms):
                    wanted = position == 1 and isinstance(predicate, owl.DataProperty)
                    sorts = shared if term in self.answer else is_value
                    given = (
                        sorts.setdefault(term, wanted)
                        if isinstance(term, Variable)
                        else isinstance(term, owl.Literal)
                    )
                    if given != wanted:
                        what = term.name if isinstance(term, Variable) else term.args[0]
                        raise InputError(f"{what} cannot be both an individual and a data value", "the query")
            used = {term for atom in atoms for term in atom.terms}
            for variable in (each for each in self.answer if each not in used):
                raise InputError(
                    f"the answer variable {variable.name} must occur in every alternative", "the query"
                )

    @property
    def value_variables(self) -> set[Term]:
        """The answer variables that stand for data values."""
        atoms = (atom for atoms in self.disjuncts for atom in atoms)
        return {terms[1] for prop, terms in atoms if isinstance(prop, owl.DataProperty)} & {*self.answer}
