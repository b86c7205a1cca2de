"""Just enough CSS to tell whether a reader can see an element's text."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress

from selectolax.lexbor import LexborHTMLParser, LexborNode, SelectolaxError

from plagcheck.readers.formats.prose import NEARLY_WHITE, is_white

_COMMENT = re.compile(r"/\*.*?(?:\*/|\Z)", re.S)
_NUMBER = re.compile(r"-?(?:\d+(?:\.\d+)?|\.\d+)")
_FADES_IN = re.compile(r"\b(animation|transition)[\w-]*\s*:", re.I)
_WHITES = {"white", "snow", "ivory", "ghostwhite", "whitesmoke", "floralwhite", "mintcream"}
_UNSET = {"", "none", "inherit", "initial", "unset", "transparent"}
_MOST_RULES = 2000


def _amount(value: str) -> float | None:
    found = _NUMBER.match(value)
    return float(found[0]) if found else None


def _is_white(colour: str) -> bool:
    """Whether a colour vanishes on a white page."""
    if colour in _WHITES or colour == "transparent":
        return True
    if re.fullmatch(r"#?([0-9a-f]{3}|[0-9a-f]{6})(f|ff)?", colour):
        digits = colour.lstrip("#")
        return is_white(digits[:6] if len(digits) >= 6 else "".join(2 * d for d in digits[:3]))
    numbers = [float(each) for each in _NUMBER.findall(colour)]
    if len(numbers) < 3 or not colour.startswith(("rgb", "hsl")):
        return False
    if numbers[3:] and numbers[3] < 0.05:
        return True
    return numbers[2] >= 95 if colour.startswith("hsl") else min(numbers[:3]) >= NEARLY_WHITE


def _effects(declarations: str) -> dict[str, bool]:
    """What the declarations change about visibility, by the field names of html._Look."""
    effects = {}
    for declaration in declarations.lower().replace("!important", "").split(";"):
        name, _, value = (part.strip() for part in declaration.partition(":"))
        amount = _amount(value)
        if name == "display":
            effects["gone"] = value == "none"
        elif name == "visibility":
            effects["transparent"] = value in ("hidden", "collapse")
        elif name == "opacity" and amount is not None and amount < 0.05:
            if not _FADES_IN.search(declarations):
                effects["transparent"] = True
        elif name in ("left", "top", "text-indent") and amount is not None and amount <= -999:
            effects["gone"] = True
        elif name == "font-size" and amount is not None:
            effects["tiny"] = amount <= (2 if value.endswith(("px", "pt", "%")) else 0.1)
        elif name == "color" and value != "inherit":
            effects["white"] = _is_white(value)
        elif name in ("background", "background-color", "background-image") and value not in _UNSET:
            effects["shaded"] = not _is_white(value)
    return effects


def _rules(sheet: str) -> Iterator[tuple[str, str]]:
    """The top-level rules. Those within an at-rule hold only sometimes, as in print."""
    depth, selector = 0, ""
    pieces = re.split(r"([{}])", _COMMENT.sub("", sheet))
    for text, brace in zip(pieces[0::2], pieces[1::2]):
        if brace == "{" and depth == 0:
            selector = text.rpartition(";")[2].strip()
        elif brace == "}" and depth == 1 and not selector.startswith("@"):
            yield selector, text
        depth = max(0, depth + (1 if brace == "{" else -1))


class Styles:
    def __init__(self, tree: LexborHTMLParser):
        self._by_node: dict[int, dict[str, bool]] = defaultdict(dict)
        rules = [
            (selector, effects)
            for sheet in tree.css("style")
            for selectors, declarations in _rules(sheet.text())
            if (effects := _effects(declarations))
            for selector in selectors.split(",")
        ]
        if not any(on and name != "shaded" for _, each in rules for name, on in each.items()):
            rules = [rule for rule in rules if "shaded" in rule[1]]
        rules.sort(key=lambda rule: (rule[0].count("#"), rule[0].count(".") + rule[0].count("[")))
        merged: dict[str, dict[str, bool]] = {}
        for selector, effects in rules:
            merged[selector] = merged.pop(selector, {}) | effects
        for selector, effects in list(merged.items())[-_MOST_RULES:]:
            with suppress(SelectolaxError, ValueError):
                for node in tree.css(selector):
                    self._by_node[node.mem_id].update(effects)

    def changes(self, node: LexborNode) -> dict[str, bool]:
        attributes = node.attributes
        changes = {"gone": True} if "hidden" in attributes else {}
        if attributes:
            legacy = f"color:{attributes.get('color') or 'inherit'};"
            changes |= _effects(f"{legacy}background:{attributes.get('bgcolor') or ''}")
        changes |= self._by_node.get(node.mem_id, {})
        if style := attributes.get("style"):
            changes |= _effects(style)
        if not changes.get("gone"):  # no child can bring back what its parent took away
            changes.pop("gone", None)
        return changes
