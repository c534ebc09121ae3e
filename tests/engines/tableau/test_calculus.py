"""One small problem for each rule and each way of getting it wrong, then large ones."""

from itertools import pairwise

import pytest

from reducers.budget import Budget
from reducers.engines.protocol import Options, Satisfiable, Unsatisfiable
from reducers.engines.tableau.engine import TableauEngine
from reducers.errors import Unsupported
from reducers.logic import owl
from reducers.logic.owl import THING, SubClassOf, complement, inverse
from reducers.logic.owl import ObjectAllValuesFrom as Only
from reducers.logic.owl import ObjectExactCardinality as Exactly
from reducers.logic.owl import ObjectHasValue as Value
from reducers.logic.owl import ObjectIntersectionOf as And
from reducers.logic.owl import ObjectMaxCardinality as Max
from reducers.logic.owl import ObjectMinCardinality as Min
from reducers.logic.owl import ObjectPropertyAssertion as Edge
from reducers.logic.owl import ObjectSomeValuesFrom as Some
from reducers.logic.vocabulary import XSD
from tests.oracle import assert_outcome

A, B, C = map(owl.Class, "ABC")
r, s, t, u = map(owl.ObjectProperty, "rstu")
a, b, c = map(owl.NamedIndividual, "abc")
d, e = map(owl.DataProperty, "de")
BOOLEAN, BYTE, INT = (owl.Datatype(XSD + name) for name in ("boolean", "byte", "int"))
BILLION = 10**9


def solve(axioms):
    return TableauEngine(axioms, Options()).solve((), Budget())


def a_is(*concepts):
    return owl.ClassAssertion(owl.conjunction(concepts), a)


def chain(*roles):
    return owl.SubObjectPropertyOf(owl.ObjectPropertyChain(*roles[:-1]), roles[-1])


def endless(*more):
    """An r-chain that starts at a and never meets itself."""
    start = a_is(Only(inverse(r), owl.NOTHING))
    return [start, SubClassOf(THING, Some(r, THING)), owl.InverseFunctionalObjectProperty(r), *more]


def product(n, m, total):
    """a has n Bs, each B has m Cs, and a has `total` Cs."""
    one = owl.ObjectOneOf(a)
    axioms = [a_is(Exactly(n, inverse(r)), Exactly(total, inverse(t)))]
    for role, domain, range_ in ((r, B, one), (s, C, B), (t, C, one)):
        axioms += [owl.ObjectPropertyDomain(role, domain), SubClassOf(domain, Some(role, range_))]
        axioms.append(owl.FunctionalObjectProperty(role))
    return [*axioms, SubClassOf(B, Exactly(m, inverse(s)))]


def two_kinds(n, m, bound):
    return [owl.DisjointClasses(A, B), a_is(Min(n, r, A), Min(m, r, B), Max(bound, r))]


def three_kinds(bound):
    kinds = (Min(6, r, name) for name in (A, B, C))
    return [SubClassOf(And(A, B, C), owl.NOTHING), a_is(*kinds, Max(bound, r))]


def keyed_booleans(*individuals):
    members = [owl.ClassAssertion(owl.DataSomeValuesFrom(d, BOOLEAN), each) for each in individuals]
    return [owl.HasKey(THING, d), owl.DifferentIndividuals(*individuals), *members]


def nested(wrap, depth=5000):
    concept = A
    for level in range(depth):
        concept = wrap(concept, level)
    return concept


