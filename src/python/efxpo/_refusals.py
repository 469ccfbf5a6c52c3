"""The errors for a cell that cannot be sent, and for what the server refuses."""

import numpy as np

from ._arrays import Array
from ._errors import InstanceError
from ._labels import Labels, first_row, label_at, relabelled
from ._numbers import is_missing
from .v1 import allocation_pb2 as pb

NO_COMMON_UNIT = (
    "beside a number that is no double, each row is sent as integers, and this row's ratio does not fit 64 bits"
)
_WHOLE = "a whole number from 0 to 2^64 - 1"
_DEMANDS = {
    "values": "values must be finite numbers of zero or more",
    "supply": f"a supply must be {_WHOLE}",
    "weights": "weights must be finite numbers above 0 whose proportions fit 64 bits",
    "counts": f"a count must be {_WHOLE}",
    "caps": f"a cap must be {_WHOLE}, or None",
    "minimums": f"a minimum must be {_WHOLE}, or None",
    "bans": "a ban must be True or False",
}


def refusal(
    name: str, cells: Array, at: tuple[int, ...], labels: Labels | None = None, demand: str | None = None
) -> InstanceError:
    """The error for one cell, which is named as it would be indexed."""
    cell = cells[at]
    cell = cell.item() if isinstance(cell, np.generic) else cell
    axes = (labels or Labels())[name == "supply" :]
    place = ", ".join(repr(label_at(axis, i)) for axis, i in zip(axes, at, strict=False))
    found = "missing" if is_missing(cell) else f"{cell!r:.60}"
    demand = demand or _DEMANDS.get(name.rpartition("_")[2], f"a number of copies must be {_WHOLE}")
    return InstanceError(f"{name}[{place}] is {found}: {demand}", row=None if name == "supply" else at[0])


def accepted(name: str, cells: Array, result: tuple[Array, Array], labels: Labels, demand: str | None = None) -> Array:
    """The numbers that the cells were converted to, unless one of them was refused."""
    numbers, refused = result
    if len(refused):
        raise refusal(name, cells, tuple(map(int, np.unravel_index(refused[0], cells.shape))), labels, demand)
    return numbers


def error_of(error: pb.Error, instance: int | None, labels: Labels | None = None) -> InstanceError:
    known = error.code in pb.ErrorCode.values()
    code = pb.ErrorCode.Name(error.code).removeprefix("ERROR_CODE_") if known else str(error.code)
    return InstanceError(relabelled(error.message, labels), instance=instance, row=first_row(error.message), code=code)
