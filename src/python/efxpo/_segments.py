"""Allocations as the contract's segments, and segments as each row's bundle."""

from functools import cached_property

import numpy as np

from ._arrays import Array, frozen
from ._batches import Batch
from ._errors import InstanceError, ignored_rules
from ._ranking import rank_order
from ._results import Answers, Shares
from .v1 import allocation_pb2 as pb


class Segments(Answers):
    """The answers for one population, with or without their rows."""

    def __init__(self, agents: Batch, allocations: list[pb.Allocation], errors: dict[int, InstanceError]) -> None:
        guarantees = np.array([allocation.guarantee for allocation in allocations], np.uint8)
        if not agents.rules.are_plain and not errors.keys() >= set(np.flatnonzero(guarantees == 0).tolist()):
            raise ignored_rules()
        labels = dict.fromkeys(range(len(allocations)), agents.labels[0]) if agents.labels else {}
        super().__init__(guarantees, errors, labels)
        self._agents = agents
        self._allocations = allocations
        self._latest: tuple[int, Shares] | None = None

    def shares(self, instance: int) -> Shares:
        # Callers read bundles[row] in loops, and a sweep's results may not all fit in memory.
        latest = self._latest
        if latest is None or latest[0] != instance:
            latest = self._latest = instance, self._expand(self._allocations[instance])
        return latest[1]

    def left_over(self, instances: Array) -> Array:
        return _pairs([self._allocations[instance].left_over for instance in instances.tolist()])

    @cached_property
    def _order(self) -> Array:
        return rank_order(self._agents.values, self._agents.rules.lottery)

    def _expand(self, allocation: pb.Allocation) -> Shares:
        segments = allocation.segments
        table = _pairs([segment.bundle for segment in segments])
        counts = self._agents.lists.get("counts")
        if segments[0].rows:
            rows = np.array([row for segment in segments for row in segment.rows], np.intp)
            bundles = table.repeat([len(segment.rows) for segment in segments], axis=0)
            members = np.array([count for segment in segments for count in segment.row_counts], np.uint64)
        else:
            # Line the agents up by rank, and cut the line wherever a row or a segment ends.
            sizes = np.ones(len(self._order), np.uint64) if counts is None else counts[self._order]
            row_ends = np.cumsum(sizes)
            segment_ends = np.cumsum(np.array([segment.agent_count for segment in segments], np.uint64))
            cuts = row_ends if counts is None else np.union1d(row_ends[sizes > 0], segment_ends)
            rows = self._order[np.searchsorted(row_ends, cuts)]
            bundles = table[np.searchsorted(segment_ends, cuts)]
            members = np.diff(cuts, prepend=np.uint64(0))
        if counts is None:
            by_row = np.empty_like(bundles)
            by_row[rows] = bundles
            return Shares(frozen(by_row))
        order = np.argsort(rows, kind="stable")
        return Shares(frozen(bundles[order]), frozen(rows[order]), frozen(members[order]))


def allocation_of(bundles: Array, rows: Array, counts: Array | None) -> pb.Allocation:
    """A segment for each run of equal bundles, once the lines are sorted."""
    order = np.lexsort((rows, *bundles.T))
    bundles = bundles[order]
    starts = np.flatnonzero((bundles[1:] != bundles[:-1]).any(axis=1)) + 1
    allocation = pb.Allocation()
    for start, end in zip([0, *starts], [*starts, len(order)], strict=True):
        if lines := order[start:end].tolist():
            first, second = bundles[start].tolist()
            allocation.segments.add(
                bundle=pb.Bundle(first=first, second=second),
                rows=rows[lines].tolist(),
                row_counts=None if counts is None else counts[lines].tolist(),
            )
    return allocation


def _pairs(bundles: list[pb.Bundle]) -> Array:
    return np.array([(bundle.first, bundle.second) for bundle in bundles], np.uint64).reshape(-1, 2)
