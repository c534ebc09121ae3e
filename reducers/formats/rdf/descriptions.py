"""The W3C mapping from axioms to RDF, as nested descriptions that Turtle and RDF/XML both write."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Any, NamedTuple

from reducers.formats.constructs import JOINS, make, written_arguments
from reducers.formats.document import AnnotationProperty
from reducers.formats.rdf.graph import TYPE
from reducers.logic import owl
from reducers.logic.node import Node, unexpected
from reducers.logic.ontology import Ontology
from reducers.logic.vocabulary import OWL, RDFS, XSD


class Resource(NamedTuple):
    iri: str


class Collection(NamedTuple):
    items: Sequence[Any]


class Description(NamedTuple):
    """A subject (None for a blank node) and its pairs of a predicate and an object.

    An object is a resource, a collection, or syntax, which `describe` takes one level further.
    """

    subject: Resource | owl.AnonymousIndividual | None
    pairs: Sequence[tuple[str, Any]]


_DECLARED = {
    owl.Class: OWL + "Class", owl.ObjectProperty: OWL + "ObjectProperty", owl.Datatype: RDFS + "Datatype",
    owl.DataProperty: OWL + "DatatypeProperty", owl.NamedIndividual: OWL + "NamedIndividual",
    AnnotationProperty: OWL + "AnnotationProperty",
}  # fmt: skip
# By the names of the constructs, less `Object` and `Data`.
_LISTS = {"IntersectionOf": "intersectionOf", "UnionOf": "unionOf", "OneOf": "oneOf"}
_CONDITIONS = {"SomeValuesFrom": "someValuesFrom", "AllValuesFrom": "allValuesFrom", "HasValue": "hasValue"}
_COUNTS = {
    "MinCardinality": ("minCardinality", "minQualifiedCardinality"),
    "MaxCardinality": ("maxCardinality", "maxQualifiedCardinality"),
    "ExactCardinality": ("cardinality", "qualifiedCardinality"),
}
_PAIRS = {
    "SubClassOf": RDFS + "subClassOf", "SubPropertyOf": RDFS + "subPropertyOf",
    "EquivalentClasses": OWL + "equivalentClass", "EquivalentProperties": OWL + "equivalentProperty",
    "DisjointClasses": OWL + "disjointWith", "DisjointProperties": OWL + "propertyDisjointWith",
    "PropertyDomain": RDFS + "domain", "PropertyRange": RDFS + "range", "InverseProperties": OWL + "inverseOf",
    "SameIndividual": OWL + "sameAs", "DifferentIndividuals": OWL + "differentFrom",
    "DatatypeDefinition": OWL + "equivalentClass",
}  # fmt: skip
_GROUPS = {
    "DisjointClasses": "AllDisjointClasses", "DisjointProperties": "AllDisjointProperties",
    "DifferentIndividuals": "AllDifferent",
}  # fmt: skip


def _name(node: Node) -> str:
    name = type(node).__name__
    return name if name.startswith("Datatype") else name.replace("Object", "").replace("Data", "")


def _blank(kind: str, **pairs: Any) -> Description:
    return Description(None, [(TYPE, Resource(kind)), *[(OWL + key, value) for key, value in pairs.items()]])


def describe(node: Any) -> Any:
    """A resource, literal, anonymous individual, collection or description."""
    while type(node) in JOINS and len(node.args) < 2:
        node = make(type(node), node.args)
    if isinstance(node, owl.Entity):
        return Resource(node.iri)
    if not isinstance(node, Node) or isinstance(node, owl.Literal | owl.AnonymousIndividual):
        return node
    name, args = _name(node), written_arguments(node)
    data = type(node).__name__.startswith("Data")
    kind, restriction = RDFS + "Datatype" if data else OWL + "Class", OWL + "Restriction"
    if name in _LISTS:
        return _blank(kind, **{_LISTS[name]: Collection(args)})
    if name in _CONDITIONS:
        return _blank(restriction, onProperty=args[0], **{_CONDITIONS[name]: args[1]})
    if name in _COUNTS:
        count = {_COUNTS[name][len(args) - 2]: owl.Literal(str(args[0]), XSD + "nonNegativeInteger")}
        filler = {"onDataRange" if data else "onClass": args[2]} if args[2:] else {}
        return _blank(restriction, onProperty=args[1], **count, **filler)
    match node:
        case owl.ObjectComplementOf(operand):
            return _blank(kind, complementOf=operand)
        case owl.DataComplementOf(operand):
            return _blank(kind, datatypeComplementOf=operand)
        case owl.ObjectHasSelf(role):
            return _blank(restriction, onProperty=role, hasSelf=owl.Literal("true", XSD + "boolean"))
        case owl.ObjectInverseOf(role):
            return Description(None, [(OWL + "inverseOf", role)])
        case owl.DatatypeRestriction(datatype, facets):
            return _blank(kind, onDatatype=datatype, withRestrictions=Collection(facets))
        case owl.FacetRestriction(facet, literal):
            return Description(None, [(facet, literal)])
    unexpected(node)


def _statements(axiom: owl.Axiom) -> Iterator[tuple[Any, str, Any] | Description]:
    name, args = _name(axiom), axiom.args
    match axiom:
        case owl.SubObjectPropertyOf(owl.ObjectPropertyChain(roles), sup):
            yield sup, OWL + "propertyChainAxiom", Collection(roles)
        case owl.DisjointUnion(whole, parts):
            yield whole, OWL + "disjointUnionOf", Collection(parts)
        case owl.HasKey(concept, properties):
            yield concept, OWL + "hasKey", Collection(properties)
        case owl.RoleCharacteristic() | owl.FunctionalDataProperty():
            yield args[0], TYPE, Resource(OWL + name)
        case owl.ClassAssertion(concept, individual):
            yield individual, TYPE, concept
        case owl.ObjectPropertyAssertion() | owl.DataPropertyAssertion():
            property, source, target = args
            while isinstance(property, owl.ObjectInverseOf):
                property, source, target = property.role, target, source
            yield source, property.iri, target
        case owl.NegativeObjectPropertyAssertion() | owl.NegativeDataPropertyAssertion():
            target = {"targetValue" if isinstance(args[2], owl.Literal) else "targetIndividual": args[2]}
            yield _blank(OWL + name, sourceIndividual=args[1], assertionProperty=args[0], **target)
        case owl.InverseObjectProperties(owl.ObjectInverseOf() as first, second):
            yield second, _PAIRS[name], first
        case _ if name in _GROUPS and len(args) != 2:
            yield _blank(OWL + _GROUPS[name], members=Collection(args))
        case _:
            for first, second in pairwise(args * (1 + (len(args) == 1))):
                yield first, _PAIRS[name], second


def descriptions(ontology: Ontology) -> list[Description]:
    """The header, then one for each named subject, then those of blank subjects."""
    header: list[tuple[str, Any]] = [(TYPE, Resource(OWL + "Ontology"))]
    if ontology.iri and ontology.version_iri:
        header.append((OWL + "versionIRI", Resource(ontology.version_iri)))
    named: dict[Any, list[tuple[str, Any]]] = defaultdict(list)
    named[Resource(ontology.iri) if ontology.iri else None] = header
    for entity in ontology.declarations:
        named[Resource(entity.iri)].append((TYPE, Resource(_DECLARED[type(entity)])))
    for iri, property, value in ontology.annotations:
        named[Resource(iri)].append((property, Resource(value) if isinstance(value, str) else value))
    blank = []
    for axiom in ontology.axioms:
        for statement in _statements(axiom):
            if isinstance(statement, Description):
                blank.append(statement)
            elif isinstance(subject := describe(statement[0]), Description):
                blank.append(Description(None, [*subject.pairs, statement[1:]]))
            else:
                named[subject].append(statement[1:])
    return [Description(*item) for item in named.items()] + blank
