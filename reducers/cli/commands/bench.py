"""`reducers bench SUITE…`, and `reducers bench --results FILE` to summarise without running"""

import argparse
from typing import Any

from reducers.cli import experiments, options
from reducers.cli.output import YES, complain, emit
from reducers.errors import InputError
from reducers.files import write_whole

TIMEOUT_IS_PER_CASE = True


def add_arguments(parser: argparse.ArgumentParser) -> None:
    number = options.positive_integer
    parser.add_argument(
        "suites",
        nargs="*",
        metavar="SUITE",
        help="a cases.tsv, a folder that has one, or a folder of ontologies",
    )
    parser.add_argument(
        "--generate", action="append", default=[], metavar="FAMILY:SIZES",
        help="such as pigeonhole:4,8. Families: modal-cnf, pigeonhole, colouring, counter, large-el, large-abox",
    )  # fmt: skip
    parser.add_argument("--export", metavar="FOLDER", help="write the generated suites here, and run nothing")
    parser.add_argument(
        "--command", choices=("check", "classify", "realize"), default="classify",
        help="what to ask of an ontology that has no table; default: classify",
    )  # fmt: skip
    parser.add_argument("--only", default="", metavar="REGEX", help="the cases whose id matches")
    parser.add_argument("--sample", type=number, metavar="N", help="N cases of each suite, drawn by the seed")
    parser.add_argument("--seed", type=int, default=0, metavar="N", help="for samples and generators")
    parser.add_argument(
        "--engines",
        "--engine",
        default="auto",
        metavar="NAMES",
        help="ours, separated by commas; default: auto",
    )
    experiments.add_against(parser)
    parser.add_argument(
        "--timeout", type=options.seconds, default=10, metavar="SECONDS", help="for each run; default: 10"
    )
    parser.add_argument(
        "--repeat", type=number, default=1, metavar="N", help="runs of each; the median counts"
    )
    parser.add_argument(
        "--certify", action="store_true", help="have our engines produce and check refutations"
    )
    parser.add_argument("--same-input", action="store_true", help="give our engines functional syntax too")
    experiments.add_workers(parser)
    output = parser.add_argument_group("output")
    output.add_argument(
        "--results", metavar="FILE", help="append each result to this file, and resume from it"
    )
    output.add_argument("--format", choices=("text", "markdown", "csv", "latex"), default="text")
    output.add_argument(
        "--tables",
        type=options.name_list,
        metavar="NAMES",
        help="of totals, conflicts, losses, conditions, cases",
    )
    output.add_argument("--baseline", metavar="NAME", help="the reasoner that the others are compared with")
    output.add_argument("--plot", metavar="FILE", help="write a cactus plot as SVG")
    output.add_argument("--json", action="store_true", help="print the results as JSON")


def run(args: argparse.Namespace) -> int:
    from reducers.api.bench import Benchmark, bench, check_tables, generate_suite

    check_tables(args.tables, args.format)
    if args.export:
        if args.suites or not args.generate:
            raise InputError("--export writes only what --generate makes")
        folders = [str(generate_suite(family, args.export, args.seed)) for family in args.generate]
        emit(args, {"answer": "yes", "suites": folders}, "\n".join(folders))
        return YES
    if args.suites or args.generate:
        names = "suites engines against generate results command only sample seed repeat timeout memory"
        chosen = experiments.chosen(args, f"{names} certify same_input baseline jobs scheduler peers_file")
        benchmark = bench(**chosen, progress=_progress)
    elif args.results:
        benchmark = Benchmark.read(args.results, args.baseline)
    else:
        raise InputError("give a SUITE or --generate to run, or --results to summarise")
    emit(args, benchmark.to_json(), benchmark.tables(args.tables, args.format).rstrip("\n"))
    if args.plot:
        write_whole(args.plot, benchmark.plot())
    return YES


def _progress(result: dict[str, Any], done: int, total: int) -> None:
    outcome = "wrong" if result["correct"] is False else result["status"]
    why = f" ({result['reason']})" if outcome == "error" else ""
    complain(
        f"{done}/{total} {result['case']}, {result['reasoner']}: {outcome}{why}, {result['seconds']:.2f} s"
    )
