"""A program written against a release keeps working, and nothing becomes public by accident."""

import json
import re

import pytest

from support import public_surface
from support.days import FIXTURES

# The first records have no types.
RELEASES = [
    *sorted(FIXTURES.glob("public-*.json")),
    *sorted(public_surface.RECORDS.glob("*.*.json")),
]


def read(path):
    return json.loads(path.read_text(encoding="utf-8"))


@pytest.fixture(params=RELEASES, ids=lambda path: path.stem)
def release(request):
    return read(request.param)


@pytest.fixture(scope="module")
def now():
    return public_surface.surface()


def still_holds(released, type_now):
    """A type stays as it was, but a choice of words, such as a rule's name, may get more."""
    shapes = {re.sub(r"Literal\[.*?\]", "Literal", text) for text in (released, type_now)}
    return len(shapes) == 1 and all(word in type_now for word in re.findall("'.*?'", released))


@pytest.mark.parametrize("part", ["all", "methods", "signatures", "flags"])
def test_the_surface_is_exactly_the_recorded_one(now, part):
    advice = "If the change is meant, run: python tests/support/public_surface.py"
    assert now[part] == read(public_surface.CURRENT)[part], advice


def test_no_name_or_method_is_gone(release, now):
    for part in ("all", "methods", "signatures", "flags"):
        assert set(release[part]) <= set(now[part])


def test_every_signature_holds_and_gains_parameters_only_last_and_with_a_default(release, now):
    for name, released in release["signatures"].items():
        entry = now["signatures"][name]
        took = released["takes"] if isinstance(released, dict) else released
        kept, added = entry["takes"][: len(took)], entry["takes"][len(took) :]
        assert [each[:3] for each in kept] == [each[:3] for each in took], name
        assert [new for new, _, default, _ in added if default is None] == [], name
        if isinstance(released, dict):
            assert entry["is"] == released["is"], name
            assert still_holds(released["gives"], entry["gives"]), name
            assert all(still_holds(a[3], b[3]) for a, b in zip(took, kept, strict=True)), name


def test_every_flag_works_as_it_did_and_no_new_one_is_needed(release, now):
    flags = now["flags"]
    for flag, released in release["flags"].items():
        assert flags[flag] | {"choices": []} == released | {"choices": []}, flag
        assert set(released["choices"]) <= set(flags[flag]["choices"]), flag
    commands = {flag.split()[0] for flag in release["flags"]}
    added = flags.keys() - release["flags"].keys()
    assert [flag for flag in added if flags[flag]["needed"] and flag.split()[0] in commands] == []
