"""The HTML report: one file that works offline."""

from plagcheck.report.html.page import write_html

__all__ = ["write_html"]
