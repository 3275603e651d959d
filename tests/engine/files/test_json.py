import copy
import errno
import json
import os
from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

import dockplan
from dockplan import InputError, Order, Plan, Route, Stop, Truck
from dockplan.files import atomic
from dockplan.files.days import read_day
from dockplan.files.json_instance import instance_bytes, parse_instance
from support.days import FIXTURES, random_tiny_day

SAVED_DAY = FIXTURES / "day-version-1.dockplan"
DOCUMENT = json.loads(SAVED_DAY.read_text(encoding="utf-8"))


def refusal(data):
    with pytest.raises(InputError) as caught:
        parse_instance(data if isinstance(data, bytes) else json.dumps(data).encode(), "day.json")
    return str(caught.value)


def changed(path, value):
    document = record = copy.deepcopy(DOCUMENT)
    *parents, last = path
    for key in parents:
        record = record[key]
    record[last] = value
    return document


def test_version_1_of_a_day_opens_whole():
    day = read_day(SAVED_DAY)
    instance = day.instance
    assert (instance.name, instance.budget, instance.detour) == ("Færøerne", 900, 1.2)
    assert instance.dock == dockplan.Dock("Tórshavn", 300, 1500, 8, 0.5)
    assert instance.places[1] == dockplan.Place("Klaksvík", lat=62.227, lon=-6.589)
    assert instance.trucks == (Truck("01", 10.5, 55, 1.5, 40, 330, 1450, 1.1), Truck("02", 8))
    pickup, delivery = Stop("Klaksvík", 400, 520, 12, "01"), Stop("Sørvágur", 600, 1460, 6)
    assert instance.orders[0] == Order("007", 2.5, pickup, delivery, 30, 190, required=True)
    assert instance.orders[1].excluded
    assert instance.roads.km[1].tolist() == [41, 0, float("inf")]
    assert instance.roads.minutes[2].tolist() == [44, 80, 0]
    assert day.plan == Plan((Route("01", ("007",), ()), Route("02", (), ("007",))))
    assert dockplan.evaluate(instance, day.plan).profit == 400 - 1.5 * 81 - 40 - 93


def test_version_1_of_a_plan_opens():
    assert dockplan.load_plan(FIXTURES / "plan-version-1.json") == read_day(SAVED_DAY).plan


@given(st.integers(0, 10_000), st.text())
def test_a_day_reads_back_the_same(seed, name):
    day = replace(random_tiny_day(seed), name=name)
    assert parse_instance(instance_bytes(day), "day.json") == (day, None)


def test_null_means_the_default():
    day, _ = parse_instance(json.dumps(changed(["trucks", 0, "speed"], None)).encode(), "")
    assert day.trucks[0].speed == 60


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_windows_encodings_are_read(encoding):
    data = SAVED_DAY.read_text(encoding="utf-8").replace("\n", "\r\n").encode(encoding)
    assert parse_instance(data, "")[0] == read_day(SAVED_DAY).instance


