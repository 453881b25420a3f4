import itertools

import pytest
import torch

from mvparse.search.lattice import best_word_ends, log_partition, word_probabilities

LENGTHS = [8, 5, 1]


def every_cut(scores, length):
    """Each way to cut a text, by its word ends, with its score."""
    found = {}
    for chosen in itertools.product([False, True], repeat=length - 1):
        ends = (*itertools.compress(range(1, length), chosen), length)
        sizes = (min(end - start, scores.shape[1]) for start, end in itertools.pairwise((0, *ends)))
        found[ends] = sum(scores[end - 1, size - 1] for end, size in zip(ends, sizes, strict=True))
    return found


@pytest.fixture(params=range(12))
def scores(request):
    """The lower they are, the longer the best words."""
    return torch.randn(3, 8, 3, generator=torch.Generator().manual_seed(request.param)) + 1 - request.param / 4


def test_the_best_words_match_enumeration(scores):
    ways = [every_cut(row, length) for row, length in zip(scores, LENGTHS, strict=True)]
    assert best_word_ends(scores, LENGTHS) == [list(max(found, key=found.get)) for found in ways]


def test_the_probabilities_match_enumeration(scores):
    total, expected = 0, torch.zeros_like(scores)
    for row, length in enumerate(LENGTHS):
        found = every_cut(scores[row], length)
        weights = torch.stack(list(found.values()))
        total += weights.logsumexp(0)
        for ends, probability in zip(found, weights.softmax(0), strict=True):
            for start, end in itertools.pairwise((0, *ends)):
                expected[row, end - 1, min(end - start, 3) - 1] += probability
    assert torch.isclose(log_partition(scores, torch.tensor(LENGTHS)), total, atol=1e-4)
    assert torch.allclose(word_probabilities(scores, torch.tensor(LENGTHS)), expected, atol=1e-4)
