"""Where batches come from: one array, a list, or an iterable that may pause or never end."""

import threading
from collections.abc import Callable, Iterable, Iterator, Mapping, Sized
from itertools import repeat
from typing import Any

import numpy as np

from ._batches import BATCH_INSTANCES, BATCH_ROWS, Batch, batches_of, checked
from ._errors import InstanceError
from ._instances import Data, Instance, Rules, read, read_rules, refused, shape_of, shaped
from ._numbers import Array, array_of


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
    each = [_for_each(name, data, len(tables)) for name, data in given.items()]
    lines = zip(tables, *each, strict=True)
    instances = (_read(table, pair, dict(zip(rules.lists, own, strict=True)), options) for table, pair, *own in lines)
    return len(tables), sum(len(table) for table in tables if _is_list(table)), batches_of(instances)


class Feed:
    """Reads an iterable on a thread, at most a batch ahead, so that results still flow while it waits."""

    def __init__(self, items: Iterable[Any], options: Mapping[str, Any], wake: Callable[[], None]) -> None:
        self._rules = read_rules(options)
        self._items = iter(items)
        self._options = options
        self._wake = wake
        self._changed = threading.Condition()
        self._ready: list[Instance] = []
        self._ready_rows = 0
        self._is_over = False
        self.failure: BaseException | None = None

    def batches(self) -> Iterator[Batch | None]:
        """All that has been read by the time that it is asked for, or None until `wake` is next called."""
        threading.Thread(target=self._fill, name="efxpo-feed", daemon=True).start()
        start, is_over = 0, False
        while not is_over:
            with self._changed:
                ready, is_over = self._ready, self._is_over
                self._ready, self._ready_rows = [], 0
                self._changed.notify()
            if ready:
                yield from batches_of(ready, start)
                start += len(ready)
            elif not is_over:
                yield None

    def close(self) -> None:
        with self._changed:
            self._is_over = True
            self._changed.notify()

    def _fill(self) -> None:
        try:
            for item in self._items:
                instance = self._read(item)
                with self._changed:
                    self._ready.append(instance)
                    self._ready_rows += len(instance.values)
                    if len(self._ready) == 1:
                        self._wake()
                    while not self._is_over and (self._ready_rows >= BATCH_ROWS or len(self._ready) >= BATCH_INSTANCES):
                        self._changed.wait()
                    if self._is_over:
                        return
        except BaseException as failure:
            self.failure = failure
        finally:
            self.close()
            self._wake()

    def _read(self, item: Any) -> Instance:
        match item:
            case (values, supply):
                return _read_under(self._rules, values, supply, self._options)
            case (values, supply, Mapping() as own):
                return _read(values, supply, own, self._options)
        wanted = "each item must be (values, supply) or (values, supply, options)"
        return refused(InstanceError(f"the item is {item!r:.60}: {wanted}"), self._rules)


def _read(values: Data, supply: Data, own: Mapping[str, Any], shared: Mapping[str, Any]) -> Instance:
    options = {**shared, **own}
    try:
        rules = read_rules(options) if options else Rules()
    except InstanceError as error:
        return refused(error, Rules())
    return _read_under(rules, values, supply, options)


def _read_under(rules: Rules, values: Data, supply: Data, options: Mapping[str, Any]) -> Instance:
    try:
        return read(values, supply, rules, options)
    except InstanceError as error:
        return refused(error, rules)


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


def _spread(name: str, data: Data, count: int, width: int) -> Array | None:
    """The data as an array with a line for each instance, or None if the lines have to be read one by one."""
    array = shaped(data)
    shapes = [(width,), (count, width)] if name == "supply" else [(), (width,), (count, width), (count, 1)]
    if array is not None and array.shape in shapes and (array.ndim == 2 or not _is_per_instance(data)):
        return np.broadcast_to(array, (count, width))
    if array is None or (array.ndim == 1 and _is_per_instance(data)):
        return None
    raise InstanceError(f"{name} {shape_of(array)}: it must have one of the shapes {', '.join(map(str, shapes))}")


def _for_each(name: str, data: Data, count: int) -> Iterable[Data]:
    if not _is_per_instance(data):
        return repeat(data, count)
    if len(data) != count:
        raise InstanceError(f"{name} has {len(data)} entries: there must be one for each of the {count} instances")
    if hasattr(data, "columns"):
        return (line for _, line in data.astype(object).iterrows())
    return list(data)


def _is_per_instance(data: Data) -> bool:
    if getattr(data, "ndim", 0) > 1:
        return True
    return _is_list(data) and not isinstance(data, Mapping) and (len(data) == 0 or any(map(_is_list, data)))


def _is_list(data: Data) -> bool:
    return isinstance(data, Sized) and not isinstance(data, str | bytes) and getattr(data, "ndim", 1) > 0
