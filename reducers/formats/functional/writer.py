"""Writes functional syntax."""

from collections.abc import Callable, Sequence
from typing import Any

from reducers.formats.constructs import JOINS, make, written_arguments
from reducers.formats.iris import Abbreviator, to_file
from reducers.formats.spelling import literal_text, separated, spell
from reducers.logic import owl
from reducers.logic.node import Node
from reducers.logic.ontology import Ontology


def render(root: Node, name: Callable[[str], str]) -> str:
    def pieces(node: Node) -> Sequence[Any]:
        if isinstance(node, owl.Entity):
            return [name(node.iri)]
        args: Sequence[Any] = written_arguments(node)
        match node:
            case owl.AnonymousIndividual(node_id):
                return ["_:" + node_id]
            case owl.Literal():
                return [literal_text(node, name)]
            case owl.FacetRestriction(facet, literal):
                return [name(facet), " ", literal]
            case owl.HasKey(concept, properties):
                roles = separated([p for p in properties if isinstance(p, owl.Role)], " ")
                data = separated([p for p in properties if isinstance(p, owl.DataProperty)], " ")
                return ["HasKey(", concept, " (", *roles, ") (", *data, "))"]
            case owl.ObjectCardinality() | owl.DataCardinality():
                args = [str(node.n), *args[1:]]
            case _ if len(args) < 2 and type(node) in JOINS:
                return [make(type(node), args)]
        return [type(node).__name__ + "(", *separated(args, " "), ")"]

    return spell(root, pieces)


def write(ontology: Ontology) -> str:
    name = Abbreviator(ontology.prefixes)
    lines = [f"Prefix({prefix}:=<{namespace}>)" for prefix, namespace in name.prefixes.items()]
    header = [f"<{to_file(iri)}>" for iri in (ontology.iri, ontology.version_iri) if iri and ontology.iri]
    lines += ["", "Ontology(" + " ".join(header)]
    assertions = []
    for subject, property, value in ontology.annotations:
        content = name(value) if isinstance(value, str) else literal_text(value, name)
        if subject == ontology.iri:
            lines.append(f"Annotation({name(property)} {content})")
        else:
            assertions.append(f"AnnotationAssertion({name(property)} {name(subject)} {content})")
    lines += [f"Declaration({type(entity).__name__}({name(entity.iri)}))" for entity in ontology.declarations]
    lines += assertions
    lines += [render(axiom, name) for axiom in ontology.axioms]
    return "\n".join([*lines, ")\n"])
