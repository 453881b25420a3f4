from concurrent.futures import ThreadPoolExecutor

import pytest
from hypothesis import given
from hypothesis import strategies as st

import mvparse
from mvparse.parsing.engine import load_engine
from mvparse.scoring.scores import total
from mvparse.training.assessment import assess
from tests.support import analysis, everyday

TEXT = "咬死猎人的狗跑进了村子旁边的树林。"


def test_the_shipped_model_parses_everyday_text_well():
    scores = total(assess(load_engine(), everyday("dev"), "lines"))
    assert scores["Words"].f1 > 93
    assert scores["LAS"].f1 > 75


def test_given_words_and_tags_are_kept(parser):
    (words,) = parser(["我", "们", "学习"])
    (tagged,) = parser([("我们", "r"), ("学习", "vn")])
    assert [word.form for word in words.words] == ["我", "们", "学习"]
    assert [word.tag for word in tagged.words] == ["r", "vn"]


def test_pipe_streams(parser):
    def endless():
        while True:
            yield "他来了。" * 200

    assert next(parser.pipe(endless())).text == "他来了。"


def test_nbest_gives_distinct_analyses_best_first(parser):
    (best,) = parser(TEXT, nbest=6)
    found = [best, *best.alternatives]
    assert len({repr(analysis(sentence)) for sentence in found}) == 6
    assert [sentence.score for sentence in found] == sorted((sentence.score for sentence in found), reverse=True)


def test_wrong_arcs_get_less_confidence_than_right_ones(parser):
    gold, found = everyday("dev"), {True: [], False: []}
    for truth, sentence in zip(
        gold, parser.pipe(([w.form for w in s.words] for s in gold), confidence=True), strict=True
    ):
        assert all(0 < node.confidence < 1 for node in sentence.tree.children[0].walk() if node.children)
        for wanted, word in zip(truth.words, sentence.words, strict=True):
            found[(wanted.head, wanted.relation) == (word.head, word.relation)].append(word.confidence)
    assert sum(found[False]) / len(found[False]) + 0.15 < sum(found[True]) / len(found[True])


def test_tag_beta_lists_the_tags_within_a_factor_of_the_best(parser):
    (narrow,), (wide,) = parser(TEXT, tag_beta=0.1), parser(TEXT, tag_beta=1e-30)
    for word, other in zip(narrow.words, wide.words, strict=True):
        best = other.tag_probabilities[0]
        assert best[0] == word.tag
        assert sum(value for _, value in other.tag_probabilities) == pytest.approx(1)
        assert word.tag_probabilities == tuple(pair for pair in other.tag_probabilities if pair[1] >= 0.1 * best[1])


@given(st.lists(st.integers(0, len(TEXT)), min_size=4, max_size=4, unique=True).map(sorted), st.booleans())
def test_known_spans_become_phrases(parser, edges, nested):
    a, b, c, d = edges
    spans = [(a, d), (b, c)] if nested else [(a, b), (c, d)]
    (sentence,) = parser(TEXT, spans=spans)
    words = sentence.words
    assert set(spans) <= {(words[node.start].start, words[node.end - 1].end) for node in sentence.tree.walk()}


def test_crossing_spans_are_refused(parser):
    with pytest.raises(mvparse.MvparseError, match="cross"):
        parser(TEXT, spans=[(0, 4), (2, 6)])


def test_a_user_dictionary_fixes_words_and_tags(write):
    parser = mvparse.load(user_dict=write("猎人的狗 10 nz\r\n村子旁\r\n".encode("gbk")))
    tags = {word.form: word.tag for word in parser(TEXT)[0].words}
    assert tags["猎人的狗"] == "nz"
    assert "村子旁" in tags


def test_a_user_dictionary_may_join_latin_and_chinese(write):
    parser = mvparse.load(user_dict=write("Python语言\n"))
    assert "Python语言" in [word.form for word in parser("我们学Python语言")[0].words]


def test_a_dictionary_tag_that_the_model_lacks_is_refused(write):
    with pytest.raises(mvparse.MvparseError, match=r"in.txt:2: the model has no tag like 'ZZ'"):
        mvparse.load(user_dict=write("猎人 n\n树林 ZZ\n"))


def test_threads_share_one_parser(parser):
    texts = [sentence.text for sentence in everyday("dev", 40)]
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(parser, texts)) == [parser(text) for text in texts]
