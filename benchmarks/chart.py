"""The ratios as a picture."""

from collections.abc import Sequence

from matplotlib.figure import Figure

from benchmarks.harness import Results


def save(found: Sequence[Results], path: str) -> None:
    figure = Figure(figsize=(12, 0.22 * len(found) + 1), layout="constrained")
    ax = figure.add_subplot(xscale="log")
    for row, results in enumerate(found):
        worst, median, best = results.ratios
        ax.hlines(row, min(worst, 1), min(best, 1), color="tab:red", linewidth=4)
        ax.hlines(row, max(worst, 1), max(best, 1), color="tab:blue", linewidth=4)
        ax.plot(median, row, "o", color="tab:blue" if median >= 1 else "tab:red", mec="black")
    labels = [f"{family.work} ({family.peer})".replace("`", "") for family, _ in found]
    ax.set_yticks(range(len(found)), labels, fontsize=8)
    ax.set_xlabel("the peer's time over polyinterp's: worst to best case, with the median")
    ax.set_ylim(len(found) - 0.4, -0.6)
    ax.axvline(1, color="grey")
    ax.grid(axis="x", alpha=0.3)
    figure.savefig(path, dpi=90)
