"""The neural scorer: BiLSTM states at the stack's positions, and its relations and categories, into one layer."""

from __future__ import annotations

import math

import torch
from torch import Tensor, nn

from mvparse.config import ModelConfig
from mvparse.errors import MvparseError
from mvparse.model.arcs import FAR, ArcScorer, reach_of
from mvparse.model.layers import BiLSTM, Dense, SharedDropout
from mvparse.model.scorer import Prepared, TaggedWords, is_phrase_feature
from mvparse.search.items import CONTEXT_COLUMNS, POSITION_FIELDS, S0, S1, Field, by_position
from mvparse.search.moves import Transitions


def _column(name: str, endings: tuple[str, ...]) -> int:
    if name not in CONTEXT_COLUMNS or not name.replace("_", ".").endswith(tuple(f".{end}" for end in endings)):
        raise MvparseError(f"unknown feature {name}; expected a name like S0.{endings[0]} (see docs/training.md)")
    return CONTEXT_COLUMNS[name]


class NeuralScorer(nn.Module):
    #: A feature's row of the table is its offset, plus one or two columns of the context, each times its stride.
    columns: Tensor
    strides: Tensor
    offsets: Tensor
    #: For a shift, a left and a right reduce: the dependents' columns, then the heads'.
    arc_columns: Tensor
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
        self.symbols = nn.Parameter(torch.zeros(self._compile_features(transitions), hidden))
        self.hidden_bias = nn.Parameter(torch.zeros(hidden))
        self.hidden_dropout = nn.Dropout(0.0)
        self.output = nn.Linear(hidden, len(transitions.moves))
        top, below = S0 + Field.HEAD, S1 + Field.HEAD
        self._constant("arc_columns", [top, below, top, top, top, below])
        self.register_buffer("kind", transitions.kind, persistent=False)

    def _constant(self, name: str, values: list[int] | list[list[int]]) -> None:
        self.register_buffer(name, torch.tensor(values, dtype=torch.long), persistent=False)

    def _compile_features(self, transitions: Transitions) -> int:
        """Give each symbol, or pair of symbols, its own rows of one table, and return how many they take.

        The bias has the next row, and after it each position has a row for each slot.
        """
        features, size, slots = [], 0, self.config.slots
        for symbol in self.config.symbols:
            names = symbol.split()
            if len(names) not in (1, 2):
                raise MvparseError(f"the symbol {symbol!r} must name one feature or two")
            if self.config.phrase_features or not is_phrase_feature(symbol):
                sizes = [len(transitions.categories if is_phrase_feature(n) else transitions.relations) for n in names]
                first, second = (_column(name, ("category", "relation")) for name in (names[0], names[-1]))
                features.append([first, second, 1, sizes[0] if len(names) == 2 else 0, size])
                size += math.prod(sizes)
        if not features or not slots:
            raise MvparseError("the neural scorer needs at least one slot and one symbol")
        features += [[_column(name, POSITION_FIELDS), 0, len(slots), 0, size + 1 + i] for i, name in enumerate(slots)]
        by_part = [list(part) for part in zip(*features, [0, 0, 0, 0, size], strict=True)]
        used = 2 if any(by_part[3]) else 1
        self._constant("columns", by_part[:used])
        self._constant("strides", by_part[2 : 2 + used])
        self._constant("offsets", by_part[4])
        return size

    def forward(self, words: TaggedWords) -> Prepared:
        states = words.states + self.tag_vectors(words.probabilities.float())
        for layer in self.layers:
            states = layer(states, words.lengths) + states
        arcs = self.arcs(states, words.lengths)
        costs, reach = self._costs(arcs), reach_of(arcs) + 1
        slots = self.slots(self.dropout(states)).view(-1, self.config.scorer_hidden)
        table = torch.cat([self.symbols, self.hidden_bias[None], self.empty_slots, slots])
        # Looked up once, since a step's time goes mostly on overhead.
        parts, offsets = list(zip(self.columns, self.strides, strict=True)), self.offsets
        weight, bias, arc_columns, kind = self.output.weight, self.output.bias, self.arc_columns, self.kind
        reduces = (torch.arange(3, device=states.device) > 0).long()

        def logits(contexts: Tensor, legal: Tensor) -> Tensor:
            rows = offsets
            for columns, strides in parts:
                rows = torch.addcmul(rows, contexts.index_select(1, columns), strides)
            hidden = nn.functional.embedding_bag(rows, table, mode="sum").relu_()
            scores = nn.functional.linear(self.hidden_dropout(hidden) if self.training else hidden, weight, bias)
            return torch.where(legal, scores, -1e9)  # finite, so that a hypothesis with no legal move gives no NaN

        def score(contexts: Tensor, legal: Tensor) -> Tensor:
            scores = logits(contexts, legal)
            if self.config.normalisation == "local":
                scores = scores.log_softmax(1)
            dependents, heads = contexts.index_select(1, arc_columns).chunk(2, dim=1)
            paid = costs[dependents * reduces, (heads - dependents).clamp_(-reach, reach).add_(reach)]
            return torch.where(legal, scores + paid.index_select(1, kind), -math.inf)

        return Prepared(score, logits, arcs)

    def _costs(self, arcs: Tensor) -> Tensor:
        """A move pays for its arc by how far that falls short of the dependent's best head.

        [positions, offsets], where the first and the last offset stand for all that are out of reach.
        """
        costs = (arcs - arcs.max(2, keepdim=True).values).clamp(min=-50) * self.config.arc_weight
        return by_position(torch.cat([costs, costs[:, :, FAR, None]], dim=2))
