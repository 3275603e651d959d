"""Every field of a day that can be edited, named as in the file format."""

from dataclasses import dataclass, replace
from operator import attrgetter
from typing import Any, Literal, TypeVar

from dockplan.model.instance import Instance, Side

Kind = Literal[
    "id", "text", "place", "truck", "number", "money", "minutes", "degrees", "time", "flag"
]
Table = Literal["orders", "trucks", "places"]
Record = TypeVar("Record")

TIME_HELP = "Write 8:00 or 15:30, and 4:00 (+1) for the next day."


@dataclass(frozen=True)
class Field:
    """An empty cell stands for `blank`, unless the field is `needed`. None shows as `none`."""

    name: str
    title: str
    kind: Kind
    help: str
    blank: Any = None
    needed: bool = False
    none: str = ""

    @property
    def numeric(self) -> bool:
        return self.kind in ("number", "money", "minutes", "degrees", "time")

    def get(self, record: object) -> Any:
        return attrgetter(self.name)(record)

    def put(self, record: Record, value: object) -> Record:
        changed: Record = _with_value(record, self.name, value)
        return changed


def _with_value(record: Any, path: str, value: object) -> Any:
    name, _, rest = path.partition(".")
    inner = _with_value(getattr(record, name), rest, value) if rest else value
    return replace(record, **{name: inner})


def _visit_fields(side: Side, party: str) -> tuple[Field, ...]:
    title = side.capitalize()
    earliest, latest = (f"The {end} start of service. {TIME_HELP}" for end in ("first", "last"))
    return (
        Field(f"{side}.place", party, "place", f"The place of the {side}.", ""),
        Field(f"{side}.open", f"{title}\nfrom", "time", earliest, 0.0),
        Field(f"{side}.close", f"{title}\nuntil", "time", latest, none="any"),
        Field(f"{side}.service_minutes", f"{title}\n(min)", "minutes", "Time at the stop.", 0.0),
    )


def _pin_field(side: Side) -> Field:
    help = f"Pins the {side} to this truck. Empty means any truck."
    return Field(f"{side}.truck", f"{side.capitalize()}\npinned to", "truck", help, none="any")


ORDER_FIELDS = (
    Field("id", "Order", "id", "A name that no other order has.", ""),
    Field("quantity", "Quantity", "number", "In the unit of the trucks' capacity.", needed=True),
    Field("buy_price", "Buy\n(a unit)", "money", "What the supplier is paid for a unit.", 0.0),
    Field("sell_price", "Sell\n(a unit)", "money", "What the customer pays for a unit.", 0.0),
    *_visit_fields("pickup", "Supplier"),
    *_visit_fields("delivery", "Customer"),
    Field("required", "Required", "flag", "Must be served, even at a loss.", False),
    Field("excluded", "Excluded", "flag", "Must not be served.", False),
    _pin_field("pickup"),
    _pin_field("delivery"),
)

TRUCK_FIELDS = (
    Field("id", "Truck", "id", "A name that no other truck has.", ""),
    Field("capacity", "Capacity", "number", "The most that one tour carries.", needed=True),
    Field("speed", "Speed\n(km/h)", "number", "Not used where roads have minutes.", 60.0),
    Field("cost_per_km", "Cost\na km", "money", "The cost of driving one kilometre.", 1.0),
    Field("fixed_cost", "Fixed\ncost", "money", "Paid if the truck is used at all.", 0.0),
    Field("start", "Shift\nstarts", "time", f"When it may first leave. {TIME_HELP}", none="any"),
    Field("end", "Shift\nends", "time", f"When it must be back. {TIME_HELP}", none="any"),
    Field("time_factor", "Time\nfactor", "number", "Multiplies the road table's minutes.", 1.0),
)

PLACE_ID = Field("id", "Place", "id", "A name that no other place has.", "")
KM_FIELDS = (
    Field("x", "x (km)", "number", "Kilometres to the east."),
    Field("y", "y (km)", "number", "Kilometres to the north."),
)
DEGREE_FIELDS = (
    Field("lat", "Latitude (°)", "degrees", "Degrees north; south is negative."),
    Field("lon", "Longitude (°)", "degrees", "Degrees east; west is negative."),
)

# These are fields of the Instance itself.
DAY_FIELDS = (
    Field("name", "Name of the day", "text", "Printed on the sheets.", ""),
    Field("budget", "Budget", "money", "The most to spend on purchases.", none="no limit"),
    Field("detour", "Detour factor", "number", "Road distance over straight distance.", 1.0),
)
DOCK_FIELDS = (
    Field("dock.place", "Place", "place", "Where every tour starts and ends.", ""),
    Field("dock.open", "Opens", "time", TIME_HELP, 0.0),
    Field("dock.close", "Closes", "time", TIME_HELP, none="never"),
    Field("dock.setup_minutes", "Set-up (min)", "minutes", "For each unloading or loading.", 0.0),
    Field("dock.minutes_per_unit", "Handling (min a unit)", "minutes", "Added to set-up.", 0.0),
)


def fields_of(table: Table, instance: Instance) -> tuple[Field, ...]:
    """A table's columns. Places show the kind of position in use, or both until there is one."""
    if table != "places":
        return ORDER_FIELDS if table == "orders" else TRUCK_FIELDS
    km = any(place.x is not None or place.y is not None for place in instance.places)
    degrees = any(place.lat is not None or place.lon is not None for place in instance.places)
    if km == degrees:
        return (PLACE_ID, *KM_FIELDS, *DEGREE_FIELDS)
    return (PLACE_ID, *(KM_FIELDS if km else DEGREE_FIELDS))


def field_named(section: str, name: str) -> Field | None:
    """The field that a Problem points at."""
    known = {
        "orders": ORDER_FIELDS,
        "trucks": TRUCK_FIELDS,
        "places": (PLACE_ID, *KM_FIELDS, *DEGREE_FIELDS),
        "dock": DOCK_FIELDS,
        "day": DAY_FIELDS,
    }
    wanted = f"dock.{name}" if section == "dock" else name
    return next((field for field in known.get(section, ()) if field.name == wanted), None)
