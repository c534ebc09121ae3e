"""Ways to make one similarity of several. Only the first two heed the weights, which sum to 1."""

import math
from collections.abc import Callable, Sequence

Aggregator = Callable[[Sequence[float], Sequence[float]], float]

AGGREGATORS: dict[str, Aggregator] = {
    "weighted-sum": lambda values, weights: math.fsum(v * w for v, w in zip(values, weights)),
    "weighted-product": lambda values, weights: math.prod(v**w for v, w in zip(values, weights)),
    # Triangular norms.
    "min": lambda values, _: min(values),
    "product": lambda values, _: math.prod(values),
    "lukasiewicz": lambda values, _: max(0.0, math.fsum(values) - len(values) + 1),
    # Their conorms.
    "max": lambda values, _: max(values),
    "probabilistic-sum": lambda values, _: 1 - math.prod(1 - v for v in values),
    "bounded-sum": lambda values, _: min(1.0, math.fsum(values)),
}
