"""Addresses and towns, as people type them."""

import pytest

from dockplan.maps.extract import open_extract
from dockplan.maps.finding.finder import Finder
from dockplan.maps.finding.towns import world_towns
from dockplan_resources import FOLDER
from support.maps import KM_A_DEGREE, WEST, two_towns

LEICESTER = (-1.13, 52.64)


@pytest.fixture
def find(tmp_path):
    extract = open_extract(str(two_towns().saved(tmp_path)))
    return Finder((WEST, 0.0), extract.addresses, extract.towns).matches


def km_east(match):
    return round((match.position[0] - WEST) * KM_A_DEGREE)


@pytest.mark.parametrize(
    ("text", "exactness", "east"),
    [
        ("Hauptstraße 20, 1111 Altdorf", "house", 1),
        ("Hauptstr. 20, Neustadt", "house", 5),
        ("20 HAUPT-STRASSE 2222", "house", 5),
        ("Neustadt, Hauptstr 7 A", "house", 4),
        ("Bakery Ltd, Muehlenallee 3, Altdorf", "house", 0),
        ("Muhlenallee 3", "house", 0),
        ("Hall 31, Hauptstraße 20, Altdorf", "house", 1),
        ("Postfach 3, Mühlenallee, Altdorf", "street", 0),
        ("Schulweg 5, Neustadt", "street", 6),
        ("2222", "postcode", 4),
        ("Neustadt", "town", 6),
    ],
)
def test_an_address_is_found_without_a_doubt(find, text, exactness, east):
    best = find(text)[0]
    assert (best.exactness, best.doubt) == (exactness, "")
    assert km_east(best) in (east, east + (exactness == "postcode"))


@pytest.mark.parametrize(
    ("text", "doubt"),
    [
        ("Hauptstraße 20", "2 places fit"),
        ("Schulweg 5", "2 places fit"),
        ("Mühlenallee 3, Vorwerk", "another town"),
        ("Mühlenalee 3, Altdorf", "spelt otherwise"),
        ("Bahnhofstraße 1, Neustadt", "only its town"),
    ],
)
def test_a_guess_says_why_it_is_one(find, text, doubt):
    assert doubt in find(text)[0].doubt


def test_a_house_of_that_number_in_the_next_town_is_not_taken(find):
    best = find("Hauptstraße 31, Neustadt")[0]
    assert best.exactness == "street"
    assert km_east(best) >= 4


def test_nonsense_finds_nothing(find):
    assert find("Nowhere Road 5") == find("") == find(", ;") == []


@pytest.mark.parametrize(
    ("text", "near", "position"),
    [
        ("Hinckley", LEICESTER, (-1.37, 52.54)),
        ("Boston", LEICESTER, (-0.03, 52.98)),
        ("Springfield, IL", None, (-89.64, 39.80)),
        ("Koebenhavn", None, (12.57, 55.68)),
    ],
)
def test_towns_are_known_without_a_map(text, near, position):
    best = Finder(near).matches(text)[0]
    assert (best.position, best.doubt) == (pytest.approx(position, abs=0.03), "")


def test_a_name_that_many_towns_share_is_a_doubt():
    assert "places fit it" in Finder(None).matches("Springfield")[0].doubt


def test_the_towns_are_many_and_small():
    assert len(world_towns().points) > 100_000
    assert (FOLDER / "maps" / "towns.npz").stat().st_size < 10e6


def test_a_state_outweighs_nearness():
    assert Finder((-89.6, 39.8)).matches("Jacksonville, FL")[0].label == "Jacksonville (FL, US)"
