"""What a program or a script can rely on, as plain data that a release can be compared with."""

import argparse
import dataclasses
import inspect
from importlib import import_module

import dockplan
from dockplan.cli.main import COMMANDS
from dockplan.model import errors
from dockplan.model.plan import schedule
from dockplan_gui import launch

# Not in `__all__`, but reached through what is.
RETURNED = [errors.Problem, *(getattr(schedule, n) for n in ("Violation", "Visit", "Tour"))]
RETURNED += [getattr(schedule, name) for name in ("Handling", "HandOver", "TruckDay")]


def parameters(function):
    """Each as [name, kind, default], with None for one that has no default."""
    try:
        listed = inspect.signature(function).parameters.values()
    except ValueError:
        return []
    return [
        [p.name, p.kind.name, None if p.default is p.empty else repr(p.default)] for p in listed
    ]


def signatures():
    found = {}
    named = {name: getattr(dockplan, name) for name in dockplan.__all__}
    for name, thing in (named | {kind.__name__: kind for kind in RETURNED}).items():
        found[name] = parameters(thing) if callable(thing) else []
        for member in vars(thing) if isinstance(thing, type) else ():
            is_field = dataclasses.is_dataclass(thing) and member in thing.__dataclass_fields__
            if not member.startswith("_") and not is_field:
                value = getattr(thing, member)
                found[f"{name}.{member}"] = parameters(value) if inspect.isfunction(value) else []
    return found


def flags():
    """By command and flag: how many values it takes, whether it is needed, and its choices."""
    found = {}
    parsers = {command: argparse.ArgumentParser() for command in COMMANDS}
    for command, parser in parsers.items():
        import_module(f"dockplan.cli.{command}").add_arguments(parser)
    for command, parser in (parsers | {"dockplan-gui": launch._parser()}).items():
        positional = 0
        for action in parser._actions:
            positional += not action.option_strings
            for flag in action.option_strings or [f"argument {positional}"]:
                found[f"{command} {flag}"] = {
                    "values": action.nargs,
                    "needed": action.required,
                    "default": repr(action.default),
                    "choices": list(action.choices or ()),
                }
    return found
