"""Labels match everywhere or are refused, and nothing that is no number passes for one."""

import importlib
import importlib.util

import numpy as np
import pandas as pd
import pytest

import efxpo

PAPER = [[1, 10], [1, 9]]
TEAMS = pd.DataFrame({"k80": [1.5, 2, 0.1], "v100": [9, 5.2, 0.3]}, index=["vision", "speech", "search"])
PLAN = pd.DataFrame({"k80": [0, 5, 4], "v100": [3, 1, 1]}, index=TEAMS.index)
STRANGER = pd.DataFrame({"k80": [4], "v100": [4]}, index=["ads"])
THREE = {"k80": 9, "v100": 5, "p100": 7}


def foreign(columns):
    """A table of polars or, with the oldest libraries, of Arrow."""
    if importlib.util.find_spec("polars"):
        return importlib.import_module("polars").DataFrame(columns)
    return importlib.import_module("pyarrow").table(columns)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda c: c.verify(TEAMS, (9, 5), pd.concat([PLAN, STRANGER])), "bundles has the label 'ads'"),
        (lambda c: c.verify(TEAMS, (9, 5), pd.concat([PLAN, PLAN[:1]])), "'vision' stands 2 times"),
        (lambda c: c.verify(TEAMS, (9, 5), PLAN[:2]), "bundles has nothing labelled 'search'"),
        (lambda c: c.verify(TEAMS, (9, 5), PLAN.rename(columns={"k80": "t4"})), "nothing labelled 'k80'"),
        (lambda c: c.verify(TEAMS[:2], (9, 5), c.solve(TEAMS, (9, 5))), "bundles has the label 'search'"),
        (lambda c: c.audit(TEAMS, (9, 5), pd.concat([PLAN, STRANGER])), "copies has the label 'ads'"),
        (lambda c: c.solve(TEAMS, THREE), "supply has the label 'p100'"),
        (lambda c: c.solve(TEAMS, pd.Series(THREE)), "supply has the label 'p100'"),
        (lambda c: c.solve_many([TEAMS], THREE).bundles, "supply has the label 'p100'"),
        (lambda c: c.sweep(TEAMS, [THREE]), "supplies has the label 'p100'"),
        (lambda c: c.sweep(TEAMS, pd.DataFrame({"t4": [1], "k80": [1]})), "supplies has nothing labelled 'v100'"),
        (lambda c: c.solve(TEAMS, (9, 5), counts=dict.fromkeys([*TEAMS.index, "ads"], 1)), "counts has the label"),
    ],
)
def test_labels_that_do_not_match_are_refused(client, call, message):
    with pytest.raises(efxpo.InstanceError, match=message):
        call(client)


def test_supplies_are_matched_by_label_in_every_form(client):
    expected = client.solve(TEAMS, (12, 4)).bundles.tolist()
    supply = {"v100": 4, "k80": 12}
    tables = [[pd.Series(supply)], [supply], pd.DataFrame([supply]), foreign({"v100": [4], "k80": [12]})]
    for supplies in tables:
        assert client.sweep(TEAMS, supplies)[0].bundles.tolist() == expected
        assert client.solve_many([TEAMS], supplies)[0].bundles.tolist() == expected
    assert client.sweep(TEAMS, iter([pd.Series(supply)]))[0].bundles.tolist() == expected


def test_weights_may_be_looked_up_in_a_longer_list(client):
    quotas = pd.Series({"ads": 9, "search": 1, "speech": 2, "vision": 3})
    assert client.solve(TEAMS, (12, 0), weights=quotas).bundles[:, 0].tolist() == [6, 4, 2]


def test_polars_and_arrow_keep_their_names_and_every_digit(client):
    values = foreign({"a": [2.0**53, 1.0], "b": [2**53 + 1, 1]})
    for answer in client.solve(values, (1, 1)), client.solve_many([values], {"b": 1, "a": 1})[0]:
        assert answer.to_frame().to_dict("list") == {"a": [0, 1], "b": [1, 0]}
    supplies = foreign({"a": [1.0], "b": [2**53 + 1]})
    assert client.sweep([[1, 1]], supplies).bundles.tolist() == [[[1, 2**53 + 1]]]
    assert client.solve_many(np.ones((1, 1, 2)), supplies).bundles.tolist() == [[[1, 2**53 + 1]]]


