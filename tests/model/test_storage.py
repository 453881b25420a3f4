import json
import shutil
import zipfile

import numpy as np
import pytest

import mvparse
from mvparse.model.storage import model_path
from tests.support import ROOT

#: Each folder holds runs that a release saved, in the format version of its name. They are never made again.
SAVED = sorted((ROOT / "tests" / "data").glob("format-*/*/"))


def test_the_shipped_model_is_small_and_holds_only_arrays():
    assert model_path(None).stat().st_size <= 25_000_000
    with np.load(model_path(None), allow_pickle=False) as archive:
        assert all(archive[name].dtype.kind in "iuf" for name in archive.files)


def test_runs_of_every_format_version_are_kept():
    assert {folder.parent.name for folder in SAVED} == {
        f"format-{n + 1}" for n in range(mvparse.model.archive.FORMAT_VERSION)
    }


@pytest.mark.parametrize("folder", SAVED, ids=lambda folder: f"{folder.parent.name}-{folder.name}")
def test_a_released_model_parses_as_it_did_and_its_checkpoint_resumes(run, tmp_path, folder):
    treebank = folder.parent / "treebank.txt"
    parsed = run("parse", treebank, "--input", "pmt", "--model", folder, "--format", "inline", "--precision", "float32")
    assert parsed.out == (folder / "parsed.txt").read_text(encoding="utf-8")
    out = shutil.copytree(folder, tmp_path / "run")
    options = ("--config", folder / "config.yaml", "--out", out, "--resume", "--epochs", 4)
    resumed = run("train", "--treebank", "pmt", "--data", treebank, *options)
    assert resumed.status == 0
    assert resumed.err.count("dev: ") == 1


def test_a_released_reviser_cuts_as_it_did(run, write):
    folder = ROOT / "tests" / "data" / "format-3" / "neural"
    words = (folder / "words.txt").read_text(encoding="utf-8")
    options = ("--input", "lines", "--model", folder, "--format", "words", "--precision", "float32")
    assert run("parse", write(words.replace(" ", "")), *options).out == words


@pytest.mark.parametrize(
    "damage", [lambda b: b[: len(b) // 2], lambda b: b"", lambda b: b[:5000] + bytes(99) + b[5099:]]
)
def test_a_damaged_model_gets_one_line(refused, write, damage):
    path = write(damage((SAVED[0] / "model.npz").read_bytes()), "model/model.npz")
    assert "damaged" in refused("parse", write("好。"), "--model", path.parent)


def test_a_newer_model_asks_for_an_upgrade(tmp_path):
    np.savez(tmp_path / "model.npz", header=np.frombuffer(json.dumps({"format_version": 99}).encode(), np.uint8))
    with pytest.raises(mvparse.MvparseError, match=r"version 99 is newer.*upgrade"):
        mvparse.load(tmp_path)


def test_a_pickle_is_never_opened(tmp_path):
    with zipfile.ZipFile(tmp_path / "model.npz", "w") as archive, archive.open("header.npy", "w") as stream:
        np.save(stream, np.array([{"format_version": 1}], dtype=object))
    with pytest.raises(mvparse.MvparseError, match="damaged"):
        mvparse.load(tmp_path)
