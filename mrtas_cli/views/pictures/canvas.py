"""The look that all pictures share, fonts for the user's text, and turning a figure into a file's bytes."""

import io
import math
import warnings
from collections.abc import Callable
from functools import cache
from typing import Any, NamedTuple

import matplotlib
from matplotlib import font_manager
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.ft2font import FT2Font
from matplotlib.text import Text
from matplotlib.textpath import text_to_path

from mrtas_cli.mission.figures import Figures
from mrtas_cli.mission.scenario import Scenario
from mrtas_cli.views.chinese_forms import chinese_forms

INK, MUTED, RULE = "#16283a", "#566675", "#dde3e9"
NAVY, BLUE, PALE, GREY, AMBER, RED = "#12406b", "#4a86b8", "#cfe2f3", "#e1e4e8", "#f7cf83", "#b3261e"
ORANGE, GREEN = "#e8710a", "#2e9467"

# A task's box, by the kind of its band. They differ in darkness or outline as well as in colour.
BOXES: dict[str, dict[str, Any]] = {
    "work": {"facecolor": PALE, "edgecolor": BLUE, "linewidth": 0.6},
    "critical": {"facecolor": NAVY, "edgecolor": "white", "linewidth": 0.6},
    "past": {"facecolor": GREY, "edgecolor": MUTED, "linewidth": 0.6, "linestyle": "--"},
    "undone": {"facecolor": "white", "edgecolor": RED, "linewidth": 1, "linestyle": "--"},
    "late": {"facecolor": "#fbd9d6", "edgecolor": RED, "linewidth": 1.6},
    "broken": {"facecolor": RED, "edgecolor": "black", "linewidth": 2},
}

BASE_FONT = "DejaVu Sans"
DPI = 150
# With more tasks than this, labels would be too small to read and slow to draw.
MOST_LABELLED = 3_000
MOST_PIXELS, LONGEST_SIDE = 30_000_000, 16_000

STYLE: dict[Any, Any] = {
    "font.size": 9,
    "text.color": INK,
    # A name such as $x$ is not mathematics.
    "text.parse_math": False,
    "svg.fonttype": "none",
    "svg.hashsalt": "mrtas",
    "axes.edgecolor": MUTED,
    "axes.labelcolor": MUTED,
    "axes.axisbelow": True,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.titlelocation": "left",
    "axes.titlesize": 11,
    "axes.titleweight": "bold",
    "axes.formatter.useoffset": False,
    "axes.formatter.limits": (-9, 15),
    "grid.color": RULE,
    "hatch.linewidth": 0.6,
    "legend.frameon": False,
    "xtick.color": MUTED,
    "ytick.color": MUTED,
}


class Picture(NamedTuple):
    """`undrawn` holds the characters that came out as boxes, since no installed font has them."""

    content: bytes
    undrawn: str


def render(draw: Callable[[], Figure], kind: str, text: str) -> Picture:
    """The figure that `draw` makes, as png, svg or pdf. `text` holds the user's words that it may show."""
    families, lacking = _fonts(frozenset(text))
    with matplotlib.rc_context(), warnings.catch_warnings():
        matplotlib.rcdefaults()
        matplotlib.rcParams.update({**STYLE, "font.family": [*families, "sans-serif"]})
        warnings.filterwarnings("ignore", "Glyph .* missing from font")
        figure = draw()
        width, height = figure.get_size_inches()
        dpi = min(DPI, math.sqrt(MOST_PIXELS / (width * height)), LONGEST_SIDE / max(width, height))
        content = io.BytesIO()
        metadata = {"Date": None} if kind == "svg" else None
        figure.savefig(content, format=kind, dpi=dpi, metadata=metadata, bbox_inches="tight", pad_inches=0.2)
    # An SVG holds text, which the viewer draws in fonts of its own.
    shown = "" if kind == "svg" else "".join(label.get_text() for label in figure.findobj(Text))
    return Picture(content.getvalue(), "".join(sorted(lacking.intersection(shown))))


@cache
def _fonts(characters: frozenset[str]) -> tuple[list[str], frozenset[str]]:
    """Font families that between them cover the characters, and the characters that none covers."""
    families = [BASE_FONT]
    printable = frozenset(filter(str.isprintable, characters))
    lacking = _not_in(FT2Font(font_manager.findfont(BASE_FONT)), printable)
    # Not matplotlib's list of fonts, which it keeps on disk and which misses any installed since.
    for path in sorted(font_manager.findSystemFonts(), key=_preference) if lacking else ():
        try:
            font = FT2Font(path)
            if not font.scalable or (still := _not_in(font, lacking)) == lacking:
                continue
            font_manager.fontManager.addfont(path)
        except (OSError, RuntimeError):
            continue
        families.append(_regional_face(font.family_name, lacking))
        if not (lacking := still):
            break
    return families, lacking


def _regional_face(family: str, characters: frozenset[str]) -> str:
    """A font such as Noto Sans CJK has a face for each region, and the first draws characters as Japan does.

    Text that cannot be Japanese gets a Chinese face, if matplotlib reads it: it does from version 3.11.
    """
    forms = chinese_forms(characters)
    if forms is None or not family.endswith(" JP"):
        return family
    chinese = family.removesuffix("JP") + forms
    return chinese if chinese in font_manager.get_font_names() else family


def _not_in(font: FT2Font, characters: frozenset[str]) -> frozenset[str]:
    return frozenset(character for character in characters if not font.get_char_index(ord(character)))


def _preference(path: str) -> tuple[bool, bool, str]:
    name = path.lower()
    return "sans" not in name, "regular" not in name, name


def text_width(text: str, size: float) -> float:
    """In inches, at `size` points, in the fonts of the picture that is being rendered."""
    width, _, _ = text_to_path.get_text_width_height_descent(text, FontProperties(size=size), ismath=False)
    return width / 72


def ink_on(kind: str) -> str:
    return "white" if kind in ("critical", "broken") else INK


def time_axis(axes: Axes, scenario: Scenario, horizon: float, inches: float) -> None:
    figures = Figures(scenario)
    axes.set(xlim=(0, horizon), xlabel=figures.time_heading("Time"))
    if scenario.start is not None:
        marks = figures.marks(horizon, 0.8 * horizon / inches)
        axes.set_xticks([time for time, _ in marks], [label for _, label in marks])
