"""What a page's style sheets say about whether a reader can see an element's text."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import lru_cache
from itertools import groupby
from typing import Any

import tinycss2
from selectolax.lexbor import LexborHTMLParser, LexborNode, SelectolaxError
from tinycss2.color4 import Color, parse_color

from plagcheck.readers.formats.prose import NEARLY_WHITE

# Changes to visibility, by the field names of reader._Look.
Effects = dict[str, bool]
Token = Any  # tinycss2 has no type hints

_MAX_RULES = 2000
_FAINT = 0.05  # opacity
_OFF_SCREEN = -999
_RELEVANT = re.compile(r"display|visib|opacity|left|top|indent|font|color|background|\\", re.I)
# Parts of a selector that hold only once the reader has clicked or pointed at something.
_OPENED = re.compile(
    r":(?:checked|target|hover|focus(?:-within|-visible)?|active|(?:popover-)?open)(?![\w-])"
    r"|\.(?:is-)?(?:active|open|opened|show|shown|visible|expanded|selected|current|present|in)"
    r"(?![\w-])"
    r"|\[(?:open|aria-expanded|aria-selected)[^\]]*\]"
)


def _is_white(colour: Color) -> bool:
    """Whether a colour vanishes on a white page."""
    if colour.alpha < _FAINT:
        return True
    if colour.space in ("lab", "lch", "oklab", "oklch"):
        return bool((colour.coordinates[0] or 0) >= (0.96 if "ok" in colour.space else 95))
    with suppress(NotImplementedError):
        colour = colour.to("srgb")
    return bool(min(each or 0 for each in colour.coordinates) * 255 >= NEARLY_WHITE - 0.5)


def _colour(token: Token) -> Color | None:
    with suppress(ValueError, IndexError, TypeError):
        if isinstance(colour := parse_color(token), Color):
            return colour
    return None


def _shading(values: Sequence[Token]) -> Effects:
    """Whether a background is dark. A picture, a gradient or a variable is taken to be."""
    colours = [colour for token in values if (colour := _colour(token)) is not None]
    if any(token.type in ("url", "function") and _colour(token) is None for token in values):
        return {"shaded": True}
    return {"shaded": not _is_white(colours[0])} if colours and colours[0].alpha >= _FAINT else {}


def _effect(name: str, values: Sequence[Token], fades_in: bool) -> Effects:
    first = values[0]
    word = first.lower_value if first.type == "ident" else ""
    amount = first.value if first.type in ("number", "dimension", "percentage") else None
    if name == "display":
        return {"gone": word == "none"}
    if name == "visibility" and word != "inherit":
        return {"transparent": word in ("hidden", "collapse")}
    if name == "color" and word not in ("inherit", "currentcolor", "unset"):
        colour = _colour(first)
        return {"white": colour is not None and _is_white(colour)}
    if name in ("background", "background-color", "background-image"):
        return _shading(values)
    if amount is None:
        return {}
    if name == "opacity" and not fades_in:
        is_faint = amount / (100 if first.type == "percentage" else 1) < _FAINT
        return {"transparent": True} if is_faint else {}
    if name == "font-size":
        unit = getattr(first, "lower_unit", "")
        is_small_unit = first.type == "percentage" or unit in ("px", "pt")
        return {"tiny": amount <= (2 if is_small_unit else 0.1)}
    is_away = name in ("left", "top", "text-indent") and amount <= _OFF_SCREEN
    return {"gone": True} if is_away else {}


def _effects(block: str | Sequence[Token]) -> tuple[Effects, Effects]:
    """The effects of a block's ordinary declarations, and of its `!important` ones."""
    declared = [
        each for each in tinycss2.parse_blocks_contents(block) if each.type == "declaration"
    ]
    fades_in = any(each.lower_name.startswith(("animation", "transition")) for each in declared)
    effects: tuple[Effects, Effects] = ({}, {})
    for each in declared:
        if values := [token for token in each.value if token.type not in ("whitespace", "comment")]:
            effects[each.important].update(_effect(each.lower_name, values, fades_in))
    return effects


