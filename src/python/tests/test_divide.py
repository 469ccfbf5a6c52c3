"""divide, divide_stream and audit, held to the stock client."""

import pickle
import random
import signal
from decimal import Decimal

import numpy as np
import pandas as pd
import pytest
from servers import Server, breaking, relay

import efxpo
from efxpo.v1 import allocation_pb2 as pb

LARGEST = 2**64 - 1
TEAMS = pd.DataFrame(
    {"site": ["x", "y", "z"], "k80": [1.5, 2, 0.1], "p100": [4, 3, 0.2], "v100": [9, 5.2, 0.3], "quota": [2, 1, 0.5]},
    index=["vision", "speech", "search"],
)
GPUS = TEAMS[["k80", "p100", "v100"]]
SUPPLY = {"v100": 4, "k80": 12, "p100": 6}
NO = LARGEST


def seeded(count, seed):
    rng = random.Random(seed)
    for _ in range(count):
        n, k = rng.randint(1, 5), rng.randint(1, 4)
        options = {"chores": rng.random() < 0.3, "lottery": rng.choice([None, rng.getrandbits(64)])}
        if rng.random() < 0.5:
            options["weights"] = [rng.randint(1, 4) for _ in range(n)]
        if rng.random() < 0.3:
            options["history"] = [[rng.randint(0, 5) for _ in range(k)] for _ in range(n)]
        yield [[rng.randint(0, 6) for _ in range(k)] for _ in range(n)], [rng.randint(0, 9) for _ in range(k)], options


def stock(stub, values, supply, options):
    lists = {name: np.ravel(cells).tolist() for name, cells in options.items() if isinstance(cells, list)}
    rules = pb.Rules(chores=options["chores"], lottery=options["lottery"])
    problem = pb.Problem(supply=supply, integers=np.ravel(values).tolist(), rules=rules, **lists)
    division = stub.Divide(pb.DivideRequest(problem=problem)).division
    guarantee = pb.Guarantee.Name(division.guarantee).removeprefix("GUARANTEE_")
    return list(division.copies), guarantee, list(division.left_over), list(division.prices), division.envy_unavoidable


def told(division):
    lists = list(division.left_over.values()), list((division.prices or {}).values())
    return division.copies.ravel().tolist(), division.guarantee, *lists, division.envy_unavoidable


@pytest.fixture(scope="module")
def sent():
    """A function from divide's arguments to the Problem that a server gets."""
    problems = []

    def record(request, _):
        problems.append(request.problem)
        return pb.DivideResponse()

    with relay(Divide=record) as address, efxpo.Client(address) as client:

        def send(values=TEAMS, supply=SUPPLY, **options):
            client.divide(values, supply, **options)
            return problems.pop()

        yield send


def test_both_calls_have_the_stock_answer_and_audit_confirms_it(client, stub):
    problems = list(seeded(200, 1))
    expected = [stock(stub, *problem) for problem in problems]
    assert {"ENVY_FREE", "EFX", "BALANCED"} <= {guarantee for _, guarantee, *_ in expected}
    divisions = [client.divide(values, supply, **options) for values, supply, options in problems]
    assert list(map(told, divisions)) == expected
    assert list(map(told, client.divide_stream(problems))) == expected
    for (values, supply, options), division in zip(problems, divisions, strict=True):
        assert client.audit(values, supply, division, **options)


def test_the_supplys_names_pick_the_columns_and_labels_come_back(client):
    division = client.divide(TEAMS, SUPPLY, weights="quota")
    plain = client.divide(GPUS.to_numpy(), [12, 6, 4], weights=[4, 2, 1])
    pd.testing.assert_frame_equal(division.to_frame(), pd.DataFrame(plain.copies, GPUS.index, GPUS.columns))
    assert division.to_frame().sum().to_dict() == SUPPLY
    assert division.copies.dtype == np.int64
    assert division.left_over == {"k80": 0, "p100": 0, "v100": 0}
    assert "index=['vision', 'speech', 'search'], columns=['k80', 'p100', 'v100']" in repr(division)
    assert client.audit(TEAMS, SUPPLY, division.to_frame().iloc[::-1, ::-1], weights="quota")
    with pytest.raises(ValueError, match="read-only"):
        division.copies[0] = 1


