"""The entry point: picks a command, and turns every fault into one line."""

from __future__ import annotations

import argparse
import importlib.metadata
import io
import os
import signal
import sys
import warnings
from collections.abc import Sequence
from typing import NoReturn

from mvparse.cli import convert, evaluate, mt, parse, show, train, validate
from mvparse.cli.messages import tell, warn
from mvparse.errors import MvparseError

_COMMANDS = {
    "parse": parse,
    "show": show,
    "convert": convert,
    "validate": validate,
    "eval": evaluate,
    "train": train,
    "mt": mt,
}
# What a shell reports for a program that these signals end.
_INTERRUPTED, _PIPE_CLOSED, _TERMINATED = 130, 141, 143


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(2, f"{self.prog}: {message} (see {self.prog} --help)\n")


def _arguments(argv: Sequence[str]) -> argparse.Namespace:
    parser = _Parser(prog="mvparse", description="Dependency and phrase-structure trees, in one pass.")
    parser.add_argument("--version", action="version", version=f"mvparse {_version()}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")
    for name, module in _COMMANDS.items():
        # No abbreviations: a later option could make one of them ambiguous.
        command = commands.add_parser(name, help=module.__doc__, description=module.__doc__, allow_abbrev=False)
        module.add_arguments(command)
        command.set_defaults(run=module.run)
    if argv and argv[0] in _COMMANDS and argv[0] != "mt":  # so that files may follow options as well as precede them
        return commands.choices[argv[0]].parse_intermixed_args(argv[1:])
    return parser.parse_args(argv)


def _version() -> str:
    try:
        return importlib.metadata.version("mvparse")
    except importlib.metadata.PackageNotFoundError:
        return "(not installed)"


def _terminate(*_: object) -> NoReturn:
    raise SystemExit(_TERMINATED)  # an exception, so that a half-written file is removed


def main(argv: Sequence[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    signal.signal(signal.SIGTERM, _terminate)
    try:
        with warnings.catch_warnings():
            warnings.showwarning = lambda message, *_, **__: warn(message)
            arguments = _arguments(sys.argv[1:] if argv is None else argv)
            status: int = arguments.run(arguments) or 0
        sys.stdout.flush()
        return status
    except KeyboardInterrupt:
        return _INTERRUPTED
    except BrokenPipeError:
        _abandon_output()
        return _PIPE_CLOSED
    except MvparseError as error:
        tell(f"mvparse: {error}")
    except OSError as error:
        tell(f"mvparse: {error.filename or 'cannot write'}: {error.strerror or error}")
        if error.filename is None:
            _abandon_output()
    except (MemoryError, RuntimeError) as error:
        if not isinstance(error, MemoryError) and "memory" not in str(error):
            raise
        tell("mvparse: out of memory; try a narrower beam, or smaller batches or sizes in the config")
    return 1


def _abandon_output() -> None:
    """Python would try to flush standard output once more as it exits, and complain."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
