"""Opening reports in a real browser."""

from pathlib import Path

import pytest
from evidence import SETTINGS, report_of

from plagcheck.report.html import write_html


@pytest.fixture
def visit(browser):
    """Opens a report. No visit may cause a request, an error or a breach of the page's policy."""
    pages, surprises = [], []

    def open_file(path, beside=None, **options):
        """With `beside`, as another tab of that page's browser."""
        address = Path(path).resolve().as_uri()
        page = (beside.context if beside else browser.new_context(**options)).new_page()
        page.set_default_timeout(20_000)
        page.on("request", lambda request: request.url == address or surprises.append(request))
        for event in ("pageerror", "console"):
            page.on(event, lambda what: surprises.append(what))
        page.goto(address)
        pages.append(page)
        return page

    yield open_file
    for page in pages:
        page.context.close()
    assert not surprises


@pytest.fixture
def show(visit):
    def open_report(outcomes, pairs=None, settings=SETTINGS, facts=None, **options):
        with open("report.html", "w", encoding="utf-8") as out:
            write_html(out, report_of(outcomes, pairs, about=settings, **facts or {}))
        return visit("report.html", **options)

    return open_report
