"""Asks rustdl about a file. Usage: rustdl_driver.py [KIND FILE [CLASS-IRI]]; see driven.py for the replies.

It is run as a script and imports nothing of this package, so that its start-up time is rustdl's own.
"""

import sys
import warnings
from importlib import import_module

OWL = "http://www.w3.org/2002/07/owl#"


def answer(kind: str, path: str, argument: str, facts: list[tuple[str, str]]) -> bool:
    rustdl = import_module("rustdl")
    if dropped := rustdl.dropped_axioms(path):
        warnings.warn(f"dropped axioms: {dropped}", stacklevel=1)
        return False
    if kind in ("consistency", "satisfiability"):
        if kind == "consistency" and not rustdl.is_consistent(path):
            return False
        try:  # unlike is_consistent, this call says when it has merely found no contradiction
            return bool(rustdl.class_expression_satisfiable(path, f"<{argument or OWL + 'Thing'}>"))
        except rustdl.RustdlError as error:
            if str(error).startswith("ontology is inconsistent"):
                return False
            raise
    hierarchy = rustdl.classify(path, per_pair_timeout_ms=0, global_timeout_ms=0)
    if hierarchy.inconsistent:
        return False
    if not hierarchy.complete or hierarchy.consistency_undetermined or hierarchy.wedge_clauses_refused:
        warnings.warn("the classification is marked as incomplete", stacklevel=1)
    if kind == "realization":
        for individual, types in rustdl.realize(path).items():
            facts += [(individual, sup) for name in types for sup in hierarchy.superclasses_of(name)]
        return True
    empty = set(hierarchy.unsatisfiable)
    for name in hierarchy.classes:
        if name in empty:
            facts.append((name, OWL + "Nothing"))
        else:
            above = [*hierarchy.direct_subsumers(name), *hierarchy.equivalent_classes(name)]
            facts += [(name, sup) for sup in above]
    return True


def reply(kind: str, path: str, argument: str = "") -> str:
    facts: list[tuple[str, str]] = []
    with warnings.catch_warnings(record=True) as admissions:
        warnings.simplefilter("always")
        try:
            status, reason = "yes" if answer(kind, path, argument, facts) else "no", ""
        except BaseException as error:  # a panic in Rust is no Exception
            status, reason = "unsupported" if "Unsupported" in type(error).__name__ else "error", repr(error)
    if admissions:
        status, reason = "incomplete", str(admissions[0].message)
    lines = [f"fact\t{name}\t{sup}" for name, sup in facts]
    return "\n".join([*lines, f"status\t{status}\t{' '.join(reason.split())[:300]}"])


if __name__ == "__main__":
    if sys.argv[1:]:
        print(reply(*sys.argv[1:]))
    else:
        print("ready", flush=True)
        for line in sys.stdin:
            print(reply(*line.split("\t")[:3]), "end", sep="\n", flush=True)
