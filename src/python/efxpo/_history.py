"""What each row has had in earlier rounds."""

import warnings
from typing import Any

import numpy as np

from ._arrays import Array, Data, shape_of, shaped
from ._divisions import Division, as_table
from ._errors import InstanceError
from ._labels import ANY_LABEL, Axis, Labels, are_same, brief, frame_of, label_at, listed, name_kinds, places
from ._numbers import as_counts
from ._refusals import accepted
from ._sheet import Sheet


def read_history(sheet: Sheet, history: Data, weights: Array | None) -> Array:
    """The sum of one round or several. Rows and kinds that have since left are passed over."""
    rounds = history if _is_several(history) else [history]
    totals = np.zeros(sheet.values.shape, object)
    rows_seen, kinds_seen = np.zeros(sheet.rows, bool), np.zeros(sheet.kinds, bool)
    for earlier in rounds:
        rows, kinds, copies = _read_round(sheet, as_table(earlier))
        np.add.at(totals, np.ix_(rows, kinds), copies.astype(object))
        rows_seen[rows] = kinds_seen[kinds] = True
    if len(rounds):
        _level_newcomers(totals, rows_seen, np.ones(sheet.rows, object) if weights is None else weights.astype(object))
        _note(sheet.labels.rows, rows_seen, "they start level with the others")
        _note(sheet.labels.kinds, kinds_seen, "nobody has had any")
    return accepted("history", totals, as_counts(totals), sheet.labels)


def _is_several(history: Data) -> bool:
    if not isinstance(history, list | tuple):
        return getattr(history, "ndim", 0) == 3
    if not history or isinstance(history[0], Division) or frame_of("history", history[0]):
        return True
    first = shaped(history[0])
    return first is not None and first.ndim == 2


def _read_round(sheet: Sheet, data: Data) -> tuple[Array, Array, Array]:
    """Positions among the sheet's rows and kinds, and the copies for them."""
    frame = frame_of("history", data)
    rows, columns = frame.labels if frame else Labels()
    kinds, picks = np.arange(sheet.kinds), None
    if name_kinds(columns, sheet.labels.kinds):
        found = np.array(places("history", columns, sheet.labels.kinds, may_lack=True, spare=ANY_LABEL))
        kinds, picks = kinds[found >= 0], found[found >= 0].tolist()
        if not picks:
            raise InstanceError(f"history has none of the columns {brief(sheet.labels.kinds)}")
    cells = frame.cells(picks) if frame else shaped(data)
    owners = np.arange(sheet.rows)
    if rows is not None and sheet.labels.rows is not None and not are_same(rows, sheet.labels.rows):
        owners = _owners(rows, sheet.labels.rows)
    if cells is None or cells.shape != (len(owners), len(kinds)):
        raise InstanceError(f"history {shape_of(cells)}: without labels, a round needs shape {sheet.values.shape}")
    owners, cells = owners[owners >= 0], cells[owners >= 0]
    copies, refused = as_counts(cells)
    if len(refused):
        # Put where the sheet has it, so that the error has its labels and its row.
        row, kind = divmod(int(refused[0]), len(kinds))
        blamed = np.zeros(sheet.values.shape, object)
        blamed[owners[row], kinds[kind]] = cells[row, kind]
        accepted("history", blamed, as_counts(blamed), sheet.labels)
    return owners, kinds, copies


def _owners(given: Axis, rows: Axis) -> Array:
    """The row of each line, or -1. Lines of one name add up, as when several rounds are one frame."""
    names = listed(given)
    distinct: list[Any] = list(dict.fromkeys(names))
    found = places("history", distinct, rows, may_lack=True, spare=set(distinct))
    row_of = {distinct[at]: row for row, at in enumerate(found) if at >= 0}
    if not row_of:
        raise InstanceError(f"history has none of the rows {brief(rows)}: give it the index of the values")
    return np.array([row_of.get(name, -1) for name in names])


def _level_newcomers(totals: Array, seen: Array, weights: Array) -> None:
    """With nothing to their name, they would be handed every chore, or every good, until they had caught up."""
    totals[~seen] = np.outer(weights[~seen], totals.sum(axis=0)) // weights[seen].sum()


def _note(axis: Axis, seen: Array, outcome: str) -> None:
    if new := [label_at(axis, at) for at in np.flatnonzero(~seen)[:11].tolist()]:
        warnings.warn(f"history has nothing labelled {brief(new)}, so {outcome}", stacklevel=5)
