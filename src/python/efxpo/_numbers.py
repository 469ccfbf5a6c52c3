"""Array-likes to the contract's doubles and integers, with nothing rounded.

A float stands for the shortest decimal that reads back as it. Each conversion returns the numbers, and the flat
positions of the cells that it refuses. Those are replaced by 1, so that the neighbouring instances can still be sent.
"""

import math
from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
Number = int | float | Fraction

LARGEST = 2**64 - 1
NO_CAP = LARGEST
UINT64 = np.dtype("<u8")
DOUBLE = np.dtype("<f8")
_WHOLE_DOUBLES_END = 2.0**53
_BITS_OF_INFINITY = np.uint64(0x7FF0_0000_0000_0000)
_NONE_REFUSED: Array = np.empty(0, np.intp)


def array_of(data: Any) -> Array:
    """np.asarray, but a mixture that it would round, or turn into text, stays objects. Ragged data is a ValueError."""
    if isinstance(data, np.ma.MaskedArray):
        data = np.array(data.tolist(), dtype=object) if np.ma.is_masked(data) else data.data
    array = np.asarray(data)
    kind = array.dtype.kind
    if kind in "biuO" or (kind == "f" and (isinstance(data, np.ndarray) or not _may_be_rounded(array))):
        return array
    return np.asarray(data.astype(object) if hasattr(data, "iloc") else data, dtype=object)


def join(arrays: Sequence[Array]) -> Array:
    """np.concatenate, with the same care."""
    joined = np.concatenate(arrays)
    if joined.dtype.kind == "f" and _may_be_rounded(joined) and any(array.dtype.kind != "f" for array in arrays):
        return np.concatenate(arrays, dtype=object)
    return joined


def exact(number: Number) -> Fraction:
    return Fraction(repr(number)) if isinstance(number, float) else Fraction(number)


def is_missing(cell: Any) -> bool:
    # By name, because pandas is optional.
    return cell is None or type(cell).__name__ == "NAType" or (isinstance(cell, float) and math.isnan(cell))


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


def in_own_units(numbers: Array, sizes: Sequence[int]) -> tuple[Array, Array]:
    """Integers in the same proportions, within each run of so many numbers. A run that passes 64 bits is refused."""
    integers: list[int] = []
    cells = numbers.ravel().tolist()
    for size in sizes:
        run = [exact(number) for number in cells[len(integers) : len(integers) + size]]
        scale = math.lcm(*(number.denominator for number in run))
        scaled = [int(number * scale) for number in run]
        unit = math.gcd(*scaled) if max(scaled, default=0) > LARGEST else 1
        integers += [number // unit for number in scaled]
    return as_counts(np.array(integers, dtype=object).reshape(numbers.shape))


def as_counts(cells: Array) -> tuple[Array, Array]:
    """Whole numbers from 0 to 2^64 - 1."""
    return _whole(_numbers(cells))


def as_caps(cells: Array) -> tuple[Array, Array]:
    """Counts, where a missing or infinite cell is no cap."""
    numbers = _numbers(cells)
    absent = (numbers != numbers) | (numbers == math.inf)
    caps, refused = _whole(np.where(absent, 0, numbers))
    return np.where(absent, np.uint64(NO_CAP), caps).astype(UINT64, copy=False), refused


def as_weights(cells: Array, sizes: Array) -> tuple[Array, Array]:
    """Numbers above zero, as integers in the same proportions within each instance."""
    numbers = _numbers(cells)
    with np.errstate(invalid="ignore"):
        numbers, refused = _keep(numbers, (numbers > 0) & (numbers < math.inf))
    if numbers.dtype.kind in "biu":
        return numbers.astype(UINT64, copy=False), refused
    if numbers.dtype.kind == "f":
        # No two decimals of up to 15 digits are the same double, so one that reads back is the shortest.
        for scale in (10.0**places for places in range(16)):
            scaled = np.rint(numbers * scale)
            if scaled.max(initial=0) >= 1e15:
                break
            if (scaled / scale == numbers).all():
                return scaled.astype(UINT64), refused
    weights, too_long = in_own_units(numbers, sizes.tolist())
    return weights, np.union1d(refused, too_long)


def _are_plainly_values(numbers: Array) -> bool:
    """In one quick pass, which may say no to good numbers."""
    if numbers.dtype == DOUBLE:
        # Read as an integer, a negative double or a NaN is above infinity.
        return bool(numbers.view(UINT64).max(initial=0) < _BITS_OF_INFINITY)
    return numbers.dtype != object and bool(numbers.min(initial=0) >= 0)


def _whole(numbers: Array) -> tuple[Array, Array]:
    if numbers.dtype == object or (numbers.dtype.kind == "f" and _may_be_rounded(numbers)):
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
    if isinstance(cell, int | np.integer | np.bool_):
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
    if isinstance(number, float) or (isinstance(number, int) and number < _WHOLE_DOUBLES_END):
        return True
    return number < 1e308 and exact(float(number)) == number


def _may_be_rounded(floats: Array) -> bool:
    return bool((np.abs(floats) >= _WHOLE_DOUBLES_END).any())
