"""What a share format provides: how shares and secrets are written, and nothing of the policy."""

from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from polyinterp.errors import InterpolationError, ShareError, brief
from polyinterp.fields import Field
from polyinterp.fields.arrays import Array
from polyinterp.sharing import policy
from polyinterp.sharing.dealing import count_of
from polyinterp.sharing.points import Point, Polynomials, Row, positions
from polyinterp.sharing.recovery import Findings

Pieces: TypeAlias = Iterable[bytes | memoryview]


class Parsed(NamedTuple):
    field: Field
    x: int
    y: Row


def listed(shares: Iterable[Any]) -> list[Any]:
    if isinstance(shares, str | bytes | bytearray) or not isinstance(shares, Iterable):
        raise ShareError(f"give a list of shares, not one {type(shares).__name__}")
    return list(shares)


def switch(value: Any, option: str) -> bool | None:
    """An option that is on, off or not given. The string "false" must not pass for on."""
    if value is not None and not (isinstance(value, int | np.bool_) and value in (0, 1)):
        raise ShareError(f"the option {option} must be True or False")
    return None if value is None else bool(value)


def known_threshold(shares: list[Any], threshold: Any, least: int = 1) -> int | None:
    if not shares:
        raise ShareError("there are no shares")
    count_of(len(shares), "the number of shares", 1)
    return None if threshold is None else count_of(threshold, "the threshold", least)


class Format:
    """A format defines `split` and `parse`, and `decode` unless its elements are the bytes."""

    name: str
    options: tuple[str, ...] = ()  # the constructor's arguments
    least_threshold = 2
    is_monic = False  # the dealer adds x^threshold

    def split(self, secret: bytes, threshold: int, count: int) -> list[Any]:
        raise NotImplementedError

    def parse(self, share: Any) -> Parsed:
        """Raises ShareError with a reason, such as "it is not hexadecimal", that quotes nothing."""
        raise NotImplementedError

    def decode(self, field: Field, elements: Iterator[Array], findings: Findings) -> Pieces:
        """The secret from its elements. Whatever can fail does so before this returns."""
        return (piece.data for piece in elements)

    def text(self, secret: Pieces) -> Pieces:
        """The text, in UTF-8, that the format's own tool stored as this secret."""
        return secret

    def open(self, shares: list[Any], threshold: int | None, findings: Findings) -> Pieces:
        polynomials = self.decide(shares, threshold, findings)
        findings.elements = len(polynomials.points[0].y)
        return self.decode(polynomials.field, polynomials.secret_pieces(), findings)

    def decide(self, shares: list[Any], threshold: int | None, findings: Findings) -> Polynomials:
        threshold = known_threshold(shares, threshold, self.least_threshold)
        field, points = _usual_kind(self.read(shares, findings), findings)
        return policy.decide(
            field, points, threshold, self.least_threshold, self.is_monic, findings
        )

    def read(self, shares: list[Any], findings: Findings) -> list[tuple[Field, Point]]:
        """The shares that are sound in themselves. The others are refused by name."""
        points = []
        for position, share in enumerate(shares):
            try:
                field, x, y = self.parse(share)
                points.append((field, Point(position, abscissa(field, x), y)))
            except ShareError as error:
                findings.refuse(position, str(error))
        if not points:
            raise findings.error(f"no share can be read in the format {self.name}")
        return points


def abscissa(field: Field, x: int) -> Any:
    try:
        element = field.convert(x)
    except InterpolationError:
        raise ShareError(f"its x lies outside {brief(field)}") from None
    if field.is_zero(element):
        raise ShareError("its x is 0 in the field, where only the secret itself lies")
    return element


def _usual_kind(points: list[tuple[Field, Point]], findings: Findings) -> tuple[Field, list[Point]]:
    """The field and length that most shares have. A share that has another is refused.

    A format gives the same object each time it means the same field.
    """
    kinds: dict[tuple[int, int], tuple[Field, list[Point]]] = {}
    for field, point in points:
        kinds.setdefault((id(field), len(point.y)), (field, []))[1].append(point)

    def size(kind: tuple[Field, list[Point]]) -> int:
        return len({point.x for point in kind[1]})

    usual, *others = sorted(kinds.values(), key=size, reverse=True)
    if others and size(others[0]) == size(usual):
        first, second = (findings.names(positions(kind[1])) for kind in (usual, others[0]))
        raise findings.error(
            f"the length of {first} differs from that of {second}: "
            "shares are cut short, or from different splits"
        )
    for _, unusual in others:
        for point in unusual:
            findings.refuse(point.position, "its length differs from that of the other shares")
    return usual
