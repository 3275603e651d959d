"""What a program or a script can rely on, as plain data that a release can be compared with.

After a deliberate addition, renew the record with `python tests/support/public_surface.py`.
A release keeps a copy of it, under its number.
"""

import argparse
import dataclasses
import dis
import inspect
import json
import re
import types
import typing
from functools import cached_property
from importlib import import_module
from pathlib import Path

import dockplan
from dockplan.cli.main import COMMANDS
from dockplan_gui import launch

RECORDS = Path(__file__).parents[1] / "fixtures" / "api"
CURRENT = RECORDS / "current.json"


def surface():
    return {
        "all": dict.fromkeys(dockplan.__all__, True),
        "methods": dict.fromkeys(dockplan.METHODS, True),
        "signatures": signatures(),
        "flags": flags(),
    }


def signatures():
    """Each public name and member, and those of every class of ours that their types name."""
    found, reached = {}, [(name, getattr(dockplan, name)) for name in dockplan.__all__]

    def text(hint):
        """Without the modules, which are free to move, and alike in every Python and numpy."""
        if typing.get_origin(hint) in (typing.Union, types.UnionType):
            return " | ".join(map(text, typing.get_args(hint)))
        reached.extend((kind.__name__, kind) for kind in _classes_in(hint))
        written = hint.__name__ if type(hint) is type else str(hint)
        return "array" if "numpy" in written else re.sub(r"\b(\w+\.)+(?=\w)", "", written)

    def call(function, kind):
        hints = typing.get_type_hints(function)
        takes = [
            [
                p.name,
                p.kind.name,
                None if p.default is p.empty else repr(p.default),
                text(hints.get(p.name, "")),
            ]
            for p in inspect.signature(function).parameters.values()
        ]
        return {"is": kind, "takes": takes, "gives": text(hints.get("return", ""))}

    def attribute(hint):
        """A program cannot tell a field from a property."""
        return {"is": "attribute", "takes": [], "gives": text(hint)}

    def members(kind):
        hints, built = typing.get_type_hints(kind), vars(kind).get("__init__")
        assigned = dis.get_instructions(built) if built else ()
        own = {step.argval: "" for step in assigned if step.opname == "STORE_ATTR"}
        yield from ((name, attribute(hint)) for name, hint in (own | hints).items())
        for name, value in vars(kind).items():
            if name.startswith("_"):
                continue
            if isinstance(value, property | cached_property):
                getter = value.fget if isinstance(value, property) else value.func
                yield name, attribute(typing.get_type_hints(getter)["return"])
            elif name not in hints and callable(getattr(kind, name)):
                yield name, call(getattr(kind, name), "method")

    for name, thing in reached:
        if name in found:
            continue
        if not isinstance(thing, type):
            found[name] = call(thing, "function") if callable(thing) else attribute(type(thing))
            continue
        takes = call(thing.__init__, "")["takes"][1:] if "__init__" in vars(thing) else []
        found[name] = {"is": _kind_of_class(thing), "takes": takes, "gives": name}
        found |= {f"{name}.{key}": entry for key, entry in members(thing) if key[0] != "_"}
    return dict(sorted(found.items()))


def _classes_in(hint):
    if isinstance(hint, type) and hint.__module__.startswith("dockplan"):
        yield hint
    for part in hint if isinstance(hint, list) else typing.get_args(hint):
        yield from _classes_in(part)


def _kind_of_class(kind):
    if issubclass(kind, Exception):
        return f"kind of {kind.__base__.__name__}"
    if dataclasses.is_dataclass(kind):
        return "frozen dataclass" if kind.__dataclass_params__.frozen else "dataclass"
    return "class"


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


def as_text(record):
    """One line a name, so that a change shows as just that."""

    def rows(part):
        return ",\n".join(f"  {json.dumps(name)}: {json.dumps(part[name])}" for name in part)

    return "{\n" + ",\n".join(f' "{key}": {{\n{rows(record[key])}\n }}' for key in record) + "\n}\n"


if __name__ == "__main__":
    CURRENT.write_bytes(as_text(surface()).encode())
