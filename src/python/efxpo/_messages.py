"""The contract's messages for one population, as Solve, Sweep and Verify take them."""

from ._batches import Batch
from ._instances import Rules
from .v1 import allocation_pb2 as pb


def rules_of(rules: Rules) -> pb.Rules | None:
    return pb.Rules(chores=rules.chores, lottery=rules.lottery) if rules.chores or rules.lottery else None


def agents_of(batch: Batch) -> pb.Agents:
    kind = "values" if batch.values.dtype.kind == "f" else "integers"
    arrays = {f"first_{kind}": batch.values[:, 0], f"second_{kind}": batch.values[:, 1], **batch.lists}
    return pb.Agents(**{name: array.tolist() for name, array in arrays.items()})


def instance_of(batch: Batch) -> pb.Instance:
    first, second = batch.supplies[0].tolist()
    return pb.Instance(
        supply=pb.Bundle(first=first, second=second), agents=agents_of(batch), rules=rules_of(batch.rules)
    )
