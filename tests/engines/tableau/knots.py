"""Random ontologies that rarely clash at once, so that blocking, merging and the NN rule decide them."""

from random import Random

from reducers.logic import owl

NAMESPACE = "http://example.org/knot#"
CLASSES = [owl.Class(NAMESPACE + name) for name in "ABC"]
R, S, T = (owl.ObjectProperty(NAMESPACE + name) for name in "rst")
INDIVIDUALS = [owl.NamedIndividual(NAMESPACE + name) for name in "abc"]


class Knots:
    def __init__(self, seed):
        self.random = random = Random(seed)
        self.simple = random.choice([[R], [R, S], [R, S]])
        self.nominals = random.choice([0, 0.1, 0.25])
        self.chains = random.random() < 0.3

    def role(self, roles=None):
        role = self.random.choice(roles or self.simple)
        return owl.inverse(role) if self.random.random() < 0.45 else role

    def atom(self):
        random = self.random
        if random.random() < self.nominals:
            return owl.ObjectOneOf(*random.sample(INDIVIDUALS, random.choice([1, 1, 2])))
        name = random.choice(CLASSES)
        return random.choice([name, name, name, owl.complement(name), owl.THING])

    def concept(self, depth=1):
        random = self.random
        if not depth:
            return self.atom()

        def part():
            return self.concept(random.choice([0, 0, depth - 1]))

        any_role = self.role([*self.simple, T] if self.chains else None)
        makers = [
            (5, lambda: owl.ObjectSomeValuesFrom(any_role, part())),
            (3, lambda: owl.ObjectAllValuesFrom(any_role, part())),
            (2, lambda: owl.ObjectMinCardinality(random.choice([2, 2, 3]), self.role(), part())),
            (4, lambda: owl.ObjectMaxCardinality(random.choice([1, 1, 2, 3]), self.role(), part())),
            (1, lambda: owl.ObjectUnionOf(part(), self.concept(depth))),
            (1, lambda: owl.ObjectIntersectionOf(part(), self.concept(depth))),
            (0.3, lambda: owl.ObjectHasSelf(self.role())),
            (0.2, lambda: owl.complement(owl.ObjectHasSelf(self.role()))),
        ]
        return random.choices([make for _, make in makers], [weight for weight, _ in makers])[0]()

    def axioms(self):
        random, pick = self.random, self.random.choice
        axioms = [owl.ClassAssertion(pick(CLASSES), INDIVIDUALS[0])]
        for _ in range(random.randint(4, 10)):
            sub = pick([*CLASSES, *CLASSES, owl.THING, self.concept()])
            axioms.append(owl.SubClassOf(sub, self.concept(2)))
        if self.nominals and random.random() < 0.5:
            role, spy = self.role(), pick(INDIVIDUALS)
            bound = owl.ObjectMaxCardinality(random.randint(2, 5), owl.inverse(role), self.atom())
            axioms.append(owl.SubClassOf(pick([*CLASSES, owl.THING]), owl.ObjectHasValue(role, spy)))
            axioms.append(owl.ClassAssertion(bound, spy))
        rare = [
            owl.DisjointClasses(*random.sample(CLASSES, 2)),
            owl.SubObjectPropertyOf(self.role([R]), S),
            owl.AsymmetricObjectProperty(R),
            owl.DisjointObjectProperties(R, self.role([S])),
            owl.ObjectPropertyAssertion(self.role(), pick(INDIVIDUALS), pick(INDIVIDUALS)),
            owl.DifferentIndividuals(*INDIVIDUALS),
        ]
        axioms += [axiom for axiom in rare if random.random() < 0.15]
        if self.chains:
            axioms.append(owl.SubObjectPropertyOf(self.role(), T))
            links = pick([(T, T), (T, self.role()), (self.role(), T), (self.role(), self.role())])
            axioms.append(owl.SubObjectPropertyOf(owl.ObjectPropertyChain(*links), T))
        return axioms

    def question(self):
        subject = self.random.choice([owl.AnonymousIndividual("x"), *INDIVIDUALS[:2]])
        return [owl.ClassAssertion(self.concept(2), subject) for _ in range(self.random.randint(1, 2))]
