import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from reducers.errors import InputError
from reducers.formats.loading import loads
from reducers.formats.names import Names
from reducers.formats.queries.reading import parse_query, parse_tuple
from reducers.logic import owl
from reducers.logic.queries import Atom, Query, Variable

NAMES = Names(
    loads("""Prefix(:=<http://x/>) Ontology(ClassAssertion(:A :kim) ObjectPropertyAssertion(:r :kim :lee)
    DataPropertyAssertion(:age :kim "3") SubClassOf(:B :A) AnnotationAssertion(rdfs:label :B "big, one"))""")
)
A, B = (owl.Class(f"http://x/{name}") for name in "AB")
r, age, kim = (
    owl.ObjectProperty("http://x/r"),
    owl.DataProperty("http://x/age"),
    owl.NamedIndividual("http://x/kim"),
)
x, y = Variable("x"), Variable("y")
THREE = owl.Literal("3", "http://www.w3.org/2001/XMLSchema#integer")


@pytest.mark.parametrize(
    "text",
    [
        "q(x) :- A(x), r(x, y), r(x, kim), age(x, 3), B(y)",
        "ans(?x) <- :A(?x), <http://x/r>(?x,?y), r(x,:kim) ∧ age(x, \"3\"^^xsd:integer), 'big, one'(?y).",
        "PREFIX e: <http://x/> SELECT DISTINCT ?x WHERE { ?x a e:A; e:r ?y, e:kim; e:age 3 . ?y rdf:type e:B }",
        "# why not\nselect $x { ?x a :A . { ?x :r ?y . ?x :r :kim } ?x :age '3'^^xsd:integer; . ?y a :B . }",
    ],
)
def test_one_query_in_several_spellings(text):
    atoms = (Atom(A, (x,)), Atom(r, (x, y)), Atom(r, (x, kim)), Atom(age, (x, THREE)), Atom(B, (y,)))
    assert parse_query(text, NAMES) == Query((x,), (atoms,))


def test_an_error_is_one_line_whatever_it_quotes():
    with pytest.raises(InputError) as caught:
        parse_query("q(x) :- 'two\nlines\x1b[2J'(x)", NAMES)
    assert r"two\nlines\x1b[2J" in str(caught.value)


def test_unions():
    assert (
        len(parse_query("ASK { {?x a :A} UNION {?x a :B} {?y a :A} UNION {?y a :B} }", NAMES).disjuncts) == 4
    )
    _, (atom,) = parse_query("q(x) :- A(x)\nq(y) :- r(y, x)", NAMES).disjuncts
    assert atom.terms[0] == x != atom.terms[1]


def test_brackets_paths_and_expressions():
    query = parse_query("SELECT * { ?x :r/^:r [ a :A; :r [] ], ?y }", NAMES)
    assert query.answer == (x, y)
    assert [atom.predicate for atom in query.disjuncts[0]] == [r, owl.inverse(r), A, r, r, owl.inverse(r)]
    (atoms,) = parse_query("q(x) :- (r some (A))(x), (inverse r)(x, _)", NAMES).disjuncts
    assert [atom.predicate for atom in atoms] == [owl.ObjectSomeValuesFrom(r, A), owl.inverse(r)]
    deep = parse_query("ASK " + "{" * 5000 + "?x " + ":r [" * 5000 + "]" * 5000 + "}" * 5000, NAMES)
    assert len(deep.disjuncts[0]) == 5000


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        ("", "expected a query"),
        ("q(x) :- C(x)", "1:9: unknown name C"),
        ("q(x) :- r(x, kmi)", "kmi is no individual"),
        ("q(x) :- r(x)", "a class is needed"),
        ("q(x, y) :- A(x)", "y must occur"),
        ("q(x) :- A(x). p(x) :- B(x)", "one name"),
        ("q(x) :- age(x, y), A(y)", "y cannot be both"),
        ('q(x) :- age(x, "a"^^xsd:int)', "1:16"),
        ("SELECT ?x { ?x a ?c }", "a class must be named"),
        ("SELECT ?x { ?x ?p ?y }", "a property must be named"),
        ("SELECT ?x { ?x :age ?y FILTER(?y > 3) }", "FILTER is not supported"),
        ("SELECT ?x { ?x a :A } LIMIT 3", "LIMIT is not supported"),
        ("SELECT ?x { ?x :r+ ?y }", "property paths"),
        ("SELECT ?x { ?x a :A", "expected `.` or `}`"),
    ],
)
def test_bad_queries(text, complaint):
    with pytest.raises(InputError) as raised:
        parse_query(text, NAMES)
    assert complaint in str(raised.value)


@settings(max_examples=300)
@given(
    st.sampled_from(["q(x) :- ", "SELECT ?x { ", ""]),
    st.lists(
        st.sampled_from([*"(){}[],.;/^'\"<_3 ", "?x", "x", " a ", ":A", "r", "age", "kim", " UNION "]),
        max_size=9,
    ),
)
def test_any_text_is_a_query_or_bad_input(start, pieces):
    try:
        assert isinstance(parse_query(start + "".join(pieces), NAMES), Query)
    except InputError as error:
        assert str(error).startswith("the query")


def test_tuples():
    assert parse_tuple("(kim, 3)", NAMES) == parse_tuple("kim,3", NAMES) == [kim, THREE]
