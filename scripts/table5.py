"""Table 5 of Qiu et al. (2014): does a parser gain from phrase-structure (PS) features?

Trains the neural and the linear scorer, each with and without them, and scores the test set from gold words.
Run it again after a stop, and it goes on where it was.
"""

from __future__ import annotations

import argparse
from collections.abc import Sequence
from pathlib import Path

import numpy as np
import torch

from mvparse.config import load_config, updated
from mvparse.devices import choose_device
from mvparse.model.storage import load_model
from mvparse.parsing.engine import load_engine
from mvparse.scoring.counts import Counts
from mvparse.scoring.scores import SHORT_SENTENCE, Scores, total
from mvparse.training.assessment import assess
from mvparse.training.corpus import Corpus
from mvparse.training.loop import train
from mvparse.training.world import World
from mvparse.treebanks.loading import load_treebank

METRICS = ("UAS", "LAS", "Brackets")
RESAMPLES = 2000


def paired_interval(before: Sequence[Scores], after: Sequence[Scores], metric: str) -> tuple[float, float]:
    """The 95% interval of the gain in F1, by resampling the same sentences for both systems."""
    draws = np.random.default_rng(0).multinomial(len(before), np.full(len(before), 1 / len(before)), RESAMPLES)

    def f1(sentences: Sequence[Scores]) -> np.ndarray:
        counts = [scores.get(metric, Counts()) for scores in sentences]
        sums = draws @ np.array([(c.correct, c.gold + c.system) for c in counts])
        return 200 * sums[:, 0] / sums[:, 1]

    low, high = np.percentile(f1(after) - f1(before), [2.5, 97.5])
    return float(low), float(high)


def report(scorer: str, without: list[Scores], with_phrases: list[Scores]) -> None:
    for name, scores in (("without PS", without), ("with PS", with_phrases)):
        figures = [total(scores)[metric].f1 for metric in METRICS] + [total(scores, SHORT_SENTENCE)["Brackets"].f1]
        print(f"| {scorer}, {name} | {' | '.join(f'{figure:.2f}' for figure in figures)} |")
    gains = (total(with_phrases)[metric].f1 - total(without)[metric].f1 for metric in METRICS)
    intervals = (paired_interval(without, with_phrases, metric) for metric in METRICS)
    cells = (f"{gain:+.2f} ({low:+.2f}, {high:+.2f})" for gain, (low, high) in zip(gains, intervals, strict=True))
    print(f"| gain (95% interval) | {' | '.join(cells)} | |", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--treebank", choices=("pd98", "pmt", "everyday"), default="pd98")
    parser.add_argument("--data", type=Path, help="as for mvparse train")
    parser.add_argument("--work", type=Path, default=Path("runs/table5"))
    parser.add_argument("--neural", metavar="YAML", help="default: the default config")
    parser.add_argument("--linear", metavar="YAML", default="paper")
    parser.add_argument("--neural-epochs", type=int, default=8)
    parser.add_argument("--linear-epochs", type=int, default=4)
    parser.add_argument("--only", choices=("neural", "linear"))
    parser.add_argument("--device", default="auto")
    parser.add_argument("--threads", type=int, default=torch.get_num_threads())
    arguments = parser.parse_args()
    torch.set_num_threads(arguments.threads)
    grammar, parts = load_treebank(arguments.treebank, arguments.data)
    corpus, world = Corpus(grammar, parts["train"], parts["dev"], parts["test"]), World(choose_device(arguments.device))

    def model(scorer: str, phrase_features: bool) -> Path:
        """Both linear parsers get their tags from the tagger of the neural one without PS features."""
        training = {"epochs": getattr(arguments, f"{scorer}_epochs"), "tagger_epochs": 0}
        changes = {"model": {"phrase_features": phrase_features}, "training": training}
        folder = arguments.work / f"{scorer}-{'with' if phrase_features else 'without'}"
        start = load_model(model("neural", False)) if scorer == "linear" else None
        train(corpus, updated(load_config(getattr(arguments, scorer)), changes), folder, world, True, start)
        return folder

    print(f"| parser | UAS | LAS | brackets | brackets, up to {SHORT_SENTENCE} words |\n|---|---|---|---|---|")
    for scorer in [arguments.only] if arguments.only else ["neural", "linear"]:
        engines = (load_engine(model(scorer, features), arguments.device) for features in (False, True))
        report(scorer, *(assess(engine, corpus.test, "words") for engine in engines))


if __name__ == "__main__":
    main()
