"""`dockplan methods`."""

import argparse

from dockplan.search.parameters import specs_of
from dockplan.solving.registry import METHODS, method_named


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = "Set a parameter with: dockplan solve FILE --method M --set NAME=VALUE"


def run(arguments: argparse.Namespace) -> int:
    for name in METHODS:
        method = method_named(name)
        print(f"{name}: {method.summary}")
        for spec in specs_of(method.parameters):
            setting = f"{spec.name}={spec.default:g}"
            print(f"    {setting:26} {spec.label}. {spec.help} From {spec.low:g} to {spec.high:g}.")
    return 0
