"""The columns of each sheet: the heading that Dockplan writes, and what others call it."""

from dataclasses import dataclass
from typing import Literal

from dockplan.files.sheets.to_day.cell_values import plain
from dockplan.model.instance import SIDES, Side

WORKBOOK_VERSION = 1

Kind = Literal["text", "number", "degrees", "position", "minutes", "time", "window", "flag"]


@dataclass(frozen=True)
class Field:
    """`key` is the name in the JSON format. `names` is a list with commas, best first; a name
    that ends in ? is a guess, and the user is told of it."""

    key: str
    label: str
    kind: Kind
    names: str = ""


SIDE_WORDS: dict[Side, str] = {
    "pickup": "supplier,pickup,collection,collect,origin,vendor,source,shipper,sender,seller,"
    "loading,leverandør,afhentning,lieferant,abholung,fournisseur,proveedor,pu",
    "delivery": "customer,delivery,deliver,destination,dest,dropoff,drop,consignee,client,buyer,"
    "recipient,receiver,unloading,kunde,levering,lieferung,cliente,del",
}
_LAT = "lat,latitude,breddegrad,breitengrad"
_LON = "lon,longitude,long,lng,længdegrad,längengrad"
_OPENS = (
    "from,open,opens,opening,start,earliest,after,begin,ready,time from,from time,start time,"
    "open time,opening time,ready time,earliest time,time start,window start,window from,"
    "window open,window opens,time window start,time window from,tw start,tw open,fra,von,ab"
)
_CLOSES = (
    "to,close,closes,closing,end,latest,until,till,by,before,due,deadline,time to,to time,end time,"
    "close time,closing time,due time,latest time,time end,window end,window to,window close,"
    "window closes,time window end,time window to,tw end,tw close,til,bis"
)
# A stop's columns. Their headings also hold one of SIDE_WORDS, or follow a column that does.
STOP_PARTS = (
    Field("place", "{party}", "text", ",name,place,location,site,city,town,address,id,code,no"),
    Field("lat", "{party} lat", "degrees", _LAT),
    Field("lon", "{party} lon", "degrees", _LON),
    Field(
        "position",
        "{party} lat and lon",
        "position",
        "coordinates,coords,gps,position,lat lon,lat long,lat lng",
    ),
    Field("x", "{party} x", "number", "x,x km,easting"),
    Field("y", "{party} y", "number", "y,y km,northing"),
    Field("open", "{side} from", "time", _OPENS),
    Field("close", "{side} to", "time", _CLOSES),
    Field(
        "window",
        "{side} window",
        "window",
        "window,time window,slot,time slot,hours,opening hours,times,time,,tid,zeitfenster",
    ),
    Field(
        "service_minutes",
        "{side} minutes",
        "minutes",
        "minutes,min,mins,service,service minutes,service min,service time,duration,time min,"
        "time minutes,stop time,handling time,dwell,minutter,minuten",
    ),
    Field("truck", "{side} truck", "text", "truck,vehicle,pin,pinned to,pinned truck"),
)


def _stop_fields(side: Side) -> list[Field]:
    party = "Supplier" if side == "pickup" else "Customer"
    places = {"pickup": "collect from,ship from", "delivery": "deliver to,ship to"}
    return [
        Field(
            f"{side}.{part.key}",
            part.label.format(party=party, side=side.title()),
            part.kind,
            places[side] if part.key == "place" else "",
        )
        for part in STOP_PARTS
    ]


ORDER_FIELDS = (
    Field(
        "id",
        "Order",
        "text",
        "order id,order no,order number,order nr,order ref,order reference,order name,id,ordre,"
        "ordrenr,ordrenummer,auftrag,auftragsnummer,commande,pedido,ref,reference,po,po number,"
        "shipment,shipment id,job,job id,orders,no,nr,number",
    ),
    Field(
        "quantity",
        "Quantity",
        "number",
        "qty,order quantity,order qty,units,pallets,no of pallets,antal,mængde,paller,menge,"
        "anzahl,paletten,quantité,cantidad,demand,pcs,pieces,load?,volume?,weight?,amount?,size?",
    ),
    Field(
        "buy_price",
        "Buy price",
        "number",
        "buying price,purchase price,cost price,unit cost,buy,unit buy price,købspris,indkøbspris,"
        "einkaufspreis,prix d'achat,supplier price,purchase?,cost?",
    ),
    Field(
        "sell_price",
        "Sell price",
        "number",
        "selling price,sale price,sales price,sell,unit sell price,salgspris,verkaufspreis,"
        "prix de vente,customer price,sale?,unit price?,price?",
    ),
    Field(
        "required",
        "Required",
        "flag",
        "mandatory,must,must serve,must deliver,compulsory,obligatory,is required,påkrævet,pflicht",
    ),
    Field("excluded", "Excluded", "flag", "exclude,skip,is excluded,on hold?,cancelled?,canceled?"),
    *(field for side in SIDES for field in _stop_fields(side)),
    Field(
        "service_minutes",
        "Minutes at both stops",
        "minutes",
        "service,service minutes,service min,service time,stop time,minutes per stop",
    ),
)
TRUCK_FIELDS = (
    Field("id", "Truck", "text", "truck id,vehicle,vehicle id,id,name,registration,lorry"),
    Field("capacity", "Capacity", "number", "cap,max load,payload,pallets"),
    Field("speed", "Speed (km/h)", "number", "speed,average speed"),
    Field("cost_per_km", "Cost per km", "number", "cost km,km cost,rate per km"),
    Field("fixed_cost", "Fixed cost", "number", "fixed,day rate,cost per day"),
    Field("start", "Shift start", "time", "start,from,available from"),
    Field("end", "Shift end", "time", "end,to,until,available to"),
    Field("time_factor", "Time factor", "number"),
)
PLACE_FIELDS = (
    Field("id", "Place", "text", "place id,name,location,id,site,town,city"),
    Field("lat", "Latitude", "degrees", _LAT),
    Field("lon", "Longitude", "degrees", _LON),
    Field("x", "x (km)", "number", "x"),
    Field("y", "y (km)", "number", "y"),
)
DAY_FIELDS = (
    Field("name", "Day name", "text", "name"),
    Field("budget", "Budget", "number"),
    Field("place", "Dock place", "text", "dock"),
    Field("open", "Dock opens", "time", "open,opens"),
    Field("close", "Dock closes", "time", "close,closes"),
    Field("setup_minutes", "Set-up minutes", "minutes"),
    Field("minutes_per_unit", "Minutes per unit", "minutes"),
    Field("detour", "Detour factor", "number", "detour"),
    Field("version", "Workbook version", "number"),
)
PLAN_FIELDS = (
    Field("truck", "Truck", "text"),
    Field("side", "Tour", "text"),
    Field("stop", "Stop", "number"),
    Field("order", "Order", "text"),
)
PAIR_FIELDS = (
    Field("from", "From", "text", "origin,source,start,from place,from id,origin id,fra,von"),
    Field("to", "To", "text", "destination,target,end,dest,to place,to id,destination id,til,nach"),
    Field(
        "km",
        "km",
        "number",
        "distance,dist,kilometres,kilometers,road km,length,miles,metres,meters,afstand,entfernung",
    ),
    Field(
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
    "km": "road km,roads,distances",
    "minutes": "road minutes",
    "help": "read me",
}


def sheet_role(name: str) -> str:
    """What a sheet of this name holds, or "" where the name says nothing."""
    return next((role for role, names in _ROLES.items() if plain(name) in names.split(",")), "")
