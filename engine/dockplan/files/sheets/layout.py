"""The sheets of a workbook and their columns: a day's fields, and a few that only sheets have."""

from dataclasses import replace

from dockplan.files.sheets.vocabulary import bare, bare_words, keys_of, words
from dockplan.model.day.fields import Field, Kind, fields_of
from dockplan.model.day.instance import SIDES, Dock, Instance, Order, Place, Stop, Truck, on_side
from dockplan.model.plan.routes import STEPS


def _column(key: str, label: str, kind: Kind, headings: str = "") -> Field:
    return Field(kind, label, headings=headings, key=key)


_PLACE = {field.key: field for field in fields_of(Place)}
_STOP = {field.key: field for field in fields_of(Stop)}
PLACE_DETAILS = tuple(field for field in fields_of(Place) if field.topic not in (None, "found"))
# What many lists keep apart from the street. They are joined to the address.
ADDRESS_PARTS = (
    _column("house", "House number", "text", "house number,house no,street number"),
    _column("line2", "Address line 2", "text", "address line 2,address 2,street 2"),
    _column("postcode", "Postcode", "text", "postcode,postal code,zip,zip code"),
    _column("town", "Town", "text", "town,city"),
    _column("state", "State", "text", "state,province"),
)
# A list of orders may define its places in passing, and give a window in one cell.
STOP_PARTS = (
    _STOP.pop("place"),
    *(replace(_PLACE[key], label="{Party} " + key) for key in ("lat", "lon")),
    _column(
        "position",
        "{Party} lat and lon",
        "position",
        "coordinates,coords,gps,position,lat lon,lat long,lat lng",
    ),
    _column("x", "{Party} x", "number", "x,x km,easting"),
    _column("y", "{Party} y", "number", "y,y km,northing"),
    *map(_STOP.pop, ("open", "close")),
    _column(
        "window",
        "{Side} window",
        "window",
        "window,time window,slot,time slot,hours,opening hours,times,time,",
    ),
    _column("date", "{Side} date", "date", "date"),
    *_STOP.values(),
    *(
        replace(f, label="{Party} " + f.label.lower(), headings=f"{f.label},{f.headings}")
        for f in PLACE_DETAILS
        if f.topic != "usual"
    ),
    *(replace(part, label="{Party} " + part.label.lower()) for part in ADDRESS_PARTS),
)
_WHOLE_HEADINGS = {"pickup.place": "collect from,ship from", "delivery.place": "deliver to,ship to"}
_OF_A_ROW = (_column("status", "Status", "text"), _column("date", "Date", "date"))
ORDER_COLUMNS = (
    *fields_of(Order),
    *(
        replace(on_side(side, part), headings=_WHOLE_HEADINGS.get(f"{side}.{part.key}", ""))
        for side in SIDES
        for part in STOP_PARTS
    ),
    _column(
        "service_minutes",
        "Minutes at both stops",
        "minutes",
        "service,service minutes,service min,service time,stop time,minutes per stop",
    ),
    *_OF_A_ROW,
)
# A list with a row for each stop. Without a column for the side, its rows are deliveries.
STOP_ROW_COLUMNS = (
    *fields_of(Order),
    *(
        part.under("stop", side="stop", Side="Stop", Party="Place", others="")
        for part in STOP_PARTS
    ),
    _column("side", "Pickup or delivery", "text"),
    _OF_A_ROW[0],
)
# The columns that name a yard, each with the word that labels its position and address.
YARDS = {"yard": "Yard", "start_place": "Start", "end_place": "End"}
_LOCATING = ("lat", "lon", "position", "x", "y", "address", "house", "postcode", "town")
FLEET_COLUMNS = (
    *fields_of(Truck),
    _column("count", "Count", "count"),
    _column("yard", "Starts and ends at", "place", "yard,home,parked at"),
    _column("returns", "Comes back", "flag", "returns,return"),
    *(
        replace(part.under(key, Party=word), headings="")
        for key, word in YARDS.items()
        for part in STOP_PARTS
        if part.key in _LOCATING
    ),
)
PLACE_COLUMNS = (
    *fields_of(Place),
    replace(STOP_PARTS[3], label="Lat and lon"),
    *ADDRESS_PARTS,
    _column("window", "Usual hours", "window", "hours,opening hours,opening times,time window"),
)
DAY_COLUMNS = (
    *fields_of(Instance)[:2],
    *fields_of(Dock),
    *fields_of(Instance)[2:],
    _column("version", "Workbook version", "number"),
)
# A plan in which no truck has a second round is written without this column.
ROUND = _column("round", "Round", "count")
PLAN_COLUMNS = (
    _column("truck", "Truck", "text"),
    ROUND,
    _column("side", "Tour", "text"),
    _column("stop", "Stop", "number"),
    _column("order", "Order", "text"),
)
TIMES_COLUMNS = (
    _column("truck", "Truck", "text"),
    ROUND,
    *(_column(step, step.title(), "time") for step in STEPS),
    _column("breaks", "Breaks", "text"),
    _column("locked", "Locked", "words"),
    _column("aboard", "Stays on board", "words"),
    _column("held", "Held up", "spans"),
    _column("lost", "Out of service", "time"),
    _column("now", "Planned again at", "time"),
)
PAIR_COLUMNS = (
    _column("from", "From", "text"),
    _column("to", "To", "text"),
    _column("km", "km", "number"),
    _column("minutes", "Minutes", "minutes"),
)
_VOCABULARY = (
    (ORDER_COLUMNS, "order"),
    (STOP_PARTS, "stop"),
    (STOP_ROW_COLUMNS, "order"),
    (FLEET_COLUMNS, "truck"),
    (PLACE_COLUMNS, "place"),
    (PAIR_COLUMNS, "pair"),
)


def headings_of(field: Field, fields: tuple[Field, ...]) -> list[str]:
    """What other people call a field of this kind of table, the likeliest first."""
    table = next((name for known, name in _VOCABULARY if known is fields), "")
    parent, _, part = field.key.rpartition(".")
    is_of_a_stop = parent == "stop" or field in ADDRESS_PARTS
    foreign = words("stop", part) if is_of_a_stop else words(table, field.key)
    return [*(field.headings.split(",") if field.headings else []), *foreign]


def sheet_role(name: str) -> str:
    """What a sheet of this name holds, or "" where the name says nothing."""
    return next((role for role in keys_of("sheet") if bare(name) in bare_words("sheet", role)), "")
