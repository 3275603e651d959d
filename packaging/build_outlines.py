"""Builds resources/maps/outlines.npz from the 1:10m countries of npm's world-atlas.

npm pack world-atlas@2.0.2 && tar xzf world-atlas-2.0.2.tgz
python packaging/build_outlines.py package/countries-10m.json
"""

import argparse
import json
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

TARGET = Path(__file__).parent.parent / "resources" / "maps" / "outlines.npz"

Line = NDArray[np.int64]


def rings(collection: dict[str, Any]) -> Iterator[list[int]]:
    """Every ring of a TopoJSON collection, as arc numbers; ~n is arc n backwards."""
    for geometry in collection["geometries"]:
        polygons = geometry["arcs"] if geometry["type"] == "MultiPolygon" else [geometry["arcs"]]
        for polygon in polygons:
            yield from polygon


def unwrapped(line: Line, full_turn: int) -> Line:
    """The line without its jumps at the 180th meridian."""
    return np.column_stack([np.unwrap(line[:, 0], period=full_turn), line[:, 1]])


def coasts(topology: dict[str, Any], arcs: list[Line], full_turn: int) -> Iterator[Line]:
    for ring in rings(topology["objects"]["land"]):
        parts = [arcs[arc] if arc >= 0 else arcs[~arc][::-1] for arc in ring]
        line = unwrapped(np.concatenate([parts[0][:1], *(part[1:] for part in parts)]), full_turn)
        # Antarctica's ring goes round the pole and so never closes on a flat map.
        if line[0, 0] == line[-1, 0] and len(line) > 3:
            yield line


def borders(topology: dict[str, Any], arcs: list[Line], full_turn: int) -> Iterator[Line]:
    countries = rings(topology["objects"]["countries"])
    uses = Counter(arc if arc >= 0 else ~arc for ring in countries for arc in ring)
    return (unwrapped(arcs[arc], full_turn) for arc, times in uses.items() if times > 1)


def packed(name: str, lines: list[Line]) -> dict[str, Any]:
    """Steps from point to point, which compress far better than the points themselves."""
    steps = np.diff(np.concatenate(lines), axis=0, prepend=0).T.astype(np.int32, order="C")
    return {f"{name}_steps": steps, f"{name}_sizes": np.array([len(line) for line in lines])}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("countries", type=Path)
    topology = json.loads(parser.parse_args().countries.read_text(encoding="utf-8"))
    arcs = [np.cumsum(arc, axis=0) for arc in topology["arcs"]]
    full_turn = round(360 / topology["transform"]["scale"][0])
    np.savez_compressed(
        TARGET,
        scale=topology["transform"]["scale"],
        origin=topology["transform"]["translate"],
        **packed("land", list(coasts(topology, arcs, full_turn))),
        **packed("borders", list(borders(topology, arcs, full_turn))),
    )
    print(f"{TARGET}: {TARGET.stat().st_size:,} bytes")


if __name__ == "__main__":
    main()
