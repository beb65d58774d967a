"""Draws runge.png. Run it from the top of the checkout."""

import numpy as np
from matplotlib.figure import Figure

from polyinterp import chebyshev_points, floater_hormann, interpolate

even, chebyshev, t = np.linspace(-1, 1, 15), chebyshev_points(15), np.linspace(-1, 1, 400)
figure = Figure(figsize=(10, 3), layout="constrained")
panels = [
    ("interpolate, evenly spaced", interpolate, even),
    ("interpolate, Chebyshev points", interpolate, chebyshev),
    ("floater_hormann, evenly spaced", floater_hormann, even),
]
for ax, (title, method, x) in zip(figure.subplots(1, 3, sharey=True), panels):
    method(x, 1 / (1 + 25 * x**2)).plot(ax)
    ax.plot(t, 1 / (1 + 25 * t**2), ":", color="black", linewidth=1)
    ax.set(title=title, ylim=(-0.5, 1.5))
figure.savefig("docs/runge.png", dpi=80)
