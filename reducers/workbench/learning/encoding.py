"""Clauses whose models are the concepts of one size, each with its extension in a structure.

This is bounded fitting (ten Cate, Funk, Jung and Lutz, 2023; Funk, Jung and Voellmer, 2025). The nodes of the
syntax tree are numbered in pre-order, so the first operand of node i is node i + 1, and only the place of
a second operand has to be guessed. Of concepts that differ by the order or grouping of operands, or that a
law makes smaller, most are left out.
"""

from __future__ import annotations

from collections.abc import Collection, Sequence
from itertools import product

from pysat.card import CardEnc, EncType

from reducers.logic import owl
from reducers.workbench.concepts.constructors import And, Not, Only, Or, Some
from reducers.workbench.concepts.measures import flattened
from reducers.workbench.learning.structure import Structure, bits

Operator = tuple[type[owl.Concept], owl.Role | None]
AND: Operator = (And, None)
OR: Operator = (Or, None)
NOT: Operator = (Not, None)
_MOST_PAIRWISE = 30


class Encoding:
    def __init__(
        self, structure: Structure, atoms: Sequence[owl.Concept], size: int, language: str, roots: int
    ) -> None:
        """`roots` are the elements at which the whole concept is evaluated."""
        self._structure, self._nodes = structure, range(size)
        self.clauses: list[list[int]] = []
        self.variables = 0
        self._false = self.variable()
        self.clauses.append([-self._false])
        alc = language == "alc"
        self._atoms = [owl.THING, *[owl.NOTHING] * alc, *atoms]
        self._junctions = [AND] if language == "el" else [AND, OR]
        self._unary: list[Operator] = [NOT] if alc else []
        self._unary += product((Some, Only) if alc else (Some,), structure.successors)

        self._atom = [{atom: self.variable() for atom in self._atoms} for _ in self._nodes]
        self._from_atom = [[*(self.variable() for _ in self._atoms), self._false] for _ in self._nodes]
        """[i][n]: node i is the n-th atom or a later one."""
        self._leaf = [row[0] for row in self._from_atom]
        self._operator = [{op: self.variable() for op in self._junctions + self._unary} for _ in self._nodes]
        self._end = [{j: self.variable() for j in range(i, size)} for i in self._nodes]
        """[i][j]: the last node below i is j."""
        self._second = [
            {j: self.variable() for j in range(i + 2, size) if j - i - 1 <= size - j} for i in self._nodes
        ]
        """[i][j]: the second operand of i is j. It is no smaller than the first."""
        self._holds: list[dict[int, int]] = []
        for _ in self._nodes:
            self._holds.append({x: self.variable() for x in bits(roots)})
            for role in structure.successors:
                roots |= structure.image(role, sum(1 << x for x in self._holds[-1]))

        self.clauses.append([self._end[0][size - 1]])
        for i in self._nodes:
            self._shape(i)
            self._leaf_semantics(i)
            if i + 1 < size:
                self._unary_semantics(i)
                self._binary_semantics(i)
                self._order_operands(i)
                self._forbid_reducible(i)

    def variable(self) -> int:
        self.variables += 1
        return self.variables

    def holds_throughout(self, elements: int) -> int:
        """A literal that says that the concept holds at each of these roots."""
        each = [self._holds[0][x] for x in bits(elements)]
        if len(each) == 1:
            return each[0]
        every = self.variable()
        self.clauses += [[every, *(-one for one in each)], *([-every, one] for one in each)]
        return every

    def decode(self, true: Collection[int]) -> tuple[owl.Concept, list[int]]:
        """The concept, and the literals that spell it."""
        stack: list[owl.Concept] = []
        spelling = []
        for i in reversed(self._nodes):
            if self._leaf[i] in true:
                stack.append(next(atom for atom, literal in self._atom[i].items() if literal in true))
                spelling.append(self._atom[i][stack[-1]])
                continue
            kind, role = op = next(op for op, literal in self._operator[i].items() if literal in true)
            spelling.append(self._operator[i][op])
            first = stack.pop()
            if role is not None:
                stack.append(Some(role, first) if kind is Some else Only(role, first))
            elif kind is Not:
                stack.append(Not(first))
            else:
                junction = And if kind is And else Or
                stack.append(junction(first, *flattened(stack.pop(), junction)))
        return stack[0], spelling

    def _exactly_one(self, literals: list[int]) -> None:
        kind = EncType.pairwise if len(literals) <= _MOST_PAIRWISE else EncType.seqcounter
        at_most_one = CardEnc.atmost(literals, 1, self.variables, encoding=kind)
        self.variables = max(self.variables, at_most_one.nv)
        self.clauses += [literals, *at_most_one.clauses]

    def _shape(self, i: int) -> None:
        add, operator, end, leaf = self.clauses.append, self._operator[i], self._end, self._leaf[i]
        ladder = self._from_atom[i]
        for atom, here, later in zip(self._atom[i].values(), ladder, ladder[1:]):
            self.clauses += [[-later, here], [-atom, here], [-atom, -later], [-here, later, atom]]
        self._exactly_one([leaf, *operator.values()])
        self._exactly_one(list(end[i].values()))
        self.clauses += [[-leaf, end[i][i]], [leaf, -end[i][i]]]
        junctions = [operator[op] for op in self._junctions]
        for j in self._nodes[i + 1 :]:
            add([leaf, *junctions, -end[i + 1][j], end[i][j]])
            add([leaf, *junctions, end[i + 1][j], -end[i][j]])
        for junction in junctions:
            add([-junction, *self._second[i].values()])
        for j, second in self._second[i].items():
            add([-second, *junctions])
            add([-second, end[i + 1][j - 1]])
            for last in end[i]:
                add([-second, -end[i][last], end[j][last] if last - j >= j - i - 2 else self._false])
                if last >= j:
                    add([-second, end[i][last], -end[j][last]])

    def _leaf_semantics(self, i: int) -> None:
        present: dict[int, list[int]] = {x: [] for x in self._holds[i]}
        for atom, literal in self._atom[i].items():
            for x in bits(self._structure.members(atom)):
                if x in present:
                    present[x].append(literal)
        for x, holds in self._holds[i].items():
            self.clauses.append([-self._leaf[i], -holds, *present[x]])
            self.clauses += ([-literal, holds] for literal in present[x])

    def _unary_semantics(self, i: int) -> None:
        add, below, structure = self.clauses.append, self._holds[i + 1], self._structure
        for kind, role in self._unary:
            chosen = self._operator[i][kind, role]
            for x, holds in self._holds[i].items():
                if kind is not Some and structure.partial >> x & 1:
                    add([-chosen, -holds])
                elif role is None:
                    self.clauses += [[-chosen, holds, below[x]], [-chosen, -holds, -below[x]]]
                else:
                    sign = 1 if kind is Some else -1  # ∀r.C is ¬∃r.¬C
                    fillers = [sign * below[y] for y in bits(structure.successors[role].get(x, 0))]
                    add([-chosen, -sign * holds, *fillers])
                    self.clauses += ([-chosen, sign * holds, -filler] for filler in fillers)

    def _binary_semantics(self, i: int) -> None:
        for x, holds in self._holds[i].items() if self._second[i] else ():
            first, second = self._holds[i + 1][x], self.variable()
            for j, chosen in self._second[i].items():
                self.clauses += [[-chosen, -second, self._holds[j][x]], [-chosen, second, -self._holds[j][x]]]
            for op in self._junctions:
                chosen, sign = self._operator[i][op], 1 if op == AND else -1
                whole, a, b = sign * holds, sign * first, sign * second
                self.clauses += [[-chosen, -whole, a], [-chosen, -whole, b], [-chosen, whole, -a, -b]]

    def _order_operands(self, i: int) -> None:
        """C ⊓ (D ⊓ (E ⊓ …)), with ever larger operands, and atoms in their own order."""
        for op in self._junctions:
            chosen = self._operator[i][op]
            self.clauses.append([-chosen, -self._operator[i + 1][op]])
            for j, second in self._second[i].items():
                goes_on = [-chosen, -second, -self._operator[j][op]]
                self.clauses += ([*goes_on, -third] for m, third in self._second[j].items() if m - j < j - i)
                if j == i + 2 and j + 1 in self._nodes:
                    self._ascending([*goes_on, -self._leaf[j + 1]], i + 1, j + 1)
        if i + 2 in self._second[i]:
            self._ascending([-self._second[i][i + 2], -self._leaf[i + 2]], i + 1, i + 2)

    def _ascending(self, unless: list[int], i: int, j: int) -> None:
        pairs = zip(self._from_atom[i], self._from_atom[j][1:])
        self.clauses += ([*unless, -earlier, later] for earlier, later in pairs)

    def _forbid_reducible(self, i: int) -> None:
        operator, add = self._operator, self.clauses.append
        for constant in (atom for atom in self._atoms[:2] if atom in (owl.THING, owl.NOTHING)):
            # Only ∃r.⊤ and ∀r.⊥ need one.
            fits = Some if constant is owl.THING else Only
            add([-self._atom[i + 1][constant], *(operator[i][op] for op in self._unary if op[0] is fits)])
        if NOT not in self._unary:
            return
        # ¬¬C is C, and ¬∃r.C is ∀r.¬C.
        self.clauses += ([-operator[i][NOT], -operator[i + 1][op]] for op in self._unary)
        for j, second in self._second[i].items():
            add([-second, -operator[i + 1][NOT], -operator[j][NOT]])  # De Morgan's laws
            for op in self._unary[1:]:
                over = OR if op[0] is Some else AND  # ∃r.C ⊔ ∃r.D is ∃r.(C ⊔ D)
                add([-second, -operator[i][over], -operator[i + 1][op], -operator[j][op]])
