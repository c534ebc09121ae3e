"""What a ∀ asks of a neighbour. With chains and transitivity, the ∀ is the first state of an automaton.

Let u = ∀t.C, and let F be what u asks at the far end of a t-path. Then u implies

    ∀s.F  for s ⊑ t        ∀w.F  for a chain w ⊑ t        ∀w.u  for w ∘ t ⊑ t

and F implies C, implies u if t is transitive, and implies ∀w.F for t ∘ w ⊑ t. States are ordinary
concepts, made only when an edge leads to them.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

from reducers.engines.lazy.literals import END, TOP, Literals
from reducers.engines.lazy.roles import Memo

Chain = tuple[tuple[int, ...], int]


class Move(NamedTuple):
    path: tuple[int, ...]
    chain: Chain | None
    """The inclusion that it comes from, unless that is one of a single role."""
    returns: bool = False
    """It leads back to u and not on to F."""


class Automaton(NamedTuple):
    transitive: Chain | None
    before: list[Move]
    after: list[Move]


class Transitions:
    def __init__(self, literals: Literals) -> None:
        self._literals, self._roles = literals, literals.roles
        up = self._roles.up
        transitive = [sup for (chain, sup) in self._roles.chains if self._is_transitivity(chain, sup)]
        self._chains = [
            (chain, sup)
            for chain, sup in self._roles.chains
            if self._is_transitivity(chain, sup)
            or not any(t in up[sup] and sup in up[t] and all(t in up[r] for r in chain) for t in transitive)
        ]
        regular = self._regular()
        self.exact = len(regular) == len(self._chains)
        """False if chains were left out because no finite automaton follows them."""
        self._chains = regular
        self.composite = frozenset(role for _, sup in self._roles.chains for role in up[sup])
        self.automata: Memo[int, Automaton] = Memo(self._automaton)
        self.openers: Memo[int, frozenset[int]] = Memo(self._openers)
        """The roles whose paths can begin with an edge of this role."""
        self.steps: Memo[int, Memo[int, tuple[int, ...]]] = Memo(lambda role: Memo(partial(self._step, role)))
        """By the role of an edge and a ∀ at its start, the literals that must hold at its end."""

    def _same(self, r: int, s: int) -> bool:
        return r in self._roles.up[s] and s in self._roles.up[r]

    def _is_transitivity(self, chain: tuple[int, ...], sup: int) -> bool:
        return len(chain) == 2 and self._same(chain[0], sup) and self._same(chain[1], sup)

    def _inner(self, chain: tuple[int, ...], sup: int) -> tuple[int, ...]:
        if self._is_transitivity(chain, sup):
            return ()
        return chain[1:] if self._same(chain[0], sup) else chain[:-1] if self._same(chain[-1], sup) else chain

    def _regular(self) -> list[Chain]:
        below: dict[int, list[Chain]] = {}
        for chain in self._chains:
            for role in self._roles.up[chain[1]]:
                below.setdefault(role, []).append(chain)
        inner = {chain: self._inner(*chain) for chain in self._chains}

        def nests_in_itself(start: Chain) -> bool:
            seen, todo = set(inner[start]), list(inner[start])
            for role in todo:
                for chain in below.get(role, ()):
                    if chain == start:
                        return True
                    todo += [other for other in inner[chain] if other not in seen]
                    seen.update(inner[chain])
            return False

        return [chain for chain in self._chains if not nests_in_itself(chain)]

    def _automaton(self, role: int) -> Automaton:
        up = self._roles.up
        below = [chain for chain in self._chains if role in up[chain[1]]]
        own = [chain for chain in below if chain[1] in up[role]]
        transitive = next((chain for chain in own if self._is_transitivity(*chain)), None)
        before, after = [], []
        for path, sup in own:
            if self._is_transitivity(path, sup):
                continue
            if self._same(path[0], role):
                after.append(Move(path[1:], (path, sup)))
            else:
                returns = self._same(path[-1], role)
                before.append(Move(path[:-1] if returns else path, (path, sup), returns))
        subs: list[int] = []
        for path, sub in below:
            covered = sub in up[role] or (transitive and all(role in up[r] for r in path))
            if not covered and not any(other in up[sub] for other in subs):
                subs = [other for other in subs if sub not in up[other]] + [sub]
        return Automaton(transitive, before + [Move((sub,), None) for sub in subs], after)

    def _openers(self, role: int) -> frozenset[int]:
        found = self._roles.up[role]
        while more := [sup for chain, sup in self._chains if chain[0] in found and sup not in found]:
            found = found.union(*map(self._roles.up.__getitem__, more))
        return found

    def ends(self, universal: int) -> tuple[int, ...]:
        """The conjuncts of F."""
        _, _, role, outside = self._literals.shapes[universal >> 1]
        if role not in self.composite:
            return (outside ^ 1,)
        automaton = self.automata[role]
        if automaton.after:
            return (self._literals.make(END, universal),)
        return (outside ^ 1, universal) if automaton.transitive else (outside ^ 1,)

    def after_end(self, end: int) -> Iterator[tuple[int, Move | None]]:
        """What an END literal implies."""
        universal = self._literals.shapes[end >> 1][1]
        _, _, role, outside = self._literals.shapes[universal >> 1]
        automaton = self.automata[role]
        yield outside ^ 1, None
        if automaton.transitive:
            yield universal, Move((role,), automaton.transitive)
        for move in automaton.after:
            yield self._literals.along(move.path, end), move

    def states(self, role: int, universal: int) -> dict[int, tuple[int, Move] | None]:
        """The ∀ that this one implies and that matter to an edge of the role, each with how it is reached."""
        literals, openers = self._literals, self.openers[role]
        reached: dict[int, tuple[int, Move] | None] = {universal: None}
        todo = [universal]
        for state in todo:
            for move in self.automata[literals.shapes[state >> 1][2]].before:
                if move.path[0] in openers:
                    last = state if move.returns else literals.conjunction(self.ends(state))
                    following = literals.along(move.path, last)
                    if following not in reached and following != TOP:
                        reached[following] = (state, move)
                        todo.append(following)
        return reached

    def _step(self, role: int, universal: int) -> tuple[int, ...]:
        shapes, up = self._literals.shapes, self._roles.up[role]
        own = shapes[universal >> 1][2]
        if own not in self.openers[role]:
            return ()
        states = self.states(role, universal) if own in self.composite else (universal,)
        return tuple(
            {end: None for state in states if shapes[state >> 1][2] in up for end in self.ends(state)}
        )
