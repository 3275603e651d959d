"""Each rule of the road on a map of its own, and all of them together against networkx."""

import random
from itertools import pairwise, product

import networkx as nx
import pytest

from dockplan import InputError, with_map
from support.maps import Drawing, day_at, place


def table(folder, drawing, names, **truck):
    day = day_at(*(place(name, *drawing.points[name]) for name in names), **truck)
    return with_map(day, drawing.saved(folder)).roads


def short_or_long(highway="tertiary", **tags):
    """From s to t it is 4 km by the way that has the tags, and 8 km round it."""
    drawing = Drawing(s=(-1, 0), a=(0, 0), m=(1, 0), b=(2, 0), t=(3, 0), c=(0, 2), d=(2, 2))
    return drawing.way("sa").way("bt").way("acdb").way("amb", highway, **tags)


def there_and_back(folder, drawing, **truck):
    km = table(folder, drawing, "st", **truck).km
    return round(km[0, 1], 1), round(km[1, 0], 1)


@pytest.mark.parametrize(
    ("tags", "expected"),
    [
        ({}, (4, 4)),
        ({"oneway": "yes"}, (4, 8)),
        ({"oneway": "-1"}, (8, 4)),
        ({"junction": "roundabout"}, (4, 8)),
        ({"highway": "motorway"}, (4, 8)),
        ({"oneway": "yes", "oneway__hgv": "no"}, (4, 4)),
        ({"highway": "footway"}, (8, 8)),
        ({"access": "no"}, (8, 8)),
        ({"hgv": "no"}, (8, 8)),
        ({"hgv__backward": "no"}, (4, 8)),
        ({"access": "no", "hgv": "yes"}, (4, 4)),
        ({"hgv": "destination"}, (8, 8)),
        ({"maxheight": "3.5"}, (8, 8)),
        ({"maxheight": "4"}, (4, 4)),
        ({"maxheight": "12'6\""}, (8, 8)),
        ({"maxweight": "7.5"}, (8, 8)),
        ({"maxweight": "26"}, (4, 4)),
        ({"maxspeed": "10"}, (8, 8)),
        ({"maxspeed": "10 mph"}, (4, 4)),
    ],
)
def test_a_way_is_taken_only_as_its_tags_allow(tmp_path, tags, expected):
    assert there_and_back(tmp_path, short_or_long(**tags)) == expected


def test_the_sites_truck_decides_which_limits_bind(tmp_path):
    low = short_or_long(maxheight="3.5", maxweight="26")
    assert there_and_back(tmp_path, low, truck_height=3.2) == (4, 4)
    assert there_and_back(tmp_path, low, truck_height=3.2, truck_weight=40) == (8, 8)


@pytest.mark.parametrize(("barrier", "km"), [("bollard", 8), ("gate", 4)])
def test_a_bollard_closes_a_road_and_a_gate_does_not(tmp_path, barrier, km):
    assert there_and_back(tmp_path, short_or_long().node("m", barrier=barrier)) == (km, km)


def test_a_road_for_access_only_still_leads_to_a_place_on_it(tmp_path):
    assert table(tmp_path, short_or_long(hgv="destination"), "sm").km[0, 1] == pytest.approx(
        2, 0.01
    )


@pytest.mark.parametrize(
    ("turn", "tags", "expected"),
    [
        (("no_straight_on", "sa", "a", "amb"), {}, (8, 4)),
        (("only_left_turn", "sa", "a", "acdb"), {}, (8, 4)),
        (("no_straight_on", "sa", "amb", "bt"), {}, (8, 4)),
        (("no_straight_on", "sa", "a", "amb"), {"except_": "hgv"}, (4, 4)),
    ],
)
def test_turn_restrictions(tmp_path, turn, tags, expected):
    assert there_and_back(tmp_path, short_or_long().turn(*turn, **tags)) == expected


