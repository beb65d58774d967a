"""Lagrange's formula in doubles, quickly, in whichever of its two forms is stable at the point.

`core.lagrange.values` divides by Σ w_k / (t - x_k). Found as that sum, it cancels the errors of the
weights, but itself cancels where the Lebesgue function Σ |l_k(t)| is large. There it is found as
1 / M(t). The working field here makes that choice; Higham (2004), "The numerical stability of
barycentric Lagrange interpolation", has the bounds.
"""

import math

import numpy as np

from polyinterp.caching import cached
from polyinterp.core import lagrange
from polyinterp.fields import FLOAT, Array, FloatField, kernels
from polyinterp.fields.arrays import part_of, pick, windows
from polyinterp.fields.kernels import reals
from polyinterp.fields.kernels.far_field import FarField
from polyinterp.fields.wide_floats import WIDE, narrowed, times_power_of_two, wide
from polyinterp.working.nodes import FloatNodes

# Within these bounds, nothing that matters in the sums can underflow or overflow unnoticed.
LEAST_SUM, GREATEST_SUM = 2.0**-900, 2.0**900
MODERATE_VALUE_BITS, _MODERATE_SPAN_BITS, _WEIGHT_RANGE_BITS = 100, 64, 500
_LEAST_Y, _GREATEST_Y = 2.0**-MODERATE_VALUE_BITS, 2.0 ** (MODERATE_VALUE_BITS - 1)


def small_lebesgue(n: int) -> float:
    return 2 + math.log(n)  # Chebyshev points stay below it


def is_moderate(largest: float) -> bool:
    """Whether y of that size need no scaling."""
    return _LEAST_Y < largest < _GREATEST_Y


def exact_origin(x: Array) -> float:
    """A node, if all lie so far from zero that subtracting it rounds none of them. Else zero."""
    return x[0] if abs(x - x[0]).max() <= abs(x[0]) / 2 else 0


class ScaledSamples:
    """x, w and y, each scaled by powers of two to a moderate size.

    y has a row for each node or, if it has three indices, rows of its own for each window.
    """

    def __init__(self, nodes: FloatNodes, y: Array) -> None:
        self.x_exponent, self._weight_exponent = 0, None
        self._small = small_lebesgue(nodes.count)
        if nodes.is_moderate:
            self.w = nodes.within(FLOAT).weights
        else:
            exponent = math.frexp(abs(nodes.x / 2 - nodes.x[0] / 2).max())[1]
            self.x_exponent = exponent if abs(exponent) > _MODERATE_SPAN_BITS else 0
            self.w, top = _scaled_weights(nodes.within(WIDE).weights)
            self._weight_exponent = top + self.x_exponent * (nodes.count - 1)
        exponent = np.frexp(abs(y).max(axis=tuple(range(y.ndim - 1))))[1]
        is_extreme = abs(exponent) >= MODERATE_VALUE_BITS
        self._y_exponent = exponent * is_extreme if is_extreme.any() else 0
        self._x = windows(_scaled(nodes.x, -self.x_exponent), nodes.width)
        self._y = windows(_scaled(y, -self._y_exponent), nodes.width if y.ndim == 2 else None)

    @cached
    def far_field(self) -> FarField:
        return FarField(self._x, self.w, self._y)

    def values(
        self,
        t: Array,
        which: Array | None = None,
        by_far_field: bool = False,
        small: float = 0,
        origins: Array | None = None,
    ) -> tuple[Array, Array]:
        """With the Lebesgue function, which is not finite where the sums failed.

        Up to `small`, or by default that of good nodes, the divisor is found as a sum. Given
        origins, the points are origins + t, and that sum does not round away the digits of t.
        """
        x, w, y, exponent = self._x, self.w, self._y, self._weight_exponent
        t = _scaled(t, -self.x_exponent)
        if origins is not None and which is None:
            origin = exact_origin(x)  # one serves a whole polynomial
            x, t = x - origin, _scaled(origins, -self.x_exponent) - origin + t
            by_far_field = by_far_field and not origin
        elif origins is not None and which is not None:  # each run of one origin gets its own set
            is_first = np.append(True, origins[1:] != origins[:-1])
            firsts = np.flatnonzero(is_first)
            sets, which = which[firsts], is_first.cumsum() - 1
            x, w, y = (a.T[..., sets].T for a in (x, w, y))
            x -= _scaled(origins[firsts], -self.x_exponent)[:, None]
            exponent = part_of(exponent, sets)
        far = self.far_field if by_far_field else None
        field = StableFloats(small or self._small, which, exponent, far)
        return _scaled(lagrange.values(field, x, w, y, t), self._y_exponent), field.lebesgue


