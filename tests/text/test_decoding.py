import gzip

import pytest

from mvparse import MvparseError, limits
from mvparse.text.decoding import read_lines

SIMPLIFIED = ["我们明天下午去图书馆看书。", "", "他说这件事情很重要，大家都同意。"]
TRADITIONAL = ["我們明天下午去圖書館看書。", "他說這件事情很重要，大家都同意。"]
RUSSIAN = ["Вчера мы долго гуляли по старому городу.", "Потом пошёл дождь."]


def texts(path, *options):
    return [line.text for line in read_lines(path, *options)]


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    ("lines", "encoding"),
    [
        *((SIMPLIFIED, name) for name in ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "gbk")),
        (TRADITIONAL, "big5"),
        (TRADITIONAL, "gb18030"),
        (RUSSIAN, "windows-1251"),
    ],
)
def test_every_ordinary_file_reads_as_the_clean_one(write, lines, encoding, end):
    assert texts(write(end.join(lines).encode(encoding))) == lines
    assert texts(write((end.join(lines) + end).encode(encoding))) == lines


def test_gzip_is_known_by_its_content(write):
    assert texts(write(gzip.compress("\n".join(SIMPLIFIED).encode("gbk")))) == SIMPLIFIED


def test_the_encoding_is_decided_where_ascii_ends(write):
    assert texts(write(("a\n" * 100_000 + SIMPLIFIED[2]).encode("gbk")))[-1] == SIMPLIFIED[2]


def test_an_unclear_encoding_is_refused_until_named(write):
    path = write("one\ncafé crème\n".encode("latin-1"))
    with pytest.raises(MvparseError, match=r"in.txt:2: .*--encoding"):
        texts(path)
    assert texts(path, "latin-1") == ["one", "café crème"]


def test_a_damaged_line_is_named_and_can_be_skipped(write):
    path, problems = write(f"{SIMPLIFIED[0]}\n".encode() + b"\xff\n" + SIMPLIFIED[2].encode()), []
    with pytest.raises(MvparseError, match=r":2: not valid utf-8"):
        texts(path)
    assert texts(path, None, problems.append) == SIMPLIFIED
    assert [problem.line for problem in problems] == [2]


@pytest.mark.parametrize("content", [b"PK\x03\x04abc", b"%PDF-1.4\n", bytes(range(256))])
def test_a_binary_file_is_refused(write, content):
    with pytest.raises(MvparseError, match="binary"):
        texts(write(content))


def test_an_overlong_line_is_refused_or_keeps_its_place(write):
    path = write("a\n" + "b" * (2 * limits.LINE_CHARACTERS) + "\nc\n")
    with pytest.raises(MvparseError, match=r":2: the line has more than"):
        texts(path)
    assert texts(path, None, lambda _: None) == ["a", "", "c"]
