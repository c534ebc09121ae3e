"""A mutation fuzzer: whatever the text, a reader returns an ontology or raises `InputError`.

For a long run: `python -m tests.formats.fuzzing PARSER CPU_SECONDS [FIRST_SEED]`.
"""

import re
import sys
import time
import traceback
from contextlib import suppress
from functools import cache
from pathlib import Path
from random import Random

from reducers.errors import InputError, Unsupported
from reducers.formats.expressions import parse_axioms, parse_concept, render
from reducers.formats.loading import load, loads
from reducers.formats.names import Names
from reducers.formats.options import WRITABLE
from reducers.formats.queries.reading import parse_query, parse_tuple
from reducers.formats.writing import write
from reducers.logic.datatypes.patterns import compile_pattern

SAMPLES = Path(__file__).parent / "samples"
FILES = {
    "functional": "pets.ofn", "manchester": "pets.omn", "dl": "everything.dl", "owlxml": "pets.owx",
    "rdfxml": "pets.owl", "turtle": "pets.ttl", "jsonld": "pets.jsonld", "obo": "cells.obo",
    "krss": "family.krss",
}  # fmt: skip
PARSERS = (*FILES, "typed", "query", "pattern")
QUERIES = [
    "q(x, y) :- Pet(x), eats(x, y), (has some Pet)(z), (inverse has)(x, z), age(x, 3)\nq(x, x) :- knows(x, rex).",
    'ans(?x) <- :Animal(?x) ∧ name(?x, "Rex"@en), \'coffee house\'(_), age(?x, "3"^^xsd:integer)',
    "PREFIX z: <http://example.org/zoo#>\nSELECT DISTINCT ?x WHERE { ?x a z:Pet; z:eats ?y, z:tom; z:age 3 . }",
    "ASK { { ?x :has/^:eats [ a :Pet; :knows [] ] } UNION { $x a :Herd } }",
]
PATTERNS = [r"[a-z-[aeiou]]{2,4}(\.\d+|\p{Lu}*)?", r"(\i\c*|[^\s\-]+)\P{IsBasicLatin}{3,}.\w"]
NASTY = (
    *"()[]{}<>\"'\\|:;,.#&@^=-+*!?%/_ \n\r\t\x00¬∃⊓⊑≥∘⁻“”’é\u0301\ufeff\ud800",
    "^^", "_:", "<>", '""', "''", "()", "-1",
    "9" * 5000, "1e999", "٣", "²", "owl:Thing", "rdf:nil", "xsd:int", "Self", "not", "inverse",
    "Annotations:", "true",
)  # fmt: skip
TOKENS = re.compile(r'<[^<>]*>|"[^"]*"|[\w:-]+|\S')
WORDS = re.compile(r"[\w:#/.-]+")


@cache
def everything():
    return load(SAMPLES / "everything.dl")


@cache
def seeds(parser):
    if parser == "typed":
        names, axioms = Names(everything()), everything().axioms
        nodes = [*axioms, *[axiom.args[-1] for axiom in axioms]]
        return [
            render(node, names, syntax) for node in nodes for syntax in ("dl", "manchester", "functional")
        ]
    if parser not in FILES:
        return QUERIES if parser == "query" else PATTERNS
    found = [(SAMPLES / FILES[parser]).read_text(encoding="utf-8")]
    return found + ([write(everything(), parser)] if parser in WRITABLE else [])


def mutate(text, other, rng):
    """Mostly whole words and lines, so that the text often gets past the tokeniser."""
    if rng.random() < 0.15:  # a few tokens at random, for the shortest forms of every construct
        return " ".join(rng.choices(TOKENS.findall(other), k=rng.randrange(1, 9)))
    for _ in range(rng.choice((1, 1, 2, 3, 6))):
        words, spare = list(WORDS.finditer(text)), WORDS.findall(other)
        start = rng.randrange(len(text) + 1)
        end = start + rng.choice((0, 1, 1, 3, 30))
        if words and rng.random() < 0.7:
            start, end = rng.choice(words).span()
        move = rng.randrange(10)
        if move < 4:
            piece = rng.choice(spare or [""])
        elif move < 6:
            piece = rng.choice(NASTY) + text[start:end] * rng.randrange(2)
        elif move < 7:
            piece = other[(at := rng.randrange(len(other))) : at + rng.randrange(80)]
        elif move < 8:
            piece = text[start:end] * 2 if rng.random() < 0.3 else ""
        else:
            lines = text.split("\n")
            lines[rng.randrange(len(lines))] = rng.choice([*other.split("\n"), ""])
            start, end, piece = 0, len(text), "\n".join(lines)
        text = text[:start] + piece + text[end:]
    return text[: rng.randrange(len(text) + 1)] if rng.random() < 0.03 else text


@cache
def names():
    return Names(everything())


def attempt(parser, seed):
    """Whether the mutant was accepted. Any exception is a defect."""
    rng = Random(f"{parser} {seed}")
    text = mutate(rng.choice(seeds(parser)), rng.choice(seeds(parser)), rng)
    try:
        if parser == "typed":
            rng.choice((parse_axioms, parse_axioms, parse_concept))(text, names())
            return True
        if parser == "query":
            rng.choice((parse_query, parse_query, parse_tuple))(text, names())
            return True
        if parser == "pattern":
            with suppress(Unsupported):  # too large an automaton
                compile_pattern(text)
            return True
        content = text.encode(rng.choice(("utf-8", "utf-8", "utf-16", "cp1252")), errors="replace")
        context = everything() if rng.random() < 0.1 else None
        syntax = parser if rng.random() < 0.7 else None
        ontology = loads(text if rng.random() < 0.7 else content, syntax=syntax, context=context)
        if rng.random() < 0.1:
            write(ontology, rng.choice(WRITABLE))
    except InputError as error:
        assert "\n" not in str(error)
        return False
    return True


def main(parser, seconds, seed=0):
    first, accepted, faults = int(seed), 0, {}
    seed = first
    while time.process_time() < float(seconds):
        try:
            accepted += attempt(parser, seed)
        except Exception as error:
            place = traceback.extract_tb(error.__traceback__)[-1]
            faults.setdefault(f"{place.filename}:{place.lineno}", f"seed {seed}: {error!r:.200}")
        seed += 1
    print(
        f"{parser}: {time.process_time():.0f} s, {seed - first} mutants, {accepted} accepted, {len(faults)} faults"
    )
    for place, fault in faults.items():
        print(f"  {place} {fault}")
    return bool(faults)


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
