"""A TBox read as definitions: whether it is acyclic and unequivocal, and expansion against it."""

from collections.abc import Generator, Iterable, Iterator
from typing import NamedTuple

from reducers.logic import owl
from reducers.logic.node import Node, rebuild, walk
from reducers.workbench.concepts.recursion import evaluate


class Definition(NamedTuple):
    """A ≡ C, or if it is primitive A ⊑ C."""

    name: owl.Class
    body: owl.Concept
    primitive: bool
    axiom: owl.Axiom


class Terminology:
    def __init__(self, axioms: Iterable[owl.Axiom]) -> None:
        self.definitions: dict[owl.Class, list[Definition]] = {}
        self.others: list[owl.Axiom] = []
        """The axioms that are neither definitions nor assertions."""
        synonyms: list[owl.EquivalentClasses] = []
        for axiom in axioms:
            match axiom:
                case owl.SubClassOf(owl.Class() as name, body) if _is_name(name):
                    self._define(name, body, axiom)
                case owl.DisjointUnion(name, parts) if _is_name(name):
                    self._define(name, owl.disjunction(parts), axiom)
                    self.others.append(axiom)
                case owl.EquivalentClasses(operands) if all(map(_is_name, operands)):
                    synonyms.append(axiom)
                case owl.EquivalentClasses(operands) if any(map(_is_name, operands)):
                    for named in operands:
                        for body in operands:
                            if isinstance(named, owl.Class) and _is_name(named) and not _is_name(body):
                                self._define(named, body, axiom)
                case owl.Assertion():
                    pass
                case _:
                    self.others.append(axiom)
        for synonym in synonyms:
            self._define_synonyms(synonym)

    def _define(self, name: owl.Class, body: owl.Concept, axiom: owl.Axiom) -> None:
        primitive = isinstance(axiom, owl.SubClassOf)
        self.definitions.setdefault(name, []).append(Definition(name, body, primitive, axiom))

    def _define_synonyms(self, axiom: owl.EquivalentClasses) -> None:
        """A ≡ B has no direction in OWL. It defines A, unless only A has a definition already."""
        names = [name for name in dict.fromkeys(axiom.operands) if isinstance(name, owl.Class)]
        body = ([name for name in names if name in self.definitions] or names)[-1]
        for name in names:
            if name is not body:
                self._define(name, body, axiom)

    def equivocal(self) -> list[owl.Class]:
        """The names with A ≡ C and a second definition. Several A ⊑ C are one, of their conjunction."""
        return [
            name
            for name, found in self.definitions.items()
            if len(found) > 1 and not all(definition.primitive for definition in found)
        ]

    def uses(self, name: owl.Class, primitive: bool = True) -> Iterator[owl.Class]:
        """The names that this one depends on directly."""
        bodies = [each.body for each in self.definitions.get(name, ()) if primitive or not each.primitive]
        return (node for node in walk(bodies) if isinstance(node, owl.Class))

    def cycle(self, starts: Iterable[owl.Class] | None = None, primitive: bool = True) -> list[owl.Class]:
        """Names of which each uses the next and the last is the first; none if there is no cycle."""
        finished: set[owl.Class] = set()
        path: dict[owl.Class, None] = {}
        stack = [iter(self.definitions if starts is None else starts)]
        while stack:
            name = next(stack[-1], None)
            if name is None:
                stack.pop()
                if path:
                    finished.add(path.popitem()[0])
            elif name in path:
                names = list(path)
                return [*names[names.index(name) :], name]
            elif name not in finished:
                path[name] = None
                stack.append(self.uses(name, primitive))
        return []

    def reachable(self, starts: Iterable[owl.Class], primitive: bool) -> list[owl.Class]:
        found = list(dict.fromkeys(starts))
        seen = set(found)
        for name in found:
            new = [used for used in self.uses(name, primitive) if used not in seen]
            seen.update(new)
            found += new
        return found

    def expanded(self, concept: owl.Concept, primitive: bool) -> owl.Concept:
        """With each defined name replaced; A ⊑ C, if `primitive`, replaces A by A ⊓ C.

        The definitions that it reaches must have no cycle. The result shares its repeated parts, so it is
        cheap to make and to measure even where it is too long to write.
        """

        def expand(node: Node) -> Generator[Node, Node, Node]:
            found = self.definitions.get(node, []) if isinstance(node, owl.Class) else []
            if full := [each.body for each in found if not each.primitive]:
                return (yield full[0])
            parts = []
            for child in [each.body for each in found] if found and primitive else node.children:
                parts.append((yield child))
            if found and primitive:
                return owl.conjunction(part for part in (node, *parts) if isinstance(part, owl.Concept))
            return rebuild(node, parts)

        start: Node = concept
        result = evaluate(expand, start, {})
        assert isinstance(result, owl.Concept)
        return result


def _is_name(concept: owl.Concept) -> bool:
    return isinstance(concept, owl.Class) and concept not in owl.BUILT_IN
