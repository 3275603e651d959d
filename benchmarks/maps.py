"""A map of a small country's size, and routes beside those of another router.

python benchmarks/maps.py [--routes ROUTES.csv] [--write]      (on a desktop, or under xvfb-run)

ROUTES.csv has map, from_lat, from_lon, to_lat, to_lon, valhalla_truck_km and
valhalla_truck_minutes, and lies beside its maps.
"""

import argparse
import csv
import os
import resource
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from multiprocessing import get_context
from pathlib import Path

import numpy as np
from made_up_country import Country
from pages import hardware, markdown_table, replace_section
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication
from window import frames, settle

from dockplan import Dock, Instance, Limits, Order, Place, Stop, Truck, solve
from dockplan.maps.arrays import A_DEGREE
from dockplan.maps.extract import open_extract
from dockplan.maps.mapping_a_day import mapped
from dockplan.maps.road_table import USUAL_TRUCK
from dockplan_gui.launch import prepare
from dockplan_gui.window.main_window import MainWindow

ROAD_NODES, PLACES = 5_000_000, 300


def write_country(file: Path) -> None:
    Country(ROAD_NODES).write(file)


def prepared(file: Path) -> list[str]:
    began = time.perf_counter()
    nodes = len(np.unique(open_extract(str(file)).network.points.view(np.int64)))
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e6
    return [
        f"Preparing {nodes:,} road nodes",
        f"{time.perf_counter() - began:.0f} s, {peak:.2f} GB",
    ]


def day_on(file: Path, size: int) -> Instance:
    points = open_extract(str(file)).network.points
    chosen = points[np.random.default_rng(0).integers(len(points), size=PLACES + 1)] / A_DEGREE
    places = [Place(f"P{n}", lat=lat, lon=lon) for n, (lon, lat) in enumerate(chosen.tolist())]
    orders = (
        Order(f"O{n}", 2, Stop(f"P{n}"), Stop(f"P{min(n + 1, size - 1)}"), sell_price=500)
        for n in range(1, size, 2)
    )
    trucks = tuple(Truck(f"T{n}", 33) for n in range(12))
    return Instance(Dock("P0"), tuple(places[:size]), trucks, tuple(orders), map=str(file))


def tables(file: Path) -> tuple[Instance, list[list[str]]]:
    moments = [time.perf_counter()]
    day = day_on(file, PLACES)
    moments.append(time.perf_counter())
    day = mapped(day).day
    moments.append(time.perf_counter())
    more = day_on(file, PLACES + 1)
    mapped(replace(more, roads=day.roads))
    names = ("Opening it again", f"A table of {PLACES} places, all over it", "One more place")
    seconds = np.diff([*moments, time.perf_counter()])
    return day, [[name, f"{took:.1f} s"] for name, took in zip(names, seconds, strict=True)]


def panning(day: Instance) -> list[list[str]]:
    prepare(QApplication([]))
    window = MainWindow()
    window.resize(1366, 740)
    window.show()
    window.document.load(day, solve(day, limits=Limits(seconds=1)).plan)
    settle(window)
    view, rows = window.workspaces.plan.map, []
    for name, factor in (("the whole country", 1), ("a county", 8), ("a town", 8)):
        view.zoom(factor)
        began = time.perf_counter()
        view.draw()
        rows.append([f"Drawing {name} afresh", f"{1000 * (time.perf_counter() - began):.0f} ms"])
        QTest.mousePress(view, Qt.MouseButton.LeftButton, pos=QPoint(200, 30))
        dragged = frames(lambda step: QTest.mouseMove(view, QPoint(220 + 3 * step, 30 + step)))
        QTest.mouseRelease(view, Qt.MouseButton.LeftButton)
        rows.append([f"A frame of panning {name}", dragged])
        view.look_at(view.frame.viewport.panned(-200 - 60j))
    window.wind_down()
    return rows


def accuracy(routes: Path) -> str:
    errors, slower = [], []
    for row in csv.DictReader(routes.read_text(encoding="utf-8").splitlines()):
        router = open_extract(str(routes.parent / row["map"])).router(USUAL_TRUCK)
        ends = ((float(row[f"{end}_lon"]), float(row[f"{end}_lat"])) for end in ("from", "to"))
        km, minutes = router.table(*([router.spot(end)] for end in ends))[0, 0]
        errors.append(abs(km / float(row["valhalla_truck_km"]) - 1))
        slower.append(minutes / float(row["valhalla_truck_minutes"]))
    return (
        f"On {len(errors)} routes, km differ from those of Valhalla's truck by "
        f"{np.median(errors):.1%} at the median, and {np.mean(np.array(errors) <= 0.1):.0%} are "
        f"within 10%. Minutes are {np.median(slower):.2f} times Valhalla's at the median."
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--routes", type=Path)
    parser.add_argument("--write", action="store_true")
    arguments, sections = parser.parse_args(), {}
    with tempfile.TemporaryDirectory() as folder:
        os.environ["DOCKPLAN_HOME"], file = folder, Path(folder) / "country.osm.pbf"
        if arguments.routes:
            sections["routes"] = accuracy(arguments.routes)
        # A process for each, so that the memory is that of preparing alone.
        with ProcessPoolExecutor(1, get_context("spawn"), max_tasks_per_child=1) as apart:
            apart.submit(write_country, file).result()
            first = apart.submit(prepared, file).result()
        day, rows = tables(file)
        table = markdown_table(["What", "Measured"], [first, *rows, *panning(day)])
        sections["country"] = f"{table}\n\n{hardware()}."
    for name, text in sections.items():
        print(text)
        if arguments.write:
            replace_section("maps.md", name, text)


if __name__ == "__main__":
    main()
