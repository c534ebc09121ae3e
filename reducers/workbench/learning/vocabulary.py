"""The names that a learned concept may use, and restrictions on data that stand in it like names."""

from collections import Counter
from collections.abc import Collection, Iterator

from reducers.evidence.interpretation import Interpretation, pairs
from reducers.logic import owl
from reducers.logic.datatypes import Value, literal_of, values
from reducers.logic.signature import Signature
from reducers.logic.vocabulary import XSD
from reducers.workbench.learning.structure import Vocabulary

_MOST_VALUES = 10
"""A property with more values than this is cut at quantiles if they are numbers, and else left out."""
_NUMBERS = (values.INTEGER, values.DECIMAL, values.FLOAT, values.DOUBLE)


def vocabulary(
    signature: Signature, data: Interpretation, with_values: bool, without: Collection[owl.Entity]
) -> Vocabulary:
    """It depends on the data but not on which examples are positive, so folds may share it."""
    atoms: list[owl.Concept] = [name for name in signature.classes if name not in without]
    for prop in signature.data_properties if with_values else ():
        if prop not in without:
            atoms += _restrictions(prop, Counter(value for _, value in pairs(data.data.get(prop, {}))))
    return Vocabulary(atoms, [role for role in signature.roles if role not in without])


def _restrictions(prop: owl.DataProperty, counts: Counter[Value]) -> Iterator[owl.Concept]:
    if len(counts) <= _MOST_VALUES:
        yield from (owl.DataHasValue(prop, literal_of(value)) for value in sorted(counts))
    spaces = {value.space for value in counts}
    for space in _NUMBERS:
        # Integers are decimals, and are compared with them where there are both.
        if space not in spaces or (space == values.INTEGER and values.DECIMAL in spaces):
            continue
        same = (space, values.INTEGER) if space == values.DECIMAL else (space,)
        numbers = [value for value in counts.elements() if value.space in same]
        numbers.sort(key=lambda value: value.key)
        if len(counts) > _MOST_VALUES:
            numbers = [numbers[len(numbers) * i // _MOST_VALUES] for i in range(1, _MOST_VALUES)]
        for bound in map(literal_of, dict.fromkeys(numbers)):
            for facet in ("minInclusive", "maxInclusive") if bound.lexical != "NaN" else ():
                limited = owl.DatatypeRestriction(
                    owl.Datatype(space), owl.FacetRestriction(XSD + facet, bound)
                )
                yield owl.DataSomeValuesFrom(prop, limited)
