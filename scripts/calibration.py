"""How well confidences match accuracy. Each half of the file is scored with weights fitted on the other half."""

from __future__ import annotations

import argparse
import itertools

import numpy as np

from mvparse.formats.reading import read_sentences
from mvparse.grammar.conversion import complete_views
from mvparse.parsing.confidence import probabilities
from mvparse.parsing.engine import load_engine
from mvparse.training.calibration import calibration_error, fit, outcomes

BANDS = (0.0, 0.5, 0.7, 0.9, 0.99, 1.0)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("gold", nargs="+", help="dev files")
    parser.add_argument("--model")
    arguments = parser.parse_args()
    engine = load_engine(arguments.model)
    gold = [sentence for path in arguments.gold for sentence in read_sentences(path)]
    for sentence in gold:
        complete_views(sentence, engine.network.blueprint.grammar)
    halves = [outcomes(engine, gold[first::2]) for first in (0, 1)]
    for kind in halves[0]:
        pairs = itertools.permutations([half[kind] for half in halves])
        confidence = np.concatenate([probabilities(scored[0], fit(*other)) for scored, other in pairs])
        right = np.concatenate([half[kind][1] for half in halves])
        print(f"{kind}: expected calibration error {100 * calibration_error(confidence, right):.2f} points")
        for low, high in itertools.pairwise(BANDS):
            if (band := (low < confidence) & (confidence <= high)).any():
                figures = (f"{100 * values.mean():.1f}" for values in (band, confidence[band], right[band]))
                print("  {} to {}: {}% of all, mean confidence {}, right {}".format(low, high, *figures))


if __name__ == "__main__":
    main()
