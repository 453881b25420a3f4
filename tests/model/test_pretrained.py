import shutil

import mvparse


def test_a_local_encoder_trains_and_travels_inside_the_model(run, tmp_path, tiny_config, tiny_treebank, tiny_encoder):
    settings = tiny_config({"pretrained": str(tiny_encoder)}, precision="bfloat16")
    assert (
        run("train", "--treebank", "pmt", "--data", tiny_treebank, "--config", settings, "--out", tmp_path / "m").status
        == 0
    )
    shutil.rmtree(tiny_encoder)
    longer_than_its_window = "我们明天去看书，" * 10
    (sentence,) = mvparse.load(tmp_path / "m")(longer_than_its_window, split=False)
    assert sentence.text == longer_than_its_window
