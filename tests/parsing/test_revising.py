import itertools

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from mvparse.parsing.engine import load_engine
from mvparse.parsing.revising import doubtful_stretches, revised_cuts

DOUBT = 0.5
VOTES = st.lists(st.sampled_from([DOUBT, 99, 99, 99, -99, -99, np.inf, -np.inf]), max_size=30)
TEXTS = st.lists(VOTES.map(lambda votes: [*votes, np.inf]), min_size=1, max_size=4)


@pytest.fixture(scope="module")
def engine():
    return load_engine(device="cpu")


def joined(texts):
    return np.concatenate(texts).astype(np.float32), np.cumsum([len(text) for text in texts])


@given(TEXTS)
def test_stretches_hold_every_doubt_and_lie_apart_between_sure_cuts(texts):
    votes, text_ends = joined(texts)
    stretches = list(zip(*doubtful_stretches(votes, text_ends), strict=True))
    assert sum((votes[start:end] == DOUBT).sum() for start, end in stretches) == (votes == DOUBT).sum()
    assert all(end <= start for (_, end), (start, _) in itertools.pairwise(stretches))
    for start, end in stretches:
        assert DOUBT in votes[start:end]
        assert min(votes[start - 1], votes[end - 1]) >= 99
        assert not any(start < edge < end for edge in text_ends)


@given(TEXTS)
def test_the_reviser_obeys_what_is_known_and_leaves_the_rest_of_the_text(engine, texts):
    votes, text_ends = joined(texts)
    with engine.running():
        cuts = revised_cuts(engine.network, ("我们明天去图书馆看书" * 13)[: len(votes)], votes, text_ends)
    kept = np.ones(len(votes), bool)
    for start, end in zip(*doubtful_stretches(votes, text_ends), strict=True):
        kept[start:end] = np.isinf(votes[start:end])
    assert (cuts == (votes > 0))[kept].all()


def test_the_reviser_settles_doubts(engine):
    votes, text_ends = joined([[DOUBT] * 6 + [np.inf]])
    with engine.running():
        assert np.flatnonzero(revised_cuts(engine.network, "他们喜欢图书馆", votes, text_ends)).tolist() == [1, 3, 6]
