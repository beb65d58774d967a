"""The picture of an interpolant."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from polyinterp.errors import InterpolationError
from polyinterp.plotting.figures import matplotlib_module, new_axes

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from numpy.typing import NDArray

_CROWDED_SAMPLES = 300
_LONGEST_LABEL = 60
_LONGEST_LEGEND = 20


def plot_interpolant(
    x: "NDArray[Any]",
    y: "NDArray[Any]",
    t: "NDArray[Any]",
    curve: "NDArray[Any]",
    ax: "Axes | None" = None,
    *,
    x_label: str | None = None,
    y_labels: Sequence[str] | None = None,
) -> "Axes":
    """Draw the samples (x, y) as dots and (t, curve) as lines, on `ax` or in a new figure.

    x and t hold floats or datetime64; y and curve have one column for each curve. Labels are
    shown as they are, never read as mathtext.
    """
    if y_labels is not None and len(y_labels) != curve.shape[1]:
        raise InterpolationError(f"y_labels has {len(y_labels)} names for {curve.shape[1]} curves")
    ax = new_axes() if ax is None else ax
    lines = ax.plot(t, curve, linewidth=1.4)
    crowded = len(x) > _CROWDED_SAMPLES  # then a vector file would hold every dot
    for line, samples in zip(lines, y.T):
        size = 1.5 if crowded else 4
        ax.plot(x, samples, "o", color=line.get_color(), markersize=size, rasterized=crowded)
    if t.dtype.kind == "M":
        _show_times(ax, t)
    if x_label is not None:
        ax.xaxis.label.set(**_plain(x_label))
    if y_labels is not None:
        _name_curves(ax, lines, y_labels)
    ax.grid(alpha=0.3)
    return ax


def _show_times(ax: "Axes", t: "NDArray[Any]") -> None:
    dated = t.astype("datetime64[D]").astype(int).any()  # bare times of day fall on day 0
    locator = ax.xaxis.get_major_locator()
    formatter = matplotlib_module("dates").ConciseDateFormatter(locator, show_offset=dated)
    ax.xaxis.set_major_formatter(formatter)


def _name_curves(ax: "Axes", lines: Sequence[Any], labels: Sequence[str]) -> None:
    if len(labels) == 1:
        ax.yaxis.label.set(**_plain(labels[0]))
    elif len(labels) <= _LONGEST_LEGEND:
        # The names go in afterwards, because a legend leaves out those that start with "_".
        legend = ax.legend(lines, ["-"] * len(lines), loc="upper left", bbox_to_anchor=(1, 1))
        for text, label in zip(legend.get_texts(), labels):
            text.set(**_plain(label))


def _plain(label: str) -> dict[str, Any]:
    text = label if len(label) <= _LONGEST_LABEL else f"{label[:_LONGEST_LABEL]}..."
    return {"text": text, "parse_math": False, "usetex": False}
