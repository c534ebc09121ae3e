"""From similarities to an alignment: thresholds, then one-to-one extraction."""

from __future__ import annotations

import heapq
import math
from collections import defaultdict
from collections.abc import Hashable, Mapping
from typing import TypeVar

E = TypeVar("E", bound=Hashable)
_SLACK = 1e-9
"""So that 0.9 - 0.2 is not above 0.7."""


def thresholded(
    similarity: Mapping[tuple[E, E], float], kind: str, tau: float, pairs: int
) -> dict[tuple[E, E], float]:
    """`pairs` is the number of all pairs, those of similarity 0 included."""
    if kind == "percentage":
        best = sorted(similarity.items(), key=lambda item: -item[1])
        return dict(best[: math.floor(tau * pairs + _SLACK)])
    if kind == "normalized":
        row: dict[E, float] = defaultdict(float)
        column: dict[E, float] = defaultdict(float)
        for (a, b), value in similarity.items():
            row[a], column[b] = max(row[a], value), max(column[b], value)
        return {(a, b): v for (a, b), v in similarity.items() if v >= tau * max(row[a], column[b]) - _SLACK}
    top = max(similarity.values(), default=0.0)
    least = {"hard": tau, "delta": top - tau, "proportional": tau * top}[kind]
    return {pair: value for pair, value in similarity.items() if value >= least - _SLACK}


def greedy(similarity: Mapping[tuple[E, E], float]) -> list[tuple[E, E]]:
    """The most similar pair of names that are both still free, again and again."""
    partner: dict[E, E] = {}
    taken: set[E] = set()
    for a, b in sorted(similarity, key=lambda pair: -similarity[pair]):
        if a not in partner and b not in taken:
            partner[a] = b
            taken.add(b)
    return list(partner.items())


def maximum_weight(similarity: Mapping[tuple[E, E], float]) -> list[tuple[E, E]]:
    """The Hungarian method on a sparse graph: each source in turn is placed along a shortest augmenting path.

    A source has a target of its own, worth nothing, which stands for leaving it unmatched.
    """
    sources = list(dict.fromkeys(a for a, _ in similarity))
    targets = list(dict.fromkeys(b for _, b in similarity))
    row, column = {a: i for i, a in enumerate(sources)}, {b: j for j, b in enumerate(targets)}
    costs: list[dict[int, int]] = [{len(targets) + i: 0} for i in range(len(sources))]
    for (a, b), value in similarity.items():
        costs[row[a]][column[b]] = -round(value * 1e9)
    price = [0] * (len(targets) + len(sources))
    owner: dict[int, int] = {}
    held: dict[int, int] = {}
    for start in range(len(sources)):
        heap = [(cost - price[j], j, start) for j, cost in costs[start].items()]
        heapq.heapify(heap)
        reached: dict[int, tuple[int, int]] = {}
        while True:
            distance, j, i = heapq.heappop(heap)
            if j in reached:
                continue
            reached[j] = distance, i
            if j not in owner:
                break
            base = distance - costs[owner[j]][j] + price[j]
            for other, cost in costs[owner[j]].items():
                if other not in reached:
                    heapq.heappush(heap, (base + cost - price[other], other, owner[j]))
        for other, (nearer, _) in reached.items():
            price[other] += nearer - distance
        while True:
            i = reached[j][1]
            owner[j], freed, held[i] = i, held.get(i), j
            if freed is None:
                break
            j = freed
    return [(sources[i], targets[j]) for i, j in held.items() if j < len(targets)]
