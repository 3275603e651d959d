"""`dockplan check`."""

import argparse

from dockplan.cli import options
from dockplan.cli.summary import figures
from dockplan.files.json_plan import read_plan_and_profit
from dockplan.model.checking.rules import evaluate
from dockplan.model.wording import count, money

# Plan files often round their profit to cents.
CLAIM_TOLERANCE = 0.01


def add_arguments(parser: argparse.ArgumentParser) -> None:
    options.add_day_arguments(parser)
    options.add_paper_rules(parser)
    parser.add_argument("plan", metavar="PLAN.json", help="a plan, or a day saved with its plan")


def run(arguments: argparse.Namespace) -> int:
    instance = options.load_day(arguments.file, arguments).instance
    plan, claimed = read_plan_and_profit(arguments.plan)
    evaluation = evaluate(instance, plan)
    faults = [f"{violation.rule}: {violation.message}" for violation in evaluation.violations]
    faults += [f"stranded: {goods.message}" for goods in evaluation.stranded]
    profit = evaluation.profit
    if claimed is not None and not faults and not abs(claimed - profit) <= CLAIM_TOLERANCE:
        faults.append(f"profit: The plan claims {money(claimed)}, but makes {money(profit)}.")
    if faults:
        print(f"The plan has {count(len(faults), 'fault')}:", *faults, sep="\n  ")
        return 1
    print("The plan keeps every rule.", "", *figures(instance, evaluation), sep="\n")
    return 0
