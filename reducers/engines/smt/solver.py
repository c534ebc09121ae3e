"""z3, fed with SMT-LIB commands, and its models read back as interpretations."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import compress, product
from typing import Any, NoReturn

import z3

from reducers.budget import Budget
from reducers.engines.bounded.assignments import Fact, interpretation_of
from reducers.engines.bounded.problem import Layout
from reducers.engines.smt.expansion import Expansion
from reducers.engines.smt.theory import Theory
from reducers.evidence.interpretation import Interpretation
from reducers.fol.smtlib import applied
from reducers.fol.smtlib_values import DECLARATION, Term
from reducers.logic import owl

_LONGEST_WAIT = 2**31 - 1
_LARGE = 100_000
"""From this many literals on, it pays to turn atoms into propositions before the search."""
_BITS_AT_ONCE = 64


class Solver:
    def __init__(self, commands: Iterable[str], tactics: Sequence[str] = (), **parameters: object) -> None:
        """With tactics, it is not incremental."""
        self.context = z3.Context()
        self.z3 = (
            z3.Then(*tactics, ctx=self.context).solver() if tactics else z3.SimpleSolver(ctx=self.context)
        )
        for name, value in {"ctrl_c": False, **parameters}.items():
            self.z3.set(name, value)
        try:
            self.z3.from_string("\n".join(commands))
        except z3.Z3Exception as error:
            _raise(error)

    def check(self, seconds: float, assumptions: Sequence[Any] = ()) -> bool | None:
        self.z3.set("timeout", max(1, int(min(1000 * seconds, _LONGEST_WAIT))))
        try:
            answer = self.z3.check(*assumptions)
        except z3.Z3Exception as error:
            _raise(error)
        return None if answer == z3.unknown else bool(answer == z3.sat)

    @property
    def timed_out(self) -> bool:
        return any(word in self.z3.reason_unknown() for word in ("timeout", "canceled"))


def _raise(error: Exception) -> NoReturn:
    raise MemoryError if "out of memory" in str(error) else error


class BoundedSolver(Solver):
    """The kth of `facts` is the proposition bk, counting from 1. An unknown value is there by its name."""

    def __init__(
        self,
        theory: Theory,
        layout: Layout,
        names: Sequence[owl.Entity],
        budget: Budget,
        incremental: bool = False,
    ) -> None:
        self._theory, self._layout = theory, layout
        self._expansion = expansion = Expansion(theory, layout)
        atoms = dict(self._atoms(names))
        self.facts = list(atoms)
        expansion.commands += (
            f"(declare-const b{k} Bool) (assert (= b{k} {atom}))" for k, atom in enumerate(atoms.values(), 1)
        )
        budget.check()
        if incremental or theory.ground_size(layout) < _LARGE:
            super().__init__(expansion.commands, relevancy=0)
        elif theory.closures or any(each.unknowns for each in theory.values.values()):
            super().__init__(expansion.commands, ("simplify", "reduce-args", "smt"), relevancy=0)
        else:
            super().__init__(expansion.commands, ("simplify", "reduce-args", "sat"))

    def _atoms(self, names: Sequence[owl.Entity]) -> Iterator[tuple[Fact, str]]:
        expansion, domain = self._expansion, range(self._layout.size)
        yield from (((owl.THING, x), present) for x, present in enumerate(expansion.present))
        for individual, places in self._layout.places.items():
            yield from (((individual, x), f"({expansion.name(individual)} e{x})") for x in places)
        for name in names:
            symbol = expansion.name(name)
            if isinstance(name, owl.DataProperty):
                for x, value in product(domain, self._theory.values[name].named):
                    yield (name, x, value), f"({symbol} e{x} {expansion.theory.term(value)})"
                for x, unknown in product(domain, expansion.unknowns(name)):
                    yield (name, x, unknown), f"({symbol} e{x} ({unknown} e{x}))"
            else:
                for xs in product(domain, repeat=2 if isinstance(name, owl.Role) else 1):
                    yield (name, *xs), applied(symbol, (f"e{x}" for x in xs))

    def truths(self) -> list[bool]:
        """Of the facts. They are read in words, since a call for each costs more than solving did."""
        count = len(self.facts)
        words = (range(start, min(start + _BITS_AT_ONCE, count)) for start in range(0, count, _BITS_AT_ONCE))
        packed = (f"(concat #b1 {' '.join(f'(ite b{k + 1} #b1 #b0)' for k in word)})" for word in words)
        numbers = self._evaluate((f"(declare-const b{k + 1} Bool)" for k in range(count)), packed)
        return [bit == "1" for number in numbers for bit in f"{number.as_long():b}"[1:]]

    def decode(self) -> Interpretation:
        true = list(compress(self.facts, self.truths()))
        size = sum(fact[0] is owl.THING for fact in true)
        facts = [
            fact
            for fact in true[size:]
            if fact[1] < size and not (isinstance(fact[0], owl.Role) and fact[2] >= size)
        ]
        unknown = [fact for fact in facts if isinstance(fact[-1], str)]
        terms = dict(zip(unknown, self._terms(unknown)))
        values = self._expansion.theory.values(terms.values()) if terms else {}
        return interpretation_of(size, ((*f[:2], values[terms[f]]) if f in terms else f for f in facts))

    def _terms(self, facts: Sequence[Fact]) -> Iterator[Term]:
        """What the solver chose for these unknown values."""
        declared = [DECLARATION, self._expansion.sort]
        declared += dict.fromkeys(f"(declare-fun {unknown} (Element) Value)" for _, _, unknown in facts)
        for value in self._evaluate(declared, (f"({unknown} e{x})" for _, x, unknown in facts)):
            yield value.decl().name(), tuple(number.as_long() for number in value.children())

    def _evaluate(self, declarations: Iterable[str], terms: Iterable[str]) -> Iterator[Any]:
        """z3 parses nothing but commands, so each term travels in an equation."""
        asked = (f"(assert (let ((t {term})) (= t t)))" for term in terms)
        model = self.z3.model()
        for equation in z3.parse_smt2_string("".join([*declarations, *asked]), ctx=self.context):
            yield model.eval(equation.arg(0), model_completion=True)
