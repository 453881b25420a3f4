"""The official PMT 1.0: where it is, how it is checked, and how the paper splits it."""

from __future__ import annotations

import hashlib
import http.client
import os
import urllib.request
from collections.abc import Callable
from pathlib import Path

from mvparse.errors import MvparseError
from mvparse.files import atomic_write, cache_folder

REPOSITORY = "qiulikun/PKUMultiviewTreebank"
COMMIT = "e2157a900dc805da454e88cb31c868742a554947"
#: The git blob id of each tag set's file.
BLOBS = {
    "2014": "6713d12455a674535eb126a48b4ac2b21215f567",
    "2000": "cae0917fd40983ce61412d00bf684515f28981f1",
    "2003": "7b95e8d2db600db9419599814072581b483359a7",
}
TRAIN_END, DEV_END, SENTENCES = 12_000, 13_000, 14_463
_TIMEOUT_SECONDS = 30
_MOST_BYTES = 64 << 20


def blob_id(content: bytes) -> str:
    return hashlib.sha1(b"blob %d\0" % len(content) + content).hexdigest()


def fetch(tagset: str, tell: Callable[[str], None]) -> Path:
    """The file in the user's cache, downloaded if it is not there whole. MVPARSE_PMT_MIRROR names a mirror."""
    name = f"199801_dependency_treebank_{tagset}pos.txt"
    path = cache_folder() / name
    if path.is_file() and blob_id(path.read_bytes()) == BLOBS[tagset]:
        return path
    folder = os.environ.get("MVPARSE_PMT_MIRROR") or f"https://raw.githubusercontent.com/{REPOSITORY}/{COMMIT}"
    url = f"{folder.rstrip('/')}/{name}"
    advice = (
        f"get {name} from https://github.com/{REPOSITORY} and give it with --data, "
        "or use --treebank everyday or --treebank pd98, which need no download"
    )
    tell(f"downloading PMT 1.0 (GPL-3.0) from {url}")
    try:
        with urllib.request.urlopen(url, timeout=_TIMEOUT_SECONDS) as response:
            content = response.read(_MOST_BYTES)
    except (OSError, ValueError, http.client.HTTPException) as error:
        raise MvparseError(f"cannot download PMT ({getattr(error, 'reason', error)}); {advice}") from error
    if blob_id(content) != BLOBS[tagset]:
        raise MvparseError(f"the download is not the official file (its blob id is {blob_id(content)}); {advice}")
    path.parent.mkdir(parents=True, exist_ok=True)
    with atomic_write(path) as stream:
        stream.write(content)
    return path
