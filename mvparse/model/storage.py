"""Saving and loading a model: a folder that holds model.npz."""

from __future__ import annotations

import dataclasses
from pathlib import Path
from typing import Any

from torch import Tensor

from mvparse.config import ModelConfig, updated
from mvparse.errors import MvparseError
from mvparse.files import CHECKPOINTS
from mvparse.grammar.derivation import Move
from mvparse.grammar.grammar import Grammar
from mvparse.model.archive import damaged, read_archive, write_archive
from mvparse.model.lexicon import Lexicon, LexiconSizes
from mvparse.model.network import Blueprint, Network
from mvparse.model.reviser import Reviser, ReviserShape

MODEL_FILE = "model.npz"
DEFAULT_MODEL = "zh"


def describe(network: Network) -> dict[str, Any]:
    blueprint = network.blueprint
    return vars(blueprint) | {
        "config": dataclasses.asdict(blueprint.config),
        "grammar": blueprint.grammar.definition,
        "lexicon": network.lexicon.sizes._asdict(),
        "reviser": network.reviser and network.reviser.shape._asdict(),
    }


def rebuild(description: dict[str, Any], tensors: dict[str, Tensor], path: Path) -> Network:
    try:
        parts = {entry.name: description[entry.name] for entry in dataclasses.fields(Blueprint)}
        parts["config"] = updated(ModelConfig(), parts["config"], path)
        parts["grammar"] = Grammar(parts["grammar"])
        parts["moves"] = [Move(*move) for move in parts["moves"]]
        network = Network(Blueprint(**parts), Lexicon(LexiconSizes(**description["lexicon"])))
        if shape := description.get("reviser"):
            network.reviser = Reviser(ReviserShape(**shape), network.lexicon.sizes)
        network.load_state_dict(tensors, assign=True)
    except (KeyError, TypeError, ValueError, AttributeError, RuntimeError) as error:
        raise damaged(path, error) from error
    return network


def save_model(network: Network, folder: Path, int8: bool = False) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    sparse = network.blueprint.config.scorer == "linear"
    write_archive(folder / MODEL_FILE, {"model": describe(network)}, network.state_dict(), int8, compress=sparse)


def model_path(name: str | Path | None) -> Path:
    """The file of a shipped model's name, or of a folder. A name wins; `./zh` means the folder."""
    shipped = sorted(path.parent.name for path in CHECKPOINTS.glob(f"*/{MODEL_FILE}"))
    name = DEFAULT_MODEL if name is None else name
    folder = CHECKPOINTS / name if name in shipped else Path(name)
    path = folder if folder.is_file() else folder / MODEL_FILE
    if not path.is_file():
        raise MvparseError(
            f"no model here; give a folder that holds {MODEL_FILE}, or one of: {', '.join(shipped)}", name
        )
    return path


def load_model(name: str | Path | None = None) -> Network:
    path = model_path(name)
    header, tensors = read_archive(path)
    if "progress" in header:
        raise MvparseError(f"this is a training checkpoint; the model is the {MODEL_FILE} beside it", path)
    return rebuild(header.get("model", {}), tensors, path).eval()
