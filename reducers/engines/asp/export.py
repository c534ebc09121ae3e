"""A problem as a file for plain clingo."""

import re
from collections.abc import Callable, Iterator, Sequence

from reducers.engines.asp.facts import Facts
from reducers.engines.bounded.problem import Layout, Problem
from reducers.evidence.model_json import individual_name
from reducers.files import encoding_path
from reducers.logic import owl
from reducers.logic.datatypes import Value, literal_of
from reducers.logic.node import Node

ENCODINGS = ("domain.lp", "concepts.lp", "roles.lp", "data.lp", "keys.lp", "show.lp")
_ESCAPES = {ord("\\"): "\\\\", ord('"'): '\\"', ord("\n"): "\\n"}


def programs() -> list[str]:
    return [encoding_path(name).read_text(encoding="utf-8") for name in ENCODINGS]


def to_asp(
    problem: Problem, layout: Layout, names: Sequence[owl.Entity], spell: Callable[[Node], str]
) -> Iterator[str]:
    facts = Facts(problem, names)
    for number, thing in enumerate(facts.things):
        if isinstance(thing, Value):
            yield f"literal({number},{_string(spell(literal_of(thing)))})."
        elif isinstance(thing, owl.Individual):
            yield f"name({number},{_string(individual_name(thing))})."
        elif isinstance(thing, owl.Entity):
            yield f"name({number},{_string(thing.iri)})."
    yield from facts.lines(layout)


def _string(text: str) -> str:
    """clingo's strings hold anything but NUL and half a surrogate pair, which no IRI or string may."""
    writable = re.sub("[\0\ud800-\udfff]", lambda found: f"\\u{ord(found[0]):04x}", text)
    return f'"{writable.translate(_ESCAPES)}"'
