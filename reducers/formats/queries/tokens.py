"""What the two query syntaxes share: a cursor over the text, names and literals."""

from __future__ import annotations

import re
from typing import Any

from reducers.errors import InputError
from reducers.formats.names import Names
from reducers.formats.spelling import unescape
from reducers.logic import owl
from reducers.logic.datatypes import value_of
from reducers.logic.vocabulary import XSD

NAME = re.compile(r"<[^<>\n]*>|'(?:[^'\\]|\\.)*'(?!\w)|[\w:](?:[\w:%-]|\.(?=\w)|\\\S)*(?<!:-)")
VARIABLE = re.compile(r"[?$](\w+)")
_SPACE = re.compile(r"(?:\s|#[^\n]*)*")
_STRING = re.compile(r'"""((?:[^"\\]|\\.|"(?!""))*)"""|"((?:[^"\\]|\\.)*)"', re.DOTALL)
_APOSTROPHES = re.compile(r"'((?:[^'\\]|\\.)*)'")
_LANGUAGE = re.compile(r"@([A-Za-z][A-Za-z0-9-]*)")
_NUMBER = re.compile(r"[+-]?\d+(\.\d+)?([eE][+-]?\d+)?(?![\w:-])")
_BOOLEAN = re.compile(r"(?:true|false)(?![\w:-])")


class Cursor:
    def __init__(self, text: str, names: Names, source: str = "the query") -> None:
        self.text, self.names, self._source = text, names, source
        self.prefixes: dict[str, str] = {}
        self.position = self.start = 0
        """`start` is where the last thing read began."""
        self.skip_to(0)

    @property
    def at_end(self) -> bool:
        return self.position == len(self.text)

    def skip_to(self, position: int) -> None:
        space = _SPACE.match(self.text, position)
        self.start, self.position = self.position, space.end() if space else position

    def match(self, pattern: re.Pattern[str]) -> re.Match[str] | None:
        if found := pattern.match(self.text, self.position):
            self.skip_to(found.end())
        return found

    def accept(self, *spellings: str) -> bool:
        """A symbol, or a keyword in any case."""
        pattern = "|".join(re.escape(s) + (r"(?![\w:-])" if s.isalpha() else "") for s in spellings)
        return bool(self.match(re.compile(pattern, re.IGNORECASE)))

    def peek(self, *symbols: str) -> bool:
        return self.text.startswith(symbols, self.position)

    def expect(self, *spellings: str) -> None:
        if not self.accept(*spellings):
            raise self.error(f"expected `{spellings[0]}`")

    def error(self, cause: str, position: int | None = None) -> InputError:
        position = self.position if position is None else position
        line, column = self.text.count("\n", 0, position) + 1, position - self.text.rfind("\n", 0, position)
        return InputError(
            cause, self._source, line, column, self.text[position : position + 30].split("\n")[0]
        )

    def name(self, what: str) -> str:
        if (found := self.match(NAME)) is None:
            raise self.error(f"expected {what}")
        prefix, colon, local = found[0].partition(":")
        return (
            f"<{self.prefixes[prefix]}{unescape(local)}>" if colon and prefix in self.prefixes else found[0]
        )

    def resolve(self, name: str, sort: Any, position: int | None = None) -> Any:
        try:
            return self.names.resolve(name, sort)
        except InputError as error:
            raise self.error(error.cause, self.start if position is None else position) from None

    def literal(self, apostrophes: bool = False) -> owl.Literal | None:
        start = self.position
        if number := self.match(_NUMBER):
            return owl.Literal(
                number[0], XSD + ("double" if number[2] else "decimal" if number[1] else "integer")
            )
        if truth := self.match(_BOOLEAN):
            return owl.Literal(truth[0], XSD + "boolean")
        string = self.match(_STRING) or (self.match(_APOSTROPHES) if apostrophes else None)
        if string is None:
            return None
        lexical = unescape(string[string.lastindex or 0])
        if language := self.match(_LANGUAGE):
            return owl.Literal(lexical, language=language[1])
        datatype = (
            self.resolve(self.name("a datatype"), owl.Datatype).iri if self.accept("^^") else XSD + "string"
        )
        try:
            value_of(literal := owl.Literal(lexical, datatype))
        except InputError as error:
            raise self.error(error.cause, start) from None
        return literal
