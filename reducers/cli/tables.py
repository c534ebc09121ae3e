"""What `classify`, `realize`, `instances` and `query` share."""

from __future__ import annotations

import argparse
from typing import TYPE_CHECKING, Any

from reducers.cli import options
from reducers.cli.output import STATUS, emit, emit_result, warn
from reducers.files import write_whole
from reducers.formats.options import WRITABLE

if TYPE_CHECKING:
    from reducers.api.classification import Classification
    from reducers.api.realization import Realization
    from reducers.api.tables import Tabulated


def _sample(text: str) -> int | None:
    return None if text == "all" else options.positive_integer(text)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    options.add_reasoning(parser)
    group = parser.add_argument_group("what --cross-check and --certify derive again")
    group.add_argument(
        "--sample", type=_sample, default=100, metavar="N|all", help="how many results; default: 100"
    )
    group.add_argument("--seed", type=int, default=0, help="which ones; default: 0")


def add_export(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--to", choices=WRITABLE, help="give the result as axioms in this syntax")
    parser.add_argument(
        "-o", "--output", metavar="FILE", help="write those axioms to a file; functional by default"
    )


def sampling(args: argparse.Namespace) -> dict[str, Any]:
    return {"sample": args.sample, "seed": args.seed}


def finish(args: argparse.Namespace, result: Tabulated) -> int:
    emit_result(args, result)
    return STATUS[result.verdict.value]


def export(args: argparse.Namespace, result: Classification | Realization) -> int:
    if not args.to and not args.output:
        return finish(args, result)
    from reducers.formats.writing import write

    text = write(result.to_ontology(), args.to or "functional")
    if args.output:
        write_whole(args.output, text)
        return finish(args, result)
    if result.reason:
        warn(result.reason)
    if args.json:
        emit(args, result.to_json() | {"axioms": text}, None)
    else:
        from reducers.cli import deadline

        deadline.lift()
        print(text, end="")
    return STATUS[result.verdict.value]
