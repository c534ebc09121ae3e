"""Assertions about anonymous individuals, rolled up into one concept so that they can be denied."""

from collections import defaultdict
from collections.abc import Sequence

from reducers.errors import Unsupported
from reducers.logic import owl
from reducers.logic.node import Node, walk

_CANNOT = "the anonymous individuals of the goal {}, which OWL 2 DL does not allow"


def variables(node: Node) -> list[owl.AnonymousIndividual]:
    return [each for each in walk([node]) if isinstance(each, owl.AnonymousIndividual)]


def anonymous_groups(axioms: Sequence[owl.Axiom]) -> tuple[list[owl.Axiom], list[list[owl.Axiom]]]:
    """The axioms without anonymous individuals, and the others grouped by those they share.

    In a group, each axiom after the first shares one with an earlier axiom.
    """
    mentions = {axiom: variables(axiom) for axiom in axioms}
    about: dict[owl.Individual, list[owl.Axiom]] = defaultdict(list)
    for axiom, individuals in mentions.items():
        for individual in individuals:
            about[individual].append(axiom)
    groups: list[list[owl.Axiom]] = []
    placed: set[owl.Axiom] = set()
    for first in (axiom for axiom in mentions if mentions[axiom] and axiom not in placed):
        group = [first]
        placed.add(first)
        for axiom in group:
            for individual in mentions[axiom]:
                new = [other for other in about.pop(individual, ()) if other not in placed]
                placed.update(new)
                group += new
        groups.append(group)
    return [axiom for axiom in mentions if not mentions[axiom]], groups


def denial(group: Sequence[owl.Axiom]) -> owl.Axiom:
    """An axiom that holds exactly when no choice of elements makes the whole group true."""
    concepts: dict[owl.Individual, list[owl.Concept]] = defaultdict(list)
    links: dict[owl.Individual, dict[owl.Individual, list[owl.Role]]] = defaultdict(lambda: defaultdict(list))
    anchors: list[tuple[owl.AnonymousIndividual, owl.ObjectHasValue]] = []
    for axiom in group:
        match axiom:
            case owl.ObjectPropertyAssertion(
                role, owl.AnonymousIndividual() as x, owl.AnonymousIndividual() as y
            ) if x is not y and not variables(role):
                links[x][y].append(role)
                links[y][x].append(owl.inverse(role))
            case _:
                x, concept = _as_membership(axiom)
                concepts[x].append(concept)
                if isinstance(concept, owl.ObjectHasValue):
                    anchors.append((x, concept))
    # Starting from a named neighbour spares the reasoner a nominal and a general inclusion.
    anchor = min(anchors, key=repr, default=None)
    root = anchor[0] if anchor else min({*concepts, *links}, key=repr)
    if anchor:
        concepts[root].remove(anchor[1])
    parent: dict[owl.Individual, owl.Individual] = {root: root}
    order = [root]
    for node in order:
        for child in (other for other in links[node] if other is not parent[node]):
            if child in parent:
                raise Unsupported(_CANNOT.format("form a cycle"))
            parent[child] = node
            order.append(child)
    for child in reversed(order[1:]):
        roles = list(dict.fromkeys(links[parent[child]][child]))
        step = roles[0] if len(roles) == 1 else owl.RoleIntersection(*roles)
        concepts[parent[child]].append(owl.ObjectSomeValuesFrom(step, owl.conjunction(concepts[child])))
    whole = owl.conjunction(concepts[root])
    if anchor is None:
        return owl.SubClassOf(whole, owl.NOTHING)
    none_there = owl.ObjectAllValuesFrom(owl.inverse(anchor[1].role), owl.complement(whole))
    return owl.ClassAssertion(none_there, anchor[1].individual)


def _as_membership(axiom: owl.Axiom) -> tuple[owl.AnonymousIndividual, owl.Concept]:
    """An assertion about one anonymous individual, as a concept that it belongs to."""
    x = variables(axiom)[0]
    concept: owl.Concept
    match axiom:
        case owl.ClassAssertion(concept, individual) if individual is x:
            pass
        case owl.ObjectPropertyAssertion(role, a, b) | owl.NegativeObjectPropertyAssertion(role, a, b) if (
            x in (a, b)
        ):
            outwards = owl.ObjectHasValue(role, b) if a is x else owl.ObjectHasValue(owl.inverse(role), a)
            concept = owl.ObjectHasSelf(role) if a is b else outwards
        case owl.DataPropertyAssertion(prop, _, literal) | owl.NegativeDataPropertyAssertion(
            prop, _, literal
        ):
            concept = owl.DataHasValue(prop, literal)
        case owl.SameIndividual((a, b)) | owl.DifferentIndividuals((a, b)):
            concept = owl.THING if a is b else owl.ObjectOneOf(b if a is x else a)
        case _:
            raise Unsupported(_CANNOT.format(f"occur in {type(axiom).__name__}"))
    if variables(concept):
        raise Unsupported(_CANNOT.format(f"occur in {type(axiom).__name__}"))
    denied = (
        owl.NegativeObjectPropertyAssertion,
        owl.NegativeDataPropertyAssertion,
        owl.DifferentIndividuals,
    )
    return x, owl.complement(concept) if isinstance(axiom, denied) else concept
