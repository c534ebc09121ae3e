"""When a grounding that is built whole, as clingo and z3 build theirs, is not worth beginning."""

from reducers.engines.bounded.problem import Layout, Problem
from reducers.errors import Unsupported

_DEAREST_GUESS = 3_000_000


def refuse_if_above(literals: int, limit: int) -> None:
    if literals > limit:
        raise Unsupported(f"the ground problem would pass the limit of {limit:,} literals (--max-ground)")


def is_dear_guess(problem: Problem, layout: Layout, literals: int, limit: int) -> bool:
    """Keeping names apart costs the square of their number, where a few shared elements may well do."""
    return layout.certain > problem.fewest and literals > min(limit, _DEAREST_GUESS)
