"""The size and the role depth of a concept, and its operands with nesting undone."""

from reducers.logic import owl
from reducers.logic.node import Node, fold

_RESTRICTIONS = (
    owl.ObjectSomeValuesFrom, owl.ObjectAllValuesFrom, owl.ObjectCardinality, owl.ObjectHasValue,
    owl.ObjectHasSelf,
)  # fmt: skip


def size(concept: owl.Concept) -> int:
    """The number of class names and constructors, with ⊓ and ⊔ read as binary.

    Roles are not counted, {a, b} is {a} ⊔ {b}, and a restriction on data counts as one name.
    """
    return fold(concept, _size)


def _size(node: Node, parts: list[int]) -> int:
    match node:
        case owl.ObjectIntersectionOf() | owl.ObjectUnionOf():
            return max(1, sum(parts) + len(parts) - 1)
        case owl.ObjectOneOf(individuals):
            return max(1, 2 * len(individuals) - 1)
        case owl.ObjectHasValue() | owl.ObjectHasSelf():
            return 2
    return 1 + sum(parts) if isinstance(node, owl.Concept) else 0


def role_depth(concept: owl.Concept) -> int:
    """The deepest nesting of restrictions on object properties."""
    return fold(concept, lambda node, parts: isinstance(node, _RESTRICTIONS) + max(parts, default=0))


def flattened(
    concept: owl.Concept, kind: type[owl.ObjectIntersectionOf | owl.ObjectUnionOf]
) -> list[owl.Concept]:
    """The distinct conjuncts, or disjuncts, from left to right."""
    seen: dict[owl.Concept, None] = {}
    todo = [concept]
    while todo:
        part = todo.pop()
        if part not in seen:
            seen[part] = None
            if isinstance(part, kind):
                todo += reversed(part.operands)
    return [part for part in seen if not isinstance(part, kind)]
