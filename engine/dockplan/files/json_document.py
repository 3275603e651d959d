"""What the JSON formats share: parsing, typed access that collects problems, and layout."""

import json
import math
from collections import Counter
from collections.abc import Collection, Mapping
from dataclasses import replace
from typing import Any

from dockplan.model.day.fields import Field
from dockplan.model.day.instance import NEWEST_VERSION
from dockplan.model.day.validation import MOST_HINTS, did_you_mean
from dockplan.model.errors import InputError, Problem
from dockplan.version import VERSION

_FORMAT_NOUNS = {"dockplan-instance": "a day", "dockplan-plan": "a plan"}


class _RepeatedKeys(dict[str, Any]):
    """An object in which `json` would silently keep only the last value of some keys."""

    repeated: list[str]


def parse_json(data: bytes, source: object) -> Any:
    if data.startswith(b"PK\x03\x04"):
        raise InputError("is a workbook or a zip file, where a Dockplan file is needed", source)
    try:
        text = data.decode(json.detect_encoding(data))
        # A whole number of thousands of digits becomes infinity, which validation then names.
        return json.loads(text, object_pairs_hook=_object, parse_int=_whole_number)
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        message = f"line {line} is not UTF-8 text; save the file again as UTF-8"
    except json.JSONDecodeError as error:
        message = _syntax_message(error)
    except RecursionError:
        message = "the JSON is nested too deeply to be a Dockplan file"
    raise InputError(message, source)


def _whole_number(digits: str) -> float:
    return int(digits) if len(digits) < 30 else float(digits)


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    record = dict(pairs)
    if len(record) == len(pairs):
        return record
    marked = _RepeatedKeys(record)
    marked.repeated = [key for key, uses in Counter(k for k, _ in pairs).items() if uses > 1]
    return marked


def _syntax_message(error: json.JSONDecodeError) -> str:
    if not error.doc.strip():
        return "the file is empty"
    if not error.doc.rstrip().endswith("}") and error.doc.lstrip().startswith("{"):
        return f"the file is cut off: the JSON breaks at line {error.lineno} and is never closed"
    return f"not valid JSON at line {error.lineno}, column {error.colno}: {error.msg}"


def check_format(document: Any, name: str, source: object) -> None:
    """Refuse another kind of file, or one from a later Dockplan, before looking any deeper."""
    if not isinstance(document, dict):
        raise InputError(f"expected a JSON object, found {_describe(document)}", source)
    found, version = document.get("format"), document.get("version")
    if found not in (None, name):
        kind = _FORMAT_NOUNS.get(str(found), f"in the format {_describe(found)}")
        raise InputError(f'this is {kind}, not {_FORMAT_NOUNS[name]} ("{name}")', source)
    if version is None:
        return
    if type(version) not in (int, float) or not version >= 1:
        raise InputError(f"version: must be 1 or more, not {_describe(version)}", source)
    if version > NEWEST_VERSION:
        newer = f"this is {name} version {version:g}, saved by a newer Dockplan"
        known = f"Dockplan {VERSION} reads up to version {NEWEST_VERSION}"
        raise InputError(f"{newer}; {known}", source)


