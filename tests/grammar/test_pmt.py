import itertools

import pytest
from hypothesis import given

from mvparse.grammar.conversion import add_phrases
from mvparse.grammar.derivation import arcs_of, oracle
from mvparse.grammar.grammar import load_grammar
from mvparse.grammar.lifting import lifted_heads
from mvparse.trees.checks import head_words
from tests.support import any_trees, everyday, inline, outside_data

GRAMMAR = load_grammar("pmt")
CTB_LABELS = {"ROOT", "ADJP", "ADVP", "CP", "DNP", "DP", "DVP", "FRAG", "INTJ", "IP", "LCP", "NP", "PP", "QP", "VP"}
#: Head, dependent, relation and result, from Qiu et al. (2014).
TABLE_3 = """v NP VOB VP; VP NP SBV IP; IP w PUS IP; NP w PUN NP; n NP ATT NP; VP IP IC IP; p NP POB PP; n CP ATT NP;
n DNP ATT NP; NP CP ATT NP; u VP DE CP; NP DNP ATT NP; NP n COO NP; v IP VOB VP; VP n SBV IP; VP v ADV VP; u IP DE CP;
NP NP ATT NP; p LCP POB PP; VP c LAD VP; VP d ADV VP; VP PP ADV VP; IP IP IC IP; VP NP VOB VP; u NP DE DNP;
VP r SBV IP; NP NP COO NP; NP n ATT NP; VP VP IC IP"""


def test_there_are_32_labels():
    assert len(GRAMMAR.relations) == 32


@pytest.mark.parametrize("row", [row.split() for row in TABLE_3.split(";")], ids=" ".join)
def test_table_3(row):
    assert GRAMMAR.category(*row[:3]) == row[3]


def test_the_papers_figures(run):
    expected = outside_data("zh/pmt-figures.mrg").read_text(encoding="utf-8")
    assert run("convert", outside_data("zh/pmt-figures.txt"), "--views", "ps").out == expected


def test_a_shared_object_is_taken_after_the_verbs_are_joined():
    sentence = inline("他/r/4/SBV 收集/v/4/COS 和/c/4/LAD 整理/v/0/HED 资料/n/4/VOB")
    add_phrases(sentence, GRAMMAR)
    assert str(sentence.tree) == "(ROOT (IP (NP (r 他)) (VP (VP (v 收集) (VP (c 和) (v 整理))) (NP (n 资料)))))"


@given(any_trees([*GRAMMAR.definition["tags"], "vn", "wkz", "?"], sorted(GRAMMAR.relations - {"HED"}), "HED"))
def test_any_projective_tree_has_a_derivation_and_ctb_labels(sentence):
    heads, relations = lifted_heads([word.head for word in sentence.words]), [w.relation for w in sentence.words]
    assert arcs_of(oracle(heads, relations, GRAMMAR), GRAMMAR) == (heads, relations)
    for word, head in zip(sentence.words, heads, strict=True):
        word.head = head
    add_phrases(sentence, GRAMMAR)
    assert {node.category for node in sentence.tree.walk() if node.children} <= CTB_LABELS


def test_each_phrase_joins_a_head_and_one_of_its_dependents():
    for sentence in everyday(count=200):
        add_phrases(sentence, GRAMMAR)
        tops = {id(node): word for node, word in head_words(sentence)}
        for node in (node for node in sentence.tree.walk() if len(node.children) == 2):
            head, dependent = node.children[node.head], node.children[1 - node.head]
            assert sentence.words[tops[id(dependent)]].head == tops[id(head)] + 1


@pytest.mark.parametrize(
    ("tree", "cause"),
    [
        ("a/n/2/ATT b/n/1/VOB c/v/0/HED", "a cycle"),
        ("a/v/0/HED b/v/0/HED", "several roots"),
        ("a/n/3/ATT b/n/4/SBV c/n/4/ADV d/v/0/HED", "crossing arcs"),
        ("a/n/2/XYZ b/v/0/HED", "unknown label XYZ"),
        ("a/n/2/VOB b/v/0/HED", "wrong side"),
        ("a/n/7/SBV b/v/0/HED", "has head 7"),
    ],
)
def test_validate_names_the_line_and_the_fault(run, write, tree, cause):
    status, report, _ = run("validate", write(f"好/a/0/HED\n{tree}\n"))
    assert status == 1
    assert any("in.txt:2: error: " in line and cause in line for line in report.splitlines())


def test_punctuation_faults_are_only_warnings(run, write):
    status, report, _ = run("validate", write("看/v/0/HED 书/n/1/VOB 。/w/2/PUN\n"))
    assert status == 0
    assert "in.txt:1: warning: word 3" in report


def test_the_older_tag_sets_give_the_same_phrases():
    trees = []
    for tags in (["n", "u", "n"], ["vn", "u", "Ng"], ["jn", "ud", "in"]):
        sentence = inline("工作/{}/2/DE 的/{}/3/ATT 事/{}/0/HED".format(*tags))
        add_phrases(sentence, GRAMMAR)
        trees.append([node.category for node in sentence.tree.walk() if node.children])
    assert all(first == second for first, second in itertools.pairwise(trees))
