"""An OpenStreetMap extract of a country that does not exist, about as large as Denmark's."""

import math
from collections.abc import Iterator
from itertools import islice
from pathlib import Path
from textwrap import wrap

import numpy as np
import osmium

WEST, SOUTH = 9.0, 55.0
KM_ACROSS = 220
BENDS_A_LINK = 4
LINKS_A_WAY = 3
# Of the minor ways, so many are missing and so many are one-way.
MISSING, ONE_WAY = 0.15, 0.05
ROADS = ((96, "motorway"), (32, "primary"), (8, "secondary"), (4, "tertiary"), (1, "residential"))
HOUSES_A_WAY, CORNERS_A_HOUSE = 3, 12


class Country:
    """A crooked grid of junctions. Beside the roads are houses, which a reader must pass over."""

    def __init__(self, road_nodes: int) -> None:
        self._random = np.random.default_rng(0)
        self.side = math.ceil(math.sqrt(road_nodes / (1 + 2 * BENDS_A_LINK * (1 - MISSING))) * 1.03)
        step = KM_ACROSS / self.side / 111.2
        grid = np.stack(np.meshgrid(*[np.arange(self.side)] * 2), axis=-1).reshape(-1, 2)
        shaken = grid + self._random.uniform(-0.3, 0.3, grid.shape)
        self.junctions = shaken * (step / math.cos(math.radians(SOUTH + 1)), step) + (WEST, SOUTH)
        self.ways = list(self._ways())
        self.road_nodes = len({j for way in self.ways for j in way[0]})
        self.road_nodes += BENDS_A_LINK * sum(len(way[0]) - 1 for way in self.ways)
        self.houses = HOUSES_A_WAY * len(self.ways)

    def write(self, path: Path) -> None:
        lines = self._lines()
        with osmium.SimpleWriter(path, overwrite=True) as writer:
            while text := "\n".join(islice(lines, 100_000)):
                piece = osmium.io.FileBuffer(text.encode() + b"\n", "opl")
                osmium.apply(osmium.io.Reader(piece), writer)

    def _ways(self) -> Iterator[tuple[list[int], str]]:
        for line in range(self.side):
            kind = next(name for every, name in ROADS if line % every == 0)
            for first, stride in ((line * self.side, 1), (line, self.side)):
                for start in range(0, self.side - 1, LINKS_A_WAY):
                    luck = self._random.random() if kind == "residential" else 1.0
                    along = range(start, min(start + LINKS_A_WAY + 1, self.side))
                    one_way = "yes" if luck < MISSING + ONE_WAY else "no"
                    if luck > MISSING:
                        yield (
                            [first + stride * n for n in along],
                            f"highway={kind},oneway={one_way}",
                        )

    def _lines(self) -> Iterator[str]:
        """In osmium's OPL format: nodes, then ways, then relations."""
        for number, (east, north) in enumerate(self.junctions.tolist(), 1):
            yield f"n{number} x{east:.7f} y{north:.7f}"
        node, members = len(self.junctions), []
        shares = np.arange(1, BENDS_A_LINK + 1)[:, None] / (BENDS_A_LINK + 1)
        for junctions, _ in self.ways:
            ends = self.junctions[junctions]
            bends = ends[:-1, None] + np.diff(ends, axis=0)[:, None] * shares
            bends += self._random.normal(0, 1e-4, bends.shape)
            own = [junctions[0] + 1]
            for link, end in zip(bends.tolist(), junctions[1:], strict=True):
                for east, north in link:
                    own.append(node := node + 1)
                    yield f"n{node} x{east:.7f} y{north:.7f}"
                own.append(end + 1)
            members.append(",".join(f"n{each}" for each in own))
        for number, (junctions, _) in enumerate(self.ways):
            east, north = self.junctions[junctions[1]].tolist()
            for house in range(HOUSES_A_WAY):
                place = f"x{east + 3e-4 * house:.7f} y{north + 2e-4:.7f}"
                address = f"addr:street={street_name(number)},addr:housenumber={house + 1}"
                node += 1
                yield f"n{node} T{address},addr:postcode={self.postcode(number)} {place}"
                yield from (f"n{node + corner} {place}" for corner in range(1, CORNERS_A_HOUSE))
                node += CORNERS_A_HOUSE - 1
        for number, ((_, tags), nodes) in enumerate(zip(self.ways, members, strict=True)):
            yield f"w{number + 1} T{tags},name={street_name(number)} N{nodes}"
        yield from self._restrictions()

    def _restrictions(self) -> Iterator[str]:
        starting = {junctions[0]: number for number, (junctions, _) in enumerate(self.ways)}
        for number, (junctions, _) in list(enumerate(self.ways))[::15]:
            if (onward := starting.get(junctions[-1])) is not None:
                members = f"w{number + 1}@from,n{junctions[-1] + 1}@via,w{onward + 1}@to"
                yield f"r{number + 1} Ttype=restriction,restriction=no_left_turn M{members}"

    def postcode(self, way: int) -> int:
        row, column = divmod(self.ways[way][0][1], self.side)
        return 1000 + 30 * (30 * row // self.side) + 30 * column // self.side


def street_name(way: int) -> str:
    """One of 50,000, which come again all over the country."""
    syllables = wrap("badifogukilominuparisotuvihajoku", 2)
    return "".join(syllables[way % 50_000 >> shift & 15] for shift in (0, 4, 8, 12)) + "vej"
