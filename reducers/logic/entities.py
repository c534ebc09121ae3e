"""The sorts of expression, and the names of each sort."""

from __future__ import annotations

from typing import Self

from reducers.logic.node import Node, intern
from reducers.logic.vocabulary import OWL, RDFS


class Concept(Node):
    """A class expression: it denotes a set of elements."""

    __slots__ = ()


class Role(Node):
    """An object property expression: it denotes a set of pairs of elements."""

    __slots__ = ()


class DataRange(Node):
    """It denotes a set of data values."""

    __slots__ = ()


class Individual(Node):
    """It denotes one element."""

    __slots__ = ()


class Entity(Node):
    """A name. One IRI may name entities of several sorts, which are then unrelated."""

    __slots__ = ("iri",)
    __match_args__ = ("iri",)
    iri: str

    def __new__(cls, iri: str) -> Self:
        return intern(cls, (iri,), ())


class Class(Entity, Concept):
    __slots__ = ()


class ObjectProperty(Entity, Role):
    __slots__ = ()


class DataProperty(Entity):
    __slots__ = ()


class Datatype(Entity, DataRange):
    __slots__ = ()


class NamedIndividual(Entity, Individual):
    __slots__ = ()


class AnonymousIndividual(Individual):
    """Some element, unnamed. The identifier is written without `_:`."""

    __slots__ = ("node_id",)
    __match_args__ = ("node_id",)
    node_id: str

    def __new__(cls, node_id: str) -> Self:
        return intern(cls, (node_id,), ())


THING = Class(OWL + "Thing")
NOTHING = Class(OWL + "Nothing")
TOP_ROLE = ObjectProperty(OWL + "topObjectProperty")
BOTTOM_ROLE = ObjectProperty(OWL + "bottomObjectProperty")
TOP_DATA_PROPERTY = DataProperty(OWL + "topDataProperty")
BOTTOM_DATA_PROPERTY = DataProperty(OWL + "bottomDataProperty")
RDFS_LITERAL = Datatype(RDFS + "Literal")

BUILT_IN: frozenset[Entity] = frozenset(
    {THING, NOTHING, TOP_ROLE, BOTTOM_ROLE, TOP_DATA_PROPERTY, BOTTOM_DATA_PROPERTY, RDFS_LITERAL}
)
