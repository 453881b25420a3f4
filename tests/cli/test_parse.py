import json
import os
import signal
import subprocess
import sys
import time

import conllu
import pytest

from mvparse import limits
from tests.support import COMMAND, ENVIRONMENT, in_subprocess

TEXT = "他来了。她走了。\n\n记者\u3000王明在New  York说(好)。\n"


def test_the_default_is_conllu_with_both_views(run, write):
    sentences = conllu.parse(run("parse", write(TEXT)).out)
    assert [sentence.metadata["text"] for sentence in sentences[:2]] == ["他来了。", "她走了。"]
    assert sentences[0].metadata["constituency"].startswith("(ROOT (IP")
    first = sentences[0][0]
    assert (first["xpos"], first["upos"], first["deprel"], first["misc"]) == ("r", "PRON", "SBV", {"SpaceAfter": "No"})


@pytest.mark.parametrize("options", [[], ["--nbest", 2, "--confidence", "--tag-beta", 0.1]])
def test_the_ud_validator_accepts_the_format(run, write, tmp_path, options):
    pytest.importorskip("udtools")
    run("parse", write(TEXT), "-o", tmp_path / "out.conllu", *options)
    command = [sys.executable, "-m", "udtools.cli", "--lang", "zh", "--level", "1", tmp_path / "out.conllu"]
    checked = subprocess.run(command, capture_output=True, encoding="utf-8")
    assert "*** PASSED ***" in checked.stderr + checked.stdout


def test_the_phrase_view_is_what_convert_makes(run, write):
    arcs = write(run("parse", write(TEXT), "--views", "ds").out, "arcs")
    assert run("convert", arcs, "--views", "ps").out == run("parse", write(TEXT), "--views", "ps").out != ""


def test_jsonl_offsets_point_into_the_line(run, write):
    for record in map(json.loads, run("parse", write(TEXT), "--format", "jsonl").out.splitlines()):
        line = TEXT.splitlines()[record["line"] - 1]
        assert [line[word["start"] : word["end"]] for word in record["words"]] == [w["form"] for w in record["words"]]


@pytest.mark.parametrize(("name", "empty"), [("penn", "()"), ("moses", ""), ("inline", ""), ("words", "")])
def test_an_empty_overlong_or_undecodable_line_keeps_its_place(run, write, name, empty):
    text = f"他来了。\n\n{'好' * (limits.SENTENCE_CHARACTERS + 1)}\n".encode() + b"\xff\n" + "她走了。".encode()
    status, out, err = run("parse", write(text), "--input", "lines", "--format", name)
    lines = out.splitlines()
    assert (status, lines[1:4], len(lines)) == (0, [empty] * 3, 5)
    assert "她" in lines[4]
    assert all(f"in.txt:{line}: " in err for line in (2, 3, 4))


def test_a_bad_line_stops_or_is_skipped(run, refused, write):
    path = write("他/r 来/v\n她 走/v\n好/a\n")
    assert "in.txt:2: expected word/tag" in refused("parse", path, "--input", "tagged")
    assert run("parse", path, "--input", "tagged", "--on-error", "skip").out.count("# text") == 2


def test_conllu_columns_that_are_not_predicted_pass_through(run, write):
    text = "# id = 7\n1\t他\t他\t_\t_\tPerson=3\t_\t_\t_\tGloss=he\n2\t来\t来\t_\t_\t_\t_\t_\t0:root\t_\n"
    lines = run("parse", write(text), "--input", "conllu").out.splitlines()
    assert [lines[0], *lines[2:4]] == [
        "# id = 7",
        "1\t他\t他\tPRON\tr\tPerson=3\t2\tSBV\t_\tGloss=he",
        "2\t来\t来\tVERB\tv\t_\t0\tHED\t0:root\t_",
    ]


