"""`q(x) :- Professor(x), teaches(x, y)`. Several rules for one head are a union."""

from __future__ import annotations

import re
from collections import Counter

from reducers.errors import InputError
from reducers.formats.expressions import parse_concept, parse_role
from reducers.formats.queries.tokens import VARIABLE, Cursor
from reducers.logic import owl
from reducers.logic.queries import Atom, Conjunction, Query, Term, Variable

_BARE = re.compile(r"[^\W\d]\w*(?![\w:-]|\.\w)")
_LETTER = re.compile(r"[^\W\d]\d*")
_PIECE = re.compile(r"""<[^<>\s]*>|'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*"|[()]""")


def parse_rules(cursor: Cursor) -> Query:
    heads: list[tuple[str, tuple[Variable, ...]]] = []
    disjuncts: list[Conjunction] = []
    while not cursor.at_end or not heads:
        start = cursor.position
        name, variables = _head(cursor)
        if heads and (name, len(variables)) != (heads[0][0], len(heads[0][1])):
            raise cursor.error("the rules of a union must have one name and one number of variables", start)
        if len(set(variables)) < len(variables):
            raise cursor.error("an answer variable is listed twice", start)
        heads.append((name, variables))
        renamed: dict[Term, Term] = dict(zip(variables, heads[0][1]))
        atoms = _body(cursor, variables)
        for term in (term for atom in atoms for term in atom.terms):
            if term in heads[0][1] and isinstance(term, Variable):  # Here it is no answer variable.
                renamed.setdefault(term, Variable(f"{term.name}'"))
        disjuncts.append(tuple(Atom(p, tuple(renamed.get(t, t) for t in terms)) for p, terms in atoms))
        cursor.accept(".", ";")
    return Query(heads[0][1], tuple(disjuncts))


def _head(cursor: Cursor) -> tuple[str, tuple[Variable, ...]]:
    name, variables = cursor.match(re.compile(r"\w+")), []
    if name is None:
        raise cursor.error("expected a query such as `q(x) :- A(x), r(x, y)`, or SELECT or ASK")
    if cursor.accept("(") and not cursor.accept(")"):
        while True:
            if (found := cursor.match(VARIABLE) or cursor.match(_BARE)) is None:
                raise cursor.error("expected a variable")
            variables.append(Variable(found[0].lstrip("?$")))
            if not cursor.accept(","):
                break
        cursor.expect(")")
    cursor.expect(":-", "<-", "←")
    return name[0], tuple(variables)


def _body(cursor: Cursor, answer: tuple[Variable, ...]) -> list[Atom]:
    guessed: list[tuple[str, int]] = []

    def term() -> Term:
        if found := cursor.match(VARIABLE):
            return Variable(found[1])
        if literal := cursor.literal():
            return literal
        name = cursor.name("a variable, an individual or a literal")
        if name == "_":
            return Variable(f"_{cursor.start}'")
        if Variable(name) in answer:
            return Variable(name)
        if _BARE.fullmatch(name) and owl.NamedIndividual not in cursor.names.sorts(name):
            guessed.append((name, cursor.start))
            return Variable(name)
        individual: owl.Individual = cursor.resolve(name, owl.NamedIndividual)
        return individual

    atoms: list[Atom] = []
    while not atoms or cursor.accept(",", "∧"):
        start = cursor.position
        text = _bracketed(cursor) if cursor.peek("(") else cursor.name("a class or a property")
        cursor.expect("(")
        first = term()
        terms = (first, term()) if cursor.accept(",") else (first,)
        cursor.expect(")")
        atoms.append(Atom(_predicate(cursor, text, len(terms), start), terms))
    # A word that stands once is likelier a mistyped individual than a variable.
    counts = Counter(name for name, _ in guessed)
    for name, position in guessed:
        if counts[name] == 1 and not _LETTER.fullmatch(name):
            hint = cursor.names.hint(name, owl.NamedIndividual)
            raise cursor.error(f"{name} is no individual; for a variable write ?{name}{hint}", position)
    return atoms


def _bracketed(cursor: Cursor) -> str:
    start, depth = cursor.position, 0
    for piece in _PIECE.finditer(cursor.text, start):
        depth += (piece[0] == "(") - (piece[0] == ")")
        if depth == 0:
            cursor.skip_to(piece.end())
            return cursor.text[start : piece.end()]
    raise cursor.error("this bracket is not closed")


def _predicate(
    cursor: Cursor, text: str, arity: int, start: int
) -> owl.Concept | owl.Role | owl.DataProperty:
    if not text.startswith("("):
        sort = owl.Class if arity == 1 else (owl.ObjectProperty, owl.DataProperty)
        name: owl.Concept | owl.Role | owl.DataProperty = cursor.resolve(text, sort, start)
        return name
    try:
        expression = (parse_concept if arity == 1 else parse_role)(text[1:-1], cursor.names)
    except InputError as error:
        raise cursor.error(error.cause, start + error.column) from None
    assert isinstance(expression, owl.Concept | owl.Role)
    return expression


def parse_tuple(cursor: Cursor) -> list[owl.NamedIndividual | owl.Literal]:
    """Individuals and literals with commas between them, perhaps in brackets."""
    terms: list[owl.NamedIndividual | owl.Literal] = []
    bracket = cursor.accept("(")
    while not cursor.at_end and not cursor.peek(")") and (not terms or cursor.accept(",")):
        terms.append(cursor.literal() or cursor.resolve(cursor.name("an individual"), owl.NamedIndividual))
    if bracket:
        cursor.expect(")")
    if not cursor.at_end:
        raise cursor.error("expected a comma")
    return terms
