import gzip
import os
import signal
import subprocess
import time
from pathlib import Path

import pytest

from tests.support import COMMAND, ENVIRONMENT, everyday, in_subprocess

LINES = [sentence.text for sentence in everyday()]


@pytest.fixture
def local_ray(write):
    """The environment of a Ray that listens on loopback and reports to nobody.

    Even with reporting off, Ray asks the cloud providers' metadata addresses where it runs, unless it finds a
    cluster config in the home folder.
    """
    pytest.importorskip("ray")
    return {
        "HOME": str(write("max_workers: 0\n", "home/ray_bootstrap_config.yaml").parent),
        "RAY_ADDRESS": "local",
        "RAY_USAGE_STATS_ENABLED": "0",
        "RAY_ENABLE_WINDOWS_OR_OSX_CLUSTER": "0",
        "http_proxy": "http://127.0.0.1:9",
        "https_proxy": "http://127.0.0.1:9",
        "no_proxy": "127.0.0.1,localhost",
    }


def test_several_processes_write_what_one_does(run, write):
    path = write("\n".join(LINES * 2))
    several = in_subprocess("parse", path, "--jobs", 2, "--beam", 1)
    assert several.stdout.decode() == run("parse", path, "--beam", 1).out != ""


def descendants(pid):
    children = [
        int(c) for file in Path(f"/proc/{pid}/task").glob("*/children") for c in file.read_text("ascii").split()
    ]
    return [found for child in children for found in (child, *descendants(child))]


def test_ray_loses_no_line_to_a_killed_worker_and_reruns_only_what_is_missing(run, write, tmp_path, local_ray):
    if not Path("/proc/self/task").exists():
        pytest.skip("finds the worker through /proc")
    files = [
        write("\n".join([*LINES[:900], "", "完。"]), "a.txt"),
        write(gzip.compress("\n".join(LINES[900:]).encode()), "b.gz"),
    ]
    parse, out = ["parse", *files, "--input", "lines", "--format", "penn"], tmp_path / "shards"
    on_ray = [*parse, "--engine", "ray", "--jobs", "2", "--shard-lines", "50", "-o", out]
    with subprocess.Popen([*COMMAND, *on_ray], env=ENVIRONMENT | local_ray, stderr=subprocess.PIPE) as process:
        while process.poll() is None and len(list(out.glob("part-*"))) < 3:
            time.sleep(0.02)
        workers = [p for p in descendants(process.pid) if b"ShardWorker" in Path(f"/proc/{p}/cmdline").read_bytes()]
        os.kill(workers[0], signal.SIGKILL)
        messages = process.communicate(timeout=200)[1]
    assert process.returncode == 0, messages
    shards, expected = sorted(out.glob("part-*")), run(*parse).out
    assert b"".join(shard.read_bytes() for shard in shards).decode() == expected
    shards[5].unlink()
    assert f"1 shards parsed, {len(shards) - 1} there already".encode() in in_subprocess(*on_ray, **local_ray).stderr
    assert b"".join(shard.read_bytes() for shard in shards).decode() == expected
