"""Draw filter.png, the picture in filters.md."""

from pathlib import Path

from matplotlib.figure import Figure

from polyinterp.signal import parks_mcclellan

figure = Figure(figsize=(8, 5), layout="constrained")
parks_mcclellan(41, [0, 0.2, 0.25, 0.5], [1, 0], [1, 10]).plot(figure.add_subplot())
figure.savefig(Path(__file__).with_name("filter.png"), dpi=100)
