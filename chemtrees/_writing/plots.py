"""Plot a family's indices against the order."""

import io
import math
import textwrap
from collections import defaultdict
from collections.abc import Mapping, Sequence
from decimal import Decimal
from typing import Any, NamedTuple
from weakref import WeakKeyDictionary

from chemtrees._errors import ChemtreesError, needing
from chemtrees._writing.cells import one_line

PLOT_FORMATS = ["png", "svg"]

_WIDEST_LINEAR_RANGE = 1_000  # the greatest value over the least, past which the axis is logarithmic
_LARGEST_DRAWN = 10**200  # matplotlib needs room in a float for the axis' margins
_MOST_MARKED_POINTS = 60
_TITLE_WIDTH = 60  # characters


class _LineName(NamedTuple):
    family: str
    label: str


_NAMES_OF_LINES: WeakKeyDictionary[Any, _LineName] = WeakKeyDictionary()  # of the lines that we have drawn


def plot_rows(rows: Sequence[Mapping[str, Any]], title: str, ax: Any = None) -> Any:
    """Draw the rows of `Family.table`, on new axes if none are given."""
    with needing("matplotlib", "plot"):
        from matplotlib.axes import Axes
    if ax is not None:
        if not isinstance(ax, Axes):
            raise ChemtreesError(
                f"ax must be one matplotlib Axes, not {type(ax).__name__}; "
                "if subplots gave you several, choose one, as in axes.flat[0]"
            )
        return _draw(rows, title, ax)
    from matplotlib import pyplot

    figure, ax = pyplot.subplots(layout="constrained")
    try:
        return _draw(rows, title, ax)
    except BaseException:
        pyplot.close(figure)  # a notebook would show it, and the caller has no way to close it
        raise


def _draw(rows: Sequence[Mapping[str, Any]], title: str, ax: Any) -> Any:
    """Add the lines to the axes. Past the range of floats, the height of each point is its exponent."""
    lines = _lines_of(rows)
    values = [value for line in lines.values() for _, value in line]
    in_exponents = _shows_exponents(ax) or any(abs(value) > _LARGEST_DRAWN for value in values)
    height_of = _exponent if in_exponents else float
    # All that can fail comes first, so that an error leaves the caller's axes as they were.
    heights = {label: [height_of(value) for _, value in line] for label, line in lines.items()}
    if in_exponents and not _shows_exponents(ax):
        _change_to_exponents(ax)
    _label_the_axes(rows, ax)
    for label, line in lines.items():
        marker = "o" if len(line) <= _MOST_MARKED_POINTS else ""
        orders = [float(order) for order, _ in line]
        (drawn,) = ax.plot(orders, heights[label], marker=marker, markersize=4, label=_for_a_legend(label))
        _NAMES_OF_LINES[drawn] = _LineName(one_line(title), label)
    if not in_exponents:
        _choose_the_scale(ax)
    _name_the_families(ax)
    return ax


def _for_a_legend(label: str) -> str:
    """A legend hides labels that start with an underscore."""
    return f" {label}" if label.startswith("_") else label


def _name_the_families(ax: Any) -> None:
    """The title names each family. If there are several, the legend says which lines belong to which."""
    names = {line: _NAMES_OF_LINES[line] for line in ax.lines if line in _NAMES_OF_LINES}
    families = list(dict.fromkeys(name.family for name in names.values()))
    _set_title(", ".join(families), ax)
    with_a_family = {line: _for_a_legend(f"{name.family}: {name.label}") for line, name in names.items()}
    if len(families) > 1:
        for line, name in names.items():
            if line.get_label() == _for_a_legend(name.label):  # a label that the caller has set stays
                line.set_label(with_a_family[line])
    ours = {*with_a_family.values(), *(_for_a_legend(name.label) for name in names.values())}
    if len(ax.lines) > 1:
        for text in ax.legend().get_texts():
            if text.get_text() in ours:
                text.set(parse_math=False, usetex=False)


def _label_the_axes(rows: Sequence[Mapping[str, Any]], ax: Any) -> None:
    from matplotlib.ticker import MaxNLocator

    name, *other_names = map(one_line, list(rows[0])[1:])
    has_another_index = bool(ax.lines) and ax.get_ylabel() not in ("", name)
    ax.set_ylabel("value" if other_names or has_another_index else name, parse_math=False, usetex=False)
    ax.set_xlabel("m" if isinstance(rows[0]["order"], tuple) else "order")
    ax.xaxis.set_major_locator(MaxNLocator(integer=True))


