"""Every way in gives the answer of the vectors, and of the stock client."""

import json
import random
from decimal import Decimal

import numpy as np
import pytest
from servers import ROOT

import efxpo
from efxpo.v1 import allocation_pb2 as pb

LARGEST = 2**64 - 1
PAPER = [[1, 10], [1, 9]]


def seeded(count, seed):
    """Small values, so that there are zeros and ties."""
    rng = random.Random(seed)
    for _ in range(count):
        n, unit = rng.randint(1, 8), rng.choice([1, 10])
        values = [[rng.randint(0, 6) / unit if unit > 1 else rng.randint(0, 6) for _ in "ab"] for _ in range(n)]
        chores = rng.random() < 0.3
        options = {"chores": chores, "lottery": rng.choice([None, rng.getrandbits(64)])}
        for name in ["weights"] if chores else ["weights", "first_caps", "second_caps", "total_caps"]:
            if rng.random() < 0.25:
                options[name] = [
                    rng.randint(1, 4) if name == "weights" else rng.choice([0, 2, 5, None]) for _ in values
                ]
        yield values, (rng.randint(0, 30), rng.randint(0, 30)), options


def stock(stub, values, supply, options):
    lists = {name: cells for name, cells in options.items() if isinstance(cells, list)}
    agents = pb.Agents(
        first_values=[a for a, _ in values],
        second_values=[b for _, b in values],
        **{name: [LARGEST if cell is None else cell for cell in cells] for name, cells in lists.items()},
    )
    rules = pb.Rules(chores=options.get("chores"), lottery=options.get("lottery"))
    instance = pb.Instance(supply=pb.Bundle(first=supply[0], second=supply[1]), agents=agents, rules=rules)
    allocation = stub.Solve(pb.SolveRequest(instance=instance)).allocation
    bundles = {row: [s.bundle.first, s.bundle.second] for s in allocation.segments for row in s.rows}
    guarantee = "EF1" if allocation.guarantee == pb.GUARANTEE_EF1 else "EFX"
    return (
        [bundles[row] for row in sorted(bundles)],
        guarantee,
        (allocation.left_over.first, allocation.left_over.second),
    )


def told(allocation):
    return allocation.bundles.tolist(), allocation.guarantee, allocation.left_over


@pytest.mark.parametrize("name", ["exact", "exits", "chores"])
def test_vectors(client, name):
    vectors = [json.loads(line) for line in (ROOT / f"tests/vectors/{name}.jsonl").read_text().splitlines()]
    tables = [[[Decimal(cell) for cell in row] for row in vector["values"]] for vector in vectors]
    supplies = [vector["supply"] for vector in vectors]
    expected = [vector["bundles"] for vector in vectors]
    rules = {"chores": name == "chores"}
    pairs = list(zip(tables, supplies, strict=True))

    assert [a.bundles.tolist() for a in client.solve_many(tables, supplies, **rules)] == expected
    assert [a.bundles.tolist() for a in client.solve_stream(pairs, **rules)] == expected
    assert [client.solve(table, supply, **rules).bundles.tolist() for table, supply in pairs] == expected
    assert [client.sweep(table, [supply], **rules).bundles[0].tolist() for table, supply in pairs] == expected


def test_every_call_has_the_stock_answer_under_every_rule(client, stub):
    instances = list(seeded(300, 1))
    expected = [stock(stub, *instance) for instance in instances]
    assert {guarantee for _, guarantee, _ in expected} == {"EFX", "EF1"}
    assert any(left != (0, 0) for *_, left in expected)

    assert [told(client.solve(values, supply, **options)) for values, supply, options in instances] == expected
    assert [told(client.sweep(values, [supply], **options)[0]) for values, supply, options in instances] == expected
    assert [told(allocation) for allocation in client.solve_stream(instances)] == expected


def test_ragged_lists_of_weights_and_caps(client, stub):
    tables, supplies, options = zip(*seeded(200, 2), strict=True)
    lists = {name: [own.get(name) for own in options] for name in ("weights", "first_caps", "total_caps")}
    many = client.solve_many(tables, supplies, lottery=7, **lists)
    expected = [
        stock(stub, tables[i], supplies[i], {"lottery": 7} | {name: each[i] for name, each in lists.items()})
        for i in range(200)
    ]
    bundles = [table.tolist() for table in many.bundles]
    assert list(zip(bundles, many.guarantees, map(tuple, many.left_over.tolist()), strict=True)) == expected


@pytest.mark.parametrize("form", [np.asarray, np.ndarray.tolist])
def test_a_long_ragged_list_has_the_answers_of_a_feed(client, form):
    rng = np.random.default_rng(8)
    tables = [form(rng.random((rows, 2))) for rows in rng.integers(1, 200, 700)]
    supplies = rng.integers(0, 300, (700, 2))
    weights = [form(rng.integers(1, 3, len(table))) for table in tables]
    many = client.solve_many(tables, supplies, weights=weights, total_caps=3)
    items = zip(tables, supplies, ({"weights": own} for own in weights), strict=True)
    assert list(map(told, many)) == list(map(told, client.solve_stream(items, total_caps=3)))


@pytest.mark.parametrize("shape", [(), (3,), (50, 3), (50, 1)])
def test_weights_and_caps_broadcast_over_an_array(client, shape):
    rng = np.random.default_rng(3)
    values, supplies = rng.random((50, 3, 2)), rng.integers(0, 20, (50, 2))
    weights, caps = rng.integers(1, 9, shape) / 10, rng.integers(1, 9, shape)
    many = client.solve_many(values, supplies, weights=weights, total_caps=caps)
    weights, caps = np.broadcast_to(weights, (50, 3)), np.broadcast_to(caps, (50, 3))
    each = [client.solve(values[i], supplies[i], weights=weights[i], total_caps=caps[i]) for i in range(50)]
    assert list(map(told, many)) == list(map(told, each))
    assert (many.bundles.sum(axis=1) + many.left_over == supplies).all()


