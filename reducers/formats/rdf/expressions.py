"""The W3C mapping from nodes to class expressions, data ranges, roles and individuals."""

from typing import Any

from reducers.formats.assembly import Part, Plan
from reducers.formats.constructs import NAMED, NOUNS, Malformed, built_in_sort, cardinality
from reducers.formats.document import Document
from reducers.formats.rdf.graph import BOOLEANS, RESTRICTIONS, Graph, show
from reducers.formats.rdf.kinds import RESERVED, Kinds
from reducers.formats.rdf.triples import UNLABELLED, Term
from reducers.logic import owl

# Each has its construct over classes, then over data.
_CONSTRUCTS: dict[str, tuple[Any, Any]] = {
    "intersectionOf": (owl.ObjectIntersectionOf, owl.DataIntersectionOf),
    "unionOf": (owl.ObjectUnionOf, owl.DataUnionOf),
    "complementOf": (owl.ObjectComplementOf, owl.DataComplementOf),
    "datatypeComplementOf": (None, owl.DataComplementOf),
    "oneOf": (owl.ObjectOneOf, owl.DataOneOf),
    "someValuesFrom": (owl.ObjectSomeValuesFrom, owl.DataSomeValuesFrom),
    "allValuesFrom": (owl.ObjectAllValuesFrom, owl.DataAllValuesFrom),
    "hasValue": (owl.ObjectHasValue, owl.DataHasValue),
    **dict.fromkeys(
        ("minCardinality", "minQualifiedCardinality"), (owl.ObjectMinCardinality, owl.DataMinCardinality)
    ),
    **dict.fromkeys(
        ("maxCardinality", "maxQualifiedCardinality"), (owl.ObjectMaxCardinality, owl.DataMaxCardinality)
    ),
    **dict.fromkeys(
        ("cardinality", "qualifiedCardinality"), (owl.ObjectExactCardinality, owl.DataExactCardinality)
    ),
}


class Expressions:
    def __init__(self, graph: Graph, kinds: Kinds, document: Document) -> None:
        self._graph, self._kinds, self._document = graph, kinds, document

    def expand(self, term: Term, sort: Any) -> Any:
        """The node, or the plan for it, that a term stands for where this sort is needed."""
        if not isinstance(term, str):
            if sort is owl.Literal:
                return owl.Literal(*term)
        elif not term.startswith("_:"):
            if sort in NAMED and self._fits(term, sort):
                return NAMED[sort](term)
        elif sort is owl.Individual:
            if term not in self._graph.nodes:
                return self._anonymous(term)
        elif sort is owl.Role:
            node = self._graph.node(term)
            if list(node) == ["inverseOf"]:
                return Plan(owl.ObjectInverseOf, [Part(node["inverseOf"], owl.Role)])
        elif sort is owl.FacetRestriction:
            (facet, value), *others = self._graph.node(term).items()
            if ":" in facet and not others:
                return Plan(owl.FacetRestriction, [facet, Part(value, owl.Literal)])
        elif sort in (owl.Concept, owl.DataRange):
            return self.described(term, sort)
        raise Malformed(f"{show(term)} is not {NOUNS[sort]}")

    def _fits(self, iri: str, sort: Any) -> bool:
        kinds = self._kinds
        if sort in (owl.Role, owl.DataProperty):
            return NAMED[sort] in kinds.of(iri)
        if sort in (owl.Concept, owl.Class):
            if kinds.is_data_range(iri) or (iri.startswith(RESERVED) and built_in_sort(iri) is not owl.Class):
                self._document.warn(f"{show(iri)} is not a class in OWL 2, but is used and read as one")
            return True
        return sort is owl.Individual or kinds.is_data_range(iri) or not kinds.is_class(iri)

    def _anonymous(self, term: str) -> owl.AnonymousIndividual:
        if not term.startswith(UNLABELLED):
            return self._document.anonymous(term[2:])
        return self._document.unlabelled()

    def described(self, term: str, sort: Any) -> Plan:
        """The class expression or data range that a node's structure describes."""
        node = self._graph.node(term)
        if sort is owl.Concept and ("onProperty" in node or "onProperties" in node):
            return self._restriction(node)
        if sort is owl.DataRange and node.keys() == {"onDatatype", "withRestrictions"}:
            facets = [
                Part(facet, owl.FacetRestriction) for facet in self._graph.items(node["withRestrictions"])
            ]
            return Plan(owl.DatatypeRestriction, [Part(node["onDatatype"], owl.Datatype), *facets])
        (key, value), *others = node.items()
        if others or key not in BOOLEANS:
            raise Malformed(f"a node with {', '.join(node)} is not {NOUNS[sort]}")
        return self.boolean(key, value, sort)

    def boolean(self, key: str, value: Term, sort: Any) -> Plan:
        data = sort is owl.DataRange
        kind = _CONSTRUCTS[key][data]
        if kind is None:
            raise Malformed("the complement of a datatype is not a class")
        if key.endswith("omplementOf"):
            return Plan(kind, [Part(value, sort)])
        if key == "oneOf":
            sort = owl.Literal if data else owl.Individual
        return Plan(kind, [Part(item, sort) for item in self._graph.items(value)])

    def is_data(self, property: Term, filler: Term | None) -> bool:
        """The filler decides for a property that is declared as both."""
        kinds = self._kinds.of(property)
        if owl.DataProperty not in kinds or owl.ObjectProperty not in kinds:
            return owl.DataProperty in kinds
        return filler is not None and (not isinstance(filler, str) or self._kinds.is_data_range(filler))

    def _restriction(self, node: dict[str, Term]) -> Plan:
        properties = [node["onProperty"]] if "onProperty" in node else self._graph.items(node["onProperties"])
        keys = [key for key in node if key in RESTRICTIONS]
        qualifier = node.get("onClass") or node.get("onDataRange")
        counts = len(keys) == 1 and keys[0].endswith("ardinality")
        if len(properties) != 1 or len(keys) != 1 or len(node) != 2 + (counts and qualifier is not None):
            raise Malformed(f"a restriction needs one property and one condition, but has {', '.join(node)}")
        key, value = keys[0], node[keys[0]]
        if key == "hasSelf":
            if value[0] not in ("true", "1") or isinstance(value, str):
                raise Malformed("owl:hasSelf can only be true")
            return Plan(owl.ObjectHasSelf, [Part(properties[0], owl.Role)])
        filler = qualifier if counts else value
        data = self.is_data(properties[0], filler)
        args: list[Any] = [Part(properties[0], owl.DataProperty if data else owl.Role)]
        if filler is not None:
            sorts = (owl.Individual, owl.Literal) if key == "hasValue" else (owl.Concept, owl.DataRange)
            args.append(Part(filler, sorts[data]))
        if counts:
            number = None if isinstance(value, str) else cardinality(value[0])
            if number is None:
                raise Malformed(f"{show(value)} is not a cardinality")
            if filler is None and "ualified" in key:
                raise Malformed("a qualified cardinality needs owl:onClass or owl:onDataRange")
            args.insert(0, number)
        return Plan(_CONSTRUCTS[key][data], args)
