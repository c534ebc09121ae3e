"""The Alignment format of the OAEI, level 0, in RDF/XML."""

from collections.abc import Iterable
from typing import Any

from reducers.errors import InputError
from reducers.formats import iris, xml_parsing
from reducers.formats.document import Document
from reducers.formats.xml_parsing import escape
from reducers.logic.ontology import Ontology
from reducers.logic.vocabulary import RDF, XSD
from reducers.workbench.alignment.correspondences import RELATIONS, Correspondence, confidence_of

_NAMESPACE = "http://knowledgeweb.semanticweb.org/heterogeneity/alignment"
_FIELDS = ("entity1", "entity2", "relation", "measure")
_SPELLINGS = {
    **{sign: sign for sign in RELATIONS},
    **{symbol: sign for sign, symbol in RELATIONS.items()},
    "equiv": "=",
    "equivalence": "=",
    "subsumed": "<",
    "subsumedby": "<",
    "subsume": ">",
    "subsumes": ">",
    "incompat": "%",
    "disjoint": "%",
    "disjointfrom": "%",
}


class _Reader:
    def __init__(self, document: Document) -> None:
        self._document = document
        self.attach(None, b"")

    def attach(self, parser: Any, _: bytes) -> None:
        self._parser, self.is_alignment = parser, False
        self.found: list[Correspondence] = []
        self._cell: dict[str, str] = {}
        self._field = ""
        self._document.ignored.clear()
        if parser:
            parser.StartElementHandler, parser.EndElementHandler = self._start, self._end
            parser.CharacterDataHandler = self._text

    def _start(self, name: str, attributes: dict[str, str]) -> None:
        name = _local(name)
        iri = attributes.get(RDF + "resource") or attributes.get(RDF + "about", "")
        self.is_alignment |= name == "Alignment"
        if name == "Cell":
            self._cell = {_local(key): text for key, text in attributes.items() if _local(key) in _FIELDS}
        elif name in _FIELDS:
            self._field, self._cell[name] = name, iri
        elif self._field and iri and not self._cell[self._field].strip():
            self._cell[self._field] = iri  # EDOAL wraps a name in an element
        elif self._field:
            self._cell["complex"] = name

    def _text(self, text: str) -> None:
        if self._field:
            self._cell[self._field] += text

    def _end(self, name: str) -> None:
        if _local(name) == self._field:
            self._field = ""
        elif _local(name) == "Cell":
            source, target, relation, measure = (self._cell.get(field, "").strip() for field in _FIELDS)
            line = self._parser.CurrentLineNumber
            # The Alignment API also writes the name of a Java class.
            sign = _SPELLINGS.get(relation.rpartition(".")[2].lower().removesuffix("relation") or "=")
            if "complex" in self._cell:
                self._document.ignore("correspondences between expressions", f"line {line}")
            elif not source or not target:
                raise InputError("a Cell needs an entity1 and an entity2", self._document.source, line)
            elif sign is None:
                self._document.ignore(
                    "correspondences with no logical meaning", f"`{relation}` on line {line}"
                )
            else:
                confidence = confidence_of(measure, self._document.source, line)
                self.found.append(
                    Correspondence(iris.from_file(source), iris.from_file(target), sign, confidence)
                )


def _local(name: str) -> str:
    """Files disagree on whether the namespace ends in `#`."""
    return name.removeprefix(_NAMESPACE).lstrip("#/")


def read(text: str, document: Document) -> list[Correspondence]:
    reader = _Reader(document)
    xml_parsing.parse(text, document, reader.attach)
    if not reader.is_alignment:
        raise InputError("the XML has no Alignment element", document.source)
    return reader.found


def write(correspondences: Iterable[Correspondence], first: Ontology, second: Ontology) -> str:
    def resource(iri: str) -> str:
        return escape(iris.to_file(iri, absolute=True))

    lines = [
        '<?xml version="1.0" encoding="utf-8"?>',
        f'<rdf:RDF xmlns="{_NAMESPACE}#" xmlns:rdf="{RDF}">',
        "<Alignment>",
        "  <xml>yes</xml>",
        "  <level>0</level>",
        "  <type>**</type>",
    ]
    for tag, ontology in (("onto1", first), ("onto2", second)):
        if ontology.iri:
            lines.append(f'  <{tag}><Ontology rdf:about="{resource(ontology.iri)}"/></{tag}>')
    for each in correspondences:
        lines += [
            "  <map>",
            "    <Cell>",
            f'      <entity1 rdf:resource="{resource(each.source)}"/>',
            f'      <entity2 rdf:resource="{resource(each.target)}"/>',
            f"      <relation>{escape(each.relation)}</relation>",
            f'      <measure rdf:datatype="{XSD}float">{each.confidence}</measure>',
            "    </Cell>",
            "  </map>",
        ]
    return "\n".join([*lines, "</Alignment>", "</rdf:RDF>\n"])
