"""What kind of ontology this is, told without reasoning."""

from collections import Counter
from typing import Any

from reducers.api.context import ignored_json
from reducers.formats.expressions import render
from reducers.formats.names import Names
from reducers.logic.expressivity import expressivity
from reducers.logic.ontology import Ontology
from reducers.logic.profiles import outside_profiles
from reducers.logic.restrictions import breaches

_MOST_BREACHES, _LONGEST = 10, 160


class Info:
    """Got from `info`."""

    def __init__(self, ontology: Ontology) -> None:
        self._ontology, signature = ontology, ontology.signature
        self._breaches, self._outside = breaches(ontology), outside_profiles(ontology.axioms)
        self.counts: dict[str, int] = {
            "axioms": len(ontology.axioms),
            "classes": len(signature.classes),
            "object_properties": len(signature.roles),
            "data_properties": len(signature.data_properties),
            "individuals": len(signature.named_individuals),
            "anonymous_individuals": len(signature.individuals) - len(signature.named_individuals),
        }
        self.axiom_counts: dict[str, int] = dict(
            Counter(type(ax).__name__ for ax in ontology.axioms).most_common()
        )
        self.expressivity: str = expressivity(ontology.axioms)
        within = ["DL", *(profile for profile, outside in self._outside.items() if not outside)]
        self.profiles: list[str] = [] if self._breaches else within
        """Those of DL, EL, QL and RL that the logical axioms keep to."""

    def to_json(self) -> dict[str, Any]:
        return {
            "iri": self._ontology.iri,
            "counts": self.counts,
            "axiom_counts": self.axiom_counts,
            "expressivity": self.expressivity,
            "profiles": self.profiles,
            "breaches": [
                {"rule": rule, "at": render(at, syntax="functional")} for rule, at in self._breaches
            ],
            "ignored": ignored_json(self._ontology),
        }

    def __repr__(self) -> str:
        return f"<Info {self.expressivity}>"

    def __str__(self) -> str:
        ontology, names = self._ontology, Names(self._ontology)

        def brief(node: Any) -> str:
            text, origin = render(node, names), ontology.origins.get(node)
            place = f" (line {origin.line})" if origin and origin.line else ""
            return (text if len(text) <= _LONGEST else text[:_LONGEST] + "…") + place

        lines = [
            ontology.iri or ontology.source or "An ontology without a name",
            f"Expressivity: {self.expressivity}",
            f"OWL 2 profiles: {', '.join(self.profiles) or 'none; it is outside OWL 2 DL'}",
            *(f"  not DL: {rule}: {brief(at)}" for rule, at in self._breaches[:_MOST_BREACHES]),
        ]
        if len(self._breaches) > _MOST_BREACHES:
            lines.append(f"  … and {len(self._breaches) - _MOST_BREACHES} more; --json lists all")
        for profile, outside in self._outside.items():
            if outside:
                more = f", and {len(outside) - 1} more" * (len(outside) > 1)
                lines.append(f"  not {profile}: {brief(outside[0])}{more}")
        for kind, count in reversed(self.counts.items()):
            if count or kind == "axioms":
                lines.append(f"{count:9,} {kind.replace('_', ' ')}")
        return "\n".join([*lines, *(f"{count:13,} {kind}" for kind, count in self.axiom_counts.items())])


def info(ontology: Ontology) -> Info:
    """Counts, the description logic, the OWL 2 profiles and any breaches of the global restrictions."""
    return Info(ontology)
