"""Calls EfxPo: one instance by a unary call, or a file of them on a stream that resumes."""

import argparse
import json
import sys
import time
from collections.abc import Callable, Iterable, Iterator

import grpc
from google.protobuf import json_format

from efxpo.v1 import allocation_pb2 as pb
from efxpo.v1.allocation_pb2_grpc import AllocationServiceStub

BATCH_INSTANCES = 256
BATCH_BYTES = 1 << 20
MOST_FAILURES = 15
RETRY_ON = (grpc.StatusCode.UNAVAILABLE, grpc.StatusCode.CANCELLED)  # A proxy's reset comes as CANCELLED.


def connect(address: str) -> AllocationServiceStub:
    # A result with many rows can pass the 4 MiB that a channel accepts by default.
    return AllocationServiceStub(grpc.insecure_channel(address, [("grpc.max_receive_message_length", -1)]))


def batches(instances: Iterable[pb.Instance]) -> Iterator[pb.SolveStreamRequest]:
    batch: list[pb.Instance] = []
    size = 0
    for instance in instances:
        batch.append(instance)
        size += instance.ByteSize()
        if len(batch) == BATCH_INSTANCES or size >= BATCH_BYTES:
            yield pb.SolveStreamRequest(instances=batch)
            batch, size = [], 0
    yield pb.SolveStreamRequest(instances=batch)


def solve_stream(
    stub: AllocationServiceStub, instances_from: Callable[[int], Iterable[pb.Instance]]
) -> Iterator[pb.Result]:
    """Yields one result for each instance, in order. instances_from(r) gives the instances after the first r."""
    done = failures = 0
    while True:
        try:
            # gRPC draws the batches on a thread of its own, so this reads while that writes.
            for reply in stub.SolveStream(batches(instances_from(done))):
                done, failures = done + len(reply.results), 0
                yield from reply.results
            return
        except grpc.RpcError as error:
            failures += 1
            if error.code() not in RETRY_ON or failures == MOST_FAILURES:
                raise
            print(f"resuming at instance {done}: {error.details()}", file=sys.stderr)
            time.sleep(min(0.05 * 2**failures, 5))


def describe(allocation: pb.Allocation) -> str:
    """Says who gets what, by row. A cohort can be in several segments."""
    shares: list[tuple[int, str]] = [
        (row, f"row {row}: {count} x ({segment.bundle.first}, {segment.bundle.second})")
        for segment in allocation.segments
        for row, count in zip(segment.rows, segment.row_counts or [1] * len(segment.rows))
    ]
    return "; ".join(text for _, text in sorted(shares, key=lambda share: share[0]))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("address", help="host:port")
    parser.add_argument("file", nargs="?", type=argparse.FileType(encoding="utf-8"), help="an Instance a line, in JSON")
    args = parser.parse_args()
    stub = connect(args.address)

    if args.file is None:
        agents = pb.Agents(first_values=[1, 1], second_values=[10, 9])
        request = pb.SolveRequest(instance=pb.Instance(supply=pb.Bundle(first=2, second=2), agents=agents))
        print(describe(stub.Solve(request, timeout=30).allocation))
        return

    instances = [json_format.Parse(line, pb.Instance()) for line in args.file if line.strip()]
    for result in solve_stream(stub, lambda start: instances[start:]):
        if result.HasField("error"):
            print(json.dumps(result.id), f"{pb.ErrorCode.Name(result.error.code)}: {result.error.message}")
        else:
            print(json.dumps(result.id), describe(result.allocation))


if __name__ == "__main__":
    try:
        main()
    except grpc.RpcError as failure:
        sys.exit(f"{failure.code().name}: {failure.details()}")
