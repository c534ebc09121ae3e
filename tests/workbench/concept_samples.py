"""Concepts to test with: at random, and all of them."""

from functools import cache
from itertools import product

from reducers import owl

A, B, C = CLASSES = tuple(map(owl.Class, "ABC"))
R, S = ROLES = tuple(map(owl.ObjectProperty, "rs"))


def random_concept(rng, depth, language):
    kinds = {"el": "⊓⊓∃∃", "alc": "⊓⊔¬∃∀", "alcq": "⊓⊓⊔⊔¬¬∃∀n"}[language]
    if depth == 0 or rng.random() < 0.2:
        return rng.choice([*CLASSES, *CLASSES, owl.THING, *[owl.NOTHING] * (language != "el")])
    kind, role, part = rng.choice(kinds), rng.choice([R, R, S]), random_concept(rng, depth - 1, language)
    if kind in "⊓⊔":
        junction = owl.ObjectIntersectionOf if kind == "⊓" else owl.ObjectUnionOf
        return junction(part, random_concept(rng, depth - 1, language))
    if kind == "n":
        counting = rng.choice(
            [owl.ObjectMinCardinality, owl.ObjectMaxCardinality, owl.ObjectExactCardinality]
        )
        return counting(rng.randrange(3), role, part)
    if kind == "¬":
        return owl.ObjectComplementOf(part)
    return (owl.ObjectSomeValuesFrom if kind == "∃" else owl.ObjectAllValuesFrom)(role, part)


@cache
def every_concept(size, language, classes=CLASSES, roles=ROLES):
    """Those of exactly this size, with no law applied."""
    alc = language == "alc"
    if size == 1:
        return [owl.THING, *classes, *[owl.NOTHING] * alc]
    smaller = [[], *(every_concept(n, language, classes, roles) for n in range(1, size))]
    found = [owl.ObjectComplementOf(part) for part in smaller[-1] if alc]
    for kind in (owl.ObjectSomeValuesFrom, owl.ObjectAllValuesFrom)[: 1 + alc]:
        found += [kind(*pair) for pair in product(roles, smaller[-1])]
    for kind, n in product((owl.ObjectIntersectionOf, owl.ObjectUnionOf)[: 1 + alc], range(1, size - 1)):
        found += [kind(*pair) for pair in product(smaller[n], smaller[size - 1 - n])]
    return list(dict.fromkeys(found))
