"""Fields: the arithmetic that the algorithms run on, and the conversion of input."""

from polyinterp.fields.base import Field
from polyinterp.fields.binary import BinaryField
from polyinterp.fields.certified import MpField
from polyinterp.fields.extension import GaloisField
from polyinterp.fields.finite import GF
from polyinterp.fields.floats import FloatField
from polyinterp.fields.names import as_field
from polyinterp.fields.prime import PrimeField
from polyinterp.fields.rational import RationalField

__all__ = [
    "GF",
    "BinaryField",
    "Field",
    "FloatField",
    "GaloisField",
    "MpField",
    "PrimeField",
    "RationalField",
    "as_field",
]
