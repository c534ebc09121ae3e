"""`reducers decode FILE CNF SOLUTION`"""

import argparse

from reducers.cli import options, questions, showing

NOTHING_SETTLED = questions.NOTHING_SETTLED


def add_arguments(parser: argparse.ArgumentParser) -> None:
    options.add_file(parser)
    parser.add_argument("cnf", metavar="CNF", help="what `translate --to dimacs` wrote for FILE")
    parser.add_argument("solution", metavar="SOLUTION", help="the SAT solver's output; - for standard input")
    parser.add_argument("--evidence", metavar="FILE", help="save the model")
    showing.add_arguments(parser)


def run(args: argparse.Namespace) -> int:
    from reducers.api.exports import decode

    return questions.finish(args, decode(options.read(args.file, args), args.cnf, args.solution))
