"""Divides goods among the agents of a CSV table, for one supply or a range, and checks every result exactly."""

import argparse
import csv
import sys
from collections.abc import Iterator
from fractions import Fraction
from itertools import islice, product

import grpc

from client import connect, solve_stream
from efxpo.v1 import allocation_pb2 as pb

Bundle = tuple[int, int]
Values = tuple[Fraction, Fraction]


def read_table(path: str) -> tuple[list[str], pb.Agents]:
    """Reads a header, and then a name and two values on each line."""
    with open(path, newline="", encoding="utf-8-sig") as file:
        lines = csv.reader(file)
        rows = [(lines.line_num, cells) for cells in lines if cells][1:]
    agents = pb.Agents()
    whole = all(cell.strip().isdecimal() for _, cells in rows for cell in cells[1:3])
    for line, cells in rows:
        try:
            _, first, second, *_ = cells
            if whole:
                agents.first_integers.append(int(first))
                agents.second_integers.append(int(second))
            else:
                agents.first_values.append(float(first))
                agents.second_values.append(float(second))
        except ValueError as error:
            sys.exit(f"{path}, line {line}: expected a name and two numbers: {error}")
    return [cells[0] for _, cells in rows], agents


def exact_values(agents: pb.Agents) -> list[Values]:
    # A double stands for the shortest decimal that reads back as it, which is what repr prints.
    rows = [*zip(agents.first_integers, agents.second_integers), *zip(agents.first_values, agents.second_values)]
    return [(Fraction(repr(first)), Fraction(repr(second))) for first, second in rows]


def check(values: list[Values], supply: Bundle, allocation: pb.Allocation) -> list[Bundle]:
    """Returns each row's bundle, and raises ValueError unless the allocation is complete and EFX."""
    shares = sorted((row, (s.bundle.first, s.bundle.second)) for s in allocation.segments for row in s.rows)
    if [row for row, _ in shares] != list(range(len(values))):
        raise ValueError("not every row has exactly one bundle")
    bundles = [bundle for _, bundle in shares]
    if (sum(x for x, _ in bundles), sum(y for _, y in bundles)) != supply:
        raise ValueError("the bundles do not add up to the supply")
    less_one_good = {less for x, y in bundles for less in ((x - 1, y), (x, y - 1)) if min(less) >= 0}
    for row, ((a, b), (x, y)) in enumerate(zip(values, bundles)):
        if any(a * (other_x - x) + b * (other_y - y) > 0 for other_x, other_y in less_one_good):
            raise ValueError(f"row {row} envies a bundle even with one good dropped")
    return bundles


def copies(text: str) -> range:
    low, dash, high = text.partition("-")
    numbers = range(int(low), int(high if dash else low) + 1)
    if not numbers or numbers[-1] >= 2**64:
        raise argparse.ArgumentTypeError("give N, or LOW-HIGH in that order, under 2^64")
    return numbers


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("address", help="host:port")
    parser.add_argument("table", help="a header, and then name,first value,second value on each line")
    parser.add_argument("first", type=copies, help="copies of the first good: 36, or a range such as 1-64")
    parser.add_argument("second", type=copies, help="copies of the second good")
    args = parser.parse_args()
    names, agents = read_table(args.table)

    def instances_from(start: int) -> Iterator[pb.Instance]:
        for first, second in islice(product(args.first, args.second), start, None):
            yield pb.Instance(supply=pb.Bundle(first=first, second=second), agents=agents)

    values: list[Values] = []
    results = solve_stream(connect(args.address), instances_from)
    for supply, result in zip(product(args.first, args.second), results, strict=True):
        if result.HasField("error"):
            sys.exit(f"{args.table}: {result.error.message}")
        values = values or exact_values(agents)  # Only now are they known to be finite.
        bundles = check(values, supply, result.allocation)
        print(f"{supply}:", ", ".join(f"{bundles.count(b)} x {b}" for b in sorted(set(bundles), reverse=True)))

    count = len(args.first) * len(args.second)
    if count == 1:
        print(*(f"  {name!r} gets {bundle}" for name, bundle in zip(names, bundles)), sep="\n")
    print(f"{count} of {count} complete and EFX")


if __name__ == "__main__":
    try:
        main()
    except grpc.RpcError as failure:
        sys.exit(f"{failure.code().name}: {failure.details()}")
    except (OSError, ValueError) as failure:
        sys.exit(str(failure))
