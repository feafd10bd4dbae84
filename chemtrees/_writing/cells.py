"""Turn one value into text. Integers print in full, and control characters never reach a terminal."""

import re

_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")
_ALWAYS_PRINTABLE = 10**600  # below the lowest limit that Python can be set to


def plain(value: object) -> str:
    if type(value) is int and abs(value) >= _ALWAYS_PRINTABLE:
        import gmpy2

        return gmpy2.digits(value)  # str() refuses over 4,300 digits, and is quadratic
    if isinstance(value, tuple):  # an order of a family with two parameters
        return "x".join(map(plain, value))
    if isinstance(value, bool):
        return str(value).lower()
    return "" if value is None else str(value)


def for_people(value: object) -> str:
    """A float gets four decimals, and an exponent where those would show false digits or none."""
    if not isinstance(value, float):
        return plain(value)
    return f"{value:.4f}" if value == 0 or 1e-4 <= abs(value) < 1e12 else f"{value:.4e}"


def printable(text: str) -> str:
    """Spell out the control characters that a terminal would obey, and those that XML cannot hold."""
    return _CONTROL.sub(lambda match: repr(match[0])[1:-1], text)


def one_line(text: str) -> str:
    return printable(" ".join(text.splitlines()))
