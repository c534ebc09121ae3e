"""Reads a query in either syntax."""

import re

from reducers.formats.names import Names
from reducers.formats.queries import rules
from reducers.formats.queries.sparql import parse_sparql
from reducers.formats.queries.tokens import Cursor
from reducers.logic import owl
from reducers.logic.queries import Query

_SPARQL = re.compile(
    r"(?:PREFIX|BASE|SELECT|ASK|CONSTRUCT|DESCRIBE)\b(?!\s*(?:\([^()]*\))?\s*(?::-|<-|←))", re.I
)


def parse_query(text: str, names: Names, source: str = "the query") -> Query:
    cursor = Cursor(text, names, source)
    return parse_sparql(cursor) if _SPARQL.match(text, cursor.position) else rules.parse_rules(cursor)


def parse_tuple(text: str, names: Names) -> list[owl.NamedIndividual | owl.Literal]:
    return rules.parse_tuple(Cursor(text, names, "the tuple"))
