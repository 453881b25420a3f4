import pytest
import torch

from mvparse.grammar.grammar import load_grammar
from mvparse.model.batches import character_batch
from mvparse.model.characters import UsageMatches
from mvparse.model.keys import SpanKeys, key_of
from mvparse.model.usage import FIRST_COUNTS, FIRST_GAP, FIRST_TAG, LEVELS, Usage
from mvparse.training.corpus import Corpus
from mvparse.training.usage import count_source, count_usage, hold_out_parts
from mvparse.trees.sentence import Sentence, Word
from tests.support import everyday

GRAMMAR = load_grammar("pmt")


def corpus_of(*lines, listed=None):
    sentences = [Sentence([Word(*token.split("/")) for token in line.split()]) for line in lines]
    return Corpus(GRAMMAR, sentences, [], listed=listed or {})


def test_a_row_says_how_a_string_was_used():
    corpus = corpus_of("至今/d", "至今/d", "至今/v", "至/v 今/t", listed={"至今": "d2", "迄今": "d1"})
    usage, ids = count_usage(corpus, ["d", "t", "v"])
    rows = usage.look_up(torch.tensor([key_of("至今"), key_of("迄今"), key_of("今至")]), None)
    thrice_and_once = 2 * LEVELS + 1
    assert ids == FIRST_TAG + 5
    assert rows.tolist() == [
        [FIRST_COUNTS + thrice_and_once, FIRST_TAG + 4, FIRST_TAG, FIRST_GAP + thrice_and_once],
        [FIRST_COUNTS, FIRST_TAG + 3, 0, 0],
        [0, 0, 0, 0],
    ]


@pytest.mark.parametrize("part", [0, 31, 63])
def test_a_part_sees_the_table_of_a_corpus_without_it(part):
    corpus = Corpus(GRAMMAR, everyday(count=200), [])
    tags = sorted({word.tag for sentence in corpus.train for word in sentence.words})
    others = [s for index, sentences in enumerate(corpus.parts()) for s in sentences if index != part]
    whole, rest = count_usage(corpus, tags)[0], count_usage(Corpus(GRAMMAR, others, []), tags)[0]
    assert torch.equal(whole.look_up(whole.keys, torch.tensor(part)), rest.look_up(whole.keys, None))
    assert not torch.equal(whole.look_up(whole.keys, None), rest.look_up(whole.keys, None))


def test_a_source_is_counted_alone_with_a_column_for_each_list():
    corpus = corpus_of("这部/r", "这/r 部/q", "最好/d")
    corpus.train[0].source = "news"
    usage, ids = count_source(corpus, "news", [{"这部": "a"}, {"这部": "b", "迄今": "c"}])
    rows = usage.look_up(torch.tensor([key_of("这部"), key_of("迄今"), key_of("最好")]), None)
    assert ids == FIRST_GAP + 3
    assert rows.tolist() == [
        [FIRST_COUNTS + LEVELS, FIRST_GAP, FIRST_GAP + 1],
        [FIRST_COUNTS, 0, FIRST_GAP + 2],
        [0] * 3,
    ]


def test_a_saved_table_holds_out_only_the_text_that_it_counted():
    counted, other = corpus_of("至今/d"), corpus_of("至今/d", "至今/d")
    fresh = count_usage(counted, ["d"])[0]
    saved = Usage(len(fresh.keys))
    saved.load_state_dict(fresh.state_dict())
    hold_out_parts(saved, other, ["d"])
    assert saved.held_out_keys is None
    hold_out_parts(saved, counted, ["d"])
    assert torch.equal(saved.held_out_keys, fresh.held_out_keys)


def test_a_word_reaches_just_the_characters_that_it_covers():
    usage, ids = count_usage(corpus_of("好/a", listed={"实事求是": "i"}), ["a"])
    matches = UsageMatches(ids).eval()
    matches.vectors.weight.data.normal_()
    keys = SpanKeys(character_batch(["要实事求是地说", "实事求"], None, torch.device("cpu")).codes)
    vectors = matches(usage.look_up(keys.from_each(2, 6), None))
    assert vectors.any(2).int().tolist() == [[0, 1, 1, 1, 1, 0, 0], [0] * 7]
    assert [torch.equal(vectors[0, at], vectors[0, at + 1]) for at in (1, 2, 3)] == [False, True, False]
