"""Roles as numbers, with their hierarchy and chains. `r ^ 1` is the inverse of `r`."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Sequence

from reducers.logic import owl
from reducers.logic.graphs import reachable
from reducers.logic.role_box import plain, role_inclusions

Chain = tuple[int, ...]


class RoleIndex:
    """`chains`, `composite_subs` and `canonical` speak of one role for each class of equivalent ones."""

    def __init__(self, axioms: Sequence[owl.Axiom]) -> None:
        self.roles: list[owl.Role] = []
        self._numbers: dict[owl.Role, int] = {}
        self._up: dict[int, list[int]] = defaultdict(list)
        self._supers: dict[int, frozenset[int]] = {}
        self._canonical: dict[int, int] = {}
        self.has_top_inclusions = False
        stated: list[tuple[Chain, int]] = []
        for roles, above in role_inclusions(axioms):
            if above is owl.TOP_ROLE:
                continue
            self.has_top_inclusions |= owl.TOP_ROLE in roles
            chain, sup = tuple(map(self.number, roles)), self.number(above)
            for word, result in ((chain, sup), (tuple(r ^ 1 for r in reversed(chain)), sup ^ 1)):
                if len(word) == 1:
                    self._up[word[0]].append(result)
                else:
                    stated.append((word, result))
        self.composite = reachable(self._up, (sup for _, sup in stated))
        """The roles that are not simple."""
        self.chains: dict[int, dict[Chain, None]] = defaultdict(dict)
        for word, result in stated:
            self.chains[self.canonical(result)][tuple(map(self.canonical, word))] = None
        self.composite_subs: dict[int, dict[int, None]] = defaultdict(dict)
        for sub in self.composite:
            for sup in self._up.get(sub, ()):
                if self.canonical(sub) != self.canonical(sup):
                    self.composite_subs[self.canonical(sup)][self.canonical(sub)] = None
        self.irregular = self._remove_irregular()
        """Chains that no finite automaton could follow. They are not among `chains`."""
        self._opens: dict[int, list[int]] = defaultdict(list, {r: list(up) for r, up in self._up.items()})
        for result, words in self.chains.items():
            for word in words:
                self._opens[word[0]].append(result)

    def number(self, role: owl.Role) -> int:
        """Of a name or its inverse."""
        if role not in self._numbers:
            simple = plain(role)
            assert simple is not None
            if simple not in self._numbers:
                for each in (simple, owl.inverse(simple)):
                    self._numbers.setdefault(each, len(self.roles))
                    self.roles.append(each)
            self._numbers[role] = self._numbers[simple]
        return self._numbers[role]

    def supers(self, role: int) -> frozenset[int]:
        """The role and those above it."""
        if role not in self._supers:
            self._supers[role] = frozenset(reachable(self._up, [role]))
        return self._supers[role]

    def canonical(self, role: int) -> int:
        if role not in self._canonical:
            self._canonical[role] = min(s for s in self.supers(role) if role in self.supers(s))
        return self._canonical[role]

    def begun_by(self, roles: Iterable[int]) -> frozenset[int]:
        """The roles that a path may imply if its first step has these."""
        return frozenset(reachable(self._opens, roles))

    def _remove_irregular(self) -> list[Chain]:
        def inner(word: Chain, result: int) -> Chain:
            return word[word[0] == result : len(word) - (word[-1] == result)]

        needs: dict[int, list[int]] = defaultdict(list)
        for sup, subs in self.composite_subs.items():
            needs[sup] += subs
        for result, words in self.chains.items():
            needs[result] += [r for word in words for r in inner(word, result)]
        irregular = []
        for result, words in self.chains.items():
            for word in list(words):
                if result in reachable(needs, inner(word, result)):
                    del words[word]
                    irregular.append(word)
        return irregular
