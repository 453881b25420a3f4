"""Looking characters, bigrams and words up on the device, by a 64-bit hash of their code points."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Mapping
from typing import NamedTuple

import torch
from torch import Tensor, nn

_BASE = 0x2545F4914F6CDD1D  # odd, so it has an inverse modulo 2**64
_LEAST_COUNT = {"characters": 2, "bigrams": 3, "words": 2}
_COMMON = 8  # a training word seen this often gets a class of its own


def _signed(value: int) -> int:
    return (value + 2**63) % 2**64 - 2**63


def key_of(text: str) -> int:
    """The hash that `SpanKeys` gives these characters."""
    key = 0
    for character in reversed(text):
        key = (key + ord(character)) * _BASE
    return _signed(key)


class SpanKeys:
    """The hash of any stretch of a batch's characters, in constant time, from prefix sums."""

    def __init__(self, codes: Tensor) -> None:
        powers = codes.new_full((codes.shape[1],), _BASE).cumprod(0)
        inverses = codes.new_full((codes.shape[1],), _signed(pow(_BASE, -1, 2**64))).cumprod(0)
        self._sums = nn.functional.pad((codes * powers).cumsum(1), (1, 0))
        self._inverses = nn.functional.pad(inverses, (1, 0), value=1)

    def between(self, rows: Tensor, starts: Tensor, ends: Tensor) -> Tensor:
        return (self._sums[rows, ends] - self._sums[rows, starts]) * self._inverses[starts]

    def ngrams(self, size: int) -> Tensor:
        """[sentences, characters - size + 1]"""
        return (self._sums[:, size:] - self._sums[:, :-size]) * self._inverses[:-size]


def _find(keys: Tensor, wanted: Tensor) -> Tensor:
    """Each key's place, from 1, or 0 if it is absent."""
    places = torch.searchsorted(keys, wanted.contiguous()).clamp(max=len(keys) - 1)
    return (places + 1) * (keys[places] == wanted)


class LexiconSizes(NamedTuple):
    characters: int
    bigrams: int
    entries: int
    words: int
    classes: int


class Lexicon(nn.Module):
    """Sorted keys. An entry is a training word, which has an embedding, or a listed word, which has only a class."""

    characters: Tensor
    bigrams: Tensor
    entries: Tensor
    entry_words: Tensor
    entry_classes: Tensor

    def __init__(self, sizes: LexiconSizes) -> None:
        super().__init__()
        self.sizes = sizes
        for name in ("characters", "bigrams", "entries"):
            self.register_buffer(name, torch.zeros(getattr(sizes, name), dtype=torch.long))
        self.register_buffer("entry_words", torch.zeros(sizes.entries + 1, dtype=torch.int32))
        self.register_buffer("entry_classes", torch.zeros(sizes.entries + 1, dtype=torch.int16))

    def character_ids(self, codes: Tensor) -> Tensor:
        return _find(self.characters, codes)

    def bigram_ids(self, keys: Tensor) -> Tensor:
        return _find(self.bigrams, keys)

    def look_up(self, keys: Tensor) -> tuple[Tensor, Tensor]:
        """Word ids and classes, 0 for the unknown."""
        entries = _find(self.entries, keys)
        return self.entry_words[entries].long(), self.entry_classes[entries].long()


def build_lexicon(sentences: Iterable[list[str]], listed: Mapping[str, str]) -> Lexicon:
    """From sentences of folded words, and a word list that maps folded words to classes."""
    counts: dict[str, Counter[str]] = {name: Counter() for name in _LEAST_COUNT}
    for words in sentences:
        text = "".join(words)
        counts["characters"].update(text)
        counts["bigrams"].update(map(str.__add__, text, text[1:]))
        counts["words"].update(words)
    kept = {name: [item for item, n in counts[name].items() if n >= _LEAST_COUNT[name]] or [" "] for name in counts}
    word_ids = {word: index for index, word in enumerate(kept["words"], 1)}
    entries = sorted((key_of(word), word) for word in {*word_ids, *listed})
    kinds = [(listed.get(word, ""), (word in word_ids) + (counts["words"][word] >= _COMMON)) for _, word in entries]
    class_ids = {kind: index for index, kind in enumerate(sorted(set(kinds)), 1)}
    sizes = LexiconSizes(len(kept["characters"]), len(kept["bigrams"]), len(entries), len(word_ids), len(class_ids))
    lexicon = Lexicon(sizes)
    lexicon.characters[:] = torch.tensor(sorted(map(ord, kept["characters"])))
    lexicon.bigrams[:] = torch.tensor(sorted(map(key_of, kept["bigrams"])))
    lexicon.entries[:] = torch.tensor([key for key, _ in entries])
    lexicon.entry_words[1:] = torch.tensor([word_ids.get(word, 0) for _, word in entries])
    lexicon.entry_classes[1:] = torch.tensor([class_ids[kind] for kind in kinds])
    return lexicon
