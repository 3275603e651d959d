import numpy as np
import pytest

from dockplan.insight.layout import lay_out


def distances(points):
    return np.linalg.norm(points[:, None] - points, axis=2)


def unknown(size):
    return np.full((size, 2), np.nan)


@pytest.mark.parametrize("size", [1, 2, 3, 12, 150])
def test_straight_roads_are_laid_out_exactly(size):
    km = distances(np.random.default_rng(size).uniform(0, 100, (size, 2)))
    assert distances(lay_out(km, unknown(size))) == pytest.approx(km, abs=1e-4)


@pytest.mark.parametrize("mirror", [1, -1])
def test_three_known_places_put_the_rest_where_they_really_are(mirror):
    points = np.random.default_rng(1).uniform(0, 100, (20, 2)) * [1, mirror]
    known = unknown(20)
    known[:3] = points[:3]
    assert lay_out(1.3 * distances(points), known) == pytest.approx(points, abs=1e-4)


def test_places_with_no_direct_road_are_as_far_as_the_way_round():
    km = np.full((5, 5), np.inf)
    km[0, 1] = km[1, 2] = km[3, 2] = 10
    assert distances(lay_out(km[:4, :4], unknown(4)))[0] == pytest.approx([0, 10, 20, 30], abs=1e-4)
    assert np.isfinite(lay_out(km, unknown(5))).all()
