"""The network that training starts from."""

from __future__ import annotations

import dataclasses

import torch
from torch import nn

from mvparse.config import ModelConfig
from mvparse.errors import MvparseError
from mvparse.grammar.grammar import Grammar
from mvparse.model.layers import initialise
from mvparse.model.lexicon import Lexicon, build_lexicon
from mvparse.model.linear import expand_templates
from mvparse.model.network import Blueprint, Network
from mvparse.model.pretrained import PretrainedEncoder, fetch_pretrained
from mvparse.search.moves import move_inventory
from mvparse.text.folding import fold
from mvparse.training.corpus import Corpus, derivations, folded_words
from mvparse.trees.sentence import Sentence


def resolved(config: ModelConfig) -> ModelConfig:
    """With the template sets written out, so that a saved model does not depend on configs/."""
    return dataclasses.replace(
        config, templates=expand_templates(config.templates) if config.scorer == "linear" else ()
    )


def _distinct(sentences: list[Sentence]) -> list[Sentence]:
    """A sentence that is listed twice, to weigh more, counts once in the lexicon."""
    return list({id(sentence): sentence for sentence in sentences}.values())


def _lexicon(corpus: Corpus) -> Lexicon:
    sentences = map(folded_words, _distinct([*corpus.train, *corpus.extra]))
    return build_lexicon(sentences, {fold(word): kind for word, kind in corpus.listed.items()})


def new_network(corpus: Corpus, config: ModelConfig) -> Network:
    grammar: Grammar = corpus.grammar
    sentences = _distinct([*corpus.train, *corpus.extra])
    tags = sorted({grammar.tag_of(word) for sentence in sentences for word in sentence.words})
    moves = move_inventory((move for moves in derivations(sentences, grammar) for move in moves), grammar)
    description, weights = fetch_pretrained(config.pretrained) if config.pretrained else ({}, {})
    network = Network(
        Blueprint(resolved(config), grammar, tags, moves, corpus.is_spaced(), description), _lexicon(corpus)
    )
    initialise(network)
    if isinstance(network.encoder, PretrainedEncoder):
        network.encoder.model.load_state_dict(weights)
    return network


def continued_network(start: Network, config: ModelConfig) -> Network:
    """A copy of a trained network under a new config, which may change the scorer but not the encoder."""
    network = Network(dataclasses.replace(start.blueprint, config=resolved(config), calibration={}), start.lexicon)
    initialise(network.scorer)
    fresh, trained = network.state_dict(), start.state_dict()
    fitting = {name: tensor for name, tensor in trained.items() if name in fresh and fresh[name].shape == tensor.shape}
    if any(not name.startswith("scorer.") for name in (fresh.keys() | trained.keys()) - fitting.keys()):
        raise MvparseError("the config gives the encoder other sizes than the model that training starts from")
    network.load_state_dict(fresh | fitting)
    return network


def relexicalised(start: Network, corpus: Corpus) -> Network:
    """A copy of a trained network with another corpus's vocabulary. What is new starts out as the unknown."""
    old, new, weights = start.lexicon, _lexicon(corpus), start.state_dict()
    old_words, old_classes = (nn.functional.pad(ids, (1, 0)) for ids in old.look_up(new.entries))
    words = torch.zeros(new.sizes.words + 1, dtype=torch.long)
    words[new.entry_words.long()] = old_words * (new.entry_words > 0)
    classes = torch.stack(
        [old_classes[new.entry_classes == kind].mode().values for kind in range(new.sizes.classes + 1)]
    )
    rows = {
        "encoder.characters.weight": nn.functional.pad(old.character_ids(new.characters), (1, 0)),
        "encoder.bigrams.weight": nn.functional.pad(old.bigram_ids(new.bigrams), (1, 0)),
        "words.weight": words,
        "word_classes.weight": classes,
    }
    weights |= {name: weights[name][chosen] for name, chosen in rows.items()}
    matches = weights["encoder.matches.weight"]
    weights["encoder.matches.weight"] = matches.unflatten(0, (old.sizes.classes + 1, -1))[classes].flatten(0, 1)
    network = Network(start.blueprint, new)
    network.load_state_dict(weights | new.state_dict(prefix="lexicon."))
    return network
