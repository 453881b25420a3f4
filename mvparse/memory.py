"""Keeping a long-running process's memory flat. These act on the whole process, so only the commands call them."""

from __future__ import annotations

import ctypes
import os
import sys


def limit_kernel_caches() -> None:
    """torch keeps a CPU kernel for each batch shape, by default up to a gigabyte of them. Call this before any runs."""
    for name in ("ONEDNN_PRIMITIVE_CACHE_CAPACITY", "LRU_CACHE_CAPACITY"):
        os.environ.setdefault(name, "128")


def release_freed_memory() -> None:
    """Batches of ever-changing sizes leave holes in glibc's heap, which it keeps until asked."""
    if sys.platform == "linux" and (trim := getattr(ctypes.CDLL(None), "malloc_trim", None)):
        trim(0)