NO_MODEL = {
    "an empty domain": [SubClassOf(THING, owl.NOTHING)],
    "a cyclic definition": [owl.EquivalentClasses(A, complement(A))],
    "a defined name on the left": [
        owl.EquivalentClasses(A, Only(r, B)), SubClassOf(And(A, C), owl.NOTHING), a_is(C, Only(r, owl.NOTHING)),
    ],
    "an inverse below a blocked node": [
        SubClassOf(A, Some(r, A)), SubClassOf(A, Only(inverse(r), Only(inverse(r), Only(inverse(r), B)))),
        a_is(A, complement(B)),
    ],
    "the NN rule": endless(SubClassOf(THING, Value(s, b)), owl.ClassAssertion(Max(4, inverse(s)), b)),
    "a product that is off by one": product(3, 4, 13),
    "a chain with an inverse": [chain(r, inverse(s), t), Edge(r, a, b), Edge(s, c, b), a_is(Only(t, owl.NOTHING))],
    "a symmetric role with a chain": [
        chain(t, r, t), owl.SymmetricObjectProperty(t), Edge(r, b, a), Edge(t, b, c), a_is(Only(t, owl.NOTHING)),
    ],
    "the range of a chain": [chain(r, s, t), owl.ObjectPropertyRange(t, A), a_is(Some(r, Some(s, complement(A))))],
    "reflexivity and Self": [
        owl.ReflexiveObjectProperty(r), owl.SubObjectPropertyOf(r, inverse(s)), a_is(complement(owl.ObjectHasSelf(s))),
    ],
    "a loop made by merging": [owl.AsymmetricObjectProperty(r), Edge(r, a, b), owl.SameIndividual(a, b)],
    "the universal role": [a_is(Only(owl.TOP_ROLE, A)), owl.ClassAssertion(Some(r, complement(A)), b)],
    "a role above the universal one": [
        owl.SubObjectPropertyOf(owl.TOP_ROLE, r), owl.NegativeObjectPropertyAssertion(r, a, b),
    ],
    "a chain into the empty role": [chain(r, r, owl.BOTTOM_ROLE), SubClassOf(THING, Some(r, THING))],
    "a key over a chain": [
        chain(r, r, t), owl.HasKey(THING, t), owl.DifferentIndividuals(a, b),
        *(owl.ClassAssertion(Some(r, Value(r, c)), each) for each in (a, b)),
    ],
    "three keys among two values": keyed_booleans(a, b, c),
    "disjoint properties with too few values": [
        owl.DisjointDataProperties(d, e),
        a_is(owl.DataMinCardinality(2, d, BOOLEAN), owl.DataSomeValuesFrom(e, BOOLEAN)),
    ],
    "257 bytes": [a_is(owl.DataMinCardinality(257, d, BYTE))],
    "a billion bytes": [a_is(owl.DataMinCardinality(BILLION, d)), owl.DataPropertyRange(d, BYTE)],
    "two kinds that do not fit": two_kinds(200, 300, 499),
    "three kinds that do not fit": three_kinds(8),
    "41 in two halves of 20": [a_is(Min(41, r), Max(20, r, A), Max(20, r, complement(A)))],
    "a billion under a lower bound": [SubClassOf(A, B), a_is(Min(BILLION, r, A), Max(BILLION - 1, r, B))],
    "a billion of three": [a_is(Min(BILLION, r, owl.ObjectOneOf(a, b, c)))],
    "irregular, refuted all the same": [
        chain(r, s, t), chain(t, u, r), Edge(r, a, b), Edge(s, b, c), a_is(Only(t, owl.NOTHING)),
    ],
    "beyond OWL, refuted without it": [a_is(Some(owl.TransitiveClosure(r), A)), a_is(B), a_is(complement(B))],
}  # fmt: skip

FINITE_MODEL = {
    "nothing": [],
    "a cycle that closes on its start": [SubClassOf(A, Some(r, A)), owl.InverseFunctionalObjectProperty(r), a_is(A)],
    "a cycle without loops": [SubClassOf(THING, Some(r, THING)), owl.AsymmetricObjectProperty(r)],
    "different successors with one blocker": [SubClassOf(THING, Min(3, r, A))],
    "a product": product(3, 4, 12),
    "two keys among two values": keyed_booleans(a, b),
    "a key that unnamed elements escape": [
        owl.HasKey(A, s), SubClassOf(A, Value(s, b)), a_is(Min(2, r, A)),
    ],
    "256 bytes": [a_is(owl.DataExactCardinality(256, d, BYTE))],
    "two kinds that just fit": two_kinds(200, 300, 500),
    "three kinds that just fit": three_kinds(9),
    "a nominal with room for a billion": [
        SubClassOf(THING, And(Value(r, a), Some(s, A))), a_is(Max(BILLION, inverse(r))),
    ],
    "a chain through the universal role": [chain(r, owl.TOP_ROLE, t), Edge(r, a, b), a_is(Only(t, A))],
    "irregular, where it does not matter": [chain(r, s, t), chain(t, u, r), Edge(r, a, b), a_is(Only(t, A))],
    "counting a transitive role, where it does not matter": [
        owl.TransitiveObjectProperty(r), a_is(Exactly(2, r)),
    ],
}  # fmt: skip

