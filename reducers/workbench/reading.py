"""The workbench's own input files, which get the same care as ontologies: gzip, code pages, line ends."""

import os

from reducers.formats import sources
from reducers.formats.document import Document


def read_text(path: str | os.PathLike[str]) -> tuple[str, Document]:
    document = Document(os.fspath(path))
    return sources.tidy(sources.decode(sources.read_bytes(document.source, document), document)), document
