"""A model as a reader wants it: specific classes first, and implied facts folded away."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import TypeVar

from reducers.evidence.interpretation import Interpretation, pairs
from reducers.evidence.model_json import element_names
from reducers.formats.names import Names
from reducers.logic import owl
from reducers.logic.datatypes import literal_of
from reducers.logic.ontology import Ontology
from reducers.logic.role_box import RoleBox

K = TypeVar("K")
V = TypeVar("V")


class ModelView:
    def __init__(
        self, model: Interpretation, ontology: Ontology, names: Names, domain: Sequence[str] = ()
    ) -> None:
        self.model, self.ontology, self.names = model, ontology, names
        self.domain = list(domain) or element_names(model.size)
        self._above: dict[owl.Class, set[owl.Class]] = {}

    @cached_property
    def _individuals(self) -> dict[int, list[owl.NamedIndividual]]:
        return _grouped(
            (x, a) for a, x in self.model.individuals.items() if isinstance(a, owl.NamedIndividual)
        )

    @cached_property
    def _classes(self) -> dict[int, list[owl.Class]]:
        return _grouped((x, name) for name, xs in self.model.classes.items() for x in xs)

    @cached_property
    def _links(self) -> dict[int, list[tuple[owl.ObjectProperty, int]]]:
        return _grouped((x, (role, y)) for role, edges in self.model.roles.items() for x, y in pairs(edges))

    @cached_property
    def _parents(self) -> dict[owl.Class, list[owl.Class]]:
        """The named superclasses that the axioms spell out."""
        stated = [ax.args for ax in self.ontology.axioms if isinstance(ax, owl.SubClassOf)]
        for axiom in self.ontology.axioms:
            if isinstance(axiom, owl.EquivalentClasses):
                stated += [(c, d) for c in axiom.operands for d in axiom.operands]
            elif isinstance(axiom, owl.DisjointUnion):
                stated += [(part, axiom.whole) for part in axiom.operands]
        return _grouped(
            (sub, part)
            for sub, sup in stated
            for part in (sup.operands if isinstance(sup, owl.ObjectIntersectionOf) else (sup,))
            if isinstance(sub, owl.Class) and isinstance(part, owl.Class)
        )

    @cached_property
    def _role_box(self) -> RoleBox:
        return RoleBox(self.ontology.axioms)

    def _superclasses(self, name: owl.Class) -> set[owl.Class]:
        if name not in self._above:
            found = self._above[name] = {name}
            todo = [name]
            while todo:
                new = set(self._parents.get(todo.pop(), ())) - found
                found |= new
                todo += new
        return self._above[name]

    def individuals(self, x: int) -> list[owl.NamedIndividual]:
        return sorted(self._individuals.get(x, ()), key=self.names.display)

    def classes(self, x: int) -> tuple[list[owl.Class], list[owl.Class]]:
        """The element's most specific classes, and those that they are stated to lie under."""
        ordered = sorted(
            self._classes.get(x, ()), key=lambda c: (-len(self._superclasses(c)), self.names.display(c))
        )
        specific: list[owl.Class] = []
        covered: set[owl.Class] = set()
        for name in ordered:
            if name not in covered:
                specific.append(name)
                covered |= self._superclasses(name)
        return specific, [name for name in ordered if name not in specific]

    def all_links(self, x: int) -> list[tuple[owl.ObjectProperty, int]]:
        return sorted(self._links.get(x, ()), key=lambda link: (self.names.display(link[0]), link[1]))

    def values(self, x: int) -> list[tuple[owl.DataProperty, owl.Literal]]:
        props = sorted(self.model.data, key=self.names.display)
        return [(p, literal_of(value)) for p in props for value in sorted(self.model.data[p].get(x, ()))]

    def around(self, roots: Sequence[int], most: int) -> dict[int, list[tuple[owl.ObjectProperty, int]]]:
        """Up to `most` elements reachable from the roots, nearest first, with the links that are not implied."""
        shown: dict[int, list[tuple[owl.ObjectProperty, int]]] = {}
        implied: set[tuple[owl.Role, int, int]] = set()
        order = list(dict.fromkeys(roots))
        seen = set(order)
        for x in order:
            if len(shown) == most:
                break
            shown[x] = []
            for role, y in sorted(
                self.all_links(x), key=lambda link: -len(self._role_box.super_roles(link[0]))
            ):
                if (role, x, y) not in implied and not self._is_shortcut(role, x, y):
                    shown[x].append((role, y))
                    for sup in self._role_box.super_roles(role):
                        implied |= {(sup, x, y), (owl.inverse(sup), y, x)}
            for _, y in [*shown[x], *self.all_links(x)]:
                if y not in seen:
                    seen.add(y)
                    order.append(y)
        return shown

    def _is_shortcut(self, role: owl.ObjectProperty, x: int, y: int) -> bool:
        """Whether transitivity gives this link from two others that do not in turn rest on it."""
        if not any(((r, r), r) in self._role_box.chains for r in (role, owl.inverse(role))):
            return False
        edges = self.model.roles[role]
        return any(
            y in edges.get(z, ()) and x not in edges[z] and z not in edges.get(y, ()) and z not in (x, y)
            for z in edges[x]
        )


def _grouped(entries: Iterable[tuple[K, V]]) -> dict[K, list[V]]:
    groups: dict[K, list[V]] = defaultdict(list)
    for key, value in entries:
        groups[key].append(value)
    return groups