def test_without_names_the_kinds_are_the_columns_that_no_rule_names(sent):
    problem = sent(TEAMS.drop(columns="site"), 5, weights="quota")
    assert (problem.supply, problem.values) == ([5, 5, 5], GPUS.to_numpy().ravel().tolist())


@pytest.mark.parametrize(
    ("options", "field", "expected"),
    [
        ({"weights": "quota"}, "weights", [20, 10, 5]),
        ({"weights": {"search": 3, "speech": 2, "vision": 1}}, "weights", [1, 2, 3]),
        ({"weights": [1 / 3, 1 / 6, 1 / 2]}, "weights", [2, 1, 3]),
        ({"total_caps": 2}, "total_caps", [2, 2, 2]),
        ({"total_caps": {"speech": 2}}, "total_caps", [NO, 2, NO]),
        ({"total_minimums": pd.Series({"search": 1, "vision": np.nan})}, "total_minimums", [0, 0, 1]),
        ({"caps": 1}, "caps", [1] * 9),
        ({"caps": [1, None, 3]}, "caps", [1, NO, 3] * 3),
        ({"caps": {"v100": 1, "k80": {"speech": 0}}}, "caps", [NO, NO, 1, 0, NO, 1, NO, NO, 1]),
        ({"caps": pd.DataFrame({"v100": [7], "k80": [8]}, ["search"])}, "caps", [NO] * 6 + [8, NO, 7]),
        ({"minimums": np.eye(3)}, "minimums", [1, 0, 0, 0, 1, 0, 0, 0, 1]),
        ({"bans": {"p100": ["search", "vision"]}}, "caps", [NO, 0, NO, NO, NO, NO, NO, 0, NO]),
        ({"bans": {"p100": "search"}}, "caps", [NO] * 7 + [0, NO]),
        ({"bans": GPUS > 5, "caps": 2}, "caps", [2, 2, 0, 2, 2, 0, 2, 2, 2]),
    ],
)
def test_each_form_of_a_rule(sent, options, field, expected):
    assert list(getattr(sent(**options), field)) == expected


def test_rows_without_labels_are_banned_by_position_or_by_truth_value(sent):
    for rows in [1], np.array([1]), 1, [False, True, False]:
        assert list(sent([[1], [2], [3]], 3, bans={0: rows}).caps) == [NO, 0, NO]


def test_a_dict_of_kinds_by_number_is_not_read_in_its_own_order(sent):
    assert list(sent([[1, 2]], {1: 5, 0: 7}).supply) == [7, 5]


def test_a_banned_cell_needs_no_value(client):
    costs = pd.DataFrame({"day": [1, 1], "night": [np.nan, 2]}, ["Ada", "Ben"])
    rota = client.divide(costs, {"day": 4, "night": 2}, chores=True, bans=costs.isna())
    assert rota.copies.tolist() == [[4, 0], [0, 2]]


def test_history_is_matched_by_label_and_added_up(client, sent):
    week = client.divide(TEAMS, SUPPLY)
    frame, once = week.to_frame(), week.copies.ravel()
    for history in week, frame.iloc[::-1, ::-1], week.copies, week.copies.tolist(), [week]:
        assert list(sent(history=history).history) == once.tolist()
    for history in [week, frame], pd.concat([frame, frame]), np.stack([week.copies] * 2):
        assert list(sent(history=history).history) == (2 * once).tolist()
    assert not any(sent(history=[]).history)
    assert list(sent(TEAMS[:2], {"k80": 1}, history=week).history) == week.copies[:2, 0].tolist()


