"""Speed, load time and peak memory of mvparse and its peers, in turn, on one text and one thread each.

Every parser runs in a process of its own. Ours writes both views as CoNLL-U, UDPipe writes CoNLL-U, and spaCy
writes nothing. Run it on an idle machine, and compare the ratios.
"""

from __future__ import annotations

import argparse
import importlib
import json
import os
import resource
import subprocess
import sys
import time
from collections.abc import Callable
from statistics import median
from typing import Any

from mvparse.formats.reading import read_sentences

Words = list[list[str]]
SHORT_SENTENCE = "我们明天下午去图书馆看书。"


def _mvparse(model: str, from_words: bool) -> Callable[[Words], object]:
    from mvparse.corpora.job import Job
    from mvparse.corpora.worker import Worker
    from mvparse.parsing.requests import Text
    from mvparse.parsing.windows import windows

    worker = Worker(Job(model, "cpu", threads=1, input="words" if from_words else "raw"))

    def parse(sentences: Words) -> object:
        lines = (Text((" " if from_words else "").join(words) + "\n") for words in sentences)
        return sum(len("".join(worker.render(window).texts).encode()) for window in windows(lines))

    return parse


def _spacy(model: str) -> Callable[[Words], object]:
    import spacy
    from spacy.tokens import Doc

    nlp = spacy.load(model)
    return lambda sentences: sum(map(len, nlp.pipe((Doc(nlp.vocab, words) for words in sentences), batch_size=256)))


def _udpipe(path: str) -> Callable[[Words], object]:
    from ufal.udpipe import Model, Pipeline

    model = Model.load(path)
    return lambda sentences: Pipeline(model, "tokenize", "", "", "conllu").process("\n\n".join(map("".join, sentences)))


#: Each parser's library, whose import is not counted as loading, and its loader.
PARSERS: dict[str, tuple[str, Callable[[str], Callable[[Words], object]]]] = {
    "mvparse, words": ("torch", lambda model: _mvparse(model, True)),
    "mvparse, raw": ("torch", lambda model: _mvparse(model, False)),
    "spaCy, words": ("spacy", _spacy),
    "UDPipe, raw": ("ufal.udpipe", _udpipe),
}


def _seconds(work: Callable[[], object]) -> float:
    began = time.perf_counter()
    work()
    return time.perf_counter() - began


def measure(name: str, model: str, sentences: Words) -> dict[str, float]:
    library, load = PARSERS[name]
    importlib.import_module(library)
    began = time.perf_counter()
    parse = load(model)
    loading = time.perf_counter() - began
    parse(sentences[:200])
    speed = sum(map(len, sentences)) / _seconds(lambda: parse(sentences))
    short = [list(SHORT_SENTENCE)] if name.endswith("raw") else [["我们", "明天", "下午", "去", "图书馆", "看书", "。"]]
    latency = median(_seconds(lambda: parse(short)) for _ in range(50))
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
    return {"speed": speed, "load": loading, "latency": 1000 * latency, "memory": peak}


def encoder_rates(model: str, sentences: Words) -> None:
    """The arithmetic that the LSTMs and dense layers do on real words, against one large matrix product."""
    import torch

    from mvparse.devices import uses_int8
    from mvparse.model.layers import Dense
    from mvparse.model.storage import load_model
    from mvparse.parsing.analysis import tagged_batches
    from mvparse.parsing.engine import load_engine
    from mvparse.trees.sentence import Sentence, Word

    torch.set_num_threads(1)
    engine, floats = load_engine(model, "cpu"), load_model(model)
    network = engine.network

    def weights(module: torch.nn.Module) -> int:
        layers = (layer for layer in module.modules() if isinstance(layer, torch.nn.LSTM | Dense))
        return sum(weight.numel() for layer in layers for weight in layer.parameters())

    drafts = [engine.draft(Sentence([Word(form) for form in words])) for words in sentences[:2500]]
    words, characters = sum(len(d.sentence.words) for d in drafts), sum(len(d.folded) for d in drafts)
    operations = 2 * (characters * weights(floats.encoder) + words * (weights(floats) - weights(floats.encoder)))
    with engine.running():
        seconds = min(
            _seconds(lambda: [network.scorer(batch).arcs is None for _, batch in tagged_batches(network, drafts, 4)])
            for _ in range(3)
        )
    integers = uses_int8(network.device, "auto")
    dtype = torch.int8 if integers else torch.bfloat16 if engine.bfloat16 else torch.float32
    matrix, multiply = torch.randn(2048, 2048).to(dtype), torch._int_mm if integers else torch.mm
    peak = 2 * 2048**3 / min(_seconds(lambda: multiply(matrix, matrix.T)) for _ in range(50))
    rate = operations / seconds
    print(f"encoder: {rate / 1e9:.0f} GOPS, {rate / peak:.0%} of a {dtype} matrix product's {peak / 1e9:.0f}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("treebank", help="its words are the text")
    parser.add_argument("--model", default="zh")
    parser.add_argument("--spacy", metavar="DIR", help="a spaCy pipeline with a tagger and a parser")
    parser.add_argument("--udpipe", metavar="FILE", help="a UDPipe 1 model for Chinese")
    parser.add_argument("--sentences", type=int, default=4000)
    parser.add_argument("--rounds", type=int, default=3, help="the median is reported")
    parser.add_argument("--measure", choices=PARSERS, help=argparse.SUPPRESS)
    arguments = parser.parse_args()
    sentences = [[word.form for word in s.words] for s in read_sentences(arguments.treebank)][: arguments.sentences]
    models = dict(zip(PARSERS, [arguments.model, arguments.model, arguments.spacy, arguments.udpipe], strict=True))
    if arguments.measure:
        print(json.dumps(measure(arguments.measure, models[arguments.measure], sentences)))
        return
    one_thread = os.environ | dict.fromkeys(("OMP_NUM_THREADS", "MKL_NUM_THREADS", "OPENBLAS_NUM_THREADS"), "1")
    runs: dict[str, list[Any]] = {name: [] for name, model in models.items() if model}
    for name in [*runs] * arguments.rounds:
        output = subprocess.check_output([sys.executable, *sys.argv, "--measure", name], env=one_thread)
        runs[name].append(json.loads(output))
    rows = {name: {key: median(run[key] for run in found) for key in found[0]} for name, found in runs.items()}
    print("| parser, input | words a second | load, s | one sentence, ms | peak memory, MB |\n|---|---|---|---|---|")
    for name, row in rows.items():
        print("| {} | {speed:,.0f} | {load:.2f} | {latency:.1f} | {memory:.0f} |".format(name, **row))
    for ours, peer in (("mvparse, words", "spaCy, words"), ("mvparse, raw", "UDPipe, raw")):
        if peer in rows:
            print(f"{ours} against {peer}: {rows[ours]['speed'] / rows[peer]['speed']:.2f} times")
    encoder_rates(arguments.model, sentences)


if __name__ == "__main__":
    main()
