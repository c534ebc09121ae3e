"""Adds to a model under construction the role pairs that it must have. Nothing trusts this."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from collections.abc import Set as AbstractSet

from reducers.budget import Budget
from reducers.evidence.interpretation import Relation, by_row, inverted
from reducers.logic import owl
from reducers.logic.role_box import role_inclusions

Table = dict[int, set[int]]


def close_roles(
    edges: Mapping[owl.ObjectProperty, Relation[int]],
    axioms: Iterable[owl.Axiom],
    budget: Budget | None = None,
) -> dict[owl.ObjectProperty, dict[int, set[int]]]:
    """The least extension of `edges` that satisfies the OWL role inclusions among the axioms.

    These are hierarchies, inverses, symmetry, transitivity and chains. Reflexivity is up to the caller,
    and so are inclusions that mention the top role.
    """
    above: dict[owl.Role, list[owl.Role]] = defaultdict(list)
    followed_by: dict[owl.Role, list[tuple[owl.Role, owl.Role]]] = defaultdict(list)

    def compose(first: owl.Role, second: owl.Role, result: owl.Role) -> None:
        followed_by[first].append((second, result))
        followed_by[owl.inverse(second)].append((owl.inverse(first), owl.inverse(result)))

    for chain, sup in role_inclusions(axioms):
        if owl.TOP_ROLE in chain or sup in (owl.TOP_ROLE, owl.BOTTOM_ROLE):
            continue
        if len(chain) == 1:
            above[chain[0]].append(sup)
            above[owl.inverse(chain[0])].append(owl.inverse(sup))
            continue
        prefix = chain[0]
        for length in range(2, len(chain) + 1):
            longer = sup if length == len(chain) else owl.ObjectPropertyChain(*chain[:length])
            compose(prefix, chain[length - 1], longer)
            prefix = longer

    # Every role is stored in both directions, so a new pair only ever has to look forwards.
    known: dict[owl.Role, Table] = defaultdict(dict)
    fresh: dict[owl.Role, Table] = {}

    def add(role: owl.Role, rows: Iterable[tuple[AbstractSet[int], list[int]]]) -> None:
        """Each row gives some successors to several elements."""
        table, new = known[role], {}
        for ys, xs in rows:
            for x in xs:
                if unknown := ys - table.setdefault(x, set()):
                    table[x] |= unknown
                    new[x] = unknown
        if new:
            backwards = owl.inverse(role)
            turned = inverted(new)
            _merge(known[backwards], turned)
            _merge(fresh.setdefault(role, {}), new)
            if backwards in followed_by:
                _merge(fresh.setdefault(backwards, {}), turned)

    for name, successors in edges.items():
        add(name, by_row(successors).items())
    while fresh:
        role = next(iter(fresh))
        rows = by_row(fresh.pop(role)).items()
        for sup in above.get(role, ()):
            add(sup, rows)
        for second, result in followed_by.get(role, ()):
            table, longer_rows = known[second], []
            for ys, xs in rows:
                if budget:
                    budget.check()
                longer_rows.append((set().union(*[table[y] for y in ys if y in table]), xs))
            add(result, longer_rows)
    names = (role for role in known if isinstance(role, owl.ObjectProperty))
    return {name: rest for name in names if (rest := {x: ys for x, ys in known[name].items() if ys})}


def _merge(table: Table, more: Relation[int]) -> None:
    for x, ys in more.items():
        table.setdefault(x, set()).update(ys)
