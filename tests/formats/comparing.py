"""Compares readings of an ontology up to the normalisations that docs/formats.md states."""

from itertools import pairwise

from reducers.logic import owl
from reducers.logic.node import fold, rebuild

CHAINED = (
    owl.EquivalentClasses,
    owl.EquivalentObjectProperties,
    owl.EquivalentDataProperties,
    owl.SameIndividual,
)
SETS = (owl.ObjectIntersectionOf, owl.ObjectUnionOf, owl.DataIntersectionOf, owl.DataUnionOf)


def _normal(node, children):
    if isinstance(node, owl.AnonymousIndividual):
        return owl.AnonymousIndividual("any")
    if isinstance(node, (*SETS, *CHAINED, owl.ObjectOneOf)):
        children = list(dict.fromkeys(children))
        return children[0] if len(children) == 1 and isinstance(node, SETS) else type(node)(*children)
    return rebuild(node, children)


def without_repeats(axioms):
    """With no repeated operands, no `A ≡ A`, and no identifiers of anonymous individuals."""
    memo = {}
    found = {fold(axiom, _normal, memo) for axiom in axioms}
    return {axiom for axiom in found if not isinstance(axiom, CHAINED) or len(axiom.args) > 1}


def as_in_rdf(axioms):
    """RDF has only binary equivalences, and no assertion of an inverse."""
    found = set()
    for axiom in axioms:
        while isinstance(axiom, owl.ObjectPropertyAssertion) and isinstance(axiom.role, owl.ObjectInverseOf):
            axiom = owl.ObjectPropertyAssertion(axiom.role.role, axiom.target, axiom.source)
        if isinstance(axiom, CHAINED):
            found.update(type(axiom)(*pair) for pair in pairwise(axiom.args * (1 + (len(axiom.args) == 1))))
        else:
            found.add(axiom)
    return found
