"""Reading and driving a report that is open in the browser."""

import pypdfium2

from plagcheck.detect.result import Pair


def texts(page, selector):
    return page.locator(selector).all_text_contents()


def listed(page, table="Documents"):
    return texts(page, f"table[aria-label={table}] td:first-child a")


def wait_for_title(page, title):
    page.locator("#screen h1", has_text=title).wait_for()


def open_document(page, name):
    page.locator("table[aria-label=Documents]").get_by_role("link", name=name).click()
    wait_for_title(page, name)


def open_case(page, case):
    page.evaluate("(id) => (location.hash = `#case=${id}`)", case.id)
    names = (name.rpartition("/")[2] for name in (case.a, case.b))
    wait_for_title(page, " and ".join(names))
    return page


def style(page, selector, name):
    script = "(node, name) => getComputedStyle(node)[name]"
    return page.locator(selector).first.evaluate(script, name)


def printed(page):
    pdf = pypdfium2.PdfDocument(page.pdf())
    return " ".join(" ".join(sheet.get_textpage().get_text_bounded() for sheet in pdf).split())


def pair(a, b, score, **fields):
    rule = "share" if score > 0.1 else None
    return Pair(a, b, score, score, score / 2, bool(rule), (), score, flagged_by=rule, **fields)
