import http.server
import threading

import pytest

from mvparse import MvparseError
from mvparse.formats.reading import read_sentences
from mvparse.grammar.grammar import load_grammar
from mvparse.grammar.validation import faults
from mvparse.treebanks import official
from mvparse.treebanks.loading import load_treebank
from mvparse.treebanks.peoples_daily import DATA, read_paragraphs, usable_sentences
from tests.support import arcs, outside_data

STAND_IN = "".join(f"第{n} 来\nm v\nSBV HED\n2 0\n\n" for n in range(1, official.SENTENCES + 1)).encode()


@pytest.fixture
def mirror(monkeypatch):
    """A server on loopback. Returns the paths that it was asked for."""
    asked = []

    class Handler(http.server.BaseHTTPRequestHandler):
        def do_GET(self):
            asked.append(self.path)
            self.send_response(200)
            self.end_headers()
            self.wfile.write(STAND_IN)

        def log_message(self, *_):
            pass

    with http.server.HTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        monkeypatch.setenv("MVPARSE_PMT_MIRROR", f"http://127.0.0.1:{server.server_port}")
        yield asked
        server.shutdown()


def test_the_official_file_is_downloaded_once_and_split_as_in_the_paper(mirror, monkeypatch):
    monkeypatch.setitem(official.BLOBS, "2014", official.blob_id(STAND_IN))
    for _ in range(2):
        _, parts = load_treebank("pmt")
    assert mirror == ["/199801_dependency_treebank_2014pos.txt"]
    edges = [(part[0].words[0].form, part[-1].words[0].form) for part in parts.values()]
    assert edges == [("第1", "第12000"), ("第12001", "第13000"), ("第13001", "第14463")]


def test_a_download_with_another_blob_id_is_not_kept(mirror, tmp_path):
    with pytest.raises(MvparseError, match="not the official file"):
        load_treebank("pmt")
    assert not list(tmp_path.rglob("*.txt"))


def test_blob_ids_are_gits():
    assert official.blob_id(b"") == "e69de29bb2d1d6434b8b29ae775ad8c2e48c5391"


def test_offline_it_says_what_else_to_do(run):
    status, _, message = run("train", "--treebank", "pmt")
    assert status == 1
    assert all(advice in message for advice in ("github.com/qiulikun", "--data", "--treebank everyday"))


def test_everyday_ships():
    assert [len(part) for part in load_treebank("everyday")[1].values()] == [2098, 150, 150]


def test_the_modern_sentences_are_valid():
    sentences = [sentence for path in (DATA / "modern").iterdir() for sentence in read_sentences(path)]
    assert sentences
    assert not [sentence.text for sentence in sentences if faults(sentence, load_grammar("pmt"))]


def test_the_stand_off_trees_join_the_newspapers_text():
    _, parts = load_treebank("pd98", outside_data("zh/pfr/199801.txt"))
    for name, part in parts.items():
        expected = read_sentences(outside_data(f"zh/pd98/{name}.txt"))
        assert [(s.text, arcs(s)) for s in part] == [(s.text, arcs(s)) for s in expected]


def test_the_original_releases_ids_names_and_brackets(write):
    line = "19980101-01-001-001/m  [甲乙/ns  大学/n]nt  的/u  王/nr  小明/nr  工作/vn  。/w\n"
    paragraphs = read_paragraphs(write(line.encode("gbk")), "gbk")
    assert paragraphs == {1: [("甲乙", "ns"), ("大学", "n"), ("的", "u"), ("王小明", "nr"), ("工作", "n"), ("。", "w")]}


def test_the_held_out_days_are_never_usable(tmp_path):
    paragraphs = {number: [("好", "a")] for number in (3653, 3654, 5759, 5760, 18407, 18408, 19484)}
    assert [sentence.line for sentence in usable_sentences(paragraphs, tmp_path)] == [3653, 5760, 18407]
