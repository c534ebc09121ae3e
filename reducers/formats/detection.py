"""Tells the syntax of a file from its content, so that one parser reads it and one message comes back."""

import re

from reducers.errors import InputError
from reducers.formats.document import Document
from reducers.formats.functional.reader import KEYWORDS_IN_ANY_CASE

_COMMENTS = re.compile(r"(?:\s++|#\|(?s:.*?)\|#|(?:#|;|//|%|!\s)[^\n\r]*+)*+")
_XML_PROLOGUE = r"(?s)(?:\s++|<\?.*?\?>|<!--.*?-->|<!DOCTYPE[^\[>]*+(?:\[.*?\]\s*)?>)*+"
_IRI = r"<[^<>\s]*>"
_STARTS = (
    ("xml", r"<[?!]|<[\w.-]+(:[\w.-]+)?\s+[\w:.-]+\s*=|<(rdf:RDF|Ontology|html|head|body)\s*/?>"),
    ("manchester", r"(Prefix|Ontology|Import):(\s*<|\s+[\w.-]*:\s*<|:\s*<)|(?-i:Ontology:)"),
    ("obo", r"(format-version|data-version|default-namespace|ontology|date|saved-by|auto-generated-by"
            r"|subsetdef|remark|idspace):\s|\[(Term|Typedef|Instance)\]"),
    ("manchester", r"(Class|ObjectProperty|DataProperty|AnnotationProperty|Datatype|Individual):\s"),
    ("turtle", r"@(prefix|base|version)\b"),
    ("jsonld", r"""(\[\s*)?\{\s*("[^"]*"\s*:|\}\s*\]?\s*\Z)"""),
    ("krss", r"\(\s*(def(ine-|prim|concept|role|attr|disj)[\w-]*|implies\w*|in-(knowledge-base|tbox|abox)"
             r"|signature|instance|related|equivalent|disjoint|transitive|functional|full-reset|domain|range)"
             r"(\s+(?![⊓⊔,]|(and|or|some|only)\s)|\))"),
)  # fmt: skip
_SPARQL_HEADER = rf"(?i)(?:(?:prefix\s+[\w.-]*:|base)\s*{_IRI}(?:\s|#[^\n]*)*+)*+"
_TERM = rf"(?:{_IRI}|[\w.-]*:[\w.%-]*+)"
_TRIPLE = (
    rf"""(?:{_TERM}\s*+(?:a\s|{_IRI}|[\w.-]*:[\w.%-]++)\s*+(?:{_TERM}|["'\[(0-9+-]|true|false)|\[[^=])"""
)


def detect(text: str, document: Document) -> str:
    """One of `options.READABLE`. What is plainly no ontology is called what it is."""
    comments = _COMMENTS.match(text)
    start = comments.end() if comments else 0
    if not text or text.isspace():
        raise InputError("the file is empty", document.source)
    head = text[start : start + 2000]
    if head.startswith("version https://git-lfs"):
        raise InputError(
            "the file is a Git LFS pointer; `git lfs pull` fetches the ontology", document.source
        )
    if "\x00" in head:
        raise InputError("the file holds binary data, not an ontology", document.source)
    if re.match(r"[45]\d\d:? +[A-Z][a-z]|Not Found\s*\Z", head):
        raise document.error("the file is a web server's error message, not an ontology", text, start)
    call = re.match(r"([A-Za-z]+)\s*\(", head)
    if call and KEYWORDS_IN_ANY_CASE.get(call[1].lower()) in ("Prefix", "Ontology", "Declaration", "Import"):
        return "functional"
    if "⊑" not in head.partition("\n")[0] or head.startswith(("<?", "<!", '{"', "@")):
        for syntax, pattern in _STARTS:
            if re.match(pattern, head, re.IGNORECASE):
                return _xml_syntax(text, start, document) if syntax == "xml" else syntax
    header = re.compile(_SPARQL_HEADER).match(text, start)
    return "turtle" if header and re.compile(_TRIPLE).match(text, header.end()) else "dl"


def _xml_syntax(text: str, start: int, document: Document) -> str:
    root = re.compile(_XML_PROLOGUE + r"<(?:[\w.-]+:)?([\w.-]+)([^>]*)").match(text, start)
    name, attributes = (root[1], root[2]) if root else ("RDF", "")
    if name.lower() in ("html", "head", "body") or text[start : start + 14].lower() == "<!doctype html":
        cause = "the file is an HTML page, not an ontology; download the raw file that the page shows"
        raise InputError(cause, document.source)
    if name == "Ontology" and ":about" not in attributes:
        return "owlxml"
    if name != "RDF" and "rdf" not in attributes:
        raise InputError(
            f"the file is XML with the root <{name}>, neither RDF/XML nor OWL/XML", document.source
        )
    return "rdfxml"
