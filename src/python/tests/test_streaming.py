"""Nothing is lost or doubled, memory is bounded, and a call can be stopped."""

import importlib.util
import itertools
import queue
import signal
import subprocess
import sys
import threading
import time
import types
from concurrent.futures import ThreadPoolExecutor

import grpc
import numpy as np
import pytest
from servers import PATIENCE, Server, breaking, eventually, relay

import efxpo
from efxpo.v1.allocation_pb2_grpc import AllocationServiceStub

PAPER = [[1, 10], [1, 9]]


def numbered(count, rows=10):
    """Instances whose answers tell them apart."""
    return np.random.default_rng(1).random((count, rows, 2)), np.column_stack([np.arange(count), np.full(count, 17)])


@pytest.mark.slow
def test_a_million_instances_through_a_sigterm_and_a_sigkill(client, monkeypatch):
    values, supplies = numbered(1_000_000)
    expected = client.solve_many(values, supplies).bundles
    assert (expected.sum(axis=1) == supplies).all()
    stops = {200_000: signal.SIGTERM, 600_000: signal.SIGKILL}
    restarts = []

    with Server() as server, efxpo.Client(server.address) as client, ThreadPoolExecutor(1) as background:

        class Bar:
            done = 0

            def __enter__(self): ...
            def __exit__(self, *_): ...

            def update(self, count):
                self.done += count
                if stops and self.done > min(stops):
                    server.stop(stops.pop(min(stops)))
                    restarts.append(background.submit(server.start))

        bar = Bar()
        monkeypatch.setitem(sys.modules, "tqdm.auto", types.SimpleNamespace(tqdm=lambda **_: bar))
        bundles = client.solve_many(values, supplies, progress=True).bundles

    assert [restart.result() for restart in restarts] == [None, None]
    assert bar.done == 1_000_000
    assert (bundles == expected).all()


def test_a_feed_is_read_once_through_a_sigkill(client):
    values, supplies = numbered(100_000)
    expected = client.solve_many(values, supplies).bundles
    with Server() as server, efxpo.Client(server.address) as client:
        results = client.solve_stream(zip(values, supplies, strict=True))
        bundles = [next(results).bundles]
        server.stop(signal.SIGKILL)
        server.start()
        bundles += [allocation.bundles for allocation in results]
    assert (np.array(bundles) == expected).all()


@pytest.mark.parametrize("how", ["UNAVAILABLE", "CANCELLED", "INTERNAL", "UNKNOWN", "OK"])
def test_streams_resume_however_they_break(client, stub, how):
    values, supplies = numbered(7_000)
    with relay(SolveColumns=breaking(stub.SolveColumns, how)) as address, efxpo.Client(address) as broken:
        assert (broken.solve_many(values, supplies).bundles == client.solve_many(values, supplies).bundles).all()


def test_a_sweep_resumes(stub):
    values, supplies = numbered(40_000)
    calls = []

    def sweep(request):
        calls.append(len(request.supplies))
        return stub.Sweep(request)

    with relay(Sweep=breaking(sweep, "INTERNAL")) as address, efxpo.Client(address) as client:
        results = client.sweep(values[0], supplies)
    assert calls[0] > calls[1]
    assert len(results) == 40_000
    assert (results[::97].bundles.sum(axis=1) == supplies[::97]).all()


def test_a_silent_stream_is_abandoned(stub):
    values, supplies = numbered(4_000)
    handlers = [lambda requests, _: stub.SolveColumns(requests), breaking(stub.SolveColumns, "silence")]

    def handle(requests, context):
        return (handlers.pop() if len(handlers) > 1 else handlers[0])(requests, context)

    with relay(SolveColumns=handle) as address, efxpo.Client(address, reply_timeout=0.5) as client:
        assert (client.solve_many(values, supplies).bundles.sum(axis=1) == supplies).all()


def test_a_proxy_that_reports_a_death_only_when_the_client_writes(stub):
    calls = itertools.count()

    def handle(requests, context):
        if next(calls) == 0:
            next(requests), next(requests)
            context.abort(grpc.StatusCode.INTERNAL, "reset")
        yield from stub.SolveColumns(requests)

    with relay(SolveColumns=handle) as address, efxpo.Client(address, reply_timeout=10 * PATIENCE) as client:
        assert client.solve_many([PAPER], (2, 2)).ok.all()


