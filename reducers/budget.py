"""Time limits that a procedure keeps by asking. Those that it cannot keep are enforced by a kill."""

from __future__ import annotations

import math
import time

from reducers.errors import OutOfTime


class Budget:
    """A deadline on the monotonic clock, which all processes of a machine share."""

    __slots__ = ("deadline",)

    def __init__(self, seconds: float | None = None) -> None:
        self.deadline = math.inf if seconds is None else time.monotonic() + seconds

    @property
    def remaining(self) -> float:
        """Seconds left: never negative, and infinite without a limit."""
        return max(0.0, self.deadline - time.monotonic())

    @property
    def spent(self) -> bool:
        return time.monotonic() >= self.deadline

    def check(self) -> None:
        if time.monotonic() >= self.deadline:
            raise OutOfTime("the time limit was reached")

    def at_most(self, seconds: float) -> Budget:
        """A budget that ends after `seconds`, or with this one."""
        return Budget(min(seconds, self.remaining))
