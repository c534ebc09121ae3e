import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from reducers.errors import InputError
from reducers.formats.expressions import parse_concept
from reducers.formats.loading import load, loads
from reducers.formats.names import Names
from reducers.logic import owl
from reducers.logic.ontology import Ontology

ZOO = """
@prefix : <http://zoo/#> . @prefix farm: <http://farm/> .
:Dog a owl:Class ; rdfs:label "Hund"@de, "pet dog"@en .
:Cat a owl:Class ; rdfs:label "Katze"@de .
farm:Cat a owl:Class .
:C17 a owl:Class ; rdfs:label "Vogel"@de .
<http://purl.obolibrary.org/obo/GO_1> a owl:Class, owl:NamedIndividual .
:Dog.v2 a owl:Class .
"""


@pytest.fixture(scope="module")
def names():
    return Names(loads(ZOO))


@pytest.mark.parametrize("text", ["Dog", ":Dog", "<http://zoo/#Dog>", "'pet dog'", "‘pet dog’", "Hund"])
def test_spellings(names, text):
    assert names.resolve(text, owl.Class) is parse_concept(text, names) is owl.Class("http://zoo/#Dog")


def test_the_sort_picks_among_puns(names):
    assert type(names.resolve("GO:1", owl.Individual)) is owl.NamedIndividual
    assert type(names.resolve("GO_1", (owl.Class, owl.Role))) is owl.Class


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Dgo", "closest are Dog"),
        ("Cat", "ambiguous.*zoo/#Cat.*farm:Cat"),
        ("<http://zoo/#Dig>", "closest are Dog"),
    ],
)
def test_errors_list_the_closest(names, text, message):
    with pytest.raises(InputError, match=message):
        names.resolve(text, owl.Class)


def test_display(names):
    shown = [names.display(entity) for entity in names.ontology.signature.classes]
    assert shown == ["'pet dog'", "<http://zoo/#Cat>", "farm:Cat", "Vogel", "GO_1", "'Dog.v2'"]


WORDS = st.sampled_from(
    ["A", "Thing", "some", "Self", "a b", "1", "x:y", "it's", "top", "A.B", "é", "\\", "inv"]
)


@settings(max_examples=150)
@given(
    st.dictionaries(
        st.tuples(st.sampled_from(["", "http://a#", "urn:b:"]), WORDS), WORDS | st.text(max_size=4)
    )
)
def test_whatever_is_displayed_parses_back(labelled):
    labels = {"".join(parts): label for parts, label in labelled.items()}
    names = Names(Ontology(declarations=[owl.Class(iri) for iri in labels], labels=labels))
    for entity in (*names.ontology.declarations, owl.THING):
        assert parse_concept(names.display(entity), names) is entity


def test_a_goal_speaks_of_its_context(samples):
    pets = load(samples / "pets.ofn")
    goal = loads("darling ⊑ Dgo; age ⊑ age", context=pets)
    age = owl.DataProperty("http://example.org/pets#age")
    assert goal.axioms == (
        owl.SubClassOf(owl.Class("http://example.org/pets#Chéri"), owl.Class("Dgo")),
        owl.SubDataPropertyOf(age, age),
    )
    assert goal.warnings == ["Dgo is new to the ontology; the closest are Dog"]
