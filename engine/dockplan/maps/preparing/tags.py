"""What OpenStreetMap's tags mean for a truck."""

import math
import re
from collections.abc import Mapping
from typing import Literal, NamedTuple

from dockplan.maps.roads.network import FERRY

Tags = Mapping[str, str]
Access = Literal["open", "local", "banned"]

# Of a speed limit, a truck averages this share.
SHARE_OF_LIMIT = 0.85
FERRY_SPEED = 20.0
# By `highway`: how soon a map shows it, km/h where no limit is known, and the most under any limit.
CLASSES: dict[str, tuple[int, float, float]] = {
    "motorway": (0, 85, 85),
    "trunk": (0, 70, 80),
    "primary": (1, 60, 70),
    "secondary": (1, 50, 60),
    "tertiary": (2, 40, 50),
    "unclassified": (3, 30, 40),
    "residential": (3, 25, 30),
    "road": (3, 25, 30),
    "motorway_link": (2, 45, 55),
    "trunk_link": (2, 40, 50),
    "primary_link": (2, 35, 45),
    "secondary_link": (2, 35, 45),
    "tertiary_link": (2, 30, 40),
    "living_street": (4, 10, 10),
    "service": (4, 15, 15),
    "track": (4, 10, 10),
}
_DIRECTIONS = (":forward", ":backward")
# The most particular first.
_VEHICLES = ("hgv", "motor_vehicle", "vehicle", "access")
_ACCESS: dict[str, Access] = {
    **dict.fromkeys(("yes", "designated", "permissive", "official", "discouraged"), "open"),
    **dict.fromkeys(("destination", "delivery", "customers", "private", "permit"), "local"),
    **dict.fromkeys(("no", "agricultural", "forestry", "emergency", "psv", "bus"), "banned"),
    **dict.fromkeys(("military", "unsuitable"), "banned"),
}
_BLOCKS = {"bollard", "block", "cycle_barrier", "stile", "kissing_gate", "turnstile", "bus_trap"}
_BLOCKS |= {"jersey_barrier", "planter", "log", "debris", "motorcycle_barrier", "wall", "fence"}
_ROUGH = {"unpaved", "gravel", "fine_gravel", "dirt", "earth", "ground", "grass", "sand", "mud"}
_ROUGH_SPEED = 20.0
_ZONE_LIMITS = {"urban": 50, "rural": 80, "walk": 7, "living_street": 7, "zone30": 30, "none": 130}
_FIGURE = re.compile(r"(\d+(?:[.,]\d+)?) ?([a-z']*)(?: ?(\d+(?:\.\d+)?) ?(?:\"|in|''))?")
_UNITS = {"mph": 1.609, "knots": 1.852, "'": 0.3048, "ft": 0.3048, "cm": 0.01, "kg": 0.001}
_UNITS |= {"lbs": 0.000454, "lb": 0.000454, "st": 0.907, "lt": 1.016}


class Road(NamedTuple):
    """A speed of 0 is a direction that is closed. A `local` road is only for getting somewhere
    on it; with `local_if_heavy`, the same goes for a truck that is over its weight limit.
    """

    level: int
    forwards: float
    backwards: float
    max_height: float
    max_weight: float
    local: bool
    local_if_heavy: bool
    # A place beside it is likelier to be on another road.
    no_stopping: bool


def road_of(tags: Tags) -> Road | None:
    """None where no truck may drive."""
    is_ferry = tags.get("route") == "ferry"
    highway = tags.get("highway", "")
    ways = [access_of(tags, direction) for direction in _DIRECTIONS]
    if is_ferry:
        is_for_walkers = "foot" in tags and not any(k in tags for k in (*_VEHICLES, "motorcar"))
        if is_for_walkers:
            return None
    elif highway == "pedestrian" and _is_let_in(tags):
        highway, ways = "living_street", ["local" if way == "open" else way for way in ways]
    elif highway not in CLASSES or tags.get("area") == "yes" or tags.get("impassable") == "yes":
        return None
    speeds = [0.0, 0.0]
    for end, is_open in enumerate(_directions(tags)):
        if is_open and ways[end] != "banned":
            speeds[end] = FERRY_SPEED if is_ferry else _speed(tags, highway, _DIRECTIONS[end])
    if not any(speeds) or tags.get("service") == "emergency_access":
        return None
    height, weight = limits_of(tags)
    exception = tags.get("maxweight:conditional", "")
    exception += tags.get("maxweightrating:hgv:conditional", "")
    level = FERRY if is_ferry else CLASSES[highway][0]
    is_private = highway == "track" or tags.get("service") in ("driveway", "parking_aisle")
    local = "local" in ways or is_private
    local_if_heavy = "none" in exception and ("destination" in exception or "delivery" in exception)
    in_tunnel = tags.get("tunnel") == "yes"
    no_stopping = is_ferry or in_tunnel or highway.startswith(("motorway", "track"))
    return Road(level, speeds[0], speeds[1], height, weight, local, local_if_heavy, no_stopping)


