"""What `crosscheck` returns."""

import dataclasses
from dataclasses import dataclass
from typing import Any, Literal

from polyinterp.pickling import PickledRecord


@dataclass(frozen=True)
class CrosscheckRow(PickledRecord):
    """The outcome of `crosscheck` for one field and one method.

    You find these in `CrosscheckReport.rows`, and do not construct them yourself.

    Attributes:
        field: The field's string, such as `"mp:50"`, or how your own field prints.
        route: The method, `"lagrange"` or `"vandermonde"`.
        digits: How many digits of the worst result are right. None if the field is exact or the row
            has no result.
        status: `"ok"`, `"FAILED"` or `"skipped"`.
        note: The reason for a failure or a skip, or a remark.
        step: Where a failed row first differs, else None. In order, the steps are `"conversion"`,
            `"weights"`, `"coefficient"`, `"value"`, `"derivative"` and `"integral"`.
        position: Which result of that step, such as `"x[2]"`, `"x^3"` or `"at[0], column 1"`. None
            if the step raised an exception.
        gave: The field's result there.
        expected: The right one. For a field that rounds, it is exact for the rounded data.

    Examples:
        >>> from polyinterp import crosscheck
        >>> row = crosscheck([0, 1, 3], [1, 2, 5]).rows[0]
        >>> row.field, row.route, row.status
        ('float', 'lagrange', 'ok')
    """

    _public_name = "CrosscheckRow"

    field: str
    route: Literal["lagrange", "vandermonde"]
    digits: float | None  # kept by the worst result of an inexact field
    status: Literal["ok", "FAILED", "skipped"]
    note: str = ""
    step: str | None = None
    position: str | None = None
    gave: Any = dataclasses.field(default=None, compare=False)  # a user's element may have no ==
    expected: Any = dataclasses.field(default=None, compare=False)


@dataclass(frozen=True, repr=False)
class CrosscheckReport(PickledRecord):
    """The findings of `crosscheck`, which print as a table.

    `ok` sums them up. You do not construct it yourself.

    Attributes:
        rows: A `CrosscheckRow` for each field and method.

    Examples:
        >>> from polyinterp import crosscheck
        >>> report = crosscheck([0, 1, 3], [1, 2, 5])
        >>> report.ok, len(report.rows)
        (True, 14)
    """

    _public_name = "CrosscheckReport"

    rows: tuple[CrosscheckRow, ...]

    @property
    def ok(self) -> bool:
        """Whether no row failed: exact fields agree, and the others are as accurate as promised."""
        return all(row.status != "FAILED" for row in self.rows)

    def __repr__(self) -> str:
        width = max([12, *(len(row.field) for row in self.rows)])
        lines = [f"{'field':{width}} {'route':12} {'digits':>6}  status"]
        for row in self.rows:
            digits = "exact" if row.digits is None else f"{row.digits:.1f}"
            digits = "-" if row.digits is None and row.status != "ok" else digits
            status = f"{row.status}: {row.note}" if row.note else row.status
            lines.append(f"{row.field:{width}} {row.route:12} {digits:>6}  {status}")
        return "\n".join(lines)
