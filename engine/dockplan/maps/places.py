"""Gives positions to the places of a day that have none."""

import re
from dataclasses import replace
from functools import lru_cache

from dockplan.maps.arrays import Position
from dockplan.maps.extract import Extract
from dockplan.maps.finding.finder import Finder
from dockplan.maps.finding.match import AddressMatch
from dockplan.maps.finding.spelling import name_key, words_of
from dockplan.maps.watch import UNWATCHED, Watch
from dockplan.model.day.instance import Instance, Place, with_position
from dockplan.model.day.validation import needing_positions
from dockplan.model.wording import count, listing


def finder_for(day: Instance, extract: Extract | None) -> Finder:
    dock = day.place_by_id.get(day.dock.place)
    return _finder(dock.position if dock and dock.lat is not None else None, extract)


@lru_cache(maxsize=1)
def _finder(near: Position | None, extract: Extract | None) -> Finder:
    """It remembers its matches, and an import is read again with each answer."""
    return Finder(near, extract.addresses, extract.towns) if extract else Finder(near)


def is_on_a_grid(day: Instance) -> bool:
    """Whether its positions are in km. The dock of a blank day, at 0, 0, says nothing yet."""
    flat = (place for place in day.places if place.x is not None or place.y is not None)
    return any(place.id != day.dock.place or place.x or place.y for place in flat)


def lost_places(day: Instance) -> list[Place]:
    """Those to look up, the dock first."""
    lost = [p for p in needing_positions(day) if with_position(p, Place("")) == p]
    return [] if is_on_a_grid(day) else sorted(lost, key=lambda place: place.id != day.dock.place)


def placed_at(place: Place, match: AddressMatch) -> Place:
    lon, lat = match.position
    return replace(place, x=None, y=None, lat=lat, lon=lon, found=str(match), doubt=match.doubt)


def with_address(place: Place, address: str) -> Place:
    """A match is looked up again, and a position that somebody gave is in doubt."""
    new = replace(place, address=address)
    if not address or name_key(address) == name_key(place.address):
        return new
    if place.found:
        return with_position(new, Place(""))
    has_moved = place.lat is not None and are_apart(place.address, address)
    return replace(new, doubt="its address has changed") if has_moved else new


def says_no_more(address: str, other: str) -> bool:
    one, two = (set(map(name_key, words_of(text))) for text in (address, other))
    return one <= two or name_key(address) == name_key(other)


def are_apart(address: str, other: str) -> bool:
    """Not if one is blank, or only says more than the other, or spells it otherwise."""
    return not (says_no_more(address, other) or says_no_more(other, address))


def with_places_found(
    day: Instance, extract: Extract | None, watch: Watch = UNWATCHED
) -> tuple[Instance, list[str]]:
    """Also gives a few sentences on what was found."""
    lost, finder = lost_places(day), finder_for(day, extract)
    found: dict[str, Place] = {}
    for done, place in enumerate(lost):
        watch.done(done / len(lost))
        if match := _match_for(place, finder):
            found[place.id] = placed_at(place, match)
            if place.id == day.dock.place:
                finder = finder_for(replace(day, places=(found[place.id],)), extract)
    if not found:
        return day, []
    places = tuple(found.get(place.id, place) for place in day.places)
    return replace(day, places=places), _account(list(found.values()))


def _match_for(place: Place, finder: Finder) -> AddressMatch | None:
    """A name is looked up if it is an address or a town. Bath Supplies need not be in Bath."""
    if not (matches := finder.matches(place.address or place.id)):
        return None
    best = matches[0]
    is_address = place.address or best.exactness == "house" or re.search(r",|\d{4}", place.id)
    is_its_name = name_key(re.split(r"[,(]", best.label)[0]) == name_key(place.id)
    return best if is_address or is_its_name or not best.doubt else None


def _account(places: list[Place]) -> list[str]:
    by_exactness: dict[str, list[str]] = {}
    for place in places:
        by_exactness.setdefault(place.found.partition(":")[0], []).append(f'"{place.id[:50]}"')
    return [
        f"{count(len(names), 'place is', 'places are')} found to the {kind}: {listing(names, 4)}."
        for kind, names in by_exactness.items()
    ]
