"""Reads KRSS, with the spellings that FaCT and RACER added. As in Lisp, only `|names|` heed letter case."""

import re
from collections.abc import Iterator, Sequence
from typing import Any

from reducers.formats import iris
from reducers.formats.assembly import Assembler, Part, Plan, TooDeep
from reducers.formats.constructs import CONSTRUCTS, NAMED, NOUNS, Malformed, cardinality
from reducers.formats.document import Document, printable
from reducers.formats.spelling import suggestion
from reducers.logic import owl

_TOKEN = re.compile(r';[^\n\r]*|#\|.*?\|#|\|[^|]*\||"[^"]*"|[^\s()|;"]+|\S', re.DOTALL)


def _table(rows: dict[str, str]) -> dict[str, str]:
    return {word: name for words, name in rows.items() for word in words.split()}


_CONCEPTS = _table({
    "and": "ObjectIntersectionOf", "or": "ObjectUnionOf", "not": "ObjectComplementOf", "one-of": "ObjectOneOf",
    "some": "ObjectSomeValuesFrom", "all": "ObjectAllValuesFrom", "self-ref": "ObjectHasSelf",
    "at-least atleast": "ObjectMinCardinality", "at-most atmost": "ObjectMaxCardinality",
    "exactly": "ObjectExactCardinality",
})  # fmt: skip
_ROLES = _table({
    "inv inverse": "ObjectInverseOf", "compose": "ObjectPropertyChain", "and": "RoleIntersection",
    "or": "RoleUnion", "not": "RoleComplement", "transitive-closure": "TransitiveClosure",
    "transitive-reflexive-closure": "ReflexiveTransitiveClosure",
})  # fmt: skip
_AXIOMS = _table({
    "implies implies_c define-primitive-concept defprimconcept": "SubClassOf",
    "equivalent equal_c define-concept defconcept": "EquivalentClasses",
    "disjoint disjoint_c": "DisjointClasses",
    "implies-role implies_r role-inclusion": "SubObjectPropertyOf",
    "roles-equivalent equal_r": "EquivalentObjectProperties",
    "disjoint-roles disjoint_r": "DisjointObjectProperties",
    "inverse": "InverseObjectProperties", "domain": "ObjectPropertyDomain", "range": "ObjectPropertyRange",
    "transitive": "TransitiveObjectProperty", "functional feature": "FunctionalObjectProperty",
    "symmetric": "SymmetricObjectProperty", "asymmetric": "AsymmetricObjectProperty",
    "reflexive": "ReflexiveObjectProperty", "irreflexive": "IrreflexiveObjectProperty",
    "equal same same-as": "SameIndividual",
    "distinct different different-from all-different": "DifferentIndividuals",
    "instance": "ClassAssertion", "related": "ObjectPropertyAssertion",
})  # fmt: skip
_ROLE_DEFINITIONS = (
    "define-primitive-role", "defprimrole", "define-primitive-attribute", "defprimattribute", "define-role",
    "defrole", "define-attribute", "defattribute",
)  # fmt: skip
_DECLARATIONS: dict[str, Any] = {
    **dict.fromkeys(("define-primitive-concept", "defprimconcept", "defconcept"), owl.Class),
    **dict.fromkeys(("define-individual", "defindividual"), owl.NamedIndividual),
}
_COMMANDS = ("in-knowledge-base", "in-tbox", "in-abox", "full-reset", "end-tbox", "end-abox")
_CONSTANTS = {
    **dict.fromkeys(("top", "*top*", ":top"), owl.THING),
    **dict.fromkeys(("bottom", "*bottom*", ":bottom"), owl.NOTHING),
}


class _Form:
    """A bracketed list of words and forms."""

    __slots__ = ("at", "items")

    def __init__(self, at: int, items: list[Any]) -> None:
        self.at, self.items = at, items

    @property
    def head(self) -> str:
        return _word(self.items[0]) if self.items else ""


def _word(item: object) -> str:
    return item.lower() if isinstance(item, str) else ""


def _listed(item: Any) -> list[Any]:
    return item.items if isinstance(item, _Form) else [] if _word(item) == "nil" else [item]


def read(text: str, document: Document) -> None:
    reader = _Reader(document)
    line, counted = 1, 0
    for form in _forms(text, document):
        line, counted = line + text.count("\n", counted, form.at), form.at
        reader.at = form.at
        try:
            for plan in reader.statement(form, line):
                document.axioms.setdefault(reader.assemble(plan), line)
        except (Malformed, TooDeep) as fault:
            raise document.error(str(fault) or document.too_deep, text, reader.at) from None


def _forms(text: str, document: Document) -> Iterator[_Form]:
    stack: list[_Form] = []
    for found in _TOKEN.finditer(text):
        token = found[0]
        if token == "(":
            stack.append(_Form(found.start(), []))
            if len(stack) > document.limits.nesting:
                raise document.error(document.too_deep, text, found.start())
        elif token.startswith((";", "#|")):
            continue
        elif token in ("|", '"'):
            raise document.error(f"this `{token}` is never closed", text, found.start())
        elif not stack:
            if token.lower() not in _COMMANDS:
                raise document.error(f"expected `(`, but found `{token[:40]}`", text, found.start())
        elif token != ")":
            stack[-1].items.append(token)
        elif len(stack) > 1:
            stack[-2].items.append(stack.pop())
        else:
            yield stack.pop()
    if stack:
        cause = "the text ends before this `(` is closed; is it truncated, or is a `)` missing?"
        raise document.error(cause, text, stack[0].at)


