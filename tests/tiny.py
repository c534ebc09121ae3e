"""Random syntax over so few names that brute force can cover them. It ignores the global restrictions."""

from reducers.logic import owl

A, B = owl.Class("A"), owl.Class("B")
r, s = owl.ObjectProperty("r"), owl.ObjectProperty("s")
a, b = owl.NamedIndividual("a"), owl.NamedIndividual("b")


class Tiny:
    def __init__(self, rng, beyond_owl=False):
        self.rng, self.beyond_owl = rng, beyond_owl
        self.classes, self.roles = rng.choice([([A, B], [r]), ([A], [r]), ([], [r, s])])

    def role(self, depth=1):
        rng = self.rng
        if not self.beyond_owl or depth < 0 or rng.random() < 0.5:
            name = rng.choice([owl.TOP_ROLE, owl.BOTTOM_ROLE] if rng.random() < 0.1 else self.roles)
            return owl.ObjectInverseOf(name) if rng.random() < 0.3 else name
        first, second = self.role(depth - 1), self.role(depth - 1)
        binary = [owl.RoleIntersection, owl.RoleUnion, owl.ObjectPropertyChain]
        unary = [
            owl.RoleComplement,
            owl.TransitiveClosure,
            owl.ReflexiveTransitiveClosure,
            owl.ObjectInverseOf,
        ]
        made = [*(kind(first, second) for kind in binary), *(kind(first) for kind in unary)]
        return rng.choice([*made, owl.RoleRestriction(first, self.concept(0))])

    def individual(self):
        return self.rng.choice([a, b])

    def concept(self, depth=2):
        rng = self.rng
        if depth <= 0:
            leaves = [owl.THING, owl.ObjectOneOf(self.individual()), owl.ObjectHasSelf(self.role(-1))]
            leaf = rng.choice([*self.classes * 3, *leaves])
            return owl.ObjectComplementOf(leaf) if rng.random() < 0.4 else leaf
        c, d, role, n = self.concept(depth - 1), self.concept(depth - 2), self.role(), rng.randrange(3)
        return rng.choice([
            c, owl.ObjectComplementOf(c), owl.ObjectIntersectionOf(c, d), owl.ObjectUnionOf(c, d),
            owl.ObjectSomeValuesFrom(role, c), owl.ObjectAllValuesFrom(role, c), owl.ObjectHasSelf(role),
            owl.ObjectHasValue(role, self.individual()), owl.ObjectMinCardinality(n, role, c),
            owl.ObjectMaxCardinality(n, role, c), owl.ObjectExactCardinality(n, role, c), owl.ObjectOneOf(a, b),
        ])  # fmt: skip

    def axiom(self):
        c, d, e = self.concept(), self.concept(), self.concept(0)
        p, q, x, y = self.role(), self.role(), self.individual(), self.individual()
        characteristic = self.rng.choice(owl.RoleCharacteristic.__subclasses__())
        return self.rng.choice([
            *[owl.SubClassOf(c, d), owl.ClassAssertion(c, x), characteristic(p)] * 4,
            owl.EquivalentClasses(c, e), owl.DisjointClasses(c, d, e), owl.DisjointUnion(A, c, e),
            owl.SubObjectPropertyOf(p, q), owl.SubObjectPropertyOf(owl.ObjectPropertyChain(p, q, p), self.role()),
            owl.EquivalentObjectProperties(p, q), owl.DisjointObjectProperties(p, q),
            owl.InverseObjectProperties(p, q), owl.ObjectPropertyDomain(p, c), owl.ObjectPropertyRange(p, c),
            owl.ObjectPropertyAssertion(p, x, y), owl.NegativeObjectPropertyAssertion(p, x, y),
            owl.SameIndividual(x, y), owl.DifferentIndividuals(a, b), owl.HasKey(e, p),
        ])  # fmt: skip


def tiny_axioms(rng, beyond_owl=False):
    tiny = Tiny(rng, beyond_owl)
    return [tiny.axiom() for _ in range(rng.randint(1, 4))]
