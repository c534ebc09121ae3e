"""Two ontologies as one."""

from pathlib import Path

from reducers.formats import iris
from reducers.logic import owl
from reducers.logic.node import Node, substitute
from reducers.logic.ontology import Ontology
from reducers.logic.signature import FreshNames


def merged(first: Ontology, second: Ontology) -> Ontology:
    """Anonymous individuals belong to their file, so they are kept apart."""
    fresh = FreshNames(first.signature, second.signature)
    apart: dict[Node, Node] = {
        a: fresh(owl.AnonymousIndividual)
        for a in second.signature.individuals
        if isinstance(a, owl.AnonymousIndividual) and a in first.signature
    }
    prefixes = {**second.prefixes, **first.prefixes}
    for ontology in (first, second):
        # Both tend to call their own namespace `:`, which would not tell their names apart.
        stem = "".join(filter(str.isalnum, Path(ontology.source).name.partition(".")[0]))
        if (
            ontology.prefixes.get("")
            and stem[:1].isalpha()
            and stem not in {**iris.WELL_KNOWN_PREFIXES, **prefixes}
        ):
            prefixes[stem] = ontology.prefixes[""]
    prefixes.pop("", None)
    return Ontology(
        [*first.axioms, *(substitute(axiom, apart) if apart else axiom for axiom in second.axioms)],
        [*first.declarations, *second.declarations],
        prefixes=prefixes,
        labels={**second.labels, **first.labels},
    )
