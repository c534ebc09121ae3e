"""Reads functional syntax with one pass over the tokens and a stack of open brackets."""

import re
from collections.abc import Callable
from itertools import islice
from typing import Any

from reducers.errors import InputError
from reducers.formats import iris
from reducers.formats.constructs import (
    ANNOTATION_AXIOMS,
    CONSTRUCTS,
    ENTITIES,
    NAMED,
    Malformed,
    cardinality,
)
from reducers.formats.document import RULES, Document
from reducers.formats.spelling import suggestion, unescape
from reducers.logic import owl
from reducers.logic.vocabulary import XSD

_STRING = r'"(?:[^"\\]++|\\.)*+'
_SUFFIX = r"""(?:@[A-Za-z][A-Za-z0-9-]*|\s*\^\^\s*(?:<[^<>\n]*>|[^\s()"<]+))?"""
_TOKEN = re.compile(
    rf"""[()\n]|[A-Z][A-Za-z]*+\(|[^\s()"<'#“]++(?:'[^\s()"<]*+)?|<[^<>\n]*+>|{_STRING}(?:"{_SUFFIX}|\\?\Z)|\#[^\n\r]*"""
    rf"""|'(?:[^'\\\n]++|\\.)*+'|“[^“”\n]*+”{_SUFFIX}|\S""",
    re.DOTALL,
)
_LITERAL = re.compile(r'["“](.*)["”](?:@([A-Za-z0-9-]+)|\s*\^\^\s*(.+))?', re.DOTALL)

_SKIPPED = {"Annotation", "DLSafeRule", "DescriptionGraphRule", "DescriptionGraph", *ANNOTATION_AXIOMS}
_STRUCTURE = {"Prefix", "Ontology", "Import", "Declaration", "AnnotationAssertion"}
_KEYWORDS = {name: name for name in (*CONSTRUCTS, *ENTITIES, *_SKIPPED, *_STRUCTURE)}
KEYWORDS_IN_ANY_CASE = {name.lower(): name for name in _KEYWORDS} | {
    "individual": "NamedIndividual",
    "imports": "Import",
}
_OPENERS = {name + "(": name for name in CONSTRUCTS}
_GROUP = "("


def read(text: str, document: Document) -> None:
    reader = Reader(text, document)
    for item in reader.items():
        raise reader.stray(item)


