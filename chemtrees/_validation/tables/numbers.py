"""The numbers of one column, as a program printed them, a paper set them or a spreadsheet saved them."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal
from fractions import Fraction
from statistics import median_low

from chemtrees._reading.cells import FRACTION, POWER_OF_TEN, without_footnote
from chemtrees._validation.answers import Answer, printed

_MARKS = ",."
_NO_ANSWER = re.compile(r"-999([.,]0*)?")  # Dragon's
_WITH_EXPONENT = re.compile(rf"([+-]?[\d.,]+){POWER_OF_TEN.pattern}")
_WITH_SPACES = re.compile(r"[+-]? ?(\d+|\d{1,3}([\s'’]\d{3})+)([.,](\d{3}\s)*\d*)?")
# The second form of each is the Indian one, as in 12,34,567.
_WITH_THOUSANDS = {
    mark: re.compile(rf"[+-]?[1-9](\d{{0,2}}|\d?(\{mark}\d\d)+)(\{mark}\d{{3}})+(\{other}\d+)?")
    for mark, other in (",.", ".,")
}
_HAS_TWO_READINGS = re.compile(r"[+-]?[1-9]\d{0,2}([.,])\d{3}")
_MUCH_SHORTER = 2  # digits


@dataclass(frozen=True)
class NumberReader:
    """Reads the numbers of one column.

    One cell cannot show whether 1,975 is 1975 or 1.975. It is 1975 if its mark is among `thousands_marks`.
    `usual_last_digit` (a power of ten) and `usual_digits` say how precisely most of the column is printed.
    `with_a_footnote` keeps the first cell that was read without its footnote mark.
    """

    thousands_marks: str = ""
    usual_last_digit: int | None = None
    usual_digits: int = 0
    with_a_footnote: list[str] = field(default_factory=list, compare=False)

    def plain(self, cell: str) -> str:
        """The number as Python writes it. Text of an unknown form comes back as it is."""
        if cell.isdigit() or ("." not in self.thousands_marks and cell.replace(".", "", 1).isdigit()):
            return cell  # nearly every cell
        text = _tidied(cell)
        if with_exponent := _WITH_EXPONENT.fullmatch(text):
            exponent = next(filter(None, with_exponent.groups()[1:]))
            exponent = unicodedata.normalize("NFKC", exponent).replace("−", "-")
            return f"{with_exponent[1].replace(',', '.')}e{exponent}"
        if _WITH_SPACES.fullmatch(text) and re.search(r"[\s'’]", text):
            return re.sub(r"[\s'’]", "", text).replace(",", ".")
        for mark, grouped in _WITH_THOUSANDS.items():
            if grouped.fullmatch(text) and (mark in self.thousands_marks or not has_two_readings(text)):
                return text.replace(mark, "").replace(",", ".")
        return text.replace(",", ".")

    def __call__(self, cell: str) -> Answer:
        text = self.plain(cell)
        answer = None if _NO_ANSWER.fullmatch(cell.strip()) else printed(text) or _fraction(text)
        if answer is None:
            return self._answer_in_other_text(cell)
        if answer.value != answer.value:
            return Answer(failure="raised", detail="nan, which is no answer")
        if self.usual_last_digit is None or answer.last_digit is None:
            return answer
        return answer._replace(column_digit=self._digit_of_the_column(text, self.usual_last_digit))

    def _answer_in_other_text(self, cell: str) -> Answer:
        if cell in ("-", "–", "—"):  # a paper's way to say that there is no value
            return Answer(failure="raised", detail="a dash")
        if (number := without_footnote(cell)) == cell:
            return Answer(
                failure="raised", detail=f"a cell with no number ({cell!r})" if cell else "an empty cell"
            )
        if not self.with_a_footnote:
            self.with_a_footnote.append(cell)
        return self(number)

    def _digit_of_the_column(self, text: str, usual_last_digit: int) -> int | None:
        """Where a much shorter cell would end if it were printed as its column is. None for other cells."""
        last_digit, digits = _precision(text)
        with_usual_digits = last_digit - (self.usual_digits - digits)
        if "e" in text.lower():
            expected = with_usual_digits
        else:  # the column may have a fixed number of decimals, or of significant digits
            expected = max(usual_last_digit, with_usual_digits)
        is_much_shorter = last_digit >= min(usual_last_digit, expected) + _MUCH_SHORTER
        return expected if is_much_shorter and expected < last_digit else None

    def with_precision_of(self, sample: Iterable[str]) -> "NumberReader":
        """The same reader, which also knows how precisely most of these cells are printed."""
        precisions = [_precision(self.plain(cell)) for cell in sample if _shows_precision(self(cell))]
        if not precisions:
            return self
        decimals = median_low(-last_digit for last_digit, _ in precisions)
        digits = median_low(digits for _, digits in precisions)
        return replace(self, usual_last_digit=-decimals, usual_digits=digits)


def _tidied(cell: str) -> str:
    return cell.strip().strip("$").replace("−", "-")


def _fraction(text: str) -> Answer | None:
    """A fraction is exact, so it has no last digit."""
    if not (parts := FRACTION.fullmatch(text)) or not int(parts["below"]):
        return None
    value = int(parts["whole"] or 0) + Fraction(int(parts["above"]), int(parts["below"]))
    if text.startswith("-"):
        value = -value
    return Answer(int(value) if value.denominator == 1 else float(value))


def _shows_precision(answer: Answer) -> bool:
    return answer.last_digit is not None and answer.value != 0


def _precision(text: str) -> tuple[int, int]:
    """The power of ten of the last digit, and the number of significant digits."""
    _, digits, exponent = Decimal(text).as_tuple()
    return int(exponent), len(digits)


def has_two_readings(cell: str) -> bool:
    return bool(_HAS_TWO_READINGS.fullmatch(_tidied(cell)))


def possible_readers(sample: Sequence[str], are_integers: bool) -> list[NumberReader]:
    """The ways to read a column, the likeliest first. There are two if no cell shows what 1,330 means."""
    texts = {_tidied(cell) for cell in sample if "," in cell or "." in cell}
    texts = {text for text in texts if not _NO_ANSWER.fullmatch(text)}
    unsure = {text for text in texts if has_two_readings(text)}
    decimal_marks, thousands_marks = _marks_shown(texts - unsure)
    if decimal_marks or are_integers:  # a column has at most one decimal mark, and integers need none
        likeliest = set(_MARKS) - decimal_marks
    else:
        likeliest = thousands_marks
    open_marks = {text[-4] for text in unsure} - decimal_marks - thousands_marks
    if not open_marks:
        return [_reader(likeliest)]
    with_thousands, with_decimals = _reader(likeliest | open_marks), _reader(likeliest - open_marks)
    are_zero_decimals = len(unsure) > 1 and all(text.endswith("000") for text in unsure)
    if open_marks <= likeliest and not are_zero_decimals:
        return [with_thousands, with_decimals]
    return [with_decimals, with_thousands]


def _reader(thousands_marks: set[str]) -> NumberReader:
    return NumberReader("".join(sorted(thousands_marks)))


def _marks_shown(texts: Iterable[str]) -> tuple[set[str], set[str]]:
    """The decimal marks and the marks of thousands, in numbers that have only one reading."""
    decimal_marks, thousands_marks = set(), set()
    for text in texts:
        grouping = {mark for mark, grouped in _WITH_THOUSANDS.items() if grouped.fullmatch(text)}
        thousands_marks |= grouping
        if grouping or _WITH_SPACES.fullmatch(text) or _WITH_EXPONENT.fullmatch(text):
            decimal_marks |= (set(text) & set(_MARKS)) - grouping
    return decimal_marks, thousands_marks