def access_of(tags: Tags, direction: str = "") -> Access:
    """A road that is closed to cars is closed to trucks, unless it says otherwise."""
    for vehicle in ("hgv", "motorcar", *_VEHICLES[1:]):
        words = (tags.get(vehicle + direction) or tags.get(vehicle, "")).split(";")
        if known := {_ACCESS[word.strip()] for word in words if word.strip() in _ACCESS}:
            return "open" if "open" in known else "local" if "local" in known else "banned"
    return "open"


def is_blocked(tags: Tags) -> bool:
    """Of a node."""
    is_solid = tags.get("barrier") in _BLOCKS and not _is_let_in(tags)
    return "barrier" in tags and (is_solid or access_of(tags) == "banned")


def limits_of(tags: Tags) -> tuple[float, float]:
    """In metres and tonnes."""
    heights = ("maxheight", "maxheight:physical", "maxheight:hgv")
    weights = ("maxweight", "maxweight:hgv", "maxweightrating", "maxweightrating:hgv")
    height = min(_figure(tags.get(key, "")) for key in heights)
    return height, min(_figure(tags.get(key, "")) for key in weights)


def ferry_minutes(tags: Tags) -> float | None:
    """A duration is minutes, HH:MM, HH:MM:SS or ISO 8601."""
    text = tags.get("duration", "").strip()
    found = re.fullmatch(r"(?:(\d+):)?(\d+)(?::\d\d)?|PT(?:(\d+)H)?(?:(\d+)M)?", text)
    hours, minutes = (int(found[n] or found[n + 2] or 0) if found else 0 for n in (1, 2))
    return 60.0 * hours + minutes or None


def restriction_of(tags: Tags) -> Literal["no", "only"] | None:
    """Of a relation, if it binds a truck at all hours."""
    types = ("restriction:hgv", "restriction", "restriction:motor_vehicle")
    kind = next((tags[key] for key in types if tags.get(key)), "")
    excepted = {word.strip() for word in tags.get("except", "").split(";")}
    if tags.get("type") not in types or "_on_red" in kind or excepted & {"hgv", "motor_vehicle"}:
        return None
    return "no" if kind.startswith("no_") else "only" if kind.startswith("only_") else None


def _is_let_in(tags: Tags) -> bool:
    names_trucks = any(key in tags for key in ("hgv", "motorcar", "motor_vehicle"))
    return names_trucks and access_of(tags) != "banned"


def _directions(tags: Tags) -> tuple[bool, bool]:
    one_way = tags.get("oneway:hgv") or tags.get("oneway:motor_vehicle") or tags.get("oneway")
    if one_way is None:
        is_roundabout = tags.get("junction") in ("roundabout", "circular")
        one_way = "yes" if is_roundabout or tags.get("highway") == "motorway" else "no"
    against = one_way in ("-1", "reverse", "reversible")
    return not against, one_way not in ("yes", "true", "1", "reversible")


def _speed(tags: Tags, highway: str, direction: str) -> float:
    _, usual, most = CLASSES[highway]
    keys = ("maxspeed", "maxspeed:hgv")
    limits = [tags.get(key + direction) or tags.get(key, "") for key in keys]
    limit = min(_ZONE_LIMITS.get(text.rpartition(":")[2]) or _figure(text) for text in limits)
    speed = usual if math.isinf(limit) else min(most, SHARE_OF_LIMIT * limit)
    return max(1.0, min(speed, _ROUGH_SPEED) if tags.get("surface") in _ROUGH else speed)


def _figure(text: str) -> float:
    """In metres, tonnes or km/h. Infinite where it is no figure: none, default, signals."""
    if not text or not (found := _FIGURE.match(text.strip().lower())):
        return math.inf
    value = float(found[1].replace(",", ".")) * _UNITS.get(found[2], 1.0)
    return value + float(found[3] or 0) * 0.0254 or math.inf
