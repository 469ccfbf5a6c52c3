"""Arrays to the contract's doubles and integers, with nothing rounded.

A float stands for the shortest decimal that reads back as it. Each conversion returns the numbers, and the flat
positions of the cells that it refuses. Those are replaced by 1, so that the neighbouring instances can still be sent.
"""

import math
from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction
from typing import Any

import numpy as np

from ._arrays import WHOLE_DOUBLES_END, Array, may_be_rounded

Number = int | float | Fraction

LARGEST = 2**64 - 1
NO_CAP = LARGEST
UINT64 = np.dtype("<u8")
DOUBLE = np.dtype("<f8")
_BITS_OF_INFINITY = np.uint64(0x7FF0_0000_0000_0000)
_NONE_REFUSED: Array = np.empty(0, np.intp)


def exact(number: Number) -> Fraction:
    return Fraction(repr(number)) if isinstance(number, float) else Fraction(number)


def is_missing(cell: Any) -> bool:
    # By name, because pandas is optional.
    return cell is None or type(cell).__name__ == "NAType" or (isinstance(cell, float) and math.isnan(cell))


def is_blank(cell: Any) -> bool:
    """Missing or infinite, as people write what is out of the question."""
    number = _number(cell)
    return number != number or number == math.inf


def as_values(cells: Array) -> tuple[Array, Array]:
    """Numbers of zero or more. They stay objects if they are neither all integers nor all doubles: see in_own_units."""
    numbers = _numbers(cells)
    refused = _NONE_REFUSED
    if not _are_plainly_values(numbers):
        with np.errstate(invalid="ignore"):
            numbers, refused = _keep(numbers, (numbers >= 0) & (numbers < math.inf))
    if numbers.dtype != object:
        return numbers.astype(DOUBLE if numbers.dtype.kind == "f" else UINT64, copy=False), refused
    if all(isinstance(number, int) and number <= LARGEST for number in numbers.flat):
        return numbers.astype(UINT64), refused
    return (numbers.astype(DOUBLE) if all(map(_is_double, numbers.flat)) else numbers), refused


def in_own_units(table: Array) -> tuple[Array, Array]:
    """Integers in the same proportions within each row. A row that passes 64 bits is refused."""
    return as_counts(np.array([integers_of(row) for row in table.tolist()], dtype=object).reshape(table.shape))


def integers_of(numbers: Sequence[Number]) -> list[int]:
    """In exactly the same proportions, and within 64 bits if they can be."""
    fractions = [exact(number) for number in numbers]
    scale = math.lcm(*(fraction.denominator for fraction in fractions))
    scaled = [int(fraction * scale) for fraction in fractions]
    unit = math.gcd(*scaled) if max(scaled, default=0) > LARGEST else 1
    return [number // unit for number in scaled]


def as_counts(cells: Array) -> tuple[Array, Array]:
    """Whole numbers from 0 to 2^64 - 1."""
    return _whole(_numbers(cells))


def as_caps(cells: Array) -> tuple[Array, Array]:
    """Counts, where a missing or infinite cell is no cap."""
    numbers = _numbers(cells)
    absent = (numbers != numbers) | (numbers == math.inf)
    caps, refused = _whole(np.where(absent, 0, numbers))
    return np.where(absent, np.uint64(NO_CAP), caps).astype(UINT64, copy=False), refused


def as_minimums(cells: Array) -> tuple[Array, Array]:
    """Counts, where a missing cell is 0."""
    numbers = _numbers(cells)
    return _whole(np.where(numbers != numbers, 0, numbers))


def as_positive(cells: Array) -> tuple[Array, Array]:
    """Finite numbers above zero."""
    numbers = _numbers(cells)
    with np.errstate(invalid="ignore"):
        return _keep(numbers, (numbers > 0) & (numbers < math.inf))


def _are_plainly_values(numbers: Array) -> bool:
    """In one quick pass, which may say no to good numbers."""
    if numbers.dtype == DOUBLE:
        # Read as an integer, a negative double or a NaN is above infinity.
        return bool(numbers.view(UINT64).max(initial=0) < _BITS_OF_INFINITY)
    return numbers.dtype != object and bool(numbers.min(initial=0) >= 0)


def _whole(numbers: Array) -> tuple[Array, Array]:
    if numbers.dtype == object or (numbers.dtype.kind == "f" and may_be_rounded(numbers)):
        counts = [_count(number) for number in numbers.ravel().tolist()]
        numbers = np.array(counts, dtype=object).reshape(numbers.shape)
    good = numbers >= 0
    if numbers.dtype.kind == "f":
        good &= numbers == np.floor(numbers)
    numbers, refused = _keep(numbers, good)
    return numbers.astype(UINT64, copy=False), refused


def _count(number: Number) -> int:
    if not 0 <= number <= LARGEST:
        return -1
    fraction = exact(number)
    return fraction.numerator if fraction.denominator == 1 else -1


def _keep(numbers: Array, good: Array) -> tuple[Array, Array]:
    return (numbers, _NONE_REFUSED) if good.all() else (np.where(good, numbers, 1), np.flatnonzero(~good))


def _numbers(cells: Array) -> Array:
    if cells.dtype != object:
        return cells.astype(DOUBLE, copy=False) if cells.dtype.kind == "f" else cells
    return np.array([_number(cell) for cell in cells.flat], dtype=object).reshape(cells.shape)


def _number(cell: Any) -> Number:
    """NaN for a missing cell, and -1, which nothing accepts, for one that is no number."""
    if isinstance(cell, int | np.integer | np.bool_) and not isinstance(cell, np.timedelta64):
        return int(cell)
    if isinstance(cell, float | np.floating):
        return float(cell)
    if isinstance(cell, Decimal) and not cell.is_finite():
        return -1 if cell.is_snan() else float(cell)
    if isinstance(cell, Decimal | Fraction):
        fraction = Fraction(cell)
        return fraction.numerator if fraction.denominator == 1 else fraction
    return math.nan if is_missing(cell) else -1


def _is_double(number: Number) -> bool:
    if isinstance(number, float) or (isinstance(number, int) and number < WHOLE_DOUBLES_END):
        return True
    return number < 1e308 and exact(float(number)) == number
