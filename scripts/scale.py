"""Time and peak memory of `mvparse parse` as files, sentences and the number of processes grow. For Linux."""

from __future__ import annotations

import argparse
import itertools
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterable
from pathlib import Path

from mvparse.formats.reading import read_sentences

CLAUSE, CLAUSE_WORDS, LONG_SENTENCE_WORDS = "我们学习，", 3, 18_000


def run(folder: Path, name: str, lines: Iterable[str], words: int, *options: str) -> None:
    """The time includes start-up. The memory is that of the largest process."""
    (folder / "in").write_text("".join(f"{line}\n" for line in lines), encoding="utf-8")
    command = [sys.executable, "-m", "mvparse", "parse", str(folder / "in"), "--input", "lines", "--threads", "1"]
    began = time.perf_counter()
    process = subprocess.Popen([*command, "-o", str(folder / "out"), *options])
    _, status, usage = os.wait4(process.pid, 0)
    seconds = time.perf_counter() - began
    if status:
        sys.exit(f"{name}: mvparse failed")
    print(f"| {name} | {words:,} | {seconds:.1f} | {words / seconds:,.0f} | {usage.ru_maxrss / 1024:.0f} |", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("treebank", help="its text is repeated as often as it takes")
    parser.add_argument("--words", type=int, default=1_000_000)
    parser.add_argument("--jobs", type=int, default=2)
    parser.add_argument("--precision", default="auto")
    arguments = parser.parse_args()
    sentences = [(sentence.text, len(sentence.words)) for sentence in read_sentences(arguments.treebank)]
    options = ("--precision", arguments.precision)
    print("| input | words | seconds | words a second | peak memory, MB |\n|---|---|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        for wanted, jobs in sorted(
            {(arguments.words // 10, 1), (arguments.words, 1), (arguments.words, arguments.jobs)}
        ):
            count = wanted * len(sentences) // sum(size for _, size in sentences)
            texts, sizes = zip(*itertools.islice(itertools.cycle(sentences), count), strict=True)
            run(Path(folder), f"{count:,} lines, --jobs {jobs}", texts, sum(sizes), *options, "--jobs", str(jobs))
        run(Path(folder), "one clause", [CLAUSE], CLAUSE_WORDS, *options)
        for words in (LONG_SENTENCE_WORDS // 10, LONG_SENTENCE_WORDS):
            run(Path(folder), "one sentence", [CLAUSE * (words // CLAUSE_WORDS)], words, *options)


if __name__ == "__main__":
    main()
