"""Train a model on a treebank."""

from __future__ import annotations

import argparse
import os
from pathlib import Path

from mvparse.cli import options
from mvparse.cli.evaluate import format_table
from mvparse.cli.messages import tell
from mvparse.config import load_config, updated
from mvparse.grammar.grammar import load_grammar
from mvparse.memory import limit_kernel_caches
from mvparse.scoring.scores import SHORT_SENTENCE, total
from mvparse.treebanks.loading import PARTS, TREEBANKS, Loader
from mvparse.treebanks.official import BLOBS


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--treebank", choices=TREEBANKS, required=True, help="pmt is downloaded unless --data is given")
    parser.add_argument("--data", type=Path, metavar="PATH", help="a file, or a folder of train, dev and test")
    parser.add_argument("--tagset", choices=BLOBS, default="2014", help="which official PMT file to download")
    parser.add_argument("--grammar", metavar="NAME|YAML", help="default: the treebank's")
    parser.add_argument("--config", metavar="YAML", help="settings, in a file or by a bundled name such as paper")
    parser.add_argument("--epochs", type=options.positive, metavar="N")
    parser.add_argument("--seed", type=int, metavar="N")
    parser.add_argument("--out", type=Path, metavar="DIR", help="default: runs/TREEBANK")
    parser.add_argument("--resume", action="store_true", help="continue the run in --out")
    parser.add_argument("--init", metavar="NAME|DIR", help="start from this model's weights and vocabulary")
    options.add_reading(parser)
    options.add_device(parser)


def run(arguments: argparse.Namespace) -> None:
    flags = {name: getattr(arguments, name) for name in ("epochs", "seed") if getattr(arguments, name) is not None}
    config = updated(load_config(arguments.config), {"training": flags})
    grammar = load_grammar(arguments.grammar or TREEBANKS[arguments.treebank])
    leads = os.environ.get("RANK", "0") == "0"
    say = tell if leads else lambda _: None
    loader = Loader(grammar, say, arguments.encoding, options.error_handler(arguments))
    parts = loader.load(arguments.treebank, arguments.data, arguments.tagset)
    say(", ".join(f"{name} {len(parts[name]):,}" for name in PARTS) + " sentences")

    limit_kernel_caches()
    import torch

    from mvparse.devices import choose_device
    from mvparse.model.storage import load_model
    from mvparse.parsing.engine import load_engine
    from mvparse.training.assessment import assess
    from mvparse.training.corpus import Corpus
    from mvparse.training.loop import train
    from mvparse.training.world import joined_world

    if arguments.threads:
        torch.set_num_threads(arguments.threads)
    start = load_model(arguments.init) if arguments.init else None
    out = arguments.out or Path("runs") / arguments.treebank
    with joined_world(choose_device(arguments.device)) as world:
        progress = train(
            Corpus(grammar, parts["train"], parts["dev"], parts["test"]), config, out, world, arguments.resume, start
        )
    say(f"the best model, from epoch {progress.best_epoch}, is in {out}")
    if leads and parts["test"]:
        scores = assess(load_engine(out, str(world.device), config.training.precision), parts["test"], "words")
        print("test set, from gold words:")
        print(format_table({"all": total(scores), f"<={SHORT_SENTENCE}": total(scores, SHORT_SENTENCE)}))
