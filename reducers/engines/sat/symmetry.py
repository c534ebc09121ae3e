"""Disjoint classes that the axioms cannot tell apart, such as colours, are taken in one order only."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import pairwise

from reducers.engines.bounded.problem import Problem
from reducers.engines.sat.atoms import Atoms
from reducers.engines.sat.cnf import TRUE, Cnf
from reducers.logic import owl
from reducers.logic.node import Node, substitute, walk


def order_interchangeable_classes(problem: Problem, cnf: Cnf, atoms: Atoms) -> None:
    """Their extensions descend lexicographically on the pinned elements, which no other symmetry moves."""
    links = (axiom for axiom in problem.axioms if isinstance(axiom, owl.ObjectPropertyAssertion))
    degree = Counter(a for link in links for a in (link.source, link.target))
    pinned = [next(iter(atoms.places[a])) for a in sorted(problem.distinct, key=lambda a: -degree[a])]
    for first, second in _interchangeable(problem):
        equal_so_far = TRUE
        for x in pinned:
            a, b = atoms.member(first, x, positive=False), atoms.member(second, x, positive=False)
            still_equal = cnf.variable()
            cnf.add(-equal_so_far, a, -b)
            cnf.add(-equal_so_far, a, still_equal)
            equal_so_far = still_equal


def _interchangeable(problem: Problem) -> Iterator[tuple[owl.Class, owl.Class]]:
    """Neighbours in a list of disjoint classes whose exchange maps the axioms onto themselves."""
    mentions: dict[Node, list[owl.Axiom]] = defaultdict(list)
    for axiom in problem.axioms:
        for node in walk([axiom]):
            if isinstance(node, owl.Class):
                mentions[node].append(axiom)
    axioms = set(problem.axioms)
    groups = (axiom.operands for axiom in problem.axioms if isinstance(axiom, owl.DisjointClasses))
    # One order for all groups, or their constraints could contradict each other.
    position = {name: index for index, name in enumerate(problem.signature.classes)}
    for group in groups:
        for a, b in pairwise(
            sorted((c for c in group if isinstance(c, owl.Class)), key=position.__getitem__)
        ):
            if all(substitute(axiom, {a: b, b: a}) in axioms for axiom in (*mentions[a], *mentions[b])):
                yield a, b
