"""Adding a place at a point of the map, and moving one there."""

from dataclasses import replace
from itertools import count

from dockplan.facade.day import Instance, Place, with_position
from dockplan_gui.views.map.projection import Projection


def place_at(name: str, projection: Projection, point: complex) -> Place:
    """Make a place at a point, to about a metre so that the Places table stays readable."""
    east, north = projection.to_position(point)
    if projection.in_degrees:
        return Place(name, lat=round(north, 5), lon=round(east, 5))
    return Place(name, x=round(east, 3) + 0.0, y=round(north, 3) + 0.0)


def new_place_name(instance: Instance) -> str:
    names = (f"Place {number}" for number in count(1))
    return next(name for name in names if name not in instance.place_by_id)


def with_place(instance: Instance, place: Place) -> Instance:
    """The day with this place added, or the one of its name moved there."""
    if place.id not in instance.place_by_id:
        return replace(instance, places=(*instance.places, place))
    places = tuple(
        with_position(old, place) if old.id == place.id else old for old in instance.places
    )
    return replace(instance, places=places)


def position_text(place: Place) -> str:
    if place.lat is not None:
        return f"Latitude {place.lat:.4f}, longitude {place.lon:.4f}"
    return f"x {place.x:,.2f} km, y {place.y:,.2f} km"
