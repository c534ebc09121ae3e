"""The pairs of individuals that a role joins in the model that a graph describes.

Chains add no links, so the role's automaton is run from every individual at once. A path may go down
among unnamed successors and come back up: those excursions are summed up once for each context.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator

from reducers.engines.horn.graph import Node
from reducers.engines.horn.prover import Prover
from reducers.engines.horn.rules import RoleSet

Place = tuple[Node, int]
"""A node, and a state of the automaton."""


class Paths:
    """It describes the graph as it is now, and must not outlive a change."""

    def __init__(self, prover: Prover) -> None:
        self._rules, self._saturation = prover.rules, prover.saturation
        self._arrived = self._rules.atom()
        self._within: dict[Place, set[tuple[Node | None, int]]] = {}
        """From one element of a context: the states back at it (None), and those at individuals."""
        self._callers: dict[Place, list[tuple[Place, RoleSet]]] = defaultdict(list)
        self._moves: dict[Place, list[Place]] = {}

    def predecessors(self, role: int) -> dict[Node, set[Node]]:
        """For each individual's node, the individuals' nodes that have it as a successor."""
        individuals = [node for node in self._saturation.singles if node.is_individual and not node.merged]
        if role not in self._rules.roles.composite:
            found = {node: set(_direct_predecessors(node, role)) for node in individuals}
            return {node: sources for node, sources in found.items() if sources}
        start = self._rules.along([role], self._arrived)
        origins: dict[Place, set[Node]] = defaultdict(set)
        fresh = {(node, start): {node} for node in individuals}
        while fresh:
            current, fresh = fresh, {}
            for place, new in current.items():
                self._saturation.budget.check()
                new -= origins[place]
                origins[place] |= new
                for onward in self._moves_from(place) if new else ():
                    if onward in fresh:
                        fresh[onward] |= new
                    else:
                        fresh[onward] = new.copy()
        return {
            node: origins[node, self._arrived] for node in individuals if (node, self._arrived) in origins
        }

    def _moves_from(self, place: Place) -> list[Place]:
        """A context is here only by way of an individual, which all its elements are linked to."""
        if place not in self._moves:
            node, state = place
            moves = [(node, each) for each in self._rules.implied[state]]
            for link in node.links:
                for onward in _step(link.roles, state):
                    if link.end:
                        moves.append((link.end, onward))
                        continue
                    assert link.target is not None
                    for end, last in self._excursions((link.target, onward)):
                        moves += (
                            [(end, last)] if end else [(node, q) for q in _step(link.roles.inverse, last)]
                        )
            for link in node.incoming():
                if link.source.live:
                    moves += [(link.source, onward) for onward in _step(link.roles.inverse, state)]
            self._moves[place] = list(dict.fromkeys(moves))
        return self._moves[place]

    def _excursions(self, entry: Place) -> set[tuple[Node | None, int]]:
        within = self._within
        work: list[tuple[Place, Node | None, int]] = [(entry, None, entry[1])]

        def returned(caller: Place, roles: RoleSet, end: Node | None, state: int) -> None:
            work.extend([(caller, end, state)] if end else [(caller, None, q) for q in _step(roles, state)])

        while work:
            start, end, state = work.pop()
            if (end, state) in within.setdefault(start, set()):
                continue
            within[start].add((end, state))
            for caller, roles in self._callers[start]:
                returned(caller, roles, end, state)
            if end is not None:
                continue
            work += [(start, None, each) for each in self._rules.implied[state]]
            for link in start[0].links:
                for onward in _step(link.roles, state):
                    if link.end:
                        work.append((start, None if link.loop else link.end, onward))
                        continue
                    assert link.target is not None
                    below = (link.target, onward)
                    self._callers[below].append((start, link.roles.inverse))
                    work.append((below, None, onward))
                    for reached in within.get(below, ()):
                        returned(start, link.roles.inverse, *reached)
        return within[entry]


def _step(roles: RoleSet, state: int) -> tuple[int, ...]:
    return roles[state] if state in roles.senders else ()


def _direct_predecessors(node: Node, role: int) -> Iterator[Node]:
    for link in node.incoming():
        if role in link.roles.members and link.source.is_individual:
            yield link.source
    for link in node.links:
        if role ^ 1 in link.roles.members and link.end and link.end.is_individual:
            yield link.end
