"""A day at the cross-dock. Times are minutes after midnight; None means no limit.

Nothing here checks its values, so that an editor can hold a day that is still wrong:
`validate` lists what is.
"""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Annotated, Any, Literal

from dockplan.model.day.fields import LARGEST, POSITIVE, Field, fields_of
from dockplan.model.day.roads import Roads

Side = Literal["pickup", "delivery"]
SIDES: tuple[Side, Side] = ("pickup", "delivery")

TOLERANCE = 1e-6
MAX_ORDERS = 5_000
MAX_TRUCKS = 5_000
MAX_ROUNDS = 20

# fmt: off


@dataclass(frozen=True)
class Place:
    """A position in km (x, y) or degrees (lat, lon). With a road table it may have neither."""

    id: Annotated[str, Field(
        "id", "Place", "A name that no other place has.",
        "place id,name,location,id,site,town,city")]
    x: Annotated[float | None, Field(
        "number", "x", "Kilometres to the east.", "x", "km", low=-LARGEST)] = None
    y: Annotated[float | None, Field(
        "number", "y", "Kilometres to the north.", "y", "km", low=-LARGEST)] = None
    lat: Annotated[float | None, Field(
        "degrees", "Latitude", "Degrees north; south is negative.",
        "lat,latitude", low=-90, high=90, short="Latitude (°)")] = None
    lon: Annotated[float | None, Field(
        "degrees", "Longitude", "Degrees east; west is negative.",
        "lon,longitude,long,lng",
        low=-180, high=180, short="Longitude (°)")] = None
    arrival_minutes: Annotated[float, Field(
        "minutes", "Arrival minutes", "To park and check in: once a call, however many orders.",
        "check in,check in minutes,check in time,parking minutes",
        short="Arrival\n(min)", since=2, topic="arrival")] = 0.0
    address: Annotated[str, Field(
        "text", "Address", "Printed on the driver's sheet.", "street,street address",
        since=2, topic="details")] = ""
    phone: Annotated[str, Field(
        "text", "Phone", "Printed on the driver's sheet.",
        "telephone,tel,phone number,phone no,mobile", since=2, topic="details")] = ""
    notes: Annotated[str, Field(
        "text", "Notes", "Printed on the driver's sheet.", "note,remarks,comments,instructions",
        since=2, topic="details")] = ""
    usual_open: Annotated[float | None, Field(
        "time", "Usually from", "For a new order here that gives no hours.",
        "opens,open,opening time,open from,from", short="Usually\nfrom",
        since=2, topic="usual")] = None
    usual_close: Annotated[float | None, Field(
        "time", "Usually to", "For a new order here that gives no hours.",
        "closes,close,closing time,open until,until,to", after="usual_open",
        short="Usually\nuntil", since=2, topic="usual")] = None
    usual_minutes: Annotated[float | None, Field(
        "minutes", "Usual minutes", "At the stop, for a new order here that gives none.",
        "minutes,service minutes,service time,stop time,duration", short="Usual\n(min)",
        since=2, topic="usual")] = None
    found: Annotated[str, Field(
        "text", "Found as", "What a look-up matched: a house, street, postcode or town.",
        since=2, topic="found")] = ""
    doubt: Annotated[str, Field(
        "text", "To check", "Why that match may be wrong. Clear it once you have looked.",
        since=2, topic="found")] = ""

    @cached_property
    def position(self) -> tuple[float, float] | None:
        """East and north: (x, y) or (lon, lat)."""
        if self.lat is not None and self.lon is not None:
            return self.lon, self.lat
        if self.x is not None and self.y is not None:
            return self.x, self.y
        return None


