import dataclasses

import pytest
import torch

import mvparse
from mvparse.config import ModelConfig, TrainingConfig
from mvparse.grammar.grammar import load_grammar
from mvparse.model.storage import load_model, save_model
from mvparse.parsing.engine import load_engine
from mvparse.scoring.scores import total
from mvparse.training.assessment import assess
from mvparse.training.corpus import Corpus
from mvparse.training.initial import continued_network, new_network
from mvparse.training.reviser.distilling import Distillation, add_reviser, most_doubtful
from mvparse.training.reviser.learner import ReviserConfig
from mvparse.training.reviser.lessons import gold_lesson
from mvparse.trees.sentence import Sentence, Word
from tests.support import TINY, everyday

SMALL = ReviserConfig(16, 8, 8, 32, 0, 0, 0, TrainingConfig(epochs=80, dropout=0, learning_rate=0.03, matrix_rate=0.02))


@pytest.fixture
def corpus():
    return Corpus(load_grammar("pmt"), everyday(count=8), [])


@pytest.fixture
def network(corpus):
    torch.manual_seed(0)
    return new_network(corpus, ModelConfig(**TINY, usage_counts=True)).eval()


def test_a_lesson_marks_each_word_at_its_end(network):
    lesson = gold_lesson(Sentence([Word("我", "r"), Word("中华人民共和国国务院", "n")]), 0, False, network.blueprint)
    assert lesson.targets.nonzero().tolist() == [[0, 0], [0, 7], [0, 8], [1, 7], [10, 6], [10, 8]]
    assert [network.blueprint.tags[label // 4] for label in lesson.labels[:2]] == ["r", "n"]
    assert (lesson.labels % 4).tolist() == [3, 2, *[0] * 8, 1]


def test_a_reviser_learns_the_words_that_an_untrained_encoder_cannot_cut(network, corpus, tiny_encoder, tmp_path):
    def word_f1(folder):
        return total(assess(load_engine(folder, "cpu"), corpus.train, "lines"))["Words"].f1

    save_model(network, tmp_path / "before")
    plan = Distillation(str(tiny_encoder), 1, 0.5, SMALL, SMALL)
    add_reviser(network, corpus, ["我们明天去看书。"], [{"明天": "t"}], plan)
    save_model(network, tmp_path / "after")
    assert word_f1(tmp_path / "before") < 50 < 80 < word_f1(tmp_path / "after")


def test_a_reviser_needs_the_corpus_that_was_counted(network, corpus, tmp_path):
    save_model(network, tmp_path)
    with pytest.raises(mvparse.MvparseError, match="counted over"):
        add_reviser(load_model(tmp_path), dataclasses.replace(corpus, train=corpus.train[1:]), [], [], Distillation())


def test_training_goes_on_from_the_shipped_model_without_its_reviser():
    start = load_model()
    assert (start.reviser is None, continued_network(start, ModelConfig()).reviser) == (False, None)


def test_the_hardest_texts_are_chosen_first():
    plain, hard = "我们喜欢音乐。", "鹧鸪飞谊长悲情"
    assert most_doubtful(load_model(), [plain, hard, plain], 7) == [hard]
