"""`reducers models FILE`"""

import argparse
import json
import sys

from reducers.cli import deadline, options
from reducers.cli.output import STATUS, emit, emit_result

NOTHING_SETTLED = {"count": 0, "complete": False, "checked": False}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    options.add_file(parser)
    number = options.positive_integer
    parser.add_argument(
        "--size", type=number, metavar="N", help="exactly N elements; default: each size in turn"
    )
    parser.add_argument(
        "--limit", type=number, metavar="N", help="stop after N models; 10 if no size bounds them"
    )
    parser.add_argument(
        "--project", type=options.name_list, action="extend", metavar="NAMES",
        help="show, and tell models apart by, only these classes and properties, separated by commas",
    )  # fmt: skip
    parser.add_argument("--minimal", action="store_true", help="only models that have no fact to spare")
    parser.add_argument("--distinct", action="store_true", help="one model for each isomorphism class")
    instead = parser.add_mutually_exclusive_group()
    instead.add_argument("--count", action="store_true", help="print only how many there are")
    instead.add_argument(
        "--cautious", action="store_true", help="list the assertions that hold in all of them"
    )
    instead.add_argument("--brave", action="store_true", help="list the assertions that hold in some of them")
    options.add_reasoning(parser)


def run(args: argparse.Namespace) -> int:
    from reducers.api.models import every_fact
    from reducers.explain.answer_text import counted

    with options.reasoner(args) as reasoner:
        chosen = {name: getattr(args, name) for name in ("size", "limit", "project", "minimal", "distinct")}
        found = reasoner.models(**chosen)
        if args.count or args.cautious or args.brave:
            summary = found.count() if args.count else found.cautious() if args.cautious else found.brave()
            emit_result(args, summary)
            return STATUS[summary.verdict.value]
        # The JSON is one document, with a line for each model so that it can be read as it comes.
        opening = '{"models": [\n'
        for number, model in enumerate(found, 1):
            if args.json:
                deadline.lift()
                print(f"{opening if number == 1 else ','}{json.dumps(model.to_json())}")
                opening = ""
            else:
                heading = f"Model {number}, of {counted(len(model.domain), 'element')}:"
                emit(args, None, "\n".join([heading, *every_fact(model)]))
            sys.stdout.flush()
    assert found.summary is not None
    if args.json:
        deadline.lift()
        print(f"{opening}], {json.dumps(found.summary.to_json())[1:]}")
    else:
        emit_result(args, found.summary)
    return STATUS[found.summary.verdict.value]