def test_minutes_follow_the_speed_limit(tmp_path):
    drawing = Drawing(s=(0, 0), t=(17, 0)).way("st", "primary", maxspeed=60)
    assert table(tmp_path, drawing, "st").minutes[0, 1] == pytest.approx(
        17 / (0.85 * 60) * 60, 0.01
    )


def test_a_ferry_takes_its_own_time_and_twenty_minutes_to_board(tmp_path):
    drawing = Drawing(s=(0, 0), a=(2, 0), b=(12, 0), t=(14, 0)).way("sa").way("bt")
    roads = table(tmp_path, drawing.way("ab", None, route="ferry", duration="00:45"), "st")
    assert (roads.km[0, 1], roads.minutes[0, 1]) == pytest.approx((14, 3 + 20 + 45 + 3), 0.01)


def test_a_place_snaps_to_the_connected_network_and_not_to_a_nearer_scrap(tmp_path):
    drawing = short_or_long()
    drawing.points |= {"x": (1, -0.1), "y": (1.1, -0.1)}
    assert table(tmp_path, drawing.way("xy"), "sx").km[0, 1] == pytest.approx(2, abs=0.11)


@pytest.mark.parametrize(
    ("point", "words"), [((-0.95, 1.9), "over 1 km from any road"), ((40, 0), "outside the map")]
)
def test_a_place_off_the_roads_is_named(tmp_path, point, words):
    drawing = short_or_long()
    drawing.points["c"] = (0.5, 2)
    day = day_at(place("Dock", -1, 0), place("Farm", *point))
    with pytest.raises(InputError, match=f"place Farm.*{words}"):
        with_map(day, drawing.saved(tmp_path))


@pytest.mark.parametrize("seed", range(6))
def test_a_town_of_one_ways_and_banned_turns_is_driven_as_networkx_would(tmp_path, seed):
    """The oracle's nodes are the streets, so that a banned turn is a missing edge.

    The blocks are small, so that going round one beats turning in the road.
    """
    chance, corners = random.Random(seed), list(product(range(5), repeat=2))
    drawing = Drawing(**{f"{c}": tuple((n + chance.random() / 3) / 5 for n in c) for c in corners})
    minutes, way_of = {}, {}
    for (east, north), (across, up) in product(corners, [(1, 0), (0, 1)]):
        if (end := (east + across, north + up)) in corners:
            ends, limit = (f"{(east, north)}", f"{end}"), chance.choice([20, 30, 50, 70])
            is_rim = {east, end[0]} in ({0}, {4}) or {north, end[1]} in ({0}, {4})
            one_way = "no" if is_rim else chance.choice(["yes", "-1", "no", "no"])
            drawing.way(ends, "primary", maxspeed=limit, oneway=one_way)
            for lane in [ends] * (one_way != "-1") + [ends[::-1]] * (one_way != "yes"):
                minutes[lane], way_of[lane] = 60 * drawing.km(*ends) / (0.85 * limit), ends
    turns = [(a, b) for a, b in product(minutes, repeat=2) if a[1] == b[0] and a[0] != b[1]]
    banned = chance.sample(turns, 8)
    for origin, target in banned:
        drawing.turn("no_left_turn", way_of[origin], origin[1], way_of[target])
    graph = nx.DiGraph([(a, b, {"weight": minutes[b]}) for a, b in turns if (a, b) not in banned])
    connected = {lane[0] for lane in max(nx.strongly_connected_components(graph), key=len)}
    for lane, own in minutes.items():
        graph.add_edge(("from", lane[0]), lane, weight=own)
        graph.add_edge(lane, ("to", lane[1]), weight=0)
    names = chance.sample(sorted(connected), 12)
    roads = table(tmp_path, drawing, names)
    for (row, origin), (column, target) in product(enumerate(names), repeat=2):
        if row != column:
            time, path = nx.single_source_dijkstra(graph, ("from", origin), ("to", target))
            km = sum(drawing.km(*lane) for _, lane in pairwise(path[:-1]))
            assert roads.minutes[row, column] == pytest.approx(time, abs=0.01)
            assert roads.km[row, column] == pytest.approx(km, abs=0.003)
