"""Which field a call runs in."""

import math

from polyinterp.errors import InterpolationError
from polyinterp.fields import FLOAT, RATIONAL, Field, GaloisField, MpField, arithmetic_of, as_field
from polyinterp.inputs.containers import Data, Kind, galois_class_of
from polyinterp.scalars import exact
from polyinterp.working.compute import certified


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
    kind = max([data.kind for data in arguments])
    if kind is Kind.MULTIPRECISION:
        from polyinterp.scalars.mpmath_precision import current_digits

        return MpField(max(current_digits(), _own_digits(*arguments)))
    return FLOAT if kind is Kind.FLOAT else RATIONAL


def _own_digits(*arguments: Data) -> int:
    entries = (v for data in arguments if data.kind is Kind.MULTIPRECISION for v in data.array.flat)
    return round(max(map(exact.own_bits, entries), default=0) * math.log10(2)) - 1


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
        return choose_field(MpField(max(field.digits, _own_digits(*further))), known, *further)
    return choose_field(None, known, *further)
