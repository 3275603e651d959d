"""An extract in pieces that osmium can read one by one.

It would otherwise hold the interpreter for as long as it finds nothing of interest, and say neither
how far it is nor where a file was cut off.
"""

import gzip
import re
import zlib
from collections.abc import Iterator
from pathlib import Path
from typing import BinaryIO, cast

from dockplan.maps.watch import Watch
from dockplan.model.errors import InputError

_PIECE_BYTES = 400_000
_LONGEST_PBF_HEADER, _LONGEST_BLOCK = 64 * 1024, 32 * 1024 * 1024
_XML_OBJECT = re.compile(rb"<(?:node|way|relation)\s")
# An editor gives new objects negative ids, which osmium cannot look up.
_NEGATIVE_ID = re.compile(rb"""(\s(?:id|ref)\s*=\s*["'])-(\d+)""")
_BEYOND_ALL_IDS = 2**50
_WRONG = "this is not an OpenStreetMap extract (.osm.pbf, .osm or .osm.gz)"
_CUT_OFF = "the file is cut off; copy or download it again"
DAMAGED = "the file is damaged; copy or download it again"


def pieces_of(path: Path, watch: Watch) -> Iterator[tuple[bytes, str]]:
    """Each with the name of its format, which goes by the file's content and not by its name."""
    try:
        with path.open("rb") as file:
            size, start = max(1, path.stat().st_size), file.read(32)
            file.seek(0)
            if b"OSMHeader" in start:
                pieces, form = _pbf_pieces(file), "pbf"
            else:
                is_packed = start.startswith(b"\x1f\x8b")
                text = cast(BinaryIO, gzip.GzipFile(fileobj=file)) if is_packed else file
                pieces, form = _xml_pieces(text), "osm"
            for piece in pieces:
                watch.done(file.tell() / size)
                yield piece, form
    except _UnreadableError as error:
        raise InputError(str(error), path) from None
    except EOFError:
        raise InputError(_CUT_OFF, path) from None
    except (zlib.error, gzip.BadGzipFile):
        raise InputError(DAMAGED, path) from None
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror or error}", path) from None


class _UnreadableError(Exception):
    pass


def _pbf_pieces(file: BinaryIO) -> Iterator[bytes]:
    header, blocks, size = _pbf_block(file), [], 0
    while block := _pbf_block(file):
        blocks.append(block)
        if (size := size + len(block)) > _PIECE_BYTES:
            yield b"".join([header, *blocks])
            blocks, size = [], 0
    yield b"".join([header, *blocks])


def _pbf_block(file: BinaryIO) -> bytes:
    """A length, a header of that length, and as many bytes as the header's third field says."""
    if not (length := file.read(4)):
        return b""
    header = _exactly(file, int.from_bytes(length.ljust(4, b"\0"), "big"), _LONGEST_PBF_HEADER)
    at = 0
    while at < len(header):
        key, at = _varint(header, at)
        value, at = _varint(header, at)
        if key >> 3 == 3:
            return length + header + _exactly(file, value, _LONGEST_BLOCK)
        at += value if key & 7 == 2 else 0
    raise _UnreadableError(DAMAGED if len(length) == 4 and any(length) else _CUT_OFF)


def _exactly(file: BinaryIO, size: int, most: int) -> bytes:
    if size > most:
        raise _UnreadableError(DAMAGED)
    if len(data := file.read(size)) < size:
        raise EOFError
    return data


def _varint(data: bytes, at: int) -> tuple[int, int]:
    value = 0
    for place, byte in enumerate(data[at : at + 10]):
        value |= (byte & 0x7F) << 7 * place
        if byte < 0x80:
            return value, at + place + 1
    raise _UnreadableError(DAMAGED)


def _xml_pieces(file: BinaryIO) -> Iterator[bytes]:
    text = file.read(_PIECE_BYTES)
    if not (root := re.search(rb"<osm(\s[^>]*)?>", text[:10_000])):
        raise _UnreadableError(_WRONG if text else "the file is empty")
    text = b"</osm>" if root[0].endswith(b"/>") else text[root.end() :]
    while more := file.read(_PIECE_BYTES):
        if following := _XML_OBJECT.search(more):
            yield _whole_xml(text + more[: following.start()] + b"</osm>")
            text = more[following.start() :]
        elif len(text := text + more) > _LONGEST_BLOCK:
            raise _UnreadableError(DAMAGED)
    if b"</osm>" not in text:
        raise EOFError
    yield _whole_xml(text)


def _whole_xml(objects: bytes) -> bytes:
    def positive(found: re.Match[bytes]) -> bytes:
        return found[1] + b"%d" % (_BEYOND_ALL_IDS + int(found[2][:15]))

    return b'<osm version="0.6">' + _NEGATIVE_ID.sub(positive, objects)
