"""The standard mapping from OBO to OWL."""

from collections import defaultdict
from typing import Any

from reducers.errors import InputError
from reducers.formats import iris
from reducers.formats.annotations import Text
from reducers.formats.constructs import Malformed, cardinality, make
from reducers.formats.document import Document, printable
from reducers.formats.functional import reader as functional
from reducers.formats.iris import OBO, OBO_IN_OWL
from reducers.formats.obo.stanzas import Clause, Stanza, split_quoted, stanzas, unescape
from reducers.logic import owl
from reducers.logic.vocabulary import OWL, RDFS, STANDARD_PREFIXES, XSD

UNMAPPED = "OBO clauses that map to no axiom"

_TEXTS = {
    "name": RDFS + "label", "comment": RDFS + "comment", "def": OBO + "IAO_0000115",
    "alt_id": OBO_IN_OWL + "hasAlternativeId", "xref": OBO_IN_OWL + "hasDbXref",
    "xref_analog": OBO_IN_OWL + "hasDbXref", "namespace": OBO_IN_OWL + "hasOBONamespace",
    **{f"{s.lower()}_synonym": f"{OBO_IN_OWL}has{s}Synonym" for s in ("Exact", "Narrow", "Broad", "Related")},
    **{tag: OBO_IN_OWL + tag for tag in ("created_by", "creation_date", "consider", "subset")},
    "replaced_by": OBO + "IAO_0100001",
}  # fmt: skip
_QUOTED = frozenset(tag for tag in _TEXTS if tag == "def" or tag.endswith("_synonym"))
_STRING = XSD + "string"
_WITHOUT_MEANING = frozenset({
    "id", "is_anonymous", "builtin", "is_metadata_tag", "is_class_level", "is_cyclic", "use_term",
    "xref_unknown", "xref_unk", "modified_by", "modification_date",
})  # fmt: skip
_CLASS_PAIRS = {
    "is_a": owl.SubClassOf,
    "equivalent_to": owl.EquivalentClasses,
    "disjoint_from": owl.DisjointClasses,
}
_ROLE_PAIRS = {
    "is_a": owl.SubObjectPropertyOf, "equivalent_to": owl.EquivalentObjectProperties,
    "disjoint_from": owl.DisjointObjectProperties, "inverse_of": owl.InverseObjectProperties,
}  # fmt: skip
_CHARACTERISTICS = {
    "is_transitive": owl.TransitiveObjectProperty, "is_symmetric": owl.SymmetricObjectProperty,
    "is_asymmetric": owl.AsymmetricObjectProperty, "is_reflexive": owl.ReflexiveObjectProperty,
    "is_irreflexive": owl.IrreflexiveObjectProperty, "is_functional": owl.FunctionalObjectProperty,
    "is_inverse_functional": owl.InverseFunctionalObjectProperty,
}  # fmt: skip
_SORTS = {"term": owl.Class, "typedef": owl.ObjectProperty, "instance": owl.NamedIndividual}


def read(text: str, document: Document) -> None:
    header, *rest = stanzas(text, document)
    reader = _Reader(text, document, header, rest)
    for stanza in rest:
        reader.stanza(stanza)
    reader.definitions()


