"""IUPAC's numerical terms, as in hexa-, docosa- and hexaoctacontatetracta-."""

from functools import cache

MAX_NUMERAL = 9_999

# fmt: off
_UNITS = ["", "hen", "do", "tri", "tetra", "penta", "hexa", "hepta", "octa", "nona"]
_TENS = ["", "deca", "icosa", "triaconta", *(f"{unit}conta" for unit in _UNITS[4:])]
_HUNDREDS = ["", "hecta", "dicta", *(f"{unit}cta" for unit in _UNITS[3:])]
_THOUSANDS = ["", "kilia", "dilia", *(f"{unit}lia" for unit in _UNITS[3:])]
_SHORT_CHAINS = {1: "meth", 2: "eth", 3: "prop", 4: "but"}
# fmt: on


def multiplier(count: int) -> str:
    """The prefix for so many equal plain groups. Its pieces run from the units to the thousands."""
    if count <= 2:
        return "di" if count == 2 else ""
    thousands, hundreds, tens, units = map(int, f"{count:04}")
    start = "un" if (tens, units) == (1, 1) else _UNITS[units]
    middle = "cosa" if tens == 2 and units > 1 else _TENS[tens]  # the i of icosa is dropped after a vowel
    return start + middle + _HUNDREDS[hundreds] + _THOUSANDS[thousands]


def compound_multiplier(count: int) -> str:
    """The prefix for so many equal groups that have substituents of their own."""
    return ["", "bis", "tris"][count - 1] if count <= 3 else f"{multiplier(count)}kis"


@cache
def stem(carbons: int) -> str:
    """What stands before -ane or -yl for a chain of this length."""
    return _SHORT_CHAINS.get(carbons) or multiplier(carbons).removesuffix("a")


@cache
def carbons_by_stem() -> dict[str, int]:
    return {stem(carbons): carbons for carbons in range(1, MAX_NUMERAL + 1)}


@cache
def counts_by_multiplier() -> dict[str, int]:
    counts = range(2, MAX_NUMERAL + 1)
    return {spell(count): count for spell in (multiplier, compound_multiplier) for count in counts}
