"""The contract's rank order, which places the rows in a reply that omits them."""

from decimal import Decimal

import numpy as np

from ._arrays import Array
from ._numbers import exact

# Far above the rounding of a difference of two logarithms.
_TOO_CLOSE = 1e-9


def rank_order(values: Array, lottery: int) -> Array:
    """The rows that value nothing, then the others by ascending exact ratio. Ties go by row, or by ticket."""
    first, second = values.T
    both = (first > 0) & (second > 0)
    levels = np.select([first > 0, second > 0], [-1, len(values)], -2)
    levels[both] = _levels(values[both])
    return np.lexsort((tickets(lottery, len(values)), levels)) if lottery else np.argsort(levels, kind="stable")


def tickets(seed: int, count: int) -> Array:
    """The first outputs of SplitMix64."""
    z = np.uint64(seed) + np.arange(1, count + 1, dtype=np.uint64) * np.uint64(0x9E3779B97F4A7C15)
    z = (z ^ (z >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    z = (z ^ (z >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    mixed: Array = z ^ (z >> np.uint64(31))
    return mixed


def _levels(values: Array) -> Array:
    """Numbers from 0 that compare as the rows' ratios do. Floats sort them, and fractions settle what is close."""
    logarithms = np.log(values.astype(np.float64))
    # A subnormal double can be far from its shortest decimal.
    for row, good in np.argwhere(values < np.finfo(np.float64).tiny).tolist():
        logarithms[row, good] = float(Decimal(repr(values[row, good].item())).ln())
    estimates = logarithms[:, 1] - logarithms[:, 0]
    order = np.argsort(estimates)
    levels = np.empty(len(values), np.intp)
    levels[order] = np.arange(len(values))
    edges = np.flatnonzero(np.diff(estimates[order], prepend=-np.inf, append=np.inf) > _TOO_CLOSE)
    for run in np.flatnonzero(np.diff(edges) > 1):
        rows = order[edges[run] : edges[run + 1]]
        pairs = list(map(tuple, values[rows].tolist()))
        ratios = {pair: exact(pair[1]) / exact(pair[0]) for pair in set(pairs)}
        places = {ratio: place for place, ratio in enumerate(sorted(set(ratios.values())), edges[run])}
        place_of = {pair: places[ratio] for pair, ratio in ratios.items()}
        levels[rows] = [place_of[pair] for pair in pairs]
    return levels
