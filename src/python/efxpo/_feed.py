"""The batches of solve_stream, from an iterable that may pause or never end."""

import threading
from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import Any

from ._batches import BATCH_INSTANCES, BATCH_ROWS, Batch, batches_of
from ._errors import InstanceError
from ._instances import Instance, Rules, read_one_of_many, read_rules, refused


class Feed:
    """Reads an iterable on a thread, at most a batch ahead, so that results still flow while it waits."""

    def __init__(self, items: Iterable[Any], options: Mapping[str, Any], wake: Callable[[], None]) -> None:
        read_rules(options)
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
                return read_one_of_many(values, supply, self._options)
            case (values, supply, Mapping() as own):
                return read_one_of_many(values, supply, {**self._options, **own})
        wanted = "each item must be (values, supply) or (values, supply, options)"
        return refused(InstanceError(f"the item is {item!r:.60}: {wanted}"), Rules())