@pytest.mark.parametrize("dtype", ["i1", "u8", "f4", ">f8", object])
def test_arrays_of_any_type_and_layout(client, dtype):
    values = np.random.default_rng(4).integers(0, 9, (20, 4, 2))
    odd = np.asfortranarray(values[::-1].astype(dtype))[::-1]
    assert (client.solve_many(odd, (9, 5)).bundles == client.solve_many(values.tolist(), (9, 5)).bundles).all()


def test_instances_larger_than_a_batch(client):
    values = np.random.default_rng(5).random((3, 70_000, 2))
    many = client.solve_many(values, (10**6, 10**5))
    assert (many.bundles[2] == client.solve(values[2], (10**6, 10**5)).bundles).all()


def test_nothing_to_solve(client):
    assert client.solve_many(np.empty((0, 3, 2)), (1, 1)).bundles.shape[::2] == (0, 2)
    assert client.solve_many([], []).left_over.shape == (0, 2)
    assert list(client.solve_stream([])) == list(client.sweep(PAPER, [])) == []


@pytest.mark.parametrize(
    "values",
    [
        [[2**63 + i, 2**63 + j] for i, j in [(1, 3), (0, 1), (3, 1), (1, 2), (0, 0)]],
        [[0.1, 0.3], [1, 3], [0.7, 2.1], [0.3, 0.9], [1, 3.0000000000000004]],
        [[5e-324, 1e-322], [1, 20], [5e-324, 4.4e-323], [1, 8.9], [1e-308, 1e308], [1e308, 1e-308], [0, 1], [0, 0]],
    ],
)
def test_sweep_ranks_exactly_where_floats_cannot(client, values):
    supplies = [(first, second) for first in range(0, 40, 7) for second in range(9)]
    assert (
        client.sweep(values, supplies).bundles == client.solve_many([values] * len(supplies), supplies).bundles
    ).all()


def test_cohorts_are_their_members(client):
    rng = random.Random(6)
    for values, supply, options in seeded(100, 6):
        options["lottery"] = None
        counts = [rng.randint(row == 0, 4) for row in range(len(values))]
        rows = np.repeat(range(len(values)), counts)
        spread = {
            name: [cells[row] for row in rows] if isinstance(cells, list) else cells for name, cells in options.items()
        }
        members = client.solve(np.array(values)[rows], supply, **spread)
        for cohorts in (
            client.solve(values, supply, counts=counts, **options),
            client.sweep(values, [supply], counts=counts, **options)[0],
        ):
            lines = cohorts.counts.astype(int)
            assert cohorts.index.repeat(lines).tolist() == rows.tolist()
            assert cohorts.bundles.repeat(lines, axis=0).tolist() == members.bundles.tolist()


def test_allocations_are_indexed_like_an_array_and_frozen(client):
    many = client.solve_many([PAPER] * 5, [(copies, 0) for copies in range(0, 10, 2)])
    assert many[1:4][-1].bundles.tolist() == [[3, 0], [3, 0]]
    for key in slice(None, None, -2), [3, 1], np.arange(5) > 2, slice(0):
        assert many[key].bundles.tolist() == many.bundles[key].tolist()
    assert repr(many) == "Allocations(instances=5, errors=0)"
    with pytest.raises(IndexError):
        many[5]
    for result in many, many[0], client.solve(PAPER, (2, 2)):
        with pytest.raises(ValueError, match="read-only"):
            result.bundles[0] = 1


def test_verify_confirms_each_guarantee(client):
    for values, supply, options in seeded(100, 7):
        allocation = client.solve(values, supply, **options)
        audit = client.verify(values, supply, allocation, **options)
        assert all([audit.complete, audit.pareto_optimal, getattr(audit, allocation.guarantee.lower())])
        assert audit
        assert bool(audit.within_caps) == any(name.endswith("caps") for name in options)


def test_verify_gives_witnesses(client):
    audit = client.verify(PAPER, (2, 2), [[0, 2], [2, 0]])
    assert not audit.efx
    envy = {"row": 1, "bundle": (2, 0), "envied_row": 0, "envied_bundle": (0, 2), "dropped": (0, 1), "amount": 7}
    assert audit.efx.witness == {"kind": "envy", **envy}
    trade = client.verify(PAPER, (2, 2), [[1, 1], [1, 1]]).fractionally_pareto_optimal.witness
    assert sum(move["first"] for move in trade["moves"]) == 0 < abs(trade["moves"][0]["first"]) <= 1
    capped = client.verify(PAPER, (2, 2), [[0, 1], [2, 1]], total_caps=2)
    assert capped.within_caps.witness == {"kind": "excess", "row": 1, "bundle": (2, 1)}
    assert repr(audit).startswith("Audit(complete=True, envy_free=False, ")


def test_verify_cohorts(client):
    allocation = client.solve(PAPER, (7, 3), counts=[4, 2])
    assert client.verify(PAPER, (7, 3), allocation, counts=[4, 2]).efx
    assert client.verify(PAPER, (4, 0), [[1, 0], [9, 9]], counts=[4, 0]).complete


def test_an_unknown_verdict_is_no_condition():
    with pytest.raises(ValueError, match="unknown"):
        bool(efxpo.Check(None, "out of budget", None))
