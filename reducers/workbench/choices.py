"""The workbench's options and their defaults. The command line imports this at start-up."""

import os
from collections.abc import Collection

from reducers.errors import InputError
from reducers.formats.options import WRITABLE

NOTATIONS = ("manchester", "dl", "functional", "latex")
MOST_WRITTEN = 100_000
"""The largest expansion."""
SIMILARITY_BETA = 0.5

LEARNERS = ("sat", "refinement")
LANGUAGES = ("alc", "el")
LEARNING_BETA = 0.005
LARGEST_LEARNED = 20
TOP = 5

STRING_MEASURES = ("equal", "hamming", "substring", "bigram", "ngram", "levenshtein", "jaro-winkler")
MEASURES = (*STRING_MEASURES, "words", "context", "concept")
DEFAULT_MEASURES = {"words": 0.8, "context": 0.2}
THRESHOLD_KINDS = ("hard", "delta", "proportional", "percentage", "normalized")
THRESHOLD = 0.75
EXTRACTIONS = ("greedy", "max-weight", "none")
ALIGNMENT_FORMATS = ("rdf", "sssom", *WRITABLE)
_SUFFIXES = {
    ".rdf": "rdf", ".xml": "rdf", ".tsv": "sssom", ".owl": "rdfxml", ".ttl": "turtle", ".ofn": "functional",
    ".omn": "manchester", ".owx": "owlxml", ".dl": "dl",
}  # fmt: skip


def alignment_format(path: str | os.PathLike[str]) -> str:
    suffix = os.path.splitext(path)[1].lower()
    if suffix not in _SUFFIXES:
        raise InputError(
            f"name the format with --to, or end the name in {', '.join(_SUFFIXES)}", os.fspath(path)
        )
    return _SUFFIXES[suffix]


def choose(what: str, choice: str, choices: Collection[str]) -> None:
    if choice not in choices:
        raise InputError(f"no {what} is called {choice!r}; choose from {', '.join(choices)}")