def _scaled(a: Array, exponent: Array | int) -> Array:
    return a if type(exponent) is int and not exponent else times_power_of_two(a, exponent)


def _scaled_weights(weights: Array) -> tuple[Array, Array]:
    """Near 1, and the exponent taken out of each set.

    Where they differ too much they are NaN, and the sums fail. So they do for a single node, at
    which a * y / a would not be quite y.
    """
    top = weights["exponent"].max(axis=-1)
    scaled = narrowed(weights, -top[..., None])
    are_far_apart = top - weights["exponent"].min(axis=-1) > _WEIGHT_RANGE_BITS
    scaled[are_far_apart | (scaled.shape[-1] == 1)] = math.nan
    return scaled, top


class StableFloats(FloatField):
    """Doubles, whose Cauchy sums come from one fused kernel. Each batch of points has its own.

    It keeps the Lebesgue function of its last sums, which they give for free. If x, w and y hold
    several sets, `which` gives each point's. The weights may have been divided by 2^exponent.
    """

    small: float
    which: Array | None
    exponent: Array | None
    far: FarField | None
    lebesgue: Array

    def __init__(
        self,
        small: float,
        which: Array | None = None,
        exponent: Array | None = None,
        far: FarField | None = None,
    ) -> None:
        vars(self).update(small=small, which=which, exponent=exponent, far=far)

    def cauchy_sums(self, x: Array, w: Array, y: Array, t: Array) -> tuple[Array, Array]:
        sums = self.far.sums(t) if self.far else reals.cauchy_sums(x, w, y, t, self.which)
        for_y, for_one, size, *product = sums
        small, has_product = self.small, self.exponent is None and not self.far
        if has_product and y.shape[-1] == 1 and reals.are_compiled_for(for_y, t):
            bounds = LEAST_SUM, GREATEST_SUM, small
            kernels.compiled.choose_divisors(*bounds, for_y.ravel(), for_one, size, *product)
            vars(self)["lebesgue"] = size
            return for_y, for_one[:, None]
        if not size.max() < GREATEST_SUM:
            size[size >= GREATEST_SUM] = math.nan
        if has_product := has_product and t.dtype.kind == "f":
            lebesgue = np.abs(np.multiply(size, product[0], out=size), out=size)
        else:
            size[size <= LEAST_SUM] = math.nan
            lebesgue = size / abs(for_one)
        if np.count_nonzero(cancels := lebesgue > small):
            if has_product:
                np.divide(1, product[0], out=for_one, where=cancels)
            else:
                for_one[cancels] = divisor = self._reciprocal_products(x, t, cancels)
                is_held = abs(divisor) > LEAST_SUM
                lebesgue[cancels] = np.where(is_held, size[cancels] / abs(divisor), math.nan)
            if not (sizes := abs(for_y)).min() > LEAST_SUM:  # no large term hides an underflow here
                lebesgue[cancels & ~(sizes > LEAST_SUM).all(axis=1)] = math.nan
        vars(self)["lebesgue"] = lebesgue
        return for_y, for_one[:, None]

    def _reciprocal_products(self, x: Array, t: Array, at: Array) -> Array:
        """1 / M(t) at those points, scaled as the weights are."""
        which = part_of(self.which, at)
        nodes, points = pick(x, which), t[at]
        if reals.are_compiled_for(nodes, points):
            mantissa, exponent = reals.node_products(nodes, points)
        else:
            products = WIDE.node_products(wide(nodes), wide(points))
            mantissa, exponent = products["mantissa"], products["exponent"]
        shortfall = 0 if self.exponent is None else pick(self.exponent, which)
        return times_power_of_two(1 / mantissa, -exponent - shortfall)
