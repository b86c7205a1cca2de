"""Programs in the report."""

from browsing import printed, style, texts
from running import ROOT, plagcheck


def test_code_has_its_lines_colours_and_renamed_names_on_both_sides(visit):
    data = ROOT / "data"
    plagcheck(
        "pairs", data / "programs", "--code", "--template", data / "starter.py", "-o", "a.html"
    )
    page = visit("a.html")
    page.get_by_role("link", name="library-05.py").first.click()
    page.locator("mark[tabindex]").nth(1).click()
    assert texts(page, '.text p[data-line="43"]') == ["            cost += 20"]
    assert texts(page, '.source-text p[data-line="28"]') == ["            fee += 20"]
    assert texts(page, '.text p[data-line="43"] .differs') == ["cost"]
    assert texts(page, '.source-text p[data-line="28"] .code-renamed') == ["fee"]
    assert style(page, ".text mark .code-keyword", "color") != style(page, ".text mark", "color")
    assert "fee += 20" in printed(page)
    page.get_by_label("Count this finding").uncheck()
    assert 40 < int(texts(page, ".total b")[0].rstrip("%")) < 70
