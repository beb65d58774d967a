"""The units of astropy and pint, known by their manners, so that neither is imported."""

import math
import sys
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np

from polyinterp.errors import InterpolationError
from polyinterp.fields import Array

_KELVINS_IN_A_DEGREE = {"deg_C": 1, "deg_F": 5 / 9}
_FAR = 2.0**80  # a temperature beside which any offset vanishes
_NEAR = 2.0**-50  # a library's factor is this close to the ratio that defines it
_SIMPLE = 10**6  # the greatest denominator of that ratio, but for powers of ten


@dataclass(frozen=True, eq=False)
class Unit:
    one: Any  # the quantity 1 of it, which knows its library and pickles
    is_of_differences: bool = False  # so that the zero of a temperature scale plays no part

    @property
    def _is_pints(self) -> bool:
        return hasattr(self.one, "magnitude")

    @property
    def _native(self) -> Any:
        return self.one.units if self._is_pints else self.one.unit

    def __str__(self) -> str:
        return str(self._native) or "no dimension"

    @property
    def is_plain(self) -> bool:
        return bool(self._native == self._named("")._native)

    def attached(self, numbers: Any) -> Any:
        """The quantity, with every digit of the numbers."""
        if isinstance(numbers, list):
            numbers = np.array(numbers, object)
        if self._is_pints:
            return type(self.one)(numbers, self._native)
        dtype = np.asarray(numbers).dtype if np.size(numbers) else float  # astropy needs an object
        return type(self.one)(np.asarray(numbers, dtype), self._native, dtype=dtype)

    def converted(self, numbers: Array, target: "Unit | None", name: str) -> Array:
        """No target is that of pure numbers, as which a percentage can be read."""
        source, goal = self._paired(target, name)
        try:
            if source._native == goal._native:
                return numbers
            if self._is_pints:
                return np.asarray(source.attached(numbers).m_as(goal._native))
            temperatures = sys.modules["astropy.units"].temperature()
            return np.asarray(source._native.to(goal._native, numbers, temperatures))
        except (TypeError, ValueError) as error:
            wanted = f"cannot be converted to {target}" if target else "a plain number is needed"
            fault = f"{name} is in {self}, {'which' if target else 'where'} {wanted}"
            raise InterpolationError(fault) from error

    def exact_conversion(
        self, target: "Unit | None", name: str
    ) -> tuple[Fraction, Fraction] | None:
        """The factor and the offset, if they are ratios, as for cm or °F but not for degrees."""
        with np.errstate(all="ignore"):
            offset, one, two = self.converted(np.arange(3.0), target, name).tolist()
        factor = one - offset
        if not (math.isfinite(factor) and math.isclose(two - one, factor)):  # a logarithm
            return None
        if offset:  # which has cost that factor digits
            factor = (self.converted(np.array([_FAR]), target, name).item() - offset) / _FAR
        ratio, zero = _defining_ratio(factor), Fraction(offset).limit_denominator(1000)
        return (ratio, zero) if ratio and math.isclose(zero, offset, rel_tol=1e-13) else None

    def _paired(self, target: "Unit | None", name: str) -> tuple["Unit", "Unit"]:
        """Both, in a form that their library can convert between."""
        goal = self.in_same_library(target or self._named(""), name)
        if not (target and target.is_of_differences):
            return self, goal
        return self.of_differences._in_kelvins, goal._in_kelvins

    def in_same_library(self, other: "Unit", name: str) -> "Unit":
        """The other, in our registry: pint's do not mix, and a pickle opens in the default one."""
        if self._is_pints != other._is_pints:
            raise InterpolationError(f"{name}: the units of astropy and pint cannot be mixed")
        is_foreign = self._is_pints and type(self.one) is not type(other.one)
        return self._named(f"{other._native:D}") if is_foreign else other

    @property
    def _in_kelvins(self) -> "Unit":
        """astropy converts °C and °F only as temperatures, and not as steps or in a rate."""
        if self._is_pints:
            return self
        unit = self._native
        for base, power in zip(unit.bases, unit.powers):
            if step := _KELVINS_IN_A_DEGREE.get(base.name):
                unit = unit * (sys.modules["astropy.units"].Unit(f"{step} K") / base) ** power
        return Unit(1 * unit)

    def _named(self, name: str) -> "Unit":
        kind = type(self.one) if self._is_pints else sys.modules["astropy.units"].Quantity
        return Unit(kind(1, name))

    @property
    def second(self) -> "Unit":
        return self._named("s")

    @property
    def nanosecond(self) -> "Unit":
        return self._named("ns")

    @property
    def of_differences(self) -> "Unit":
        """pint tells 1 °C from a rise of 1 °C. Two of astropy's AB magnitudes differ by mag."""
        if not self._is_pints:
            return Unit(1 * getattr(self._native, "function_unit", self._native), True)
        if getattr(self.one, "_is_logarithmic", False):
            raise InterpolationError(
                f"pint has no unit for a change in {self}, as a derivative, an integral or an "
                "error would need; pass the bare magnitudes"
            )
        return Unit(type(self.one)(1, (self.one - self.one).units), True)


def _defining_ratio(factor: float) -> Fraction | None:
    """The short decimal or the simple fraction that a library's float stands for."""
    power = Fraction(10) ** math.floor(math.log10(abs(factor) or 1))
    simple = (Fraction(factor) / power).limit_denominator(_SIMPLE) * power
    ratios = Fraction(f"{factor:.12g}"), simple
    return next((r for r in ratios if abs(r - Fraction(factor)) <= _NEAR * abs(factor)), None)


def times_power(y: Unit | None, x: Unit | None, power: int) -> Unit | None:
    """y x^power: the unit of an integral, or of a derivative."""
    if not (x and power):
        return y.of_differences if y and power < 0 else y
    y = y or x._named("")
    x = y.in_same_library(x, "x and y")
    return Unit(y.of_differences.one * x.of_differences.one**power, power < 0)


def split_quantity(value: Any) -> tuple[Any, Unit] | None:
    """The numbers and their unit, if it is a quantity."""
    if hasattr(type(value), "m_as"):
        return value.magnitude, Unit(type(value)(1, value.units))
    if type(value).__module__.startswith("astropy.") or hasattr(type(value), "to_value"):
        if hasattr(value, "colnames"):
            raise InterpolationError(
                "an astropy Table has a unit for each column; pass one column, or several as "
                "np.column_stack([table[name].value for name in names])"
            )
        unit = getattr(value, "unit", None)
        return None if unit is None else (value.value, Unit(1 * unit))
    return None


def restored_unit(one: Any) -> Unit | None:
    return None if one is None else Unit(one)


def with_unit(results: Any, unit: Unit | None) -> Any:
    return unit.attached(results) if unit else results
