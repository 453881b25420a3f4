"""The processes that train together: one, or those that torchrun started."""

from __future__ import annotations

import os
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

import torch
from torch import distributed, nn


@dataclass(frozen=True)
class World:
    device: torch.device
    rank: int = 0
    size: int = 1

    @property
    def leads(self) -> bool:
        """Only the first process reports and writes."""
        return self.rank == 0

    def shared(self, module: nn.Module) -> nn.Module:
        if self.size == 1:
            return module
        # A batch of tagged text leaves the parser's weights unused.
        return nn.parallel.DistributedDataParallel(module, find_unused_parameters=True, broadcast_buffers=False)

    def share(self, batches: list[int]) -> list[int]:
        """This process's batches. A few are repeated, so that all take as many steps."""
        steps = -(-len(batches) // self.size)
        return [batches[(step * self.size + self.rank) % len(batches)] for step in range(steps)]

    def wait(self) -> None:
        if self.size > 1:
            distributed.barrier()


@contextmanager
def joined_world(device: torch.device) -> Iterator[World]:
    if int(os.environ.get("WORLD_SIZE", "1")) == 1:
        yield World(device)
        return
    if device.type == "cuda":
        device = torch.device("cuda", int(os.environ["LOCAL_RANK"]))
        torch.cuda.set_device(device)
    distributed.init_process_group("nccl" if device.type == "cuda" else "gloo")
    try:
        yield World(device, distributed.get_rank(), distributed.get_world_size())
    finally:
        distributed.destroy_process_group()
