"""Choosing a device and a number format."""

from __future__ import annotations

from contextlib import AbstractContextManager, nullcontext

import torch

from mvparse.errors import MvparseError


def choose_device(name: str = "auto") -> torch.device:
    if name == "auto":
        name = "cuda" if torch.cuda.is_available() else "mps" if torch.backends.mps.is_available() else "cpu"
    kind, _, index = name.partition(":")
    if kind not in ("cpu", "cuda", "mps") or (index and not index.isdecimal()):
        raise MvparseError(f"unknown device {name}; choose auto, cpu, cuda, cuda:N or mps")
    present = {"cpu": 1, "cuda": torch.cuda.device_count(), "mps": int(torch.backends.mps.is_available())}[kind]
    if int(index or 0) >= present:
        raise MvparseError(f"torch finds no {name} device here; use --device cpu")
    return torch.device(name)


def uses_int8(device: torch.device, precision: str) -> bool:
    """`auto` takes int8 only on a CPU for which torch has a fast integer product."""
    if precision == "int8" and device.type != "cpu":
        raise MvparseError(f"int8 precision runs on a CPU, not on {device.type}; use --device cpu or --precision auto")
    native = torch.cpu.get_capabilities().get("avx512_vnni", False) and torch.backends.mkldnn.is_available()
    return precision == "int8" or (precision == "auto" and device.type == "cpu" and bool(native))


def uses_bfloat16(device: torch.device, precision: str) -> bool:
    """`auto` takes bfloat16 only where the hardware has it: emulated, it is slower than float32."""
    if precision not in ("auto", "float32", "bfloat16", "int8"):
        raise MvparseError(f"unknown precision {precision}; choose auto, float32, bfloat16 or int8")
    if precision != "auto":
        return precision == "bfloat16"
    if device.type == "cuda":
        return torch.cuda.is_bf16_supported(including_emulation=False)
    native = torch.cpu.get_capabilities().get("avx512_bf16", False)
    return device.type == "cpu" and bool(native) and torch.backends.mkldnn.is_available()


def mixed_precision(device: torch.device, enabled: bool) -> AbstractContextManager[object]:
    if device.type == "meta" or not (enabled or torch.is_autocast_enabled(device.type)):
        return nullcontext()
    return torch.autocast(device.type, dtype=torch.bfloat16, enabled=enabled)


def widest_float(device: torch.device) -> torch.dtype:
    return torch.float32 if device.type == "mps" else torch.float64
