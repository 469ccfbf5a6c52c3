"""Numbers stay exact, labels come back, and bad input is named."""

import pickle
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest

import efxpo

LARGEST = 2**64 - 1
PAPER = [[1, 10], [1, 9]]
TEAMS = pd.DataFrame({"k80": [1.5, 2, 0.1], "v100": [9, 5.2, 0.3]}, index=["vision", "speech", "search"])


# Row 0 leans to second goods by less than a double can tell. Rounded, the rows tie, and the second good goes to row 1.
@pytest.mark.parametrize(
    "values",
    [
        [[LARGEST - 1, LARGEST], [1, 1]],
        [[2**53, 2**53 + 1], [0.5, 0.5]],
        [np.array([LARGEST - 1, LARGEST], np.uint64), np.array([1, 1])],
        [[10**30, 10**30 + 10**12], [1, 1]],
        [[1, Decimal("1.000000000000000001")], [Fraction(1, 3), Fraction(1, 3)]],
        pd.DataFrame({"a": [2**60, 1], "b": np.array([2**60 + 1, 1], np.uint64)}),
        pd.DataFrame({"a": [2.0**53, 1.0], "b": [2**53 + 1, 1]}),
        pd.DataFrame({"a": [2**60, 1], "b": [2**60 + 1, 1]}, dtype="Int64"),
    ],
)
def test_values_are_never_rounded(client, values):
    expected = [[0, 1], [1, 0]]
    assert client.solve([[1, 1], [1, 1]], (1, 1)).bundles.tolist() != expected
    assert client.solve(values, (1, 1)).bundles.tolist() == expected
    assert client.sweep(values, [(1, 1)]).bundles.tolist() == [expected]
    # The first neighbour can be sent only as doubles.
    for neighbour in [[1e-300, 1e300], [1.0, 1.0]], [[0.5, 1]], [[1, 1]]:
        assert client.solve_many([neighbour, values, neighbour], (1, 1)).ok.all()
        assert client.solve_many([neighbour, values], (1, 1))[1].bundles.tolist() == expected


def test_supplies_caps_and_counts_are_never_rounded(client):
    assert client.solve([[1, 1]], [LARGEST, 3]).bundles.tolist() == [[LARGEST, 3]]
    supplies = [(LARGEST, 3.0), (1e18, 2**53 + 1), (1, 1)]
    expected = [[[int(first), int(second)]] for first, second in supplies]
    assert client.solve_many(np.ones((3, 1, 2)), supplies).bundles.tolist() == expected
    assert client.solve_many([[[1, 1]]] * 3, supplies).bundles.tolist() == expected
    assert client.sweep([[1, 1]], supplies).bundles.tolist() == expected
    for caps in [2**60 + 1, np.inf], [2**60 + 1, None], pd.Series([2**60 + 1, None], dtype="UInt64"):
        assert client.solve(PAPER, (LARGEST, 0), first_caps=caps).bundles[:, 0].tolist() == [
            2**60 + 1,
            LARGEST - 2**60 - 1,
        ]
    many = client.solve_many([PAPER], (LARGEST, 0), total_caps=1)
    assert many.left_over.tolist() == [[LARGEST - 2, 0]]
    assert client.solve([[1, 1]], (0, 0), counts=[2**62 + 1]).counts.tolist() == [2**62 + 1]


@pytest.mark.parametrize("weights", [[0.1, 0.3], [1e-30, 3e-30], [1e300, 3e300], [Fraction(1, 3), 1], [1, 3]])
def test_weights_are_exact_proportions(client, weights):
    assert client.solve(PAPER, (4 * 10**18, 0), weights=weights).bundles[:, 0].tolist() == [10**18, 3 * 10**18]


def test_negative_zero_is_zero(client):
    assert client.solve_many(np.array([[[-0.0, 1], [1, 1]]]), (1, 1)).bundles.tolist() == [[[0, 1], [1, 0]]]


def test_labels_come_back(client):
    expected = pd.DataFrame(client.solve(TEAMS.to_numpy(), (12, 4)).bundles, TEAMS.index, TEAMS.columns)
    for allocation in (
        client.solve(TEAMS, {"v100": 4, "k80": 12}),
        client.solve_many([PAPER, TEAMS], (12, 4))[1],
        client.solve_many([TEAMS], pd.DataFrame({"v100": [4], "k80": [12]}))[0],
        next(client.solve_stream([(TEAMS, pd.Series({"v100": 4, "k80": 12}))])),
        client.sweep(TEAMS, pd.DataFrame({"v100": [4], "k80": [12]}))[0],
    ):
        pd.testing.assert_frame_equal(allocation.to_frame(), expected)
        assert "index=['vision', 'speech', 'search']" in repr(allocation)
    cohorts = client.solve(TEAMS, (1, 0), counts={"vision": 0, "speech": 3, "search": 0}).to_frame()
    assert sorted(cohorts.loc["speech"].to_numpy().tolist()) == [[0, 0, 2], [1, 0, 1]]


