"""Adds to a model under construction the role pairs that it must have. Nothing trusts this."""

from collections import defaultdict
from collections.abc import Iterable, Mapping

from reducers.budget import Budget
from reducers.evidence.interpretation import Relation
from reducers.logic import owl
from reducers.logic.role_box import role_inclusions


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
    known: dict[owl.Role, dict[int, set[int]]] = defaultdict(dict)
    fresh: dict[tuple[owl.Role, int], set[int]] = {}

    def add(role: owl.Role, x: int, ys: Iterable[int]) -> None:
        have = known[role].setdefault(x, set())
        if new := set(ys) - have:
            have |= new
            fresh.setdefault((role, x), set()).update(new)
            backwards = owl.inverse(role)
            table, active = known[backwards], backwards in followed_by
            for y in new:
                table.setdefault(y, set()).add(x)
                if active:
                    fresh.setdefault((backwards, y), set()).add(x)

    for name, successors in edges.items():
        for x, ys in successors.items():
            add(name, x, ys)
    while fresh:
        if budget:
            budget.check()
        (role, x), new = fresh.popitem()
        for sup in above.get(role, ()):
            add(sup, x, new)
        for second, result in followed_by.get(role, ()):
            table = known[second]
            if reached := set().union(*[table[y] for y in new if y in table]):
                add(result, x, reached)
    return {role: table for role, table in known.items() if isinstance(role, owl.ObjectProperty) and table}