NO_MODEL_BUILT = {
    "only infinite models": endless(),
    "a billion successors each": [SubClassOf(THING, Min(BILLION, r, A))],
    "exactly a billion": [a_is(Exactly(BILLION, r, A))],
    "a billion integers": [a_is(owl.DataMinCardinality(BILLION, d, INT))],
}


@pytest.mark.parametrize("name", NO_MODEL)
def test_no_model(name):
    outcome = solve(NO_MODEL[name])
    assert isinstance(outcome, Unsatisfiable)
    assert outcome.statistics["clashes"] < 1000


@pytest.mark.parametrize("name", FINITE_MODEL)
def test_finite_model(name):
    outcome = solve(FINITE_MODEL[name])
    assert outcome.model
    assert_outcome(FINITE_MODEL[name], outcome)


@pytest.mark.parametrize("name", NO_MODEL_BUILT)
def test_satisfiable_without_a_model(name):
    outcome = solve(NO_MODEL_BUILT[name])
    assert isinstance(outcome, Satisfiable)
    assert outcome.model is None
    assert outcome.statistics["nodes"] < 50


@pytest.mark.parametrize(
    ("axioms", "message"),
    [
        (
            [owl.TransitiveObjectProperty(r), a_is(Max(1, r), A, Some(r, And(B, Some(r, complement(B)))))],
            r"ObjectMaxCardinality.* needs a simple role",
        ),
        (
            [chain(s, r, s, r), a_is(Only(r, A), Some(s, Some(s, Some(r, Some(s, Some(s, complement(A)))))))],
            r"ObjectPropertyChain.* irregular",
        ),
        ([a_is(Some(owl.RoleIntersection(r, s), A))], "role constructor that OWL 2 lacks"),
        (two_kinds(BILLION, BILLION, 2 * BILLION - 1), "cannot count to 1000000000"),
    ],
)  # fmt: skip
def test_what_it_cannot_decide_is_named(axioms, message):
    with pytest.raises(Unsupported, match=message):
        solve(axioms)


def test_deep_nesting():
    tower = nested(lambda concept, _: Some(r, concept))
    assert solve([a_is(tower)]).model.size == 5001
    other = nested(lambda concept, _: Some(r, And(concept, B)))
    assert isinstance(solve([SubClassOf(tower, owl.NOTHING), a_is(other)]), Unsatisfiable)
    mixed = [a_is(nested(lambda concept, k: (And, owl.ObjectUnionOf)[k % 2](concept, owl.Class(f"C{k}"))))]
    assert_outcome(mixed, solve(mixed))


def test_a_deep_role_hierarchy():
    roles = [owl.ObjectProperty(f"r{k}") for k in range(5000)]
    axioms = [owl.SubObjectPropertyOf(sub, sup) for sub, sup in pairwise(roles)]
    axioms += [owl.TransitiveObjectProperty(roles[0]), Edge(roles[0], a, b), Edge(roles[0], b, c)]
    assert isinstance(solve([*axioms, owl.NegativeObjectPropertyAssertion(roles[-1], a, c)]), Unsatisfiable)


def test_choices_that_play_no_part_in_a_clash_are_not_retried():
    idle = [owl.ObjectUnionOf(owl.Class(f"L{k}"), owl.Class(f"R{k}")) for k in range(60)]
    outcome = solve([a_is(*idle, Some(r, A), Only(r, B)), owl.DisjointClasses(A, B)])
    assert isinstance(outcome, Unsatisfiable)
    assert outcome.statistics["clashes"] == 1


def test_absorbed_inclusions_leave_no_choice():
    axioms = [
        SubClassOf(And(A, Some(r, And(B, Value(s, c)))), C),
        a_is(A, Some(r, And(B, Some(s, owl.ObjectOneOf(c))))),
    ]
    outcome = TableauEngine(axioms, Options(trace=True)).solve((), Budget())
    assert outcome.model.individuals[a] in outcome.model.classes[C]
    assert "try" not in outcome.trace
