"""Whole files: read up to the size limit, and written all at once or not at all."""

import contextlib
import errno
import os
import secrets
import shutil
from pathlib import Path

from dockplan.model.errors import InputError

MAX_MEGABYTES = 200
MAX_BYTES = MAX_MEGABYTES * 1_000_000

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
        raise OSError(error.errno, error.strerror, str(path)) from error


def check_writable(path: PathLike) -> None:
    """Refuse before a long run what could not be saved after it."""
    target = Path(path)
    if target.is_dir():
        raise InputError("cannot be written: it is a folder", path)
    if not target.parent.is_dir():
        raise InputError(f"cannot be written: there is no folder {target.parent}", path)
    if not os.access(target if target.exists() else target.parent, os.W_OK):
        raise InputError("cannot be written: permission denied", path)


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