MASKED = np.ma.array([1, 9], mask=[0, 1])


@pytest.mark.parametrize(
    ("values", "message"),
    [
        ([[1, 10], MASKED], r"values\[1, 1\] is missing"),
        ([[1, 10], [1, np.ma.masked]], r"values\[1, 1\] is missing"),
        (np.array(PAPER, "datetime64[ns]"), r"values\[0, 0\] is '1970"),
        (np.array(PAPER, "timedelta64[ns]"), r"values\[0, 0\] is '1 nanoseconds'"),
        ([[1, 10], [1, np.timedelta64(9, "ns")]], r"values\[1, 1\] is "),
        (pd.DataFrame({"a": [1, 1], "b": np.array([10, 9], "datetime64[ns]")}), r"values\[0, 'b'\] is "),
    ],
)
def test_masks_and_times_are_no_values(client, values, message):
    for call in client.solve, client.divide:
        with pytest.raises(efxpo.InstanceError, match=message):
            call(values, (2, 2))
    many = client.solve_many([np.array(PAPER), values], (2, 2))
    assert many.ok.tolist() == [True, False]


def test_a_mask_within_a_list_of_caps_is_no_cap(client):
    assert client.solve_many([PAPER], (20, 0), total_caps=[MASKED]).bundles.tolist() == [[[1, 0], [19, 0]]]


def test_half_floats_bring_no_warning(client):
    values = np.array(PAPER, np.float16)
    options = {"weights": np.ones(2, np.float16), "total_caps": np.float16(2)}
    assert client.solve(values, np.full(2, 2, np.float16), **options).bundles.tolist() == [[1, 1], [1, 1]]
    assert client.solve_many([values, np.array(PAPER)], (2, 2)).ok.all()


def test_computed_shares_are_weights(client):
    values, shares = np.ones((3, 2)), np.array([1, 30, 7000]) / 7031
    expected = [10**14, 30 * 10**14, 7000 * 10**14]
    assert client.solve(values, (7031 * 10**14, 0), weights=shares).bundles[:, 0].tolist() == expected
    assert client.divide(values, (7031 * 10**14, 0), weights=shares).copies[:, 0].tolist() == expected

    shares = np.random.default_rng(1).random(3) * [1e-4, 1, 1]
    copies = client.solve(values, (10**12, 0), weights=shares).bundles[:, 0]
    assert np.abs(copies - 10**12 * shares / shares.sum()).max() <= 2


def test_messages_name_rows_by_label_and_row_stays_a_position(client):
    audit = client.verify(TEAMS, (9, 5), [[9, 5], [0, 0], [0, 0]])
    envious = TEAMS.index[audit.efx.witness["row"]]
    assert audit.efx.reason.startswith(f"'{envious}' envies 'vision'")
    with pytest.raises(efxpo.InstanceError, match="'speech'") as raised:
        client.divide(TEAMS, (9, 5), total_minimums={"speech": 3}, total_caps={"speech": 2})
    assert raised.value.row == 1


def test_an_audit_is_true_if_what_solve_promises_holds(client):
    assert client.verify(PAPER, (2, 2), [[1, 1], [1, 1]])
    assert not client.verify(PAPER, (3, 2), [[1, 1], [1, 1]])
    assert not client.verify(PAPER, (2, 2), [[1, 1], [1, 1]], total_caps=1)
    assert not client.verify([[1, 2], [2, 1]], (1, 1), [[1, 0], [0, 1]])

    only_ef1 = [[1, 10], [1, 10]], (2, 1), [[1, 1], [1, 0]]
    assert client.verify(*only_ef1).ef1
    assert not client.verify(*only_ef1)
    assert not client.verify(*only_ef1, weights=[2, 2], total_caps=9)
    assert client.verify(*only_ef1, weights=[3, 2])
