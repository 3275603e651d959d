"""Looks an address up, and says how exact and how sure the answer is."""

from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache

from dockplan.maps.arrays import Position
from dockplan.maps.finding.addresses import Addresses
from dockplan.maps.finding.areas import Area, km_apart, postcodes_in, towns_in
from dockplan.maps.finding.match import AddressMatch, km_to
from dockplan.maps.finding.query import Query
from dockplan.maps.finding.streets import StreetMatch, misspelt_streets_in, streets_in
from dockplan.maps.finding.towns import Towns, world_towns
from dockplan.model.wording import number

MOST_MATCHES = 8
_MOST_REMEMBERED = 20_000
# The middle of a longer street may be far from the house.
_LONG_STREET_KM = 1.5
_SAME_SPOT_KM = 0.3
# A town is taken without a doubt if it is so many times likelier than the next of its name.
_CLEARLY = 10.0
_FAR_TOWN_KM = 300.0
_NAMESAKE_KM = 100.0


class Finder:
    """`near` is the dock, if it is known. Without an extract it knows the world's towns."""

    def __init__(
        self, near: Position | None, addresses: Addresses | None = None, towns: Towns | None = None
    ) -> None:
        self._near, self._addresses, self._own_towns = near, addresses, towns
        self.matches = lru_cache(_MOST_REMEMBERED)(self._matches)

    def _matches(self, text: str) -> list[AddressMatch]:
        """The best first. Only that one says whether it is doubtful."""
        query = Query(text)
        lists = [towns for towns in (self._own_towns, world_towns()) if towns is not None]
        areas = [*towns_in(query, lists, self._near)]
        areas += postcodes_in(query, self._addresses) if self._addresses else ()
        areas = [a for a in areas if not any(a.span.places < b.span.places for b in areas)]
        streets, in_areas = self._streets(query, areas), self._areas(query, areas)
        on_streets = [self._match(query, found, streets) for found in streets]
        prefers_area = self._is_rather_an_area(query, streets[:1], areas, in_areas[:1])
        ranked = in_areas + on_streets if prefers_area else on_streets + in_areas
        return ranked[:MOST_MATCHES]

    def _is_rather_an_area(
        self, query: Query, streets: list[StreetMatch], areas: list[Area], best: list[AddressMatch]
    ) -> bool:
        """A street of that name in another town is not it, and nor is Leeds Road for Leeds."""
        if not streets or not best or streets[0].support:
            return False
        street, named = streets[0], frozenset[int]().union(*(a.span.places for a in areas))
        others = (area.span for area in areas if area.span.places.isdisjoint(street.used))
        if any(map(query.is_whole_part, others)):
            return True
        is_near = km_apart(best[0].position, street.position) < _NAMESAKE_KM
        return is_near and street.used <= named and not query.left_over(named)

    def _streets(self, query: Query, areas: Sequence[Area]) -> list[StreetMatch]:
        if self._addresses is None:
            return []
        found = list(streets_in(query, self._addresses, areas))
        if areas and not any(each.support and not _has_words_left(query, each) for each in found):
            found += misspelt_streets_in(query, self._addresses, areas)

        def rank(each: StreetMatch) -> tuple[object, ...]:
            away = km_apart(each.position, self._near) if self._near else 0.0
            return *_standing(each), each.support, -away

        return sorted(found, key=rank, reverse=True)

    def _match(
        self, query: Query, found: StreetMatch, all_found: Sequence[StreetMatch]
    ) -> AddressMatch:
        as_good = (other for other in all_found if _standing(other) >= _standing(found))
        supported = (other for other in as_good if other.support > found.support - 0.25)
        rivals = [o for o in supported if km_apart(o.position, found.position) > _SAME_SPOT_KM]
        doubt = ""
        if found.is_misspelt:
            doubt = "the street is spelt otherwise"
        elif rivals:
            doubt = f"{len(rivals) + 1} places fit it as well"
        elif not found.support and _has_words_left(query, found):
            doubt = "its town or postcode does not agree"
        elif found.may_be_elsewhere:
            doubt = "it may be in another town or postcode"
        elif found.length_km > _LONG_STREET_KM:
            km = number(found.length_km, 1)
            doubt = f"the house is not known, and the street is {km} km long"
        return AddressMatch(found.exactness, self._with_town(found), found.position, doubt)

    def _with_town(self, found: StreetMatch) -> str:
        towns = self._own_towns
        if "," in found.label or towns is None or not len(towns.points):
            return found.label
        nearest = (km_to(found.position, towns.points) / towns.people**0.1).argmin()
        return f"{found.label}, near {towns.all_names[nearest]}"

    def _areas(self, query: Query, areas: Sequence[Area]) -> list[AddressMatch]:
        """A town that stands by itself between commas comes before one inside a street's name."""

        def agreeing(area: Area) -> list[Area]:
            others = (other for other in areas if other.span.places.isdisjoint(area.span.places))
            return [other for other in others if other.overlaps(area)]

        def standing(area: Area) -> tuple[bool, bool]:
            stands_alone = query.is_whole_part(area.span) or area.exactness == "postcode"
            return stands_alone, bool(agreeing(area))

        ranked = sorted(
            areas, key=lambda a: (standing(a), a.exactness == "postcode", a.merit), reverse=True
        )
        if not ranked:
            return []
        best, rest = ranked[0], ranked[1:]
        friends = agreeing(best)
        left = query.left_over(best.span.places.union(*(other.span.places for other in friends)))
        rivals = [o for o in rest if o not in friends and standing(o) == standing(best)]
        away = km_apart(best.position, self._near) if self._near else 0.0
        doubt = ""
        # A postcode that is not known may well be that of the lesser namesake.
        if any(left or o.span != best.span or o.merit * _CLEARLY > best.merit for o in rivals):
            doubt = f"{len(rivals) + 1} places fit it"
        elif not all(word.isdigit() and len(word) > 3 for word in left):
            doubt = f"only its {best.exactness} was found"
        elif away > _FAR_TOWN_KM:
            doubt = f"it is {number(away, 0)} km from the dock"
        matches = [AddressMatch(area.exactness, area.label, area.position) for area in ranked]
        return [replace(matches[0], doubt=doubt), *matches[1:]]


def _standing(found: StreetMatch) -> tuple[bool, int, bool, bool]:
    return found.support > 0, len(found.used), not found.is_misspelt, found.exactness == "house"


def _has_words_left(query: Query, found: StreetMatch) -> bool:
    """A short number is a house that the map does not have, and a long one a postcode."""
    return any(not word.isdigit() or len(word) > 3 for word in query.left_over(found.used))
