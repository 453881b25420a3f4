"""The network that training starts from."""

from __future__ import annotations

import dataclasses

import torch
from torch import Tensor, nn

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
from mvparse.training.usage import count_usage

#: Where a config leaves one of these at its default, the model that training starts from decides it.
_INHERITED = (
    "usage_counts",
    "character_size",
    "bigram_size",
    "word_size",
    "character_hidden",
    "character_layers",
    "word_hidden",
    "parser_layers",
    "scorer_hidden",
    "arc_size",
)


def resolved(config: ModelConfig) -> ModelConfig:
    """With the template sets written out, so that a saved model does not depend on configs/."""
    return dataclasses.replace(
        config, templates=expand_templates(config.templates) if config.scorer == "linear" else ()
    )


def _lexicon(corpus: Corpus, config: ModelConfig, tags: list[str]) -> Lexicon:
    sentences = map(folded_words, corpus.distinct())
    if not config.usage_counts:
        return build_lexicon(sentences, {fold(word): kind for word, kind in corpus.listed.items()})
    lexicon = build_lexicon(sentences, {})  # the usage table holds the word list
    lexicon.add_usage(*count_usage(corpus, tags))
    return lexicon


def new_network(corpus: Corpus, config: ModelConfig) -> Network:
    grammar: Grammar = corpus.grammar
    sentences = corpus.distinct()
    tags = sorted({grammar.tag_of(word) for sentence in sentences for word in sentence.words})
    moves = move_inventory((move for moves in derivations(sentences, grammar) for move in moves), grammar)
    description, weights = fetch_pretrained(config.pretrained) if config.pretrained else ({}, {})
    blueprint = Blueprint(resolved(config), grammar, tags, moves, corpus.is_spaced(), description)
    network = Network(blueprint, _lexicon(corpus, config, tags))
    initialise(network)
    if isinstance(network.encoder, PretrainedEncoder):
        network.encoder.model.load_state_dict(weights)
    return network


def continued_network(start: Network, config: ModelConfig) -> Network:
    """A copy of a trained network under a new config, which may change the scorer but not the encoder.

    It has no reviser, which would overrule what the new data teaches about words.
    """
    unset = [name for name in _INHERITED if getattr(config, name) == getattr(ModelConfig, name)]
    config = dataclasses.replace(config, **{name: getattr(start.blueprint.config, name) for name in unset})
    if config.usage_counts and start.lexicon.usage is None:
        raise MvparseError("the config asks for usage_counts, which the model that training starts from lacks")
    network = Network(dataclasses.replace(start.blueprint, config=resolved(config), calibration={}), start.lexicon)
    initialise(network.scorer)
    fresh = network.state_dict()
    trained = {name: tensor for name, tensor in start.state_dict().items() if not name.startswith("reviser.")}
    fitting = {name: tensor for name, tensor in trained.items() if name in fresh and fresh[name].shape == tensor.shape}
    if any(not name.startswith("scorer.") for name in (fresh.keys() | trained.keys()) - fitting.keys()):
        raise MvparseError("the config gives the encoder other sizes than the model that training starts from")
    network.load_state_dict(fresh | fitting)
    return network


def relexicalised(start: Network, corpus: Corpus) -> Network:
    """A copy of a trained network with another corpus's vocabulary. What is new starts out as the unknown."""
    old, new, weights = (
        start.lexicon,
        _lexicon(corpus, start.blueprint.config, start.blueprint.tags),
        start.state_dict(),
    )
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


def _narrowed(weight: Tensor, shape: torch.Size, units: int) -> Tensor:
    """A side is blocks of so many units, one for each gate, direction or slot. Keep the first units of each block."""
    for side, (old, new) in enumerate(zip(weight.shape, shape, strict=True)):
        if old != new:
            blocks = old // units
            weight = weight.unflatten(side, (blocks, units)).narrow(side + 1, 0, new // blocks).flatten(side, side + 1)
    return weight


def with_new_encoder(start: Network, corpus: Corpus, config: ModelConfig) -> Network:
    """A trained network's word layers, over a character encoder that has not yet learned the corpus by heart.

    The corpus must be the one that gave `start` its vocabulary. The word layers and the scorer may be narrower
    than those of `start`, if its two are equally wide.
    """
    blueprint = dataclasses.replace(start.blueprint, config=resolved(config), calibration={})
    network = Network(blueprint, _lexicon(corpus, config, blueprint.tags))
    initialise(network)
    weights, kept = network.state_dict(), ("encoder.characters.", "words.", "word_layer.", "tagger.", "scorer.")
    for name, weight in start.state_dict().items():
        if name.startswith(kept) and name in weights:
            weights[name].copy_(_narrowed(weight, weights[name].shape, start.blueprint.config.word_hidden))
    return network
