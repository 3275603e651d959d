"""`dockplan model`: the paper's MILP of a day, as a file for other solvers."""

import argparse

from dockplan.cli.options import add_day_arguments, add_paper_rules, check_output, load_day
from dockplan.exact.paper_milp.method import write_model


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_day_arguments(parser)
    add_paper_rules(parser)
    about = "the file to write: .lp or .mps"
    parser.add_argument("-o", "--output", metavar="OUT", required=True, help=about)


def run(arguments: argparse.Namespace) -> int:
    check_output(arguments.output, arguments.file, arguments.base)
    write_model(load_day(arguments.file, arguments).instance, arguments.output)
    print(f"Wrote {arguments.output}. Its objective, to be minimised, is minus the profit.")
    return 0