@pytest.mark.parametrize("status", ["INTERNAL", "UNAVAILABLE", "PERMISSION_DENIED"])
def test_lasting_failure_is_raised(status):
    def fail(_, context):
        context.abort(getattr(grpc.StatusCode, status), "always")

    limit = {"give_up_after": 0.2} if status == "UNAVAILABLE" else {"give_up_after": 10 * PATIENCE}
    with relay(Solve=fail, SolveColumns=fail, Sweep=fail) as address, efxpo.Client(address, **limit) as client:
        for call, values, supply in [
            (client.solve, PAPER, (1, 1)),
            (client.solve_many, [PAPER], (1, 1)),
            (client.sweep, PAPER, [(1, 1)]),
        ]:
            with pytest.raises(efxpo.ServiceError, match="always") as raised:
                call(values, supply)
            assert raised.value.status == status


def test_batches_shrink_to_a_servers_limits(client):
    values, supplies = numbered(3_000, rows=2)
    tables, huge = list(values), np.ones((1_001, 2))
    tables[1_234] = huge
    limits = {"EfxPo__Limits__MaxInstances": "100", "EfxPo__Limits__MaxRows": "1000"}
    with Server(**limits) as server, efxpo.Client(server.address) as limited:
        many = limited.solve_many(tables, supplies)
        assert [(error.instance, error.code) for error in many.errors] == [(1_234, "LIMIT_EXCEEDED")]
        assert (many[many.ok].bundles == client.solve_many(values, supplies).bundles[many.ok]).all()
        assert (limited.sweep(PAPER, supplies[:250]).bundles.sum(axis=1) == supplies[:250]).all()
        for call, supply in (limited.solve, (1, 1)), (limited.sweep, supplies[:4]):
            with pytest.raises(efxpo.InstanceError, match="MaxRows"):
                call(huge, supply)


def test_a_limit_of_the_population_is_not_tried_again():
    with Server(EfxPo__Limits__MaxMarketRows="2") as server, grpc.insecure_channel(server.address) as channel:
        calls = []

        def sweep(request, context):
            calls.append(request)
            try:
                yield from AllocationServiceStub(channel).Sweep(request)
            except grpc.RpcError as error:
                context.set_trailing_metadata(error.trailing_metadata())
                context.abort(error.code(), "reworded")

        with relay(Sweep=sweep) as address, efxpo.Client(address) as client:
            with pytest.raises(efxpo.InstanceError, match="reworded") as raised:
                client.sweep(np.ones((3, 2)), np.ones((1_000, 2)), weights=[1, 2, 3])
            assert (raised.value.code, len(calls)) == ("LIMIT_EXCEEDED", 1)


def refusing(status, group, limit, is_released):
    """Refuses as a server does: a released one names the limit in its message, and a later one in a trailer."""

    def refuse(context):
        context.set_trailing_metadata(() if is_released else [("efxpo-limit", limit)])
        context.abort(getattr(grpc.StatusCode, status), f"see EfxPo:{group}:{limit}" if is_released else "no")

    return refuse


@pytest.mark.parametrize("is_released", [True, False])
def test_a_limit_of_the_message_halves_a_sweep(stub, is_released):
    refuse = refusing("RESOURCE_EXHAUSTED", "Limits", "MaxInstances", is_released)

    def sweep(request, context):
        return refuse(context) if len(request.supplies) > 3 else stub.Sweep(request)

    supplies = [(copies, 0) for copies in range(10)]
    with relay(Sweep=sweep) as address, efxpo.Client(address) as client:
        assert client.sweep([[1, 1]], supplies).bundles[:, 0, 0].tolist() == list(range(10))