@dataclass(frozen=True)
class Dock:
    """Where trucks unload and load, and how long hand-overs take there."""

    place: Annotated[str, Field(
        "place", "Dock place", "Where trucks unload and load.", "dock", short="Place")]
    open: Annotated[float, Field("time", "Dock opens", "", "open,opens", short="Opens")] = 0.0
    close: Annotated[float | None, Field(
        "time", "Dock closes", "", "close,closes",
        after="open", short="Closes", none="never")] = None
    setup_minutes: Annotated[float, Field(
        "minutes", "Set-up minutes", "For each unloading or loading.", short="Set-up (min)")] = 0.0
    minutes_per_unit: Annotated[float, Field(
        "minutes", "Minutes per unit", "Added to set-up.", short="Handling (min a unit)")] = 0.0
    doors: Annotated[int | None, Field(
        "count", "Doors", "How many trucks can unload or load at once.", "dock doors,bays",
        none="no limit", since=2, topic="doors")] = None
    inbound_doors: Annotated[int | None, Field(
        "count", "Inbound doors", "Instead of Doors: how many trucks can unload at once.",
        "unloading doors", none="no limit", since=2, topic="doors")] = None
    outbound_doors: Annotated[int | None, Field(
        "count", "Outbound doors", "Instead of Doors: how many trucks can load at once.",
        "loading doors", none="no limit", since=2, topic="doors")] = None

    def doors_for(self, side: Side) -> int | None:
        """How many trucks can unload (after their pickups) or load at once."""
        own = self.inbound_doors if side == "pickup" else self.outbound_doors
        return own if self.doors is None else self.doors

    def handling_minutes(self, quantity: float) -> float:
        """How long one truck takes to unload, or to load, this much."""
        return self.setup_minutes + self.minutes_per_unit * quantity


@dataclass(frozen=True)
class Truck:
    """A vehicle. In each of its rounds it picks up, calls at the dock, and delivers."""

    id: Annotated[str, Field(
        "id", "Truck", "A name that no other truck has.",
        "truck id,vehicle,vehicle id,id,name,registration,lorry")]
    capacity: Annotated[float, Field(
        "number", "Capacity", "The most that one tour carries.", "cap,pallets,max load,payload")]
    speed: Annotated[float, Field(
        "number", "Speed", "Not used where roads have minutes.", "speed,average speed", "km/h",
        low=POSITIVE, short="Speed\n(km/h)")] = 60.0
    cost_per_km: Annotated[float, Field(
        "money", "Cost per km", "The cost of driving one kilometre.",
        "cost km,km cost,rate per km", short="Cost\na km")] = 1.0
    fixed_cost: Annotated[float, Field(
        "money", "Fixed cost", "Paid if the truck is used at all.",
        "fixed,day rate,cost per day", short="Fixed\ncost")] = 0.0
    start: Annotated[float | None, Field(
        "time", "Shift start", "When it may first leave.",
        "start,from,available from,starts at,starts",
        short="Shift\nstarts", none="any")] = None
    end: Annotated[float | None, Field(
        "time", "Shift end", "When its day must be over.", "end,to,until,available to,ends at,ends",
        after="start", short="Shift\nends", none="any")] = None
    time_factor: Annotated[float, Field(
        "number", "Time factor", "Multiplies the road table's minutes.",
        low=POSITIVE, short="Time\nfactor")] = 1.0
    max_weight: Annotated[float | None, Field(
        "number", "Max weight", "The heaviest load of one tour.",
        "max weight,maximum weight,weight limit,weight capacity,weight,payload?,max load?", "kg",
        short="Max weight\n(kg)", none="no limit", since=2, topic="loads")] = None
    max_volume: Annotated[float | None, Field(
        "number", "Max volume", "The bulkiest load of one tour.",
        "max volume,maximum volume,volume limit,volume capacity,volume,cube,cbm", "m³",
        short="Max volume\n(m³)", none="no limit", since=2, topic="loads")] = None
    has: Annotated[tuple[str, ...], Field(
        "words", "Equipment", "What it has, with commas: chilled, tail lift.",
        "has,skills,features,capabilities", since=2, topic="equipment", binds=False)] = ()
    cost_per_hour: Annotated[float, Field(
        "money", "Cost per hour", "Paid for the whole duty, waits and breaks included.",
        "hourly cost,hourly rate,rate per hour,wage", short="Cost\nan hour",
        since=2, topic="duty")] = 0.0
    max_duty_minutes: Annotated[float | None, Field(
        "minutes", "Max duty minutes", "From its first step to its last, such as 780 or 13 h.",
        "max duty,duty limit,max duty time,max duty hours,max hours,max shift,max working time",
        short="Max duty\n(min)", none="no limit", since=2, topic="duty")] = None
    max_driving_minutes: Annotated[float | None, Field(
        "minutes", "Max driving minutes", "At the wheel, over the whole day, such as 540 or 9 h.",
        "max driving,driving limit,max driving time,max driving hours,max drive time",
        short="Max driving\n(min)", none="no limit", since=2, topic="duty")] = None
    break_after_minutes: Annotated[float | None, Field(
        "minutes", "Break after minutes", "The most driving between breaks, such as 270.",
        "break after,driving before break", low=1,
        short="Break after\n(min)", none="never", since=2, topic="breaks")] = None
    break_minutes: Annotated[float, Field(
        "minutes", "Break minutes", "The length of a break.", "break,break length,break duration",
        short="Break\n(min)", since=2, topic="breaks", binds=False)] = 0.0
    driver: Annotated[str, Field(
        "text", "Driver", "Printed on the driver's sheet.", "driver name",
        since=2, topic="details")] = ""
    max_rounds: Annotated[int, Field(
        "count", "Rounds", "How often it may call at the dock, to unload and load again.",
        "max rounds,max trips,trips?,runs?", low=1, high=MAX_ROUNDS,
        since=3, topic="rounds")] = 1
    start_place: Annotated[str | None, Field(
        "place", "Starts at", "Where it is parked before its day. Empty means the dock.",
        "starts from,start,starts,from", short="Starts\nat", none="the dock",
        since=3, topic="yards")] = None
    end_place: Annotated[str | None, Field(
        "place", "Ends at", "Where it goes after its last round. Empty means the dock.",
        "returns to,end,ends,to", short="Ends\nat", none="the dock",
        since=3, topic="yards")] = None
    ends_at_last_stop: Annotated[bool, Field(
        "flag", "Ends at last stop", "It stays where its last stop is, as a hired truck does.",
        "one way,open route,no return", since=3, topic="yards")] = False


