"""Which encoding a file without a byte-order mark is in. A close call is an error, never a guess."""

from __future__ import annotations

import codecs
import re
from collections.abc import Callable

from mvparse.errors import MvparseError

BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
    ("\ufeff".encode("gb18030"), "gb18030"),
)
_SAMPLE_CHARACTERS = 4000
_PLAUSIBLE = 0.8  # the share of everyday characters that real text reaches
_MARGIN = 0.15  # by which the best reading must beat the next
_CYRILLIC_WORD = re.compile(r"(?<![^\W\d_])(?:[А-ЯЁ]?[а-яё]+|[А-ЯЁ]+)(?![^\W\d_])|[«»—–…№“”„]")


def _in_block(character: str, encoding: str, *blocks: tuple[int, int]) -> bool:
    code = int.from_bytes(character.encode(encoding, "ignore"))
    return any(first <= code <= last for first, last in blocks)


def _everyday_chinese(character: str) -> bool:
    """Punctuation and the first, frequent, level of GB 2312 or Big5."""
    if character < "\u2010":
        return character == "·"
    return _in_block(character, "gb2312", (0xA1A1, 0xA3FE), (0xB0A1, 0xD7F9)) or _in_block(
        character, "cp950", (0xA140, 0xA1FE), (0xA440, 0xC67E)
    )


def _chinese_share(text: str) -> float:
    others = [character for character in text if not character.isascii()][:_SAMPLE_CHARACTERS]
    return sum(map(_everyday_chinese, others)) / max(len(others), 1)


def _russian_share(text: str) -> float:
    others = sum(not character.isascii() for character in text)
    return sum(map(len, _CYRILLIC_WORD.findall(text))) / max(others, 1)


_LEGACY: dict[str, Callable[[str], float]] = {
    "gb18030": _chinese_share,
    "cp950": _chinese_share,
    "windows-1251": _russian_share,
}


def _reading(sample: bytes, encoding: str) -> str | None:
    try:
        return codecs.getincrementaldecoder(encoding)().decode(sample)
    except UnicodeError:
        return None


def is_utf8(sample: bytes) -> bool:
    """Whether the sample is valid UTF-8, with at least one whole character outside ASCII."""
    return not (_reading(sample, "utf-8") or "").isascii()


def declared_encoding(sample: bytes) -> str | None:
    """What an XML declaration names, unless the file has been saved again as UTF-8."""
    match = re.match(rb"""<\?xml[^>]{0,60}encoding=["'](windows-125\d|cp125\d|koi8-r|gbk|gb18030)["']""", sample, re.I)
    return match[1].decode() if match and not is_utf8(sample) else None


def unmarked_utf16(sample: bytes) -> str | None:
    """UTF-16, if the sample has control bytes that make it no other text, and reads well as that."""
    if not re.search(rb"[\x00-\x06]", sample):
        return None
    readings = {}
    for encoding in ("utf-16-le", "utf-16-be"):
        text = (_reading(sample, encoding) or "\0")[:_SAMPLE_CHARACTERS]
        if not re.search(r"[\x00-\x06]", text):
            known = sum(c.isascii() or "\u0400" <= c <= "\u045f" or _everyday_chinese(c) for c in text)
            readings[encoding] = known / len(text)
    return max((name for name in readings if readings[name] >= _PLAUSIBLE), key=readings.__getitem__, default=None)


def detect_encoding(sample: bytes, source: str, lines_before: int = 0) -> str:
    """The encoding of a sample that is not pure ASCII."""
    as_utf8 = codecs.getincrementaldecoder("utf-8")("replace").decode(sample)
    damaged = as_utf8.count("\ufffd") - sample.count("\ufffd".encode())
    others = sum(not character.isascii() for character in as_utf8)
    if others and damaged <= others / 5:  # a damaged line is then refused by its number
        return "utf-8"
    if re.search(rb"[\x00-\x06]", sample):
        raise MvparseError("this is a binary file, not text; save it as plain text", source)
    shares = {name: share(text) for name, share in _LEGACY.items() if (text := _reading(sample, name))}
    ranked = sorted(shares, key=shares.__getitem__, reverse=True)
    close = [name for name in ranked if shares[name] > shares[ranked[0]] - _MARGIN]
    if len(close) == 1 and shares[close[0]] >= _PLAUSIBLE:
        return close[0]
    first_other = next(index for index, byte in enumerate(sample) if byte > 0x7F)
    guesses = f" (it may be {' or '.join(close).replace('cp950', 'big5')})" if close else ""
    raise MvparseError(
        f"not UTF-8, and the encoding is unclear{guesses}; name it with --encoding",
        source,
        lines_before + sample.count(b"\n", 0, first_other) + 1,
    )
