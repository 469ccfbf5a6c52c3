"""Array-likes as arrays, with nothing rounded, unmasked or mistaken for a number."""

from collections.abc import Sequence
from itertools import chain
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
# ArrayLike would leave out None among caps, Decimal, Fraction and mappings by label.
Data = Any

WHOLE_DOUBLES_END = 2.0**53
_SEQUENCES = frozenset({list, tuple})
_NUMBERS = frozenset({int, float})


def array_of(data: Data) -> Array:
    """np.asarray, but a mixture that it would round, or turn into text, stays objects. Ragged data is a ValueError."""
    if type(data) is np.ndarray and data.dtype.kind in "biufO":
        return data
    if isinstance(data, list | tuple):
        return _of_lists(data)
    if hasattr(data, "iloc"):
        return _exactly(data, is_mixed=data.ndim > 1 or data.dtype != np.float64)
    if isinstance(data, np.ma.MaskedArray):
        cells = array_of(data.data)
        return np.where(data.mask, np.array(None), cells.astype(object)) if np.ma.is_masked(data) else cells
    # polars and Arrow would find one type for all cells themselves, and round to it.
    if named := named_columns(data):
        return side_by_side(named[1])
    for lister in "to_list", "to_pylist":
        if hasattr(data, lister):
            return _of_lists(getattr(data, lister)())
    return _exactly(data, is_mixed=not isinstance(data, np.ndarray | np.generic))


def named_columns(data: Data) -> tuple[list[str], list[Data]] | None:
    """Those of a polars or Arrow table."""
    if hasattr(data, "get_columns"):
        return data.columns, data.get_columns()
    return (data.schema.names, data.columns) if hasattr(data, "num_columns") else None


def side_by_side(columns: Sequence[Data]) -> Array:
    return join([array_of(column)[np.newaxis] for column in columns]).swapaxes(0, 1) if columns else np.empty((0, 0))


def join(arrays: Sequence[Array]) -> Array:
    """np.concatenate, with the care of array_of."""
    joined = np.concatenate(arrays)
    if joined.dtype.kind == "f" and may_be_rounded(joined) and any(array.dtype.kind != "f" for array in arrays):
        return np.concatenate(arrays, dtype=object)
    return joined


def shaped(data: Data) -> Array | None:
    """None if the data is ragged."""
    try:
        return array_of(data)
    except ValueError:
        return None


def shape_of(array: Array | None) -> str:
    if array is None:
        return "is ragged"
    return f"has shape {array.shape}" if array.ndim else f"is {array.item()!r:.60}"


def is_list(data: Data) -> bool:
    return hasattr(data, "__len__") and not isinstance(data, str | bytes) and getattr(data, "ndim", 1) > 0


def may_be_rounded(floats: Array) -> bool:
    return floats.itemsize >= 4 and bool((np.abs(floats) >= WHOLE_DOUBLES_END).any())


def frozen(array: Array) -> Array:
    array.flags.writeable = False
    return array


def _of_lists(data: Sequence[Any]) -> Array:
    cells, shape = data, [len(data)]
    while (types := set(map(type, cells))) and types <= _SEQUENCES:
        lengths = set(map(len, cells))
        if len(lengths) > 1:
            raise ValueError("the lists differ in length")
        shape += lengths
        cells = list(chain.from_iterable(cells))
    # NumPy would look only at the data of an array within a list.
    if not types <= _NUMBERS and any(hasattr(kind, "__array__") and not _is_number(kind) for kind in types):
        if types == {np.ndarray} and len({(cell.dtype, cell.shape) for cell in cells}) == 1:
            return array_of(np.array(cells)).reshape(*shape, *cells[0].shape)
        cells = [array_of(cell).tolist() if hasattr(cell, "__array__") else cell for cell in cells]
    array = _exactly(cells, is_mixed=types != {float})
    return array.reshape(*shape, *array.shape[1:])


def _is_number(kind: type) -> bool:
    return not issubclass(kind, np.timedelta64) and issubclass(kind, np.number | np.bool_)


def _exactly(data: Data, is_mixed: bool) -> Array:
    array = np.asarray(data)
    kind = array.dtype.kind
    if kind in "biuO" or (kind == "f" and not (is_mixed and may_be_rounded(array))):
        return array
    if kind in "mM":
        # As objects, times in nanoseconds would turn into integers.
        return array.astype(str).astype(object)
    return np.asarray(data.astype(object) if hasattr(data, "iloc") else data, dtype=object)
