"""The container of models and checkpoints: a NumPy .npz of plain arrays and one JSON header. Nothing is pickled."""

from __future__ import annotations

import json
import zipfile
import zlib
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np
import torch
from torch import Tensor

from mvparse.errors import MvparseError
from mvparse.files import atomic_write
from mvparse.model.integer import quantised

FORMAT_VERSION = 3  # 2 adds the usage table and 3 the reviser, which older files simply lack
_HEADER, _SCALES = "header", ":scales"
_QUANTISED_FROM = 20_000  # smaller tensors keep their precision


def write_archive(
    path: Path, header: Mapping[str, Any], tensors: Mapping[str, Tensor], int8: bool = False, compress: bool = False
) -> None:
    """With `int8`, each row of a large matrix is stored as bytes and one scale."""
    text = json.dumps({"format_version": FORMAT_VERSION, **header}, ensure_ascii=False)
    arrays: dict[str, Any] = {_HEADER: np.frombuffer(text.encode(), dtype=np.uint8)}
    for name, tensor in tensors.items():
        tensor = tensor.detach().cpu()
        if int8 and tensor.is_floating_point() and tensor.dim() == 2 and tensor.numel() >= _QUANTISED_FROM:
            tensor, scales = quantised(tensor)
            arrays[name + _SCALES] = scales.numpy()
        arrays[name] = tensor.numpy()
    with atomic_write(path) as stream, zipfile.ZipFile(stream, "w") as archive:
        for name, array in arrays.items():
            entry = zipfile.ZipInfo(f"{name}.npy")
            if compress or array.dtype == np.int16:  # tables of ids, which shrink to a fraction
                entry.compress_type = zipfile.ZIP_DEFLATED
            with archive.open(entry, "w", force_zip64=True) as member:
                np.save(member, array, allow_pickle=False)


def read_archive(path: Path) -> tuple[dict[str, Any], dict[str, Tensor]]:
    try:
        with path.open("rb") as stream, np.lib.npyio.NpzFile(stream, allow_pickle=False) as archive:
            header = json.loads(archive[_HEADER].tobytes())
            if header["format_version"] > FORMAT_VERSION:
                cause = f"format version {header['format_version']} is newer than this mvparse reads"
                raise MvparseError(f"{cause} ({FORMAT_VERSION}); upgrade mvparse", path)
            arrays = {name: torch.from_numpy(archive[name]) for name in archive.files if name != _HEADER}
    except OSError as error:
        raise MvparseError(f"cannot read: {error.strerror or error}", path) from error
    except (zipfile.BadZipFile, zlib.error, EOFError, KeyError, TypeError, ValueError, RuntimeError) as error:
        raise damaged(path, error) from error
    return header, {
        name: array * arrays[name + _SCALES] if name + _SCALES in arrays else array
        for name, array in arrays.items()
        if not name.endswith(_SCALES)
    }


def damaged(path: Path, error: Exception) -> MvparseError:
    detail = str(error).partition("\n")[0][:100]
    return MvparseError(f"damaged, or not written by mvparse ({detail}); copy or train it again", path)
