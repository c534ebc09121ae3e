"""The `words` measure: names as bags of words, in which rare words and the head word count most."""

import math
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from functools import cache

from rapidfuzz import process
from rapidfuzz.distance import Levenshtein

from reducers.budget import Budget
from reducers.workbench.alignment.lexicon import Name

# Grammar, not subject matter. Prepositions stay in the name of a property, whose direction they tell.
_FILLERS = frozenset({"a", "an", "the", "has", "have", "is", "are", "was"})
_PREPOSITIONS = frozenset({"of", "for", "in", "to", "by", "on", "at", "with", "from"})
_HEAD_WEIGHT = 2.0
_LEAST_LIKENESS, _SHORTEST_VARIANT = 0.75, 5
"""Words of this length that are this alike by edit distance pass for variants of one word."""


def _singular(word: str) -> str:
    if len(word) < 4 or not word.endswith("s") or word.endswith(("ss", "us", "is")):
        return word
    if word.endswith("ies"):
        return word[:-3] + "y"
    return word[:-2] if word.endswith(("sses", "xes", "ches", "shes")) else word[:-1]


def _content(text: str, is_property: bool) -> tuple[list[str], str]:
    """The words that carry meaning, and the head: the last one before any preposition."""
    every = text.split()
    # A letter at the end tells apart, as in "vitamin A".
    kept = [_singular(word) for word in every[:-1] if word not in _FILLERS] + [_singular(every[-1])]
    nouns = [word for word in kept if word not in _PREPOSITIONS] or kept
    before = kept[: next((i for i, word in enumerate(kept) if word in _PREPOSITIONS), len(kept))]
    return kept if is_property else nouns, (before or nouns)[-1]


class Wording:
    def __init__(self, entities: Sequence[Sequence[Name]], is_property: bool, budget: Budget) -> None:
        """`entities` are the names of each entity of one sort, in both ontologies."""
        parsed: dict[str, tuple[list[str], str]] = {}
        users: Counter[str] = Counter()
        for names in entities:
            parsed |= {name.text: _content(name.text, is_property) for name in names if name.text.strip()}
            users.update(dict.fromkeys((w for name in names for w in parsed.get(name.text, [()])[0]), 1))
        rarity = {word: math.log(1 + len(entities) / count) for word, count in users.items()}
        self.bags: Mapping[str, dict[str, float]] = defaultdict(dict)
        """The share of each word in each name."""
        for text, (content, head) in parsed.items():
            weights = {word: rarity[word] * (_HEAD_WEIGHT if word == head else 1) for word in content}
            self.bags[text].update((word, weight / sum(weights.values())) for word, weight in weights.items())
        # A different beginning makes a different word, as in "afferent" and "efferent".
        beginning: dict[str, list[str]] = defaultdict(list)
        for word in users:
            if len(word) >= _SHORTEST_VARIANT and word.isalpha():
                beginning[word[:2]].append(word)

        @cache
        def variants(word: str) -> dict[str, float]:
            if len(word) < _SHORTEST_VARIANT or not word.isalpha():
                return {word: 1.0}
            budget.check()
            alike = process.extract(
                word, beginning[word[:2]], scorer=Levenshtein.normalized_similarity, score_cutoff=_LEAST_LIKENESS,
                limit=None,
            )  # fmt: skip
            return {other: score for other, score, _ in alike}

        self.variants = variants

    def __call__(self, v: str, w: str) -> float:
        """The geometric mean of the shares of the two names that their common words make up."""
        if v.replace(" ", "") == w.replace(" ", ""):
            return 1.0
        first, second = self.bags[v], self.bags[w]
        common = first.keys() & second.keys()
        ours = sum(share for word, share in first.items() if word in common)
        theirs = sum(share for word, share in second.items() if word in common)
        for word in (word for word in first if word not in common):
            variants = self.variants(word)
            if options := [other for other in second if other in variants and other not in common]:
                other = max(options, key=variants.__getitem__)
                common.add(other)
                ours += first[word] * variants[other]
                theirs += second[other] * variants[other]
        return min(1.0, math.sqrt(ours * theirs))
