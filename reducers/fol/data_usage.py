"""What some formulas say about data values, and so how much of the datatype map a prover must be told."""

from collections.abc import Iterable, Sequence
from functools import cached_property

from reducers.fol import formulas as fol
from reducers.logic import owl
from reducers.logic.datatypes import DatatypeMap, Value, literal_of, value_of
from reducers.logic.node import walk


class DataUsage:
    def __init__(
        self, formulas: Sequence[fol.Formula], datatypes: DatatypeMap, also: Iterable[Value] = ()
    ) -> None:
        """For formulas that still have their counting quantifiers. The values in `also` count as named."""
        self.datatypes = datatypes
        nodes = list(walk(formulas))
        atoms = [node for node in nodes if isinstance(node, fol.Atom)]
        self.ranges = list({a.predicate: None for a in atoms if isinstance(a.predicate, owl.DataRange)})
        named = [*also, *(value_of(t) for atom in atoms for t in atom.terms if isinstance(t, owl.Literal))]
        for data_range in self.ranges:
            named += sorted(datatypes.value_set(data_range).exceptions)
        self.named = list(dict.fromkeys(named))
        """The values that are spelt out."""
        binders = (fol.ForAll, fol.Exists, fol.AtLeast, fol.AtMost)
        quantifiers = [node for node in nodes if isinstance(node, binders) and node.variable.is_data]
        self.is_empty = not quantifiers and not self.named
        # Only a key says that y has a value which x has too.
        bodies = (each.body.children for each in quantifiers)
        keyed = any(
            len({a.terms[0] for a in body if isinstance(a, fol.Atom) and a.terms[1:]}) > 1 for body in bodies
        )
        owners = 1 + keyed * sum(isinstance(node, owl.NamedIndividual) for node in nodes)
        self.enough = owners * (1 + sum(getattr(each, "n", 0) + 1 for each in quantifiers))
        """No model needs this many values of one kind, even if a key keeps the named from sharing any."""

    @cached_property
    def open_ranges(self) -> list[owl.DataRange]:
        """Those that are more than a list of values."""
        return [each for each in self.ranges if not self.datatypes.value_set(each).is_enumeration]

    def cells(self, *cuts: owl.DataRange) -> list[tuple[owl.DataRange, Value]]:
        """The values that are not named, in groups that no range tells apart, each with an example."""
        named = [owl.DataOneOf(*map(literal_of, self.named))]
        listed = set(self.named)
        regions = self.datatypes.regions([*cuts, *self.open_ranges, *named])
        examples = ((region, self.datatypes.sample(region, 1)[0]) for region in regions)
        return [(region, example) for region, example in examples if example not in listed]