def test_series_and_frames_are_matched_by_label(client):
    caps = pd.Series({"search": 1, "vision": 2, "speech": 3})
    allocation = client.solve(TEAMS, (12, 4), total_caps=caps)
    assert allocation.bundles.sum(axis=1).tolist() == [2, 3, 1]
    expected = client.verify(TEAMS, (12, 4), allocation.bundles)
    assert client.verify(TEAMS, (12, 4), allocation.to_frame().iloc[::-1, ::-1]) == expected
    assert client.verify(TEAMS[::-1], (12, 4), allocation, total_caps=caps).within_caps


LISTS = {"weights", "first_caps", "total_caps"}
BAD = [
    ([[1, 2], [3, -2.5]], (1, 1), {}, 1, "values[1, 1] is -2.5: values must be finite numbers of zero or more"),
    ([[1, 2], [None, 1]], (1, 1), {}, 1, "values[1, 0] is missing"),
    ([[np.nan, 2], [-1, 1]], (1, 1), {}, 0, "values[0, 0] is missing"),
    ([[1, np.inf]], (1, 1), {}, 0, "values[0, 1] is inf"),
    ([[1, 2], [3, "4"]], (1, 1), {}, 1, "values[1, 1] is '4'"),
    (np.ma.array(PAPER, mask=[[0, 0], [0, 1]]), (1, 1), {}, 1, "values[1, 1] is missing"),
    (TEAMS.replace(5.2, np.nan).astype("Float64"), (1, 1), {}, 1, "values['speech', 'v100'] is missing"),
    ([[1, 2], [1, 2**64 + 1]], (1, 1), {}, 1, "values[1, 1] is 18446744073709551617: beside a number that is no"),
    ([[1, 2], [3]], (1, 1), {}, 1, "values[1] has shape (1,): there must be a row of two numbers for each agent"),
    ([[1, 2, 3]], (1, 1), {}, None, "values has shape (1, 3)"),
    (None, (1, 1), {}, None, "values is None"),
    ([], (1, 1), {}, None, "values has no rows"),
    (PAPER, (1, -1), {}, None, "supply[1] is -1: a supply must be a whole number from 0 to 2^64 - 1"),
    (PAPER, (1.5, 1), {}, None, "supply[0] is 1.5"),
    (PAPER, (2**64, 1), {}, None, "supply[0] is 18446744073709551616"),
    (PAPER, (1, np.nan), {}, None, "supply[1] is missing"),
    (PAPER, (1, 2, 3), {}, None, "supply has shape (3,)"),
    (TEAMS, {"k80": 1, "v100": -1}, {}, None, "supply['v100'] is -1"),
    (PAPER, (1, 1), {"weights": [1, 0]}, 1, "weights[1] is 0: weights must be finite numbers above 0"),
    (PAPER, (1, 1), {"weights": [1e-30, 1]}, 1, "weights[1] is 1.0"),
    (PAPER, (1, 1), {"weights": [1]}, None, "weights has shape (1,): it must be one number, or one for each of the 2"),
    (TEAMS, (1, 1), {"weights": pd.Series([1, 2, 3])}, None, "weights has nothing labelled 'vision'"),
    (PAPER, (1, 1), {"total_caps": [None, -1]}, 1, "total_caps[1] is -1"),
    (PAPER, (1, 1), {"first_caps": ["all", 1]}, 0, "first_caps[0] is 'all'"),
    (PAPER, (1, 1), {"first_caps": 1, "chores": True}, None, "first_caps is given with chores"),
    (PAPER, (1, 1), {"chores": "no"}, None, "chores is 'no'"),
    (PAPER, (1, 1), {"lottery": -1}, None, "lottery is -1"),
]


@pytest.mark.parametrize(("values", "supply", "options", "row", "message"), BAD)
def test_bad_input_is_named(client, values, supply, options, row, message):
    with pytest.raises(efxpo.InstanceError) as raised:
        client.solve(values, supply, **options)
    assert str(raised.value).startswith(message)
    assert (raised.value.instance, raised.value.row) == (None, row)


