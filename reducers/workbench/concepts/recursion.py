"""Memoised recursion without the call stack, for definitions that `fold` cannot express."""

from collections.abc import Callable, Generator
from typing import TypeVar

K = TypeVar("K")
V = TypeVar("V")


def evaluate(definition: Callable[[K], Generator[K, V, V]], argument: K, memo: dict[K, V]) -> V:
    """`definition(argument)`, in which `(yield other)` is the recursive call."""
    if argument in memo:
        return memo[argument]
    stack = [(argument, definition(argument))]
    needed: list[K] = []
    while stack:
        current, steps = stack[-1]
        try:
            wanted = steps.send(memo[needed.pop()]) if needed else next(steps)
        except StopIteration as finished:
            memo[current] = finished.value
            needed.append(current)
            stack.pop()
            continue
        if wanted in memo:
            needed.append(wanted)
        else:
            stack.append((wanted, definition(wanted)))
    return memo[argument]
