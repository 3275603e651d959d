"""Goes through an extract twice, for its nodes and then its ways, and keeps what a truck needs."""

import math
from array import array
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

import osmium

from dockplan.maps.preparing.address_list import AddressList
from dockplan.maps.preparing.pieces import DAMAGED, pieces_of
from dockplan.maps.preparing.tags import (
    Road,
    Tags,
    access_of,
    ferry_minutes,
    is_blocked,
    limits_of,
    restriction_of,
    road_of,
)
from dockplan.maps.watch import Watch
from dockplan.model.errors import InputError

NO_LOCATION = 2**31 - 1
_OF_ADDRESSES = ("addr:housenumber", "addr:postcode", "place")
_OF_NAMING = ("name", "ref", "addr", "old_", "alt_")
_NOT_OF_DRIVING = (*_OF_NAMING, "source", "tiger", "note", "wiki", "lanes")


class Restriction(NamedTuple):
    """It goes by way of one node, or of some ways."""

    is_only: bool
    from_ways: list[int]
    via_node: int | None
    via_ways: list[int]
    to_ways: list[int]


class Gate(NamedTuple):
    """A node that stands in a truck's way."""

    is_blocked: bool
    is_local: bool
    max_height: float
    max_weight: float


class Content:
    """The ways that are roads have their nodes end to end in `refs` and `points`."""

    def __init__(self) -> None:
        self.way_ids, self.sizes, self.kinds = array("q"), array("i"), array("i")
        self.refs, self.points = array("q"), array("i")
        self.roads: dict[Road, int] = {}
        self.ferry_minutes: dict[int, float] = {}
        self.gates: dict[int, Gate] = {}
        self.restrictions: list[Restriction] = []
        self.addresses = AddressList()
        self._known: dict[tuple[tuple[str, str], ...], Road | None] = {}

    def add_node(self, node: Any) -> None:
        tags, at = dict(node.tags), node.location
        if not at.valid():
            return
        self.addresses.add(tags, at.x, at.y)
        if "barrier" in tags or "maxheight" in tags or "maxweight" in tags:
            is_local = "barrier" in tags and access_of(tags) == "local"
            gate = Gate(is_blocked(tags), is_local, *limits_of(tags))
            if gate != (False, False, math.inf, math.inf):
                self.gates[node.id] = gate

    def add_way(self, way: Any) -> None:
        tags, nodes = dict(way.tags), way.nodes
        is_way_to_go = "highway" in tags or "route" in tags
        road = self._road_of(tags) if is_way_to_go else None
        if road is not None and (size := len(nodes)) > 1:
            if "route" in tags and (minutes := ferry_minutes(tags)):
                self.ferry_minutes[len(self.way_ids)] = minutes
            self.way_ids.append(way.id)
            self.sizes.append(size)
            self.kinds.append(self.roads.setdefault(road, len(self.roads)))
            for index in range(size):
                node = nodes[index]
                at = node.location
                self.refs.append(node.ref)
                self.points.extend((at.x, at.y))
        if len(nodes) and (not is_way_to_go or "name" in tags):
            self._add_address(tags, nodes, is_way_to_go)

    def add_relation(self, relation: Any) -> None:
        if (kind := restriction_of(dict(relation.tags))) is None:
            return
        members: dict[tuple[str, str], list[int]] = {}
        for member in relation.members:
            members.setdefault((member.role, member.type), []).append(member.ref)
        origins, via, targets = (members.get((role, "w"), []) for role in ("from", "via", "to"))
        via_node = next(iter(members.get(("via", "n"), [])), None)
        self.restrictions.append(Restriction(kind == "only", origins, via_node, via, targets))

    def _road_of(self, tags: Tags) -> Road | None:
        """Most roads are tagged like a thousand others."""
        kind = tuple(item for item in tags.items() if not item[0].startswith(_NOT_OF_DRIVING))
        if kind not in self._known:
            self._known[kind] = road_of(tags)
        return self._known[kind]

    def _add_address(self, tags: Tags, nodes: Any, is_street: bool) -> None:
        """A building is between two of its opposite corners, and a street at its middle node."""
        first, middle = nodes[0].location, nodes[len(nodes) // 2].location
        if is_street and middle.valid() and "highway" in tags:
            self.addresses.add_street(tags, middle.x, middle.y)
        elif not is_street and first.valid() and middle.valid():
            self.addresses.add(tags, (first.x + middle.x) // 2, (first.y + middle.y) // 2)


def content_of(path: Path, watch: Watch) -> Content:
    """Two passes, so that the order of the file does not matter."""
    content, kinds = Content(), osmium.osm
    index = osmium.index.create_map("flex_mem")
    locator = osmium.NodeLocationsForWays(index)
    locator.ignore_errors()
    of_nodes = osmium.filter.KeyFilter(*_OF_ADDRESSES, "barrier", "maxheight", "maxweight")
    of_ways = osmium.filter.KeyFilter(*_OF_ADDRESSES, "highway", "route", "type")
    first = watch.part(0, 0.35, "Reading places")
    for node in _objects(path, first, kinds.NODE, locator, of_nodes):
        content.add_node(node)
    later = watch.part(0.35, 1, "Reading roads")
    for thing in _objects(path, later, kinds.WAY | kinds.RELATION, of_ways, locator):
        (content.add_way if thing.is_way() else content.add_relation)(thing)
    return content


def _objects(path: Path, watch: Watch, kinds: Any, *handlers: Any) -> Iterator[Any]:
    pool = osmium.io.ThreadPool(1)
    for piece, form in pieces_of(path, watch):
        try:
            with osmium.io.Reader(osmium.io.FileBuffer(piece, form), kinds, pool) as reader:
                yield from osmium.OsmFileIterator(reader, *handlers)
        except (RuntimeError, ValueError, IndexError, osmium.InvalidLocationError) as error:
            raise InputError(f"{DAMAGED} ({str(error)[:100]})", path) from None
