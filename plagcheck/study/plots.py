"""Drawing findings as a PNG, with Matplotlib if it is installed."""

from __future__ import annotations

import io
import textwrap
import warnings
from importlib.util import find_spec
from typing import TYPE_CHECKING, Any

from plagcheck.study.measurements import Axis, Findings, Panel, Series

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# Okabe and Ito's colours, and a marker for each, stay apart for colour-blind readers.
_COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9")
_MARKERS = "osD^vP"
_GREY, _INK = "#666666", "#222222"
_INCHES, _HEIGHT_INCHES, _DOTS_AN_INCH = 5.4, 5.0, 110
# The widths of one, two or three panels, in units of _INCHES.
_SHARES = {1: (1.4,), 2: (1.0, 1.0), 3: (1.0, 0.6, 0.6)}
_MEANINGS = {
    "points": "points: measured",
    "line": "lines: theory",
    "hollow": "hollow: implied by the fill, too rare to observe",
    "star": "stars: optimum",
}
_THEME: Any = {
    "font.size": 10,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.edgecolor": "#999999",
    "axes.grid": True,
    "axes.axisbelow": True,
    "axes.titlesize": 11,
    "axes.titlelocation": "left",
    "grid.color": "#E8E8E8",
    "legend.fontsize": 9,
    "legend.edgecolor": "none",
    "legend.framealpha": 0.85,
    "text.color": _INK,
    "xtick.color": _GREY,
    "ytick.color": _GREY,
}


def can_plot() -> bool:
    return find_spec("matplotlib") is not None


def _draw(axes: Axes, series: Series) -> None:
    x, y, slot = list(series.x), list(series.y), series.colour
    colour = _GREY if slot is None else _COLOURS[slot % len(_COLOURS)]
    common: dict[str, Any] = {"color": colour, "label": series.label or None}
    marked = {**common, "marker": _MARKERS[(slot or 0) % len(_MARKERS)], "ms": 5, "zorder": 3}
    if series.look == "line":
        axes.plot(x, y, lw=1.5, alpha=0.75, **common)
    elif series.look == "points":
        axes.plot(x, y, ls="none", **marked)
        if series.low:
            axes.vlines(x, series.low, series.high, color=colour, lw=1.2)
    elif series.look == "joined":
        axes.plot(x, y, ls=":", lw=1.2, **marked)
    elif series.look == "hollow":
        axes.plot(x, y, ls="none", mfc="white", **marked)
    elif series.look == "star":
        axes.plot(x, y, "*", ms=15, mec=_INK, mew=0.6, zorder=2.5, **common)
    elif series.look == "band":
        axes.fill_between(x, series.low, series.high, alpha=0.15, lw=0, **common)
    elif series.look == "bars":
        axes.bar(x, y, width=0.9 * (x[1] - x[0]), **common)
    else:
        axes.axvline(x[0], ls="--", lw=1.2, **common)


def _plain(value: float, _: object) -> str:
    for size, suffix in ((1e6, "M"), (1e3, "k")):
        if abs(value) >= size:
            return f"{value / size:g}{suffix}"
    return f"{round(value, 9):g}"


def _format_axis(axes: Axes, name: str, axis: Axis) -> None:
    from matplotlib import ticker

    if axis.scale != "linear":
        getattr(axes, f"set_{name}scale")("log", base=2 if axis.scale == "log2" else 10)
    getattr(axes, f"set_{name}label")(axis.label)
    if axis.limits:
        getattr(axes, f"set_{name}lim")(axis.limits)
    ruler = getattr(axes, f"{name}axis")
    low, high = ruler.get_view_interval()
    ruler.set_minor_locator(ticker.NullLocator())
    if axis.scale == "linear":
        ruler.set_major_locator(ticker.MaxNLocator(8, steps=[1, 2, 5, 10]))
    elif axis.scale == "log" and high < 100 * low:
        ruler.set_major_locator(ticker.LogLocator(subs=(1, 2, 5)))
    if axis.scale == "linear" or (low > 1e-4 and (axis.scale == "log" or high < 1000)):
        ruler.set_major_formatter(ticker.FuncFormatter(_plain))
    if axis.ticks:
        ruler.set_ticks(range(len(axis.ticks)), axis.ticks)


def _draw_panel(axes: Axes, panel: Panel, with_legend: bool) -> None:
    for series in panel.series:
        _draw(axes, series)
    axes.set_title(panel.title)
    _format_axis(axes, "x", panel.x)
    _format_axis(axes, "y", panel.y)
    if with_legend and any(series.label for series in panel.series):
        axes.legend()


def plot(title: str, findings: Findings) -> bytes:
    from matplotlib import style
    from matplotlib.figure import Figure

    panels = findings.panels
    shares = _SHARES[len(panels)]
    width = _INCHES * sum(shares)
    looks = {series.look for panel in panels for series in panel.series if len(series.x)}
    key = ";  ".join(meaning for look, meaning in _MEANINGS.items() if look in looks)
    subject = textwrap.fill(f"On {findings.subject}", int(width * 14))
    with style.context(["default", _THEME]), warnings.catch_warnings():
        # A file's name may be in a script that the font lacks.
        warnings.filterwarnings("ignore", "Glyph|Matplotlib currently does not support")
        figure = Figure((width, _HEIGHT_INCHES))
        figure.set_layout_engine("constrained", w_pad=0.12, h_pad=0.08)
        figure.suptitle(title, x=0.012, ha="left", size=13, weight="bold")
        caption = f"{subject}\n{key[:1].upper()}{key[1:]}".strip()
        figure.supxlabel(caption, x=0.012, ha="left", size=8.5, color=_GREY, parse_math=False)
        grid = figure.add_gridspec(1, len(panels), width_ratios=shares)
        for at, panel in enumerate(panels):
            repeats = at > 0 and panel.series is panels[at - 1].series
            _draw_panel(figure.add_subplot(grid[at]), panel, not repeats)
        image = io.BytesIO()
        figure.savefig(image, format="png", dpi=_DOTS_AN_INCH, metadata={"Software": None})
    return image.getvalue()
