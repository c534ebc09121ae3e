"""The lines of an OBO file: stanzas of `tag: value {qualifiers} ! comment`."""

import re
from typing import NamedTuple

from reducers.formats.document import Document

_BEFORE_COMMENT = re.compile(r'(?:[^"!\\]++|\\.|"(?:[^"\\]++|\\.)*+"|"|(?<=\S)!)*+')
_QUALIFIERS = re.compile(r'(?<=\s)\{\s*[\w:./#-]+\s*=(?:[^"{}]++|"(?:[^"\\]++|\\.)*+")*+\}\Z')
_QUALIFIER = re.compile(r'([\w:./#-]+)\s*=\s*(?:"((?:[^"\\]|\\.)*)"|([^,\s}]*))')
_QUOTED = re.compile(r'"((?:[^"\\]++|\\.)*+)"')
_ESCAPES = {"n": "\n", "t": "\t", "W": " "}


class Clause(NamedTuple):
    tag: str
    value: str
    qualifiers: dict[str, str]
    line: int


class Stanza(NamedTuple):
    """The kind is `term`, `typedef` or `instance`; the header has none."""

    kind: str
    line: int
    clauses: list[Clause]

    def values(self, tag: str) -> list[str]:
        return [clause.value for clause in self.clauses if clause.tag == tag]


def unescape(text: str) -> str:
    return re.sub(r"\\(.)", lambda match: _ESCAPES.get(match[1], match[1]), text) if "\\" in text else text


def split_quoted(value: str) -> tuple[str, str]:
    """The quoted text that a value begins with, and the rest."""
    found = _QUOTED.match(value)
    return (unescape(found[1]), value[found.end() :]) if found else (unescape(value), "")


def stanzas(text: str, document: Document) -> list[Stanza]:
    found = [Stanza("", 1, [])]
    clauses, none = found[0].clauses, dict[str, str]()
    for number, line in enumerate(text.split("\n"), 1):
        line = line.strip()
        if not line or line[0] in "!#":
            continue
        if line[0] == "[" and "]" in line:
            clauses = []
            found.append(Stanza(line[1 : line.index("]")].strip().lower(), number, clauses))
            continue
        tag, colon, value = line.partition(":")
        tag = tag.rstrip()
        if not colon or " " in tag:
            cut = "; is the file truncated?" if text.endswith(line) else ""
            raise document.error_at(f"expected `tag: value` or a stanza such as [Term]{cut}", text, number)
        if "!" in value and (kept := _BEFORE_COMMENT.match(value)):
            value = kept[0]
        value, qualifiers = value.strip(), none
        if value.endswith("}") and (block := _QUALIFIERS.search(value)):
            qualifiers = {name: quoted or bare for name, quoted, bare in _QUALIFIER.findall(block[0])}
            value = value[: block.start()].rstrip()
        clauses.append(Clause(tag.lower(), value, qualifiers, number))
    return found