class _Reader:
    def __init__(self, text: str, document: Document, header: Stanza, rest: list[Stanza]) -> None:
        self._text, self._document = text, document
        self._name = next(iter(header.values("ontology")), "TEMP")
        self._iris: dict[str, str] = {}
        self._metadata: set[str] = set()
        self._class_level: set[str] = set()
        self._definitions: dict[tuple[owl.Class, str], list[tuple[owl.Concept, int]]] = defaultdict(list)
        self._header(header)
        for stanza in rest:
            for name in stanza.values("id")[:1] if stanza.kind == "typedef" else ():
                self._foresee(name, stanza)

    def _header(self, header: Stanza) -> None:
        document = self._document
        if header.values("ontology"):
            document.iri = self._name if iris.is_absolute(self._name) else f"{OBO}{self._name}.owl"
            for version in header.values("data-version"):
                document.version_iri = f"{OBO}{self._name}/{version}/{self._name}.owl"
        for tag, value, _, line in header.clauses:
            if tag == "idspace" and len(value.split()) > 1:
                document.prefixes[value.split()[0]] = value.split()[1]
            elif tag == "import":
                is_name = value.replace("_", "").isalnum()
                document.imports.append(f"{OBO}{value}.owl" if is_name else unescape(value))
            elif tag == "owl-axioms":
                self._embedded(unescape(value), line)
            elif tag.startswith("treat-xrefs-as"):
                document.ignore(UNMAPPED, printable(f"line {line}: {tag}"))

    def _embedded(self, text: str, line: int) -> None:
        inner = self._document.embedded()
        try:
            functional.read(text, inner)
        except InputError as error:
            raise self._document.error_at(f"in owl-axioms: {error.cause}", self._text, line) from None
        self._document.axioms.update(dict.fromkeys(inner.axioms, line))

    def _foresee(self, name: str, typedef: Stanza) -> None:
        """A relation's stanza says how it is read in the terms, which may come first."""
        references = [value.split()[0] for value in typedef.values("xref") if ":" in value.partition(" ")[0]]
        if ":" not in name and references:
            preferred = [each for each in references if each.startswith(("BFO:", "RO:"))]
            self._iris[name] = self._iri((preferred or references)[0])
        for tag, marked in (("is_metadata_tag", self._metadata), ("is_class_level", self._class_level)):
            if "true" in typedef.values(tag):
                marked.add(self._iri(name))

    def _iri(self, identifier: str) -> str:
        if identifier not in self._iris:
            name = unescape(identifier)
            space, colon, local = name.partition(":")
            namespace = self._document.prefixes.get(space) or STANDARD_PREFIXES.get(space)
            if not colon:
                iri = f"{self._name if iris.is_absolute(self._name) else OBO + self._name}#{name}"
            elif namespace:
                iri = namespace + local
            elif space in ("http", "https", "ftp", "urn"):
                iri = name
            else:
                iri = f"{OBO}{space}{'#_' if '_' in local else '_'}{local}"
            self._iris[identifier] = iris.normal(iri)
        return self._iris[identifier]

    def stanza(self, stanza: Stanza) -> None:
        document, names = self._document, stanza.values("id")
        if stanza.kind not in _SORTS:
            document.ignore(UNMAPPED, printable(f"line {stanza.line}: [{stanza.kind}]"), len(stanza.clauses))
            return
        if len(names) != 1 or not names[0]:
            raise document.error_at("a stanza needs one `id:`", self._text, stanza.line)
        iri = self._iri(names[0])
        entity: Any = _SORTS[stanza.kind](iri)
        logical = stanza.kind != "typedef" or iri not in self._metadata
        if logical:
            document.declarations[entity] = None
        about: Any = {"term": self._about_term, "typedef": self._about_relation}.get(
            stanza.kind, self._about_instance
        )
        for clause in stanza.clauses:
            try:
                if not self._annotates(iri, clause) and logical and not about(entity, clause):
                    document.ignore(UNMAPPED, printable(f"line {clause.line}: {clause.tag}"))
            except Malformed as fault:
                raise document.error_at(str(fault), self._text, clause.line) from None

    def _annotates(self, iri: str, clause: Clause) -> bool:
        tag, value, _, _ = clause
        content: Text | str
        if tag in _TEXTS:
            property = _TEXTS[tag]
            content = (split_quoted(value)[0] if tag in _QUOTED else unescape(value), _STRING, "")
        elif tag == "synonym":
            text, rest = split_quoted(value)
            scope = f"{next(iter(rest.split()), '').lower()}_synonym"
            property, content = _TEXTS.get(scope, _TEXTS["related_synonym"]), (text, _STRING, "")
        elif tag == "is_obsolete":
            property, content = OWL + "deprecated", (value, XSD + "boolean", "")
        elif tag in ("property_value", "relationship") and len(words := value.split(None, 1)) == 2:
            property = self._iri(words[0])
            if tag == "relationship" and property not in self._metadata:
                return False
            text, rest = split_quoted(words[1])
            datatype = self._iri(rest.strip()) if rest.strip() else _STRING
            content = (text, datatype, "") if words[1][0] == '"' else self._iri(words[1].split()[0])
        else:
            return tag in _WITHOUT_MEANING
        self._document.annotations.append((iri, property, content))
        return True

    def _names(self, clause: Clause, *counts: int) -> list[str]:
        words = clause.value.split()
        if len(words) not in counts:
            raise Malformed(
                f"{clause.tag} takes {' or '.join(map(str, counts))} identifier{'s' * (counts != (1,))}"
            )
        return [self._iri(word) for word in words]

    def _add(self, axiom: owl.Axiom, clause: Clause) -> bool:
        self._document.axioms.setdefault(axiom, clause.line)
        return True

    def _about_term(self, term: owl.Class, clause: Clause) -> bool:
        tag, _, qualifiers, line = clause
        subject: owl.Concept = term
        if "gci_relation" in qualifiers and "gci_filler" in qualifiers:
            role = owl.ObjectProperty(self._iri(qualifiers["gci_relation"]))
            context = owl.ObjectSomeValuesFrom(role, owl.Class(self._iri(qualifiers["gci_filler"])))
            subject = owl.ObjectIntersectionOf(term, context)
        if tag in _CLASS_PAIRS:
            return self._add(_CLASS_PAIRS[tag](subject, owl.Class(*self._names(clause, 1))), clause)
        if tag == "relationship":
            return self._add(owl.SubClassOf(subject, self._relation(clause)), clause)
        if tag in ("intersection_of", "union_of"):
            names = self._names(clause, 1, 2)
            self._definitions[term, tag].append(
                (self._relation(clause) if names[1:] else owl.Class(*names), line)
            )
            return True
        return False

    def definitions(self) -> None:
        for (term, tag), parts in self._definitions.items():
            kind = owl.ObjectUnionOf if tag == "union_of" else owl.ObjectIntersectionOf
            definition = make(kind, list(dict.fromkeys(concept for concept, _ in parts)))
            self._document.axioms.setdefault(owl.EquivalentClasses(term, definition), parts[0][1])

    def _relation(self, clause: Clause) -> owl.Concept:
        relation, target = self._names(clause, 2)
        role, filler, qualifiers = owl.ObjectProperty(relation), owl.Class(target), clause.qualifiers
        exact, least, most = (
            _number(qualifiers, key) for key in ("cardinality", "minCardinality", "maxCardinality")
        )
        if exact == 0 or most == 0:
            return owl.ObjectAllValuesFrom(role, owl.ObjectComplementOf(filler))
        if exact is not None:
            return owl.ObjectExactCardinality(exact, role, filler)
        parts: list[owl.Concept] = []
        parts += [] if least is None else [owl.ObjectMinCardinality(least, role, filler)]
        parts += [] if most is None else [owl.ObjectMaxCardinality(most, role, filler)]
        if not parts and qualifiers.get("all_only") == "true":
            parts += [owl.ObjectSomeValuesFrom(role, filler)] * (qualifiers.get("all_some") == "true")
            parts.append(owl.ObjectAllValuesFrom(role, filler))
        if parts:
            return owl.conjunction(parts)
        if relation in self._class_level:
            return owl.ObjectHasValue(role, owl.NamedIndividual(target))
        return owl.ObjectSomeValuesFrom(role, filler)

    def _about_relation(self, role: owl.ObjectProperty, clause: Clause) -> bool:
        tag = clause.tag
        if tag in _ROLE_PAIRS:
            return self._add(_ROLE_PAIRS[tag](role, owl.ObjectProperty(*self._names(clause, 1))), clause)
        if tag in ("domain", "range"):
            kind = owl.ObjectPropertyDomain if tag == "domain" else owl.ObjectPropertyRange
            return self._add(kind(role, owl.Class(*self._names(clause, 1))), clause)
        if tag in _CHARACTERISTICS or tag == "is_anti_symmetric":
            if clause.value.lower() not in ("true", "false"):
                raise Malformed(f"{tag} is true or false")
            if clause.value.lower() == "false":
                return True
            return tag in _CHARACTERISTICS and self._add(_CHARACTERISTICS[tag](role), clause)
        if tag in ("transitive_over", "holds_over_chain", "equivalent_to_chain"):
            steps = [
                owl.ObjectProperty(iri) for iri in self._names(clause, 1 if tag == "transitive_over" else 2)
            ]
            self._add(owl.SubObjectPropertyOf(owl.ObjectPropertyChain(*[role, *steps][-2:]), role), clause)
            return tag != "equivalent_to_chain"  # OWL has only one direction of it
        return False

    def _about_instance(self, individual: owl.NamedIndividual, clause: Clause) -> bool:
        if clause.tag == "instance_of":
            return self._add(owl.ClassAssertion(owl.Class(*self._names(clause, 1)), individual), clause)
        if clause.tag == "relationship":
            relation, target = self._names(clause, 2)
            fact = owl.ObjectPropertyAssertion(
                owl.ObjectProperty(relation), individual, owl.NamedIndividual(target)
            )
            return self._add(fact, clause)
        return False


def _number(qualifiers: dict[str, str], key: str) -> int | None:
    if key in qualifiers and cardinality(qualifiers[key]) is None:
        raise Malformed(f"{key} must be a whole number")
    return cardinality(qualifiers.get(key, ""))