def test_a_newcomer_starts_level(sent):
    history = pd.DataFrame({"k80": [7, 2], "p100": [0, 6], "v100": [1, 0]}, ["vision", "speech"])
    with pytest.warns(UserWarning, match=r"nothing labelled \['search'\], so they start level") as caught:
        assert list(sent(history=history, weights="quota").history)[6:] == [1, 1, 0]
    assert caught[0].filename == __file__


def test_history_takes_turns(client):
    weeks = []
    for _ in range(6):
        weeks.append(client.divide(np.ones((3, 1)), [1], history=weeks))
    assert sum(week.copies for week in weeks).ravel().tolist() == [2, 2, 2]


def test_numbers_at_their_limits_stay_exact(client):
    assert client.divide([[1, 1]], [LARGEST, 3]).copies.tolist() == [[LARGEST, 3]]
    for values in [[LARGEST - 1, LARGEST], [1, 1]], [[1, Decimal("1.000000000000000001")], [0.5, 0.5]]:
        assert client.divide(values, 1).copies.tolist() == [[0, 1], [1, 0]]
        assert client.divide(values[::-1], 1).copies.tolist() == [[1, 0], [0, 1]]


BAD = [
    (TEAMS, {"h100": 1}, {}, None, "supply names 'h100', but values has no such column"),
    (TEAMS, 5, {}, 0, "values['vision', 'site'] is 'x'"),
    (GPUS, [1, 2], {}, None, "supply has shape (2,): it must be one number, or one for each of the 3 kinds"),
    (TEAMS, {"k80": 1.5}, {}, None, "supply['k80'] is 1.5"),
    (TEAMS.replace(5.2, -1), SUPPLY, {}, 1, "values['speech', 'v100'] is -1.0"),
    ([[1, 2], [3]], 1, {}, None, "values is ragged"),
    ([], 1, {}, None, "values has shape (0,)"),
    ([[1, 2]], {"a": 1}, {}, None, "supply names 1 kinds, but values has 2 columns"),
    ([[1, 2]], 1, {"weights": "quota"}, None, "weights is 'quota', but only a DataFrame"),
    (TEAMS, SUPPLY, {"weights": "qouta"}, None, "weights names 'qouta', but values has no such column"),
    (TEAMS, SUPPLY, {"weights": {"vision": 1}}, None, "weights has nothing labelled 'speech'"),
    (TEAMS, SUPPLY, {"total_caps": {"visoin": 1}}, None, "total_caps has the label 'visoin'"),
    (TEAMS, SUPPLY, {"caps": {"h100": 1}}, None, "caps has the label 'h100'"),
    (TEAMS, SUPPLY, {"caps": GPUS > 5}, None, "caps has True or False"),
    (TEAMS, SUPPLY, {"bans": {"k80": ["ads"]}}, None, "bans['k80'] has the label 'ads'"),
    ([[1], [2], [3]], 3, {"bans": {0: [0, 0, 1]}}, None, "bans[0] has a 0 or 1 for each row"),
    (TEAMS, SUPPLY, {"minimums": {"k80": {"search": -1}}}, 2, "minimums['search', 'k80'] is -1"),
    (TEAMS, SUPPLY, {"history": GPUS[::-1]}, 2, "history['search', 'k80'] is 0.1"),
    (TEAMS, SUPPLY, {"history": GPUS.reset_index(drop=True)}, None, "history has none of the rows"),
    (TEAMS, SUPPLY, {"history": [[1, 2]]}, None, "history has shape (1, 2)"),
]


@pytest.mark.parametrize(("values", "supply", "options", "row", "message"), BAD)
def test_bad_input_is_named(client, values, supply, options, row, message):
    with pytest.raises(efxpo.InstanceError) as raised:
        client.divide(values, supply, **options)
    assert str(raised.value).startswith(message)
    assert raised.value.row == row


