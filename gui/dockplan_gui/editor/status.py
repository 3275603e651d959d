"""What the plan does with each order, truck and place, in a few words."""

import re
from collections import Counter
from collections.abc import Container
from typing import Any

from dockplan.facade.day import SIDES, yards_of
from dockplan.facade.wording import count, number
from dockplan_gui import theme
from dockplan_gui.document.state import State
from dockplan_gui.editor.fields import TableName

_WORDS = {
    "orders": "–|Excluded|Not served|Stranded",
    "trucks": r"–|Not used|Out of service|([\d,]+|inf) km",
    "places": r"Dock|Yard|Not used|[\d,]+ stops?",
}


def is_status(text: str, table: TableName, trucks: Container[str]) -> bool:
    """Whether `Statuses` could have said this, on a day with these trucks."""
    text = text.removeprefix("! ")
    names_trucks = all(name in trucks or name in ("others", "stock") for name in text.split(" → "))
    return bool(re.fullmatch(_WORDS[table], text)) or (table == "orders" and names_trucks)


class Statuses:
    """`text` and `truck` are asked for each row painted, so the look-ups are made once."""

    def __init__(self, state: State, table: TableName) -> None:
        self._instance, self._evaluation, self._table = state.instance, state.evaluation, table
        self._truck_index = {truck.id: at for at, truck in enumerate(state.instance.trucks)}
        plan = state.plan if table == "orders" else None
        self._carriers = [plan.carriers(side) if plan else {} for side in SIDES]
        orders = state.instance.orders if table == "places" else ()
        self._stops = Counter(order.stop(side).place for order in orders for side in SIDES)
        self._yards = yards_of(state.instance)
        self._lost = state.plan.breakdowns if state.plan else {}
        self._stranded = (
            {each.order for each in state.evaluation.stranded} if state.evaluation else ()
        )
        self.faults: dict[str | None, str] = {}
        if state.evaluation and table != "places":
            for violation in state.evaluation.violations:
                name = violation.order if table == "orders" else violation.truck
                self.faults.setdefault(name, violation.message)

    def text(self, row: Any) -> str:
        if self._table == "places":
            stops = self._stops[row.id]
            is_dock = row.id == self._instance.dock.place
            without_stops = "Yard" if row.id in self._yards else "Not used"
            return "Dock" if is_dock else count(stops, "stop") if stops else without_stops
        if self._evaluation is None:
            return "–"
        if self._table == "trucks":
            day = self._evaluation.truck_by_id.get(row.id)
            words = f"{number(day.km, 0)} km" if day else "Not used"
            words = "Out of service" if row.id in self._lost else words
        elif row.id in self._stranded:
            words = "Stranded"
        elif row.id in self._evaluation.served:
            source = "stock" if row.pickup.place == self._instance.dock.place else "others"
            pickups, deliveries = self._carriers
            carriers = pickups.get(row.id, source), deliveries.get(row.id, "others")
            words = " → ".join(dict.fromkeys(carriers))
        else:
            words = "Excluded" if row.excluded else "Not served"
        return f"! {words}" if row.id in self.faults else words

    def colour(self, row: Any) -> str | None:
        """That of the truck itself, or of the one that delivers the order."""
        if self._evaluation is None or self._table == "places":
            return None
        truck = row.id if self._table == "trucks" else self._carriers[1].get(row.id)
        if self._table == "orders" and row.delivery.by_others:
            truck = self._carriers[0].get(row.id)
        if truck not in self._evaluation.truck_by_id:
            return None
        return theme.truck_colour(self._truck_index[truck])