class Record:
    """One JSON object. A wrong value is noted in `problems`, and reading goes on without it."""

    def __init__(self, value: Any, at: Problem, problems: list[Problem]) -> None:
        self.at = at
        self.problems = problems
        self.values: dict[str, Any] = value if isinstance(value, dict) else {}
        self.is_object = isinstance(value, dict)
        if not self.is_object:
            message = "is missing" if value is None else f"must be {{…}}, not {_describe(value)}"
            problems.append(replace(at, message=message))
        for key in getattr(value, "repeated", ()):
            self.complain(key, "is given twice")

    def complain(self, key: str, message: str) -> None:
        if self.is_object:
            field = ".".join(filter(None, [self.at.field, _printable(key[:60])]))
            self.problems.append(replace(self.at, message=message, field=field))

    def allow_only(self, keys: Collection[str]) -> None:
        for key in self.values:
            if key not in keys:
                hint = did_you_mean(key.lower(), keys) if len(self.problems) < MOST_HINTS else ""
                self.complain(key, "unknown key" + (hint or f"; the keys are {', '.join(keys)}"))

    def child(self, key: str) -> "Record":
        at = replace(self.at, field=".".join(filter(None, [self.at.field, key])))
        return Record(self.values.get(key), at, self.problems if self.is_object else [])

    def value(self, field: Field) -> Any:
        if field.kind == "flag":
            return bool(self._typed(field.key, (bool,), "true or false"))
        if field.kind == "words":
            return self.texts(field.key, "words")
        if field.kind == "spans":
            return self._spans(field.key)
        found = self.number(field.key) if field.numeric else self.text(field.key)
        if found is None and field.numeric and field.needed:
            self.require(field.key)
            return 1.0  # a stand-in, so that the rest of the day can be judged
        return field.default if found is None else field.typed(found)

    def require(self, *keys: str) -> None:
        for key in keys:
            if self.values.get(key) is None:
                self.complain(key, "is missing")

    def number(self, key: str) -> float | None:
        value = self._typed(key, (int, float), "a number")
        return None if value is None else float(value)

    def text(self, key: str) -> str | None:
        return self._as_text(key, self._typed(key, (str, int), "text"))

    def items(self, key: str) -> list[Any]:
        return self._typed(key, (list,), "a list […]") or []

    def texts(self, key: str, noun: str = "ids") -> tuple[str, ...]:
        values = self.items(key)
        if wrong := [value for value in values if type(value) not in (str, int)]:
            self.complain(key, f"must list {noun}, not {_describe(wrong[0])}")
            return ()
        return tuple(self._as_text(key, value) or "" for value in values)

    def times(self, key: str) -> tuple[float, ...]:
        values = self.items(key)
        if wrong := [value for value in values if not _is_time(value)]:
            self.complain(key, f"must list times in minutes, not {_describe(wrong[0])}")
            return ()
        return tuple(map(float, values))

    def time(self, key: str) -> float | None:
        if (value := self.number(key)) is not None and not math.isfinite(value):
            self.complain(key, f"must be a time in minutes, not {_describe(value)}")
        return value

    def _spans(self, key: str) -> tuple[tuple[float, float], ...]:
        spans = self.items(key)
        # NaN is left to validation: it is how a day is saved with a cell still to be mended.
        are_pairs = all(type(span) is list and len(span) == 2 for span in spans)
        if not are_pairs or any(type(time) not in (int, float) for span in spans for time in span):
            self.complain(key, "must list [from, to] in minutes, such as [[720, 810]]")
            return ()
        return tuple((float(shuts), float(reopens)) for shuts, reopens in spans)

    def _as_text(self, key: str, value: str | int | None) -> str | None:
        if value is None:
            return None
        if (text := _printable(str(value))) != str(value):
            self.complain(key, "holds half of a Unicode character")
        return text

    def _typed(self, key: str, kinds: tuple[type, ...], noun: str) -> Any:
        value = self.values.get(key)
        if value is None or type(value) in kinds:
            return value
        self.complain(key, f"must be {noun}, not {_describe(value)}")
        return None


def _is_time(value: Any) -> bool:
    return type(value) in (int, float) and math.isfinite(value)


def _printable(text: str) -> str:
    return text if text.isascii() else text.encode("utf-8", "replace").decode()


def _describe(value: Any) -> str:
    if isinstance(value, list | dict):
        return "a list" if isinstance(value, list) else "an object"
    text = _printable(json.dumps(value, ensure_ascii=False))
    return text if len(text) <= 40 else text[:39] + "…"


def dump_json(document: Mapping[str, Any]) -> bytes:
    """One line an order, truck or route, so that files read well and differ by the row."""
    return (_layout(document, "") + "\n").encode("utf-8", "replace")


def _layout(value: Any, indent: str) -> str:
    inner = indent + " "
    if _is_table(value):
        rows = [inner + json.dumps(row, ensure_ascii=False) for row in value]
        return "[\n" + ",\n".join(rows) + f"\n{indent}]"
    if isinstance(value, dict) and (not indent or any(map(_is_table, value.values()))):
        rows = [f'{inner}"{key}": {_layout(item, inner)}' for key, item in value.items()]
        return "{\n" + ",\n".join(rows) + f"\n{indent}}}"
    return json.dumps(value, ensure_ascii=False)


def _is_table(value: Any) -> bool:
    return isinstance(value, list) and bool(value) and isinstance(value[0], list | dict)
