"""Instances end to end in flat arrays, which are checked and sent together."""

from bisect import bisect_right
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import accumulate, groupby
from typing import Protocol, TypeVar

import numpy as np

from . import _numbers
from ._arrays import Array, join
from ._errors import InstanceError, placed
from ._instances import CAPS, Instance, Rules
from ._labels import Labels
from ._refusals import NO_COMMON_UNIT, refusal
from ._weights import as_weights

# At most 1 MiB of values and supplies, unless one instance is larger.
BATCH_ROWS = 32_768
BATCH_INSTANCES = 8_192


AnyBatch = TypeVar("AnyBatch", bound="Divisible")


class Divisible(Protocol):
    """Neighbouring instances or problems, which one message carries."""

    @property
    def size(self) -> int:
        """Its rows, or what it has in numbers as rows of two kinds."""

    def __len__(self) -> int: ...

    def part(self: AnyBatch, first: int, end: int) -> AnyBatch: ...


@dataclass(frozen=True)
class Batch:
    """Instances from number `start` on, by which labels and errors are keyed. Bad ones are sent too, to keep count."""

    start: int
    sizes: Array
    supplies: Array
    values: Array
    lists: dict[str, Array]
    rules: Rules
    labels: dict[int, Labels] = field(default_factory=dict)
    errors: dict[int, InstanceError] = field(default_factory=dict)

    @property
    def size(self) -> int:
        return len(self.values)

    def __len__(self) -> int:
        return len(self.sizes)

    def part(self, first: int, end: int) -> "Batch":
        if (first, end) == (0, len(self)):
            return self
        rows = slice(int(self.sizes[:first].sum()), int(self.sizes[:end].sum()))
        numbers = range(self.start + first, self.start + end)
        return Batch(
            numbers.start,
            self.sizes[first:end],
            self.supplies[first:end],
            self.values[rows],
            {name: cells[rows] for name, cells in self.lists.items()},
            self.rules,
            {number: labels for number, labels in self.labels.items() if number in numbers},
            {number: error for number, error in self.errors.items() if number in numbers},
        )


def halves(batch: AnyBatch) -> tuple[AnyBatch, AnyBatch]:
    return batch.part(0, len(batch) // 2), batch.part(len(batch) // 2, len(batch))


def parts(sizes: Sequence[int]) -> Iterator[slice]:
    """Cuts instances of these sizes into batches."""
    offsets = [0, *accumulate(sizes)]
    start = 0
    while start < len(sizes):
        fitting = bisect_right(offsets, offsets[start] + BATCH_ROWS) - 1 - start
        end = start + min(max(fitting, 1), BATCH_INSTANCES)
        yield slice(start, end)
        start = end


def batches_of(instances: Iterable[Instance], start: int) -> Iterator[Batch]:
    for _, group in groupby(instances, lambda instance: instance.rules):
        alike = list(group)
        for part in parts([len(instance.values) for instance in alike]):
            yield from checked(_joined(alike[part], start + part.start))
        start += len(alike)


def alone(instance: Instance) -> Batch:
    """The checked batch of one instance, whose error is raised."""
    (batch,) = checked(_joined([instance], 0))
    for error in batch.errors.values():
        error.instance = None
        raise error
    return batch


def checked(batch: Batch) -> Iterator[Batch]:
    """The batch in the contract's types, with the first error of each instance. Rarely, it comes in parts."""
    errors = dict(batch.errors)

    def accept(name: str, cells: Array, numbers: Array, refused: Array, demand: str | None = None) -> Array:
        if len(refused):
            for number, error in _errors(batch, name, cells, refused, demand):
                errors.setdefault(number, placed(error, number))
        return numbers

    values = accept("values", batch.values, *_numbers.as_values(batch.values))
    if values.dtype == object:
        values, too_long = _numbers.in_own_units(values)
        if len(too_long) and len(batch) > 1:
            # That instance may do as doubles, once it is apart from the one that needs integers.
            for half in halves(batch):
                yield from checked(half)
            return
        accept("values", batch.values, values, too_long, NO_COMMON_UNIT)
    supplies = accept("supply", batch.supplies, *_numbers.as_counts(batch.supplies))
    lists = {name: accept(name, cells, *_convert(name, cells, batch.sizes)) for name, cells in batch.lists.items()}
    yield replace(batch, supplies=supplies, values=values, lists=lists, errors=errors)


def _convert(name: str, cells: Array, sizes: Array) -> tuple[Array, Array]:
    if name == "weights":
        return as_weights(cells, sizes)
    return _numbers.as_caps(cells) if name in CAPS else _numbers.as_counts(cells)


def _errors(
    batch: Batch, name: str, cells: Array, refused: Array, demand: str | None
) -> Iterator[tuple[int, InstanceError]]:
    """The number of each instance that has a refused cell, and the error for the first of them."""
    sizes = np.ones_like(batch.sizes) if name == "supply" else batch.sizes
    ends = np.cumsum(sizes, dtype=np.intp)
    places = np.column_stack(np.unravel_index(refused, cells.shape))
    instances, firsts = np.unique(np.searchsorted(ends, places[:, 0], side="right"), return_index=True)
    for i, (row, *column) in zip(instances.tolist(), places[firsts].tolist(), strict=True):
        offset = int(ends[i]) - int(sizes[i])
        own, at = (cells[i], column) if name == "supply" else (cells[offset:], [row - offset, *column])
        yield batch.start + i, refusal(name, own, tuple(at), batch.labels.get(batch.start + i), demand)


def _joined(run: Sequence[Instance], start: int) -> Batch:
    return Batch(
        start,
        np.array([len(instance.values) for instance in run], "<u4"),
        join([instance.supply for instance in run]).reshape(-1, 2),
        join([instance.values for instance in run]),
        {name: join([instance.lists[name] for instance in run]) for name in run[0].lists},
        run[0].rules,
        {number: instance.labels for number, instance in enumerate(run, start) if instance.labels},
        {number: placed(instance.error, number) for number, instance in enumerate(run, start) if instance.error},
    )
