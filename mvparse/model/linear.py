"""The paper's scorer: a linear model over feature templates, hashed in batch."""

from __future__ import annotations

import math
import random
import re
from collections.abc import Callable, Sequence

import numpy as np
import torch
from torch import Tensor, nn

from mvparse.config import ModelConfig
from mvparse.errors import MvparseError
from mvparse.files import CONFIGS, parse_yaml
from mvparse.model.scorer import Prepared, TaggedWords, is_phrase_feature
from mvparse.search.items import CONTEXT_COLUMNS, POSITION_FIELDS, S0, S1, Field, by_position
from mvparse.text.decoding import read_text

_WORD_ATOM = re.compile(rf"([SN]\d)(?:\.({'|'.join(POSITION_FIELDS)}))?\.(word|tag)")
_DISTANCES = (0, 1, 2, 3, 4, 5, 6, 6, 6, 6, 6, 7)  # Zhang and Nivre's buckets: 1 to 5, 6 to 10, more
_MOST_ATOMS = 4
_MIXER = -0x61C8864680B583EB
_SHORT_MIXER = -0x61C88647


def expand_templates(names: Sequence[str]) -> tuple[str, ...]:
    """Replace the names of the sets in configs/templates.yaml by their templates."""
    path = CONFIGS / "templates.yaml"
    sets = parse_yaml(read_text(path), path)
    return tuple(template for name in names for template in sets.get(name, [name]))


def _shortened(values: Tensor) -> Tensor:
    """Hashed to 32 bits, which halves the work on every feature."""
    return ((values * _MIXER) >> 32).int()


class LinearScorer(nn.Module):
    """A template's atoms hash to one row of `weights`, which holds a weight for each move."""

    weights: Tensor
    position_columns: Tensor
    plain_columns: Tensor
    atom_columns: Tensor
    salts: Tensor
    distances: Tensor

    def __init__(self, config: ModelConfig, moves: int) -> None:
        super().__init__()
        if config.hash_bits > 26:
            raise MvparseError("model.hash_bits must be at most 26")
        self.bits = config.hash_bits
        templates = [t.split() for t in config.templates if config.phrase_features or not is_phrase_feature(t)]
        if not templates or not all(0 < len(template) <= _MOST_ATOMS for template in templates):
            raise MvparseError(f"the linear scorer needs templates of one to {_MOST_ATOMS} atoms each")
        atoms = sorted({atom for template in templates for atom in template} - {"distance"})
        lexical = {a: (f"{m[1]}.{m[2] or 'head'}", m[3]) for a in atoms if (m := _WORD_ATOM.fullmatch(a))}
        positions = sorted({position for position, _ in lexical.values()})
        plain = [atom for atom in atoms if atom not in lexical]
        for name in positions + plain:
            if name not in CONTEXT_COLUMNS:
                raise MvparseError(f"unknown feature {name} in a template; configs/templates.yaml lists the atoms")
        # The order in which `rows` lays the atoms' values out.
        layout = [(position, kind) for position in positions for kind in ("word", "tag")] + [*plain, "distance", ""]
        filled = [[*template, *[""] * (_MOST_ATOMS - len(template))] for template in templates]
        constants = {
            "position_columns": [CONTEXT_COLUMNS[position] for position in positions],
            "plain_columns": [CONTEXT_COLUMNS[atom] for atom in plain],
            "atom_columns": [[layout.index(lexical.get(t[i], t[i])) for t in filled] for i in range(_MOST_ATOMS)],
            "distances": _DISTANCES,
        }
        for name, values in constants.items():
            self.register_buffer(name, torch.tensor(values, dtype=torch.long), persistent=False)
        # A string seeds the same numbers in every Python, so a template's hash never changes.
        salts = [
            [int(random.Random(f"{t}{i}").random() * 2**31) | 1 for t in templates] for i in range(_MOST_ATOMS + 1)
        ]
        self.register_buffer("salts", torch.tensor(salts, dtype=torch.int32), persistent=False)
        # NumPy's zeros take no memory until written, so loading does not hold the table twice.
        self.register_buffer("weights", torch.from_numpy(np.zeros((2**self.bits, moves), dtype=np.float32)))

    def featurizer(self, words: TaggedWords) -> Callable[[Tensor], Tensor]:
        """From contexts [hypotheses, columns] to rows of the weights: int [hypotheses, templates]."""
        lexical = _shortened(by_position(torch.stack([words.keys, words.tags + 1], dim=2)))

        def rows(contexts: Tensor) -> Tensor:
            gap = (contexts[:, S0 + Field.HEAD] - contexts[:, S1 + Field.HEAD]) * (contexts[:, S1 + Field.HEAD] > 0)
            distance = self.distances[gap.clamp(0, len(_DISTANCES) - 1)]
            # An atom is a whole row, which is fast to copy.
            looked_up = (
                nn.functional.embedding(contexts.T[self.position_columns], lexical).transpose(1, 2).flatten(0, 1)
            )
            plain = torch.cat([contexts.T[self.plain_columns], torch.stack([distance, torch.zeros_like(distance)])])
            atoms = torch.cat([looked_up, _shortened(plain)])
            keys = self.salts[_MOST_ATOMS, :, None].repeat(1, len(contexts))
            for chosen, salts in zip(self.atom_columns, self.salts, strict=False):
                keys.addcmul_(atoms.index_select(0, chosen), salts[:, None])
            return (
                keys.mul_(_SHORT_MIXER).bitwise_right_shift_(32 - self.bits).add_(2 ** (self.bits - 1)).T.contiguous()
            )

        return rows

    def forward(self, words: TaggedWords) -> Prepared:
        rows = self.featurizer(words)

        def score(contexts: Tensor, legal: Tensor) -> Tensor:
            return torch.where(legal, nn.functional.embedding_bag(rows(contexts), self.weights, mode="sum"), -math.inf)

        return Prepared(score, score)
