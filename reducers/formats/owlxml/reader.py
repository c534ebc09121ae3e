"""Reads OWL/XML, whose elements are the constructs of functional syntax."""

from typing import Any

from reducers.formats import iris, xml_parsing
from reducers.formats.constructs import ANNOTATION_AXIOMS, CONSTRUCTS, ENTITIES, Malformed, cardinality
from reducers.formats.document import RULES, Document
from reducers.formats.spelling import suggestion
from reducers.formats.xml_parsing import refusal
from reducers.logic import owl
from reducers.logic.vocabulary import OWL, RDF, XSD

_SKIPPED = frozenset({"Annotation", "DLSafeRule", "DescriptionGraphRule", *ANNOTATION_AXIOMS})
_TEXTUAL = ("Literal", "IRI", "AbbreviatedIRI", "Import")
_OTHERS = (
    "Ontology",
    "Prefix",
    "Declaration",
    "AnnotationAssertion",
    "AnonymousIndividual",
    "FacetRestriction",
)
_ELEMENTS = {
    namespace + name: name
    for name in (*CONSTRUCTS, *ENTITIES, *_SKIPPED, *_TEXTUAL, *_OTHERS)
    for namespace in (OWL, "")
}


def read(text: str, document: Document) -> None:
    xml_parsing.parse(text, document, lambda parser, data: _Handlers(parser, document).attach())


class _Handlers:
    def __init__(self, parser: Any, document: Document) -> None:
        self._parser, self._document = parser, document
        self._base = document.base
        self._text: list[str] = []
        # The element, its attributes, its line and column, and its children so far.
        self._stack: list[tuple[str, dict[str, str], int, int, list[Any]]] = [("", {}, 0, 0, [])]
        self._skipping = 0
        self._entities: dict[tuple[Any, ...], owl.Entity] = {}

    def attach(self) -> None:
        self._document.ignored.clear()
        self._parser.StartElementHandler, self._parser.EndElementHandler = self._start, self._end
        self._parser.CharacterDataHandler = self._text.append

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        parser, name = self._parser, _ELEMENTS.get(tag)
        about_ontology = name == "Annotation" and self._stack[-1][0] == "Ontology"
        if self._skipping or (name in _SKIPPED and not about_ontology):
            if not self._skipping and name in ("DLSafeRule", "DescriptionGraphRule"):
                self._document.ignore(RULES, f"line {parser.CurrentLineNumber}")
            self._skipping += 1
            return
        if name is None:
            local = iris.local_name(tag)
            raise refusal(
                parser, f"<{local}> is no element of OWL/XML{suggestion(local, _ELEMENTS.values())}"
            )
        if len(self._stack) > self._document.limits.nesting:
            raise refusal(parser, self._document.too_deep)
        if (name == "Ontology") != (len(self._stack) == 1):
            raise refusal(parser, "<Ontology> must be the root element")
        if name == "Ontology":
            self._document.iri = iris.from_file(attributes.get("ontologyIRI", ""))
            self._document.version_iri = iris.from_file(attributes.get("versionIRI", ""))
            self._base = attributes.get(iris.XML + "base") or attributes.get("ontologyIRI") or self._base
        self._text.clear()
        self._stack.append((name, attributes, parser.CurrentLineNumber, parser.CurrentColumnNumber, []))

    def _end(self, tag: str) -> None:
        if self._skipping:
            self._skipping -= 1
            return
        name, attributes, line, column, children = self._stack.pop()
        parent = self._stack[-1]
        try:
            if name in CONSTRUCTS:
                if name.endswith("Cardinality"):
                    children.insert(0, cardinality(attributes.get("cardinality", "")))
                node = CONSTRUCTS[name].build(children, lambda text, sort: None)
            elif name in ENTITIES and not children:
                key = (name, *attributes.items())
                node = self._entities.get(key) or self._entities.setdefault(
                    key, self._entity(name, attributes)
                )
            else:
                node = self._other(name, attributes, children)
            if node is None:
                return
            if parent[0] != "Ontology":
                parent[4].append(node)
            elif isinstance(node, owl.Axiom):
                self._document.axioms.setdefault(node, line)
            else:
                raise Malformed(f"expected an axiom, but found <{name}>")
        except Malformed as fault:
            raise refusal(self._parser, fault, (line, column)) from None

    def _entity(self, name: str, attributes: dict[str, str]) -> owl.Entity:
        if "IRI" in attributes:
            return ENTITIES[name](self._iri(attributes["IRI"]))
        if "abbreviatedIRI" in attributes:
            return ENTITIES[name](self._abbreviated(attributes["abbreviatedIRI"]))
        raise Malformed(f"<{name}> needs the attribute IRI or abbreviatedIRI")

    def _iri(self, reference: str) -> str:
        reference = reference.strip()
        if self._base.endswith("#") and not iris.is_absolute(reference) and not reference.startswith("#"):
            return iris.from_file(self._base + reference)  # as the OWL API writes them
        return iris.from_file(iris.resolve(reference, self._base))

    def _abbreviated(self, name: str) -> str:
        iri = self._document.expand(name.strip() if ":" in name else ":" + name.strip())
        if iri is None:
            raise Malformed(f"the prefix of {name} is not declared")
        return iri

    def _other(self, name: str, attributes: dict[str, str], children: list[Any]) -> Any:
        document, text = self._document, "".join(self._text)
        match name, children:
            case "Literal", []:
                datatype = self._iri(attributes.get("datatypeIRI", XSD + "string"))
                language = attributes.get(iris.XML + "lang", "")
                return owl.Literal(
                    text, XSD + "string" if datatype == RDF + "PlainLiteral" else datatype, language
                )
            case "IRI", []:
                return self._iri(text)
            case "AbbreviatedIRI", []:
                return self._abbreviated(text)
            case "AnonymousIndividual", [] if "nodeID" in attributes:
                return document.anonymous(attributes["nodeID"].removeprefix("_:"))
            case "FacetRestriction", [owl.Literal() as literal] if "facet" in attributes:
                return owl.FacetRestriction(self._iri(attributes["facet"]), literal)
            case "Declaration", [owl.Entity() as entity]:
                document.declarations[entity] = None
            case "AnnotationAssertion", [owl.Entity(property), subject, value]:
                if isinstance(subject, str) and isinstance(value, str | owl.Literal):
                    document.annotate(subject, property, value)
            case "Annotation", [owl.Entity(property), value]:
                if isinstance(value, str | owl.Literal):
                    document.annotate("", property, value)
            case "Prefix", [] if "IRI" in attributes:
                document.prefixes[attributes.get("name", "").removesuffix(":")] = attributes["IRI"]
            case "Import", []:
                document.imports.append(self._iri(text))
            case "Ontology", []:
                pass
            case _:
                raise Malformed(f"<{name}> has the wrong attributes or children")
