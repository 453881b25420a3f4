"""Where the bundled files are, and how a file is replaced safely."""

from __future__ import annotations

import os
import shutil
import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, BinaryIO

import yaml

from mvparse.errors import MvparseError

_PACKAGE = Path(__file__).resolve().parent
# A wheel carries configs/ and checkpoints/ inside the package; a checkout has them beside it.
_BUNDLE = _PACKAGE / "_bundled" if (_PACKAGE / "_bundled").is_dir() else _PACKAGE.parent
CONFIGS = _BUNDLE / "configs"
CHECKPOINTS = _BUNDLE / "checkpoints"


def cache_folder() -> Path:
    if chosen := os.environ.get("MVPARSE_CACHE"):
        return Path(chosen)
    base = os.environ.get("XDG_CACHE_HOME") or os.environ.get("LOCALAPPDATA") or Path.home() / ".cache"
    return Path(base) / "mvparse"


@contextmanager
def atomic_write(path: str | Path) -> Iterator[BinaryIO]:
    """Write beside `path` and rename at the end, so it holds the old content or all of the new."""
    path = Path(path)
    if path.exists() and not path.is_file():  # a device or a pipe cannot be renamed over
        with path.open("wb") as stream:
            yield stream
        return
    target = path.resolve()
    draft = target.with_name(f".{target.name[:100]}.{uuid.uuid4().hex[:8]}.part")
    try:
        with draft.open("xb") as stream:
            yield stream
            stream.flush()
            os.fsync(stream.fileno())
        if target.exists():
            shutil.copymode(target, draft)
        draft.replace(target)
    except OSError as error:
        if isinstance(error, BrokenPipeError) or error.filename not in (None, str(draft)):
            raise
        raise MvparseError(f"cannot write: {error.strerror or error}", path) from error
    finally:
        if draft.exists():
            draft.unlink()


def parse_yaml(text: str, source: object) -> dict[str, Any]:
    try:
        content = yaml.load(text, Loader=getattr(yaml, "CSafeLoader", yaml.SafeLoader))
    except yaml.YAMLError as error:
        mark = getattr(error, "problem_mark", None)
        problem = getattr(error, "problem", None) or "unreadable"
        raise MvparseError(f"not valid YAML: {problem}", source, mark and mark.line + 1) from error
    if not isinstance(content, dict | None):
        raise MvparseError("expected `name: value` settings at the top level", source)
    return content or {}
