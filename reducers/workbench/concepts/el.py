"""EL concepts without a TBox: description trees, homomorphisms and reduction (Baader et al., 1999)."""

from __future__ import annotations

from collections.abc import Generator
from dataclasses import dataclass, field

from reducers.logic import owl
from reducers.logic.node import Node, walk
from reducers.workbench.concepts.measures import flattened
from reducers.workbench.concepts.recursion import evaluate

Pair = tuple[owl.Concept, owl.Concept]


def outside_el(concept: owl.Concept) -> Node | None:
    """An innermost part that is not built of names, ⊤, ⊓ and ∃ on a role name."""
    for node in walk([concept]):
        match node:
            case owl.NOTHING:
                return node
            case owl.ObjectSomeValuesFrom(role):
                if not isinstance(role, owl.ObjectProperty) or role in owl.BUILT_IN:
                    return node
            case owl.Concept() if not isinstance(node, owl.Class | owl.ObjectIntersectionOf):
                return node
    return None


def atoms(concept: owl.Concept) -> list[owl.Concept]:
    """The names and existential restrictions of which it is the conjunction."""
    return [atom for atom in flattened(concept, owl.ObjectIntersectionOf) if atom is not owl.THING]


@dataclass
class Vertex:
    concept: owl.Concept
    """What the subtree describes."""
    parent: int | None = None
    role: owl.Role | None = None
    """The label of the edge from the parent."""
    labels: list[owl.Class] = field(default_factory=list)
    children: list[int] = field(default_factory=list)


def description_tree(concept: owl.Concept) -> list[Vertex]:
    """The vertices in pre-order, so the root is the first."""
    tree: list[Vertex] = []
    todo = [Vertex(concept)]
    while todo:
        vertex = todo.pop()
        if vertex.parent is not None:
            tree[vertex.parent].children.append(len(tree))
        parts = atoms(vertex.concept)
        vertex.labels = [atom for atom in parts if isinstance(atom, owl.Class)]
        edges = [atom for atom in parts if isinstance(atom, owl.ObjectSomeValuesFrom)]
        todo += [Vertex(edge.filler, len(tree), edge.role) for edge in reversed(edges)]
        tree.append(vertex)
    return tree


class Subsumption:
    """C ⊑ D holds in every interpretation exactly when each atom of D subsumes an atom of C."""

    def __init__(self) -> None:
        self._memo: dict[Pair, bool] = {}

    def __call__(self, sub: owl.Concept, sup: owl.Concept) -> bool:
        return evaluate(self._holds, (sub, sup), self._memo)

    @staticmethod
    def _holds(pair: Pair) -> Generator[Pair, bool, bool]:
        offered = dict.fromkeys(atoms(pair[0]))
        for wanted in atoms(pair[1]):
            if wanted in offered:
                continue
            if not isinstance(wanted, owl.ObjectSomeValuesFrom):
                return False
            for atom in offered:
                alike = isinstance(atom, owl.ObjectSomeValuesFrom) and atom.role is wanted.role
                if alike and (yield atom.args[1], wanted.filler):
                    break
            else:
                return False
        return True


def homomorphism(source: list[Vertex], target: list[Vertex]) -> list[int] | None:
    """The image of each vertex of the source. There is one exactly when target ⊑ source."""
    subsumed = Subsumption()
    if not subsumed(target[0].concept, source[0].concept):
        return None
    image = [0]
    for vertex in source[1:]:
        assert vertex.parent is not None
        options = (w for w in target[image[vertex.parent]].children if target[w].role is vertex.role)
        image.append(next(w for w in options if subsumed(target[w].concept, vertex.concept)))
    return image


def reduced(concept: owl.Concept) -> owl.Concept:
    """Without redundant atoms at any depth. Equivalent concepts reduce to the same one."""
    subsumed = Subsumption()

    def reduce(part: owl.Concept) -> Generator[owl.Concept, owl.Concept, owl.Concept]:
        kept: dict[owl.Concept, None] = {}
        for atom in atoms(part):
            if isinstance(atom, owl.ObjectSomeValuesFrom):
                atom = owl.ObjectSomeValuesFrom(atom.role, (yield atom.filler))
            kept[atom] = None
        edges = [atom for atom in kept if isinstance(atom, owl.ObjectSomeValuesFrom)]
        for edge in edges:
            rivals = (other for other in edges if other is not edge and other.role is edge.role)
            if any(subsumed(other.filler, edge.filler) for other in rivals):
                del kept[edge]
        return owl.conjunction(kept)

    return evaluate(reduce, concept, {})
