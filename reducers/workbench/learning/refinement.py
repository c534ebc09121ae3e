"""A downward refinement operator for ALC and EL, after Lehmann and Hitzler (2010).

    ρ(⊤)     = ⊥, and disjunctions of: most general atoms, complements of most specific ones, ∃r.⊤, ∀r.⊤
    ρ(A)     = the lower neighbours of A
    ρ(¬A)    = the complements of its upper neighbours
    ρ(∃r.C)  = ∃r.ρ(C), and likewise for ∀
    ρ(C ⊓ D) = ρ(C) ⊓ D and C ⊓ ρ(D), and likewise for ⊔
    and for each C, C ⊓ ρ(⊤)

Neighbours are read off the structure. So is the context, the elements at which a part of the concept
matters: it does the work of atomic domains and ranges, and what is empty in it is left out.
"""

from collections.abc import Iterator, Sequence
from itertools import combinations_with_replacement

from reducers.logic import owl
from reducers.logic.node import Node
from reducers.workbench.concepts.constructors import And, Not, Only, Or, Some
from reducers.workbench.concepts.measures import size as size_of
from reducers.workbench.learning.structure import Structure


class Operator:
    def __init__(self, structure: Structure, language: str) -> None:
        self._structure, self._alc, self._unions = structure, language == "alc", language != "el"
        self._atoms = structure.distinct_atoms
        self._neighbours: dict[tuple[Node, bool], list[owl.Concept]] = {}

    def refinements(self, concept: owl.Concept, size: int, context: int) -> Iterator[owl.Concept]:
        """Those of exactly this size."""
        if concept is owl.THING:
            yield from [owl.NOTHING] if size == 1 and self._alc else []
            yield from self._of_top(size, context)
        elif concept is not owl.NOTHING:
            yield from self._within(concept, size, context)
            narrower = context & self._structure.members(concept)
            for conjunct in self._of_top(size - size_of(concept) - 1, narrower):
                yield _joined(And, [concept, conjunct])

    def neighbourhood(self, concept: owl.Concept, context: int) -> Iterator[owl.Concept]:
        """The concept less an operand, or with one more disjunct somewhere: short cuts to other branches."""
        match concept:
            case And(operands) | Or(operands):
                for i, operand in enumerate(operands):
                    yield _joined(type(concept), [*operands[:i], *operands[i + 1 :]])
                    for other in self.neighbourhood(operand, context):
                        yield _joined(type(concept), [*operands[:i], other, *operands[i + 1 :]])
            case Some(role, filler) | Only(role, filler):
                for other in self.neighbourhood(filler, self._structure.image(role, context)):
                    yield type(concept)(role, other)
        if self._unions and concept not in (owl.THING, owl.NOTHING):
            for size in (1, 2):
                yield from (_joined(Or, [concept, other]) for other in self._of_top(size, context))

    def _within(self, concept: owl.Concept, size: int, context: int) -> Iterator[owl.Concept]:
        match concept:
            case And(operands) | Or(operands):
                growth = size - size_of(concept)
                refine = self._within if isinstance(concept, And) else self.refinements
                for i, operand in enumerate(operands):
                    for refined in refine(operand, size_of(operand) + growth, context):
                        yield _joined(type(concept), [*operands[:i], refined, *operands[i + 1 :]])
            case Some(role, filler) | Only(role, filler):
                for refined in self.refinements(filler, size - 1, self._structure.image(role, context)):
                    if refined is not owl.NOTHING or isinstance(concept, Only):
                        yield type(concept)(role, refined)
            case Not(atom):
                yield from self._present(list(map(Not, self._next_to(atom, False))), context) * (size == 2)
            case _:
                yield from self._present(self._next_to(concept, True), context) * (size == 1)

    def _of_top(self, size: int, context: int) -> Iterator[owl.Concept]:
        if size < 1:
            return
        short = self._present(self._next_to(owl.THING, True), context)
        roles = [role for role in self._structure.successors if self._structure.image(role, context)]
        long: list[owl.Concept] = [Some(role, owl.THING) for role in roles]
        if not self._unions:
            yield from {1: short, 2: long}.get(size, ())
            return
        if self._alc:
            long += [Only(role, owl.THING) for role in roles]
            long += self._present(list(map(Not, self._next_to(owl.NOTHING, False))), context)
        # With its ⊔, a short disjunct adds 2 to the size and a long one 3.
        for longs in range((size + 1) // 3 + 1):
            shorts, left_over = divmod(size + 1 - 3 * longs, 2)
            for some_short in () if left_over else combinations_with_replacement(short, shorts):
                for some_long in combinations_with_replacement(long, longs):
                    yield _joined(Or, [*some_short, *some_long])

    def _present(self, concepts: Sequence[owl.Concept], context: int) -> list[owl.Concept]:
        return [concept for concept in concepts if self._structure.members(concept) & context]

    def _next_to(self, atom: owl.Concept, below: bool) -> list[owl.Concept]:
        """The lower or the upper neighbours. Going up is going down among the complements."""
        if (atom, below) not in self._neighbours:
            flip = 0 if below else self._structure.everything
            own = self._structure.members(atom) ^ flip
            inside = {other: mask ^ flip for other, mask in self._atoms.items() if other is not atom}
            maximal: list[owl.Concept] = []
            for other in sorted(inside, key=lambda other: -inside[other].bit_count()):
                if not inside[other] & ~own and all(inside[other] & ~inside[larger] for larger in maximal):
                    maximal.append(other)
            self._neighbours[atom, below] = maximal
        return self._neighbours[atom, below]


def _joined(kind: type[And | Or], operands: Sequence[owl.Concept]) -> owl.Concept:
    """Repeats stay, since each may be refined in its own way."""
    flat = [part for each in operands for part in (each.operands if isinstance(each, kind) else (each,))]
    return kind(*flat) if len(flat) > 1 else flat[0]
