"""Where the judge's findings become warnings."""

import math
from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

from polyinterp.errors import warn_accuracy
from polyinterp.evaluation.findings import Cause, Finding
from polyinterp.evaluation.judge import overflow_in
from polyinterp.fields import Array, Field


class Advice(NamedTuple):
    """What one kind of curve tells users to do. `{axis}` stands for the number of a grid's axis."""

    rounding: str = ""
    swing: str = ""
    derivatives: str = "high derivatives magnify errors; use fewer nodes, or exact data in mp"
    outside: str = (
        "a point lies outside the table, so its value is extrapolated from the nearest window and "
        "may be far off; extend the table to cover it"
    )
    coefficients: str = "centre and scale x, or use the field mp or rational"
    variables: str = "x"


def report(
    findings: Iterable[Finding], advice: Advice | None = None, shown: Callable[[Any], str] = str
) -> None:
    """`shown` writes a place as users know it."""
    for finding in findings:
        message = _message(finding, advice or Advice(), shown)
        warn_accuracy(message.replace("{axis}", str(finding.axis)))


def checked_for_overflow(field: Field, results: Array) -> Array:
    """Of results that no judge has seen."""
    report(overflow_in(field, results))
    return results


def _at_points(count: int, total: int) -> str:
    return f"at {count:,} of the {total:,} points" if total > 1 else "at this point"


def _message(finding: Finding, advice: Advice, shown: Callable[[Any], str]) -> str:
    amount = finding.amount
    match finding.cause:
        case Cause.ROUNDING:
            where = _at_points(*amount) if amount else "in that interval"
            return f"rounding may have cost more than half the digits {where}: {advice.rounding}"
        case Cause.ROUNDED_INTEGRAL:
            return (
                f"the rounding of y may have cost the integral half its digits: {advice.rounding}"
            )
        case Cause.ROUNDED_DATA:
            return (
                "the rounding of y is magnified beyond the nodes, so that few digits may be right: "
                "give y more digits or as exact fractions, or use fewer nodes"
            )
        case Cause.SWING:
            size = f"{2**amount:.1g}" if abs(amount) < 1000 else f"1e{amount * math.log10(2):+.0f}"
            return (
                f"the polynomial swings between its nodes, by as much as {size}, as the data are "
                f"rounded or not smooth enough for so high a degree: {advice.swing}"
            )
        case Cause.OUTSIDE:
            return advice.outside
        case Cause.COEFFICIENTS:
            return (
                f"floats cannot carry this polynomial in powers of {advice.variables}: the "
                "coefficients are right to the last place, yet evaluating them misses the data by "
                f"{amount:.2g}. Call the interpolant itself, {advice.coefficients}"
            )
        case Cause.UNSTABLE:
            return (
                "this problem is ill-conditioned, and rounding has cost more than half the digits; "
                "use fewer nodes, or the field mp or rational"
            )
        case Cause.FLAT:
            return (
                f"the curve is within rounding of the value from {shown(amount[0])} to "
                f"{shown(amount[1])}; one root is given there, though it may have more or none"
            )
        case Cause.OVERFLOW:
            return "a result is too large for a float; use the field mp or rational"
