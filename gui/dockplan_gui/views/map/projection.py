"""From a place's position to the map's plane, and from that plane to pixels.

A point is a complex number throughout: east is real, and south is imaginary as on a screen.
"""

import math
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray
from PySide6.QtCore import QPointF

from dockplan.facade.day import EARTH_RADIUS_KM

Points = NDArray[np.complex128]
Floats = NDArray[np.float64]

KM_A_DEGREE = math.radians(EARTH_RADIUS_KM)
FULL_TURN = 360 * KM_A_DEGREE
# The room that the map's key takes in the bottom left corner.
KEY_WIDTH, KEY_HEIGHT = 160, 112
_SIDE_MARGIN = 110
_HIGHEST_LATITUDE = 85.0
_SMALLEST_EXTENT = 2.0
_MOST_PIXELS_A_KM = 5_000.0


def mercator(lon: Floats, lat: Floats) -> Points:
    """Project by Mercator, which keeps local shapes and has north up everywhere."""
    lat = np.radians(np.clip(lat, -_HIGHEST_LATITUDE, _HIGHEST_LATITUDE))
    return np.asarray(lon * KM_A_DEGREE - 1j * EARTH_RADIUS_KM * np.arcsinh(np.tan(lat)))


@dataclass(frozen=True)
class Projection:
    """Maps positions to the plane, within half a turn of `meridian` so no day is cut in two."""

    in_degrees: bool
    meridian: float = 0.0

    def to_plane(self, east: Floats, north: Floats) -> Points:
        if not self.in_degrees:
            return np.asarray(east - 1j * north)
        return mercator(self.meridian + (east - self.meridian + 180) % 360 - 180, north)

    def to_position(self, point: complex) -> tuple[float, float]:
        """Turn a point of the plane into east and north: (x, y) or (lon, lat)."""
        if not self.in_degrees:
            return point.real, -point.imag
        north = min(max(-point.imag / EARTH_RADIUS_KM, -math.pi), math.pi)
        lon = (point.real / KM_A_DEGREE + 180) % 360 - 180
        return lon, math.degrees(math.atan(math.sinh(north)))

    def box_of(self, view: "Viewport") -> tuple[tuple[float, float], tuple[float, float]]:
        """The south-west and north-east corners. Across the date line, all longitudes."""
        corners = (complex(0, view.height), complex(view.width, 0))
        (west, south), (east, north) = (self.to_position(view.to_plane(c)) for c in corners)
        wraps = west >= east or view.width / view.zoom >= FULL_TURN
        return (-180 if wraps else west, south), (180 if wraps else east, north)

    def km_a_unit(self, point: complex) -> float:
        return math.cos(math.radians(self.to_position(point)[1])) if self.in_degrees else 1.0


@dataclass(frozen=True)
class Viewport:
    """The part of the plane in sight; `zoom` is pixels for each unit of the plane."""

    width: float
    height: float
    centre: complex = 0j
    zoom: float = 1.0

    @classmethod
    def around(cls, points: Points, width: float, height: float) -> "Viewport":
        if not len(points):
            return cls(width, height, zoom=height / 100)
        low = complex(points.real.min(), points.imag.min())
        extent = complex(points.real.max(), points.imag.max()) - low
        longest = max(extent.real, extent.imag)
        least = max(_SMALLEST_EXTENT, longest / 10) if longest else 200.0
        down = max(height - 56, height / 2) / max(extent.imag, least)

        def between(left: float, right: float) -> "Viewport":
            zoom = min(down, (width - left - right) / max(extent.real, least))
            return cls(width, height, low + extent / 2 - (left - right) / 2 / zoom, zoom)

        margin = min(_SIDE_MARGIN, width / 7)
        view = between(margin, margin)
        pixels = view.to_pixels(points)
        under_key = (pixels.real < KEY_WIDTH) & (pixels.imag > height - KEY_HEIGHT)
        crowded = under_key.any() and width > 2.5 * KEY_WIDTH
        return between(KEY_WIDTH + 10, margin) if crowded else view

    @property
    def middle(self) -> complex:
        return complex(self.width, self.height) / 2

    def to_pixels(self, points: Points) -> Points:
        return (points - self.centre) * self.zoom + self.middle

    def to_plane(self, pixel: complex) -> complex:
        return (pixel - self.middle) / self.zoom + self.centre

    def shows(self, pixels: Points, margin: float = 0.0) -> NDArray[np.bool_]:
        away = pixels - self.middle
        across, down = self.width / 2 + margin, self.height / 2 + margin
        return (np.abs(away.real) <= across) & (np.abs(away.imag) <= down)

    def panned(self, pixels: complex) -> "Viewport":
        return replace(self, centre=self.centre - pixels / self.zoom)

    def zoomed(self, factor: float, pixel: complex) -> "Viewport":
        """Zoom so that what is under `pixel` stays there."""
        widest = min(self.zoom, self.width / FULL_TURN)
        zoom = min(max(self.zoom * factor, widest), _MOST_PIXELS_A_KM)
        return replace(self, centre=self.to_plane(pixel) - (pixel - self.middle) / zoom, zoom=zoom)


def to_qt(point: complex) -> QPointF:
    return QPointF(point.real, point.imag)


def from_qt(point: QPointF) -> complex:
    return complex(point.x(), point.y())
