"""Parse text into dependency and phrase-structure trees."""

from __future__ import annotations

import argparse
import itertools
import sys
from collections.abc import Iterable, Iterator
from dataclasses import replace
from pathlib import Path

from tqdm import tqdm

from mvparse.cli import options
from mvparse.cli.messages import open_output, tell, warn
from mvparse.corpora.job import INPUTS, Job, Rendered, Window, read_windows
from mvparse.errors import MvparseError
from mvparse.formats.writing import PARALLEL_FORMATS, choose_style, numbered
from mvparse.parsing.requests import Options
from mvparse.text.decoding import STDIN

_FOREST_ANALYSES = 16


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("files", nargs="*", default=[STDIN], metavar="FILE", help="- or nothing for standard input")
    parser.add_argument(
        "--input",
        choices=INPUTS,
        default="raw",
        help="raw (default) splits sentences; lines, words and tagged (word/tag) hold one a line",
    )
    options.add_reading(parser)
    options.add_writing(parser)
    options.add_model(parser)
    parser.add_argument("--nbest", type=options.positive, metavar="N", help="list up to N analyses, with scores")
    parser.add_argument("--confidence", action="store_true", help="give each arc and phrase a confidence")
    parser.add_argument("--tag-beta", type=float, metavar="B", help="list every tag within this factor of the best")
    parser.add_argument("--jobs", type=options.positive, metavar="N", help="worker processes")
    parser.add_argument(
        "--engine", choices=("local", "ray"), default="local", help="ray writes shards to the folder OUT"
    )
    parser.add_argument("--shard-lines", type=options.positive, default=10_000, metavar="N", help="for --engine ray")


def _job(arguments: argparse.Namespace) -> Job:
    style = choose_style(arguments.format, arguments.views, arguments.flat, arguments.head_marks, bool(arguments.nbest))
    if (arguments.confidence or arguments.tag_beta is not None) and style.format not in ("conllu", "jsonl"):
        raise MvparseError(f"--confidence and --tag-beta need --format conllu or jsonl, not {style.format}")
    nbest = arguments.nbest or (arguments.beam or _FOREST_ANALYSES if style.format == "egret" else 1)
    parallel = style.format in PARALLEL_FORMATS and arguments.input in ("lines", "words", "tagged")
    return replace(
        options.model_job(arguments),
        input=arguments.input,
        options=Options(arguments.beam, nbest, arguments.confidence, arguments.tag_beta),
        style=style,
        skip_errors=arguments.on_error == "skip" or (parallel and arguments.on_error is None),
    )


def _render(job: Job, windows: Iterable[Window], processes: int) -> Iterator[Rendered]:
    if processes > 1:
        from mvparse.corpora.processes import render_in_processes

        return render_in_processes(job, windows, processes)
    from mvparse.corpora.worker import Worker

    return map(Worker(job).render, windows)


def run(arguments: argparse.Namespace) -> None:
    job = _job(arguments)
    options.require_files(arguments.files)
    on_error = warn if job.skip_errors else None
    shares_terminal = arguments.output is None and sys.stdout.isatty()
    with tqdm(unit=" words", unit_scale=True, disable=shares_terminal or None, leave=False) as bar:

        def note(rendered: Rendered) -> None:
            for problem in rendered.problems:
                warn(problem)
            bar.update(rendered.words)

        if arguments.engine == "ray":
            from mvparse.corpora.cluster import parse_on_ray

            if arguments.output in (None, "-") or STDIN in arguments.files:
                raise MvparseError("--engine ray needs input files, and -o with a folder for the shards")
            folder = Path(arguments.output)
            parsed, found = parse_on_ray(
                job, arguments.files, folder, arguments.jobs, arguments.shard_lines, on_error, note
            )
            tell(f"{folder}: {parsed} shards parsed, {found} there already")
            return
        numbers = itertools.count(1)
        with open_output(arguments.output) as output:
            for rendered in _render(job, read_windows(job, arguments.files, on_error), arguments.jobs or 1):
                output.write(b"".join(map(numbered, rendered.texts, numbers)))
                output.flush()
                note(rendered)
