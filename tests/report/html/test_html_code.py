"""Programs in the report."""

from browsing import open_document, printed, style, texts
from running import ROOT, plagcheck


def test_code_has_its_lines_colours_and_renamed_names_on_both_sides(visit):
    data = ROOT / "data"
    plagcheck(
        "pairs", data / "programs", "--code", "--template", data / "starter.py", "-o", "a.html"
    )
    page = visit("a.html")
    open_document(page, "library-05.py")
    page.locator("mark[tabindex]").nth(1).click()
    assert texts(page, '.text p[data-line="43"]') == ["            cost += 20"]
    assert texts(page, '.source-text p[data-line="28"]') == ["            fee += 20"]
    assert texts(page, '.text p[data-line="43"] .differs') == ["cost"]
    assert texts(page, '.source-text p[data-line="28"] .differs') == ["fee"]
    assert style(page, ".text mark .code-keyword", "color") != style(page, ".text mark", "color")
    assert "fee += 20" in printed(page)
    page.get_by_label("Count this finding").uncheck()
    assert 40 < int(page.inner_text(".share-left").partition("%")[0]) < 70
