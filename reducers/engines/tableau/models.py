"""Reads an interpretation off a folded graph."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any, TypeVar

from reducers.budget import Budget
from reducers.engines.tableau.folding import Folding
from reducers.engines.tableau.graph import VALUE, Node
from reducers.engines.tableau.knowledge import HUB, Knowledge
from reducers.engines.tableau.roles import SPOKE, UNIVERSAL
from reducers.engines.tableau.search import Tableau
from reducers.evidence.completion import close_roles
from reducers.evidence.interpretation import Interpretation
from reducers.evidence.semantics import Semantics
from reducers.logic import owl
from reducers.logic.datatypes import Value
from reducers.logic.node import walk

T = TypeVar("T")
_Pairs = dict[int, set[int]]
_NOTHING = Interpretation(0)
_EVERY_PAIR = owl.ObjectProperty("urn:reducers:tableau:every-pair")


def interpretation(
    knowledge: Knowledge,
    tableau: Tableau,
    roots: Sequence[Node],
    homes: Mapping[int, Node],
    budget: Budget,
    beside: Interpretation = _NOTHING,
) -> Interpretation | None:
    """The part of a complete graph that hangs from the roots, put beside another; None if it does not fold."""
    first = beside.size
    folding = Folding(knowledge.terminology, [root for root in roots if root.alive])
    if not folding.fold(budget):
        return None
    table, names = knowledge.terminology.table, knowledge.translation.classes
    copies = {node: [first + each.number for each in found] for node, found in folding.copies.items()}
    individuals = {**beside.individuals, **{table[a].source: copies[node][0] for a, node in homes.items()}}
    individuals.pop(HUB, None)
    classes: dict[owl.Class, set[int]] = {}
    for node, elements in copies.items():
        for c in node.label.keys() & names.keys():
            classes.setdefault(names[c], set()).update(elements)
    roles = _roles(knowledge, folding, first, budget)
    data = _data(knowledge, tableau, copies, budget)
    part = Interpretation(first + len(folding.elements), individuals, classes, roles, data)
    # Labels never hold a defined name: it is true where its definition is.
    semantics = Semantics(part, knowledge.datatypes)
    own = frozenset(range(first, part.size))
    for name, body, _ in knowledge.definitions:
        if isinstance(body, owl.ObjectIntersectionOf) and any(_is_empty(c, classes) for c in body.operands):
            continue
        budget.check()
        if members := own & semantics.members(body):
            classes[name] = set(members)
    return _union(beside, part) if first else part


def _is_empty(concept: object, classes: Mapping[owl.Class, object]) -> bool:
    return isinstance(concept, owl.Class) and concept not in classes and concept is not owl.THING


def _roles(
    knowledge: Knowledge, folding: Folding, first: int, budget: Budget
) -> dict[owl.ObjectProperty, _Pairs]:
    roles = knowledge.terminology.roles
    pairs: dict[int, _Pairs] = {}
    for source, direct, target in folding.edges:
        for role in direct:
            for r in roles.supers(role):
                x, y = (target, source) if r & 1 else (source, target)
                pairs.setdefault(r & ~1, {}).setdefault(first + x, set()).add(first + y)
    pairs.pop(SPOKE, None)
    pairs.pop(UNIVERSAL, None)
    universal = roles.uses_universal and (
        len(roles.supers(UNIVERSAL)) > 2
        or any(UNIVERSAL in chain.links for chains in roles.chains.values() for chain in chains)
    )
    if universal:
        everything = set(range(len(folding.elements)))
        for r in roles.supers(UNIVERSAL):
            pairs[r & ~1] = dict.fromkeys(everything, everything)

    def role_of(r: int) -> Any:
        name: Any = _EVERY_PAIR if r & ~1 == UNIVERSAL else roles.names[r >> 1]
        return owl.inverse(name) if r & 1 else name

    # Only the chains whose every link has some pair can add any.
    inhabited, inclusions = set(pairs), []
    waiting = [(chain.links, r) for r, chains in roles.chains.items() if not r & 1 for chain in chains]
    while ready := [each for each in waiting if all(link & ~1 in inhabited for link in each[0])]:
        for links, role in ready:
            waiting.remove((links, role))
            chain = owl.ObjectPropertyChain(*map(role_of, links))
            inclusions.append(owl.SubObjectPropertyOf(chain, role_of(role)))
            inclusions += [owl.SubObjectPropertyOf(role_of(role), role_of(r)) for r in roles.supers(role)]
            inhabited.update(r & ~1 for r in roles.supers(role))
    found = {role_of(r): successors for r, successors in pairs.items()}
    if inclusions:
        involved = set(walk(inclusions))
        chained = {name: successors for name, successors in found.items() if name in involved}
        found |= close_roles(chained, list(dict.fromkeys(inclusions)), budget)
    found.pop(_EVERY_PAIR, None)
    return found


def _data(
    knowledge: Knowledge, tableau: Tableau, copies: Mapping[Node, Sequence[int]], budget: Budget
) -> dict[owl.DataProperty, dict[int, set[Value]]]:
    roles = knowledge.terminology.roles
    keyed = tableau.keys.values(budget) if knowledge.keys else {}
    data: dict[Any, dict[int, set[Value]]] = {}
    for node, elements in copies.items():
        successors = [y for y in node.links if y.status == VALUE and y.alive]
        values = keyed if not successors or successors[0] in keyed else tableau.values.assign(node, budget)
        for y in successors:
            for r in dict.fromkeys(r for role in node.links[y] for r in roles.supers(role)):
                for x in elements:
                    data.setdefault(roles.names[r >> 1], {}).setdefault(x, set()).add(values[y])
    return data


def _union(one: Interpretation, other: Interpretation) -> Interpretation:
    """The two side by side. The elements of the second are numbered after those of the first."""
    return Interpretation(
        other.size,
        other.individuals,
        _joined(one.classes, other.classes),
        _joined(one.roles, other.roles),
        _joined(one.data, other.data),
    )


def _joined(one: Mapping[T, Any], other: Mapping[T, Any]) -> dict[T, Any]:
    return {**one, **{name: one[name] | part if name in one else part for name, part in other.items()}}
