"""The text as the model sees it: one plain character for each unit that no word boundary may cut.

A unit is a character with its combining marks, a joined emoji, a URL or an e-mail address. Folding makes
full-width and ASCII, or traditional and simplified, the same to the model. Output always keeps the original.
Saved models were trained through these tables, so a change here changes what they read.
"""

from __future__ import annotations

import itertools
import re
import unicodedata
from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

from mvparse.files import CONFIGS

#: What is known of the gap after a unit.
FREE, JOINED, CUT, SPACE = range(4)

_ADDRESS_STAND_IN, _SYMBOL_STAND_IN = "A", "●"
_SAME = dict(zip("「」『』﹁﹂【】〔〕〖〗‧・•―─–⋯〜", "“”“”“”()()()···———…~", strict=True))
_ADDRESS = (
    r"(?:(?:https?|ftp)://|(?<![A-Za-z0-9])www\.)[A-Za-z0-9][!#-&*-;=?-Z_a-z~]*(?<![.,;:!?])"
    r"|(?<![A-Za-z0-9._%+-])[A-Za-z0-9][A-Za-z0-9._%+-]{0,63}@[A-Za-z0-9-]{1,63}(?:\.[A-Za-z0-9-]{1,63}){1,8}"
)
_ADDRESSES = re.compile(_ADDRESS)
_NOT_PLAIN = re.compile(r"[^!-?A-~¡-¬®-ÿА-яЁё‐-‧‰-⁞、-〩一-鿿！-～]|://|www\.")
HAN = re.compile("[一-鿿]")
_FULL_STOP = re.compile(r"(?<![0A-Za-z.])\.(?!\.)(?!(?<![一-鿿”)])0)|(?<!\.)\.(?=[”)]*$)")
_NUMBER = re.compile(r"0+(?:\.0+|,000(?!0))*")
_LETTER = "[A-Za-zÀ-ÖØ-öø-ɏ]"
_NUMBER_OR_LETTERS = re.compile(f"{_NUMBER.pattern}|{_LETTER}+")
_LATIN_WORD = re.compile(_LETTER + "{2,}")
_ZERO_WIDTH_JOINER = "\u200d"
_SPACE_FLAGS = bytes(gap == SPACE for gap in range(256))


@cache
def _variants() -> dict[str, str]:
    lines = (CONFIGS / "variant-characters.txt").read_text(encoding="utf-8").splitlines()
    return {pair[0]: pair[1] for line in lines if not line.startswith("#") for pair in line.split()}


class _FoldTable(dict[int, str]):
    def __missing__(self, code: int) -> str:
        character = chr(code)
        plain = unicodedata.normalize("NFKC", character)
        if len(plain) != 1 or plain.isspace():
            plain = character
        if plain.isdecimal():
            plain = "0"
        elif unicodedata.category(plain) == "So" and plain not in "℃℉°○":
            plain = _SYMBOL_STAND_IN
        self[code] = _SAME.get(plain) or _variants().get(plain, plain)
        return self[code]


_FOLD = _FoldTable()


class Units(NamedTuple):
    """Unit i is `text[starts[i]:ends[i]]`, reads as `folded[i]`, and has `gaps[i]` after it."""

    folded: str
    starts: Sequence[int]
    ends: Sequence[int]
    gaps: bytearray


def _clings(character: str) -> bool:
    """Combining marks, invisible characters and skin tones belong to the character before."""
    return unicodedata.category(character) in ("Mn", "Mc", "Me", "Cf", "Cc") or "🏻" <= character <= "🏿"


def _is_flag_half(character: str) -> bool:
    return "🇦" <= character <= "🇿"


def _scan(text: str) -> Units:
    addresses = {match.start(): match.end() for match in _ADDRESSES.finditer(text)}
    bases: list[str] = []
    starts: list[int] = []
    ends: list[int] = []
    gaps = bytearray()
    position, baseless = 0, False
    while position < len(text):
        character, end = text[position], addresses.get(position, position + 1)
        attached = bool(ends) and ends[-1] == position
        if character.isspace():
            if gaps:
                gaps[-1] = SPACE
        elif attached and (
            _clings(character)
            or (text[position - 1] == _ZERO_WIDTH_JOINER and unicodedata.category(character) in ("So", "Sm", "Cn"))
            or (_is_flag_half(character) and position - starts[-1] == 1 and _is_flag_half(text[position - 1]))
        ):
            ends[-1] = end
        else:
            if attached and baseless:  # what clings to nothing goes with the next character
                bases.pop()
                ends[-1] = end
            else:
                starts.append(position)
                ends.append(end)
                gaps.append(FREE)
            bases.append(_ADDRESS_STAND_IN if position in addresses else character)
            baseless = _clings(character)
            if position in addresses:
                gaps[-2:] = bytes(max(gap, CUT) for gap in gaps[-2:])
        position = end
    return Units("".join(bases), starts, ends, gaps)


def fold(characters: str) -> str:
    """Fold character by character. In Chinese text, an ASCII stop or quote becomes the Chinese one."""
    folded = characters.translate(_FOLD)
    if ('"' in folded or "." in folded) and HAN.search(folded):
        quotes = itertools.cycle("“”")
        folded = _FULL_STOP.sub("。", re.sub('"', lambda _: next(quotes), folded))
    return folded


def fold_text(text: str, spaced: bool = False) -> Units:
    """The units of running text. Unless the language is `spaced`, a run of Latin letters stays whole."""
    text = text.rstrip()  # a line end would force the slow scan
    if _NOT_PLAIN.search(text):
        bases, starts, ends, gaps = _scan(text)
    else:
        bases, starts, ends, gaps = text, range(len(text)), range(1, len(text) + 1), bytearray(len(text))
    folded = fold(bases)
    for match in (_NUMBER if spaced else _NUMBER_OR_LETTERS).finditer(folded):
        for index in range(match.start(), match.end() - 1):
            gaps[index] = gaps[index] or JOINED
    if gaps:
        gaps[-1] = SPACE
    return Units(folded, starts, ends, gaps)


def with_latin_cuts(units: Units) -> bytearray:
    """The gaps, with each free one between a Latin word and a Chinese character cut.

    Training text has too few such words to teach this. Initials are left free, for T恤 and 卡拉OK.
    """
    gaps = units.gaps.copy()
    for match in _LATIN_WORD.finditer(units.folded):
        for gap, beside in ((match.start() - 1, match.start() - 1), (match.end() - 1, match.end())):
            if gap >= 0 and gaps[gap] == FREE and HAN.match(units.folded, beside) and not match[0].isupper():
                gaps[gap] = CUT
    return gaps


def fold_words(forms: Sequence[str]) -> tuple[str, list[int]]:
    """The folded units of words that are already cut, and how many units each word has."""
    joined = "".join(forms)
    if _NOT_PLAIN.search(joined):
        forms = [_scan(form).folded or "_" for form in forms]
        joined = "".join(forms)
    return fold(joined), [len(form) for form in forms]


def space_flags(gaps: bytes | bytearray) -> bytes:
    """A byte a unit: 1 before a space, else 0."""
    return bytes(gaps.translate(_SPACE_FLAGS))
