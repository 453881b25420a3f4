import json
import signal
import socket
import subprocess
import sys

import numpy as np
import pytest

import mvparse
from mvparse.formats import pmt
from tests.grammar.test_penn import TREES
from tests.grammar.test_ud import CROSSING, ud
from tests.support import COMMAND, ENVIRONMENT, everyday

OVERFIT = {"dropout": 0, "feature_dropout": 0, "cloze": 0, "learning_rate": 0.02, "matrix_rate": 0.02, "epochs": 12}


def weights(path):
    with np.load(path) as archive:
        return {name: archive[name].tobytes() for name in archive.files if name != "header"}


def memorised(run, write, tmp_path, treebank, text, config):
    """Train on a few sentences, save, load, and score on the same."""
    data = write(text * 12, "data/train.txt").parent
    dev = write(text, "data/dev.txt")
    trained = run("train", "--treebank", treebank, "--data", data, "--config", config, "--out", tmp_path / "model")
    assert trained.status == 0, trained.err
    scores = json.loads(run("eval", dev, "--model", tmp_path / "model", "--json").out)["all"]
    return scores["LAS+punct"]["f1"], scores["Brackets"]["f1"]


@pytest.mark.parametrize(
    ("model", "training"),
    [
        ({}, {}),
        ({"usage_counts": True}, {}),
        ({"normalisation": "global"}, {"loss": "beam"}),
        ({"scorer": "linear"}, {"tagger_epochs": 14, "epochs": 8, "perceptron_sentences": 2}),
    ],
    ids=["local", "usage", "beam", "perceptron"],
)
def test_each_learner_fits_a_tiny_treebank(run, write, tmp_path, tiny_config, model, training):
    text = "".join(map(pmt.write, everyday(count=4)))
    assert memorised(run, write, tmp_path, "pmt", text, tiny_config(model, **OVERFIT | training)) == (100, 100)


def test_crossing_arcs_are_learned_and_restored(run, write, tmp_path, tiny_config):
    rows = (
        f"{at}\t{w.form}\t_\t{w.upos}\t_\t_\t{w.head}\t{w.relation}\t_\t_\n"
        for at, w in enumerate(ud(CROSSING).words, 1)
    )
    config = tiny_config(**OVERFIT | {"batch_words": 20})
    assert memorised(run, write, tmp_path, "ud", "".join(rows) + "\n", config) == (100, 100)
    (sentence,) = mvparse.load(tmp_path / "model")("A man came who sang")
    assert [word.head for word in sentence.words] == [2, 3, 0, 5, 2]


def test_categories_are_learned_from_penn_trees(run, write, tmp_path, tiny_config):
    text = "".join(f"{TREES[index]}\n" for index in (0, 6, 9))
    assert memorised(run, write, tmp_path, "penn", text, tiny_config(**OVERFIT | {"batch_words": 50})) == (100, 100)
    (sentence,) = mvparse.load(tmp_path / "model")("the crude oil prices")
    assert str(sentence.tree) == f"(ROOT {TREES[9]})"


def test_a_killed_run_resumes_to_the_same_weights(run, tmp_path, tiny_config, tiny_treebank):
    config = tiny_config({"usage_counts": True}, epochs=6)
    train = ["train", "--treebank", "pmt", "--data", tiny_treebank, "--config", config, "--threads", 1]
    run(*train, "--out", tmp_path / "whole")
    command = [*COMMAND, *map(str, train), "--out", tmp_path / "killed"]
    with subprocess.Popen(command, stderr=subprocess.PIPE, env=ENVIRONMENT) as process:
        next(line for line in process.stderr if line.startswith(b"epoch 2"))
        process.send_signal(signal.SIGKILL)
    resumed = run(*train, "--out", tmp_path / "killed", "--resume")
    assert "epoch 2/" not in resumed.err
    for name in ("checkpoint.npz", "model.npz"):
        assert weights(tmp_path / "killed" / name) == weights(tmp_path / "whole" / name)


def test_a_run_is_never_overwritten_or_resumed_with_other_settings(run, tmp_path, tiny_config, tiny_treebank):
    train = ["train", "--treebank", "pmt", "--data", tiny_treebank, "--config", tiny_config(), "--out", tmp_path / "m"]
    assert "split by proportion" in run(*train).err
    before = weights(tmp_path / "m" / "model.npz")
    assert "a model is here already" in run(*train).err
    assert "started with training.seed = 1" in run(*train, "--resume", "--seed", 2).err
    assert weights(tmp_path / "m" / "model.npz") == before


def test_training_goes_on_from_the_shipped_model_without_a_config(run, tmp_path, tiny_treebank):
    trained = run(
        "train", "--treebank", "pmt", "--data", tiny_treebank, "--init", "zh", "--epochs", 1, "--out", tmp_path / "m"
    )
    assert trained.status == 0, trained.err
    scores = json.loads(run("eval", tiny_treebank, "--model", tmp_path / "m", "--json").out)["all"]
    assert scores["LAS"]["f1"] > 85


def test_two_gloo_processes_train_and_resume(tmp_path, tiny_config, tiny_treebank):
    def torchrun(*options):
        with socket.create_server(("127.0.0.1", 0)) as free:
            port = free.getsockname()[1]
        launch = f"-m torch.distributed.run --nproc-per-node 2 --master-addr 127.0.0.1 --master-port {port} -m mvparse"
        train = [
            "train",
            "--treebank",
            "pmt",
            "--data",
            tiny_treebank,
            "--config",
            tiny_config(),
            "--out",
            tmp_path / "m",
        ]
        environment = ENVIRONMENT | {"GLOO_SOCKET_IFNAME": "lo0" if sys.platform == "darwin" else "lo"}
        command = [sys.executable, *launch.split(), *train, "--device", "cpu", *options]
        done = subprocess.run(command, capture_output=True, encoding="utf-8", env=environment, timeout=200)
        assert done.returncode == 0, done.stderr
        return [line.split()[1] for line in done.stderr.splitlines() if line.startswith("epoch ")]

    assert torchrun() == ["1/2", "2/2"]
    assert torchrun("--resume", "--epochs", "3") == ["3/3"]
    assert mvparse.load(tmp_path / "m")("你好")[0].text == "你好"
