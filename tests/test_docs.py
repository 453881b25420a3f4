import dataclasses
import doctest
import re
import shlex

import pytest

from mvparse.config import ModelConfig, TrainingConfig, load_config
from mvparse.files import CONFIGS
from mvparse.grammar.grammar import load_grammar
from tests.support import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md")), *(ROOT / "checkpoints").glob("*/README.md")]


def blocks(page, kind):
    return re.findall(rf"```{kind}\n(.*?)```", page.read_text(encoding="utf-8"), re.DOTALL)


@pytest.mark.parametrize("page", [page for page in PAGES if blocks(page, "pycon")], ids=lambda page: page.name)
def test_python_examples(page):
    examples = doctest.DocTestParser().get_doctest("".join(blocks(page, "pycon")), {}, page.name, None, 0)
    assert doctest.DocTestRunner().run(examples).failed == 0


@pytest.mark.parametrize("page", [page for page in PAGES if blocks(page, "console")], ids=lambda page: page.name)
def test_console_examples(page, run, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for command, output in re.findall(r"^\$ (.*)\n((?:(?!\$).*\n)*)", "".join(blocks(page, "console")), re.MULTILINE):
        match shlex.split(command):
            case ["echo", text, ">", name]:
                (tmp_path / name).write_text(text + "\n", encoding="utf-8")
            case [_, *arguments]:
                status, out, _ = run(*arguments)
                assert (status, out.strip("\n")) == (0, output.strip("\n"))


def test_links_lead_somewhere():
    links = [
        (page, link) for page in PAGES for link in re.findall(r"\]\(([\w./-]+)[)#]", page.read_text(encoding="utf-8"))
    ]
    assert [link for page, link in links if not (page.parent / link).exists()] == []


def test_every_tag_label_category_and_setting_is_explained():
    grammar = load_grammar("pmt")
    names = {
        "pmt.md": [*grammar.definition["tags"], *grammar.relations, *grammar.phrase_categories],
        "training.md": [field.name for kind in (ModelConfig, TrainingConfig) for field in dataclasses.fields(kind)],
    }
    for page, wanted in names.items():
        text = (ROOT / "docs" / page).read_text(encoding="utf-8")
        assert [name for name in wanted if f"`{name}`" not in text] == []


def test_the_bundled_configs_load():
    others = {"templates", "shipped", "peoples-daily"}
    assert all(load_config(path).training.epochs for path in CONFIGS.glob("*.yaml") if path.stem not in others)
