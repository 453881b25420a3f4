import shutil

import pytest

import mvparse
from tests.support import everyday


def test_a_local_encoder_trains_and_travels_inside_the_model(run, tmp_path, tiny_config, tiny_treebank):
    transformers = pytest.importorskip("transformers")
    characters = sorted({character for sentence in everyday(count=30) for character in sentence.text})
    vocabulary = {token: at for at, token in enumerate(["[PAD]", "[UNK]", "[CLS]", "[SEP]", "[MASK]", *characters])}
    sizes = {"hidden_size": 16, "num_hidden_layers": 1, "num_attention_heads": 2, "intermediate_size": 16}
    folder = tmp_path / "encoder"
    config = transformers.BertConfig(vocab_size=len(vocabulary), max_position_embeddings=24, **sizes)
    transformers.BertModel(config).save_pretrained(folder)
    transformers.BertTokenizer(vocab=vocabulary).save_pretrained(folder)
    settings = tiny_config({"pretrained": str(folder)}, precision="bfloat16")
    assert (
        run("train", "--treebank", "pmt", "--data", tiny_treebank, "--config", settings, "--out", tmp_path / "m").status
        == 0
    )
    shutil.rmtree(folder)
    longer_than_its_window = "我们明天去看书，" * 10
    (sentence,) = mvparse.load(tmp_path / "m")(longer_than_its_window, split=False)
    assert sentence.text == longer_than_its_window
