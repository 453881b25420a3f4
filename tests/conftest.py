from typing import NamedTuple

import pytest
import torch
import yaml
from hypothesis import HealthCheck, settings

import mvparse
from mvparse.cli.main import main
from mvparse.formats import pmt
from tests.support import TINY, everyday

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, max_examples=60, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")
# The tensors here are small, and on a busy machine threads spend their time waiting for each other.
torch.set_num_threads(1)


class Result(NamedTuple):
    status: int
    out: str
    err: str


@pytest.fixture(autouse=True)
def offline(monkeypatch, tmp_path):
    """Whatever a test does, a download can only reach a closed port on loopback."""
    monkeypatch.setenv("MVPARSE_PMT_MIRROR", "http://127.0.0.1:9")
    monkeypatch.setenv("MVPARSE_CACHE", str(tmp_path / "cache"))
    monkeypatch.setenv("no_proxy", "127.0.0.1,localhost")
    monkeypatch.setenv("HF_HUB_OFFLINE", "1")


@pytest.fixture(scope="session")
def parser():
    return mvparse.load()


@pytest.fixture
def run(capfd):
    def command(*arguments):
        capfd.readouterr()
        try:
            status = main([str(argument) for argument in arguments])
        except SystemExit as stop:
            status = stop.code
        return Result(status, *capfd.readouterr())

    return command


@pytest.fixture
def refused(run):
    """Run a command that must fail with one line, and return the line."""

    def command(*arguments):
        status, _, message = run(*arguments)
        assert status != 0
        assert message.count("\n") == 1, message
        return message

    return command


@pytest.fixture
def write(tmp_path):
    def file(content, name="in.txt"):
        path = tmp_path / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    return file


@pytest.fixture
def tiny_config(write):
    def config(model=None, **training):
        settings = {"model": TINY | (model or {}), "training": {"batch_words": 100, "epochs": 2} | training}
        return write(yaml.safe_dump(settings), "tiny.yaml")

    return config


@pytest.fixture
def tiny_treebank(write):
    return write("".join(map(pmt.write, everyday(count=30))), "treebank.txt")


@pytest.fixture
def tiny_encoder(tmp_path):
    """The folder of a BERT with random weights."""
    transformers = pytest.importorskip("transformers")
    characters = sorted({character for sentence in everyday(count=30) for character in sentence.text})
    vocabulary = {token: at for at, token in enumerate(["[PAD]", "[UNK]", "[CLS]", "[SEP]", "[MASK]", *characters])}
    sizes = {"hidden_size": 16, "num_hidden_layers": 1, "num_attention_heads": 2, "intermediate_size": 16}
    folder = tmp_path / "encoder"
    config = transformers.BertConfig(vocab_size=len(vocabulary), max_position_embeddings=24, **sizes)
    transformers.BertModel(config).save_pretrained(folder)
    transformers.BertTokenizer(vocab=vocabulary).save_pretrained(folder)
    return folder