@pytest.mark.parametrize(
    ("values", "supply", "options", "row", "message"), [bad for bad in BAD if bad[2].keys() <= LISTS]
)
def test_bad_input_is_named_in_a_list(client, values, supply, options, row, message):
    lists = {name: [[9, 9], cells, [9, 9]] for name, cells in options.items()}
    many = client.solve_many([PAPER, values, PAPER], [(2, 2), supply, (2, 2)], **lists)
    assert [(error.instance, error.row) for error in many.errors] == [(1, row)]
    assert str(many[1].error).startswith(f"instance 1: {message.partition(' is ')[0]}")
    assert many[many.ok].bundles.tolist() == [[[1, 1], [1, 1]]] * 2


def test_the_neighbours_of_bad_instances_are_answered(client):
    results = list(client.solve_stream(item for bad in BAD for item in [bad[:3], (PAPER, (2, 2))]))
    assert [good.bundles.tolist() for good in results[1::2]] == [[[1, 1], [1, 1]]] * len(BAD)
    for i, (bad, (*_, row, message)) in enumerate(zip(results[::2], BAD, strict=True)):
        assert str(bad.error).startswith(f"instance {2 * i}: {message.partition(' is ')[0]}")
        assert (bad.error.instance, bad.error.row) == (2 * i, row)
        for name in "bundles", "guarantee", "left_over":
            with pytest.raises(efxpo.InstanceError):
                getattr(bad, name)
    assert "each item must be (values, supply)" in str(next(client.solve_stream([7])).error)


def test_bad_instances_in_a_large_array(client):
    values = np.random.default_rng(1).random((20_000, 4, 2))
    supplies = np.full((20_000, 2), 5)
    expected = client.solve_many(values, supplies).bundles
    values[0, 3, 1], values[8_192, 2, 0], supplies[19_999, 1] = -1, np.nan, -5
    untouched = values.copy()
    many = client.solve_many(values, supplies)

    assert [(error.instance, error.row) for error in many.errors] == [(0, 3), (8_192, 2), (19_999, None)]
    assert (many[many.ok].bundles == expected[many.ok]).all()
    with pytest.raises(efxpo.InstanceError, match=r"instance 0: values\[3, 1\] is -1.0: .*3 of 20000 failed"):
        _ = many.bundles
    np.testing.assert_array_equal(values, untouched)


def test_bad_supplies_in_a_sweep(client):
    sweep = client.sweep(PAPER, [(2, 2), (-1, None), (2, 2)])
    assert [str(error).partition(": a")[0] for error in sweep.errors] == ["instance 1: supply[0] is -1"]
    assert sweep[sweep.ok].bundles.tolist() == [[[1, 1], [1, 1]]] * 2


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda c: c.solve_many(np.ones((3, 2)), (1, 1)), r"values has shape \(3, 2\): .* \(k, n, 2\)"),
        (lambda c: c.solve_many(np.ones((3, 2, 2)), np.ones((2, 2))), r"supply has shape \(2, 2\)"),
        (lambda c: c.solve_many(np.ones((3, 2, 2)), (1, 1), weights=[1, 2, 3]), r"weights has shape \(3,\)"),
        (lambda c: c.solve_many([PAPER], [(1, 1), (1, 1)]), "supply has 2 entries"),
        (lambda c: c.solve(PAPER, (1, 1), counts=[1, 2], lottery=1), "lottery"),
        (lambda c: c.sweep(PAPER, [(1, 1)], counts=0), "agent"),
        (lambda c: c.verify(PAPER, (1, 1), [[1, 1]]), "bundles has 1 rows"),
        (lambda c: c.verify(PAPER, (1, 1), [[1, 1], [0, -1]]), r"bundles\[1, 1\] is -1"),
    ],
)
def test_a_fault_in_the_whole_call_is_raised(client, call, message):
    with pytest.raises(efxpo.InstanceError, match=message):
        call(client)


def test_a_misspelt_option_is_not_ignored(client):
    with pytest.raises(TypeError, match="no option 'caps'"):
        client.solve(PAPER, (1, 1), caps=1)


def test_results_and_errors_can_go_to_another_process(client):
    many = pickle.loads(pickle.dumps(client.solve_many([PAPER, [[1, -1]]], (2, 2))))
    assert (many[1].error.instance, many[1].error.row) == (1, 0)
    assert str(many[1].error).startswith("instance 1: values[0, 1]")
    for allocation in many[0], client.solve(PAPER, (2, 2)):
        assert pickle.loads(pickle.dumps(allocation)).bundles.tolist() == [[1, 1], [1, 1]]
