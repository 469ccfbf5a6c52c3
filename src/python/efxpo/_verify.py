"""Verify: its request, and what Solve would promise."""

import numpy as np

from ._arrays import Data
from ._audit import Audit, audit_of
from ._batches import Batch
from ._connection import Connection
from ._errors import InstanceError, ignored_rules
from ._instances import read_pairs
from ._labels import Frame, Labels, name_kinds, places, table_by_label
from ._messages import instance_of
from ._numbers import as_counts
from ._refusals import accepted
from ._results import Allocation
from ._segments import allocation_of
from .v1 import allocation_pb2 as pb


def verify(connection: Connection, batch: Batch, bundles: Allocation | Data) -> Audit:
    labels = batch.labels.get(0, Labels())
    request = pb.VerifyRequest(instance=instance_of(batch), allocation=_segments(batch, bundles, labels))
    reply = connection.call("Verify", request, labels)
    if not batch.rules.are_plain and not reply.HasField("rules"):
        raise ignored_rules()
    has_caps = reply.HasField("within_caps")
    is_efx = _has_equal_weights(batch) and (not has_caps or _solves_to_efx(connection, request.instance))
    return audit_of(reply, labels, ["efx" if is_efx else "ef1", *["within_caps"] * has_caps])


def _has_equal_weights(batch: Batch) -> bool:
    weights, counts = batch.lists.get("weights"), batch.lists.get("counts")
    return weights is None or len(np.unique(weights if counts is None else weights[counts > 0])) <= 1


def _solves_to_efx(connection: Connection, instance: pb.Instance) -> bool:
    """Under caps only a solve can tell whether EFX is promised. One that is past a limit promises no more than EF1."""
    try:
        reply = connection.call("Solve", pb.SolveRequest(instance=instance, options={"omit_rows": True}), None)
    except InstanceError:
        return False
    return bool(reply.allocation.guarantee == pb.GUARANTEE_EFX)


def _segments(batch: Batch, bundles: Allocation | Data, labels: Labels) -> pb.Allocation:
    counts = batch.lists.get("counts")
    if isinstance(bundles, Allocation):
        if counts is not None:
            return _cohorts(bundles, labels)
        own = bundles._labels
        bundles = Frame(own if own.rows is None else own._replace(rows=bundles.index), bundles.bundles)
    cells = read_pairs("bundles", table_by_label("bundles", bundles, labels), "row of values")
    if len(cells) != len(batch.values):
        raise InstanceError(f"bundles has {len(cells)} rows: there must be one for each of the {len(batch.values)}")
    held = accepted("bundles", cells, as_counts(cells), labels)
    rows = np.arange(len(held)) if counts is None else np.flatnonzero(counts)
    return allocation_of(held[rows], rows, None if counts is None else counts[rows])


def _cohorts(allocation: Allocation, labels: Labels) -> pb.Allocation:
    (bundles, rows, counts), own = allocation._shares, allocation._labels
    if rows is None:
        raise InstanceError("counts is given, but the allocation was made without cohorts")
    if own.rows is not None and labels.rows is not None:
        rows = np.argsort(places("bundles", own.rows, labels.rows))[rows]
    if name_kinds(own.kinds, labels.kinds):
        bundles = bundles[:, places("bundles", own.kinds, labels.kinds)]
    return allocation_of(bundles, rows, counts)
