"""`reducers entails FILE AXIOM`, `reducers entails FILE --goal FILE2`"""

import argparse

from reducers.cli import options, questions
from reducers.errors import InputError

NOTHING_SETTLED = questions.NOTHING_SETTLED


def add_arguments(parser: argparse.ArgumentParser) -> None:
    options.add_file(parser)
    options.add_goal(parser)
    questions.add_arguments(parser)


def run(args: argparse.Namespace) -> int:
    ontology = options.read(args.file, args)
    goal = options.goal(args, ontology)
    if goal is None:
        raise InputError("give an AXIOM, or a file of them with --goal")
    with questions.reasoner(args, ontology) as reasoner:
        return questions.finish(args, reasoner.entails(goal), *([] if isinstance(goal, str) else [goal]))
