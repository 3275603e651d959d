"""Which of a site's rules a day uses, and the day without them."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

from dockplan.model.day.fields import RULE_NAMES, Field, Record, Topic, fields_of
from dockplan.model.day.instance import ORDER_FIELDS, Dock, Instance, Place, Stop, Truck
from dockplan.model.errors import SiteRulesError
from dockplan.model.wording import listing

# The longest duty, the most driving, the driving before a break, and the break: the daily figures
# of Regulation (EC) 561/2006 and of 49 CFR 395.3, without their exceptions and weekly limits.
USUAL_HOURS: dict[str, tuple[float | None, float | None, float | None, float]] = {
    "EU": (780, 540, 270, 45),
    "USA": (840, 660, 480, 30),
    "": (None, None, None, 0),
}


def with_usual_hours(instance: Instance, region: str) -> Instance:
    """For every truck. No region is no limits."""
    keys = ("max_duty_minutes", "max_driving_minutes", "break_after_minutes", "break_minutes")
    hours: dict[str, Any] = dict(zip(keys, USUAL_HOURS[region], strict=True))
    return replace(instance, trucks=tuple(replace(truck, **hours) for truck in instance.trucks))


def fields_in_use(records: Sequence[object], fields: Sequence[Field]) -> Iterator[Field]:
    """Those that some record sets, of the fields that came after the first version."""
    for field in fields:
        if field.since > 1 and any(value != field.default for value in map(field.get, records)):
            yield field


def _in_use(instance: Instance) -> Iterator[Field]:
    yield from fields_in_use([instance], fields_of(Instance))
    yield from fields_in_use([instance.dock], fields_of(Dock))
    yield from fields_in_use(instance.trucks, fields_of(Truck))
    yield from fields_in_use(instance.places, fields_of(Place))
    yield from fields_in_use(instance.orders, ORDER_FIELDS)


def topics_of(instance: Instance) -> frozenset[Topic]:
    return frozenset(field.topic for field in _in_use(instance) if field.topic)


def format_version(instance: Instance) -> int:
    """The oldest version that holds the day, so that an older Dockplan opens what it can."""
    return max((field.since for field in _in_use(instance)), default=1)


def rules_of(instance: Instance) -> tuple[Topic, ...]:
    """The site's rules that are in force."""
    binding = {field.topic for field in _in_use(instance) if field.binds}
    if all(
        instance.start_of(t) == instance.end_of(t) == instance.dock.place for t in instance.trucks
    ):
        binding.discard("yards")
    return tuple(rule for rule in RULE_NAMES if rule in binding)


def rules_in_words(instance: Instance) -> str:
    """Empty for a day of the paper's problem."""
    return listing([RULE_NAMES[rule] for rule in rules_of(instance)], len(RULE_NAMES))


def refuse_site_rules(instance: Instance, solver: str, source: object = "") -> None:
    """For a `solver` that knows only the paper's problem."""
    if rules := rules_in_words(instance):
        raise SiteRulesError(f"{solver} does not know this day's {rules}.", source)


def without_site_rules(instance: Instance) -> Instance:
    """The paper's problem. Our trucks make the stops of others, at the dock if they cannot go."""
    if not rules_of(instance):
        return instance
    roads = instance.roads
    known = [p for p in instance.places if (p.id in roads.row_of if roads else p.position)]
    reachable = {place.id for place in known}

    def stop(given: Stop) -> Stop:
        plain = _plain(given)
        return plain if plain.place in reachable else replace(plain, place=instance.dock.place)

    return replace(
        instance,
        dock=_plain(instance.dock),
        places=tuple(map(_plain, instance.places if roads else known)),
        trucks=tuple(map(_plain, instance.trucks)),
        orders=tuple(
            replace(_plain(order), pickup=stop(order.pickup), delivery=stop(order.delivery))
            for order in instance.orders
        ),
    )


def _plain(record: Record) -> Record:
    for field in fields_of(type(record)):
        if field.topic in RULE_NAMES and field.get(record) != field.default:
            record = field.put(record, field.default)
    return record
