"""Whole files: read up to the size limit, and written all at once or not at all."""

import contextlib
import errno
import os
import re
import secrets
import shutil
from pathlib import Path

from dockplan.model.errors import InputError

MAX_MEGABYTES = 200
MAX_BYTES = MAX_MEGABYTES * 1_000_000

IS_WINDOWS = os.name == "nt"
_FORBIDDEN_ON_WINDOWS = re.compile(
    r'[<>:"|?*\0-\37]|^(con|prn|aux|com\d|lpt\d)(\.|$)', re.IGNORECASE
)
_IN_USE = "it is open in another program; close it in Excel, or wherever it is open"

PathLike = str | os.PathLike[str]


def read_limited(path: PathLike) -> bytes:
    too_large = InputError(f"the file is larger than the limit of {MAX_MEGABYTES} MB", path)
    chunks: list[bytes] = []
    size = 0
    try:
        if Path(path).stat().st_size > MAX_BYTES:
            raise too_large
        with Path(path).open("rb") as file:
            # A pipe has no size to ask for, so the limit is also kept while reading.
            while chunk := file.read(1 << 22):
                chunks.append(chunk)
                if (size := size + len(chunk)) > MAX_BYTES:
                    raise too_large
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror or error}", path) from error
    return b"".join(chunks)


def write_atomically(path: PathLike, data: bytes) -> None:
    """Replace the file in one step, so that a full disk or a kill leaves the old one whole."""
    try:
        if Path(path).exists() and not Path(path).is_file():
            # Renaming over /dev/stdout or a pipe would destroy it rather than write to it.
            Path(path).write_bytes(data)
        else:
            _write_beside_and_rename(Path(path).resolve(), data)
    except OSError as error:
        raise OSError(error.errno, _hindrance(Path(path)) or error.strerror, str(path)) from error


def check_writable(path: PathLike) -> None:
    """Refuse before a long run what could not be saved after it."""
    if why := _hindrance(Path(path)):
        raise InputError(f"cannot be written: {why}", path)


def _hindrance(target: Path) -> str:
    if IS_WINDOWS and _FORBIDDEN_ON_WINDOWS.search(target.name):
        return 'Windows allows no < > : " | ? * in a name, and no name such as CON or AUX'
    try:
        if target.is_dir():
            return "it is a folder"
        if not target.parent.is_dir():
            return f"there is no folder {target.parent}"
        if not os.access(target if target.exists() else target.parent, os.W_OK):
            return "permission denied"
        if target.is_file():
            # Windows says that a file may be written even while another program holds it.
            os.close(os.open(target, os.O_WRONLY))
    except PermissionError:
        return _IN_USE if IS_WINDOWS else "permission denied"
    except OSError as error:
        return error.strerror or str(error)
    return ""


def _write_beside_and_rename(target: Path, data: bytes) -> None:
    if target.exists() and not os.access(target, os.W_OK):
        raise PermissionError(errno.EACCES, os.strerror(errno.EACCES))
    draft = target.with_name(f".{target.name[:40]}.{secrets.token_hex(4)}.tmp")
    try:
        with draft.open("xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        with contextlib.suppress(OSError):
            shutil.copymode(target, draft)
        draft.replace(target)
    finally:
        with contextlib.suppress(OSError):
            draft.unlink()
