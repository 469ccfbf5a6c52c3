"""A problem of any number of kinds, from the caller's data to the contract's message."""

from collections.abc import Mapping
from typing import Any, TypedDict

import numpy as np

from . import _numbers
from ._arrays import Array, Data, is_list, shape_of, shaped
from ._divisions import Problem, as_table
from ._errors import InstanceError
from ._history import read_history
from ._instances import read_rules
from ._labels import Labels, line_of, table_by_label
from ._messages import rules_of
from ._refusals import NO_COMMON_UNIT, accepted
from ._sheet import Sheet
from ._weights import as_shares
from .v1 import allocation_pb2 as pb


class DivideOptions(TypedDict, total=False):
    """The keywords of a problem. Client.divide describes them."""

    weights: Data
    total_caps: Data
    total_minimums: Data
    caps: Data
    minimums: Data
    bans: Data
    history: Data
    chores: bool
    lottery: int | None


_BOUNDS = {
    "total_caps": _numbers.as_caps,
    "total_minimums": _numbers.as_minimums,
    "caps": _numbers.as_caps,
    "minimums": _numbers.as_minimums,
}


def read_problem(values: Data, supply: Data, options: Mapping[str, Any]) -> Problem:
    rules = read_rules(options, DivideOptions)
    given = {name: data for name, data in options.items() if data is not None}
    sheet = Sheet(values, supply, given)
    labels = sheet.labels
    lists = {"supply": accepted("supply", sheet.supply, _numbers.as_counts(sheet.supply), labels)}
    if "weights" in given:
        cells = sheet.column("weights", given["weights"], may_lack=False)
        lists["weights"] = accepted("weights", cells, as_shares(cells), labels)
    lists |= {name: _read_bound(sheet, name, given[name]) for name in _BOUNDS if name in given}
    if "bans" in given:
        caps = lists.get("caps", np.uint64(_numbers.NO_CAP))
        lists["caps"] = np.where(_read_bans(sheet, given["bans"]), np.uint64(0), caps)
    if "history" in given:
        lists["history"] = read_history(sheet, given["history"], lists.get("weights"))
    numbers = _read_values(sheet, lists.get("caps"))
    lists["values" if numbers.dtype.kind == "f" else "integers"] = numbers
    fields: dict[str, Any] = {name: array.ravel().tolist() for name, array in lists.items()}
    return Problem(pb.Problem(**fields, rules=rules_of(rules)), labels, numbers.shape)


def read_problem_of_many(values: Data, supply: Data, options: Mapping[str, Any]) -> Problem:
    """Keeps the error in place of raising it."""
    try:
        return read_problem(values, supply, options)
    except InstanceError as error:
        return refused_problem(error)


def refused_problem(error: InstanceError) -> Problem:
    """Holds the place of a bad problem. It is empty, so the server answers it with an error too."""
    return Problem(pb.Problem(), Labels(), (0, 0), error.with_traceback(None))


def read_copies(problem: Problem, copies: Data) -> list[int]:
    cells = shaped(table_by_label("copies", as_table(copies), problem.labels))
    if cells is None or cells.shape != problem.shape:
        raise InstanceError(f"copies {shape_of(cells)}: it must have the shape of the values, {problem.shape}")
    return list(accepted("copies", cells, _numbers.as_counts(cells), problem.labels).ravel().tolist())


def _read_values(sheet: Sheet, caps: Array | None) -> Array:
    cells = sheet.values
    numbers, refused = _numbers.as_values(cells)
    if len(refused) and caps is not None:
        # What a row may not have needs no value, and the server does not read the one that stands in.
        refused = np.array([at for at in refused if caps.flat[at] or not _numbers.is_blank(cells.flat[at])], np.intp)
    accepted("values", cells, (numbers, refused), sheet.labels)
    if numbers.dtype != object:
        return numbers
    integers = _numbers.in_own_units(numbers)
    return accepted("values", cells, integers, sheet.labels, NO_COMMON_UNIT)


def _read_bound(sheet: Sheet, name: str, data: Data) -> Array:
    cells = sheet.column(name, data, may_lack=True) if name.startswith("total") else sheet.grid(name, data)
    if name.endswith("caps") and _has_truth_values(cells):
        raise InstanceError(f"{name} has True or False, which would count as 1 or 0: give numbers, or use bans")
    return accepted(name, cells, _BOUNDS[name](cells), sheet.labels)


def _read_bans(sheet: Sheet, data: Data) -> Array:
    if isinstance(data, Mapping):
        data = {kind: _as_flags(sheet, kind, rows) for kind, rows in data.items()}
    cells = sheet.grid("bans", data)
    flags, refused = _numbers.as_minimums(cells)
    return accepted("bans", cells, (flags > 0, np.union1d(refused, np.flatnonzero(flags > 1))), sheet.labels)


def _as_flags(sheet: Sheet, kind: Any, data: Data) -> Data:
    """Who is banned from one kind may be said by their labels, in place of a truth value for each row."""
    if isinstance(data, str):
        return data if sheet.has_column(data) else {data: True}
    if isinstance(data, int | np.integer) and not isinstance(data, bool):
        return {data: True}
    if not is_list(data) or line_of(data):
        return data
    cells = shaped(data)
    if cells is not None and _has_truth_values(cells):
        return data
    if len(data) == sheet.rows and set(data) <= {0, 1}:
        raise InstanceError(
            f"bans[{kind!r}] has a 0 or 1 for each row, and those could be labels of rows: give True and False"
        )
    return dict.fromkeys(data, True)


def _has_truth_values(cells: Array) -> bool:
    return cells.dtype == bool or (cells.dtype == object and any(isinstance(c, bool | np.bool_) for c in cells.flat))
