import itertools

import numpy as np
import pytest
import torch

from mvparse.config import ModelConfig, TrainingConfig
from mvparse.grammar.grammar import load_grammar
from mvparse.model.linear import expand_templates
from mvparse.model.tagger import Tagger
from mvparse.search.beam import beam_search
from mvparse.training.batches import make_batch, make_endings
from mvparse.training.corpus import Corpus, make_examples
from mvparse.training.descent import Descent
from mvparse.training.initial import new_network, relexicalised, with_new_encoder
from mvparse.training.objective import tag_batch
from mvparse.training.perceptron import Perceptron
from mvparse.training.world import World
from tests.support import TINY, everyday

#: A tensor there has no values, so any read by the host fails, and so does mixing it with one on the CPU.
META = torch.device("meta")


def prepared(device, **model):
    corpus = Corpus(load_grammar("pmt"), everyday(count=6), [])
    network = new_network(corpus, ModelConfig(**TINY, **model)).to(device)
    examples, random = make_examples(corpus, network.blueprint)[0], np.random.default_rng(0)
    batch = make_batch(examples, False, 0.1, random, device)
    return network, examples, batch._replace(endings=make_endings(examples, False, random, device))


def test_the_meta_device_would_catch_a_host_read():
    with pytest.raises(RuntimeError):
        bool(torch.zeros(1, device=META))


@pytest.mark.parametrize(("loss", "usage_counts"), [("local", True), ("beam", False)])
def test_a_training_step_stays_on_the_device(loss, usage_counts):
    network, examples, batch = prepared(META, usage_counts=usage_counts)
    descent = Descent(network, TrainingConfig(loss=loss), examples, [], World(META))
    assert descent.stepper.step(0.1, batch).device == META


@pytest.mark.parametrize("update", ["early", "worst"])
def test_a_perceptron_step_stays_on_the_device(update):
    network, examples, batch = prepared(META, scorer="linear")
    perceptron = Perceptron(network, TrainingConfig(perceptron_update=update), examples)
    perceptron.step(batch)
    assert (perceptron.steps, perceptron.current.device) == (1, META)


@pytest.mark.parametrize("scorer", ["neural", "linear"])
def test_the_search_stays_on_the_device(scorer):
    network, _, batch = prepared(META, scorer=scorer)
    words = tag_batch(network.eval(), batch)[1]
    forest = beam_search(network.transitions, network.scorer(words).score, words.tags, batch.lengths, 4)
    paths = forest.paths(forest.last_steps, 4)
    assert (paths.device, paths.shape) == (META, (2 * batch.lengths[0], 6, 4))


def test_marginals_match_enumeration():
    torch.manual_seed(0)
    tagger, emissions, lengths = Tagger(1, 3), torch.randn(2, 4, 3), [4, 2]
    tagger.transition.data.normal_()
    found, _ = tagger.marginals(emissions, torch.arange(4) < torch.tensor(lengths)[:, None])
    for row, length in enumerate(lengths):
        expected = torch.zeros(length, 3)
        for tags in itertools.product(range(3), repeat=length):
            score = emissions[row, range(length), tags].sum() + tagger.transition.data[tags[:-1], tags[1:]].sum()
            expected[range(length), tags] += score.exp()
        assert torch.allclose(found[row, :length], expected / expected.sum(1, keepdim=True), atol=1e-5)


def test_table_4_is_whole():
    templates = expand_templates(["table4"])
    assert (len(set(templates)), sum("category" in template for template in templates)) == (59, 10)


def test_a_new_vocabulary_changes_nothing_for_the_words_that_both_have():
    network, _, batch = prepared(torch.device("cpu"))
    again = relexicalised(network, Corpus(network.blueprint.grammar, everyday(count=6)[::-1], []))
    assert torch.equal(tag_batch(network.eval(), batch)[2], tag_batch(again.eval(), batch)[2])


def test_a_narrowed_network_keeps_the_first_units_of_each_gate():
    corpus = Corpus(load_grammar("pmt"), everyday(count=6), [])
    wide = new_network(corpus, ModelConfig(**TINY | {"scorer_hidden": 16}))
    sizes = {"word_hidden": 8, "scorer_hidden": 4, "usage_counts": True}
    narrow = with_new_encoder(wide, corpus, ModelConfig(**TINY | sizes))
    old, new = (network.scorer.layers[0].onward.weight_ih_l0 for network in (wide, narrow))
    assert torch.equal(new.view(4, 8, 2, 8), old.view(4, 16, 2, 16)[:, :8, :, :8])
