import shutil
from xml.etree import ElementTree

import pytest

from mvparse.pictures.layout import width_of

TREE = "他/r/2/SBV 喜欢/v/0/HED 小/a/4/ATT 猫/n/2/VOB\n"
MARKUP = "<script>alert(1)</script>&\"'"


def test_the_terminal_picture_lines_up(run, write):
    assert run("show", write(TREE), "--input", "trees").out.splitlines() == [
        "    ┌─> SBV 他   r ───NP─────────────────┐",
        "──┬─┴─> HED 喜欢 v ───────────────┬─VP───┴─IP",
        "  │ ┌─> ATT 小   a ───ADJP─┐      │",
        "  └─┴─> VOB 猫   n ────────┴─NP───┘",
    ]


@pytest.mark.parametrize(
    ("text", "width"), [("猫a", 3), ("Ａ，", 4), ("e\u0301", 1), ("👨‍👩‍👧", 2), ("好\u200b", 2), ("𠮷", 2)]
)
def test_widths(text, width):
    assert width_of(text) == width


def test_text_is_parsed_and_cannot_steer_the_terminal(run):
    picture = run("show", "他来了\x1b[2J。").out
    assert "SBV 他" in picture
    assert "\x1b" not in picture


def test_markup_stays_text_in_svg(run, write, tmp_path):
    run("show", write(f"{MARKUP}/n/0/HED\n{TREE}"), "--input", "trees", "-o", tmp_path / "x.svg")
    texts = [element.text for element in ElementTree.parse(tmp_path / "x.svg").iter() if element.get("class") == "form"]
    assert texts == [form for form in (MARKUP, "他", "喜欢", "小", "猫") for _ in range(2)]


def test_a_sentence_draws_itself_in_a_notebook_unless_it_is_too_long(parser):
    assert "<svg" in parser("他来了。")[0]._repr_html_()
    assert parser(["好"] * 1001)[0]._repr_html_() is None


@pytest.mark.parametrize("name", ["x.html", "x.svg"])
def test_pointing_lights_the_other_view_in_a_browser(run, write, tmp_path, name):
    playwright = pytest.importorskip("playwright.sync_api")
    chromium = shutil.which("chromium") or shutil.which("google-chrome") or pytest.skip("needs Chromium")
    run("show", write(f"{TREE}{MARKUP}/n/0/HED\n"), "--input", "trees", "-o", tmp_path / name)
    with playwright.sync_playwright() as driver:
        browser = driver.chromium.launch(executable_path=chromium, args=["--host-resolver-rules=MAP * ~NOTFOUND"])
        page, requests = browser.new_page(), []
        page.on("request", lambda request: requests.append(request.url))
        page.goto((tmp_path / name).as_uri())

        def lit(selector):
            script = "all => all.filter(e => getComputedStyle(e).fill == 'rgb(209, 57, 11)').map(e => e.textContent)"
            return page.locator(selector).evaluate_all(script)

        assert lit("text") == []
        page.locator(".phrase text", has_text="VP").hover()
        assert (lit(".ds-word .form"), lit(".arc text")) == (["喜欢", "小", "猫"], ["VOB"])
        page.locator(".ds-word .form", has_text="猫").hover()
        assert (lit(".ps-word .form"), lit(".phrase text")) == (["猫"], ["NP"])
        assert page.locator("script").count() == 0
        assert page.locator(".form").last.text_content() == MARKUP
        assert len(requests) == 1
        browser.close()
