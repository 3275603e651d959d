"""A prepared extract, and the cache from which it opens in a moment."""

import contextlib
import hashlib
import os
import secrets
import zipfile
from dataclasses import dataclass, field, fields
from functools import cached_property
from pathlib import Path
from threading import Lock
from typing import Any

import numpy as np
from platformdirs import user_cache_path

from dockplan.maps.arrays import A_DEGREE, Position
from dockplan.maps.finding.addresses import Addresses
from dockplan.maps.finding.towns import Towns
from dockplan.maps.roads.network import RoadNetwork
from dockplan.maps.roads.router import Router
from dockplan.maps.roads.truck_graph import Vehicle
from dockplan.maps.watch import UNWATCHED, Watch
from dockplan.model.errors import InputError

CREDIT = "© OpenStreetMap contributors"
# Raise it with any change to what is prepared, or to the spellings.
_CACHE_VERSION = 1
_MOST_CACHED = 6
_SAMPLES, _SAMPLE_BYTES = 64, 1 << 18
_PARTS = {"network": RoadNetwork, "addresses": Addresses, "towns": Towns}


@dataclass(frozen=True, eq=False)
class Extract:
    network: RoadNetwork
    addresses: Addresses
    towns: Towns
    _routers: dict[Vehicle, Router] = field(default_factory=dict)
    _lock: Lock = field(default_factory=Lock)

    def router(self, vehicle: Vehicle) -> Router:
        """Only the latest is kept: each takes as much memory as the network."""
        with self._lock:
            if vehicle not in self._routers:
                self._routers.clear()
                self._routers[vehicle] = Router(self.network, vehicle)
            return self._routers[vehicle]

    def ready_router(self, vehicle: Vehicle) -> Router | None:
        """For a thread that must not wait."""
        return self._routers.get(vehicle)

    def covers(self, position: Position, margin: float = 0.0) -> bool:
        """By the box around its roads, with a margin in degrees."""
        low, high = self._box
        return bool((low - margin <= position).all() and (high + margin >= position).all())

    @cached_property
    def _box(self) -> tuple[Any, Any]:
        blocks = self.network.blocks
        return blocks.low.min(axis=0) / A_DEGREE, blocks.high.max(axis=0) / A_DEGREE


# The one that was opened last, by its file's name, with the mark of its content.
_open: dict[str, tuple[str, Extract]] = {}


def extract_in_memory(file: str) -> Extract | None:
    return opened[1] if (opened := _open.get(file)) else None


def open_extract(file: str, watch: Watch = UNWATCHED) -> Extract:
    """Prepares it, unless that was done before: then even its file may be gone."""
    path = Path(file)
    mark = _mark_of(path)
    if (opened := _open.get(file)) and opened[0] == mark:
        return opened[1]
    cached = cache_folder() / f"{mark}.npz"
    if (extract := _loaded(cached)) is None:
        extract = _prepared(path, watch)
        _save(extract, cached)
    with contextlib.suppress(OSError):
        _note_of(path).write_text(mark)
    _ = extract.network.blocks
    _open.clear()
    _open[file] = mark, extract
    return extract


def cache_folder() -> Path:
    """Safe to delete. DOCKPLAN_HOME moves it, as it does the window's own files."""
    home = os.environ.get("DOCKPLAN_HOME")
    return (Path(home) if home else user_cache_path("Dockplan", False)) / "maps"


def _prepared(path: Path, watch: Watch) -> Extract:
    from dockplan.maps.preparing.reading import content_of
    from dockplan.maps.preparing.segments import network_of

    content = content_of(path, watch.part(0, 0.8, ""))
    if (network := network_of(content, watch.part(0.8, 0.92, "Joining roads"))) is None:
        raise InputError("this extract has no road that a truck can use", path)
    watch.part(0.92, 1, "Sorting addresses")
    return Extract(network, content.addresses.addresses(), content.addresses.towns())


def _mark_of(path: Path) -> str:
    """From the size and samples of the content, so that a copy is not prepared again."""
    try:
        size = path.stat().st_size
        digest = hashlib.sha256(f"{_CACHE_VERSION} {size}".encode())
        with path.open("rb") as file:
            for start in range(0, size, max(_SAMPLE_BYTES, size // _SAMPLES)):
                file.seek(start)
                digest.update(file.read(_SAMPLE_BYTES))
        return digest.hexdigest()[:32]
    except (OSError, ValueError) as error:
        with contextlib.suppress(OSError):
            return _note_of(path).read_text()
        reason = getattr(error, "strerror", None) or error
        raise InputError(f"this map cannot be read: {reason}", path) from None


def _note_of(path: Path) -> Path:
    name = f"{_CACHE_VERSION} {path.absolute()}".encode(errors="replace")
    return cache_folder() / f"{hashlib.sha256(name).hexdigest()[:32]}.txt"


def _loaded(cached: Path) -> Extract | None:
    """None if it is missing or damaged."""
    try:
        with cached.open("rb") as file, np.load(file) as stored:
            parts: dict[str, Any] = {
                name: kind(**{each.name: stored[f"{name}.{each.name}"] for each in fields(kind)})
                for name, kind in _PARTS.items()
            }
    except (OSError, ValueError, KeyError, EOFError, zipfile.BadZipFile):
        return None
    with contextlib.suppress(OSError):
        cached.touch()
    return Extract(**parts)


def _save(extract: Extract, cached: Path) -> None:
    """With a full disk the extract still serves, and is prepared again next time."""
    arrays = {
        f"{name}.{each.name}": getattr(getattr(extract, name), each.name)
        for name, kind in _PARTS.items()
        for each in fields(kind)
    }
    draft = cached.with_suffix(f".{secrets.token_hex(4)}.tmp")
    with contextlib.suppress(OSError):
        cached.parent.mkdir(parents=True, exist_ok=True)
        try:
            with draft.open("wb") as file:
                np.savez(file, **arrays)
            draft.replace(cached)
        finally:
            draft.unlink(missing_ok=True)
        by_age = sorted(cached.parent.glob("*.npz"), key=lambda path: path.stat().st_mtime)
        for old in by_age[:-_MOST_CACHED]:
            old.unlink()
