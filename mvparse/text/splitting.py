"""Where a sentence may end. The model decides at each such place, from the characters around it."""

from __future__ import annotations

import re

from mvparse.text.folding import JOINED, SPACE

_ENDING = re.compile(r"[。!?…\.]+[”’'\")》»]*")
_BEFORE, _AFTER = 12, 8


def candidate_ends(folded: str, gaps: bytes | bytearray) -> list[int]:
    """The offsets after each run of final marks and closing quotes, except the text's own end."""
    ends = []
    for match in _ENDING.finditer(folded):
        # A straight quote after a space opens the next sentence.
        spaced = (i + 1 for i in range(match.start(), match.end() - 1) if gaps[i] == SPACE and folded[i + 1] in "'\"")
        end = next(spaced, match.end())
        if end < len(folded) and gaps[end - 1] != JOINED:
            ends.append(end)
    return ends


def window(end: int) -> slice:
    return slice(max(end - _BEFORE, 0), end + _AFTER)
