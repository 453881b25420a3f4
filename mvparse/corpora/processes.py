"""Parsing in several processes on one machine, with the output of one."""

from __future__ import annotations

import multiprocessing
import os
import signal
import threading
import warnings
from collections import deque
from collections.abc import Iterable, Iterator
from concurrent.futures import Future, ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from dataclasses import replace
from functools import cache
from multiprocessing.queues import SimpleQueue
from typing import TYPE_CHECKING

from mvparse.corpora.job import Job, Rendered, Window
from mvparse.errors import MvparseError

if TYPE_CHECKING:
    from mvparse.corpora.worker import Worker

_WINDOWS_PER_PROCESS = 2  # in flight: enough to keep each busy, few enough to keep memory flat
_rank = 0


def _begin(ranks: SimpleQueue[int]) -> None:
    global _rank
    _rank = ranks.get()
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=_end_with_parent, daemon=True).start()


def _end_with_parent() -> None:
    parent = multiprocessing.parent_process()
    assert parent
    parent.join()
    os._exit(1)


@cache
def _worker(job: Job) -> tuple[Worker, list[MvparseError]]:
    """This process's model, on a GPU of its own where there are several, and the warnings from loading it."""
    import torch

    from mvparse.corpora.worker import Worker

    if job.device in ("auto", "cuda") and torch.cuda.is_available():
        job = replace(job, device=f"cuda:{_rank % torch.cuda.device_count()}")
    with warnings.catch_warnings(record=True) as caught:
        return Worker(job), [MvparseError(str(warning.message)) for warning in caught]


def _render(job: Job, window: Window, first: bool) -> Rendered:
    worker, loading_problems = _worker(job)
    rendered = worker.render(window)
    return rendered._replace(problems=loading_problems + rendered.problems) if first else rendered


def render_in_processes(job: Job, windows: Iterable[Window], count: int) -> Iterator[Rendered]:
    job = replace(job, threads=job.threads or max((os.cpu_count() or 1) // count, 1))
    context = multiprocessing.get_context("spawn")  # CUDA does not survive a fork
    ranks: SimpleQueue[int] = context.SimpleQueue()
    for rank in range(count):
        ranks.put(rank)
    pool = ProcessPoolExecutor(count, context, _begin, (ranks,))
    # An empty window first, so that a bad model is reported even if there is no input.
    pending: deque[Future[Rendered]] = deque([pool.submit(_render, job, [], True)])
    try:
        for window in windows:
            pending.append(pool.submit(_render, job, window, False))
            while pending and (len(pending) > _WINDOWS_PER_PROCESS * count or pending[0].done()):
                yield pending.popleft().result()
        while pending:
            yield pending.popleft().result()
    except BrokenProcessPool as error:
        raise MvparseError("a worker process was killed, perhaps for lack of memory; try fewer --jobs") from error
    finally:
        for process in multiprocessing.active_children():  # quicker than letting each unload torch
            process.kill()
        pool.shutdown(cancel_futures=True)
