"""The functions that stand in for the system's own, and the distances made of them."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from dockplan.kernel import powers
from dockplan.model.day.geometry.series import arcsine, cosine, sine
from dockplan.model.day.geometry.straight import EARTH_RADIUS_KM, straight_km, straight_table

points = st.tuples(st.floats(-180, 180), st.floats(-90, 90))


@given(st.floats(-360, 360), st.floats(0, 1))
def test_the_series_agree_with_the_library(degrees, share):
    assert sine(degrees) == pytest.approx(math.sin(math.radians(degrees)), abs=3e-15)
    assert cosine(degrees) == pytest.approx(math.cos(math.radians(degrees)), abs=3e-15)
    assert arcsine(share) == pytest.approx(math.asin(share), rel=1e-14)


@given(st.floats(-700, 700), st.floats(1e-300, 1e300))
def test_exp_and_log_agree_with_the_library(power, number):
    assert powers.exp(power) == pytest.approx(math.exp(power), rel=1e-12, abs=0)
    assert powers.log(number) == pytest.approx(math.log(number), rel=1e-12)


@given(points, points, st.booleans())
def test_a_table_holds_the_very_distance_of_one_leg(origin, target, degrees):
    table = straight_table(np.array([origin]), np.array([target]), degrees)
    assert table[0, 0] == straight_km(origin, target, degrees)


@pytest.mark.parametrize(
    ("origin", "target", "angle"),
    [((0, 0), (0, 90), 90), ((179.5, 0), (-179.5, 0), 1), ((10, 60), (-170, 60), 60)],
)
def test_great_circles(origin, target, angle):
    km = EARTH_RADIUS_KM * math.radians(angle)
    assert straight_km(origin, target, True) == pytest.approx(km, rel=1e-13)


def test_every_system_has_the_same_bits():
    assert straight_km((12.5683, 55.6761), (10.2039, 56.1629), True).hex() == "0x1.39e2c9169881cp+7"
