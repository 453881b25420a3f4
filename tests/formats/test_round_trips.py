import json
import re
from xml.etree import ElementTree

import conllu
import pytest
from hypothesis import given
from hypothesis import strategies as st

from mvparse import MvparseError, limits
from mvparse.formats import brackets, wordlist
from mvparse.formats.reading import read_sentences
from mvparse.formats.writing import Style, numbered
from mvparse.grammar.conversion import complete_views
from mvparse.grammar.grammar import load_grammar
from mvparse.text.decoding import Line
from mvparse.trees.sentence import Sentence, Word
from tests.support import arcs, inline, outside_data

AWKWARD = st.lists(st.sampled_from([*"()[]<>&\"'#_|\\/*-1好", "-LRB-", "|||", "&amp;"]), min_size=1, max_size=4).map(
    "".join
)
SAMPLE = "他/r/2/SBV 喜欢/v/0/HED 猫/n/2/VOB 。/w/2/PUN"


def written(sentence, *style):
    complete_views(sentence, load_grammar("pmt"))
    return numbered(Style(*style).write(sentence), 1).decode()


@given(st.lists(AWKWARD, min_size=1, max_size=4))
def test_markup_in_words_reads_back_from_every_format(write, forms):
    size = len(forms)
    sentence = Sentence([Word(form, "n", at + 1, "ATT") for at, form in enumerate(forms, 1)])
    sentence.words[-1].head, sentence.words[-1].relation = 0, "HED"
    for name in ("conllu", "conllx", "pmt", "inline", "brackets"):
        (back,) = read_sentences(write(written(sentence, name)), name)
        assert [word.form for word in back.words] == forms
        assert name == "brackets" or arcs(back) == arcs(sentence)
    assert [word["form"] for word in json.loads(written(sentence, "jsonl"))["words"]] == forms
    assert [token["form"] for token in conllu.parse(written(sentence, "conllu"))[0]] == forms
    for views in ("ds", "ps"):
        assert "".join(ElementTree.fromstring(written(sentence, "moses", views)).itertext()).split() == forms
    penn = written(sentence, "penn", "ps")
    assert penn.count("(") == penn.count(")") == 2 * size + 1
    assert not re.search(r"[\[\]]|\|\|\|| \n", penn)


@pytest.mark.parametrize("name", ["pmt", "conllu", "conllx", "inline"])
@pytest.mark.parametrize(
    "change",
    [
        lambda text: text.encode("utf-16"),
        lambda text: text.encode("utf-8-sig"),
        lambda text: text.replace("\n", "\r\n").encode("gb18030"),
        lambda text: text.replace("\t", "  ").encode(),
        lambda text: text.replace("\n\n", "\n \n\n").encode(),
        lambda text: text.rstrip().encode(),
    ],
)
def test_a_treebank_as_people_save_it_is_detected_and_read(write, name, change):
    found = list(read_sentences(write(change(written(inline(SAMPLE), name) * 2))))
    assert [(sentence.text.replace(" ", ""), arcs(sentence)) for sentence in found] == [
        ("他喜欢猫。", arcs(inline(SAMPLE)))
    ] * 2


def test_moses_trees():
    assert written(inline("他/r/2/SBV 来/v/0/HED"), "moses", "ps") == (
        '<tree label="ROOT"> <tree label="IP"> <tree label="NP"> <tree label="r"> 他 </tree> </tree> '
        '<tree label="v"> 来 </tree> </tree> </tree>\n'
    )
    assert written(inline("他/r/2/SBV 来/v/0/HED"), "moses", "ds") == (
        '<tree label="sent"> <tree label="HED"> <tree label="SBV"> <tree label="r"> 他 </tree> </tree> '
        '<tree label="v"> 来 </tree> </tree> </tree>\n'
    )


def test_an_egret_forest_shares_edges_and_weighs_them():
    best, other = inline("他/r/2/SBV 来/v/0/HED"), inline("他/r/2/ADV 来/v/0/HED")
    complete_views(other, load_grammar("pmt"))
    best.score, other.score, best.alternatives = -1.0, -1.0, [other]
    assert written(best, "egret", "ps").splitlines() == [
        "sentence 1 :",
        "他 来",
        "r[0,0] => 他 ||| 0.0",
        "NP[0,0] => r[0,0] ||| 0.0",
        "v[1,1] => 来 ||| 0.0",
        "IP[0,1] => NP[0,0] v[1,1] ||| -0.693",
        "VP[0,1] => NP[0,0] v[1,1] ||| -0.693",
        "ROOT[0,1] => IP[0,1] ||| -0.693",
        "ROOT[0,1] => VP[0,1] ||| -0.693",
        "",
    ]


