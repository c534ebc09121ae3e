"""The regular expressions of XML Schema as nondeterministic automata, which never backtrack."""

import re
from collections.abc import Iterable
from functools import lru_cache

from reducers.errors import InputError, Unsupported
from reducers.logic.datatypes import characters
from reducers.logic.datatypes.characters import ANY

Step = int | tuple[int, ...]
"""Read a character of this set and go on, or jump by one of these distances."""

_MOST_STEPS = 200_000
_QUANTIFIER = re.compile(r"[?*+]|\{([0-9]{1,18})(,([0-9]{0,18}))?\}")
_PROPERTY = re.compile(r"\{([A-Za-z0-9-]+)\}")
_CONTROLS = {"n": "\n", "r": "\r", "t": "\t"}


class Pattern:
    """The states are the indices of the steps; the one past the last accepts."""

    def __init__(self, steps: list[Step]) -> None:
        self.steps = steps
        self.start = self._closure([0])

    def accepts(self, states: frozenset[int]) -> bool:
        return len(self.steps) in states

    def after(self, states: frozenset[int], symbols: int) -> frozenset[int]:
        """Where a character leads, given as a set that no step tells apart."""
        reading = ((state, self.steps[state]) for state in states if state < len(self.steps))
        return self._closure(state + 1 for state, step in reading if isinstance(step, int) and step & symbols)

    def matches(self, text: str) -> bool:
        states = self.start
        for character in text:
            states = self.after(states, 1 << ord(character))
        return self.accepts(states)

    def _closure(self, states: Iterable[int]) -> frozenset[int]:
        stack, seen, resting = list(states), set(), []
        while stack:
            state = stack.pop()
            if state not in seen:
                seen.add(state)
                step = self.steps[state] if state < len(self.steps) else 0
                if isinstance(step, int):
                    resting.append(state)
                else:
                    stack += (state + distance for distance in step)
        return frozenset(resting)


@lru_cache(maxsize=256)
def compile_pattern(text: str) -> Pattern:
    try:
        return Pattern(_Parser(text).parse())
    except ValueError as error:
        raise InputError(f"the pattern {text[:60]!r} is not valid: {error}") from None


def language_range_pattern(language_range: str) -> str:
    """The lower-case tags that match a range by the extended filtering of RFC 4647."""
    if not re.fullmatch(r"(\*|[a-zA-Z]{1,8})(-(\*|[a-zA-Z0-9]{1,8}))*", language_range):
        raise InputError(f"{language_range[:60]!r} is not a valid language range")
    first, *others = language_range.lower().split("-")
    rest = "".join(rf"(-[^\-][^\-]+)*-{subtag}" for subtag in others if subtag != "*")
    return (r"[^\-]+" if first == "*" else first) + rest + "(-.*)?"


def _either(branches: list[list[Step]]) -> list[Step]:
    if len(branches) == 1:
        return branches[0]
    end = 1 + sum(len(branch) + 1 for branch in branches)
    steps: list[Step] = [()]
    starts = []
    for branch in branches:
        starts.append(len(steps))
        steps += branch
        steps.append((end - len(steps),))
    steps[0] = tuple(starts)
    return steps


def _repeated(body: list[Step], least: int, most: int | None) -> list[Step]:
    if most is not None and most < least:
        raise ValueError("a repetition has its bounds the wrong way round")
    if (len(body) + 1) * (most or least) > _MOST_STEPS:
        raise Unsupported("a pattern repeats too often to be unfolded")
    steps = body * least
    if most is None and least:
        return [*steps, (1, -len(body))]
    if most is None:
        return [(1, len(body) + 2), *body, (-len(body) - 1,)]
    for left in range(most - least, 0, -1):
        steps += [(1, left * (len(body) + 1)), *body]
    return steps


class _Parser:
    def __init__(self, text: str) -> None:
        self._text, self._at = text, 0

    def parse(self) -> list[Step]:
        groups: list[list[list[Step]]] = [[[]]]  # the branches of each open group
        while self._at < len(self._text):
            if self._skip("("):
                groups.append([[]])
            elif self._skip("|"):
                groups[-1].append([])
            else:
                closing = len(groups) > 1 and self._skip(")")
                atom: list[Step] = _either(groups.pop()) if closing else [self._atom()]
                groups[-1][-1] += self._quantified(atom)
        if len(groups) > 1:
            raise ValueError("a bracket is not closed")
        return _either(groups[0])

    def _skip(self, expected: str) -> bool:
        found = self._text.startswith(expected, self._at)
        self._at += len(expected) if found else 0
        return found

    def _next(self) -> str:
        if self._at == len(self._text):
            raise ValueError("it ends too early")
        self._at += 1
        return self._text[self._at - 1]

    def _quantified(self, atom: list[Step]) -> list[Step]:
        match = _QUANTIFIER.match(self._text, self._at)
        if not match:
            return atom
        self._at = match.end()
        if not match[1]:
            return _repeated(atom, int(match[0] == "+"), 1 if match[0] == "?" else None)
        most = match[3] if match[2] else match[1]
        return _repeated(atom, int(match[1]), int(most) if most else None)

    def _atom(self) -> int:
        if self._skip("["):
            return self._character_class()
        if self._skip("."):
            return characters.NOT_NEWLINE
        if self._text[self._at] in "?*+{})]":
            raise ValueError(f"{self._text[self._at]!r} is out of place")
        return self._character()

    def _character_class(self) -> int:
        """[a-[b-[c]]] is a less (b less c)."""
        groups = [self._character_group()]
        while self._skip("-["):
            groups.append(self._character_group())
        if not self._skip("]" * len(groups)):
            raise ValueError("a square bracket is not closed")
        mask = 0
        for group in reversed(groups):
            mask = group & ~mask
        return mask & ANY

    def _character_group(self) -> int:
        negated, mask = self._skip("^"), 0
        while not mask or not self._text.startswith(("]", "-["), self._at):
            if self._text.startswith(("[", "]"), self._at):
                raise ValueError("a square bracket is out of place")
            first = self._character()
            if (
                first.bit_count() == 1
                and not self._text.startswith(("-]", "-[", "--["), self._at)
                and self._skip("-")
            ):
                last = self._character()
                if last.bit_count() != 1 or last < first:
                    raise ValueError("a range of characters is empty")
                first = 2 * last - first
            mask |= first
        return ANY & ~mask if negated else mask

    def _character(self) -> int:
        character = self._next()
        if character != "\\":
            return 1 << ord(character)
        character = self._next()
        if character in _CONTROLS or not character.isalnum():
            return 1 << ord(_CONTROLS.get(character, character))
        mask = self._named_class(character.lower())
        return ANY & ~mask if character.isupper() else mask

    def _named_class(self, letter: str) -> int:
        match letter:
            case "s":
                return characters.SPACE
            case "i":
                return characters.NAME_START
            case "c":
                return characters.NAME
            case "d":
                return characters.with_property("Nd")
            case "w":
                return characters.word_characters()
            case "p" if name := _PROPERTY.match(self._text, self._at):
                self._at = name.end()
                return characters.with_property(name[1])
        raise ValueError(f"\\{self._text[self._at - 1]} is not an escape of XML Schema")
