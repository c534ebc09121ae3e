from random import Random

from pysat.solvers import Solver

from reducers.budget import Budget
from reducers.engines.proofs.tracing import TracingSolver


def assert_derived(clause, limit, seen):
    """Each learned clause follows from its premises by propagation in their order."""
    assert clause.age < limit
    if clause.premises and clause not in seen:
        seen.add(clause)
        false = set(clause.literals)
        for premise in clause.premises:
            assert_derived(premise, limit, seen)
            left = set(premise.literals) - false
            assert len(left) <= 1
            false.update(-literal for literal in left)
        assert not left


def test_it_proves_what_follows_from_ever_fewer_clauses():
    proved = 0
    for seed in range(40):
        rng = Random(seed)

        def clause(size, rng=rng):
            return [rng.choice((-1, 1)) * variable for variable in rng.sample(range(1, 21), size)]

        clauses = [clause(rng.choice([2, 3, 3, 3, 3, 4])) for _ in range(90)] + [clause(1)]
        rng.shuffle(clauses)
        solver = TracingSolver(Budget())
        for age, literals in enumerate(clauses):
            solver.add(literals, "given", age)
        for limit in range(90, 30, -10):
            solver.forget_from(limit)
            goal = clause(rng.randrange(4))
            found = solver.prove(goal)
            with Solver(name="minisat22", bootstrap_with=clauses[:limit]) as oracle:
                assert oracle.solve([-literal for literal in goal]) == (found is None)
            if found:
                proved += 1
                assert set(found.literals) <= set(goal)
                assert_derived(found, limit, set())
    assert 60 < proved < 200
