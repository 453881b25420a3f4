"""The network that training starts from."""

from __future__ import annotations

import dataclasses

import torch
from torch import nn

from mvparse.config import ModelConfig
from mvparse.errors import MvparseError
from mvparse.grammar.grammar import Grammar
from mvparse.model.lexicon import build_lexicon
from mvparse.model.linear import expand_templates
from mvparse.model.network import Blueprint, Network
from mvparse.model.pretrained import PretrainedEncoder, fetch_pretrained
from mvparse.search.moves import move_inventory
from mvparse.text.folding import fold
from mvparse.training.corpus import Corpus, derivations, folded_words
from mvparse.trees.sentence import Sentence

_EMBEDDING_SPREAD = 0.1


def resolved(config: ModelConfig) -> ModelConfig:
    """With the template sets written out, so that a saved model does not depend on configs/."""
    return dataclasses.replace(
        config, templates=expand_templates(config.templates) if config.scorer == "linear" else ()
    )


def _distinct(sentences: list[Sentence]) -> list[Sentence]:
    """A sentence that is listed twice, to weigh more, counts once in the lexicon."""
    return list({id(sentence): sentence for sentence in sentences}.values())


def new_network(corpus: Corpus, config: ModelConfig) -> Network:
    grammar: Grammar = corpus.grammar
    sentences = _distinct([*corpus.train, *corpus.extra])
    tags = sorted({grammar.tag_of(word) for sentence in sentences for word in sentence.words})
    moves = move_inventory((move for moves in derivations(sentences, grammar) for move in moves), grammar)
    lexicon = build_lexicon(map(folded_words, sentences), {fold(word): kind for word, kind in corpus.listed.items()})
    description, weights = fetch_pretrained(config.pretrained) if config.pretrained else ({}, {})
    network = Network(Blueprint(resolved(config), grammar, tags, moves, corpus.is_spaced(), description), lexicon)
    with torch.no_grad():
        for module in network.modules():
            if isinstance(module, nn.Embedding):
                module.weight.normal_(std=_EMBEDDING_SPREAD)
    if isinstance(network.encoder, PretrainedEncoder):
        network.encoder.model.load_state_dict(weights)
    return network


def continued_network(start: Network, config: ModelConfig) -> Network:
    """A copy of a trained network under a new config, which may change the scorer but not the encoder."""
    network = Network(dataclasses.replace(start.blueprint, config=resolved(config), calibration={}), start.lexicon)
    fresh, trained = network.state_dict(), start.state_dict()
    fitting = {name: tensor for name, tensor in trained.items() if name in fresh and fresh[name].shape == tensor.shape}
    if any(not name.startswith("scorer.") for name in (fresh.keys() | trained.keys()) - fitting.keys()):
        raise MvparseError("the config gives the encoder other sizes than the model that training starts from")
    network.load_state_dict(fresh | fitting)
    return network
