"""Cells as exact numbers, with a decimal point or a decimal comma."""

import re
import warnings
from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from polyinterp.cli.tables import cells
from polyinterp.cli.tables.grid import Grid
from polyinterp.errors import InterpolationError, brief
from polyinterp.fields.text import parse_number

Number = int | Fraction | Decimal
Numbers = list[Number] | NDArray[Any]
Faults = dict[int, str]  # why each bad cell is bad, by its position

MARKS = {"point": ".", "comma": ","}
_OTHER_MARK = {".": ",", ",": "."}
_MARK_NAMES = {".": "point", ",": "comma"}

_GROUPED = {
    mark: re.compile(
        rf"([-+]?[1-9]\d{{0,2}}([{other} '])\d{{3}}(?:\2\d{{3}})*+)((?:[{mark}]\d*+)?)", re.ASCII
    )
    for mark, other in _OTHER_MARK.items()
}
# These three search a whole column at once, with a cell on each line.
_EITHER_WAY = {mark: rf"^ *+[-+]?[1-9]\d{{0,2}}[{mark}]\d{{3}} *+$" for mark in _OTHER_MARK}
_SURELY_GROUPED = {
    mark: rf"^ *+[-+]?\d{{1,3}}[{other}]\d{{3}}(?:[{other}]\d{{3}}|[{mark}]\d)"
    for mark, other in _OTHER_MARK.items()
}
_SURELY_DECIMAL = {
    mark: rf"(?!{_EITHER_WAY[mark]})^[-+\d ']*+[{mark}]\d++(?:[eEdD][-+]?\d++)? *+$"
    rf"|{_SURELY_GROUPED[mark]}"
    for mark in _OTHER_MARK
}
_NOT_PLAIN = re.compile(r"[^-+.0-9eE \n]")
_LONG_EXPONENT = re.compile(r"[eE][-+]?\d{4}")
_LONGEST_PLAIN = 100


def with_decimal_point(cell: str, mark: str) -> str:
    """A cell whose decimal mark is `mark`, rewritten with a point and no thousands separators."""
    text = cells.plain(cell)
    if grouped := _GROUPED[mark].fullmatch(text):
        text = grouped[1].replace(grouped[2], "") + grouped[3]
    elif _OTHER_MARK[mark] in text and cells.is_number(text):
        raise InterpolationError(
            f"{brief(cell.strip())} is not a number with a decimal {_MARK_NAMES[mark]} "
            "(see --decimal)"
        )
    return text.replace(mark, ".") if mark != "." and cells.is_number(cell) else text


def read_number(cell: str, mark: str) -> Number:
    """One cell, exactly."""
    text = with_decimal_point(cell, mark)
    if not text:
        raise InterpolationError("the cell is empty")
    return parse_number(text)


def read_numbers(column: list[str], mark: str, *, rounded: bool = False) -> tuple[Numbers, Faults]:
    """A column's numbers, with 0 for each bad cell.

    Plain integers come as an int64 array. If `rounded`, plain decimals come as the nearest floats.
    """
    quick = _read_plain(column, mark, rounded)
    if quick is not None:
        return quick, {}
    numbers: list[Number] = []
    faults = {}
    for position, cell in enumerate(column):
        try:
            numbers.append(read_number(cell, mark))
        except InterpolationError as error:
            numbers.append(0)
            faults[position] = str(error)
    return numbers, faults


def _read_plain(column: list[str], mark: str, rounded: bool) -> Numbers | None:
    """The same values as `read_number`, ten times as fast, if Python's own parsers can tell."""
    text = "\n".join(column)
    if _OTHER_MARK[mark] in text or max(map(len, column), default=0) > _LONGEST_PLAIN:
        return None
    if mark != ".":
        if re.search(r",(?!\d)", text):  # "5." is a number, but "5," is not
            return None
        text, column = text.replace(mark, "."), [cell.replace(mark, ".") for cell in column]
    has_exponent = "e" in text or "E" in text
    if _NOT_PLAIN.search(text) or (has_exponent and _LONG_EXPONENT.search(text)):
        return None
    try:
        if "." not in text and not has_exponent:
            return np.fromiter(map(int, column), np.int64, len(column))
        if not rounded:
            return list(map(Decimal, column))
        floats = np.fromiter(map(float, column), np.float64, len(column))
    except (ValueError, ArithmeticError):
        return None
    return floats if np.isfinite(floats).all() else None


def has_decimals(numbers: Numbers) -> bool:
    """Whether any was written with a decimal mark or an exponent."""
    if isinstance(numbers, np.ndarray):
        return numbers.dtype.kind == "f"
    return any(isinstance(number, Decimal) for number in numbers)


def detect_mark(grid: Grid, used: Sequence[int]) -> str:
    """The decimal mark that most cells prove: those in the `used` columns, or else any."""
    if not any("," in "".join(column) for column in grid.columns):
        return "."
    texts = [_one_cell_a_line(column) for column in grid.columns]
    mark = _proven_mark([texts[j] for j in used]) or _proven_mark(texts)
    # Unless a cell such as 1,234.5 shows that this table groups digits, 1,234 is open to doubt.
    if mark and any(re.search(_SURELY_GROUPED[mark], text, re.MULTILINE) for text in texts):
        return mark
    for j in used:
        if found := re.search(_EITHER_WAY[_OTHER_MARK[mark or "."]], texts[j], re.MULTILINE):
            row = texts[j].count("\n", 0, found.start())
            _doubt(f"{grid.place(row, j)}: {brief(found[0].strip())}", mark)
            break
    return mark or "."


def _one_cell_a_line(column: list[str]) -> str:
    text = "\n".join(column)
    if text.isascii() and "\t" not in text and text.count("\n") < len(column):
        return text
    return "\n".join(cell.translate(cells.TO_ASCII) for cell in column)


def _proven_mark(texts: list[str]) -> str | None:
    proofs = {
        mark: sum(len(re.findall(proof, text, re.MULTILINE)) for text in texts)
        for mark, proof in _SURELY_DECIMAL.items()
    }
    return max(proofs, key=proofs.__getitem__) if any(proofs.values()) else None


def _doubt(cell: str, mark: str | None) -> None:
    if mark is None:
        raise InterpolationError(
            f"{cell} may have a decimal comma or a thousands separator; give --decimal comma "
            "for the first or --decimal point for the second"
        )
    warnings.warn(
        f"{cell} is read as thousands, because other cells have a decimal {_MARK_NAMES[mark]}; "
        f"--decimal {_MARK_NAMES[mark]} confirms it",
        stacklevel=1,
    )