def test_flat_trees_and_head_marks():
    sentence = inline("新/a/3/ATT 红/a/3/ATT 车/n/0/HED")
    assert written(sentence, "brackets", "ps", True) == "(ROOT (NP (ADJP (a 新)) (ADJP (a 红)) (n 车)))\n"
    assert written(sentence, "brackets", "ps", False, True) == "(ROOT (NP (ADJP (a 新)) (!NP (ADJP (a 红)) (!n 车))))\n"


def test_conllu_keeps_what_it_does_not_understand(run, write):
    text = (
        "# newdoc\n# sent_id = a\n# text = Vámonos ya\n"
        "1-2\tVámonos\t_\t_\t_\t_\t_\t_\t_\t_\n"
        "1\tVamos\tir\tVERB\t_\tMood=Imp\t0\troot\t0:root\tGloss=go\n"
        "2\tnos\tnosotros\tPRON\t_\t_\t1\tobj\t1:obj\t_\n"
        "2.1\tx\t_\t_\t_\t_\t_\t_\t1:dep\t_\n"
        "3\tya\tya\tADV\t_\t_\t1\tadvmod\t1:advmod\tSpaceAfter=No\n\n"
    )
    assert run("convert", write(text), "--views", "ds", "--grammar", "ud").out == text


def test_the_validators_valid_files_are_written_back_unchanged(run):
    for path in outside_data("formats/conllu/valid").iterdir():
        assert run("convert", path, "--views", "ds", "--grammar", "ud").out == path.read_text(encoding="utf-8")


def test_the_validators_broken_files_are_refused_by_line(refused):
    only_untidy = {"extra-empty-line", "missing-final-line", "non-unix-newline", "pseudo-empty-line", "trailing-tab"}
    only_untidy |= {"seemingly-empty-line", "unicode-normalization"}
    for path in outside_data("formats/conllu/invalid-level1").iterdir():
        if path.stem not in only_untidy:
            assert re.search(rf"{path.name}:\d+: ", refused("convert", path, "--input", "conllu", "--views", "ds"))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("他 来\nr v\nSBV HED\n2\n", ":4: 2 words but 1 heads"),
        ("他 来\nr v\nSBV HED\nx 0\n", ":4: the head 'x'"),
        ("他 来\nr v\n\n", ":1: the sentence has 2 of its four lines"),
        ("(S (NP (NN a))\n", ":1: the file ends before"),
        ("(S (NN a))\n(S (NN a)))\n", ":2: ')' stands outside"),
        ("# a\n1\ta\t_\t_\t_\t_\t0\troot\t_\n", ":2: 9 columns"),
    ],
)
def test_a_malformed_treebank_is_refused_by_line(write, text, message):
    with pytest.raises(MvparseError, match=re.escape(f"in.txt{message}")):
        list(read_sentences(write(text)))


def test_a_bracketed_word_may_hold_a_typographic_space():
    assert [leaf.form for leaf in brackets.parse_tree("(NP (CD 1\u00a0000)\u3000(NN \u200akg))").leaves()] == [
        "1\u00a0000",
        "kg",
    ]


def test_an_unlabelled_bracket_inside_a_tree_is_no_phrase():
    assert str(brackets.parse_tree("( (S ( (NP (NN a))) (VB b)))")) == "(ROOT (S (NP (NN a)) (VB b)))"


def test_brackets_nest_deeply_up_to_the_limit():
    deep = "(A " * 20_000 + "(n x)" + ")" * 20_000
    assert str(brackets.parse_tree(deep)) == deep
    with pytest.raises(MvparseError, match="deeper"):
        brackets.parse_tree("(A " * (limits.BRACKET_DEPTH + 1))


@pytest.mark.parametrize(
    ("line", "word", "tag"),
    [("云计算", "云计算", ""), ("云计算 n", "云计算", "n"), ("云计算\t5\tnz", "云计算", "nz"), ("云计算 5", "云计算", ""),
     ("云计算,n", "云计算", "n"), ("1,000", "1,000", ""), ("C++ 3 nx", "C++", "nx")],
)  # fmt: skip
def test_word_list_entries(line, word, tag):
    assert list(wordlist.read([Line(1, line)], "words")) == [(word, tag, 1)]
