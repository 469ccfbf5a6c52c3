"""The table of a problem, and the many forms in which a rule may be given beside it."""

from collections.abc import Container, Mapping, Sequence
from typing import Any

import numpy as np

from ._arrays import Array, Data, is_list, shape_of, shaped, side_by_side
from ._errors import InstanceError
from ._labels import Axis, Frame, Labels, brief, by_label, frame_of, line_of, listed, name_kinds, places


class Sheet:
    """Finds the cells of the values and the supply, and lays other data out like them. No number is checked here."""

    def __init__(self, values: Data, supply: Data, rules: Mapping[str, Any]) -> None:
        self._frame = frame_of("values", values)
        self._columns = listed(self._frame.labels.kinds) if self._frame else []
        named = line_of(supply)
        if self._frame:
            picks = self._picks(listed(named.labels) if named else None, rules)
            rows, kinds = self._frame.labels
            self.labels = Labels(rows, kinds[picks] if hasattr(kinds, "equals") else tuple(kinds[i] for i in picks))
            cells: Array | None = self._frame.cells(picks)
        else:
            are_positions = isinstance(supply, Mapping) and supply.keys() == set(range(len(supply)))
            kinds = range(len(supply)) if are_positions else named and named.labels
            self.labels = Labels(None, tuple(listed(kinds)) if named else None)
            cells = shaped(values)
        if cells is None or cells.ndim != 2 or not cells.size:
            raise InstanceError(f"values {shape_of(cells)}: it needs a row for each agent and a column for each kind")
        self.values = cells
        self.rows, self.kinds = cells.shape
        if named and len(named.labels) != self.kinds:
            raise InstanceError(f"supply names {len(named.labels)} kinds, but values has {self.kinds} columns")
        self.supply = self._spread("supply", by_label("supply", supply, self.labels.kinds), self.kinds, "kinds")

    def column(self, name: str, data: Data, *, may_lack: bool) -> Array:
        """A cell for each row: from one number, a list, a column's name, or a mapping or Series by label."""
        if isinstance(data, str):
            if self._frame is None:
                raise InstanceError(f"{name} is {data!r}, but only a DataFrame of values has columns to name")
            return self._frame.cells([self._place(name, data)])[:, 0]
        line = line_of(data)
        if line and (self.labels.rows is not None or isinstance(data, Mapping)):
            data = _picked(line.cells, places(name, line.labels, self.row_labels, may_lack=may_lack))
        return self._spread(name, data, self.rows, "rows")

    def grid(self, name: str, data: Data) -> Array:
        """A cell for each row and kind, or None: from a table, or from what `column` takes for each kind or for all."""
        if frame := frame_of(name, data):
            data = self._aligned(name, frame)
        elif each := self.by_kind(name, data):
            columns = (self.column(f"{name}[{kind!r}]", own, may_lack=True) for kind, own in each.items())
            return side_by_side(list(columns))
        elif isinstance(data, str):
            return side_by_side([self.column(name, data, may_lack=True)] * self.kinds)
        cells = shaped(data)
        if cells is None or cells.shape not in ((), (self.rows, self.kinds)):
            wanted = f"one number, one for each of the {self.kinds} kinds, or have shape {self.values.shape}"
            raise InstanceError(f"{name} {shape_of(cells)}: it must be {wanted}")
        return np.broadcast_to(cells, self.values.shape)

    def by_kind(self, name: str, data: Data) -> dict[Any, Data] | None:
        """The entry of each kind in order, if the data is a mapping, a Series or a flat list."""
        line = line_of(data)
        kinds = listed(range(self.kinds) if self.labels.kinds is None else self.labels.kinds)
        if line and (self.labels.kinds is not None or isinstance(data, Mapping)):
            order = places(name, line.labels, kinds, may_lack=True, spare=self._spare(name))
            return dict(zip(kinds, _picked(line.cells, order), strict=True))
        cells = shaped(data) if is_list(data) else None
        return dict(zip(kinds, cells, strict=True)) if cells is not None and cells.shape == (self.kinds,) else None

    def has_column(self, name: str) -> bool:
        return name in self._columns

    @property
    def row_labels(self) -> Axis:
        return range(self.rows) if self.labels.rows is None else self.labels.rows

    def _picks(self, names: list[Any] | None, rules: Mapping[str, Any]) -> list[int]:
        """The columns that are kinds, in the table's order: those that the supply names, or else that no rule does."""
        if names is None:
            taken = {column for rule in rules.values() for column in _strings_in(rule)}
            names = [column for column in self._columns if column not in taken]
        return sorted(self._place("supply", name) for name in names)

    def _place(self, name: str, column: Any) -> int:
        count = self._columns.count(column)
        if count != 1:
            found = f"{count} such columns" if count else f"no such column: it has {brief(self._columns)}"
            raise InstanceError(f"{name} names {column!r}, but values has {found}")
        return self._columns.index(column)

    def _spare(self, name: str) -> Container[Any]:
        """To forbid what is not being divided does no harm, but a minimum of it would not be met."""
        return () if name == "minimums" else self._columns

    def _aligned(self, name: str, frame: Frame) -> Array:
        rows, kinds = frame.labels
        if name_kinds(kinds, self.labels.kinds):
            picks = places(name, kinds, self.labels.kinds, may_lack=True, spare=self._spare(name))
            present = sorted(at for at in picks if at >= 0)
            if not present:
                return np.array(None)
            cells = _picked(frame.cells(present).T, [present.index(at) if at >= 0 else -1 for at in picks]).T
        else:
            cells = frame.cells()
        if rows is not None and self.labels.rows is not None:
            cells = _picked(cells, places(name, rows, self.labels.rows, may_lack=True))
        aligned: Array = cells
        return aligned

    @staticmethod
    def _spread(name: str, data: Data, length: int, what: str) -> Array:
        cells = shaped(data)
        if cells is None or cells.shape not in ((), (length,)):
            wanted = f"one number, or one for each of the {length} {what}"
            raise InstanceError(f"{name} {shape_of(cells)}: it must be {wanted}")
        return cells if cells.ndim else cells.repeat(length)


def _picked(cells: Data, order: Sequence[int]) -> Data:
    """The entries at these positions, with None for -1."""
    if not isinstance(cells, np.ndarray):
        return [None if at < 0 else cells[at] for at in order]
    if min(order, default=0) < 0:
        cells = np.concatenate([cells.astype(object), np.full((1, *cells.shape[1:]), None)])
    return cells[order]


def _strings_in(rule: Data) -> list[str]:
    entries = rule.values() if isinstance(rule, Mapping) else rule if isinstance(rule, list | tuple) else [rule]
    return [entry for entry in entries if isinstance(entry, str)]
