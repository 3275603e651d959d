"""A program written against a release keeps working. Each release adds a `public-*.json`."""

import json

import pytest

import dockplan
from support import public_surface
from support.days import FIXTURES


@pytest.fixture(params=sorted(FIXTURES.glob("public-*.json")), ids=lambda path: path.stem)
def release(request):
    return json.loads(request.param.read_text(encoding="utf-8"))


def test_no_name_or_method_is_gone(release):
    assert set(release["all"]) <= set(dockplan.__all__)
    assert set(release["methods"]) <= set(dockplan.METHODS)


def test_parameters_and_fields_are_only_added_last_and_with_a_default(release):
    now = public_surface.signatures()
    for name, released in release["signatures"].items():
        assert now[name][: len(released)] == released, name
        assert [new for new, _, default in now[name][len(released) :] if default is None] == []


def test_every_flag_works_as_it_did_and_no_new_one_is_needed(release):
    now = public_surface.flags()
    for flag, released in release["flags"].items():
        assert now[flag] | {"choices": []} == released | {"choices": []}, flag
        assert set(released["choices"]) <= set(now[flag]["choices"]), flag
    commands = {flag.split()[0] for flag in release["flags"]}
    added = now.keys() - release["flags"].keys()
    assert [flag for flag in added if now[flag]["needed"] and flag.split()[0] in commands] == []
