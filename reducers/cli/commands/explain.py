"""`reducers explain FILE [AXIOM]`"""

import argparse

from reducers.cli import options, questions, showing
from reducers.cli.output import STATUS, UNKNOWN, warn
from reducers.errors import InputError

NOTHING_SETTLED = {**questions.NOTHING_SETTLED, "justifications": [], "repairs": [], "complete": False}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = (
        "AXIOM may also be a concept: can it have a member? "
        "With neither, explain an inconsistency or the unsatisfiable classes."
    )
    options.add_file(parser)
    options.add_goal(parser)
    group = parser.add_argument_group("explaining")
    group.add_argument(
        "--with", dest="supposing", action="append", default=[], metavar="AXIOM",
        help="suppose this too (may be repeated)",
    )  # fmt: skip
    group.add_argument(
        "--next", action="count", default=0, help="a different countermodel; repeat it for more"
    )
    group.add_argument("--all", action="store_true", help="every justification")
    group.add_argument(
        "--repairs", action="store_true", help="the minimal sets of axioms whose removal ends it"
    )
    group.add_argument("--limit", type=options.positive_integer, metavar="N", help="at most N of each")
    questions.add_arguments(parser)


def run(args: argparse.Namespace) -> int:
    if args.limit and not (args.all or args.repairs):
        raise InputError("--limit goes with --all or --repairs")
    if args.evidence and args.supposing:
        raise InputError("--evidence cannot go with --with, since `verify` would not know the suppositions")
    ontology = options.read(args.file, args)
    goal = options.goal(args, ontology)
    with questions.reasoner(args, ontology) as reasoner:
        explanation = reasoner.explain(
            goal,
            supposing=args.supposing,
            all=args.all,
            repairs=args.repairs,
            limit=args.limit,
            skip=args.next,
        )
    if (args.all or args.repairs) and explanation.unsatisfiable:
        warn("--all and --repairs are for one class at a time: give its name in place of AXIOM")
    if args.next and explanation.justifications:
        warn("there is no model, so --next did nothing")
    questions.save_evidence(args, explanation.answer)
    showing.finish(args, explanation, *([] if goal is None or isinstance(goal, str) else [goal]))
    return UNKNOWN if explanation.unfinished else STATUS[explanation.verdict.value]