@lru_cache(maxsize=4096)
def _inline_effects(style: str) -> tuple[Effects, Effects]:
    return _effects(style) if _RELEVANT.search(style) else ({}, {})


def _holds_on_screen(media: str) -> bool:
    """A query with a condition, such as a width, holds only sometimes."""
    queries = (query.strip().removeprefix("only ") for query in media.lower().split(","))
    return any(query in ("", "all", "screen") for query in queries)


def _rules(rules: Sequence[Token]) -> Iterator[tuple[str, Effects, Effects]]:
    for rule in rules:
        if rule.type == "qualified-rule" and any(effects := _effects(rule.content)):
            for is_comma, tokens in groupby(rule.prelude, lambda token: token == ","):
                if not is_comma:
                    yield (tinycss2.serialize(tokens).strip(), *effects)
        elif rule.type == "at-rule" and rule.content:
            keyword, condition = rule.lower_at_keyword, tinycss2.serialize(rule.prelude)
            if keyword == "layer" or (keyword == "media" and _holds_on_screen(condition)):
                yield from _rules(tinycss2.parse_rule_list(rule.content, skip_comments=True))


@lru_cache(maxsize=16)  # the pages of a site, and the chapters of a book, repeat their sheets
def _sheet(text: str) -> list[tuple[str, Effects, Effects]]:
    return list(_rules(tinycss2.parse_stylesheet(text, skip_comments=True)))


def _specificity(selector: str) -> tuple[int, int]:
    return selector.count("#"), selector.count(".") + selector.count("[")


def _select(tree: LexborHTMLParser, selector: str) -> list[int]:
    try:
        return [node.mem_id for node in tree.css(selector)]
    except (SelectolaxError, ValueError):
        return []


def _attribute_colour(value: str) -> str:
    """The old attributes allow a colour's digits without the #."""
    return f"#{value}" if re.fullmatch(r"[0-9a-fA-F]{6}", value) else value


class Styles:
    """`openable` holds the elements that a rule shows once the reader clicks or points."""

    def __init__(self, tree: LexborHTMLParser):
        sheets = [s for s in tree.css("style") if _holds_on_screen(s.attributes.get("media") or "")]
        rules = [rule for sheet in sheets for rule in _sheet(sheet.text())]
        rules.sort(key=lambda rule: _specificity(rule[0]))
        self._ordinary = self._match(tree, [(selector, each) for selector, each, _ in rules])
        self._important = self._match(tree, [(selector, each) for selector, _, each in rules])
        showing = [
            # In `a > :target`, the state stands for any element.
            _OPENED.sub(":not(html)", selector)
            for selector, ordinary, important in rules
            if _OPENED.search(selector)
            and False in map((ordinary | important).get, ("gone", "transparent"))
        ]
        self.openable = {each for rule in showing[:_MAX_RULES] for each in _select(tree, rule)}

    @staticmethod
    def _match(tree: LexborHTMLParser, rules: list[tuple[str, Effects]]) -> dict[int, Effects]:
        merged: dict[str, Effects] = {}
        for selector, effects in rules:
            if effects:
                merged[selector] = merged.pop(selector, {}) | effects
        by_node: dict[int, Effects] = defaultdict(dict)
        for selector, effects in list(merged.items())[-_MAX_RULES:]:
            for node in _select(tree, selector):
                by_node[node].update(effects)
        return by_node

    def changes(self, node: LexborNode) -> Effects:
        """In the order of the cascade: attributes, rules, its own style, then `!important`."""
        attributes = node.attributes
        changes: Effects = {}
        if "hidden" in attributes:
            changes["gone"] = (attributes["hidden"] or "").lower() != "until-found"
        for attribute, name in (("color", "color"), ("bgcolor", "background")):
            if value := attributes.get(attribute):
                changes |= _inline_effects(f"{name}:{_attribute_colour(value)}")[0]
        ordinary, important = _inline_effects(attributes.get("style") or "")
        changes |= self._ordinary.get(node.mem_id, {}) | ordinary
        changes |= self._important.get(node.mem_id, {}) | important
        if not changes.get("gone"):  # no child can bring back what its parent took away
            changes.pop("gone", None)
        return changes
