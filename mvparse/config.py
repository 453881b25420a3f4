"""The settings of a model and of its training. A YAML file overrides any of them; docs/training.md lists them."""

from __future__ import annotations

import dataclasses
import difflib
import math
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Literal, TypeVar, get_args, get_origin, get_type_hints

from mvparse.errors import MvparseError
from mvparse.files import CONFIGS, parse_yaml
from mvparse.text.decoding import read_text

T = TypeVar("T")
Precision = Literal["auto", "float32", "bfloat16"]


def _from_zero(default: float, below: float = math.inf) -> Any:
    """A number that may be 0. Every other number must be positive."""
    return field(default=default, metadata={"zero": True, "below": below})


@dataclass(frozen=True)
class ModelConfig:
    scorer: Literal["neural", "linear"] = "neural"
    beam: int = 4
    phrase_features: bool = True
    pretrained: str = ""
    usage_counts: bool = False
    character_size: int = 64
    bigram_size: int = 32
    word_size: int = 64
    character_hidden: int = 128
    character_layers: int = 2
    word_hidden: int = 192
    parser_layers: int = 2
    scorer_hidden: int = 192
    arc_size: int = 96
    arc_weight: float = _from_zero(1.0)
    normalisation: Literal["local", "global"] = "local"
    slots: tuple[str, ...] = ("S0.head", "S1.head", "S2.head", "N0.head", "S0.start", "S1.start")
    symbols: tuple[str, ...] = (
        "S0.left_relation",
        "S0.right_relation",
        "S1.left_relation",
        "S1.right_relation",
        "S0.category",
        "S1.category",
        "S2.category",
        "S0.left_category",
        "S1.right_category",
    )
    templates: tuple[str, ...] = ("table4",)
    hash_bits: int = 20


@dataclass(frozen=True)
class TrainingConfig:
    epochs: int = 20
    seed: int = _from_zero(1, below=2**32)
    batch_words: int = 1800
    learning_rate: float = 0.005
    matrix_rate: float = _from_zero(0.004)
    weight_decay: float = _from_zero(0.05)
    dropout: float = _from_zero(0.25, below=1)
    feature_dropout: float = _from_zero(0.15, below=1)
    cloze: float = _from_zero(0.03, below=1)
    loss: Literal["local", "beam"] = "local"
    precision: Precision = "auto"
    pretrained_rate: float = _from_zero(0.00005)
    extra_words: int = _from_zero(250_000)
    perceptron_sentences: int = 8
    perceptron_update: Literal["early", "worst"] = "early"
    tagger_epochs: int = _from_zero(10)
    weights: Literal["float32", "int8"] = "float32"


@dataclass(frozen=True)
class Config:
    model: ModelConfig = ModelConfig()
    training: TrainingConfig = TrainingConfig()


def updated(settings: T, changes: Any, source: object = None, prefix: str = "") -> T:
    """A copy of the settings with a mapping's changes, each checked for its name, type and range."""
    fields = {entry.name: entry for entry in dataclasses.fields(settings)}  # type: ignore[arg-type]
    hints = get_type_hints(type(settings))
    if not isinstance(changes, dict):
        raise MvparseError(f"{prefix.rstrip('.')} must hold `name: value` settings", source)
    values = {}
    for name, value in changes.items():
        if name not in fields:
            near = difflib.get_close_matches(str(name), fields, 1) or fields
            raise MvparseError(f"unknown setting {prefix}{name}; did you mean {' or '.join(near)}?", source)
        if dataclasses.is_dataclass(hints[name]):
            values[name] = updated(getattr(settings, name), value or {}, source, f"{prefix}{name}.")
            continue
        try:
            values[name] = _checked(value, hints[name], fields[name])
        except ValueError as error:
            raise MvparseError(f"{prefix}{name} must be {error}, not {value!r}", source) from error
    return dataclasses.replace(settings, **values)  # type: ignore[type-var]


def _checked(value: Any, kind: Any, entry: dataclasses.Field[Any]) -> Any:
    if get_origin(kind) is Literal:
        if value not in get_args(kind):
            raise ValueError(" or ".join(get_args(kind)))
    elif get_origin(kind) is tuple:
        if not isinstance(value, list | tuple) or not all(isinstance(item, str) for item in value):
            raise ValueError("a list of names")
        return tuple(value)
    elif kind in (int, float):
        zero, below = entry.metadata.get("zero", False), entry.metadata.get("below", math.inf)
        wanted = f"a {'whole ' if kind is int else ''}number {'from' if zero else 'above'} 0"
        wanted += f" and below {below}" if below < math.inf else ""
        try:
            value = kind(str(value))  # YAML reads 1e-3 as text
        except ValueError:
            raise ValueError(wanted) from None
        if not (0 <= value < below and (zero or value)):
            raise ValueError(wanted)
    elif not isinstance(value, kind):
        raise ValueError("true or false" if kind is bool else "text")
    return value


def read_settings(name: str | Path) -> tuple[dict[str, Any], Path]:
    """A YAML file's content and path. A name that is no file here is looked for among the bundled configs."""
    path = Path(name)
    bundled = CONFIGS / f"{path.name.removesuffix('.yaml')}.yaml"
    if not path.exists() and path.parent in (Path(), Path("configs")) and bundled.is_file():
        path = bundled
    return parse_yaml(read_text(path), path), path


def load_config(name: str | Path | None) -> Config:
    return updated(Config(), *read_settings(name)) if name else Config()
