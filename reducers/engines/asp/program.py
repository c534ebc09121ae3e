"""The encodings and a problem's facts, grounded by clingo."""

import time
from collections.abc import Sequence

import clingo

from reducers.budget import Budget
from reducers.engines.asp.export import programs
from reducers.engines.asp.facts import Facts
from reducers.engines.bounded.cost import refuse_if_above
from reducers.engines.bounded.problem import Layout

_LOOK_EVERY = 0.25


def grounded(
    facts: Facts, layout: Layout, limit: int, arguments: Sequence[str], parts: Sequence[str] = ("base",)
) -> clingo.Control:
    refuse_if_above(facts.ground_size(layout), limit)
    control = clingo.Control(["--warn=none", *arguments])
    for program in programs():
        control.add(program)
    control.add("\n".join(facts.lines(layout)))
    control.ground([(part, []) for part in parts])
    return control


def finishes(handle: clingo.SolveHandle, budget: Budget, patience: float = float("inf")) -> bool:
    """Wait for a result, in steps short enough for a signal to be heard."""
    give_up_at = time.monotonic() + patience
    while not handle.wait(max(0.001, min(_LOOK_EVERY, budget.remaining, give_up_at - time.monotonic()))):
        budget.check()
        if time.monotonic() >= give_up_at:
            return False
    return True
