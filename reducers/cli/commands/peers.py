"""`reducers peers`"""

import argparse

from reducers.cli import experiments
from reducers.cli.output import YES, emit


def add_arguments(parser: argparse.ArgumentParser) -> None:
    experiments.add_peers_file(parser)
    parser.add_argument("--json", action="store_true", help="print the result as JSON")


def run(args: argparse.Namespace) -> int:
    from reducers.api.peers import peers

    found = peers(args.peers_file)
    emit(args, {"answer": "yes", "peers": [peer.to_json() for peer in found]}, "\n".join(map(str, found)))
    return YES
