"""Looking characters, bigrams and words up on the device, by a 64-bit hash of their code points."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Mapping
from typing import NamedTuple

import torch
from torch import Tensor, nn

from mvparse.model.keys import find, key_of
from mvparse.model.usage import Usage

_LEAST_COUNT = {"characters": 2, "bigrams": 3, "words": 2}
_COMMON = 8  # a training word seen this often gets a class of its own


class LexiconSizes(NamedTuple):
    characters: int
    bigrams: int
    entries: int
    words: int
    classes: int
    #: The strings and the ids of a usage table, if there is one.
    strings: int = 0
    usages: int = 0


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
        self.usage = Usage(sizes.strings) if sizes.strings else None

    def add_usage(self, usage: Usage, ids: int) -> None:
        self.usage, self.sizes = usage, self.sizes._replace(strings=len(usage.keys), usages=ids)

    def character_ids(self, codes: Tensor) -> Tensor:
        return find(self.characters, codes)

    def bigram_ids(self, keys: Tensor) -> Tensor:
        return find(self.bigrams, keys)

    def look_up(self, keys: Tensor) -> tuple[Tensor, Tensor]:
        """Word ids and classes, 0 for the unknown."""
        entries = find(self.entries, keys)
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
