"""Known phrases: character spans from the caller, turned into the search's masks."""

from __future__ import annotations

from collections.abc import Sequence

import torch

from mvparse.errors import MvparseError
from mvparse.parsing.drafts import Draft
from mvparse.search.moves import Spans


def compile_spans(batch: Sequence[Draft], width: int, device: torch.device) -> Spans | None:
    if not any(draft.spans for draft in batch):
        return None
    closing = torch.arange(1 + len(batch) * width)
    opened = torch.zeros_like(closing)
    for row, draft in enumerate(batch):
        words = list(enumerate(draft.sentence.words, 1 + row * width))
        firsts, lasts = {word.start: at for at, word in words}, {word.end: at for at, word in words}
        for start, end in draft.spans:
            if start not in firsts or end not in lasts:
                raise MvparseError(f"the span ({start}, {end}) does not start and end at the edges of words")
            first, last = firsts[start], lasts[end]
            opened[first + 1 : last + 1].clamp_(min=first)
            if last < words[-1][0]:
                closing[last + 1].clamp_(max=first)
    return Spans(closing.to(device), opened.to(device))
