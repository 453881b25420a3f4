"""A training checkpoint: the network, the learner's state and how far the run has come."""

from __future__ import annotations

import dataclasses
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from torch import Tensor

from mvparse.config import Config, updated
from mvparse.errors import MvparseError
from mvparse.model.archive import damaged, read_archive, write_archive
from mvparse.model.network import Network
from mvparse.model.storage import describe, rebuild

CHECKPOINT_FILE = "checkpoint.npz"
_LEARNER = "learner/"


@dataclass
class Progress:
    config: dict[str, Any]
    data: int
    epoch: int = 0
    best_epoch: int = 0
    best_merit: float = -1.0


def save_checkpoint(path: Path, network: Network, state: dict[str, Tensor], progress: Progress) -> None:
    tensors = network.state_dict() | {_LEARNER + name: tensor for name, tensor in state.items()}
    write_archive(path, {"model": describe(network), "progress": dataclasses.asdict(progress)}, tensors)


def load_checkpoint(path: Path, wanted: Progress) -> tuple[Network, dict[str, Tensor], Progress]:
    """Open a checkpoint, if its data and config are those wanted. Only the number of epochs may change."""
    header, tensors = read_archive(path)
    try:
        progress = Progress(**header["progress"])
    except (KeyError, TypeError) as error:
        raise damaged(path, error) from error
    if progress.data != wanted.data:
        raise MvparseError("this run was started on other data; resume it with the same treebank", path)
    # Through `Config`, so that a setting which is newer than the checkpoint takes its default.
    for section, settings in dataclasses.asdict(updated(Config(), progress.config, path)).items():
        for name, value in settings.items():
            if name != "epochs" and value != wanted.config[section][name]:
                raise MvparseError(
                    f"this run was started with {section}.{name} = {value}; resume it with the same", path
                )
    progress.config = wanted.config
    state = {name.removeprefix(_LEARNER): tensors.pop(name) for name in list(tensors) if name.startswith(_LEARNER)}
    return rebuild(header.get("model", {}), tensors, path), state, progress