@dataclass(frozen=True)
class Stop:
    """One end of an order. Service starts within [open, close]; `truck` pins it to a truck."""

    # In a list of orders, these headings also name the side, or follow a column that does.
    place: Annotated[str, Field(
        "place", "{Party}", "The place of the {side}.",
        ",name,place,location,site,city,town,id,code,no")]
    open: Annotated[float, Field(
        "time", "{Side} from", "The first start of service.",
        "from,open,opens,opening,start,earliest,after,begin,ready,time from,from time,start time,"
        "open time,opening time,ready time,earliest time,time start,window start,window from,"
        "window open,window opens,time window start,time window from,tw start,tw open",
        short="{Side}\nfrom")] = 0.0
    close: Annotated[float | None, Field(
        "time", "{Side} to", "The last start of service.",
        "to,close,closes,closing,end,latest,until,till,by,before,due,deadline,time to,to time,"
        "end time,close time,closing time,due time,latest time,time end,window end,window to,"
        "window close,window closes,time window end,time window to,tw end,tw close",
        after="open", short="{Side}\nuntil", none="any")] = None
    service_minutes: Annotated[float, Field(
        "minutes", "{Side} minutes", "Time at the stop.",
        "minutes,min,mins,service,service minutes,service min,service time,duration,time min,"
        "time minutes,stop time,handling time,dwell",
        short="{Side}\n(min)")] = 0.0
    truck: Annotated[str | None, Field(
        "truck", "{Side} truck", "Pins the {side} to this truck. Empty means any truck.",
        "truck,vehicle,pin,pinned to,pinned truck", short="{Side}\npinned to", none="any")] = None
    needs: Annotated[tuple[str, ...], Field(
        "words", "{Side} needs", "What the truck must have for the {side} alone: tail lift.",
        "needs,equipment,skills,requires,requirements", short="{Side}\nneeds",
        since=2, topic="equipment")] = ()
    closed: Annotated[tuple[tuple[float, float], ...], Field(
        "spans", "{Side} closed", "When service cannot start: 12:00-13:30, 15:00-15:30.",
        "closed,closed hours,shut,lunch,lunch break", short="{Side}\nclosed",
        since=2, topic="closed")] = ()
    by_others: Annotated[bool, Field(
        "flag", "{Side} by others", "No truck of ours goes there: {others}",
        "by others,by third party", short="{Side}\nby others", since=2, topic="others")] = False


