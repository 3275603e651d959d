"""The sheets of a workbook and their columns: a day's fields, and a few that only sheets have."""

from dataclasses import replace

from dockplan.model.fields import Field, Kind, fields_of
from dockplan.model.instance import SIDES, Dock, Instance, Order, Place, Side, Stop, on_side
from dockplan.model.plan import STEPS
from dockplan.model.wording import plain

WORKBOOK_VERSION = 2


def _column(key: str, label: str, kind: Kind, headings: str = "") -> Field:
    return Field(kind, label, headings=headings, key=key)


SIDE_WORDS: dict[Side, str] = {
    "pickup": "supplier,pickup,collection,collect,origin,vendor,source,shipper,sender,seller,"
    "loading,leverandør,afhentning,lieferant,abholung,fournisseur,proveedor,pu",
    "delivery": "customer,delivery,deliver,destination,dest,dropoff,drop,consignee,client,buyer,"
    "recipient,receiver,unloading,kunde,levering,lieferung,cliente,del",
}
_PLACE = {field.key: field for field in fields_of(Place)}
_STOP = {field.key: field for field in fields_of(Stop)}
PLACE_DETAILS = tuple(field for field in fields_of(Place) if field.topic)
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
        "window,time window,slot,time slot,hours,opening hours,times,time,,tid,zeitfenster",
    ),
    *_STOP.values(),
    *(
        replace(f, label="{Party} " + f.label.lower(), headings=f"{f.label},{f.headings}")
        for f in PLACE_DETAILS
    ),
)
_WHOLE_HEADINGS = {"pickup.place": "collect from,ship from", "delivery.place": "deliver to,ship to"}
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
)
DAY_COLUMNS = (
    *fields_of(Instance)[:2],
    *fields_of(Dock),
    *fields_of(Instance)[2:],
    _column("version", "Workbook version", "number"),
)
PLAN_COLUMNS = (
    _column("truck", "Truck", "text"),
    _column("side", "Tour", "text"),
    _column("stop", "Stop", "number"),
    _column("order", "Order", "text"),
)
TIMES_COLUMNS = (
    _column("truck", "Truck", "text"),
    *(_column(step, step.title(), "time") for step in STEPS),
    _column("breaks", "Breaks", "text"),
)
PAIR_COLUMNS = (
    _column("from", "From", "text", "origin,source,start,from place,from id,origin id,fra,von"),
    _column(
        "to", "To", "text", "destination,target,end,dest,to place,to id,destination id,til,nach"
    ),
    _column(
        "km",
        "km",
        "number",
        "distance,dist,kilometres,kilometers,road km,length,miles,metres,meters,afstand,entfernung",
    ),
    _column(
        "minutes",
        "Minutes",
        "minutes",
        "min,mins,time,duration,travel time,driving time,drive time,seconds,hours,minutter,minuten",
    ),
)

_ROLES = {
    "orders": "orders,order,order list,ordrer,aufträge",
    "trucks": "trucks,vehicles,fleet",
    "places": "places,locations",
    "day": "day,dock",
    "plan": "plan",
    "times": "plan times",
    "km": "road km,roads,distances",
    "minutes": "road minutes",
    "help": "read me",
}


def sheet_role(name: str) -> str:
    """What a sheet of this name holds, or "" where the name says nothing."""
    return next((role for role, names in _ROLES.items() if plain(name) in names.split(",")), "")
