"""Which field a call runs in."""

import math
import operator

from polyinterp import limits
from polyinterp.errors import InterpolationError
from polyinterp.fields import FLOAT, RATIONAL, Field, GaloisField, MpField, arithmetic_of, as_field
from polyinterp.inputs.containers import Data, Kind, galois_class_of
from polyinterp.scalars import exact
from polyinterp.working.compute import certified

_KIND, _MULTIPRECISION = operator.attrgetter("kind"), Kind.MULTIPRECISION


def choose_field(requested: object, *arguments: Data) -> Field:
    """The field asked for or, if none, the one that the data decide."""
    field = None if requested is None else as_field(requested)
    if galois_class := galois_class_of(arguments):
        own = GaloisField(galois_class)
        if field is not None and arithmetic_of(field) != own.arithmetic:
            name = next(data.name for data in arguments if data.galois_class)
            raise InterpolationError(
                f"{name} is a galois array over {own}, but the field is {field}"
            )
        return own
    if field is not None:
        return field
    kind = max(map(_KIND, arguments))
    if kind is _MULTIPRECISION:
        from polyinterp.scalars.mpmath_precision import current_digits

        return _holding(current_digits(), *arguments)
    return FLOAT if kind else RATIONAL


def _holding(digits: int, *arguments: Data) -> MpField:
    """The field of so many digits, or of more if the numbers hold more."""
    arrays = [data.array for data in arguments if data.kind is Kind.MULTIPRECISION]
    entries = (entry for array in arrays for entry in array.flat)
    bits = max((exact.own_bits(v) or exact.mantissa_bits(v) for v in entries), default=0)
    if _digits(bits) <= digits:
        return MpField(digits)
    # mpmath drops a mantissa's last zeros, so the precision was likely a bit more than is seen.
    is_recorded = any(exact.own_bits(entry) == bits for array in arrays for entry in array.flat)
    own = _digits(bits if is_recorded else bits + 1)
    return MpField(min(own, limits.DIGITS))  # an exact integer may be of any length


def _digits(bits: int) -> int:
    """As mpmath counts them."""
    return round(bits * math.log10(2)) - 1


def answering_field(field: Field, *points: Data) -> Field:
    """The field of the answers at these points. It stores its data as `field` does."""
    if field == RATIONAL and any(data.kind for data in points):
        return certified(choose_field(None, *points))
    return choose_field(field, *points)


def field_of_irrationals(field: Field) -> MpField:
    """For results that no fraction can give."""
    from polyinterp.scalars.mpmath_precision import current_digits

    return field if isinstance(field, MpField) else MpField(current_digits())


def widened_field(field: Field, known: Data, *further: Data) -> Field:
    """The field that the data decide once there are more. An mp field loses no precision."""
    if isinstance(field, MpField):
        return choose_field(_holding(field.digits, *further), known, *further)
    return choose_field(None, known, *further)