@dataclass(frozen=True)
class Order:
    """Goods bought at the pickup and sold at the delivery, whole or not at all."""

    id: Annotated[str, Field(
        "id", "Order", "A name that no other order has.",
        "order id,order no,order number,order nr,order ref,order reference,order name,id,"
        "ref,reference,po,po number,"
        "shipment,shipment id,job,job id,orders,no,nr,number")]
    quantity: Annotated[float, Field(
        "number", "Quantity", "In the unit of the trucks' capacity.",
        "qty,order quantity,order qty,units,pallets,no of pallets,"
        "demand,pcs,pieces,load?,amount?,size?",
        low=POSITIVE, per="order")]
    pickup: Stop
    delivery: Stop
    buy_price: Annotated[float, Field(
        "money", "Buy price", "What the supplier is paid for a unit.",
        "buying price,purchase price,cost price,unit cost,buy,unit buy price,"
        "supplier price,purchase?,cost?", short="Buy\n(a unit)", per="unit")] = 0.0
    sell_price: Annotated[float, Field(
        "money", "Sell price", "What the customer pays for a unit.",
        "selling price,sale price,sales price,sell,unit sell price,"
        "customer price,sale?,unit price?,price?", short="Sell\n(a unit)", per="unit")] = 0.0
    required: Annotated[bool, Field(
        "flag", "Required", "Must be served, even at a loss.",
        "mandatory,must,must serve,must deliver,compulsory,obligatory,is required",
    )] = False
    excluded: Annotated[bool, Field(
        "flag", "Excluded", "Must not be served.",
        "exclude,skip,is excluded,on hold?,cancelled?,canceled?")] = False
    weight: Annotated[float, Field(
        "number", "Weight", "Of the whole order.",
        "weight,total weight,gross weight,order weight,kg,kgs,tonnes", "kg",
        short="Weight\n(kg)", per="order", since=2, topic="loads", binds=False)] = 0.0
    volume: Annotated[float, Field(
        "number", "Volume", "Of the whole order.", "volume,total volume,m3,cbm,cube", "m³",
        short="Volume\n(m³)", per="order", since=2, topic="loads", binds=False)] = 0.0
    needs: Annotated[tuple[str, ...], Field(
        "words", "Needs", "What both of its trucks must have, with commas: chilled.",
        "equipment,skills,required skills,requires,requirements,vehicle requirements",
        since=2, topic="equipment")] = ()
    notes: Annotated[str, Field(
        "text", "Notes", "Printed on the driver's sheet.",
        "note,remarks,remark,comments,comment,instructions", since=2, topic="details")] = ""

    def stop(self, side: Side) -> Stop:
        return self.pickup if side == "pickup" else self.delivery

    def needs_at(self, side: Side) -> frozenset[str]:
        return frozenset((*self.needs, *self.stop(side).needs))

    @property
    def own_sides(self) -> tuple[Side, ...]:
        """The sides on which one of our trucks makes the stop."""
        return SIDES[self.pickup.by_others : 2 - self.delivery.by_others]

    @property
    def purchase(self) -> float:
        return self.quantity * self.buy_price

    @property
    def revenue(self) -> float:
        return self.quantity * self.sell_price

    @property
    def margin(self) -> float:
        return self.revenue - self.purchase


