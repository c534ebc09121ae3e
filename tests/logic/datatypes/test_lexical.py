import pickle
import struct

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from reducers.errors import InputError
from reducers.logic import owl
from reducers.logic.datatypes import literal_of, value_of
from reducers.logic.vocabulary import STANDARD_PREFIXES


def literal(text):
    lexical, _, datatype = text.rpartition("^^")
    prefix, _, local = datatype.rpartition(":")
    return owl.Literal(lexical, STANDARD_PREFIXES[prefix or "xsd"] + local)


SAME = [
    ("1^^integer", "+01^^unsignedByte"),
    ("1^^int", "1.0^^decimal"),
    (" 1\n^^integer", "2/2^^owl:rational"),
    ("-0^^integer", "0^^nonPositiveInteger"),
    (".5^^decimal", "1/2^^owl:rational"),
    ("-2/6^^owl:rational", "-1/3^^owl:rational"),
    ("9" * 5000 + "^^integer", "9" * 5000 + ".0^^decimal"),
    ("NaN^^float", "NaN^^float"),
    ("16777217^^float", "16777216^^float"),
    ("16777217.00000000000000000001^^float", "16777218^^float"),
    ("1e39^^float", "INF^^float"),
    ("-1e-60^^float", "-0^^float"),
    ("1e400^^double", "+INF^^double"),
    ("1^^boolean", "true^^boolean"),
    ("a^^string", "a^^NCName"),
    ("a^^string", "a@^^rdf:PlainLiteral"),
    ("a@EN^^rdf:PlainLiteral", "a@en^^rdf:PlainLiteral"),
    ("0a^^hexBinary", "0A^^hexBinary"),
    ("YW Jj^^base64Binary", "YWJj^^base64Binary"),
    ("1999-12-31T24:00:00Z^^dateTime", "2000-01-01T00:00:00.0+00:00^^dateTimeStamp"),
    ("-0044-03-15T12:00:00.25-00:30^^dateTime", "-0044-03-15T12:00:00.250-00:30^^dateTime"),
    ("123456-02-29^^date", "123456-02-29^^date"),
    ("24:00:00^^time", "00:00:00^^time"),
    ("P1Y^^duration", "P12M^^yearMonthDuration"),
    ("-PT36H0.5S^^duration", "-P1DT12H0.5S^^dayTimeDuration"),
    ("<a y='1' x='2'/>^^rdf:XMLLiteral", '<a x="2" y="1"></a>^^rdf:XMLLiteral'),
]
DIFFERENT = [
    ("1^^integer", "1^^float"),
    ("1^^float", "1^^double"),
    ("1^^integer", "1^^boolean"),
    ("0^^float", "-0^^float"),
    ("0.3333333333333333^^decimal", "1/3^^owl:rational"),
    ("a^^string", "a^^anyURI"),
    ("a^^string", "a ^^string"),
    ("a^^string", "a@en^^rdf:PlainLiteral"),
    ("^^hexBinary", "^^base64Binary"),
    ("2000-01-01T01:00:00+01:00^^dateTime", "2000-01-01T00:00:00Z^^dateTime"),
    ("2000-01-01T00:00:00^^dateTime", "2000-01-01T00:00:00Z^^dateTime"),
    ("2000-01-01T00:00:00^^dateTime", "2000-01-01^^date"),
    ("P1M^^duration", "P30D^^duration"),
    ("a^^QName", "a^^string"),
]
ILL_FORMED = """
    1.0^^integer 1_0^^integer ١^^integer ^^integer 128^^byte -1^^nonNegativeInteger 1e3^^decimal
    1/0^^owl:rational 1/-2^^owl:rational nan^^float 1f^^double True^^boolean a:b^^NCName 1^^Name 0^^hexBinary
    YQ^^base64Binary é^^base64Binary 2001-02-29T00:00:00^^dateTime 2000-01-01T24:00:01^^dateTime
    2000-01-01^^dateTime 2000-01-01T00:00:00^^dateTimeStamp 2000-01-01T00:00:00+14:01^^dateTime
    2000-13^^gYearMonth P^^duration P1DT^^duration P1M^^dayTimeDuration <a>^^rdf:XMLLiteral \0^^string
    a^^rdf:langString
""".split()  # noqa: SIM905


def short(text):
    return text[:40]


@pytest.mark.parametrize(("first", "second"), SAME, ids=short)
def test_spellings_of_one_value(first, second):
    value = value_of(literal(first))
    assert {value} == {
        value_of(literal(second)),
        value_of(literal_of(value)),
        pickle.loads(pickle.dumps(value)),
    }


@pytest.mark.parametrize(("first", "second"), DIFFERENT)
def test_different_values(first, second):
    assert value_of(literal(first)) != value_of(literal(second))


@pytest.mark.parametrize("text", ILL_FORMED, ids=repr)
def test_ill_formed_literals(text):
    with pytest.raises(InputError, match="is not a valid"):
        value_of(literal(text))


@settings(derandomize=True, max_examples=150, database=None)
@given(st.floats(width=32, allow_nan=False, allow_infinity=False))
def test_a_float_is_written_so_that_others_read_the_same_bits(number):
    written = literal_of(value_of(literal(f"{number!r}^^float"))).lexical
    assert struct.pack("f", float(written)) == struct.pack("f", number)


@settings(derandomize=True, max_examples=100, database=None)
@given(st.datetimes(), st.sampled_from(["", "Z", "-00:30", "+14:00"]))
def test_a_date_time_is_written_as_it_was_read(moment, zone):
    text = moment.replace(microsecond=0).isoformat() + zone
    assert literal_of(value_of(literal(text + "^^dateTime"))).lexical == text
