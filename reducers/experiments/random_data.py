"""Random data ranges and literals. The ranges are small and overlap, so that counting over them matters."""

from __future__ import annotations

from random import Random

from reducers.logic import owl
from reducers.logic.vocabulary import OWL, RDF, XSD

# For each family: its datatypes, and literals of which some denote the same value.
_FAMILIES: dict[str, tuple[list[str], list[owl.Literal]]] = {
    "integers": (
        [XSD + name for name in ("integer", "nonNegativeInteger", "positiveInteger", "byte")],
        [owl.Literal(text, XSD + "integer") for text in ("0", "1", "2", "3", "-1")]
        + [owl.Literal("01", XSD + "int")],
    ),
    "decimals": (
        [XSD + "decimal", XSD + "integer", OWL + "real"],
        [owl.Literal(text, XSD + "decimal") for text in ("0.5", "1.0", "2.0")]
        + [owl.Literal(text, XSD + "integer") for text in ("0", "1")],
    ),
    "booleans": ([XSD + "boolean"], [owl.Literal(text, XSD + "boolean") for text in ("true", "false")]),
    "strings": (
        [XSD + "string", RDF + "PlainLiteral"],
        [owl.Literal(""), owl.Literal("a"), owl.Literal("ab"), owl.Literal("a", language="en")],
    ),
    "doubles": ([XSD + "double"], [owl.Literal(text, XSD + "double") for text in ("0.0", "1.0", "2.5")]),
}
_WEIGHTS = (8, 2, 3, 2, 1)


class RandomData:
    def __init__(self, random: Random, boolean: bool) -> None:
        self._random, self._boolean = random, boolean
        self._favourite = self._any_family()
        self.defined: list[owl.Datatype] = []

    def _any_family(self) -> str:
        return self._random.choices(list(_FAMILIES), _WEIGHTS)[0]

    def _family(self) -> str:
        return self._favourite if self._random.random() < 0.85 else self._any_family()

    def literal(self) -> owl.Literal:
        return self._random.choice(_FAMILIES[self._family()][1])

    def range(self, depth: int = 1) -> owl.DataRange:
        random = self._random
        if depth and random.random() < 0.3:
            first, second = self.range(depth - 1), self.range(depth - 1)
            kind = random.randrange(3) if self._boolean else 0
            if kind == 2:
                return owl.DataComplementOf(first)
            if first is second:
                return first
            return (owl.DataUnionOf if kind else owl.DataIntersectionOf)(first, second)
        if self.defined and random.random() < 0.4:
            return random.choice(self.defined)
        family, roll = self._family(), random.random()
        datatypes, literals = _FAMILIES[family]
        if roll < 0.3:
            return owl.DataOneOf(*random.sample(literals, random.randint(1, 2) if self._boolean else 1))
        if roll < 0.7 and self._boolean and family != "booleans":
            return self._restriction(family)
        return owl.RDFS_LITERAL if roll > 0.96 else owl.Datatype(random.choice(datatypes))

    def _restriction(self, family: str) -> owl.DataRange:
        random = self._random
        if family == "strings":
            facet = random.choice(("length", "minLength", "maxLength", "pattern"))
            if facet == "pattern":
                limit = owl.Literal(random.choice(("a|b", "ab?", "a*")))
            else:
                limit = owl.Literal(str(random.randint(0, 2)), XSD + "integer")
            return owl.DatatypeRestriction(
                owl.Datatype(XSD + "string"), owl.FacetRestriction(XSD + facet, limit)
            )
        datatype, low = _FAMILIES[family][0][0], random.randint(-1, 1)
        point = "" if family == "integers" else ".0"
        bounds = [
            owl.FacetRestriction(
                XSD + side + random.choice(("Inclusive", "Inclusive", "Exclusive")),
                owl.Literal(f"{limit}{point}", datatype),
            )
            for side, limit in (("min", low), ("max", low + random.randint(0, 3)))
        ]
        if random.random() < 0.25:
            bounds = [random.choice(bounds)]
        return owl.DatatypeRestriction(owl.Datatype(datatype), *bounds)
