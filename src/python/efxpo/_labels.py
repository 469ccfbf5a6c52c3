"""The names of rows and kinds: finding them in the caller's data, matching by them, and putting them in messages."""

import re
from collections import Counter
from collections.abc import Container, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from ._arrays import Array, Data, array_of, named_columns, side_by_side
from ._errors import InstanceError

# A pandas Index, or a sequence of labels. None stands for positions.
Axis = Any

FIRST_AND_SECOND = ("first", "second")
_PLACES = re.compile(r"\b(row|kind)(?: (\d+)|s (\d+(?:, \d+)* and \d+))\b")
_UNLABELLED = frozenset({list, tuple, np.ndarray, int, float})


class Labels(NamedTuple):
    rows: Axis = None
    kinds: Axis = None


class _Everything:
    def __contains__(self, _: object) -> bool:
        return True


ANY_LABEL = _Everything()


@dataclass(frozen=True)
class Line:
    """Cells under labels: a mapping, a Series, or a row of a Frame."""

    labels: Axis
    cells: Data

    def __array__(self, *_: object, **__: object) -> Array:
        return array_of(self.cells)


@dataclass(frozen=True)
class Frame:
    """A table with labels. Its source is a DataFrame, an array, or a list of columns."""

    labels: Labels
    source: Data

    def cells(self, picks: Sequence[int] | None = None) -> Array:
        """Of these columns, or of all. The others have no say in the type."""
        if isinstance(self.source, list):
            return side_by_side(self.source if picks is None else [self.source[i] for i in picks])
        by_position: Data = getattr(self.source, "iloc", self.source)
        return array_of(self.source if picks is None else by_position[:, list(picks)])


def is_plain(entries: Sequence[Data]) -> bool:
    """In one quick pass, whether none of them can have labels."""
    return set(map(type, entries)) <= _UNLABELLED


def line_of(data: Data) -> Line | None:
    if type(data) in _UNLABELLED:
        return None
    if isinstance(data, Mapping):
        return Line(list(data), list(data.values()))
    if hasattr(data, "iloc") and data.ndim == 1:
        return Line(data.index, array_of(data))
    return data if isinstance(data, Line) else None


def frame_of(name: str, data: Data) -> Frame | None:
    """A table of pandas, polars or Arrow, or a list of Series or mappings."""
    if isinstance(data, list | tuple):
        return None if is_plain(data) else _of_records(name, data)
    if type(data) is np.ndarray:
        return None
    if hasattr(data, "iloc"):
        return Frame(Labels(data.index, data.columns), data) if data.ndim == 2 else None
    if named := named_columns(data):
        return Frame(Labels(None, tuple(named[0])), list(named[1]))
    return data if isinstance(data, Frame) else None


def places(
    name: str, given: Axis, wanted: Axis, *, may_lack: bool = False, spare: Container[Any] = ()
) -> Sequence[int]:
    """Where each wanted label is among the given, or -1. A given label that is neither wanted nor spare is refused."""
    if are_same(given, wanted):
        return range(len(wanted))
    given, wanted = listed(given), listed(wanted)
    found, known = {label: at for at, label in enumerate(given)}, set(wanted)
    for label in () if may_lack else wanted:
        if label not in found:
            raise InstanceError(f"{name} has nothing labelled {label!r}: give the labels of the values, or a list")
    for label in given:
        if label not in known and label not in spare:
            raise InstanceError(f"{name} has the label {label!r}, which is not among {brief(wanted)}")
    # Rows of one name may look up one weight, but cannot share what is counted.
    for labels in [given] if spare is ANY_LABEL else [given, wanted]:
        for label, count in Counter(labels).items():
            if count > 1 and label in found and label in known:
                raise InstanceError(
                    f"{name} cannot be matched by label, because {label!r} stands {count} times: "
                    "make the labels unique, or give a list in the order of the values"
                )
    return [found.get(label, -1) for label in wanted]


def by_label(name: str, data: Data, labels: Axis, spare: Container[Any] = ()) -> Data:
    """Puts a mapping or a Series in the order of the labels. Other data is in that order already."""
    line = None if labels is None else line_of(data)
    if line is None:
        return data
    order = places(name, line.labels, labels, spare=spare)
    return line.cells[order] if isinstance(line.cells, np.ndarray) else [line.cells[at] for at in order]


def table_by_label(name: str, data: Data, labels: Labels) -> Data:
    """The same for a table, in both directions."""
    if isinstance(data, Mapping):
        data = by_label(name, data, labels.rows)
    frame = frame_of(name, data)
    if frame is None:
        return data
    rows, kinds = frame.labels
    cells = frame.cells(places(name, kinds, labels.kinds) if name_kinds(kinds, labels.kinds) else None)
    return cells if rows is None or labels.rows is None else cells[places(name, rows, labels.rows)]


def name_kinds(columns: Axis, kinds: Axis) -> bool:
    """Whether a table's columns are to be matched with the kinds. Those that it got by default are positions."""
    if columns is None or kinds is None:
        return False
    columns = tuple(listed(columns))
    are_default = columns in (FIRST_AND_SECOND, tuple(range(len(columns))))
    return not (are_default and set(columns).isdisjoint(listed(kinds)))


def are_same(one: Axis, other: Axis) -> bool:
    is_pandas = hasattr(one, "equals") and hasattr(other, "equals")
    return bool(one.equals(other) if is_pandas else listed(one) == listed(other))


def listed(axis: Axis) -> list[Any]:
    return list(axis.tolist() if hasattr(axis, "tolist") else axis)


def label_at(axis: Axis, position: int) -> Any:
    return position if axis is None or position >= len(axis) else listed(axis[position : position + 1])[0]


def brief(items: Axis) -> str:
    return f"{listed(items)}" if len(items) <= 10 else f"{listed(items[:10])}"[:-1] + ", ...]"


def relabelled(message: str, labels: Labels | None) -> str:
    """Puts labels where the server says "row 3", "kind 0" or "rows 1 and 2"."""

    def rename(place: re.Match[str]) -> str:
        axis = (labels or Labels())[place[1] == "kind"]
        noun, numbers = place[0].split(" ", 1)
        names = re.sub(r"\d+", lambda number: repr(label_at(axis, int(number[0]))), numbers)
        return names if names[0] in "'\"" else f"{noun} {names}"

    return _PLACES.sub(rename, message)


def first_row(message: str) -> int | None:
    """The position of the first row that the server names."""
    return next((int(place[2]) for place in _PLACES.finditer(message) if place[1] == "row" and place[2]), None)


def _of_records(name: str, records: Sequence[Data]) -> Frame | None:
    first = next(filter(None, map(line_of, records)), None)
    if first is None:
        return None
    rows = [by_label(f"{name}[{at}]", record, first.labels) for at, record in enumerate(records)]
    try:
        return Frame(Labels(None, first.labels), array_of(rows).reshape(len(rows), len(first.labels)))
    except ValueError:
        raise InstanceError(f"{name} is ragged: each row needs a number for each of {brief(first.labels)}") from None
