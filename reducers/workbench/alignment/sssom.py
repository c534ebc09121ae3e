"""SSSOM tables: tab-separated mappings under a commented YAML header that declares their prefixes."""

import csv
import hashlib
import io
import json
import re
from collections.abc import Mapping, Sequence
from itertools import count
from pathlib import Path

from reducers.errors import InputError
from reducers.formats import iris
from reducers.formats.document import Document
from reducers.logic.ontology import Ontology
from reducers.logic.vocabulary import OWL, RDFS
from reducers.workbench.alignment.correspondences import Correspondence, confidence_of
from reducers.workbench.reading import read_text

_BUILT_IN = {
    **iris.WELL_KNOWN_PREFIXES,
    "semapv": "https://w3id.org/semapv/vocab/",
    "sssom": "https://w3id.org/sssom/",
}
_WRITTEN = {"=": "skos:exactMatch", "<": "skos:broadMatch", ">": "skos:narrowMatch", "%": "owl:disjointWith"}
_READ = {
    **{
        iris.SKOS + name: sign
        for name, sign in (("exactMatch", "="), ("broadMatch", "<"), ("narrowMatch", ">"))
    },
    **{OWL + name: "=" for name in ("equivalentClass", "equivalentProperty", "sameAs")},
    **{OWL + name: "%" for name in ("disjointWith", "propertyDisjointWith", "differentFrom")},
    **{RDFS + name: "<" for name in ("subClassOf", "subPropertyOf")},
    _BUILT_IN["sssom"] + "superClassOf": ">",
}
_REQUIRED = ("subject_id", "predicate_id", "object_id")
_NO_TERM = _BUILT_IN["sssom"] + "NoTermFound"


def read(text: str, document: Document, known: Mapping[str, str]) -> list[Correspondence]:
    """`known` are the prefixes to fall back on."""
    lines = text.split("\n")
    start = next((n for n, line in enumerate(lines) if line.strip() and not line.startswith("#")), len(lines))
    header = "\n".join(line[1:] for line in lines[:start])
    beside = Path(re.sub(r"\.tsv(\.gz)?$", "", document.source) + ".yml")
    if not header.strip() and beside.is_file():
        header = read_text(beside)[0]
    prefixes = {**known, **_BUILT_IN, **_curie_map(header)}
    rows = csv.DictReader((line + "\n" for line in lines[start:]), dialect="excel-tab", restval="")

    def expanded(row: dict[str, str], column: str) -> str:
        name = row[column].strip()
        prefix, colon, local = name.partition(":")
        if colon and prefix in prefixes:
            return iris.from_file(prefixes[prefix] + local)
        if local.startswith("//") or prefix == "urn":
            return iris.from_file(name)
        cause = (
            f"the prefix of {name} is not in the curie_map"
            if colon
            else f"{column} must be prefix:name, not {name!r}"
        )
        raise InputError(cause, document.source, start + rows.line_num)

    found = []
    try:
        if missing := [column for column in _REQUIRED if column not in (rows.fieldnames or ())]:
            cause = f"neither Alignment RDF nor an SSSOM table: there is no tab-separated column {missing[0]}"
            raise InputError(cause, document.source, min(start + 1, len(lines)))
        for row in (row for row in rows if any(row[column].strip() for column in _REQUIRED)):
            source, predicate, target = (expanded(row, column) for column in _REQUIRED)
            line, modifier = start + rows.line_num, row.get("predicate_modifier", "").strip()
            if predicate not in _READ or modifier or _NO_TERM in (source, target):
                said = f"{modifier} {row['predicate_id']}".strip()
                document.ignore("correspondences with no logical meaning", f"`{said}` on line {line}")
            else:
                confidence = confidence_of(row.get("confidence", "").strip(), document.source, line)
                found.append(Correspondence(source, target, _READ[predicate], confidence))
    except csv.Error as error:
        raise InputError(f"the table is malformed: {error}", document.source, start + rows.line_num) from None
    return found


def _curie_map(header: str) -> dict[str, str]:
    """All that is needed of the YAML: one mapping from plain or quoted strings to others."""
    block = re.search(r"^( *)curie_map *:( *\{[^}]*\}|.*(?:\n(?:\1 +.*| *$))*)", header, re.MULTILINE)
    entry = r"""["']?([\w.-]+)["']? *: +(?:"([^"]*)"|'([^']*)'|([^\s,}]+))"""
    return {prefix: "".join(iri) for prefix, *iri in re.findall(entry, block[2] if block else "")}


def write(correspondences: Sequence[Correspondence], first: Ontology, second: Ontology, matched: bool) -> str:
    """`matched` says that they come from our matcher rather than from a file."""
    used = {_BUILT_IN[prefix]: prefix for prefix in ("owl", "semapv", "skos")}
    stated = {
        namespace: prefix
        for prefix, namespace in [*second.prefixes.items(), *first.prefixes.items()]
        if re.fullmatch(r"[A-Za-z]\w*", prefix, re.ASCII) and prefix not in _BUILT_IN
    }

    def curie(iri: str) -> str:
        iri = iris.to_file(iri, absolute=True)
        cut = re.match(rf"{re.escape(iris.OBO)}([A-Za-z]+)_|.*[#/:]", iri)
        assert cut is not None
        if cut[0] not in used:
            last_word = re.search(r"([A-Za-z]\w*)(\.\w+)?[#/]$", cut[0], re.ASCII)
            wished = [name for name in (stated.get(cut[0]), cut[1], last_word and last_word[1]) if name]
            free = (name for names in (wished, map("ns{}".format, count(1))) for name in names)
            used[cut[0]] = next(name for name in free if name not in (*used.values(), *_BUILT_IN))
        return f"{used[cut[0]]}:{iri[cut.end() :]}"

    table = io.StringIO()
    writer = csv.writer(table, dialect="excel-tab", lineterminator="\n")
    writer.writerow(
        [
            "subject_id",
            "subject_label",
            "predicate_id",
            "object_id",
            "object_label",
            "mapping_justification",
            "confidence",
        ]
    )
    why = "semapv:CompositeMatching" if matched else "semapv:UnspecifiedMatching"
    for source, target, relation, confidence in correspondences:
        subject, other = (curie(source), _label(source, first)), (curie(target), _label(target, second))
        writer.writerow([*subject, _WRITTEN[relation], *other, why, confidence])
    header = [
        "curie_map:",
        *sorted(
            f"  {json.dumps(prefix)}: {json.dumps(iri, ensure_ascii=False)}" for iri, prefix in used.items()
        ),
        f"mapping_set_id: urn:reducers:mappings:{hashlib.sha256(table.getvalue().encode()).hexdigest()[:16]}",
        "license: https://w3id.org/sssom/license/unspecified",
        "mapping_tool: reducers",
    ]
    return "".join(f"#{line}\n" for line in header) + table.getvalue()


def _label(iri: str, ontology: Ontology) -> str:
    """On one line, and never a formula to a spreadsheet."""
    label = " ".join(ontology.labels.get(iri, "").split())
    return f"'{label}" if label.startswith(("=", "+", "-", "@")) else label
