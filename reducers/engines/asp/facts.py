"""A problem as the facts that the programs in encodings/ describe. Every argument is a number."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator, Sequence
from itertools import pairwise
from typing import Any

from reducers.engines.bounded.problem import Layout, Problem
from reducers.errors import Unsupported
from reducers.logic import owl
from reducers.logic.datatypes import Value
from reducers.logic.nnf import NormalForms
from reducers.logic.node import Node, unexpected, walk

_LARGEST = 2**31 - 1
"""clingo's integers end here, and no domain comes near."""

_COSTS = {
    **dict.fromkeys(("everywhere", "disjoint", "operand", "complement", "class", "candidate"), (1, 1)),
    **dict.fromkeys(
        ("role", "inverse", "sub_role", "disjoint_roles", "role_complement", "restriction"), (1, 2)
    ),
    **dict.fromkeys(("some", "at_least", "role_union", "role_intersection"), (3, 2)),
    **dict.fromkeys(("sub_chain", "key_role"), (1, 3)),
    **dict.fromkeys(("composition", "closure"), (3, 3)),
}
"""For a fact of each kind: the clauses of a ground rule, and the elements that the rule ranges over."""


class Facts:
    def __init__(self, problem: Problem, names: Sequence[owl.Entity] | None = None) -> None:
        """Given `names`, every fact about them is possible, and not only those that a model could need."""
        self.problem, self._forms = problem, NormalForms()
        self.things: list[Any] = []
        """What each number stands for."""
        self.numbers: dict[Hashable, int] = {}
        self.rows: dict[str, list[tuple[int, ...]]] = defaultdict(list)
        for thing in (*problem.signature.individuals, *(names or ())):
            self._number(thing)
        for axiom in problem.axioms:
            self._axiom(axiom)
        for prop, values in self._candidates(names).items():
            for value in values:
                self._state("candidate", prop, value)
        for thing in self.things:  # it grows as parts are met
            self._describe(thing)

    def _number(self, thing: Hashable) -> int:
        if thing not in self.numbers:
            self.numbers[thing] = len(self.things)
            self.things.append(thing)
        return self.numbers[thing]

    def _state(self, predicate: str, *arguments: Hashable) -> None:
        numbers = (min(each, _LARGEST) if isinstance(each, int) else self._number(each) for each in arguments)
        self.rows[predicate].append(tuple(numbers))

    def _axiom(self, axiom: owl.Axiom) -> None:
        state = self._state
        match axiom:
            case owl.SubClassOf(_, concept):
                state("everywhere", concept)
            case owl.ClassAssertion(concept, individual):
                state("instance", concept, individual)
            case owl.ObjectPropertyAssertion():
                state("linked", *axiom.args)
            case owl.NegativeObjectPropertyAssertion():
                state("not_linked", *axiom.args)
            case owl.SameIndividual(individuals):
                for a, b in pairwise(individuals):
                    state("same", a, b)
            case owl.DifferentIndividuals(individuals) if len(set(individuals)) < len(individuals):
                state("everywhere", owl.NOTHING)
            case owl.DifferentIndividuals(operands) | owl.DisjointClasses(operands):
                for operand in operands:
                    state("different" if isinstance(operand, owl.Individual) else "disjoint", axiom, operand)
            case owl.SubObjectPropertyOf(owl.ObjectPropertyChain(chain), sup) if len(chain) > 1:
                state("sub_chain", *_halves(chain), sup)
            case owl.SubObjectPropertyOf():
                state("sub_role", *axiom.args)
            case owl.DisjointObjectProperties():
                state("disjoint_roles", *axiom.args)
            case owl.HasKey(concept, properties):
                state("key", axiom, self._forms.positive(concept))
                for prop in properties:
                    if prop is not owl.TOP_DATA_PROPERTY:
                        state("key_role" if isinstance(prop, owl.Role) else "key_property", axiom, prop)
            case owl.SubDataPropertyOf(_, owl.TOP_DATA_PROPERTY) | owl.DatatypeDefinition():
                pass
            case owl.SubDataPropertyOf(owl.TOP_DATA_PROPERTY):
                raise Unsupported("owl:topDataProperty would give an element infinitely many values")
            case owl.SubDataPropertyOf():
                state("sub_property", *axiom.args)
            case owl.DisjointDataProperties(props):
                if finite := [prop for prop in props if prop is not owl.TOP_DATA_PROPERTY]:
                    state("disjoint_properties", finite[0], finite[-1])
                else:
                    state("everywhere", owl.NOTHING)
            case _:
                unexpected(axiom)

    def _describe(self, thing: Hashable) -> None:
        if isinstance(thing, owl.Concept):
            self._concept(thing)
        elif isinstance(thing, owl.Role):
            self._role(thing)
        elif isinstance(thing, owl.NamedIndividual):
            self._state("named_individual", thing)
        elif isinstance(thing, owl.DataRange):
            for value in self.problem.values.within(thing):
                self._state("in_range", thing, value)

    def _join(self, predicate: str, whole: Node, operands: Iterable[Node]) -> None:
        self._state(predicate, whole)
        for operand in operands:
            self._state("operand", whole, operand)

    def _concept(self, concept: owl.Concept) -> None:
        state = self._state
        match concept:
            case owl.THING | owl.ObjectIntersectionOf():
                self._join("intersection", concept, concept.children)
            case owl.NOTHING | owl.ObjectUnionOf():
                self._join("union", concept, concept.children)
            case owl.Class():
                state("class", concept)
            case owl.ObjectComplementOf(operand):
                state("complement", concept, operand)
            case owl.ObjectOneOf(individuals):
                for individual in individuals:
                    state("one_of", concept, individual)
            case owl.ObjectHasSelf(role):
                state("self", concept, role)
            case owl.ObjectSomeValuesFrom(role, filler):
                state("some", concept, role, filler)
            case owl.ObjectMinCardinality(n, role, filler):
                state("at_least", concept, n, role, filler)
            case owl.DataSomeValuesFrom(prop, values) | owl.DataMinCardinality(_, prop, values):
                n = concept.n if isinstance(concept, owl.DataMinCardinality) else 1
                if prop is owl.TOP_DATA_PROPERTY:
                    state(
                        "intersection" if self.problem.datatypes.count(values, n) == n else "union", concept
                    )
                else:
                    state("at_least_values", concept, n, prop, values)
            case (
                owl.ObjectAllValuesFrom()
                | owl.ObjectMaxCardinality()
                | owl.DataAllValuesFrom()
                | owl.DataMaxCardinality()
            ):
                state("complement", concept, self._forms.negative(concept))
            case _:
                unexpected(concept)

    def _role(self, role: owl.Role) -> None:
        state = self._state
        match role:
            case owl.TOP_ROLE | owl.RoleIntersection():
                self._join("role_intersection", role, role.children)
            case owl.BOTTOM_ROLE | owl.RoleUnion() | owl.ObjectPropertyChain((_,)):
                self._join("role_union", role, role.children)
            case owl.ObjectProperty():
                state("role", role)
            case owl.ObjectInverseOf(operand):
                state("inverse", role, operand)
            case owl.ObjectPropertyChain(chain):
                state("composition", role, *_halves(chain))
            case owl.RoleComplement(operand):
                state("role_complement", role, operand)
            case owl.RoleRestriction(operand, filler):
                state("restriction", role, operand, self._forms.positive(filler))
            case owl.TransitiveClosure(operand):
                state("closure", role, operand)
            case owl.ReflexiveTransitiveClosure(operand):
                state("closure", role, operand)
                state("reflexive", role)
            case _:
                unexpected(role)

    def _candidates(self, names: Sequence[owl.Entity] | None) -> dict[Node, dict[Value, None]]:
        """The values that something may ask of each data property, or of one below it."""
        problem = self.problem
        candidates: dict[Node, dict[Value, None]] = {p: {} for p in problem.signature.data_properties}
        if not candidates and not names:
            return candidates
        nodes = list(walk(problem.axioms))
        # These two need their concepts negated as well.
        either_way = [node.concept for node in nodes if isinstance(node, owl.HasKey)]
        either_way += [node.filler for node in nodes if isinstance(node, owl.RoleRestriction)]
        for prop in walk([*(names or ()), *either_way]):
            if isinstance(prop, owl.DataProperty) and prop not in owl.BUILT_IN:
                candidates[prop] = dict.fromkeys(problem.values.all)
        above = defaultdict(list)
        for node in nodes:
            if (
                isinstance(node, owl.DataSomeValuesFrom | owl.DataMinCardinality)
                and node.property in candidates
            ):
                candidates[node.property] |= dict.fromkeys(problem.values.within(node.filler))
            elif isinstance(node, owl.SubDataPropertyOf) and node.sup in candidates:
                above[node.sub].append(node.sup)
        todo: list[Any] = list(candidates)
        while todo:
            for sup in above.get(sub := todo.pop(), ()):
                if not candidates[sub].keys() <= candidates[sup].keys():
                    candidates[sup] |= candidates[sub]
                    todo.append(sup)
        return candidates

    def lines(self, layout: Layout) -> Iterator[str]:
        yield f"certain(0..{layout.certain - 1})."
        if layout.size > layout.certain:
            yield f"optional({layout.certain}..{layout.size - 1})."
        for individual, places in layout.places.items():
            yield f"place({self.numbers[individual]},{places[0]}..{places[-1]})."
        for predicate, rows in self.rows.items():
            yield from (f"{predicate}({','.join(map(str, row))})." for row in rows)

    def ground_size(self, layout: Layout) -> int:
        """About how many literals the solver will hold."""
        n, rows = layout.size, self.rows
        instances = sum(
            weight * n**power * len(rows.get(name, ())) for name, (weight, power) in _COSTS.items()
        )
        room = {self.numbers[individual]: len(places) for individual, places in layout.places.items()}
        instances += sum(
            room[a] * room[b] for name in ("linked", "not_linked") for _, a, b in rows.get(name, ())
        )
        values: dict[int, int] = defaultdict(int)
        for prop, _ in rows.get("candidate", ()):
            values[prop] += 1
        instances += n * sum(
            min(values[prop], len(self.problem.values.within(self.things[data_range])))
            for _, _, prop, data_range in rows.get("at_least_values", ())
        )
        instances += n**2 * sum(values[prop] for _, prop in rows.get("key_property", ()))
        return 3 * instances


def _halves(chain: Sequence[owl.Role]) -> tuple[owl.Role, owl.Role]:
    first, second = chain[: len(chain) // 2], chain[len(chain) // 2 :]
    return _composed(first), _composed(second)


def _composed(chain: Sequence[owl.Role]) -> owl.Role:
    return chain[0] if len(chain) == 1 else owl.ObjectPropertyChain(*chain)
