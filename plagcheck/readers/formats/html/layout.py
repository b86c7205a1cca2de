"""The parts of a web page: the site's menus and footers, and sections that a reader can open."""

from __future__ import annotations

import re
from collections.abc import Iterable

from selectolax.lexbor import LexborHTMLParser, LexborNode

_MAIN = ("main, [role=main]", "article", "#content, #main, #main-content")
_MENUS = "nav, [role=navigation], [role=menubar]"
_HEADER_LISTS = "header ul, #header ul, .header ul"
_MENU_NAMES = "nav navbar navigation menu main-menu site-nav breadcrumb breadcrumbs"
_FOOTERS = "footer, [role=contentinfo]"
_FOOTER_NAMES = "footer site-footer page-footer cookie-banner cookie-notice"
_BESIDE_MAIN = "header, aside, [role=banner], [role=complementary], [role=search]"
_BESIDE_MAIN_NAMES = "header site-header masthead sidebar"
_NOTES = "[role=doc-endnotes], [role=doc-footnote], .footnotes, .footnote"
_OWN_FOOTER = "article, section, blockquote, figure, details, fieldset, td"
_MIN_MAIN_WORDS = 20

_OPENERS = ("aria-controls", "data-target", "data-bs-target", "popovertarget", "commandfor")
_OPENABLE_CLASS = re.compile(r"collaps|accordion|tab-?(?:pane|content)|spoiler|carousel-item", re.I)
_CLICKABLE = {"aria-expanded", "onclick"}
_NAME = re.compile(r"[\w-]+")
# The ids and classes that a script looks up or switches, as in $(".more") and toggle("closed").
_LOOKED_UP = re.compile(
    r"""(?:(?:ById|ByClassName|toggle|remove|(?:toggle|remove)Class)\(\s*["']|\(\s*["'][#.])"""
    r"([\w-]+)"
)


def _by_name(names: str) -> str:
    return ", ".join(f"#{name}, .{name}" for name in names.split())


def _ancestors(nodes: Iterable[LexborNode]) -> dict[int, LexborNode]:
    """The elements around any of the nodes, by id, each after its parent."""
    found: dict[int, LexborNode] = {}
    for node in nodes:
        path, parent = [], node.parent
        while parent is not None and parent.mem_id not in found:
            path.append(parent)
            parent = parent.parent
        found.update((each.mem_id, each) for each in reversed(path))
    return found


def _outside(nodes: list[LexborNode], containers: set[int]) -> list[LexborNode]:
    """Each node once, if it lies in none of the containers."""
    closed = set(containers)

    def is_inside(node: LexborNode) -> bool:
        return node.parent is not None and node.parent.mem_id in closed

    for number, ancestor in _ancestors(nodes).items():
        if is_inside(ancestor):
            closed.add(number)
    return list({node.mem_id: node for node in nodes if not is_inside(node)}.values())


def _outermost(nodes: list[LexborNode]) -> list[LexborNode]:
    return _outside(nodes, {node.mem_id for node in nodes})


def _words(node: LexborNode, *less: str) -> int:
    """The words in an element, less those of scripts and of the named elements."""
    others = node.css(", ".join(("script", "style", *less)))
    count = len(node.text(separator=" ").split())
    return max(0, count - sum(len(each.text(separator=" ").split()) for each in others))


def unlinked_words(node: LexborNode) -> int:
    return _words(node, "a[href]")


def _is_mostly_links(node: LexborNode) -> bool:
    return 2 * unlinked_words(node) < _words(node)


def _main_content(tree: LexborHTMLParser) -> list[LexborNode]:
    for selector in _MAIN:
        found = [node for node in tree.css(selector) if node.tag != "body"]
        words = 0
        for node in _outermost(found):
            if (words := words + unlinked_words(node)) >= _MIN_MAIN_WORDS:
                return found
    return []


def site_furniture(tree: LexborHTMLParser) -> list[LexborNode]:
    """The menus, footers and side bars that every page of a site repeats.

    Where a page marks no main content, a footer that holds most of its words is read after all.
    """
    if tree.body is None:
        return []
    main = _main_content(tree)
    inside = {node.mem_id for node in main}
    holders = _ancestors([*main, *tree.css(_NOTES)])
    kept = inside | set(holders) | {node.mem_id for node in tree.css(f"html, body, {_NOTES}")}

    def found(*selectors: str) -> list[LexborNode]:
        return [node for node in tree.css(", ".join(selectors)) if node.mem_id not in kept]

    menus = _outermost(found(_MENUS, _HEADER_LISTS, _by_name(_MENU_NAMES)))
    furniture = [node for node in menus if _is_mostly_links(node)]
    footers = found(_FOOTERS, _by_name(_FOOTER_NAMES))
    if main:
        beside = [
            child for up in holders.values() for child in up.iter() if child.mem_id not in kept
        ]
        lists = [node for node in beside if node.tag in ("div", "ul") and _is_mostly_links(node)]
        named = found(_BESIDE_MAIN, _by_name(_BESIDE_MAIN_NAMES))
        furniture += _outside([*menus, *footers, *named, *lists], inside)
    else:
        footers = _outside(footers, {node.mem_id for node in tree.css(_OWN_FOOTER)})
        furniture += [*found(_MENUS, "[role=banner]"), *footers]
    furniture = _outermost(furniture)
    if not main and 2 * sum(map(unlinked_words, furniture)) > unlinked_words(tree.body):
        furniture = [node for node in furniture if _is_mostly_links(node)]
    return furniture if _words(tree.body) > sum(map(_words, furniture)) else []


def opened_names(tree: LexborHTMLParser) -> set[str]:
    """The ids and classes that the page's buttons, links and scripts may open."""
    names = (*_OPENERS, "onclick")
    values = [n.attributes.get(name) for name in names for n in tree.css(f"[{name}]")]
    values += [n.attributes.get("href") for n in tree.css("a[href^='#']")]
    values += [name for script in tree.css("script") for name in _LOOKED_UP.findall(script.text())]
    return {name for value in values for name in _NAME.findall(value or "")}


def can_be_opened(node: LexborNode, names: set[str]) -> bool:
    """Whether a hidden element is a tab, a fold or a pop-up."""
    attributes = node.attributes
    before = node.prev
    while before is not None and (before.tag or "-").startswith("-"):
        before = before.prev
    opener = before.attributes if before is not None else {}
    buttons = [] if before is None else [before, *before.css(":is(h2, h3, h4, h5, h6, dt) > *")]
    return (
        attributes.get("id") in names
        or not names.isdisjoint((attributes.get("class") or "").split())
        or attributes.get("role") in ("tabpanel", "dialog")
        or "popover" in attributes
        or any(each.tag == "button" or _CLICKABLE & each.attributes.keys() for each in buttons)
        or any(_OPENABLE_CLASS.search(each.get("class") or "") for each in (attributes, opener))
    )
