"""Sets of characters as bit masks over the code points, and those that XML Schema names."""

import unicodedata
from collections.abc import Iterator
from functools import cache
from itertools import groupby

from reducers.errors import Unsupported


def between(first: int, last: int) -> int:
    return (2 << last) - (1 << first)


def _ranges(text: str) -> int:
    """The characters of a text that lists the two ends of each range."""
    return sum(between(ord(first), ord(last)) for first, last in zip(text[::2], text[1::2]))


ANY = _ranges("\x01\ud7ff\ue000\ufffd\U00010000\U0010ffff")
SPACE = _ranges("\t\n\r\r  ")
NOT_NEWLINE = ANY & ~_ranges("\n\n\r\r")
NAME_START = _ranges(
    "::AZ__az\xc0\xd6\xd8\xf6\xf8\u02ff\u0370\u037d\u037f\u1fff\u200c\u200d\u2070\u218f\u2c00\u2fef"
    "\u3001\ud7ff\uf900\ufdcf\ufdf0\ufffd\U00010000\U000effff"
)
NAME = NAME_START | _ranges("-.09\xb7\xb7\u0300\u036f\u203f\u2040")

_BY_LEGIBILITY = (_ranges("az"), _ranges("09"), _ranges("AZ"), _ranges("!~"), _ranges("  \xa1\ud7ff"), ANY)

_BLOCKS = {
    "BasicLatin": (0x1, 0x7F), "Latin-1Supplement": (0x80, 0xFF), "LatinExtended-A": (0x100, 0x17F),
    "LatinExtended-B": (0x180, 0x24F), "IPAExtensions": (0x250, 0x2AF),
    "SpacingModifierLetters": (0x2B0, 0x2FF), "CombiningDiacriticalMarks": (0x300, 0x36F),
    "Greek": (0x370, 0x3FF), "GreekandCoptic": (0x370, 0x3FF), "Cyrillic": (0x400, 0x4FF),
    "Armenian": (0x530, 0x58F), "Hebrew": (0x590, 0x5FF), "Arabic": (0x600, 0x6FF),
    "Devanagari": (0x900, 0x97F), "Bengali": (0x980, 0x9FF), "Tamil": (0xB80, 0xBFF), "Thai": (0xE00, 0xE7F),
    "Georgian": (0x10A0, 0x10FF), "LatinExtendedAdditional": (0x1E00, 0x1EFF),
    "GreekExtended": (0x1F00, 0x1FFF), "GeneralPunctuation": (0x2000, 0x206F),
    "CurrencySymbols": (0x20A0, 0x20CF), "Arrows": (0x2190, 0x21FF),
    "MathematicalOperators": (0x2200, 0x22FF), "Hiragana": (0x3040, 0x309F), "Katakana": (0x30A0, 0x30FF),
    "CJKUnifiedIdeographs": (0x4E00, 0x9FFF), "HangulSyllables": (0xAC00, 0xD7AF),
}  # fmt: skip


@cache
def _categories() -> dict[str, int]:
    masks = {"Co": between(0xF0000, 0xFFFFD) | between(0x100000, 0x10FFFD)}
    for start, stop in ((0, 0x40000), (0xE0000, 0xE1000)):  # nothing else is assigned
        for name, run in groupby(map(unicodedata.category, map(chr, range(start, stop)))):
            first, start = start, start + len(list(run))
            masks[name] = masks.get(name, 0) | between(first, start - 1)
    masks["Cn"] |= ANY & ~sum(masks.values())
    return masks


def with_property(name: str) -> int:
    r"""What `\p{name}` matches: a general category or a block."""
    if name.startswith("Is"):
        if name[2:] not in _BLOCKS:
            raise Unsupported(f"a pattern uses the Unicode block {name[2:]}, which is not known")
        return between(*_BLOCKS[name[2:]])
    masks = [mask for category, mask in _categories().items() if name in (category, category[0])]
    if not masks:
        raise ValueError(f"{name!r} is not a Unicode category")
    return sum(masks) & ANY


def word_characters() -> int:
    return ANY & ~(with_property("P") | with_property("Z") | with_property("C"))


def legible_first(mask: int) -> Iterator[str]:
    for preferred in _BY_LEGIBILITY:
        chosen = mask & preferred
        mask ^= chosen
        bits = f"{chosen:b}"[::-1]
        code = bits.find("1")
        while code >= 0:
            yield chr(code)
            code = bits.find("1", code + 1)
