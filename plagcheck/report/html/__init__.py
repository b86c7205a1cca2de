"""Results come in, and HTML files that work offline go out."""

from plagcheck.report.html.author_pages import earlier_pages, write_author_pages
from plagcheck.report.html.page import content_policy, write_html

__all__ = ["content_policy", "earlier_pages", "write_author_pages", "write_html"]
