"""The verdicts of Audit and Verify."""

from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any

from google.protobuf.message import Message

from ._labels import Labels, relabelled
from .v1 import allocation_pb2 as pb


@dataclass(frozen=True)
class Check:
    """Whether an allocation has one property. As a condition it is `holds`, and raises if that is unknown.

    Attributes:
        holds: True, False, or None if the server's search ran out of its budget.
        reason: The grounds in plain words, with the labels of the values.
        witness: If it fails, the fields of the contract's witness, and from verify its "kind". Rows are positions,
            bundles are tuples, and amounts are exact Decimals.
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
    """A Check for each property. As a condition it is whether all that are `promised` hold.

    Attributes:
        within_caps: Only from verify, and if there are caps.
        within_bounds, balanced: Only from audit.
        promised: The names of the checks that the service's own answer would pass.
    """

    complete: Check
    envy_free: Check
    ef1: Check
    efx: Check
    proportional: Check
    pareto_optimal: Check
    fractionally_pareto_optimal: Check
    within_caps: Check | None = None
    within_bounds: Check | None = None
    balanced: Check | None = None
    promised: tuple[str, ...] = field(default=("complete", "pareto_optimal", "efx"), kw_only=True)

    def __bool__(self) -> bool:
        """Raises if that is unknown, as a Check does."""
        checks: list[Check] = [getattr(self, name) for name in self.promised]
        return not any(check.holds is False for check in checks) and all(checks)

    def __repr__(self) -> str:
        verdicts = (f"{name}={check.holds}" for name, check in vars(self).items() if isinstance(check, Check))
        return f"Audit({', '.join(verdicts)})"


def audit_of(reply: pb.AuditResponse | pb.VerifyResponse, labels: Labels | None, promised: list[str]) -> Audit:
    """Whatever else is promised, so is that the allocation is complete and Pareto optimal."""
    checks: dict[str, Any] = {
        part.name: Check(_holds(check.verdict), relabelled(check.reason, labels), _witness(check))
        for part, check in reply.ListFields()
        if isinstance(check, pb.Check | pb.AuditCheck)
    }
    return Audit(**checks, promised=("complete", "pareto_optimal", *promised))


def _holds(verdict: int) -> bool | None:
    return None if verdict not in (pb.VERDICT_HOLDS, pb.VERDICT_FAILS) else verdict == pb.VERDICT_HOLDS


def _witness(check: pb.Check | pb.AuditCheck) -> dict[str, Any] | None:
    if isinstance(check, pb.Check):
        kind = check.WhichOneof("witness")
        return {"kind": kind, **_plain(getattr(check, kind))} if kind else None
    if not check.HasField("witness"):
        return None
    witness: dict[str, Any] = _plain(check.witness)
    counts = [int(count) for count in check.witness.counts]
    kinds = max(len(counts) // max(len(check.witness.rows), 1), 1)
    return witness | {"counts": [tuple(counts[at : at + kinds]) for at in range(0, len(counts), kinds)]}


def _plain(value: Any) -> Any:
    """A part of a witness in Python's own types. Its strings are all amounts, and are empty if they do not apply."""
    if isinstance(value, pb.Bundle):
        return value.first, value.second
    if isinstance(value, Message):
        parts = ((name, getattr(value, name)) for name in value.DESCRIPTOR.fields_by_name)
        return {name: _plain(part) for name, part in parts if part or not isinstance(part, str)}
    if isinstance(value, str):
        return Decimal(value)
    return value if isinstance(value, int) else [_plain(item) for item in value]
