"""Runs expat over a file: entities are bounded, external ones are never read, and errors have positions."""

import re
from collections import Counter
from collections.abc import Callable
from typing import Any
from xml.parsers import expat

from reducers.errors import InputError
from reducers.formats.constructs import Malformed
from reducers.formats.document import Document
from reducers.formats.options import MEGABYTE
from reducers.logic.vocabulary import STANDARD_PREFIXES

_REFERENCE = re.compile(r"&([^\s&;#<>]+);")
_PREDEFINED = ("lt", "gt", "amp", "quot", "apos")
_MOST_NESTED_ENTITIES = 500  # expat recurses through them
_CODES = expat.errors.codes
_UNDECLARED = (_CODES[expat.errors.XML_ERROR_UNBOUND_PREFIX], _CODES[expat.errors.XML_ERROR_UNDEFINED_ENTITY])
_CUT_SHORT = tuple(
    _CODES[message]
    for message in (
        expat.errors.XML_ERROR_NO_ELEMENTS, expat.errors.XML_ERROR_UNCLOSED_TOKEN,
        expat.errors.XML_ERROR_PARTIAL_CHAR, expat.errors.XML_ERROR_UNCLOSED_CDATA_SECTION,
    )
)  # fmt: skip
_ILLEGAL = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_ESCAPES = str.maketrans(
    {"&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;", "\r": "&#13;", "\n": "&#10;", "\t": "&#9;"}
)


def escape(text: str) -> str:
    """For an attribute or the content of an element."""
    illegal = _ILLEGAL.search(text)
    if illegal:
        raise InputError(f"XML cannot hold the character U+{ord(illegal[0]):04X} in {text[:40]!r}")
    return text.translate(_ESCAPES)


def parse(text: str, document: Document, attach: Callable[[Any, bytes], None]) -> None:
    """`attach(parser, data)` sets the handlers, which see a name as its namespace and local part joined.

    It is called again, and must start afresh, if the file first needs the standard prefixes declared.
    """
    # Blanked, a declaration can neither contradict the decoding nor be out of place.
    declaration = re.match(r"\s*<\?xml\s[^>]*\?>", text)
    source = re.sub(r"\S", " ", declaration[0]) + text[declaration.end() :] if declaration else text
    for last_try in (False, True):
        parser = expat.ParserCreate("utf-8", namespace_separator="")
        parser.buffer_text = True
        data = source.encode(errors="surrogatepass")
        _guard_entities(parser, source, document)
        attach(parser, data)
        try:
            parser.Parse(data, True)
            return
        except _Refused as fault:
            raise document.error_at(fault.cause, text, fault.line, fault.column + 1) from None
        except expat.ExpatError as error:
            if last_try or error.code not in _UNDECLARED:
                cause = f"the XML is not well-formed: {expat.ErrorString(error.code)}"
                if error.code in _CUT_SHORT:
                    cause = "the file is truncated: it ends before its XML does"
                raise document.error_at(cause, text, error.lineno, error.offset + 1) from None
        except (ValueError, LookupError) as error:  # an encoding declaration that expat does not know
            raise InputError(f"the XML is not well-formed: {error}", document.source) from None
        finally:
            # The handlers hold the parser; in a cycle, they would keep the whole file in memory.
            for name in dir(parser):
                if name.endswith("Handler"):
                    setattr(parser, name, None)
        source = _with_standard_prefixes(source)


class _Refused(Exception):
    def __init__(self, cause: str, line: int, column: int) -> None:
        self.cause, self.line, self.column = cause, line, column


def refusal(parser: Any, cause: str | Malformed, place: tuple[int, int] | None = None) -> Exception:
    """What a handler raises to stop at this element, or at an earlier line and column."""
    return _Refused(str(cause), *(place or (parser.CurrentLineNumber, parser.CurrentColumnNumber)))


def _with_standard_prefixes(text: str) -> str:
    root = re.search(r"<!--.*?-->|<([\w:.-]+)([^>]*)", text, re.DOTALL)
    while root and not root[1]:
        root = root.re.search(text, root.end())
    if root:
        missing = [
            f' xmlns:{p}="{iri}"' for p, iri in STANDARD_PREFIXES.items() if f"xmlns:{p}=" not in root[2]
        ]
        text = text[: root.end(1)] + "".join(missing) + text[root.end(1) :]
    for prefix, namespace in STANDARD_PREFIXES.items():
        if not re.search(rf"<!ENTITY\s+{prefix}\s", text):
            text = text.replace(f"&{prefix};", namespace)
    return text


def _guard_entities(parser: Any, text: str, document: Document) -> None:
    values: dict[str, str] = {}
    external: set[str] = set()
    nested: list[str] = []

    def doctype(name: str, system_id: str | None, *others: object) -> None:
        if system_id:
            external.add("")

    def declare(name: str, is_parameter: bool, value: str | None, *others: object) -> None:
        if value is None or is_parameter:
            external.add(name)
            return
        values.setdefault(name, value)
        nested.extend([name] * ("&" in value))
        if len(nested) > _MOST_NESTED_ENTITIES:
            raise refusal(parser, f"more than {_MOST_NESTED_ENTITIES} XML entities refer to other entities")

    def check() -> None:
        uses = Counter(_REFERENCE.findall(text))
        for name in uses:
            # With declarations that it cannot see, expat would leave the reference out in silence.
            if external and name not in values and name not in _PREDEFINED:
                raise refusal(parser, f"the entity &{name}; is defined outside the file, which is never read")
        limit = document.limits.entity_expansion
        sizes = _expanded_sizes(values, limit)
        if sum(sizes.get(name, 0) * count for name, count in uses.items()) > limit:
            cause = f"XML entities expand to more than {limit / MEGABYTE:g} MB"
            raise refusal(parser, f"{cause}; --max-entity-expansion raises the limit")

    def outside(*names: object) -> int:
        raise refusal(parser, "an entity is defined outside the file, which is never read")

    parser.StartDoctypeDeclHandler = doctype
    parser.EntityDeclHandler = declare
    parser.EndDoctypeDeclHandler = check
    parser.ExternalEntityRefHandler = parser.SkippedEntityHandler = outside


def _expanded_sizes(values: dict[str, str], limit: int) -> dict[str, int]:
    """Up to just over the limit. A recursive entity is left for expat to refuse."""
    sizes = {name: len(value) for name, value in values.items()}
    inner = {name: Counter(_REFERENCE.findall(value)) for name, value in values.items() if "&" in value}
    while ready := [name for name, uses in inner.items() if inner.keys().isdisjoint(uses)]:
        for name in ready:
            expanded = sum(sizes.get(used, 0) * count for used, count in inner.pop(name).items())
            sizes[name] = min(limit + 1, sizes[name] + expanded)
    return sizes
