"""What goes to the user's terminal, and where results go."""

from __future__ import annotations

import gzip
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import BinaryIO, cast

from tqdm import tqdm

from mvparse.files import atomic_write


def tell(message: object) -> None:
    tqdm.write(str(message), file=sys.stderr)


def warn(problem: object) -> None:
    tell(f"mvparse: warning: {problem}")


@contextmanager
def open_output(path: str | None) -> Iterator[BinaryIO]:
    """Standard output, or a file that takes its place only when it is whole. A name ending in .gz compresses."""
    if path is None or path == "-":
        yield sys.stdout.buffer
        sys.stdout.buffer.flush()
        return
    with atomic_write(path) as stream:
        if path.endswith(".gz"):
            with gzip.GzipFile("", "wb", 6, stream, mtime=0) as packed:
                yield cast(BinaryIO, packed)
        else:
            yield stream
