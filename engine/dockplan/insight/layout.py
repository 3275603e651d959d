"""Positions for places that a day knows only by their road distances."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]

_LANDMARKS = 40
_PASSES = 15
_MOST_HOPS = 12
_MOST_ROADS_A_HOP = 50_000


def lay_out(km: Floats, known: Floats) -> Floats:
    """Find a point for each row of the table, about as far from the others as the roads say.

    `known` has a row for each place too, NaN where it has no position. The others keep theirs,
    and the rest is turned and scaled to fit them. Every place is measured against a few
    landmarks only, so the work grows with the number of places and not with its square.
    """
    landmarks, distance = _landmark_distances(km)
    points = _classical_scaling(distance, landmarks)
    targets = points[:, 0] + 1j * points[:, 1]
    for _ in range(_PASSES):
        away = targets - targets[landmarks, None]
        length = np.maximum(np.abs(away), 1e-9)
        wanted = (targets[landmarks, None] + away * (distance / length)).mean(axis=0)
        targets = (targets + wanted) / 2
    return _anchored(targets, known)


def _landmark_distances(km: Floats) -> tuple[list[int], Floats]:
    """Pick landmarks far from each other, and give the distances by [landmark, place]."""
    landmarks, rows = [0], [_distances_from(km, 0)]
    nearest = rows[0]
    while len(landmarks) < _LANDMARKS and nearest.max() > 0:
        landmarks.append(int(nearest.argmax()))
        rows.append(_distances_from(km, landmarks[-1]))
        nearest = np.minimum(nearest, rows[-1])
    distance = np.array(rows)
    missing = np.isinf(distance)
    for row in np.flatnonzero(missing.any(axis=1)):
        for _ in range(_MOST_HOPS):
            if not _fill_through_neighbours(km, distance[row]):
                break
    reachable = np.isfinite(distance)
    return landmarks, np.where(reachable, distance, 1.2 * max(1.0, distance[reachable].max()))


def _distances_from(km: Floats, place: int) -> Floats:
    row: Floats = np.fmin(km[place], km[:, place])
    row[~(row >= 0)] = np.inf
    row[place] = 0.0
    return row


def _fill_through_neighbours(km: Floats, row: Floats) -> bool:
    """Give places with no direct road the way through one that has; True if any got one."""
    unknown, via = np.flatnonzero(np.isinf(row)), np.flatnonzero(np.isfinite(row))
    via = via[:: 1 + len(via) * len(unknown) // _MOST_ROADS_A_HOP]
    onward = np.fmin(km[np.ix_(via, unknown)], km[np.ix_(unknown, via)].T)
    row[unknown] = np.where(onward >= 0, row[via, None] + onward, np.inf).min(axis=0)
    return bool(np.isfinite(row[unknown]).any())


def _classical_scaling(distance: Floats, landmarks: list[int]) -> Floats:
    """Landmark MDS (de Silva and Tenenbaum)."""
    squared = distance**2
    among = squared[:, landmarks]
    centring = np.eye(len(landmarks)) - 1 / len(landmarks)
    values, vectors = np.linalg.eigh(-centring @ (among + among.T) @ centring / 4)
    points = np.zeros((distance.shape[1], 2))
    for axis, (value, vector) in enumerate(zip(values[:-3:-1], vectors.T[:-3:-1], strict=True)):
        if value > 1e-9 * max(1.0, values[-1]):
            points[:, axis] = (among.mean(axis=1) - squared.T) @ vector / (2 * np.sqrt(value))
    return points


def _anchored(points: NDArray[np.complex128], known: Floats) -> Floats:
    fixed = np.isfinite(known[:, 0] + known[:, 1])
    if fixed.any():
        anchors = known[fixed, 0] + 1j * known[fixed, 1]
        points = points - points[fixed].mean()
        fits = [_turned(side, fixed, anchors - anchors.mean()) for side in (points, points.conj())]
        points = min((fit + anchors.mean() for fit in fits), key=lambda p: _miss(p[fixed], anchors))
        points[fixed] = anchors
    return np.column_stack([points.real, points.imag])


def _turned(
    points: NDArray[np.complex128], fixed: NDArray[np.bool_], anchors: NDArray[np.complex128]
) -> NDArray[np.complex128]:
    spread = float(np.vdot(points[fixed], points[fixed]).real)
    turn = complex(np.vdot(points[fixed], anchors)) / spread if spread > 1e-12 else 0
    return points * (turn or 1)


def _miss(points: NDArray[np.complex128], anchors: NDArray[np.complex128]) -> float:
    return float(np.abs(points - anchors).sum())
