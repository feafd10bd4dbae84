"""What a tool gave for one case."""

import math
import numbers
import re
import struct
from decimal import Decimal
from fractions import Fraction
from typing import Any, NamedTuple

from chemtrees._errors import brief
from chemtrees._indices.table import Number

_PRINTED = re.compile(r"[+-]?(\d{1,4000}\.?\d{0,400}|\.\d{1,400})([eE][+-]?\d{1,3})?")
_NOT_FINITE = re.compile(r"[+-]?(nan|inf|infinity|∞)", re.IGNORECASE)
_RELATIVE_TOLERANCE = Fraction(1, 10**9)  # for real-valued indices, whose sums round


# How far rounding can move a value, in units of its last digit. Rounding once moves it by at most 0.5. Some
# programs round twice, so that 7.32645 becomes 7.3265 and then 7.327, and that adds at most 0.05.
_ROUNDING = Fraction(550_000_001, 10**9)
_TOLERANCE_OF_A_SHORT_VALUE = Fraction(1, 100)


def is_finite(value: Number) -> bool:
    return isinstance(value, int) or math.isfinite(value)


def in_single_precision(value: Number) -> float:
    """The nearest number that a float of 32 bits holds."""
    return struct.unpack("<f", struct.pack("<f", value))[0] if abs(value) < 2**127 else math.inf


class Answer(NamedTuple):
    """A number, or else a `failure`: `raised`, `died` or `timed out`, with its `detail`."""

    value: Number | None = None
    failure: str | None = None
    detail: str = ""
    last_digit: int | None = None  # the power of ten to which the value was printed
    column_digit: int | None = None  # if it is much shorter than its column: where that would have ended it

    def matches(self, target: Number, exactly: bool) -> bool:
        return self.is_precisely(target, exactly) or self._rounds(target)

    def is_precisely(self, target: Number, exactly: bool) -> bool:
        if not (self.is_finite and self.value is not None and is_finite(target)):
            return False
        if self.value == target:
            return True
        error = abs(Fraction(self.value) - Fraction(target))
        return error <= (0 if exactly else _RELATIVE_TOLERANCE * abs(Fraction(target)) + Fraction(1, 10**12))

    def _rounds(self, target: Number) -> bool:
        if self.last_digit is None or self.value is None or not (self.is_finite and is_finite(target)):
            return False
        error = abs(Fraction(self.value) - Fraction(target))
        # 3 is a rounded 3.39, but not among values with four decimals.
        if self.column_digit is not None and error > _TOLERANCE_OF_A_SHORT_VALUE * abs(Fraction(target)):
            return error <= Fraction(10) ** self.column_digit * _ROUNDING
        return error <= Fraction(10) ** self.last_digit * _ROUNDING

    def is_cut_from(self, target: Number) -> bool:
        """Whether it is the target without its later digits, as 3.393 is of 3.3938."""
        if self.is_precisely(target, exactly=False):
            return True
        if self.last_digit is None or self.value is None or not (self.is_finite and is_finite(target)):
            return False
        lost = abs(Fraction(target)) - abs(Fraction(self.value))
        return self.column_digit is None and 0 <= lost < Fraction(10) ** self.last_digit

    @property
    def is_finite(self) -> bool:
        return self.value is not None and is_finite(self.value)


def returned(value: Any) -> Answer:
    """Turn whatever a Python function returned into an answer."""
    if hasattr(value, "dtype") and getattr(value, "size", 0) == 1:
        value = value.item()
    if isinstance(value, complex) and abs(value.imag) <= _RELATIVE_TOLERANCE * max(abs(value), 1):
        value = value.real  # as numpy's eig gives it for a symmetric matrix
    if isinstance(value, numbers.Integral) and not isinstance(value, bool):
        return Answer(int(value) if abs(int(value)) < 10**4000 else math.inf)
    if isinstance(value, numbers.Real | Decimal) and not isinstance(value, bool):
        return Answer(float(value))
    return Answer(detail=f"{brief(value)}, which is not a number")


def raised(error: BaseException) -> Answer:
    return Answer(failure="raised", detail=" ".join(f"{type(error).__name__}: {error}".split())[:200])


def printed(text: str) -> Answer | None:
    """Turn a number that a program printed into an answer. None if the text is not a number."""
    text = text.strip().replace("−", "-")
    if _NOT_FINITE.fullmatch(text):
        return Answer(float(text.replace("∞", "inf")))
    if not _PRINTED.fullmatch(text):
        return None
    number = Decimal(text)
    value = int(number) if number == int(number) else float(number)
    return Answer(value, last_digit=int(number.as_tuple().exponent))
