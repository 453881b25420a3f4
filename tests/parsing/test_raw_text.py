import copy
import pickle

import pytest
from hypothesis import given
from hypothesis import strategies as st

from mvparse import MvparseError, limits
from mvparse.formats.writing import FORMATS, choose_style
from mvparse.grammar.conversion import add_phrases
from mvparse.grammar.grammar import load_grammar
from mvparse.grammar.validation import faults
from tests.support import analysis, everyday

PIECES = [
    *'他我们来了的。，！？“”「」()<>&"#_\\|.:a1２…℃㈱𠮷 \t\n\r\u3000\u00a0\u200b\ufeff\u0301\u2028\x1b',
    "学习",
    "3.5",
    "New",
]
PIECES += ["👨‍👩‍👧", "🇨🇳", "https://example.com/a?b=1", "a.b@example.org"]
TEXTS = st.lists(st.sampled_from(PIECES), max_size=25).map("".join) | st.text(max_size=20)


def forms(sentences):
    return [word.form for sentence in sentences for word in sentence.words]


def shape(sentences):
    return [[(len(word.form), word.tag, word.head, word.relation) for word in s.words] for s in sentences]


@given(TEXTS)
def test_any_text_is_kept_whole_and_gets_trees_that_agree(parser, text):
    sentences, grammar = parser(text), load_grammar("pmt")
    assert "".join(forms(sentences)) == "".join(text.split())
    rebuilt = "".join(s.space_before + "".join(w.form + w.space_after for w in s.words) for s in sentences)
    assert rebuilt == (text if text.strip() else "")
    for sentence in sentences:
        assert all(text[word.start : word.end] == word.form == "".join(word.form.split()) for word in sentence.words)
        assert not faults(sentence, grammar)
        converted = copy.deepcopy(sentence)
        add_phrases(converted, grammar)
        assert converted.tree == sentence.tree


def test_a_result_does_not_depend_on_its_batch(parser):
    texts = [sentence.text for sentence in everyday("dev")] + ["好", "我们学习，" * 40]
    assert [analysis(s) for s in parser.pipe(texts)] == [analysis(s) for text in texts for s in parser(text)]


@pytest.mark.parametrize(
    ("text", "sentences"),
    [
        ("", []),
        (" \n\n", []),
        ("他来了。\n\n\n她走了。", ["他来了。", "她走了。"]),
        ("他来了。她走了！你呢？", ["他来了。", "她走了！", "你呢？"]),
        ("2.票价是3.5元。", ["2.票价是3.5元。"]),
        ("她说：“好。”他问：「行吗？」", ["她说：“好。”", "他问：「行吗？」"]),
        ("！？。", ["！？。"]),
    ],
)
def test_sentences(parser, text, sentences):
    assert [sentence.text for sentence in parser(text)] == sentences


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("型号5 2.0版", ["5"]),
        ("2.票价是3.5元。", ["3.5"]),
        ("见https://example.com/a?b=1。然后发信到a.b@example.org", ["https://example.com/a?b=1", "a.b@example.org"]),
        ("记者\u3000王明在New  York见朋友", ["记者", "New", "York"]),
        ("我们用Python写程序", ["Python"]),
        ("Google称请发email把code改一下", ["Google", "email", "code"]),
        ("她穿着T恤去唱卡拉OK", ["T恤", "卡拉OK"]),
    ],
)
def test_words(parser, text, words):
    assert set(words) <= set(forms(parser(text)))


@pytest.mark.parametrize("unit", ["👨‍👩‍👧", "👍🏽", "🇨🇳", "e\u0301", "好\u200b"])
def test_no_cut_falls_inside_what_is_seen_as_one_character(parser, unit):
    assert any(unit in form for form in forms(parser(f"今天30℃…㈱{unit}的")))


@pytest.mark.parametrize(
    ("text", "plain"),
    [("共１２个", "共12个"), ("你好,我是小王.", "你好，我是小王。"), ("臺灣學生喜歡讀書。", "台湾学生喜欢读书。")],
)
def test_variants_are_analysed_alike_and_keep_their_characters(parser, text, plain):
    assert shape(parser(text)) == shape(parser(plain))
    assert "".join(forms(parser(text))) == text


def test_a_sentence_without_end_is_parsed_and_written(parser):
    (sentence,) = parser("我们学习，" * 3000)
    assert len(sentence.words) == 9000
    for name in FORMATS:
        assert choose_style(name, None, flat=True, head_marks=True).write(sentence).count("学习") >= 3000
    assert pickle.loads(pickle.dumps(sentence)) == sentence


def test_a_sentence_over_the_limit_is_refused(parser):
    with pytest.raises(MvparseError, match="over the limit"):
        parser("好" * (limits.SENTENCE_CHARACTERS + 1))
