"""Weights as the contract's integers. Only their proportions matter."""

import math
from fractions import Fraction

import numpy as np

from ._arrays import Array
from ._numbers import LARGEST, UINT64, Number, as_counts, as_positive, integers_of

# No two decimals of up to 15 digits are the same double, so one that reads back is the shortest.
_SHORT_DECIMALS_END = 1e15
_LARGEST_DENOMINATOR = 10**6
# A few roundings of a double.
_NOISE = Fraction(1, 2**50)
# Rounded weights keep nine digits of the smallest.
_LEAST_ROUNDED = 10**9


def as_weights(cells: Array, sizes: Array) -> tuple[Array, Array]:
    """Solve's, for each instance. Decimals are exact wherever they fit, since an instance keeps its one answer."""
    numbers, refused = as_positive(cells)
    weights = _short(numbers)
    if weights is not None:
        return weights, refused
    integers: list[int] = []
    every = numbers.tolist()
    for size in sizes.tolist():
        run = every[len(integers) : len(integers) + size]
        exact = integers_of(run)
        integers += exact if max(exact, default=0) <= LARGEST else _simplest(run) or _rounded(run) or exact
    weights, too_long = as_counts(np.array(integers, dtype=object))
    return weights, np.union1d(refused, too_long)


def as_shares(cells: Array) -> tuple[Array, Array]:
    """Divide's. There 1/6 is half of 1/3, or the last digit of a double could decide who is envious."""
    weights, refused = as_weights(cells, np.array([len(cells)]))
    if not len(refused) and weights.max() >= _SHORT_DECIMALS_END:
        simplest = _simplest(as_positive(cells)[0].tolist())
        return weights if simplest is None else np.array(simplest, UINT64), refused
    return weights, refused


def _short(numbers: Array) -> Array | None:
    """A quick way for integers and short decimals."""
    if numbers.dtype.kind in "biu":
        return numbers.astype(UINT64, copy=False)
    for scale in (10.0**places for places in range(16 if numbers.dtype.kind == "f" else 0)):
        scaled: Array = np.rint(numbers * scale)
        if scaled.max(initial=0) >= _SHORT_DECIMALS_END:
            break
        if (scaled / scale == numbers).all():
            return scaled.astype(UINT64)
    return None


def _simplest(run: list[Number]) -> list[int] | None:
    """The small integers that computed shares were made from, if there are any."""
    if not _is_computed(run):
        return None
    ratios = {}
    least, unit = Fraction(min(run)), 1
    for weight in set(run):
        ratio = Fraction(weight) / least
        ratios[weight] = ratio.limit_denominator(_LARGEST_DENOMINATOR)
        unit = math.lcm(unit, ratios[weight].denominator)
        if unit > _LARGEST_DENOMINATOR or abs(ratios[weight] - ratio) > ratio * _NOISE:
            return None
    integers = {weight: int(ratio * unit) for weight, ratio in ratios.items()}
    return [integers[weight] for weight in run] if max(integers.values()) < _SHORT_DECIMALS_END else None


def _rounded(run: list[Number]) -> list[int] | None:
    scale = 2**63 / Fraction(max(run))
    is_close = _is_computed(run) and Fraction(min(run)) * scale >= _LEAST_ROUNDED
    return [round(Fraction(weight) * scale) for weight in run] if is_close else None


def _is_computed(run: list[Number]) -> bool:
    return any(isinstance(weight, float) for weight in run)
