"""`reducers convert FILE --to SYNTAX`"""

import argparse
import sys

from reducers.cli import deadline, options
from reducers.cli.output import YES, emit
from reducers.files import write_whole
from reducers.formats.options import WRITABLE


def add_arguments(parser: argparse.ArgumentParser) -> None:
    options.add_file(parser)
    parser.add_argument("--to", required=True, choices=WRITABLE, metavar="SYNTAX", help=", ".join(WRITABLE))
    parser.add_argument("-o", "--output", metavar="FILE", help="default: standard output")


def run(args: argparse.Namespace) -> int:
    from reducers.api.context import ignored_json
    from reducers.formats.writing import write

    ontology = options.read(args.file, args)
    text = write(ontology, args.to)
    deadline.lift()
    if args.output:
        write_whole(args.output, text)
    if args.json:
        written = {"output": args.output} if args.output else {"text": text}
        emit(args, {"answer": "yes", "to": args.to, **written, "ignored": ignored_json(ontology)}, "")
    elif not args.output:
        # A file is UTF-8 whatever the terminal's encoding.
        sys.stdout.flush()
        sys.stdout.buffer.write(text.encode(errors="replace"))
    return YES
