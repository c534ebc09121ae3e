from reducers.budget import Budget
from reducers.engines.protocol import Options, Unknown
from reducers.engines.tableau.engine import TableauEngine
from reducers.logic import owl

A, B, C, D = (owl.Class(f"http://example.org/trace#{name}") for name in "ABCD")
r, a = owl.ObjectProperty("http://example.org/trace#r"), owl.NamedIndividual("http://example.org/trace#a")


def traced(*axioms):
    return TableauEngine(axioms, Options(trace=True)).solve((), Budget())


def words(trace):
    return [" ".join(line.split()) for line in trace.splitlines()]


def test_branches_and_clashes():
    outcome = traced(
        owl.ClassAssertion(owl.ObjectUnionOf(A, B), a),
        owl.ClassAssertion(owl.ObjectAllValuesFrom(r, D), a),
        owl.SubClassOf(owl.ObjectUnionOf(A, B), owl.ObjectSomeValuesFrom(r, C)),
        owl.DisjointClasses(C, D),
    )
    first, second = ("A", "B") if "├─ a : A" in outcome.trace else ("B", "A")
    assert words(outcome.trace) == [
        f"1. a : {first} ⊔ {second} given",
        "2. a : ∀r.D given",
        f"3. ├─ a : {first} ⊔-rule (1), try",
        "4. │ a : ∃r.C unfolding (3)",
        "5. │ (a, x1) : r ∃-rule (4)",
        "6. │ x1 : C ∃-rule (4, 5)",
        "7. │ x1 : D ∀-rule (2, 5)",
        "│ ✗ clash disjoint (6, 7)",
        f"8. └─ a : ¬{first} otherwise, as 3 failed",
        f"9. a : {second} ⊔-rule, the one case left (1, 8)",
        "10. a : ∃r.C unfolding (9)",
        "11. (a, x2) : r ∃-rule (10)",
        "12. x2 : C ∃-rule (10, 11)",
        "13. x2 : D ∀-rule (2, 11)",
        "✗ clash disjoint (12, 13)",
        "The clash rests on no open choice: there is no model.",
    ]


def test_blocking_is_shown():
    outcome = traced(owl.ClassAssertion(A, a), owl.SubClassOf(A, owl.ObjectSomeValuesFrom(r, A)))
    assert words(outcome.trace)[-2:] == ["x2 is blocked by x1", "✓ no rule applies: there is a model."]


def test_a_jump_is_shown():
    outcome = traced(
        owl.ClassAssertion(owl.ObjectUnionOf(A, B), a),
        owl.ClassAssertion(owl.ObjectUnionOf(C, D), a),
        owl.SubClassOf(owl.ObjectUnionOf(A, B), owl.ObjectSomeValuesFrom(r, A)),
        owl.ObjectPropertyRange(r, owl.complement(A)),
    )
    assert "jump back" in outcome.trace


def test_a_long_search_is_cut_short():
    concept = A
    for _ in range(1000):
        concept = owl.ObjectSomeValuesFrom(r, concept)
    lines = traced(owl.ClassAssertion(concept, a)).trace.splitlines()
    assert len(lines) == 401
    assert max(map(len, lines)) < 120
    assert "the trace stops" in lines[-1]


def test_an_unknown_answer_keeps_its_trace():
    outcome = traced(
        owl.ClassAssertion(A, a), owl.ClassAssertion(owl.ObjectSomeValuesFrom(owl.RoleComplement(r), B), a),
        owl.SubClassOf(owl.THING, owl.ObjectSomeValuesFrom(owl.TransitiveClosure(r), C)),
    )  # fmt: skip
    assert isinstance(outcome, Unknown)
    assert "a : A" in outcome.trace
    assert "there is a model" not in outcome.trace


def test_there_is_no_trace_unless_asked():
    assert TableauEngine([owl.ClassAssertion(A, a)], Options()).solve((), Budget()).trace == ""
