"""The file in which errors are kept. It needs no Qt."""

import contextlib
import platform
from datetime import datetime
from pathlib import Path

from dockplan.facade.files import VERSION
from dockplan_gui import settings


def log_path() -> Path:
    return settings.data_folder() / "dockplan.log"


def log_error(details: str) -> bool:
    """Whether it could be written."""
    heading = f"{datetime.now():%Y-%m-%d %H:%M:%S} Dockplan {VERSION}, {platform.platform()}"
    with contextlib.suppress(OSError):
        log_path().parent.mkdir(parents=True, exist_ok=True)
        with log_path().open("a", encoding="utf-8", errors="replace") as log:
            log.write(f"{heading}\n{details}\n")
        return True
    return False
