"""Writes an ontology, merged with its imports, in any of `options.WRITABLE`."""

import re
from dataclasses import replace
from importlib import import_module

from reducers.errors import InputError
from reducers.formats.constructs import BEYOND_OWL
from reducers.formats.document import AnnotationProperty
from reducers.formats.expressions import render
from reducers.formats.iris import RESERVED
from reducers.formats.options import WRITABLE
from reducers.logic import owl
from reducers.logic.node import Node, walk
from reducers.logic.ontology import Annotation, Ontology
from reducers.logic.vocabulary import RDFS

_WRITERS = {
    "functional": ("functional.writer", "write"),
    "manchester": ("notation.manchester_writer", "write"),
    "turtle": ("rdf.writers", "write_turtle"),
    "rdfxml": ("rdf.writers", "write_xml"),
    "owlxml": ("owlxml.writer", "write"),
    "dl": ("notation.dl_writer", "write"),
    "latex": ("notation.latex", "write"),
}
_SORT_ORDER = (
    owl.Class, owl.ObjectProperty, owl.DataProperty, owl.Datatype, AnnotationProperty, owl.NamedIndividual,
)  # fmt: skip


def write(ontology: Ontology, syntax: str) -> str:
    """The text of a file: declarations and annotations sorted by IRI, then the axioms in the order read."""
    if syntax not in _WRITERS:
        raise InputError(f"cannot write {syntax!r}; choose from {', '.join(WRITABLE)}")
    if syntax not in ("dl", "latex"):
        _refuse_roles_beyond_owl(ontology, syntax)
    if syntax not in ("rdfxml", "owlxml", "latex"):
        _refuse_malformed_languages(ontology, syntax)
    module, function = _WRITERS[syntax]
    text: str = getattr(import_module(f"reducers.formats.{module}"), function)(_declared(ontology))
    return text


def _declared(ontology: Ontology) -> Ontology:
    """With every name declared, and every label among the annotations."""
    annotations = dict.fromkeys(ontology.annotations)
    shown = {(a.subject, a.value.lexical) for a in annotations if isinstance(a.value, owl.Literal)}
    for iri, label in ontology.labels.items():
        if (iri, label) not in shown:
            annotations[Annotation(iri, RDFS + "label", owl.Literal(label))] = None
    logical = {p.iri for p in (*ontology.signature.roles, *ontology.signature.data_properties)}
    # An annotation by a property that is also logical would be read back as an assertion.
    kept = sorted((a for a in annotations if a.property not in logical), key=lambda a: a[:2])
    entities = {*ontology.signature.entities, *{AnnotationProperty(a.property) for a in kept}}
    declarations = sorted(
        (e for e in entities if not (e.iri.startswith(RESERVED) and type(e) in _SORT_ORDER[3:5])),
        key=lambda entity: (_SORT_ORDER.index(type(entity)), entity.iri),
    )
    return replace(ontology, declarations=declarations, annotations=kept)


def _refuse_malformed_languages(ontology: Ontology, syntax: str) -> None:
    """XML lets `xml:lang` hold any text."""
    nodes = [*walk(ontology.axioms), *[annotation.value for annotation in ontology.annotations]]
    for language in dict.fromkeys(node.language for node in nodes if isinstance(node, owl.Literal)):
        if not re.fullmatch("([a-z]+(-[a-z0-9]+)*)?", language):
            raise InputError(
                f"{syntax} cannot write the malformed language tag {language!r}", ontology.source
            )


def _refuse_roles_beyond_owl(ontology: Ontology, syntax: str) -> None:
    seen: set[Node] = set()
    for axiom in ontology.axioms:
        for node in walk([axiom], seen.__contains__):
            seen.add(node)
            parts = node.children[isinstance(node, owl.SubObjectPropertyOf) :]
            if isinstance(node, BEYOND_OWL) or any(type(p) is owl.ObjectPropertyChain for p in parts):
                file, line = ontology.origins.get(axiom, (ontology.source, 0))
                cause = (
                    f"{syntax} cannot express this axiom's roles, which lie beyond OWL 2; dl and latex can"
                )
                raise InputError(cause, file, line, excerpt=render(axiom, syntax="dl")[:80])
