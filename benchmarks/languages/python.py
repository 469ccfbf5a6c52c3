"""Usage: python.py HOST:PORT COUNT

For each line of input, "columns" or "stream", solves COUNT ten-agent instances from arrays to each row's bundle, and
prints the seconds for one instance and a checksum. "columns" is the efxpo package, and "stream" the stock client.
"""

import sys
import time
from collections.abc import Callable, Iterator
from typing import Any

import grpc
import numpy as np
from numpy.typing import NDArray

import efxpo
from efxpo.v1 import allocation_pb2 as pb
from efxpo.v1.allocation_pb2_grpc import AllocationServiceStub

AGENTS = 10
BATCH = 256
# The stock client is timed on so many of the instances, and both checksums cover just those.
STOCK_COUNT = 100_000


def by_stream(stub: AllocationServiceStub, values: NDArray[Any], supplies: NDArray[Any]) -> NDArray[Any]:
    """As fast as we could make it: a batch is converted at once, and messages are filled in place."""

    def requests() -> Iterator[pb.SolveStreamRequest]:
        for start in range(0, len(values), BATCH):
            request = pb.SolveStreamRequest()
            add = request.instances.add
            tables = values[start : start + BATCH].transpose(0, 2, 1).tolist()
            for (firsts, seconds), pair in zip(tables, supplies[start : start + BATCH].tolist(), strict=True):
                instance = add()
                supply, agents = instance.supply, instance.agents
                supply.first, supply.second = pair
                agents.first_values.extend(firsts)
                agents.second_values.extend(seconds)
            yield request

    bundles = np.empty((len(values) * AGENTS, 2), np.uint64)
    done = 0
    for reply in stub.SolveStream(requests()):
        rows: list[int] = []
        copies: list[int] = []
        sizes: list[int] = []
        for result in reply.results:
            for segment in result.allocation.segments:
                bundle = segment.bundle
                rows += segment.rows[:]
                copies += bundle.first, bundle.second
                sizes.append(segment.agent_count)
        places = done + np.arange(len(rows)) // AGENTS * AGENTS + np.array(rows)
        bundles[places] = np.array(copies, np.uint64).reshape(-1, 2).repeat(sizes, axis=0)
        done += len(rows)
    return bundles.reshape(-1, AGENTS, 2)


def checksum(bundles: NDArray[Any]) -> int:
    first, second = bundles[:STOCK_COUNT].reshape(-1, 2).astype(np.int64).T
    return int(((np.arange(len(first)) % 1000 + 1) * (first + 3 * second)).sum())


def main(address: str, count: int) -> None:
    rng = np.random.default_rng(1)
    values, supplies = 1 - rng.random((count, AGENTS, 2)), rng.integers(10, 51, (count, 2))
    with efxpo.Client(address) as client, grpc.insecure_channel(address, [("grpc.enable_http_proxy", 0)]) as channel:
        modes: dict[str, Callable[[], NDArray[Any]]] = {
            "columns": lambda: client.solve_many(values, supplies).bundles,
            "stream": lambda: by_stream(AllocationServiceStub(channel), values[:STOCK_COUNT], supplies[:STOCK_COUNT]),
        }
        for line in sys.stdin:
            started = time.perf_counter()
            bundles = modes[line.strip()]()
            seconds = time.perf_counter() - started
            print(seconds / len(bundles), checksum(bundles), flush=True)
            del bundles


if __name__ == "__main__":
    main(sys.argv[1], int(sys.argv[2]))
