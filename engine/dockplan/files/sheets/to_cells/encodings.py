"""From the bytes of a text file to its text."""

import codecs
import re
import unicodedata
from itertools import pairwise
from typing import NamedTuple

from dockplan.model.errors import InputError

# Where several fit equally well, the first is taken.
CODE_PAGES = {
    "cp1252": "Western European (Windows-1252)",
    "cp1250": "Central European (Windows-1250)",
    "cp1251": "Cyrillic (Windows-1251)",
    "cp1253": "Greek (Windows-1253)",
    "cp1254": "Turkish (Windows-1254)",
    "cp1257": "Baltic (Windows-1257)",
    "cp850": "Western European (DOS 850)",
    "mac_roman": "Western European (Mac)",
    "cp1255": "Hebrew (Windows-1255)",
    "cp1256": "Arabic (Windows-1256)",
    "cp874": "Thai (Windows-874)",
    "cp932": "Japanese (Shift JIS)",
    "gb18030": "Simplified Chinese (GBK)",
    "cp950": "Traditional Chinese (Big5)",
    "cp949": "Korean (Windows-949)",
}
# UTF-32's little-endian mark begins with UTF-16's, so it comes first.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_ORDINARY_SIGNS = set("€£°–—’“”\u00a0")
_RARE_LETTERS = set("ðþýÐÞÝÿŸƒ")
# The accented letters of Latin alphabets. A file's names mostly keep to one of them.
_ALPHABETS = (
    *("æøåé", "äöåé", "äöüß", "àâçéèêëîïôùûœ", "áéíóúñü", "áâãàçéêíóôõú", "àèéìòù", "áéíóúýþæöð"),
    *("ąćęłńóśźż", "áčďéěíňóřšťúůýž", "áäčďéíľĺňóôŕšťúýž", "áéíóöőúüű", "čćđšž", "ăâîşţ"),
    *("çğıöşüâi̇", "ąčęėįšųūž", "āčēģīķļņšūž", "äöõüšž"),
)
_MOST_WORDS = 300


class Decoded(NamedTuple):
    """Where the file does not say how it is encoded, `choices` shows words in each code page."""

    text: str
    encoding: str
    choices: tuple[tuple[str, str], ...] = ()


def decode(data: bytes, source: str, code_page: str = "") -> Decoded:
    if wide := _wide_encoding(data):
        try:
            return Decoded(data.decode(wide), wide)
        except UnicodeDecodeError:
            message = f"is cut off or damaged: it is not whole {wide.upper()}"
            raise InputError(message, source) from None
    data = data.removeprefix(codecs.BOM_UTF8)
    if nuls := data.rstrip(b"\0").count(0):
        row = data.count(b"\n", 0, data.index(0)) + 1
        if nuls < len(data) / 300:
            raise InputError(f"row {row}: holds a NUL character, so the file is damaged", source)
        raise InputError("is not text or a workbook; save it as CSV or xlsx", source)
    try:
        return Decoded(data.decode("utf-8"), "utf-8")
    except UnicodeDecodeError as error:
        _refuse_damaged_utf8(data, error.start, source)
    return _from_code_page(data, source, code_page)


def _wide_encoding(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    even, odd = data[0:2000:2].count(0), data[1:2000:2].count(0)
    if max(even, odd) > len(data[:2000]) / 8 and min(even, odd) < max(even, odd) / 4:
        return "utf-16-le" if odd > even else "utf-16-be"
    return ""


def _refuse_damaged_utf8(data: bytes, position: int, source: str) -> None:
    """Read as a code page, UTF-8 with a stray byte would have all its accents garbled."""
    text = data[:2_000_000].decode("utf-8", "replace")
    bad = text.count("\ufffd")
    good = len(text) - len(text.encode("ascii", "ignore")) - bad
    if good > 2 * bad:
        line = data.count(b"\n", 0, position) + 1
        message = f"row {line}: is not UTF-8 like the rest; retype its accented letters"
        raise InputError(message, source)


def _from_code_page(data: bytes, source: str, wanted: str) -> Decoded:
    fields = dict.fromkeys(re.split(rb"[,;\t\r\n\"]", data[:2_000_000]))
    sample = b"\n".join([field[:200] for field in fields if not field.isascii()][:_MOST_WORDS])
    readings = {page: sample.decode(page, "replace") for page in CODE_PAGES}
    oddness = {page: _oddness(text) for page, text in readings.items() if "\ufffd" not in text}
    if "cp1252" in oddness:
        # It is much the commonest, and Western lists do mix languages: Liège beside Køge.
        oddness["cp1252"] -= min(0.4, _strays(readings["cp1252"]))
    ranked = sorted(oddness, key=lambda page: (oddness[page], -_fluency(readings[page])))
    choices = tuple((page, ", ".join(readings[page].split("\n")[:3])[:50]) for page in ranked)
    for page in [wanted, *ranked] if wanted in ranked else ranked:
        try:
            return Decoded(data.decode(page), page, choices)
        except UnicodeDecodeError:
            continue
    raise InputError("is in an unknown character set; save it as CSV UTF-8", source)


def _oddness(text: str) -> float:
    """How little this looks like names. A few names are too few for statistical detectors."""
    odd = _strays(text)
    for before, letter in pairwise(f" {text} "):
        if before.isascii() and letter.isascii():
            continue
        if not letter.isascii() and letter not in _ORDINARY_SIGNS:
            odd += 0.5 if letter in _RARE_LETTERS else unicodedata.category(letter)[0] not in "LM"
            odd += _script(letter) == "HALFWIDTH"
        if before.isalpha() and letter.isalpha():
            odd += before.islower() and letter.isupper()
            odd += _script(before) != _script(letter)
        odd += before.isalpha() and letter in "€£°"
    return odd + sum(len(run) for run in re.findall(r"[À-ž]{4,}|\b[À-ž]{3}\b", text))


def _strays(text: str) -> float:
    accented = set(re.findall(r"[ß-öø-ž]", text.lower()))
    return 0.2 * min(len(accented - set(alphabet)) for alphabet in _ALPHABETS)


def _script(letter: str) -> str:
    script = unicodedata.name(letter, "?").split()[0]
    return "CJK" if script.startswith(("HIRAGANA", "KATAKANA")) else script


def _fluency(text: str) -> float:
    """Tells Cyrillic from Greek from Chinese by letter frequencies; Latin ties stay in order."""
    if any(letter.isalpha() and _script(letter) == "LATIN" for letter in text if letter > "~"):
        return 1.0
    from charset_normalizer.constant import FREQUENCIES

    letters = [letter for letter in text.lower() if not letter.isascii()]
    common = [set(alphabet) for alphabet in FREQUENCIES.values()]
    return max(sum(c in alphabet for c in letters) for alphabet in common) / max(1, len(letters))