class _Reader:
    def __init__(self, document: Document) -> None:
        self._document = document
        self.assemble = Assembler(self._expand, document.limits.nesting)
        self.at = 0
        self._spellings: dict[tuple[str, Any], str] = {}
        self._groups: dict[str, list[Any]] = {}

    def _expand(self, item: str | _Form, sort: Any) -> Any:
        if isinstance(item, str):
            return self._atom(item, sort)
        self.at, head, args = item.at, item.head, item.items[1:]
        table = _CONCEPTS if sort is owl.Concept else _ROLES if sort is owl.Role else {}
        if sort is owl.Concept and head in ("some", "none") and len(args) == 1:
            return self._plan(
                "ObjectAllValuesFrom" if head == "none" else table[head],
                [*args, "top" if head == "some" else "bottom"],
            )
        if head not in table:
            raise Malformed(f"expected {NOUNS[sort]}, but found ({head} …){suggestion(head, table)}")
        return self._plan(table[head], args)

    def _atom(self, word: str, sort: Any) -> Any:
        if sort is int:
            if cardinality(word) is None:
                raise Malformed(f"expected a whole number, but found {word[:40]}")
            return cardinality(word)
        if sort is owl.Concept and word.lower() in _CONSTANTS:
            return _CONSTANTS[word.lower()]
        name = word[1:-1] if word[0] in '|"' else word
        # The spelling met first is the one shown.
        key = iris.normal(name if word[0] in '|"' else name.upper())
        return NAMED[sort](self._spellings.setdefault((key, NAMED[sort]), iris.normal(name)))

    def _plan(self, name: str, args: Sequence[Any]) -> Plan:
        construct = CONSTRUCTS[name]
        return Plan(
            construct.kind, [Part(arg, sort) for arg, sort in zip(args, construct.sorts_of(len(args)))]
        )

    def _declare(self, item: Any, sort: Any) -> None:
        entity = self.assemble(Part(item, owl.Concept if sort is owl.Class else sort))
        if not isinstance(entity, owl.Entity):
            raise Malformed("expected a name")
        self._document.declarations[entity] = None

    def statement(self, form: _Form, line: int) -> Iterator[Plan]:
        head, args = form.head, form.items[1:]
        if head in _DECLARATIONS and len(args) == 1:
            self._declare(args[0], _DECLARATIONS[head])
        elif head in _ROLE_DEFINITIONS and args:
            yield from self._role(head, args[0], args[1:])
        elif head == "define-disjoint-primitive-concept" and len(args) == 3:
            yield self._plan("SubClassOf", [args[0], args[2]])
            for group in map(_word, _listed(args[1])):
                members = self._groups.setdefault(group, [])
                yield from (self._plan("DisjointClasses", [other, args[0]]) for other in members)
                members.append(args[0])
        elif head == "signature":
            yield from self._signature(args)
        elif head in _AXIOMS:
            yield self._plan(
                _AXIOMS[head], [*args[-1:], *args[:-1]] if head in ("instance", "related") else args
            )
        elif head.endswith("?"):
            self._document.ignore("KRSS queries", printable(f"line {line}: {head}"))
        elif head not in _COMMANDS:
            hint = suggestion(head, [*_AXIOMS, *_ROLE_DEFINITIONS])
            raise Malformed(f"({head} …) is no statement of KRSS, or has the wrong arguments{hint}")

    def _role(self, head: str, role: Any, options: list[Any]) -> Iterator[Plan]:
        self._declare(role, owl.ObjectProperty)
        if "attribute" in head:
            yield self._plan("FunctionalObjectProperty", [role])
        if options and not _word(options[0]).startswith(":"):
            kind = "SubObjectPropertyOf" if "prim" in head else "EquivalentObjectProperties"
            if _word(options[0]) not in ("nil", "top"):
                yield self._plan(kind, [role, options[0]])
            options = options[1:]
        for key, value in _pairs(options):
            if _word(value) == "nil":
                continue
            if key in ("parent", "parents", "supers"):
                single = isinstance(value, _Form) and value.head == "inv"
                yield from (
                    self._plan("SubObjectPropertyOf", [role, p])
                    for p in ([value] if single else _listed(value))
                )
            elif key in ("inverse", "domain", "range"):
                yield self._plan(_AXIOMS[key], [role, value])
            elif key in ("left-identity", "right-identity"):
                steps = [value, role] if key == "left-identity" else [role, value]
                yield self._plan("SubObjectPropertyOf", [_Form(self.at, ["compose", *steps]), role])
            elif _AXIOMS.get(key, "").endswith("ObjectProperty") and _word(value) == "t":
                yield self._plan(_AXIOMS[key], [role])
            else:
                raise Malformed(f":{key} is no option of a role, or has the wrong value")

    def _signature(self, options: list[Any]) -> Iterator[Plan]:
        for key, value in _pairs(options):
            for item in _listed(value):
                if key in ("atomic-concepts", "individuals"):
                    self._declare(item, owl.Class if key == "atomic-concepts" else owl.NamedIndividual)
                elif key in ("roles", "transitive-roles", "features") and _listed(item):
                    role, *rest = _listed(item)
                    rest += {"transitive-roles": [":transitive", "t"], "features": [":feature", "t"]}.get(
                        key, []
                    )
                    yield from self._role("define-primitive-role", role, rest)
                else:
                    raise Malformed(f":{key} is not supported in a signature")


def _pairs(options: list[Any]) -> Iterator[tuple[str, Any]]:
    if len(options) % 2 or not all(_word(key).startswith(":") for key in options[::2]):
        raise Malformed("expected pairs of a :keyword and its value")
    return zip((key.lower()[1:] for key in options[::2]), options[1::2])
