"""The names of the syntaxes, and the limits on what is read. The command line imports this at start-up."""

from typing import NamedTuple

READABLE = (
    "rdfxml",
    "turtle",
    "ntriples",
    "jsonld",
    "owlxml",
    "functional",
    "manchester",
    "dl",
    "obo",
    "krss",
)
WRITABLE = ("functional", "manchester", "turtle", "rdfxml", "owlxml", "dl", "latex")

MEGABYTE = 1_000_000


class Limits(NamedTuple):
    """Past one of these a file is refused."""

    file_size: int = 1000 * MEGABYTE
    """Bytes in one file, before and after decompression, fetched or not."""
    entity_expansion: int = 250 * MEGABYTE
    """Characters that the XML entities of one file expand to."""
    nesting: int = 100_000
    """Levels of brackets, elements or blank nodes."""
    fetch_seconds: float = 30.0
    """The time for fetching one import."""
