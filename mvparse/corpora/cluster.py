"""Parsing many files on a Ray cluster, into ordered shards. A rerun does only the shards that are missing."""

from __future__ import annotations

import dataclasses
import itertools
import json
import os
import zlib
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from mvparse.corpora.job import Job, Rendered, Window, read_windows
from mvparse.errors import MvparseError, import_extra
from mvparse.files import atomic_write
from mvparse.formats.writing import numbered
from mvparse.text.decoding import ErrorHandler

MANIFEST = "manifest.json"
_RETRIES = 5


class Shard(NamedTuple):
    name: str
    #: The number of its first sentence.
    first: int
    inputs: Window


class ShardWorker:
    """A Ray actor. It loads the model on first use, so that a fault in it reaches the user as a task's error."""

    def __init__(self, job: Job) -> None:
        self.job = job
        self.worker: Any = None

    def render(self, inputs: Window) -> Rendered | MvparseError:
        from mvparse.corpora.worker import Worker

        try:
            self.worker = self.worker or Worker(self.job)
            return self.worker.render(inputs)
        except MvparseError as error:
            return error


def _shards(job: Job, paths: Sequence[str], lines: int, on_error: ErrorHandler | None) -> Iterator[Shard]:
    """Cut by count alone, so that a rerun cuts in the same places. The names sort in the input's order."""
    first = 1
    for number, path in enumerate(paths):
        items = (item for window in read_windows(job, [path], on_error) for item in window)
        for part in itertools.count():
            if not (chunk := list(itertools.islice(items, lines))):
                break
            yield Shard(f"part-{number:06}-{part:06}.{job.style.format}", first, chunk)
            first += len(chunk)


def _stamp(path: str | Path | None) -> list[Any]:
    """Enough to notice that a file has been replaced, without reading a corpus twice."""
    if path is None or not Path(path).is_file():
        return [path and str(path)]
    with open(path, "rb") as stream:
        return [Path(path).name, os.path.getsize(path), zlib.crc32(stream.read(1 << 25))]


def _claim(folder: Path, job: Job, paths: Sequence[str], lines: int) -> None:
    """Shards of two different runs must never share a folder."""
    from mvparse.model.storage import model_path

    settings = dataclasses.asdict(dataclasses.replace(job, device="", threads=None, skip_errors=False))
    settings |= {"model": _stamp(model_path(job.model)), "user_dict": _stamp(job.user_dict)}
    wanted = json.dumps({"job": settings, "inputs": [_stamp(path) for path in paths], "shard_lines": lines}, indent=1)
    folder.mkdir(parents=True, exist_ok=True)
    if any(folder.glob("part-*")):
        if not (folder / MANIFEST).is_file() or (folder / MANIFEST).read_text(encoding="utf-8") != wanted:
            raise MvparseError("this folder holds shards of other files or options; choose another -o", folder)
        return
    with atomic_write(folder / MANIFEST) as stream:
        stream.write(wanted.encode())


def parse_on_ray(
    job: Job,
    paths: Sequence[str],
    folder: Path,
    workers: int | None,
    shard_lines: int,
    on_error: ErrorHandler | None,
    on_done: Callable[[Rendered], None],
) -> tuple[int, int]:
    """Returns how many shards were parsed, and how many were there already.

    This process reads the input and writes the shards, so the workers need no shared file system for them.
    """
    os.environ.setdefault("RAY_USAGE_STATS_ENABLED", "0")
    ray = import_extra("ray", "ray")
    _claim(folder, job, paths, shard_lines)
    try:
        ray.init(ignore_reinit_error=True, include_dashboard=False, logging_level="ERROR", log_to_driver=False)
    except ConnectionError as error:
        raise MvparseError(f"cannot reach the Ray cluster: {str(error).splitlines()[0]}") from error
    resources, threads = ray.cluster_resources(), job.threads or 1
    gpus = int(resources.get("GPU", 0)) if job.device != "cpu" else 0
    room = gpus or int(resources.get("CPU", 0)) // threads
    if not room:
        raise MvparseError(f"the Ray cluster has no worker with {threads} CPUs")
    actor = ray.remote(num_cpus=threads, num_gpus=int(gpus > 0), max_restarts=-1, max_task_retries=_RETRIES)(
        ShardWorker
    )
    idle = [actor.remote(dataclasses.replace(job, threads=threads)) for _ in range(min(workers or room, room))]
    running: dict[Any, tuple[Any, Shard]] = {}

    def finish_one() -> None:
        (task,), _ = ray.wait(list(running))
        worker, shard = running.pop(task)
        try:
            result = ray.get(task)
        except ray.exceptions.RayError as error:
            cause = str(error).strip().splitlines()[-1]
            raise MvparseError(f"a worker failed on {shard.name} ({cause}); run the command again to go on") from error
        if isinstance(result, MvparseError):
            raise result
        _write(folder / shard.name, shard.first, result, job.input == "raw")
        on_done(result)
        idle.append(worker)

    parsed = found = 0
    try:
        for shard in _shards(job, paths, shard_lines, on_error):
            if (folder / shard.name).exists():
                found += 1
                continue
            if not idle:
                finish_one()
            worker = idle.pop()
            running[worker.render.remote(shard.inputs)] = worker, shard
            parsed += 1
        while running:
            finish_one()
    finally:
        ray.shutdown()
    return parsed, found


def _write(path: Path, first: int, result: Rendered, split: bool) -> None:
    """How many sentences earlier shards of raw text hold is unknown, so these count as `first line-sentence`."""
    with atomic_write(path) as stream:
        for index, text in enumerate(result.texts):
            stream.write(numbered(text, f"{first}-{index + 1}" if split else first + index))