@dataclass(frozen=True)
class Instance:
    """Everything that is known about one day before it is planned."""

    dock: Dock
    places: tuple[Place, ...] = ()
    trucks: tuple[Truck, ...] = ()
    orders: tuple[Order, ...] = ()
    name: Annotated[str, Field(
        "text", "Day name", "Printed on the sheets.", "name", short="Name of the day")] = ""
    budget: Annotated[float | None, Field(
        "money", "Budget", "The most to spend on purchases.", none="no limit")] = None
    detour: Annotated[float, Field(
        "number", "Detour factor", "Road distance over straight distance.", "detour",
        low=POSITIVE)] = 1.0
    roads: Roads | None = None
    date: Annotated[str, Field(
        "date", "Date", "The planning day, such as 2027-03-15.", "planning day",
        since=2, topic="details")] = ""
    currency: Annotated[str, Field(
        "text", "Currency", "Of the prices and costs, such as EUR.", since=2, topic="details")] = ""
    usual_open: Annotated[float | None, Field(
        "time", "Stops usually from", "For a new order, where neither it nor its place has hours.",
        none="any", since=2, topic="usual")] = None
    usual_close: Annotated[float | None, Field(
        "time", "Stops usually to", "For a new order, where neither it nor its place has hours.",
        after="usual_open", none="any", since=2, topic="usual")] = None
    usual_minutes: Annotated[float | None, Field(
        "minutes", "Usual minutes at a stop", "For each new order, unless it or its place says.",
        none="0", since=2, topic="usual")] = None
    map: Annotated[str, Field(
        "text", "Map extract", "The OpenStreetMap file from which the road table is filled.",
        since=2, topic="map")] = ""
    truck_height: Annotated[float | None, Field(
        "number", "Truck height", "Lower bridges on the map are avoided.", unit="m",
        low=POSITIVE, high=10, none="4", since=2, topic="map")] = None
    truck_weight: Annotated[float | None, Field(
        "number", "Truck weight", "Laden. Roads on the map with a lower limit are avoided.",
        unit="t", low=POSITIVE, high=500, none="18", since=2, topic="map")] = None

    @cached_property
    def place_by_id(self) -> dict[str, Place]:
        return {place.id: place for place in self.places}

    @cached_property
    def truck_by_id(self) -> dict[str, Truck]:
        return {truck.id: truck for truck in self.trucks}

    @cached_property
    def order_by_id(self) -> dict[str, Order]:
        return {order.id: order for order in self.orders}

    @cached_property
    def in_degrees(self) -> bool:
        return any(place.lat is not None for place in self.places)

    def start_of(self, truck: Truck) -> str:
        """Gives the place where the truck begins its day."""
        return truck.start_place or self.dock.place

    def end_of(self, truck: Truck) -> str | None:
        """Gives the place where the truck ends its day; None if that is its last stop."""
        return None if truck.ends_at_last_stop else truck.end_place or self.dock.place

    @cached_property
    def has_rounds_or_yards(self) -> bool:
        """Tells whether any truck's day can be other than one round from the dock and back."""
        dock = self.dock.place
        return any(
            (truck.max_rounds, self.start_of(truck), self.end_of(truck)) != (1, dock, dock)
            for truck in self.trucks
        )

    def shift(self, truck: Truck) -> tuple[float, float]:
        """When the truck can first leave and must be back, given the dock's hours."""
        return (
            max(self.dock.open, truck.start or 0.0),
            min(or_infinity(self.dock.close), or_infinity(truck.end)),
        )

# fmt: on


def with_position(place: Place, of: Place) -> Place:
    """What a look-up said of the old position does not hold for a new one."""
    moved = replace(place, x=of.x, y=of.y, lat=of.lat, lon=of.lon)
    return moved if moved == place else replace(moved, found="", doubt="")


def on_side(side: Side, part: Field) -> Field:
    """A field of a stop, as its order has it."""
    party = "Supplier" if side == "pickup" else "Customer"
    others = {
        "pickup": "the goods are at the dock from the pickup's first time.",
        "delivery": "the goods are collected at the dock, if unloaded by the delivery's last time.",
    }
    return part.under(side, side=side, Side=side.title(), Party=party, others=others[side])


ORDER_FIELDS = (*fields_of(Order), *(on_side(s, part) for s in SIDES for part in fields_of(Stop)))
_DECLARED = (field for kind in (Instance, Dock, Place, Truck) for field in fields_of(kind))
# That of the day, plan and workbook formats alike. Dockplan reads every version up to it.
NEWEST_VERSION = max(field.since for field in (*_DECLARED, *ORDER_FIELDS))

_NAMING: dict[str, Any] = {
    f.key: f.default for f in fields_of(Truck) if f.kind == "id" or f.topic == "details"
}


def anonymous(truck: Truck) -> Truck:
    """The truck without its name and details, so that trucks that work alike are equal."""
    return replace(truck, **_NAMING)


# Rules 4 and 12: a measure of an order, the truck's limit on it, and its unit as it is printed.
LOADS = (
    ("quantity", "capacity", ""),
    ("weight", "max_weight", " kg"),
    ("volume", "max_volume", " m³"),
)


def or_infinity(limit: float | None) -> float:
    return float("inf") if limit is None else limit
