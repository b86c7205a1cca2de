"""Results come in, and one HTML file that works offline goes out."""

from plagcheck.report.html.page import write_html

__all__ = ["write_html"]
