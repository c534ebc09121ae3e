"""Writes a Manchester document: a frame for each name, then the axioms that belong to no name."""

from collections import defaultdict
from typing import Any

from reducers.formats.document import AnnotationProperty
from reducers.formats.iris import Abbreviator, has_plain_names, to_file
from reducers.formats.notation.printer import AXIOMS, CHARACTERISTICS, FACTS, Manchester
from reducers.logic import owl
from reducers.logic.node import Node
from reducers.logic.ontology import Ontology

_FRAMES = (
    (owl.Concept, "Class"), (owl.Role, "ObjectProperty"), (owl.DataProperty, "DataProperty"),
    (owl.Datatype, "Datatype"), (owl.Individual, "Individual"), (AnnotationProperty, "AnnotationProperty"),
)  # fmt: skip


def write(ontology: Ontology) -> str:
    abbreviate = Abbreviator(ontology.prefixes, absolute=has_plain_names(ontology))

    def name(entity: Any) -> str:
        return abbreviate(entity.iri) if isinstance(entity, owl.Entity) else f"_:{entity.node_id}"

    text = Manchester(name)
    notes = defaultdict(list)
    for subject, property, value in ontology.annotations:
        content = abbreviate(value) if isinstance(value, str) else text(value)
        notes[subject].append(f"    Annotations: {abbreviate(property)} {content}")
    lines = [f"Prefix: {prefix}: <{namespace}>" for prefix, namespace in abbreviate.prefixes.items()]
    names = [f"<{to_file(iri)}>" for iri in (ontology.iri, ontology.version_iri) if iri and ontology.iri]
    lines += ["", " ".join(["Ontology:", *names]), *notes.pop(ontology.iri, [])]
    frames: dict[Node, list[str]] = {entity: notes.pop(entity.iri, []) for entity in ontology.declarations}
    listings = []
    for axiom in ontology.axioms:
        listing = AXIOMS[type(axiom)][1] if type(axiom) in AXIOMS else ""
        if isinstance(axiom, owl.SubClassOf) and not isinstance(axiom.sub, owl.Class):
            # The syntax has no general inclusions, and the OWL API reads no extension that adds them.
            sub, sup = text(axiom.sub), text(axiom.sup)
            listings += ["", f"EquivalentClasses: {sub}, ({sub}) and ({sup})"]
        elif listing and (len(axiom.args) != 2 or not isinstance(axiom.args[0], owl.Entity)):
            like_inclusion = len(axiom.args) == 2 and axiom.args[0] in axiom.args[1].children
            listings += ["", f"{listing}: {', '.join(map(text, axiom.args[:: -1 if like_inclusion else 1]))}"]
        else:
            about, section = _section(axiom, text)
            frames.setdefault(about, []).append(f"    {section}")
    for about, sections in frames.items():
        keyword = next(keyword for sort, keyword in _FRAMES if isinstance(about, sort))
        lines += ["", f"{keyword}: {text(about)}", *sections]
    return "\n".join([*lines, *listings, ""])


def _section(axiom: owl.Axiom, text: Manchester) -> tuple[Node, str]:
    """The subject of the frame that holds the axiom, and the axiom's line there."""
    kind, (first, *rest) = type(axiom), axiom.args
    if kind in CHARACTERISTICS:
        return first, f"Characteristics: {CHARACTERISTICS[kind][0]}"
    if kind in FACTS:
        return rest[0], f"Facts: {'' if FACTS[kind] else 'not '}{text(first)} {text(rest[1])}"
    if kind is owl.ClassAssertion:
        return rest[0], f"Types: {text(first)}"
    if isinstance(first, owl.ObjectPropertyChain):
        return rest[0], f"SubPropertyChain: {text(first)}"
    return first, f"{AXIOMS[kind][0]}: {', '.join(map(text, rest))}"
