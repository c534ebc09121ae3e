"""Families of problems that grow with one number, for experiments on scaling."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from itertools import combinations
from random import Random

from reducers.errors import InputError
from reducers.experiments.tasks import Classification, Realization, Task
from reducers.logic import owl
from reducers.logic.ontology import Ontology
from reducers.logic.questions import Consistency, Satisfiability

NAMESPACE = "http://example.org/generated#"
_GOAL, _R = owl.Class(NAMESPACE + "Goal"), owl.ObjectProperty(NAMESPACE + "r")


@dataclass(frozen=True)
class Problem:
    ontology: Ontology
    task: Task
    expected: str = ""
    """`yes` or `no`, where the construction settles it."""


def _ontology(axioms: Iterable[owl.Axiom]) -> Ontology:
    return Ontology(list(axioms), iri=NAMESPACE.rstrip("#"), prefixes={"": NAMESPACE})


def _class(name: str) -> owl.Class:
    return owl.Class(NAMESPACE + name)


def modal_cnf(size: int, seed: int) -> Problem:
    """`size` random clauses of three literals in K, of modal depth 2 over 4 letters.

    Half of the literals above the greatest depth are boxes. More clauses make a model less likely.
    """
    random = Random(f"modal/{size}/{seed}")
    letters = [_class(f"p{number}") for number in range(4)]

    def clause(depth: int) -> owl.Concept:
        boxes = random.randint(1, 2) if depth else 0
        atoms: list[owl.Concept] = list(random.sample(letters, 3 - boxes))
        atoms += [owl.ObjectAllValuesFrom(_R, clause(depth - 1)) for _ in range(boxes)]
        return owl.disjunction(random.choice((atom, owl.complement(atom))) for atom in atoms)

    formula = owl.conjunction([clause(2) for _ in range(size)])
    return Problem(_ontology([owl.SubClassOf(_GOAL, formula)]), Satisfiability(_GOAL))


def pigeonhole(size: int, seed: int) -> Problem:
    """One pigeon more than there are holes, and no hole holds two."""
    pigeon = _class("Pigeon")
    pigeons = [owl.NamedIndividual(f"{NAMESPACE}pigeon{number}") for number in range(size + 1)]
    holes = [owl.NamedIndividual(f"{NAMESPACE}hole{number}") for number in range(size)]
    axioms = [
        owl.SubClassOf(pigeon, owl.ObjectSomeValuesFrom(_R, owl.ObjectOneOf(*holes))),
        owl.InverseFunctionalObjectProperty(_R),
        owl.DifferentIndividuals(*pigeons),
        *(owl.ClassAssertion(pigeon, each) for each in pigeons),
    ]
    return Problem(_ontology(axioms), Consistency(), "no")


def colouring(size: int, seed: int) -> Problem:
    """Three colours for a random graph with 2.3 edges a vertex, near the threshold of colourability."""
    random = Random(f"colouring/{size}/{seed}")
    colours = [_class(name) for name in ("Red", "Green", "Blue")]
    vertices = [owl.NamedIndividual(f"{NAMESPACE}v{number}") for number in range(size)]
    edges: set[tuple[int, ...]] = set()
    while len(edges) < min(round(2.3 * size), size * (size - 1) // 2):
        edges.add(tuple(sorted(random.sample(range(size), 2))))
    axioms = [
        owl.SubClassOf(owl.THING, owl.ObjectUnionOf(*colours)),
        *(owl.SubClassOf(colour, owl.ObjectAllValuesFrom(_R, owl.complement(colour))) for colour in colours),
        *(owl.ObjectPropertyAssertion(_R, vertices[x], vertices[y]) for x, y in sorted(edges)),
    ]
    return Problem(_ontology(axioms), Consistency())


def counter(size: int, seed: int) -> Problem:
    """Every element has a successor whose `size` bits count one higher, so no model is below 2^size."""
    bits = [_class(f"Bit{number}") for number in range(size)]
    axioms: list[owl.Axiom] = [
        owl.SubClassOf(_GOAL, owl.conjunction(map(owl.complement, bits))),
        owl.SubClassOf(owl.THING, owl.ObjectSomeValuesFrom(_R, owl.THING)),
    ]
    for number, bit in enumerate(bits):
        carry = owl.conjunction(bits[:number])
        for value in (bit, owl.complement(bit)):
            for condition, after in ((carry, owl.complement(value)), (owl.complement(carry), value)):
                axioms.append(
                    owl.SubClassOf(owl.conjunction([condition, value]), owl.ObjectAllValuesFrom(_R, after))
                )
    return Problem(_ontology(axioms), Satisfiability(_GOAL), "yes")


def large_el(size: int, seed: int) -> Problem:
    """A terminology of `size` classes: a taxonomy, parts, and definitions that add to the hierarchy."""
    random = Random(f"el/{size}/{seed}")
    roles = [owl.ObjectProperty(f"{NAMESPACE}r{number}") for number in range(6)]
    classes = [_class(f"C{number}") for number in range(size)]
    parents = [random.randint(number // 8, number // 3) for number in range(size)]
    axioms: list[owl.Axiom] = [
        owl.TransitiveObjectProperty(roles[0]),
        owl.SubObjectPropertyOf(owl.ObjectPropertyChain(roles[1], roles[0]), roles[1]),
        *(owl.SubObjectPropertyOf(sub, sup) for sup, sub in combinations(roles[2:5], 2)),
    ]
    links: list[tuple[int, owl.Role, int]] = []
    for number in range(1, size):
        if links and random.random() < 0.15:
            # A definition that generalises an earlier link has that class below it.
            source, role, target = random.choice(links)
            differentia = owl.ObjectSomeValuesFrom(role, classes[parents[target]])
            definition = owl.ObjectIntersectionOf(classes[parents[source]], differentia)
            axioms.append(owl.EquivalentClasses(classes[number], definition))
            continue
        axioms.append(owl.SubClassOf(classes[number], classes[parents[number]]))
        if random.random() < 0.5:
            role, target = random.choice(roles), random.randrange(number)
            links.append((number, role, target))
            axioms.append(owl.SubClassOf(classes[number], owl.ObjectSomeValuesFrom(role, classes[target])))
    return Problem(_ontology(axioms), Classification())


def large_abox(size: int, seed: int) -> Problem:
    """`size` assertions, two of a role to one of a class, over an EL terminology of 300 classes."""
    random = Random(f"abox/{size}/{seed}")
    terminology = large_el(300, seed).ontology
    classes, roles = list(terminology.signature.classes), list(terminology.signature.roles)
    people = [owl.NamedIndividual(f"{NAMESPACE}i{number}") for number in range((size + 2) // 3)]
    assertions: list[owl.Axiom] = [owl.ClassAssertion(random.choice(classes), each) for each in people]
    links: dict[owl.Axiom, None] = {}
    while len(assertions) + len(links) < size:
        links[owl.ObjectPropertyAssertion(random.choice(roles), *random.choices(people, k=2))] = None
    return Problem(_ontology([*terminology.axioms, *assertions, *links]), Realization())


FAMILIES: dict[str, Callable[[int, int], Problem]] = {
    "modal-cnf": modal_cnf,
    "pigeonhole": pigeonhole,
    "colouring": colouring,
    "counter": counter,
    "large-el": large_el,
    "large-abox": large_abox,
}


def generate(family: str, size: int, seed: int = 0) -> Problem:
    if family not in FAMILIES:
        raise InputError(f"unknown family {family!r}: the families are {', '.join(FAMILIES)}")
    if size < 1:
        raise InputError(f"the size of a generated problem must be at least 1, not {size}")
    return FAMILIES[family](size, seed)
