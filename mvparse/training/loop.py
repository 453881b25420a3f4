"""The training loop: epochs, dev scores, the best model, and a checkpoint to resume from."""

from __future__ import annotations

import dataclasses
import sys
import time
from pathlib import Path

import numpy as np
import torch
from tqdm import tqdm

from mvparse.config import Config
from mvparse.errors import MvparseError
from mvparse.model.network import Network
from mvparse.model.storage import MODEL_FILE, load_model, save_model
from mvparse.parsing.engine import Engine
from mvparse.scoring.counts import Counts
from mvparse.scoring.scores import total
from mvparse.training.assessment import assess
from mvparse.training.calibration import calibrate
from mvparse.training.checkpoints import CHECKPOINT_FILE, Progress, load_checkpoint, save_checkpoint
from mvparse.training.corpus import Corpus, make_examples
from mvparse.training.descent import Descent
from mvparse.training.initial import continued_network, new_network
from mvparse.training.perceptron import Perceptron
from mvparse.training.usage import hold_out_parts
from mvparse.training.world import World


def train(
    corpus: Corpus, config: Config, out: Path, world: World, resume: bool = False, start: Network | None = None
) -> Progress:
    """Train into the folder `out`. `start` is a model to continue from; `resume` continues this very run."""
    settings, linear = config.training, config.model.scorer == "linear"
    if linear and world.size > 1:
        raise MvparseError("the perceptron trains in one process; run it without torchrun")
    progress = Progress(dataclasses.asdict(config), corpus.fingerprint())
    torch.manual_seed(settings.seed)
    state = None
    if resume and (out / CHECKPOINT_FILE).exists():
        network, state, progress = load_checkpoint(out / CHECKPOINT_FILE, progress)
    elif not resume and any((out / name).exists() for name in (MODEL_FILE, CHECKPOINT_FILE)):
        raise MvparseError("a model is here already; continue its run with --resume, or choose another --out", out)
    elif (out / MODEL_FILE).exists():
        raise MvparseError(f"there is a model but no {CHECKPOINT_FILE} to resume from; use --init and a new --out", out)
    else:
        network = continued_network(start, config.model) if start else new_network(corpus, config.model)
        world.wait()  # until every process has seen the folder as it was
        if world.leads:
            out.mkdir(parents=True, exist_ok=True)
            save_checkpoint(out / CHECKPOINT_FILE, network, {}, progress)
    # The linear scorer reads tags, so gradient descent trains its tagger first.
    descent_epochs = settings.tagger_epochs if linear else settings.epochs
    epochs = descent_epochs + (settings.epochs if linear else 0)
    if network.lexicon.usage is not None and progress.epoch < epochs:
        hold_out_parts(network.lexicon.usage, corpus, network.blueprint.tags)
    network.to(world.device)
    gold, extra = make_examples(corpus, network.blueprint) if progress.epoch < epochs else ([], [])
    learner: Descent | Perceptron | None = None
    for epoch in range(progress.epoch, epochs):
        if learner is None or epoch == descent_epochs:
            descends = epoch < descent_epochs
            learner = (
                Descent(network, settings, gold, extra, world) if descends else Perceptron(network, settings, gold)
            )
            if state and epoch != descent_epochs:
                learner.restore(state)
        began, name = time.monotonic(), f"epoch {epoch + 1}/{epochs}"
        torch.manual_seed(hash((settings.seed, epoch, world.rank)))
        with tqdm(desc=name, total=1.0, disable=None if world.leads else True, leave=False, bar_format=_BAR) as bar:
            for done in learner.run_epoch(epoch, descent_epochs, np.random.default_rng([settings.seed, epoch])):
                bar.update(done - bar.n)
        progress.epoch = epoch + 1
        if world.leads:
            report = (
                "tagger only"
                if linear and epoch < descent_epochs
                else _keep_if_best(network, corpus, config, out, progress)
            )
            save_checkpoint(out / CHECKPOINT_FILE, network, learner.state(), progress)
            print(f"{name}  {report}  {time.monotonic() - began:.0f} s", file=sys.stderr, flush=True)
        world.wait()
    if world.leads:
        _calibrate(corpus, config, out, world)
    return progress


_BAR = "{l_bar}{bar}| {elapsed}<{remaining}"


def _keep_if_best(network: Network, corpus: Corpus, config: Config, out: Path, progress: Progress) -> str:
    """Score dev from gold words and from raw lines, and save the model if its mean score is the best so far."""
    engine = Engine(network.eval(), config.training.precision)
    words, lines = (total(assess(engine, corpus.dev, given)) for given in ("words", "lines"))
    las = "LAS" if "LAS" in words and "LAS" in lines else "LAS+punct"
    tags = words["UPOS" if corpus.grammar.tags_are_upos else "Tags"]
    merit = (words[las].f1 + lines[las].f1 + tags.f1 + words.get("Brackets", Counts()).f1) / 4
    report = f"dev: tags {tags.f1:.2f}  UAS {words[las.replace('LAS', 'UAS')].f1:.2f}  LAS {words[las].f1:.2f}"
    report += f"  brackets {words['Brackets'].f1:.2f}" if "Brackets" in words else ""
    report += f"  | from lines: words {lines['Words'].f1:.2f}  LAS {lines[las].f1:.2f}"
    if merit <= progress.best_merit:
        return report
    progress.best_merit, progress.best_epoch = merit, progress.epoch
    save_model(network, out, config.training.weights == "int8")
    return f"{report}  (best)"


def _calibrate(corpus: Corpus, config: Config, out: Path, world: World) -> None:
    best = load_model(out).to(world.device)
    if not best.blueprint.calibration:
        best.blueprint.calibration = calibrate(Engine(best, config.training.precision), corpus.dev)
        save_model(best, out, config.training.weights == "int8")