def test_the_neighbours_of_bad_problems_are_answered(client):
    by_server = TEAMS, SUPPLY, {"total_minimums": {"speech": 3}, "total_caps": 2}
    problems = [item for bad in [*BAD, by_server] for item in [bad[:3], ([[1], [1]], 4)]]
    results = pickle.loads(pickle.dumps(list(client.divide_stream(problems))))
    assert all(good.copies.tolist() == [[2], [2]] for good in results[1::2])
    for i, (bad, message) in enumerate(zip(results[::2], [bad[-1] for bad in BAD] + [""], strict=True)):
        assert str(bad.error).startswith(f"instance {2 * i}: {message}")
        with pytest.raises(efxpo.InstanceError):
            _ = bad.copies
    assert "'speech'" in str(results[-2].error)
    with pytest.raises(TypeError, match="no option 'first_caps'"):
        client.divide(GPUS, 1, first_caps=1)


def test_a_failed_audit_is_false_and_has_a_witness(client):
    audit = client.audit(TEAMS, SUPPLY, [[12, 6, 4], [0, 0, 0], [0, 0, 0]])
    assert (bool(audit), audit.complete.holds, audit.ef1.holds, audit.within_caps) == (False, True, False, None)
    envious, envied = audit.envy_free.witness["rows"]
    assert (envied, audit.envy_free.witness["counts"]) == (0, [(0, 0, 0), (12, 6, 4)])
    assert isinstance(audit.envy_free.witness["amount"], Decimal)
    assert repr(TEAMS.index[envious]) in audit.envy_free.reason
    assert not client.audit([[1], [1]], 2, [[1], [1]], total_caps=[0, 2])
    assert client.audit([[1], [1]], 2, [[2], [0]], history=[[0], [2]])
    with pytest.raises(efxpo.InstanceError, match=r"copies has shape \(1, 1\)"):
        client.audit([[1], [1]], 2, [[2]])


def numbered(count):
    """Problems whose answers tell them apart."""
    return (([[1, 2, 3]], [number, 1, 1]) for number in range(count))


def test_a_stream_resumes_after_a_sigkill():
    with Server() as server, efxpo.Client(server.address) as client:
        results = client.divide_stream(numbered(12_000))
        divisions = [next(results)]
        server.stop(signal.SIGKILL)
        server.start()
        divisions += results
    assert [division.copies[0, 0] for division in divisions] == list(range(12_000))


@pytest.mark.parametrize("how", ["UNAVAILABLE", "INTERNAL", "OK"])
def test_a_stream_resumes_within_a_batch(stub, how):
    def one_result_a_reply(requests):
        call = stub.DivideStream(requests)
        try:
            yield from (pb.DivideStreamResponse(results=[result]) for reply in call for result in reply.results)
        finally:
            call.cancel()

    with relay(DivideStream=breaking(one_result_a_reply, how)) as address, efxpo.Client(address) as client:
        assert [division.copies[0, 0] for division in client.divide_stream(numbered(20))] == list(range(20))


def test_batches_shrink_to_a_servers_limits():
    problems = list(numbered(300))
    problems[123] = np.ones((1_001, 3)), 1
    limits = {"EfxPo__Limits__MaxInstances": "10", "EfxPo__Limits__MaxMessageBytes": "16384"}
    with Server(**limits) as server, efxpo.Client(server.address) as client:
        results = list(client.divide_stream(problems))
        with pytest.raises(efxpo.InstanceError, match="MaxMessageBytes"):
            client.divide(*problems[123])
    refused = results.pop(123).error
    assert (refused.instance, refused.code) == (123, "LIMIT_EXCEEDED")
    assert [division.copies[0, 0] for division in results] == [*range(123), *range(124, 300)]


def test_an_older_server_is_named():
    with relay() as address, efxpo.Client(address) as client:
        for call in lambda: client.divide([[1]], 1), lambda: next(client.divide_stream([([[1]], 1)])):
            with pytest.raises(efxpo.ServiceError, match=r"UNIMPLEMENTED.*0\.3\.0"):
                call()