def _set_title(title: str, ax: Any) -> None:
    if "$" in title:  # matplotlib's own wrapping reads the text as mathematics, even if it is told not to
        ax.set_title(textwrap.fill(title, _TITLE_WIDTH), parse_math=False, usetex=False, wrap=False)
    else:
        ax.set_title(title, parse_math=False, usetex=False, wrap=True)


def _lines_on_the_scale(ax: Any) -> list[Any]:
    """The lines of these axes, and of all that share their vertical axis."""
    siblings = ax.get_shared_y_axes().get_siblings(ax)
    return [line for axes in siblings for line in axes.lines if line.get_transform() == axes.transData]


def _choose_the_scale(ax: Any) -> None:
    heights = [float(y) for line in _lines_on_the_scale(ax) for y in line.get_ydata(orig=False)]
    heights = [height for height in heights if math.isfinite(height)]
    sizes = [abs(height) for height in heights if height]
    is_wide = bool(sizes) and max(sizes) > _WIDEST_LINEAR_RANGE * min(sizes)
    if is_wide or ax.get_yscale() == "log":
        # A logarithmic axis would drop a zero in silence.
        scale = "log" if min(heights) > 0 else "symlog"
        if scale != ax.get_yscale():
            ax.set_yscale(scale)


def _power_of_ten(exponent: float, position: object) -> str:
    return f"$10^{{{exponent:.0f}}}$"


def _shows_exponents(ax: Any) -> bool:
    return getattr(ax.yaxis.get_major_formatter(), "func", None) is _power_of_ten


def _change_to_exponents(ax: Any) -> None:
    """Give the axis its new meaning, and move the lines that it has already."""
    from matplotlib.ticker import MaxNLocator

    lines, siblings = _lines_on_the_scale(ax), ax.get_shared_y_axes().get_siblings(ax)
    drawn = sum(len([*axes.lines, *axes.collections, *axes.patches, *axes.images]) for axes in siblings)
    if drawn > len(lines):
        raise ChemtreesError(
            "values past 10^200 need a scale of their own, and these axes hold more than plain lines; "
            "use new axes"
        )
    exponents = [list(map(_exponent, line.get_ydata(orig=False))) for line in lines]
    for line, heights in zip(lines, exponents, strict=True):
        line.set_ydata(heights)
    ax.set_yscale("linear")
    for axes in siblings:
        axes.relim()
    ax.autoscale(axis="y")
    ax.yaxis.set_major_locator(MaxNLocator(integer=True))
    ax.yaxis.set_major_formatter(_power_of_ten)


def _lines_of(rows: Sequence[Mapping[str, Any]]) -> dict[str, list[tuple[int, Any]]]:
    """One for each index. With two parameters, there is one for each n too."""
    if not rows:
        raise ChemtreesError("there is no order to plot")
    lines = defaultdict(list)
    for row in sorted(rows, key=lambda row: row["order"]):
        order, *second = row["order"] if isinstance(row["order"], tuple) else [row["order"]]
        if abs(order) > _LARGEST_DRAWN:
            raise ChemtreesError("an order in a plot is past the limit of 10^200")
        for name in list(row)[1:]:
            lines[one_line(f"{name}, n = {second[0]}" if second else name)].append((order, row[name]))
    return lines


def _exponent(value: float | Decimal) -> float:
    if value < 0:
        raise ChemtreesError("values past 10^200 need a logarithmic axis, and one of these is negative")
    if not value:
        return 0.0
    return float(value.log10()) if isinstance(value, Decimal) else math.log10(value)


def plot_file(rows: Sequence[Mapping[str, Any]], title: str, format_name: str) -> bytes:
    """The contents of a PNG or SVG file. It needs no screen, and is the same on every run."""
    with needing("matplotlib", "plot"):
        from matplotlib import rc_context
        from matplotlib.figure import Figure
    figure, contents = Figure(layout="constrained", dpi=150), io.BytesIO()
    plot_rows(rows, title, figure.subplots())
    with rc_context({"svg.hashsalt": "chemtrees"}):
        figure.savefig(
            contents, format=format_name, metadata={"Date": None} if format_name == "svg" else None
        )
    return contents.getvalue()
