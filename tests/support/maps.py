"""Small maps drawn by hand. Positions are km east and north of a point in the Atlantic."""

import math
from itertools import count
from xml.sax.saxutils import quoteattr

from dockplan import Dock, Instance, Order, Place, Stop, Truck

KM_A_DEGREE = 111.195
WEST = -25.0


def place(name, east, north):
    return Place(name, lat=north / KM_A_DEGREE, lon=WEST + east / KM_A_DEGREE)


class Drawing:
    """A way is the letters of its points. In a tag's name, __ stands for a colon."""

    def __init__(self, **points):
        self.points, self.node_tags, self.ways, self.relations = points, {}, {}, []
        self._names = (f"house {number}" for number in count())

    def way(self, names, highway="tertiary", **tags):
        self.ways[names] = {"highway": highway, **tags} if highway else tags
        return self

    def node(self, name, /, **tags):
        self.node_tags[name] = tags
        return self

    def house(self, east, north, street, number, postcode="", town=""):
        self.points[name := next(self._names)] = east, north
        tags = {"street": street, "housenumber": number, "postcode": postcode, "city": town}
        return self.node(name, **{f"addr__{key}": text for key, text in tags.items() if text})

    def turn(self, kind, origin, via, target, **tags):
        self.relations.append((origin, via, target, {"restriction": kind, **tags}))
        return self

    def km(self, one, other):
        return math.dist(self.points[one], self.points[other])

    def xml(self):
        node, way = ({key: n for n, key in enumerate(keys, 1)} for keys in (self.points, self.ways))
        lines = ['<osm version="0.6">']
        for name, point in self.points.items():
            at, tags = place(name, *point), _tags(self.node_tags.get(name, {}))
            lines += [
                f'<node id="{node[name]}" lat="{at.lat:.7f}" lon="{at.lon:.7f}">{tags}</node>'
            ]
        for names, tags in self.ways.items():
            nodes = "".join(f'<nd ref="{node[name]}"/>' for name in names)
            lines += [f'<way id="{way[names]}">{nodes}{_tags(tags)}</way>']
        for number, (*parts, tags) in enumerate(self.relations, 1):
            members = "".join(
                f'<member type="way" ref="{way[part]}" role="{role}"/>'
                if part in way
                else f'<member type="node" ref="{node[part]}" role="{role}"/>'
                for part, role in zip(parts, ("from", "via", "to"), strict=True)
            )
            all_tags = _tags({"type": "restriction", **tags})
            lines += [f'<relation id="{number}">{members}{all_tags}</relation>']
        return "\n".join([*lines, "</osm>"])

    def saved(self, folder, name="map.osm"):
        (folder / name).write_text(self.xml(), encoding="utf-8")
        return folder / name


def _tags(tags):
    pairs = ((key.replace("__", ":").rstrip("_"), str(text)) for key, text in tags.items())
    return "".join(f'<tag k="{key}" v={quoteattr(text)}/>' for key, text in pairs)


def day_at(*places, **more):
    """The first is the dock, with an order for each of the others."""
    dock = places[0].id
    orders = tuple(Order(p.id, 1, Stop(dock), Stop(p.id), sell_price=100) for p in places[1:])
    return Instance(Dock(dock), places, (Truck("T1", 33),), orders, **more)


def two_towns():
    """Hauptstraße runs 6 km east from Altdorf to Neustadt, and each town has a Schulweg."""
    drawing = Drawing(a=(0, 0), b=(3, 0), c=(6, 0), d=(0, 1), e=(6, 1), A=(0, 0.1), N=(6, 0.1))
    drawing.way("ab", name="Hauptstraße").way("bc", name="Hauptstraße")
    drawing.way("ad", name="Schulweg").way("ce", name="Schulweg")
    drawing.node("A", place="village", name="Altdorf").node("N", place="village", name="Neustadt")
    drawing.points["V"] = 0, 2
    drawing.node("V", place="village", name="Vorwerk")
    drawing.house(1, 0.02, "Hauptstraße", "20", "1111", "Altdorf")
    drawing.house(2, 0.02, "Hauptstraße", "31", "1111", "Altdorf")
    drawing.house(5, 0.02, "Hauptstraße", "20", "2222", "Neustadt")
    drawing.house(4, 0.02, "Hauptstraße", "7a", "2222", "Neustadt")
    return drawing.house(0.02, 0.5, "Mühlenallee", "3", "1111", "Altdorf")
