"""What `check`, `sat` and `entails` share."""

from __future__ import annotations

import argparse
from typing import TYPE_CHECKING

from reducers.cli import options
from reducers.cli.output import STATUS, emit, warn

if TYPE_CHECKING:
    from reducers.api.answer import Answer
    from reducers.api.reasoner import Reasoner
    from reducers.logic.ontology import Ontology

NOTHING_SETTLED = {"engine": "none", "evidence": "none", "checked": False, "ignored": []}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    options.add_reasoning(parser)
    parser.add_argument("--evidence", metavar="FILE", help="save the model or refutation; implies --certify")
    parser.add_argument("--trace", action="store_true", help="print the tableau's rule applications")


def reasoner(args: argparse.Namespace, ontology: Ontology | None = None) -> Reasoner:
    return options.reasoner(args, ontology, certify=args.certify or bool(args.evidence))


def finish(args: argparse.Namespace, answer: Answer, *others: Ontology) -> int:
    """Save and print the answer. `others` are the further files that the question was read from."""
    from reducers.api.context import ignored_json

    if args.evidence and answer.checked:
        answer.save_evidence(args.evidence)
    elif args.evidence:
        warn(f"the answer has no evidence, so {args.evidence} was not written")
    data = None
    if args.json:
        data = answer.to_json()
        data["ignored"] += ignored_json(*others)
    emit(args, data, answer)
    return STATUS[answer.verdict.value]
