"""Having the reviser cut again the stretches of text around doubtful gaps."""

from __future__ import annotations

import numpy as np
import torch
from numpy.typing import NDArray

from mvparse.devices import widest_float
from mvparse.model.batches import Integers, by_length, character_batch, on_device, padded
from mvparse.model.network import Network
from mvparse.search.lattice import best_word_ends

_SURE = 6.0  # the sum of a gap's two logits
_CONTEXT = 4  # characters, at least, on each side of a doubtful gap
_FORCED = 1e4  # outweighs any word's score
_BATCH_CHARACTERS = 1536


def doubtful_stretches(votes: NDArray[np.float32], text_ends: Integers) -> tuple[Integers, Integers]:
    """The starts and ends of stretches that hold every doubtful gap. Each lies in one text, between sure cuts."""
    doubts = np.flatnonzero(abs(votes) < _SURE) + 1
    cuts, edges = np.append(0, np.flatnonzero(votes >= _SURE) + 1), np.append(0, text_ends)
    texts = np.searchsorted(edges, doubts)
    starts = cuts[np.searchsorted(cuts, np.maximum(doubts - _CONTEXT, edges[texts - 1]), "right") - 1]
    ends = cuts[np.searchsorted(cuts, np.minimum(doubts + _CONTEXT, edges[texts]))]
    overlaps = np.flatnonzero(starts[1:] < ends[:-1])
    return np.delete(starts, overlaps + 1), np.delete(ends, overlaps)


def revised_cuts(network: Network, text: str, votes: NDArray[np.float32], text_ends: Integers) -> NDArray[np.bool_]:
    """Whether a word ends after each character of some joined texts. An infinite vote is obeyed."""
    cuts = votes > 0
    if network.reviser is None:
        return cuts
    starts, ends = doubtful_stretches(votes, text_ends)
    device, forced = network.device, np.sign(votes) * np.isinf(votes)
    for batch in by_length((ends - starts).tolist(), _BATCH_CHARACTERS):
        stretches = [slice(starts[index], ends[index]) for index in batch]
        texts = [text[stretch] for stretch in stretches]
        lengths = [len(piece) for piece in texts]
        words = network.reviser(character_batch(texts, None, device), network.lexicon).words
        pulls = on_device(padded(np.concatenate([forced[stretch] for stretch in stretches]), lengths), device)
        scores = torch.add(words.to(widest_float(device)), pulls[:, :, None], alpha=_FORCED)
        for stretch, word_ends in zip(stretches, best_word_ends(scores, lengths), strict=True):
            cuts[stretch] = False
            cuts[stretch][[end - 1 for end in word_ends]] = True
    return cuts
