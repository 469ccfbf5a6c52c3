"""SolveColumns: a batch as a request, and its replies as answers."""

from functools import cached_property
from typing import Any

import numpy as np

from ._arrays import Array, frozen
from ._batches import Batch
from ._errors import InstanceError, ignored_rules
from ._messages import rules_of
from ._numbers import UINT64
from ._refusals import error_of
from ._results import Answers, Shares
from .v1 import allocation_pb2 as pb

_LENGTH_DELIMITED = 2


class SolveColumns:
    """How instances travel: see Route."""

    name = "SolveColumns"

    def request(self, batch: Batch) -> bytes:
        """By hand, because a message object would copy each array three more times."""
        kind = "values" if batch.values.dtype.kind == "f" else "integers"
        arrays = {
            "sizes": batch.sizes,
            "first_supplies": batch.supplies[:, 0],
            "second_supplies": batch.supplies[:, 1],
            f"first_{kind}": batch.values[:, 0],
            f"second_{kind}": batch.values[:, 1],
            **batch.lists,
        }
        parts: list[Any] = [pb.SolveColumnsRequest(rules=rules_of(batch.rules)).SerializeToString()]
        for name, array in arrays.items():
            tag = pb.SolveColumnsRequest.DESCRIPTOR.fields_by_name[name].number << 3 | _LENGTH_DELIMITED
            parts += _varint(tag), _varint(array.nbytes), np.ascontiguousarray(array).data
        return b"".join(parts)

    def parse(self, reply: bytes) -> pb.SolveColumnsResponse:
        return pb.SolveColumnsResponse.FromString(reply)

    def cut(self, reply: pb.SolveColumnsResponse, most: int) -> tuple[int, Any, Any]:
        """A reply never answers two requests."""
        return reply.instance_count, reply, None

    def refusal(self, batch: Batch, error: pb.Error) -> pb.SolveColumnsResponse:
        return pb.SolveColumnsResponse(
            instance_count=1,
            firsts=bytes(8),
            seconds=bytes(8),
            row_segments=bytes(4 * len(batch.values)),
            errors=[pb.InstanceError(instance=0, error=error)],
        )


class Columns(Answers):
    """The bundles of so many instances, end to end, which `add` fills in order."""

    def __init__(self, count: int, most_rows: int) -> None:
        super().__init__(np.zeros(count, np.uint8), {}, {})
        self._sizes = np.empty(count, np.uint32)
        self._supplies = np.empty((count, 2), np.uint64)
        self._bundles = np.empty((most_rows, 2), np.uint64)
        self._count = self._rows = 0

    def add(self, batch: Batch, reply: pb.SolveColumnsResponse) -> None:
        """Takes the reply that answers exactly the batch."""
        here = slice(self._count, self._count + len(batch))
        rows = slice(self._rows, self._rows + len(batch.values))
        self._count, self._rows = here.stop, rows.stop
        self._sizes[here], self._supplies[here] = batch.sizes, batch.supplies
        segments = np.column_stack([np.frombuffer(reply.firsts, UINT64), np.frombuffer(reply.seconds, UINT64)])
        # The default mode of take goes through a buffer.
        segments.take(np.frombuffer(reply.row_segments, "<u4"), axis=0, out=self._bundles[rows], mode="clip")

        errors: dict[int, InstanceError] = {}
        for entry in reply.errors:
            number = batch.start + entry.instance
            errors[number] = error_of(entry.error, number, batch.labels.get(number))
        errors |= batch.errors
        if reply.guarantees:
            self.guarantees[here] = np.frombuffer(reply.guarantees, np.uint8)
        elif not batch.rules.are_plain and len(errors) < len(batch):
            raise ignored_rules()
        shift = here.start - batch.start
        self.errors.update((number + shift, error) for number, error in errors.items())
        self.labels.update((number + shift, labels) for number, labels in batch.labels.items())

    def shares(self, instance: int) -> Shares:
        return Shares(frozen(self._bundles[self._offsets[instance] : self._offsets[instance + 1]]))

    def left_over(self, instances: Array) -> Array:
        left: Array = self._left_over[instances]
        return left

    def bundles(self, instances: Array) -> Array:
        if self._table is None:
            return super().bundles(instances)
        is_run = len(instances) > 0 and bool((np.diff(instances) == 1).all())
        return frozen(self._table[instances[0] : instances[-1] + 1] if is_run else self._table[instances])

    @cached_property
    def _table(self) -> Array | None:
        """The bundles with shape (k, n, 2), if the instances are of one size."""
        rows = int(self._sizes.max(initial=0))
        return self._bundles[: self._rows].reshape(self._count, rows, 2) if rows * self._count == self._rows else None

    @cached_property
    def _offsets(self) -> Array:
        return np.concatenate([[0], np.cumsum(self._sizes, dtype=np.intp)])

    @cached_property
    def _left_over(self) -> Array:
        left, has_rows = self._supplies.copy(), self._sizes > 0
        left[has_rows] -= np.add.reduceat(self._bundles[: self._rows], self._offsets[:-1][has_rows])
        return left


def _varint(number: int) -> bytes:
    return bytes([number]) if number < 0x80 else bytes([number & 0x7F | 0x80]) + _varint(number >> 7)
