"""The neural scorer: BiLSTM states at the stack's positions, and its relations and categories, into one layer."""

from __future__ import annotations

import math

import torch
from torch import Tensor, nn

from mvparse.config import ModelConfig
from mvparse.devices import mixed_precision
from mvparse.errors import MvparseError
from mvparse.model.arcs import ArcScorer, arc_classes, reach_of
from mvparse.model.layers import BiLSTM, Dense, SharedDropout
from mvparse.model.scorer import Prepared, TaggedWords, is_phrase_feature
from mvparse.search.items import CONTEXT_COLUMNS, POSITION_FIELDS, S0, S1, Field, by_position
from mvparse.search.moves import Transitions


def _column(name: str, endings: tuple[str, ...]) -> int:
    if name not in CONTEXT_COLUMNS or not name.replace("_", ".").endswith(tuple(f".{end}" for end in endings)):
        raise MvparseError(f"unknown feature {name}; expected a name like S0.{endings[0]} (see docs/training.md)")
    return CONTEXT_COLUMNS[name]


class NeuralScorer(nn.Module):
    slot_columns: Tensor
    symbol_columns: Tensor
    symbol_strides: Tensor
    symbol_offsets: Tensor
    kind: Tensor

    def __init__(self, config: ModelConfig, tags: int, transitions: Transitions) -> None:
        super().__init__()
        self.config = config
        size, hidden = 2 * config.word_hidden, config.scorer_hidden
        self.tag_vectors = Dense(tags, size, bias=False)
        self.layers = nn.ModuleList(BiLSTM(size, config.word_hidden) for _ in range(config.parser_layers))
        self.arcs = ArcScorer(size, config.arc_size)
        self.dropout = SharedDropout()
        self.slots = Dense(size, len(config.slots) * hidden, bias=False)
        self.empty_slots = nn.Parameter(torch.zeros(len(config.slots), hidden))
        self.symbols = nn.Parameter(torch.zeros(self._compile_symbols(transitions), hidden))
        self.hidden_bias = nn.Parameter(torch.zeros(hidden))
        self.hidden_dropout = nn.Dropout(0.0)
        self.output = nn.Linear(hidden, len(transitions.moves))
        self._constant("slot_columns", [_column(name, POSITION_FIELDS) for name in config.slots])
        self.register_buffer("kind", transitions.kind, persistent=False)

    def _constant(self, name: str, values: list[int] | list[list[int]]) -> None:
        self.register_buffer(name, torch.tensor(values, dtype=torch.long), persistent=False)

    def _compile_symbols(self, transitions: Transitions) -> int:
        """Give each symbol, or pair of symbols, its own rows of one table, and return the table's size."""
        columns, strides, offsets = [], [], [0]
        for symbol in self.config.symbols:
            names = symbol.split()
            if len(names) not in (1, 2):
                raise MvparseError(f"the symbol {symbol!r} must name one feature or two")
            if self.config.phrase_features or not is_phrase_feature(symbol):
                sizes = [len(transitions.categories if is_phrase_feature(n) else transitions.relations) for n in names]
                columns += [_column(name, ("category", "relation")) for name in (names[0], names[-1])]
                strides += [1, sizes[0] if len(names) == 2 else 0]
                offsets.append(offsets[-1] + math.prod(sizes))
        if not columns or not self.config.slots:
            raise MvparseError("the neural scorer needs at least one slot and one symbol")
        self._constant("symbol_columns", columns)
        self._constant("symbol_strides", strides)
        self._constant("symbol_offsets", offsets[:-1])
        return offsets[-1]

    def forward(self, words: TaggedWords) -> Prepared:
        states = words.states + self.tag_vectors(words.probabilities.float())
        for layer in self.layers:
            states = layer(states, words.lengths) + states
        arcs = self.arcs(states, words.lengths)
        # A move pays for its arc by how far that falls short of the dependent's best head.
        costs = by_position((arcs - arcs.max(2, keepdim=True).values).clamp(min=-50) * self.config.arc_weight)
        slots = self.slots(self.dropout(states)).view(-1, self.config.scorer_hidden)
        table = torch.cat([self.symbols, self.empty_slots, slots])
        count = len(self.slot_columns)
        slot_offsets = len(self.symbols) + torch.arange(count, device=states.device)

        def logits(contexts: Tensor, legal: Tensor) -> Tensor:
            pairs = contexts.index_select(1, self.symbol_columns) * self.symbol_strides
            symbols = pairs[:, ::2] + pairs[:, 1::2] + self.symbol_offsets
            rows = torch.cat([symbols, contexts.index_select(1, self.slot_columns) * count + slot_offsets], dim=1)
            with mixed_precision(table.device, False):
                hidden = nn.functional.embedding_bag(rows, table, mode="sum").add_(self.hidden_bias).relu_()
                # Finite, so that a hypothesis with no legal move left gives no NaN.
                return torch.where(legal, self.output(self.hidden_dropout(hidden)), -1e9)

        def score(contexts: Tensor, legal: Tensor) -> Tensor:
            scores = logits(contexts, legal)
            if self.config.normalisation == "local":
                scores = scores.log_softmax(1)
            top, below = contexts[:, S0 + Field.HEAD], contexts[:, S1 + Field.HEAD]
            dependents = torch.stack([torch.zeros_like(top), below, top], dim=1)  # by kind: shift, left, right
            heads = torch.stack([torch.zeros_like(top), top, below], dim=1)
            paid = costs[dependents, arc_classes(heads - dependents, reach_of(arcs))]
            return torch.where(legal, scores + paid.index_select(1, self.kind), -math.inf)

        return Prepared(score, logits, arcs)
