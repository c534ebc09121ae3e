"""z3, fed with SMT-LIB commands, and its models read back as interpretations."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import product
from typing import Any

import z3

from reducers.budget import Budget
from reducers.engines.bounded.assignments import Fact, interpretation_of
from reducers.engines.bounded.problem import Layout
from reducers.engines.smt.expansion import Expansion
from reducers.engines.smt.theory import Theory
from reducers.errors import Unsupported
from reducers.evidence.interpretation import Interpretation
from reducers.fol.smtlib_values import Term
from reducers.logic import owl

_LONGEST_WAIT = 2**31 - 1
_LITERALS_A_TERM = 3


class Solver:
    def __init__(self, commands: Iterable[str], **parameters: object) -> None:
        self.context = z3.Context()
        self.z3 = z3.SimpleSolver(ctx=self.context)
        for name, value in {"ctrl_c": False, **parameters}.items():
            self.z3.set(name, value)
        self.tell(commands)

    def tell(self, commands: Iterable[str]) -> None:
        try:
            self.z3.from_string("\n".join(commands))
        except z3.Z3Exception as error:
            _explain(error)

    def check(self, seconds: float, assumptions: Sequence[Any] = ()) -> bool | None:
        self.z3.set("timeout", max(1, int(min(1000 * seconds, _LONGEST_WAIT))))
        try:
            answer = self.z3.check(*assumptions)
        except z3.Z3Exception as error:
            _explain(error)
        return None if answer == z3.unknown else bool(answer == z3.sat)

    @property
    def timed_out(self) -> bool:
        return any(word in self.z3.reason_unknown() for word in ("timeout", "canceled"))


def _explain(error: Exception) -> None:
    if "out of memory" in str(error):
        raise MemoryError from None
    raise error


class BoundedSolver(Solver):
    def __init__(self, theory: Theory, layout: Layout, limit: int, budget: Budget) -> None:
        if _LITERALS_A_TERM * theory.ground_size(layout.size) > limit:
            raise Unsupported(f"the ground problem would pass the limit of {limit:,} literals (--max-ground)")
        self._theory, self._layout = theory, layout
        self.expansion = Expansion(theory, layout)
        budget.check()
        z3.set_param("model.compact", False)  # tables, where it would build formulas
        super().__init__(self.expansion.commands, relevancy=0)

    def decode(self) -> Interpretation:
        return _Reader(self._theory, self._layout, self.expansion, self.z3.model()).interpretation()


class _Reader:
    def __init__(self, theory: Theory, layout: Layout, expansion: Expansion, model: Any) -> None:
        self._theory, self._layout, self._expansion, self._model = theory, layout, expansion, model
        self._declared = {declaration.name(): declaration for declaration in model.decls()}
        present = (self._declared.get(name) for name in expansion.present[layout.certain :])
        self._size = layout.certain + sum(each is not None and z3.is_true(model[each]) for each in present)

    def interpretation(self) -> Interpretation:
        facts: list[Fact] = []
        unknown: list[tuple[owl.DataProperty, int, Term]] = []
        for name, symbol in self._expansion.symbols.of.items():
            declaration = self._declared.get(symbol)
            if isinstance(name, owl.Individual):
                fixed = declaration is None
                facts.append(
                    (name, self._layout.places[name][0] if fixed else _index(self._model[declaration]))
                )
            elif declaration is None or name not in self._theory.problem.signature:
                continue
            elif isinstance(name, owl.DataProperty):
                unknown += ((name, x, term) for x, term in self._values(name, declaration))
            elif isinstance(name, owl.Class | owl.ObjectProperty):
                facts += ((name, *elements) for elements in self._tuples(declaration))
        if unknown:
            values = self._expansion.theory.values(term for _, _, term in unknown)
            facts += ((prop, x, values[term]) for prop, x, term in unknown)
        return interpretation_of(self._size, facts)

    def _elements(self, declaration: Any) -> list[Any]:
        sort = declaration.domain(0)
        return [sort.constructor(x)() for x in range(self._size)]

    def _holds(self, atom: Any) -> bool:
        return bool(z3.is_true(self._model.eval(atom, model_completion=True)))

    def _tuples(self, declaration: Any) -> Iterator[tuple[int, ...]]:
        every = product(range(self._size), repeat=declaration.arity())
        table = self._model[declaration]
        default = table.else_value()
        if not (z3.is_true(default) or z3.is_false(default)):
            elements = self._elements(declaration)
            return (each for each in every if self._holds(declaration(*(elements[x] for x in each))))
        # The Python objects for a large table cost more than solving did, so read its text.
        listed = {
            tuple(int(word[1:]) for word in arguments): value == "true"
            for *arguments, value in _rows(table, declaration.arity())
        }
        otherwise = z3.is_true(default)
        return (each for each in every if listed.get(each, otherwise))

    def _values(self, prop: owl.DataProperty, declaration: Any) -> Iterator[tuple[int, Term]]:
        context, sort = declaration.ctx, declaration.domain(1)
        constructors = {
            sort.constructor(k).name(): sort.constructor(k) for k in range(sort.num_constructors())
        }
        named = [
            constructors[tag](*(z3.IntVal(n, context) for n in numbers))
            for tag, numbers in map(self._expansion.theory.parts, self._theory.values[prop].named)
        ]
        for x, element in enumerate(self._elements(declaration)):
            functions = (z3.Function(name, element.sort(), sort) for name in self._expansion.unknowns(prop))
            for term in (*named, *(function(element) for function in functions)):
                if self._holds(declaration(element, term)):
                    value = self._model.eval(term, model_completion=True)
                    yield x, (value.decl().name(), tuple(number.as_long() for number in value.children()))


def _rows(table: Any, arity: int) -> Iterator[list[str]]:
    context = table.ctx.ref()
    for index in range(table.num_entries()):
        entry = table.entry(index)
        cells = [z3.Z3_func_entry_get_arg(context, entry.entry, k) for k in range(arity)]
        yield [
            z3.Z3_ast_to_string(context, cell)
            for cell in (*cells, z3.Z3_func_entry_get_value(context, entry.entry))
        ]


def _index(element: Any) -> int:
    return int(element.decl().name()[1:])
