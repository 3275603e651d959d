"""The limits on a workbook that is a zip archive, and the way to its sheets."""

import posixpath
import re
import zipfile
from xml.etree import ElementTree

from dockplan.model.errors import InputError

# A sheet that is formatted to its last row takes hundreds of megabytes, but is read as a stream.
_MOST_UNPACKED = 600_000_000
# Styles and shared texts are loaded whole before the first row can be counted.
_MOST_UNPACKED_BESIDE_SHEETS = 30_000_000
_MOST_SHEETS = 200
_LAST_COLUMN = 16_384


def check_archive(archive: zipfile.ZipFile, source: str) -> None:
    """zipfile never unpacks more than a part declares, so the declared sizes can be trusted."""
    parts = archive.infolist()
    texts = [part for part in parts if not re.search("/media/|^Pictures/", part.filename)]
    sheets = [p for p in texts if re.search(r"worksheets/[^/]+$|^content.xml$", p.filename)]
    beside = [part for part in set(texts) - set(sheets) if "pivot" not in part.filename]
    if sum(part.file_size for part in parts) > _MOST_UNPACKED:
        raise InputError("unpacks to more than the limit of 600 MB", source)
    if sum(part.file_size for part in beside) > _MOST_UNPACKED_BESIDE_SHEETS:
        raise InputError("has more than the limit of 30 MB of texts and styles", source)
    if any(part.file_size > max(5_000_000, 150 * part.compress_size) for part in texts):
        raise InputError("unpacks to more than the limit of 150 times its size", source)
    if len(sheets) > _MOST_SHEETS:
        raise InputError(f"has more than the limit of {_MOST_SHEETS} sheets", source)
    for part in texts:
        if part.filename.endswith((".xml", ".rels")):
            _check_xml(archive, part, source)


def _check_xml(archive: zipfile.ZipFile, part: zipfile.ZipInfo, source: str) -> None:
    """Refuses what the parser would be busy with for long before any limit could be applied."""
    with archive.open(part) as stream:
        if b"<!DOCTYPE" in stream.read(4096).replace(b"\0", b""):
            raise InputError("declares XML entities, which no workbook does", source)
        while "worksheets/" in part.filename and (chunk := stream.read(1_000_000)):
            if b"row" not in chunk and chunk.count(b"c>") > _LAST_COLUMN:
                raise InputError(f"has a row of more than {_LAST_COLUMN:,} cells", source)


def related_parts(archive: zipfile.ZipFile, part: str) -> dict[str, str]:
    """The names of the parts that this one refers to, by their ids. The root part is ""."""
    folder, name = posixpath.split(part)
    listed = archive.read(posixpath.join(folder, "_rels", f"{name}.rels"))
    relations = ElementTree.fromstring(listed)
    targets = {each.get("Id", ""): each.get("Target", "").replace("\\", "/") for each in relations}
    paths = {key: posixpath.join(folder, target) for key, target in targets.items()}
    return {key: posixpath.normpath(path).lstrip("/") for key, path in paths.items()}
