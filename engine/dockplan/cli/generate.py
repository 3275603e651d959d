"""`dockplan generate`: make up a day."""

import argparse
import math
from pathlib import Path

from dockplan.cli.options import check_output, whole_number
from dockplan.cli.study_options import number, number_range
from dockplan.files.days import JSON_SUFFIXES
from dockplan.files.json_instance import write_instance
from dockplan.model.errors import InputError
from dockplan.model.wording import count, money
from dockplan.studies.generator import GeneratorSettings, generate


def add_arguments(parser: argparse.ArgumentParser) -> None:
    usual = GeneratorSettings()
    add = parser.add_argument
    add("--orders", type=whole_number(1), required=True, metavar="N", help="how many orders")
    add("--seed", type=whole_number(0), default=0, metavar="N", help="which day (default: 0)")
    add("-o", "--output", required=True, metavar="OUT.dockplan", help="where to save the day")
    add(
        "--trucks",
        type=whole_number(1),
        metavar="N",
        help="how many trucks (default: enough for all the goods)",
    )
    add("--mixed-fleet", action="store_true", help="vans, trucks and trailers, with fixed costs")
    for flag, prices in (("--buy-price", usual.buy_price), ("--sell-price", usual.sell_price)):
        add(
            flag,
            type=number_range,
            default=prices,
            metavar="LOW:HIGH",
            help=f"range of prices a unit (default: {prices[0]:g}:{prices[1]:g})",
        )
    add(
        "--budget",
        type=_budget,
        metavar="AMOUNT",
        help="an amount, or none (default: drawn, at about two thirds of all purchases)",
    )
    add(
        "--window",
        type=whole_number(1),
        default=usual.window_minutes,
        metavar="MINUTES",
        help="width of each time window (default: %(default)s)",
    )
    add(
        "--rounds",
        type=whole_number(1),
        default=usual.rounds,
        metavar="N",
        help="how many rounds each truck may make (default: %(default)s)",
    )


def run(arguments: argparse.Namespace) -> int:
    output = Path(arguments.output)
    if output.suffix and output.suffix.lower() not in JSON_SUFFIXES:
        raise InputError("must end in .dockplan or .json; dockplan convert makes the rest", output)
    check_output(output)
    day = generate(
        GeneratorSettings(
            orders=arguments.orders,
            seed=arguments.seed,
            trucks=arguments.trucks,
            mixed_fleet=arguments.mixed_fleet,
            buy_price=arguments.buy_price,
            sell_price=arguments.sell_price,
            budget=arguments.budget,
            window_minutes=arguments.window,
            rounds=arguments.rounds,
        )
    )
    write_instance(output, day)
    budget = "no budget" if day.budget is None else f"a budget of {money(day.budget)}"
    sizes = f"{count(len(day.orders), 'order')}, {count(len(day.trucks), 'truck')}"
    print(f"Saved {output}: {sizes} and {budget}.")
    return 0


def _budget(text: str) -> float:
    return math.inf if text.lower() == "none" else number(text)