class Reader:
    """`entity(text, sort)` says what a name stands for; by default, what the file's prefixes say."""

    def __init__(
        self, text: str, document: Document, entity: Callable[[str, Any], Any] | None = None
    ) -> None:
        self._text, self._document = text, document
        self._entity = entity or self._declared_entity
        self._leaves: dict[tuple[str, Any], Any] = {}
        self._span = (0, len(text))

    def items(self, start: int = 0, end: int | None = None, line: int = 1) -> list[Any]:
        """Put the axioms in the document, and return whatever else stands outside all brackets."""
        self._span = (start, len(self._text) if end is None else end)
        axioms, limit = self._document.axioms, self._document.limits.nesting
        built: dict[tuple[Any, ...], Any] = {}
        frame: list[Any] = [""]  # a keyword, then the arguments so far
        stack: list[tuple[list[Any], int, int]] = []
        skipping = index = 0
        tokens = _TOKEN.findall(self._text, *self._span)
        if tokens and re.fullmatch(_STRING + r"\\?", tokens[-1], re.DOTALL):
            tokens[-1] = '"'  # a string that runs to the end of the text
        try:
            for index, token in enumerate(tokens):
                if token in _OPENERS and len(stack) < limit:
                    stack.append((frame, index, line))
                    frame = [_OPENERS[token]]
                elif token == ")":
                    if not stack:
                        raise Malformed("this `)` closes nothing")
                    closed = tuple(frame)
                    frame, index, first_line = stack.pop()
                    if skipping:
                        if len(stack) < skipping:
                            skipping = 0
                            self._skip(closed[0], first_line)
                        continue
                    node = built.get(closed)
                    if node is None:
                        node = self._close(closed, frame[0])
                        if node is None:
                            continue
                        if isinstance(node, owl.Axiom) and frame[0] in ("", "Ontology"):
                            axioms.setdefault(node, first_line)
                            continue
                        built[closed] = node
                    frame.append(node)
                elif token == "\n":
                    line += 1
                elif token[0] not in '"#<':
                    if token[-1] != "(":
                        frame.append(token)
                        continue
                    if token != "(":
                        frame.append(token[:-1])
                    elif len(frame) > 1:
                        index -= 1
                    stack.append((frame, index, line))
                    if len(stack) > limit:
                        raise Malformed(self._document.too_deep)
                    parent, frame = frame[0], [_GROUP if skipping else self._keyword(frame)]
                    if frame[0] in _SKIPPED and (frame[0], parent) != ("Annotation", "Ontology"):
                        skipping = len(stack)
                elif token[0] != "#":
                    if len(token) == 1:
                        raise Malformed(f"this `{token}` is never closed")
                    line += token.count("\n")
                    frame.append(token)
        except Malformed as fault:
            raise self._error(str(fault), index) from None
        if stack:
            cause = f"the text ends before this `{frame[0].strip('(')}(` is closed"
            raise self._error(cause + "; is it truncated, or is a `)` missing?", stack[-1][1])
        return frame[1:]

    def stray(self, item: object) -> InputError:
        word = item if isinstance(item, str) else type(item).__name__
        tokens = _TOKEN.findall(self._text, *self._span)
        depth, place = 0, 0
        for index, token in enumerate(tokens):
            depth += (token[-1] == "(" and token[0] != "#") - (token == ")")
            if token == word and depth <= 1 and (not place or depth == 0):
                place = index
        return self._error(f"expected an axiom, but found {word[:60]}", place)

    def _error(self, cause: str, index: int) -> InputError:
        token = next(islice(_TOKEN.finditer(self._text, *self._span), max(index, 0), None), None)
        return self._document.error(cause, self._text, token.start() if token else self._span[0])

    def _keyword(self, frame: list[Any]) -> str:
        """Take the word before a `(` off the enclosing frame."""
        word = frame[-1] if len(frame) > 1 and type(frame[-1]) is str else ""
        keyword = _KEYWORDS.get(word)
        if keyword is None and frame[0] == "HasKey":
            return _GROUP
        keyword = keyword or KEYWORDS_IN_ANY_CASE.get(word.lower())
        if keyword is None:
            if not word:
                raise Malformed("expected a keyword before `(`")
            raise Malformed(f"{word[:60]} is no keyword of functional syntax{suggestion(word, _KEYWORDS)}")
        if keyword in _SKIPPED and keyword != "Annotation" and frame[0] not in ("", "Ontology"):
            raise Malformed(f"{keyword} cannot stand inside {frame[0]}; is a `)` missing?")
        frame.pop()
        return keyword

    def _skip(self, keyword: str, line: int) -> None:
        if keyword.startswith("DescriptionGraph"):
            self._document.ignore("description graphs", f"line {line}")
        elif keyword == "DLSafeRule":
            self._document.ignore(RULES, f"line {line}")

    def _close(self, closed: tuple[Any, ...], parent: str) -> Any:
        keyword, args = closed[0], closed[1:]
        construct = CONSTRUCTS.get(keyword)
        if construct is not None:
            if keyword == "HasKey":
                args = self._key_arguments(args)
            elif keyword == "DatatypeRestriction":
                args = self._facet_arguments(args)
            return construct.build(args, self._leaf)
        if keyword == _GROUP:
            return args
        if keyword in ENTITIES:
            if len(args) != 1 or type(args[0]) is not str or args[0].startswith("_:"):
                raise Malformed(f"{keyword} takes one name")
            return self._entity(args[0], ENTITIES[keyword])
        if parent not in ("", "Ontology"):
            raise Malformed(f"{keyword} cannot stand inside {parent}; is a `)` missing?")
        self._statement(keyword, args)

    def _statement(self, keyword: str, args: tuple[Any, ...]) -> None:
        document = self._document
        match keyword, args:
            case "Declaration", [owl.Entity() as entity]:
                document.declarations[entity] = None
            case "AnnotationAssertion", [str(property), str(subject), str(value)]:
                if not subject.startswith("_:") and not value.startswith("_:"):
                    content = self._literal(value) or self._iri(value)
                    document.annotate(self._iri(subject), self._iri(property), content)
            case "Annotation", [str(property), str(value)]:
                if not value.startswith("_:"):
                    content = self._literal(value) or self._iri(value)
                    document.annotate("", self._iri(property), content)
            case "Prefix", [*words, str(namespace)] if namespace[0] == "<":
                prefix = re.fullmatch(r"([^:=]*):?=", "".join(map(str, words)))
                if prefix is None:
                    raise Malformed("a prefix is declared as Prefix(name:=<IRI>)")
                document.prefixes[prefix[1]] = namespace[1:-1]
            case "Import", [str(name)]:
                document.imports.append(self._iri(name))
            case "Ontology", _:
                for index, name in enumerate(args):
                    if index > 1 or type(name) is not str or ":" not in name + ":" * (name[0] == "<"):
                        raise self.stray(name)
                document.iri, document.version_iri = [*map(self._iri, args), "", ""][:2]
            case _:
                raise Malformed(f"{keyword} has the wrong arguments")

    def _key_arguments(self, args: tuple[Any, ...]) -> tuple[Any, ...]:
        match args:
            case [concept, tuple(roles), tuple(properties)]:
                named = [(p, owl.Role) for p in roles] + [(p, owl.DataProperty) for p in properties]
                return (concept, *[self._leaf(p, sort) if type(p) is str else p for p, sort in named])
        raise Malformed("a key is written HasKey(class (object properties) (data properties))")

    def _facet_arguments(self, args: tuple[Any, ...]) -> tuple[Any, ...]:
        facets = []
        for facet, value in zip(args[1::2], args[2::2]):
            literal = self._literal(value) if type(facet) is type(value) is str else None
            if literal is not None:
                facets.append(owl.FacetRestriction(self._iri(facet), literal))
        if len(args) != 2 * len(facets) + 1:
            raise Malformed("DatatypeRestriction takes a datatype, then pairs of a facet and a literal")
        return (args[0], *facets)

    def _leaf(self, token: str, sort: Any) -> Any:
        """What a token stands for where this sort is needed, or None if it cannot be of that sort."""
        leaf = self._leaves.get((token, sort))
        if leaf is None:
            if sort is int:
                leaf = cardinality(token)
            elif token[0] in '"“':
                leaf = self._literal(token)
            elif sort in NAMED and (sort is owl.Individual or not token.startswith("_:")):
                leaf = self._entity(token, NAMED[sort])
            self._leaves[token, sort] = leaf
        return leaf

    def _literal(self, token: str) -> owl.Literal | None:
        parts = _LITERAL.fullmatch(token)
        if parts is None:
            return None
        lexical, language, datatype = parts.groups("")
        return owl.Literal(unescape(lexical), self._iri(datatype) if datatype else XSD + "string", language)

    def _declared_entity(self, token: str, sort: type[owl.Entity]) -> owl.Entity | owl.AnonymousIndividual:
        return self._document.anonymous(token[2:]) if token.startswith("_:") else sort(self._iri(token))

    def _iri(self, token: str) -> str:
        if token[0] == "<":
            return iris.from_file(token[1:-1])
        iri = self._document.expand(token)
        if iri is not None:
            return iri
        prefix, colon, local = token.partition(":")
        if colon and not prefix and local:
            return iris.normal(local)
        if colon:
            raise Malformed(f"the prefix `{prefix}:` is not declared")
        raise Malformed(f"{token[:60]} is no name: write :{token[:60]} or a full <IRI>")
