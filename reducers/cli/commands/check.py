"""`reducers check FILE`"""

import argparse

from reducers.cli import options, questions

NOTHING_SETTLED = questions.NOTHING_SETTLED


def add_arguments(parser: argparse.ArgumentParser) -> None:
    options.add_file(parser)
    questions.add_arguments(parser)


def run(args: argparse.Namespace) -> int:
    with questions.reasoner(args) as reasoner:
        return questions.finish(args, reasoner.check())
