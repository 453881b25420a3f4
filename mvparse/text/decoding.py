"""The one place where bytes become lines: encodings, line ends, gzip, and the line limit."""

from __future__ import annotations

import codecs
import gzip
import re
import zlib
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import NamedTuple, cast

from mvparse import limits
from mvparse.errors import MvparseError
from mvparse.text.encodings import BYTE_ORDER_MARKS, declared_encoding, detect_encoding, is_utf8, unmarked_utf16

STDIN = "-"
_CHUNK_BYTES = 1 << 16
_LINE_END = re.compile(r"\r\n|\r|\n")
_BINARY = re.compile(r"[\x00-\x06]")
_BINARY_STARTS = (b"PK\x03\x04", b"%PDF-", b"\x89PNG", b"\xff\xd8\xff", b"\xd0\xcf\x11\xe0", b"\x7fELF", b"\xfd7zXZ")
_UNDECODED = re.compile("[\ud800-\udfff]")
codecs.register_error("mvparse.mark", lambda error: ("\udcff", cast(UnicodeDecodeError, error).start + 1))

ErrorHandler = Callable[[MvparseError], None]


class Line(NamedTuple):
    number: int
    text: str


def source_name(path: str | Path) -> str:
    return "<stdin>" if path == STDIN else str(path)


def report(error: MvparseError, on_error: ErrorHandler | None) -> None:
    """Hand the error to the caller's handler, or raise it if there is none."""
    if on_error is None:
        raise error
    on_error(error)


def read_lines(path: str | Path, encoding: str | None = None, on_error: ErrorHandler | None = None) -> Iterator[Line]:
    """Stream a file's lines, without their ends. With `on_error`, a bad line is reported and comes as empty."""
    source = source_name(path)
    number, pending, overlong = 0, "", False
    too_long = f"the line has more than {limits.LINE_CHARACTERS:,} characters; break it up"
    for piece, used in _decoded(path, encoding):
        *complete, rest = _LINE_END.split(piece)
        if not piece and (pending or overlong):  # the end of the file, after no line end
            complete = [""]
        for text in complete:
            number += 1
            text, pending = pending + text, ""
            if overlong:
                text, overlong = "", False
            elif _BINARY.search(text):
                raise MvparseError("this is a binary file, not text; save it as plain text", source, number)
            elif len(text) > limits.LINE_CHARACTERS or _UNDECODED.search(text):
                invalid = f"not valid {used}; name the file's encoding with --encoding"
                report(MvparseError(invalid if _UNDECODED.search(text) else too_long, source, number), on_error)
                text = ""
            yield Line(number, text)
        pending = "" if overlong else pending + rest
        if len(pending) > limits.LINE_CHARACTERS:
            report(MvparseError(too_long, source, number + 1), on_error)
            pending, overlong = "", True


def read_text(path: str | Path, encoding: str | None = None) -> str:
    return "\n".join(line.text for line in read_lines(path, encoding))


def _decoded(path: str | Path, encoding: str | None) -> Iterator[tuple[str, str]]:
    """Pieces of text, each with the encoding in use, then one empty piece. No piece ends inside a CRLF."""
    source = source_name(path)
    chunks = _chunks(path)
    chunk = next(chunks, b"")
    if chunk.startswith(_BINARY_STARTS):
        raise MvparseError("this is a binary file, not text; save it as plain text", source)
    marked = next((name for mark, name in BYTE_ORDER_MARKS if chunk.startswith(mark)), None)
    encoding = encoding or marked or unmarked_utf16(chunk) or declared_encoding(chunk)
    decoder = None
    held, at_start, lines_seen = "", True, 0
    while True:
        # ASCII reads the same in every candidate, so the choice waits for the first other byte.
        if decoder is None and (encoding or not chunk.isascii()):
            if not encoding:
                while not is_utf8(chunk) and len(chunk) < 2 * _CHUNK_BYTES and (more := next(chunks, b"")):
                    chunk += more
                encoding = detect_encoding(chunk, source, lines_seen)
            decoder = _decoder(encoding)
        try:
            text = held + (decoder.decode(chunk, final=not chunk) if decoder else chunk.decode("ascii"))
        except UnicodeError as error:
            raise MvparseError(f"not valid {encoding}: {error}", source) from error
        if at_start and text:
            text, at_start = text.removeprefix("\ufeff"), False
        held = "\r" if chunk and text.endswith("\r") else ""
        if text := text.removesuffix(held):
            lines_seen += text.count("\n")
            yield text, encoding or "ascii"
        if not chunk:
            yield "", encoding or "ascii"
            return
        chunk = next(chunks, b"")


def _decoder(encoding: str) -> codecs.IncrementalDecoder:
    try:
        "a".encode(encoding)  # also refuses the codecs that are not for text
        return codecs.getincrementaldecoder(encoding)("mvparse.mark")
    except (LookupError, UnicodeError) as error:
        raise MvparseError(f"unknown encoding {encoding}; try utf-8, utf-16, gb18030, big5 or windows-1251") from error


def _chunks(path: str | Path) -> Iterator[bytes]:
    """Whatever has arrived, so that a line typed or piped in is seen at once."""
    try:
        # A reader of its own for standard input: Python's cannot shut down while a thread waits on it.
        with open(0, "rb", closefd=False) if path == STDIN else open(path, "rb") as file:
            stream = gzip.GzipFile(fileobj=file) if file.peek(2).startswith(b"\x1f\x8b") else file
            while chunk := stream.read1(_CHUNK_BYTES):
                yield chunk
    except (OSError, EOFError, zlib.error) as error:
        raise MvparseError(f"cannot read: {getattr(error, 'strerror', None) or error}", source_name(path)) from error
