"""A scene as it falls on the screen: the pixels that are drawn and that the pointer hits."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, cached_property

import numpy as np

from dockplan.facade.day import SIDES, Side
from dockplan_gui.document import Selected
from dockplan_gui.views.map.projection import Floats, Points, Viewport
from dockplan_gui.views.map.scene import Indices, MapLegs, Mask, Scene
from dockplan_gui.views.map.sites import DOCK

DOCK_RADIUS = 9.0
# Legs bow a little, so that the way out and the way back do not hide each other.
_BOW = 0.09
_MOST_CURVED_STOPS = 450
_CURVE_PIECES = 10
_MOST_DOCK_LEGS = 600
_REACH = 4.0
_WIDE_LABEL_RADIUS = 10.0
NOTHING = Selected()


@dataclass(frozen=True, eq=False)
class Frame:
    """A scene as it is seen now. With `alone`, what is not selected is left off, not faded."""

    scene: Scene
    viewport: Viewport
    selection: Selected = NOTHING
    sides: tuple[Side, ...] = SIDES
    alone: bool = False

    @property
    def curved(self) -> bool:
        return self.alone or len(self.scene.sites.stops) <= _MOST_CURVED_STOPS

    @cached_property
    def radius(self) -> float:
        """A marker's radius, which shrinks as more of them share the screen."""
        view = self.viewport
        in_sight = view.shows(view.to_pixels(self.scene.sites.points)) & self._wanted
        room = min(view.width, view.height) / math.sqrt(max(1, in_sight.sum()))
        return min(6.0, max(1.75, round(2.4 * math.sqrt(room)) / 4))

    @cached_property
    def pixels(self) -> Points:
        scene, spacing = self.scene, np.full(len(self.scene.truck_of), self.radius)
        if self.selection.truck and self.names_rounds:
            spacing[self.chosen_markers] = _WIDE_LABEL_RADIUS
        return np.asarray(self.viewport.to_pixels(scene.sites.points) + scene.sites.fan * spacing)

    @cached_property
    def names_rounds(self) -> bool:
        """Whether the selected stops' labels have their round too, and so are wider."""
        return bool((self.scene.rounds[self.scene.legs.truck[self.chosen_legs]] > 1).any())

    @cached_property
    def place_pixels(self) -> Points:
        return self.viewport.to_pixels(self.scene.sites.place_points)

    @cached_property
    def markers(self) -> Indices:
        """The stops in sight."""
        return np.flatnonzero(self._wanted & self.viewport.shows(self.pixels, margin=12))

    @cached_property
    def yards(self) -> list[int]:
        """The markers of the yards; with `alone`, of those that the legs touch."""
        yards = [*self.scene.sites.bases.values()][1:]
        return [
            y for y in yards if not self.alone or y in self.legs.origin or y in self.legs.target
        ]

    @cached_property
    def chosen_legs(self) -> Mask:
        return self.scene.legs_in(self.selection) & self.on_sides(self.scene.legs.is_pickup)

    @cached_property
    def chosen_markers(self) -> Mask:
        chosen = np.zeros(len(self.scene.truck_of), np.bool_)
        chosen[self.scene.legs.target[self.chosen_legs]] = True
        return chosen & self.scene.sites.is_stop

    @cached_property
    def legs(self) -> MapLegs:
        every = self.scene.legs
        shown = self.on_sides(every.is_pickup)
        if self.hides_dock_legs:
            shown &= ~every.at_dock | self.chosen_legs
        return every.where(self.chosen_legs if self.alone else shown)

    @cached_property
    def hides_dock_legs(self) -> bool:
        """Whether legs at the dock are left off, as hundreds of them would be one grey star."""
        return not self.alone and int(self.scene.legs.at_dock.sum()) > _MOST_DOCK_LEGS

    @cached_property
    def _wanted(self) -> Mask:
        wanted = self.on_sides(self.scene.sites.is_pickup) & self.scene.sites.is_stop
        return wanted & self.chosen_markers if self.alone else wanted

    def on_sides(self, is_pickup: Mask) -> Mask:
        return np.where(is_pickup, "pickup" in self.sides, "delivery" in self.sides)

    @property
    def on_roads(self) -> bool:
        return self.scene.roads.extract is not None

    def along(self, legs: MapLegs, shares: Floats) -> Points:
        """The points at these shares of each leg's length: by [leg, share]."""
        start = self.pixels[legs.origin, None]
        bow = 2j * _BOW * shares * (1 - shares) if self.curved else 0
        points: Points = start + (self.pixels[legs.target, None] - start) * (shares - bow)
        for row, way in self._ways(legs).items():
            lengths = np.append(0, np.abs(np.diff(way)).cumsum())
            points[row] = np.interp(shares * lengths[-1], lengths, way)
        return points

    def lines(self, legs: MapLegs) -> tuple[Points, Mask]:
        """Give the points of leg after leg, and which of them begin a leg."""
        shares, ways = np.linspace(0, 1, _CURVE_PIECES + 1 if self.curved else 2), self._ways(legs)
        is_plain = np.ones(len(legs), np.bool_)
        is_plain[list(ways)] = False
        plain = self.along(legs.where(is_plain), shares)
        if not ways:
            return plain.ravel(), np.tile(shares == 0, len(legs))
        curves = iter(plain)
        rows = [ways[row] if row in ways else next(curves) for row in range(len(legs))]
        starts = np.zeros(sum(map(len, rows)), np.bool_)
        starts[np.cumsum([0, *map(len, rows[:-1])])] = True
        return np.concatenate(rows), starts

    def _ways(self, legs: MapLegs) -> dict[int, Points]:
        """Give the ways of the legs that have been traced on the roads, by their numbers."""
        pairs = (
            zip(legs.origin.tolist(), legs.target.tolist(), strict=True) if self.on_roads else ()
        )
        return {row: way for row, pair in enumerate(pairs) if (way := self._way(*pair)) is not None}

    @cached_property
    def _way(self) -> Callable[[int, int], Points | None]:
        sites, view, pixels, roads = self.scene.sites, self.viewport, self.pixels, self.scene.roads

        @cache
        def way(origin: int, target: int) -> Points | None:
            line = roads.line(*(sites.places[sites.place_of[end]] for end in (origin, target)))
            if line is None:
                return None
            whole: Points = np.concatenate(
                [[pixels[origin]], view.to_pixels(line), [pixels[target]]]
            )
            moves_on = np.diff(np.round(whole[:-1] / 2)) != 0
            return whole.compress(np.concatenate([[True], moves_on, [True]]))

        return way

    def marker_at(self, pixel: complex) -> int | None:
        """The stop or the dock under the pointer."""
        candidates = np.append(self.markers, DOCK) if self.scene.sites.has_dock else self.markers
        if not len(candidates):
            return None
        radius = np.where(candidates == DOCK, DOCK_RADIUS, self.radius)
        distance = np.abs(self.pixels[candidates] - pixel)
        nearest = int(np.where(distance <= radius + _REACH, distance, np.inf).argmin())
        return int(candidates[nearest]) if distance[nearest] <= radius[nearest] + _REACH else None

    def place_at(self, pixel: complex) -> str | None:
        sites = self.scene.sites
        if (marker := self.marker_at(pixel)) is not None:
            return sites.places[int(sites.place_of[marker])]
        distance = np.abs(self.place_pixels - pixel)
        return sites.places[distance.argmin()] if distance.min(initial=np.inf) <= 7 else None

    def leg_at(self, pixel: complex, legs: MapLegs, reach: float = _REACH) -> int | None:
        """The number, within `legs`, of the leg nearest to the pointer."""
        if not len(legs):
            return None
        points, starts = self.lines(legs)
        start, step = points[:-1], np.diff(points)
        share = ((pixel - start) * step.conj()).real / np.maximum(np.abs(step) ** 2, 1e-9)
        distance = np.abs(start + step * share.clip(0, 1) - pixel)
        nearest = int(np.where(starts[1:], np.inf, distance).argmin())
        return int(starts[: nearest + 1].sum()) - 1 if distance[nearest] <= reach else None
