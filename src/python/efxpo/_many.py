"""The batches of solve_many, from one array or from lists."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from itertools import chain
from typing import Any

import numpy as np

from ._arrays import Array, Data, array_of, is_list, join, shape_of, shaped
from ._batches import BATCH_INSTANCES, BATCH_ROWS, Batch, batches_of, checked, parts
from ._errors import InstanceError
from ._instances import Rules, read_one_of_many, read_rules
from ._labels import Line, frame_of, is_plain


def many(values: Data, supply: Data, options: Mapping[str, Any]) -> tuple[int, int, Iterator[Batch]]:
    """How many instances there are, a bound on their rows, and their batches."""
    rules = read_rules(options)
    given = {"supply": supply, **{name: options[name] for name in rules.lists}}
    if hasattr(values, "__array__") and (array := array_of(values)).ndim != 1:
        if array.ndim != 3 or array.shape[2] != 2:
            raise InstanceError(f"values {shape_of(array)}: k instances of n agents must have shape (k, n, 2)")
        count, rows, _ = array.shape
        spread = {name: _spread(name, data, count, 2 if name == "supply" else rows) for name, data in given.items()}
        regular = {name: cells for name, cells in spread.items() if cells is not None}
        if rows and len(regular) == len(given):
            return count, count * rows, _slices(array, regular.pop("supply"), regular, rules)
        values = array
    tables = list(values)
    each = {name: _for_each(name, data, len(tables)) for name, data in given.items()}
    sizes = [len(table) if is_list(table) else 0 for table in tables]
    return len(tables), sum(sizes), _ragged({"values": tables, **each}, sizes, rules, options)


def _slices(values: Array, supplies: Array, lists: dict[str, Array], rules: Rules) -> Iterator[Batch]:
    count, rows, _ = values.shape
    step = min(max(BATCH_ROWS // rows, 1), BATCH_INSTANCES)
    sizes = np.full(step, rows, "<u4")
    for start in range(0, count, step):
        part = slice(start, start + step)
        own = {name: cells[part].reshape(-1) for name, cells in lists.items()}
        yield from checked(
            Batch(start, sizes[: count - start], supplies[part], values[part].reshape(-1, 2), own, rules)
        )


def _ragged(each: dict[str, list[Data]], sizes: list[int], rules: Rules, options: Mapping[str, Any]) -> Iterator[Batch]:
    for part in parts(sizes):
        entries = {name: data[part] for name, data in each.items()}
        if batch := _in_bulk(part.start, entries, sizes[part], rules):
            yield from checked(batch)
        else:
            lines = (dict(zip(entries, line, strict=True)) for line in zip(*entries.values(), strict=True))
            instances = [read_one_of_many(own.pop("values"), own.pop("supply"), {**options, **own}) for own in lines]
            yield from batches_of(instances, part.start)


def _in_bulk(start: int, entries: dict[str, list[Data]], sizes: list[int], rules: Rules) -> Batch | None:
    """A short cut for plain lists or arrays of the right shapes, which does not read them one by one."""
    arrays = {}
    for name, data in entries.items():
        lengths = [2] * len(sizes) if name == "supply" else sizes
        if name in rules.lists and set(map(type, data)) <= {int, float}:
            array: Array | None = array_of(data).repeat(sizes)
        else:
            array = _end_to_end(data, lengths)
        if array is None or array.shape[1:] != ((2,) if name == "values" else ()) or array.dtype.kind not in "biufO":
            return None
        arrays[name] = array
    supplies, values = arrays.pop("supply").reshape(-1, 2), arrays.pop("values")
    return Batch(start, np.array(sizes, "<u4"), supplies, values, arrays, rules) if all(sizes) else None


def _end_to_end(data: list[Data], lengths: list[int]) -> Array | None:
    kinds = set(map(type, data))
    with suppress(TypeError, ValueError):
        if kinds == {np.ndarray} and list(map(len, data)) == lengths:
            # Among objects, times would have become integers.
            return joined if (joined := join(data)).dtype != object else None
        if kinds <= {list, tuple} and list(map(len, data)) == lengths:
            rows = list(chain.from_iterable(data))
            return array_of(rows) if is_plain(rows) else None
    return None


def _spread(name: str, data: Data, count: int, width: int) -> Array | None:
    """The data as an array with a line for each instance, or None if the lines have to be read one by one."""
    array = shaped(data)
    shapes = [(width,), (count, width)] if name == "supply" else [(), (width,), (count, width), (count, 1)]
    if array is not None and array.shape in shapes and (array.ndim == 2 or not _is_per_instance(data)):
        return np.broadcast_to(array, (count, width))
    if array is None or (array.ndim == 1 and _is_per_instance(data)):
        return None
    raise InstanceError(f"{name} {shape_of(array)}: it must have one of the shapes {', '.join(map(str, shapes))}")


def _for_each(name: str, data: Data, count: int) -> list[Data]:
    if not _is_per_instance(data):
        return [data] * count
    if len(data) != count:
        raise InstanceError(f"{name} has {len(data)} entries: there must be one for each of the {count} instances")
    if not isinstance(data, list | tuple) and (frame := frame_of(name, data)):
        return [Line(frame.labels.kinds, cells) for cells in frame.cells()]
    return list(data)


def _is_per_instance(data: Data) -> bool:
    if len(getattr(data, "shape", ())) > 1:
        return True
    return is_list(data) and not isinstance(data, Mapping) and (len(data) == 0 or any(map(is_list, data)))
