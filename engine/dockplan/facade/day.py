"""What a day is: its orders, trucks, places and site, and what is wrong or doubtful in them."""

from dockplan.model.day.doubts import Doubt, doubts_about
from dockplan.model.day.fields import LARGEST, RULE_NAMES, Field, Kind, fields_of
from dockplan.model.day.geometry.straight import EARTH_RADIUS_KM
from dockplan.model.day.instance import (
    LOADS,
    MAX_ORDERS,
    MAX_ROUNDS,
    MAX_TRUCKS,
    ORDER_FIELDS,
    SIDES,
    TOLERANCE,
    Dock,
    Instance,
    Order,
    Place,
    Side,
    Stop,
    Truck,
    anonymous,
    or_infinity,
    with_position,
)
from dockplan.model.day.roads import Roads
from dockplan.model.day.site_rules import (
    USUAL_HOURS,
    fields_in_use,
    rules_in_words,
    rules_of,
    with_usual_hours,
    without_site_rules,
)
from dockplan.model.day.travel import travel_tables, without_stale_roads
from dockplan.model.day.truck_columns import ENDS_AT, LAST_STOP, TRUCK_COLUMNS
from dockplan.model.day.validation import AWAITING_MAP, size_problems, validate, yards_of
from dockplan.model.site import (
    date_after,
    dated,
    is_at,
    left_over,
    named_after_list,
    site_of,
    usual_minutes,
    with_address_book,
    with_carried_over,
    with_usual_window,
)