@pytest.mark.parametrize("is_released", [True, False])
@pytest.mark.parametrize(
    ("call", "method", "values", "supply"),
    [
        ("solve", "Solve", PAPER, (2, 2)),
        ("solve_many", "SolveColumns", [PAPER], (2, 2)),
        ("sweep", "Sweep", PAPER, [(2, 2)]),
    ],
)
def test_a_read_timeout_is_tried_again(stub, is_released, call, method, values, supply):
    refusals = [refusing("UNAVAILABLE", "Timeouts", "Read", is_released)] * 2

    def handle(request, context):
        return refusals.pop()(context) if refusals else getattr(stub, method)(request)

    with relay(**{method: handle}) as address, efxpo.Client(address) as client:
        assert getattr(client, call)(values, supply).bundles.ravel().tolist() == [1, 1, 1, 1]
    assert not refusals


def test_an_endless_feed_is_read_only_so_far_ahead_and_then_let_go(client):
    read, readers = [0], set()

    def endless():
        while True:
            read[0] += 1
            readers.add(threading.current_thread())
            yield np.ones((1_000, 2)), (1, 1)

    results = client.solve_stream(endless())
    for done in range(1_000):
        next(results)
        if done % 500 == 0:
            time.sleep(0.2)
        assert (read[0] - done) * 1_000 <= 400_000
    del results
    (reader,) = readers
    reader.join(PATIENCE)
    assert not reader.is_alive()


def test_a_feed_may_wait_for_each_result(client):
    supplies = queue.SimpleQueue()
    supplies.put((1, 0))
    seen = []
    for allocation in client.solve_stream(([[1, 1]], supply) for supply in iter(supplies.get, None)):
        seen.append(int(allocation.bundles[0, 0]))
        supplies.put((seen[-1] * 2, 0) if len(seen) < 5 else None)
    assert seen == [1, 2, 4, 8, 16]


def test_a_feed_may_reuse_its_arrays_and_fail(client):
    def feed():
        values, supply = np.zeros((2, 2)), np.zeros(2, int)
        for i in range(1_000):
            values[:], supply[:] = np.roll(np.eye(2), i, axis=0), (i, 0)
            yield values, supply
        raise OSError("the disk is gone")

    results = client.solve_stream(feed())
    assert [next(results).bundles[i % 2, 0] for i in range(1_000)] == list(range(1_000))
    with pytest.raises(OSError, match="the disk is gone"):
        next(results)


def test_threads_share_a_client(client):
    values, supplies = numbered(10_000)
    with ThreadPoolExecutor(4) as threads:
        totals = threads.map(lambda i: client.solve_many(values, supplies + i).bundles.sum(axis=1) - i, range(4))
    assert all((total == supplies).all() for total in totals)


@pytest.mark.parametrize(
    "call",
    [
        "solve([[1, 1]], (1, 1))",
        "solve_many([[[1, 1]]], (1, 1))",
        "sweep([[1, 1]], [(1, 1)])",
        "solve_stream(time.sleep(n) or ([[1, 1]], (1, 1)) for n in (0, 9999)).__next__()",
    ],
)
def test_ctrl_c_ends_a_call_that_would_never_end(call):
    called = threading.Event()

    def hang(_, context):
        called.set()
        eventually(lambda: not context.is_active())
        return iter(())

    with relay(Solve=hang, SolveColumns=hang, Sweep=hang) as address:
        program = f"""
import efxpo, signal, time
signal.signal(signal.SIGINT, signal.default_int_handler)
efxpo.Client({address!r}, reply_timeout=9999).{call}"""
        with subprocess.Popen([sys.executable, "-c", program], stderr=subprocess.PIPE, text=True) as child:
            try:
                assert called.wait(PATIENCE)
                child.send_signal(signal.SIGINT)
                assert child.communicate(timeout=PATIENCE / 4)[1].splitlines()[-1] == "KeyboardInterrupt"
            finally:
                child.kill()


def test_progress_is_a_bar_or_else_a_warning(client, capsys):
    if importlib.util.find_spec("tqdm"):
        client.solve_many([PAPER] * 3, (1, 1), progress=True)
        client.sweep(PAPER, [(1, 1)] * 4, progress=True)
        list(client.solve_stream([(PAPER, (1, 1))] * 5, progress=True))
        shown = capsys.readouterr().err
        assert all(count in shown for count in ["3/3", "4/4", "5/5"])
    else:
        with pytest.warns(UserWarning, match="tqdm is not installed"):
            assert client.solve_many([PAPER], (1, 1), progress=True).ok.all()
