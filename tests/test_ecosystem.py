import nltk
import pytest

TEXT = " 他(老王)来了。\n\n她在New  York 工作。"


def test_nltk_gets_the_same_tree(parser):
    sentence = parser(TEXT)[0]
    tree = sentence.to_nltk()
    assert tree.pos() == [(word.form, word.tag) for word in sentence.words]
    assert [node.label() for node in tree.subtrees()] == [
        n.label() for n in nltk.Tree.fromstring(str(sentence.tree)).subtrees()
    ]


@pytest.fixture
def spacy():
    module = pytest.importorskip("spacy")
    pytest.importorskip("mvparse.spacy_component")
    return module


def test_spacy_gets_our_words_and_both_views(spacy, parser):
    nlp = spacy.blank("zh")
    nlp.add_pipe("mvparse")
    (doc, context), (empty, _) = nlp.pipe([(TEXT, 7), ("", 8)], as_tuples=True)
    assert (doc.text, context, len(empty)) == (TEXT, 7, 0)
    doc = spacy.tokens.Doc(nlp.vocab).from_bytes(doc.to_bytes())
    for span, sentence in zip(doc.sents, parser(TEXT), strict=True):
        words = sentence.words
        assert span._.constituency == str(sentence.tree)
        assert [(t.idx, t.tag_, t.pos_, t.head.idx, t.dep_) for t in span if not t.is_space] == [
            (w.start, w.tag, w.upos, *((words[w.head - 1].start, w.relation) if w.head else (w.start, "ROOT")))
            for w in words
        ]


def test_spacy_can_keep_its_own_tokens(spacy):
    nlp = spacy.blank("zh")
    nlp.add_pipe("mvparse", config={"keep_tokens": True})
    doc = nlp(spacy.tokens.Doc(nlp.vocab, ["他", "来了", "我", "走"], sent_starts=[True, False, True, False]))
    assert [(token.text, token.head.i) for token in doc] == [("他", 1), ("来了", 1), ("我", 3), ("走", 3)]