def test_an_empty_file_gives_nothing(run, write):
    assert run("parse", write("")) == run("parse", write("\n \n")) == (0, "", "")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["parse", "missing.txt"], "missing.txt: no such file"),
        (["parse", "{}", "--views", "xs"], "expected ds, ps or ds,ps"),
        (["parse", "{}", "--beam", "0"], "above 0"),
        (["parse", "{}", "--beam", "999"], "from 1 to 256"),
        (["parse", "{}", "--model", "nowhere"], "no model here"),
        (["parse", "{}", "--device", "tpu"], "unknown device"),
        (["parse", "{}", "--encoding", "klingon"], "unknown encoding"),
        (["parse", "{}", "--format", "pmt", "--views", "ps"], "takes --views ds"),
        (["parse", "{}", "-o", "no/such/folder"], "cannot write"),
        (["convert", "{}", "--grammar", "nothing"], "no grammar called"),
        (["train", "--treebank", "ud"], "needs --data"),
        (["train", "--treebank", "everyday", "--config", "{}"], "in.txt"),
        (["eval", "{}"], "either a SYSTEM file or --model"),
        (["show", "missing.txt"], "no such file"),
        (["frobnicate"], "invalid choice"),
    ],
)
def test_a_mistake_gets_one_line(refused, write, arguments, message):
    assert message in refused(*(argument.format(write("好。")) for argument in arguments))


def test_a_failed_run_leaves_the_old_output(refused, write):
    old = write("good", "out")
    refused("parse", write("他/r\n坏\n"), "--input", "tagged", "-o", old)
    assert old.read_bytes() == b"good"
    assert sorted(path.name for path in old.parent.iterdir()) == ["in.txt", "out"]


def test_a_full_disk_gets_one_line(refused, write):
    if not os.path.exists("/dev/full"):
        pytest.skip("needs /dev/full")
    assert "No space left" in refused("parse", write(TEXT), "-o", "/dev/full")


def test_standard_input_in_any_locale():
    done = in_subprocess("parse", "--format", "words", stdin="他来了。".encode("gbk") * 3, LC_ALL="C", PYTHONUTF8="0")
    assert done.stdout.decode() == "他 来 了 。\n" * 3


def test_it_answers_each_line_as_it_comes_and_ends_quietly_on_a_closed_pipe():
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    with subprocess.Popen([*COMMAND, "parse", "--views", "ps"], env=ENVIRONMENT, bufsize=0, **pipes) as process:
        process.stdin.write("他来了。\n".encode())
        assert process.stdout.readline().startswith(b"(ROOT")
        process.stdout.close()
        process.stdin.write("她走了。\n".encode())
        assert (process.stderr.read(), process.wait()) == (b"", 141)


@pytest.mark.parametrize(("sent", "status"), [(signal.SIGINT, 130), (signal.SIGTERM, 143), (signal.SIGKILL, -9)])
def test_a_signal_ends_it_quietly_and_leaves_the_old_output(write, sent, status):
    old = write("good", "out")
    pipes = dict.fromkeys(("stdin", "stderr"), subprocess.PIPE)
    signal.signal(signal.SIGINT, signal.default_int_handler)  # a background job ignores it, and so would its child
    with subprocess.Popen([*COMMAND, "parse", "-o", old], env=ENVIRONMENT, bufsize=0, **pipes) as process:
        process.stdin.write("他来了。\n".encode())
        while process.poll() is None and not any(path.stat().st_size for path in old.parent.glob(".out.*")):
            time.sleep(0.05)
        process.send_signal(sent)
        assert (process.stderr.read(), process.wait()) == (b"", status)
    assert old.read_bytes() == b"good"


def test_commands_on_files_never_import_torch(write):
    script = "import sys; from mvparse.cli.main import main; main(sys.argv[1:]); sys.exit('torch' in sys.modules)"
    path = write("他/r/2/SBV 来/v/0/HED\n")
    for arguments in (["convert", path], ["validate", path], ["eval", path, path], ["show", path, "--input", "trees"]):
        assert (
            subprocess.run([sys.executable, "-c", script, *arguments], env=ENVIRONMENT, capture_output=True).returncode
            == 0
        )
