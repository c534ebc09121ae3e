"""The refutation checker. Each step's clause holds in every model of the axioms, and the last is empty."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Mapping
from functools import cached_property
from itertools import combinations
from typing import TYPE_CHECKING

from reducers.errors import ReducersError, Unsupported
from reducers.evidence.refutation import EQUALS, FIRST_SYMBOL, Clause, Literal, Refutation, Step
from reducers.evidence.refutation_reading import Reading, equal, is_value, is_variable, negated, term
from reducers.logic import owl
from reducers.logic.node import Node, walk

if TYPE_CHECKING:
    from reducers.logic.datatypes import DatatypeMap

_SAME_SORT: list[tuple[bool, ...]] = [(False, False), (True, True)]


class InvalidRefutation(ReducersError):
    """The steps do not show that the axioms have no model."""


def check_refutation(refutation: Refutation, axioms: Collection[owl.Axiom]) -> None:
    """Raise InvalidRefutation unless the refutation shows that these axioms have no model."""
    foreign = set(refutation.axioms).difference(axioms)
    for axiom in refutation.axioms:
        if axiom in foreign:
            raise InvalidRefutation(f"it uses an axiom that is not given: {axiom!r:.300}")
    if not refutation.steps or refutation.steps[-1].clause:
        raise InvalidRefutation("it does not end in the empty clause")
    proved: list[Clause] = []
    try:
        rules = _Rules(refutation, axioms, proved)
        for step in refutation.steps:
            clause = tuple(map(rules.read, step.clause))
            if not _RULES[step.rule](rules, step, clause):
                raise InvalidRefutation(f"step {len(proved)} does not follow by the rule `{step.rule}`")
            proved.append(clause)
    except (LookupError, TypeError, ValueError, AttributeError, Unsupported) as error:
        raise InvalidRefutation(f"step {len(proved)} is malformed ({error!r})") from error


def substituted(clause: Iterable[Literal], terms: Mapping[str, str]) -> list[Literal]:
    return [_tidy(p, *[terms.get(t, t) for t in arguments]) for p, *arguments in clause]


def _tidy(p: int, *terms: str) -> Literal:
    return (p, *sorted(terms)) if abs(p) == EQUALS else (p, *terms)


def _sorts(symbol: Node) -> list[tuple[bool, ...]]:
    """For each term of a literal, whether it is a data value. ⊤ serves both sorts."""
    if isinstance(symbol, owl.Role | owl.DataProperty):
        return [(False, isinstance(symbol, owl.DataProperty))]
    return [(False,), (True,)] if symbol is owl.THING else [(isinstance(symbol, owl.DataRange),)]


class _Rules:
    def __init__(self, refutation: Refutation, given: Collection[owl.Axiom], proved: list[Clause]) -> None:
        self.axioms, self.proved, self.reading = refutation.axioms, proved, Reading()
        self.numbers = {EQUALS: EQUALS}
        self.numbers.update(enumerate(map(self.reading.predicate, refutation.symbols), FIRST_SYMBOL))
        self.sorts = {EQUALS: _SAME_SORT, **dict(enumerate(map(_sorts, refutation.symbols), FIRST_SYMBOL))}
        self.refutation, self.given = refutation, given

    @cached_property
    def datatypes(self) -> DatatypeMap:
        from reducers.logic.datatypes import DatatypeMap

        return DatatypeMap(self.given)

    def read(self, literal: Literal) -> Literal:
        k = literal[0]
        if tuple(map(is_value, literal[1:])) not in self.sorts[abs(k)]:
            raise ValueError("a literal's terms do not fit its symbol")
        return _tidy(self.numbers[k] if k > 0 else -self.numbers[-k], *literal[1:])

    def premises(self, step: Step) -> Iterable[Iterable[Literal]]:
        """What holds whatever a variable stands for holds of any term of its sort."""
        for position, terms in step.premises:
            if terms and not all(is_variable(x) and is_value(x) == is_value(t) for x, t in terms.items()):
                raise ValueError("only a variable can be replaced, and only within its sort")
            yield substituted(self.proved[position], terms) if terms else self.proved[position]

    def axiom(self, step: Step, clause: Clause) -> bool:
        """The axiom says so."""
        axiom, literals = self.axioms[step.axiom], set(clause)
        if isinstance(axiom, owl.HasKey):
            return self._key(axiom, clause)
        return any(map(literals.issuperset, self.reading.clauses(axiom, literals.__contains__)))

    def _key(self, key: owl.HasKey, clause: Clause) -> bool:
        """Named members of the concept that share a named successor or a value by each property are equal."""
        (p, a, b), member, edge = clause[0], self.reading.member, self.reading.edge
        assumed = set(map(negated, clause))
        shared = {t for literal in clause for t in literal[1:] if t.startswith(("<", "v"))}
        return (
            (p, a[0], b[0]) == (EQUALS, "<", "<")
            and {member(key.concept, a), member(key.concept, b)} <= assumed
            and all(any({edge(r, a, t), edge(r, b, t)} <= assumed for t in shared) for r in key.properties)
        )

    def meaning(self, step: Step, clause: Clause) -> bool:
        """The definition of the first literal's construct says so."""
        return any(map(set(clause).issuperset, self.reading.meaning(clause[0], step.successors)))

    def equality(self, step: Step, clause: Clause) -> bool:
        """t = t; and if t = u, what holds of one holds of the other."""
        if len(clause) == 1:
            return clause[0] == equal(clause[0][1], clause[0][1])
        (p, t, u), before, after = clause
        return p == -EQUALS and substituted([negated(before)], {t: u}) == substituted([after], {t: u})

    def witness(self, step: Step, clause: Clause) -> bool:
        """If t is in ≥ n r.C it has n distinct successors in C, and unused variables may stand for them."""
        (p, t), fresh = clause[0], step.successors
        kind, n, role, filler = self.reading.shapes[abs(p)]
        used = {u for literal in clause for u in literal[1:]}
        (premise,) = self.premises(step)
        return (
            (kind, p < 0, len(fresh), len(set(fresh) - used)) == ("min", True, n, n)
            and all(is_variable(y) and is_value(y) == isinstance(role, owl.DataProperty) for y in fresh)
            and isinstance(role, owl.Role | owl.DataProperty)
            and set(premise) <= {*clause, *self.reading.not_successors(role, filler, t, fresh)}
        )

    def naming(self, step: Step, clause: Clause) -> bool:
        """If an individual has a successor in C, a new name may stand for one. Such steps come first."""
        (p, a), (q, b), (name,) = *clause, step.successors
        kind, _, role, filler = self.reading.shapes[abs(p)]
        earlier = self.refutation.steps[: len(self.proved)]
        literals = [step.clause[0], *(literal for other in earlier for literal in other.clause)]
        symbols = [self.refutation.symbols[abs(k) - FIRST_SYMBOL] for k, _ in literals]
        taken = {term(node) for node in walk([*self.axioms, *symbols]) if isinstance(node, owl.Individual)}
        return (
            (kind, p < 0, b, is_variable(a)) == ("min", True, a, False)
            and isinstance(role, owl.Role)
            and all(other.rule == "naming" for other in earlier)
            and name.startswith("_:")
            and name not in {*taken, *(t for _, t in literals)}
            and q == self.reading.named_successor(role, filler, name)
        )

    def datatype(self, step: Step, clause: Clause) -> bool:
        """If ranges hold fewer than n values in all, n values from them are not all distinct."""
        values = list(dict.fromkeys(v for literal in clause for v in literal[1:]))
        ranges: dict[str, list[owl.DataRange]] = {v: [owl.RDFS_LITERAL] for v in values}
        for p, v, *rest in clause:
            kind, *parts = self.reading.shapes[abs(p)]
            if not rest and kind == "name" and isinstance(parts[0], owl.DataRange):
                ranges[v].append(parts[0] if p < 0 else owl.DataComplementOf(parts[0]))
        union = owl.DataUnionOf(*[owl.DataIntersectionOf(*parts) for parts in ranges.values()])
        return (
            all(map(is_value, values))
            and {equal(*pair) for pair in combinations(values, 2)} <= set(clause)
            and self.datatypes.count(union, len(values)) < len(values)
        )

    def propagation(self, step: Step, clause: Clause) -> bool:
        """If the clause were false, each premise in turn would force a literal, until one is false."""
        false = set(clause)
        for premise in self.premises(step):
            left = {literal for literal in premise if literal not in false}
            if not left:
                return True
            if len(left) == 1:
                false.add(negated(left.pop()))
        return any(negated(literal) in false for literal in clause)


_RULES: dict[str, Callable[[_Rules, Step, Clause], bool]] = {
    rule.__name__: rule
    for rule in (
        _Rules.axiom, _Rules.meaning, _Rules.equality, _Rules.witness,
        _Rules.naming, _Rules.datatype, _Rules.propagation,
    )
}  # fmt: skip
