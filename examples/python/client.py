"""Calls EfxPo through the efxpo package: for one instance, or for a file of them on a stream that resumes."""

import argparse
import json
import os
import sys
from collections import deque
from collections.abc import Iterable, Iterator
from typing import Any

import efxpo


def read(line: str) -> tuple[str, Any]:
    """The id of an Instance in protobuf's JSON, and its values and supply. Its 64-bit integers come as strings."""
    instance = json.loads(line)
    agents, supply = instance.get("agents", {}), instance.get("supply", {})
    first, second = (
        agents.pop(f"{good}Values", None) or map(int, agents.pop(f"{good}Integers", [])) for good in ("first", "second")
    )
    if agents or "rules" in instance:
        raise ValueError(f"this example reads only values and supplies: {line}")
    values = list(zip(first, second, strict=True))
    return instance.get("id", ""), (values, (int(supply.get("first", 0)), int(supply.get("second", 0))))


def describe(allocation: efxpo.Allocation) -> str:
    if allocation.error:
        return f"{allocation.error.code}: {allocation.error}"
    lines = zip(allocation.index, allocation.counts, allocation.bundles, strict=True)
    return "; ".join(f"row {row}: {count} x ({first}, {second})" for row, count, (first, second) in lines)


def stream(client: efxpo.Client, lines: Iterable[str]) -> None:
    ids: deque[str] = deque()

    def instances() -> Iterator[Any]:
        for name, instance in map(read, filter(str.strip, lines)):
            ids.append(name)
            yield instance

    for allocation in client.solve_stream(instances()):
        print(json.dumps(ids.popleft()), describe(allocation), flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("address", help="host:port, or https://host:port")
    parser.add_argument("file", nargs="?", help="an Instance a line, in JSON")
    args = parser.parse_args()
    authority = os.environ.get("SSL_CERT_FILE") if args.address.startswith("https://") else None

    with efxpo.Client(args.address, ca_file=authority) as client:
        if args.file is None:
            print(describe(client.solve([[1, 10], [1, 9]], supply=(2, 2))))
        else:
            with open(args.file, encoding="utf-8") as lines:
                stream(client, lines)


if __name__ == "__main__":
    try:
        main()
    except (efxpo.Error, OSError, ValueError) as failure:
        sys.exit(str(failure))
