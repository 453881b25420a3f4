"""Options that several commands share."""

from __future__ import annotations

import argparse
from pathlib import Path

from mvparse.cli.messages import warn
from mvparse.corpora.job import Job
from mvparse.errors import MvparseError
from mvparse.formats.reading import READERS
from mvparse.formats.writing import FORMATS
from mvparse.parsing.requests import Options
from mvparse.text.decoding import STDIN, ErrorHandler


def positive(text: str) -> int:
    if not (text.isascii() and text.isdigit() and 0 < int(text) < 2**31):
        raise argparse.ArgumentTypeError(f"expected a whole number above 0, not {text!r}")
    return int(text)


def _views(text: str) -> str:
    views = ",".join(sorted({view.strip() for view in text.lower().split(",")}))
    if views not in ("ds", "ps", "ds,ps"):
        raise argparse.ArgumentTypeError(f"expected ds, ps or ds,ps, not {text!r}")
    return views


def add_reading(parser: argparse.ArgumentParser, can_skip: bool = True) -> None:
    parser.add_argument("--encoding", help="the input's encoding (default: detected)")
    if can_skip:
        parser.add_argument("--on-error", choices=("stop", "skip"), help="skip: report a bad sentence and go on")


def add_treebank_input(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("files", nargs="*", default=[STDIN], metavar="FILE", help="- or nothing for standard input")
    parser.add_argument("--input", choices=READERS, help="the files' format (default: detected)")
    parser.add_argument("--grammar", default="pmt", metavar="NAME|YAML", help="pmt (default), ud, syntagrus or penn")


def add_writing(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--views", type=_views, help="ds (dependencies), ps (phrases) or ds,ps (default)")
    parser.add_argument("--format", choices=FORMATS, help="default: conllu, or brackets for --views ps")
    parser.add_argument("--flat", action="store_true", help="flatten phrase trees, as in CTB")
    parser.add_argument("--head-marks", action="store_true", help="put ! before each head child's category")
    parser.add_argument("-o", "--output", metavar="OUT", help="default: standard output")


def add_device(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--device", default="auto", help="auto (default), cpu, cuda, cuda:N or mps")
    parser.add_argument("--threads", type=positive, metavar="N", help="CPU threads (default: all cores)")


def add_model(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--model", metavar="NAME|DIR", help="zh, the shipped model, or a folder from `mvparse train`")
    parser.add_argument("--beam", type=positive, metavar="K", help="beam width (default: the model's own)")
    parser.add_argument("--user-dict", metavar="FILE", help="words to keep whole, each with an optional tag")
    parser.add_argument(
        "--precision", default="auto", choices=("auto", "float32", "bfloat16", "int8"), help="of the encoder"
    )
    add_device(parser)


def model_job(arguments: argparse.Namespace) -> Job:
    """What `add_model` and `add_reading` were told."""
    return Job(
        model=arguments.model,
        device=arguments.device,
        precision=arguments.precision,
        threads=arguments.threads,
        encoding=arguments.encoding,
        user_dict=arguments.user_dict,
        options=Options(arguments.beam),
    )


def error_handler(arguments: argparse.Namespace) -> ErrorHandler | None:
    return warn if arguments.on_error == "skip" else None


def require_files(paths: list[str]) -> None:
    """Before any slow work."""
    for path in paths:
        if path != STDIN and (not Path(path).exists() or Path(path).is_dir()):
            raise MvparseError(
                "this is a folder; name the files in it" if Path(path).is_dir() else "no such file", path
            )
