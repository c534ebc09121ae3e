"""Plain identifiers for names, literals and data ranges, which any prover's syntax allows."""

import json
import re
from collections.abc import Callable, Iterator

from reducers.logic import owl
from reducers.logic.node import Node

_PREFIXES = (
    (owl.Class, "c"),
    (owl.ObjectProperty, "r"),
    (owl.DataProperty, "p"),
    (owl.Individual, "i"),
    (owl.DataRange, "d"),
    (owl.Literal, "l"),
)


class Symbols:
    """A letter for the sort, then what is plain of the local name. No two things get the same one."""

    def __init__(self) -> None:
        self.of: dict[Node, str] = {}
        self._uses: dict[str, int] = {}

    def __call__(self, node: Node) -> str:
        if node not in self.of:
            prefix = next(prefix for sort, prefix in _PREFIXES if isinstance(node, sort))
            text = "range" if node.children or not node.args else node.args[0]
            local = re.split("[#/:]", text.rstrip("#/"))[-1] if isinstance(node, owl.Entity) else text
            stem = re.sub("[^A-Za-z0-9]+", "_", local)[:40]
            uses = self._uses[prefix + stem] = self._uses.get(prefix + stem, 0) + 1
            self.of[node] = f"{prefix}{uses if uses > 1 else ''}_{stem}"
        return self.of[node]

    def legend(self, spell: Callable[[Node], str]) -> Iterator[str]:
        """A line of ASCII for each symbol: it, then what it stands for as a JSON string."""
        return (f"{symbol} = {json.dumps(spell(node))}" for node, symbol in self.of.items())