@pytest.mark.parametrize(
    ("path", "value", "message"),
    [
        (["orders", 0, "quantity"], float("nan"), "order 007, quantity: must be a number, not NaN"),
        (["orders", 0, "quantity"], 0, "order 007, quantity: must be more than 0"),
        (["orders", 0, "quantity"], None, "order 007, quantity: is missing"),
        (["orders", 0, "quantity"], "3", 'order 007, quantity: must be a number, not "3"'),
        (["orders", 0, "quantity"], True, "must be a number, not true"),
        (["orders", 0, "buy_price"], -1, "order 007, buy_price: must not be negative"),
        (["orders", 0, "quantty"], 1, 'quantty: unknown key; did you mean "quantity"?'),
        (["orders", 0, "excluded"], True, "cannot be both required and excluded"),
        (["orders", 0, "pickup"], None, "order 007, pickup: is missing"),
        (["orders", 0, "pickup", "place"], "Klaksvik", 'did you mean "Klaksvík"?'),
        (["orders", 0, "pickup", "truck"], "X", 'pickup.truck: there is no truck "X"'),
        (["orders", 0, "pickup", "close"], 390, "pickup.close: closes at 06:30, before it opens"),
        (["orders", 1, "id"], "007", "order 007, id: duplicate id"),
        (["orders", 1], 5, "order number 2: must be {…}, not 5"),
        (["places", 1, "lat"], 91, "place Klaksvík, lat: must be between -90 and 90"),
        (["places", 1, "x"], 3, "not both kinds"),
        (["roads", "km", 1], [1, 2], "roads, km: the row of Klaksvík must be a list of 3"),
        (["roads", "km", 0, 1], -4, "from Tórshavn to Klaksvík must not be negative"),
        (["budget"], 10**400, "budget: must be a number, not infinity"),
        (["name"], "\ud800", "half of a Unicode character"),
        (["version"], 4, "dockplan-instance version 4, saved by a newer Dockplan"),
        (["plan", "version"], 4, "dockplan-plan version 4"),
        (["format"], "dockplan-plan", "this is a plan, not a day"),
        (["orders"], [{}] * 5001, "the limit is 5,000"),
    ],
    ids=lambda value: ascii(value)[:30],
)
def test_one_fault_gives_one_line_that_names_it(path, value, message):
    [line] = refusal(changed(path, value)).splitlines()
    assert line.startswith("day.json: ")
    assert message in line


def test_all_problems_come_at_once():
    document = changed(["orders", 0, "sell_price"], "much")
    document["trucks"][1]["capacity"] = -3
    document["budjet"] = 5
    assert len(refusal(document).splitlines()) == 3


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"", "empty"),
        (SAVED_DAY.read_bytes()[:300], "cut off"),
        (b"[" * 200_000, "nested too deeply"),
        (b"[]", "expected a JSON object"),
        (b'{"name": "K\xf8ge"}', "line 1 is not UTF-8"),
        (b"PK\x03\x04\x14\x00\xe0", "is a workbook"),
        (b'{"budget": 1, "budget": 2}', "budget: is given twice"),
    ],
    ids=lambda value: ascii(value)[:30],
)
def test_broken_json_is_explained(data, message):
    assert message in refusal(data)


def paths_in(value, path=()):
    children = (
        value.items()
        if isinstance(value, dict)
        else enumerate(value)
        if isinstance(value, list)
        else ()
    )
    for key, child in children:
        yield (*path, key)
        yield from paths_in(child, (*path, key))


def test_any_value_anywhere_is_read_or_refused_never_a_crash():
    outcomes = set()
    for path in paths_in(DOCUMENT):
        for value in (None, -1, 1e308, float("nan"), "", "x", True, [], [[]], {}, {"id": []}):
            try:
                day, plan = parse_instance(json.dumps(changed(path, value)).encode(), "")
                dockplan.evaluate(day, plan or Plan())
                outcomes.add("read")
            except InputError:
                outcomes.add("refused")
    assert outcomes == {"read", "refused"}


def test_a_day_with_bad_values_is_kept_for_mending(tmp_path):
    day = read_day(SAVED_DAY)
    broken = replace(day.instance, budget=-5)
    dockplan.save(tmp_path / "day.dockplan", broken, day.plan)
    with pytest.raises(InputError) as caught:
        read_day(tmp_path / "day.dockplan")
    assert (caught.value.draft, caught.value.draft_plan) == (broken, day.plan)


def test_a_file_past_the_size_limit_is_refused_unread(tmp_path):
    with (tmp_path / "big.json").open("wb") as file:
        file.truncate(atomic.MAX_BYTES + 1)
    with pytest.raises(InputError, match="200 MB"):
        read_day(tmp_path / "big.json")


def test_a_full_disk_leaves_the_old_file_whole(tmp_path, monkeypatch):
    def full(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    target = tmp_path / "day.dockplan"
    target.write_bytes(b"old")
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(OSError, match=r"day\.dockplan"):
        atomic.write_atomically(target, b"new")
    assert [(file.name, file.read_bytes()) for file in tmp_path.iterdir()] == [
        (target.name, b"old")
    ]
