import gzip

import pytest

from mvparse.errors import MvparseError
from mvparse.treebanks.plain_text import plain_sentences
from mvparse.treebanks.word_lists import cedict_words, input_method_words, phrase_table_words


def test_a_phrase_is_classed_by_the_tables_that_have_it(write):
    write("phrases_dict = {\n    '學生': [['xué'], ['shēng']],\n    '老师': [],\n}\n", "large_pinyin_0.py")
    folder = write("phrases_dict = {\n    '学生': [],\n}\n", "zdic_cibs_3.py").parent
    assert phrase_table_words(folder) == {"学生": "large_pinyin zdic_cibs ", "老师": "large_pinyin "}


def test_cedict_tells_names_and_verbs(write):
    entries = "# a note\r\n長城 长城 [Chang2 cheng2] /a long wall/\r\n學習 学习 [xue2 xi2] /to learn/\r\n"
    assert cedict_words(write(gzip.compress(entries.encode()))) == {"长城": "name 1", "学习": "verb"}


def test_the_input_methods_share_a_class(write):
    essay, model = write("學生\t1000\n老師\t0\n"), write("mmap lm \1\2<unk>\0学生\0同学".encode(), "zh.lm")
    assert input_method_words(essay, model) == {"学生": "5 libime", "老师": "0", "同学": " libime"}
    with pytest.raises(MvparseError, match="KenLM"):
        input_method_words(essay, essay)


def test_plain_text_leaves_out_what_is_short_foreign_or_held_out():
    text = "很好。這本書我已經讀過三遍了！OK, this is a fine book。我们明天下午去图书馆看书！"
    assert plain_sentences(text, ["他说我们明天下午去图书馆看书。"]) == ["这本书我已经读过三遍了!"]
