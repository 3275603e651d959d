"""`dockplan export`: a plan as a workbook or CSV."""

import argparse
from pathlib import Path

from dockplan.cli import options
from dockplan.files.json_plan import read_plan
from dockplan.files.sheets.writing.plan_workbook import write_plan_csv, write_plan_workbook
from dockplan.model.checking.rules import evaluate
from dockplan.model.errors import MOST_PROBLEMS_SHOWN, InputError, NoPlanError
from dockplan.model.wording import count, money
from dockplan.reasons.unserved import explain_unserved


def add_arguments(parser: argparse.ArgumentParser) -> None:
    options.add_day_arguments(parser)
    options.add_paper_rules(parser)
    parser.add_argument("plan", metavar="PLAN.json", help="a plan for that day")
    about = "an .xlsx workbook, or a .csv file of the stops"
    parser.add_argument("-o", "--output", metavar="OUT", required=True, help=about)


def run(arguments: argparse.Namespace) -> int:
    output = Path(arguments.output)
    if output.suffix.lower() not in (".xlsx", ".csv"):
        raise InputError("the output must end in .xlsx or .csv", output)
    options.check_output(output, options.day_path(arguments.file), arguments.base, arguments.plan)
    instance = options.load_day(arguments.file, arguments).instance
    plan = read_plan(arguments.plan)
    evaluation = evaluate(instance, plan)
    if not evaluation.feasible and plan.now is None:
        faults = [f"  {fault.message}" for fault in evaluation.violations[:MOST_PROBLEMS_SHOWN]]
        raise NoPlanError("\n".join(["Nothing was written: the plan breaks the rules.", *faults]))
    if output.suffix.lower() == ".csv":
        write_plan_csv(output, instance, evaluation)
    else:
        write_plan_workbook(output, instance, evaluation, explain_unserved(instance, plan))
    served = count(len(evaluation.served), "order")
    print(f"Wrote {output}: {served} served, profit {money(evaluation.profit)}.")
    return 0
