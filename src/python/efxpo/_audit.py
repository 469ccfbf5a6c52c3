"""Verify: its request, and its verdicts."""

from dataclasses import dataclass, fields
from decimal import Decimal
from typing import Any

import numpy as np
from google.protobuf.message import Message

from ._batches import Batch, refusal
from ._errors import InstanceError, ignored_rules
from ._instances import Data, by_label, columns_by_label, read_pairs
from ._messages import instance_of
from ._numbers import as_counts
from ._results import Allocation
from ._segments import allocation_of
from .v1 import allocation_pb2 as pb


@dataclass(frozen=True)
class Check:
    """Whether an allocation has one property. As a condition it is `holds`, and raises if that is unknown.

    Attributes:
        holds: True, False, or None if the server's search ran out of its budget.
        reason: The grounds in plain words.
        witness: If it fails, the contract's witness: its "kind" and its fields. Rows are positions, bundles are
            pairs, and amounts are exact Decimals.
    """

    holds: bool | None
    reason: str
    witness: dict[str, Any] | None

    def __bool__(self) -> bool:
        if self.holds is None:
            raise ValueError(f"the verdict is unknown, so read holds: {self.reason}")
        return self.holds


@dataclass(frozen=True, repr=False)
class Audit:
    """A Check for each property. `within_caps` is None if there are no caps."""

    complete: Check
    envy_free: Check
    ef1: Check
    efx: Check
    proportional: Check
    pareto_optimal: Check
    fractionally_pareto_optimal: Check
    within_caps: Check | None

    def __repr__(self) -> str:
        verdicts = (f"{name}={check.holds}" for name, check in vars(self).items() if check is not None)
        return f"Audit({', '.join(verdicts)})"


def request_of(batch: Batch, allocation: Allocation | Data) -> pb.VerifyRequest:
    counts = batch.lists.get("counts")
    if isinstance(allocation, Allocation) and counts is not None:
        bundles, rows, counts = allocation._shares
        if rows is None:
            raise InstanceError("counts is given, but the allocation was made without cohorts")
        return pb.VerifyRequest(instance=instance_of(batch), allocation=allocation_of(bundles, rows, counts))

    labels = batch.labels.get(0)
    if isinstance(allocation, Allocation):
        is_labelled = labels and hasattr(allocation.index, "equals")
        allocation = allocation.to_frame() if is_labelled else allocation.bundles
    if labels:
        allocation = columns_by_label(by_label("bundles", allocation, labels.rows), labels)
    cells = read_pairs("bundles", allocation, "row of values")
    if len(cells) != len(batch.values):
        raise InstanceError(f"bundles has {len(cells)} rows: there must be one for each of the {len(batch.values)}")
    bundles, refused = as_counts(cells)
    if len(refused):
        raise refusal("bundles", cells, divmod(int(refused[0]), 2), labels)
    rows = np.arange(len(bundles)) if counts is None else np.flatnonzero(counts)
    segments = allocation_of(bundles[rows], rows, None if counts is None else counts[rows])
    return pb.VerifyRequest(instance=instance_of(batch), allocation=segments)


def audit_of(batch: Batch, reply: pb.VerifyResponse) -> Audit:
    if not batch.rules.are_plain and not reply.HasField("rules"):
        raise ignored_rules()
    checks = {field.name: _check(getattr(reply, field.name)) for field in fields(Audit) if field.name != "within_caps"}
    return Audit(**checks, within_caps=_check(reply.within_caps) if reply.HasField("within_caps") else None)


def _check(check: pb.Check) -> Check:
    kind = check.WhichOneof("witness")
    witness = {"kind": kind, **_plain(getattr(check, kind))} if kind else None
    return Check({pb.VERDICT_HOLDS: True, pb.VERDICT_FAILS: False}.get(check.verdict), check.reason, witness)


def _plain(value: Any) -> Any:
    """A part of a witness in Python's own types. Its strings are all amounts, and are empty if they do not apply."""
    if isinstance(value, pb.Bundle):
        return value.first, value.second
    if isinstance(value, Message):
        parts = ((field.name, getattr(value, field.name)) for field in value.DESCRIPTOR.fields)
        return {name: _plain(part) for name, part in parts if part or not isinstance(part, str)}
    if isinstance(value, str):
        return Decimal(value)
    return value if isinstance(value, int) else [_plain(item) for item in value]
