import re
from itertools import product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from reducers.errors import InputError, Unsupported
from reducers.logic.datatypes.intervals import Intervals, closed
from reducers.logic.datatypes.patterns import compile_pattern, language_range_pattern
from reducers.logic.datatypes.texts import Texts, matching

expressions = st.recursive(
    st.sampled_from(["a", "b", "[ab]", "[a-c]", "()"]),
    lambda inner: st.one_of(
        st.builds("{}{}".format, inner, inner),
        st.builds("({}|{})".format, inner, inner),
        st.builds("({}){}".format, inner, st.sampled_from(["*", "+", "?", "{2}", "{0,2}", "{2,}", "{0}"])),
    ),
    max_leaves=5,
)
WORDS = ["".join(letters) for length in range(5) for letters in product("abc", repeat=length)]


@settings(derandomize=True, max_examples=100, database=None, deadline=None)
@given(expressions, st.integers(0, 4))
def test_automata_agree_with_python(expression, shortest):
    matched = [word for word in WORDS if re.fullmatch(expression, word)]
    assert [word for word in WORDS if compile_pattern(expression).matches(word)] == matched
    lengths = Texts.of_length(Intervals.of(closed(shortest, 4)))
    texts = matching(expression).combine(lengths, lambda one, other: one and other)
    expected = sorted(word for word in matched if len(word) >= shortest)
    assert texts.count(1000) == len(expected)
    assert sorted(texts.take(1000)) == expected


@pytest.mark.parametrize(
    ("expression", "inside", "outside"),
    [
        ("^a$", "^a$", "a"),
        ("[a-z-[aeiou-[e]]]", "e", "a"),
        ("[^a-z-[0-9]]", "A", "5"),
        ("[+-]", "-", ","),
        ("[-a]", "-", "b"),
        (r"[\--/]", ".", "0"),
        (r"\d", "٣", "a"),
        (r"\w", "+", "_"),
        (r"\p{Lu}\P{L}", "É1", "Éa"),
        (r"\p{IsGreek}", "λ", "l"),
        (r"[\s\i]\c", " -", "--"),
        (".", "😀", "\n"),
        ("(a*)*b", "a" * 200 + "b", "a" * 200),
        ("(" * 5000 + "a" + ")" * 5000, "a", ""),
    ],
    ids=lambda text: text[:20],
)
def test_what_is_peculiar_to_xml_schema(expression, inside, outside):
    for test in (compile_pattern(expression).matches, matching(expression).has):
        assert test(inside)
        assert not test(outside)


@pytest.mark.parametrize(
    "expression", ["(a", "a)", "[a", "[]", "[b-a]", "a**", "a{2,1}", r"\b", r"\p{X}", "\\"]
)
def test_ill_formed_patterns(expression):
    with pytest.raises(InputError, match="is not valid"):
        compile_pattern(expression)


@pytest.mark.parametrize("expression", ["(a{1000}){1000}", r"\p{IsOgham}", "[ab]*a[ab]{15}"])
def test_patterns_beyond_the_limits(expression):
    with pytest.raises(Unsupported):
        matching(expression)


def test_extended_filtering():
    matches = compile_pattern(language_range_pattern("de-*-DE")).matches
    assert all(map(matches, ["de-de", "de-latn-de", "de-de-x-goethe", "de-latn-de-1996"]))
    assert not any(map(matches, ["de", "de-x-de", "de-deva", "den-de"]))
