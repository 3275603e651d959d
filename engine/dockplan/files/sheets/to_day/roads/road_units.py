"""The unit of a road table that names none, judged by the straight lines and by the speeds."""

import numpy as np

from dockplan.files.sheets.to_day.findings import Findings, sentence
from dockplan.files.sheets.to_day.roads.road_layouts import SCALES, RoadLegs
from dockplan.model.day.doubts.geography import USUAL_DETOURS, USUAL_SPEEDS, detours, speeds
from dockplan.model.day.instance import Instance
from dockplan.model.wording import number

_TYPICAL_DETOUR, _TYPICAL_SPEED = 1.3, 55.0
_LONGEST_USUAL_KM = 2000


def in_km(legs: RoadLegs, day: Instance, findings: Findings) -> RoadLegs:
    if not legs.unnamed:
        return legs
    ratios, given = detours(day, legs.places, legs.values), legs.values[np.isfinite(legs.values)]
    unit, doubt = "km", ""
    if ratios.size:
        if not USUAL_DETOURS[0] <= (ratio := float(np.median(ratios))) <= USUAL_DETOURS[1]:
            unit = _nearest("km", _TYPICAL_DETOUR / ratio)
            doubt = f"its distances are {number(ratio, 2)} times the straight lines in km"
    elif given.any() and (usual := float(np.median(given[given > 0]))) > _LONGEST_USUAL_KM:
        unit, doubt = "m", f"its distances are around {number(usual, 0)}"
    return _converted(legs, "km", unit, doubt, findings)


def in_minutes(legs: RoadLegs, km: RoadLegs, findings: Findings) -> RoadLegs:
    """Both tables have the same places."""
    if not legs.unnamed:
        return legs
    found, unit, doubt = speeds(km.values, legs.values), "min", ""
    if found.size and not USUAL_SPEEDS[0] <= (speed := float(np.median(found))) <= USUAL_SPEEDS[1]:
        unit = _nearest("minutes", speed / _TYPICAL_SPEED)
        doubt = f"as minutes its times would mean {number(speed, 1)} km/h"
    return _converted(legs, "minutes", unit, doubt, findings)


def _nearest(kind: str, factor: float) -> str:
    """Where no unit brings the figures within half of what is usual, the table is left as it is."""
    scale = SCALES[kind]
    misses = {unit: abs(np.log(own / factor)) for unit, own in scale.units if unit != "ft"}
    best = min(misses, key=misses.__getitem__)
    return best if misses[best] < np.log(1.35 if best == "mi" else 4) else scale.own


def _converted(legs: RoadLegs, kind: str, unit: str, doubt: str, findings: Findings) -> RoadLegs:
    text = doubt and f"{sentence(legs.unnamed)} names no unit, and {doubt}."
    factor = SCALES[kind].factors[findings.unit(kind, SCALES[kind].options, unit, text)]
    return RoadLegs(legs.places, legs.values if factor == 1 else np.round(legs.values * factor, 9))
