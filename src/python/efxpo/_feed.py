"""The batches of a stream, from an iterable that may pause or never end."""

import threading
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from ._arrays import Data
from ._batches import BATCH_INSTANCES, BATCH_ROWS
from ._errors import InstanceError


class Reader(NamedTuple):
    """How a feed's items become instances or problems, which have a `size`, and how those become batches."""

    read: Callable[[Data, Data, Mapping[str, Any]], Any]
    refuse: Callable[[InstanceError], Any]
    batches: Callable[[Sequence[Any], int], Iterator[Any]]


class Feed:
    """Reads an iterable on a thread, at most a batch ahead, so that results still flow while it waits."""

    def __init__(
        self, items: Iterable[Any], options: Mapping[str, Any], reader: Reader, wake: Callable[[], None]
    ) -> None:
        self._items = iter(items)
        self._options = options
        self._reader = reader
        self._wake = wake
        self._changed = threading.Condition()
        self._ready: list[Any] = []
        self._ready_rows = 0
        self._is_over = False
        self.failure: BaseException | None = None

    def batches(self) -> Iterator[Any]:
        """All that has been read by the time that it is asked for, or None until `wake` is next called."""
        threading.Thread(target=self._fill, name="efxpo-feed", daemon=True).start()
        start, is_over = 0, False
        while not is_over:
            with self._changed:
                ready, is_over = self._ready, self._is_over
                self._ready, self._ready_rows = [], 0
                self._changed.notify()
            if ready:
                yield from self._reader.batches(ready, start)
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
                    self._ready_rows += instance.size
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

    def _read(self, item: Any) -> Any:
        match item:
            case (values, supply):
                return self._reader.read(values, supply, self._options)
            case (values, supply, Mapping() as own):
                return self._reader.read(values, supply, {**self._options, **own})
        wanted = "each item must be (values, supply) or (values, supply, options)"
        return self._reader.refuse(InstanceError(f"the item is {item!r:.60}: {wanted}"))
