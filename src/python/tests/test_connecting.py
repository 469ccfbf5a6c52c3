"""TLS, keys, and servers that are absent or old."""

import re
import socket
import subprocess
import sys
import time

import grpc
import pytest
from servers import PATIENCE, Server, Wire, relay

import efxpo

PAPER = [[1, 10], [1, 9]]


@pytest.fixture(scope="module")
def files(tmp_path_factory):
    folder = tmp_path_factory.mktemp("tls")

    def openssl(*arguments):
        subprocess.run(["openssl", *arguments], cwd=folder, check=True, capture_output=True)

    def request(name, *options):
        key = ["-newkey", "ec", "-pkeyopt", "ec_paramgen_curve:P-256", "-nodes", "-keyout", f"{name}.key"]
        openssl("req", *key, "-subj", f"/CN={name}", *options)

    request("ca", "-x509", "-out", "ca.crt")
    request("stranger", "-x509", "-out", "stranger.crt")
    # In two steps, since the oldest libraries bring OpenSSL 1.1, whose req cannot sign.
    (folder / "leaf.cnf").write_text("basicConstraints=CA:FALSE\nsubjectAltName=IP:127.0.0.1\n")
    signing = ["-CA", "ca.crt", "-CAkey", "ca.key", "-CAcreateserial", "-extfile", "leaf.cnf"]
    for name in ("server", "client"):
        request(name, "-out", f"{name}.csr")
        openssl("x509", "-req", "-in", f"{name}.csr", *signing, "-out", f"{name}.crt")
    return folder


@pytest.fixture(scope="module")
def guarded(files):
    """The address of a server that wants TLS, a client certificate and a key, and the settings that it accepts."""
    with Server(
        "https://127.0.0.1:0",
        Kestrel__Endpoints__Grpc__Certificate__Path=str(files / "server.crt"),
        Kestrel__Endpoints__Grpc__Certificate__KeyPath=str(files / "server.key"),
        Kestrel__Endpoints__Grpc__ClientCertificateMode="RequireCertificate",
        EfxPo__Security__ClientCaFile=str(files / "ca.crt"),
        EfxPo__Security__ApiKeys__0="open-sesame",
    ) as server:
        certificate = {"cert_file": files / "client.crt", "key_file": files / "client.key"}
        yield server.address, {"ca_file": files / "ca.crt", "api_key": "open-sesame", **certificate}


def calls(client, **options):
    return {
        "solve": lambda: client.solve(PAPER, (2, 2), **options).guarantee,
        "sweep": lambda: client.sweep(PAPER, [(2, 2)], **options).ok.all(),
        "verify": lambda: client.verify(PAPER, (2, 2), [[1, 1], [1, 1]], **options).efx,
        "solve_many": lambda: client.solve_many([PAPER], (2, 2), **options).ok.all(),
        "solve_stream": lambda: next(client.solve_stream([(PAPER, (2, 2))], **options)).guarantee,
    }


@pytest.mark.parametrize("scheme", ["", "https://"])
def test_tls_with_a_private_authority_a_certificate_and_a_key(guarded, scheme):
    address, settings = guarded
    with efxpo.Client(scheme + address, **settings) as client:
        assert all(call() for call in calls(client).values())


def test_each_missing_credential_is_named(guarded, files):
    address, settings = guarded
    for change, advice in [
        ({"api_key": "wrong"}, "UNAUTHENTICATED.*api_key"),
        ({"ca_file": files / "stranger.crt"}, "ca_file"),
        ({"cert_file": None, "key_file": None}, "cert_file"),
        ({"ca_file": None, "cert_file": None, "key_file": None}, "https://"),
    ]:
        client = efxpo.Client(address, **settings | change, connect_timeout=0.2)
        with client, pytest.raises(efxpo.ServiceError, match=advice):
            client.solve_many([PAPER], (2, 2))


def test_settings_that_cannot_work_are_refused(server, files):
    for settings, message in [
        ({"ca_file": files / "ca.key"}, "ca_file .* has no CERTIFICATE"),
        ({"cert_file": files / "client.crt"}, "cert_file .* has no PRIVATE KEY"),
        ({"key_file": files / "client.key"}, "without cert_file"),
        ({"api_key": "open-sesame\n"}, "api_key"),
        ({"reply_timeout": 0}, "above 0"),
    ]:
        with pytest.raises(ValueError, match=message):
            efxpo.Client(server.address, **settings)
    with pytest.raises(ValueError, match="without TLS"):
        efxpo.Client(f"http://{server.address}", ca_file=files / "ca.crt")


@pytest.fixture
def closed_port():
    with socket.socket() as reserved:
        reserved.bind(("127.0.0.1", 0))
        yield f"127.0.0.1:{reserved.getsockname()[1]}"


def test_an_absent_server_is_reported_without_the_long_wait(closed_port):
    with efxpo.Client(closed_port, connect_timeout=0.1, give_up_after=9999) as client:
        for call in calls(client).values():
            with pytest.raises(efxpo.ServiceError, match=f"{closed_port}: UNAVAILABLE.*check that a server runs"):
                call()


def test_connect_timeout_holds_for_a_peer_that_never_answers():
    with socket.create_server(("127.0.0.1", 0)) as silent:
        started = time.monotonic()
        client = efxpo.Client(f"127.0.0.1:{silent.getsockname()[1]}", connect_timeout=0.5)
        with client, pytest.raises(efxpo.ServiceError, match="UNAVAILABLE"):
            client.solve(PAPER, (2, 2))
    # gRPC's own wait is 20 seconds.
    assert time.monotonic() - started < 15


def test_pings_find_a_connection_that_died_in_silence(server, monkeypatch):
    options = efxpo._connection._CHANNEL_OPTIONS
    for name in filter(re.compile("keepalive|ping_timeout").search, options):
        monkeypatch.setitem(options, name, options[name] // 10)
    with (
        Wire(server.address) as wire,
        efxpo.Client(wire.address, reply_timeout=PATIENCE, give_up_after=PATIENCE) as client,
    ):
        client.solve(PAPER, (2, 2))
        wire.go_dead()
        started = time.monotonic()
        assert client.solve(PAPER, (2, 2)).guarantee == "EFX"
    # gRPC's own wait is a minute.
    assert time.monotonic() - started < 45


@pytest.mark.slow
def test_a_forked_child_is_told_to_spawn_unless_the_client_was_closed(server):
    assert tuple(map(int, grpc.__version__.split(".")[:2])) >= (1, 78)
    program = f"""
import efxpo, multiprocessing
def child(inherited):
    try:
        print((inherited or efxpo.Client({server.address!r})).solve([[1, 1]], (1, 1)).guarantee, flush=True)
    except efxpo.ServiceError as error:
        print("spawn" in str(error), flush=True)
def fork(inherited):
    process = multiprocessing.get_context("fork").Process(target=child, args=[inherited], daemon=True)
    process.start()
    process.join({PATIENCE / 4})
fork(None)
with efxpo.Client({server.address!r}) as client:
    client.solve([[1, 1]], (1, 1))
    fork(client)
    fork(None)
fork(None)"""
    done = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True, timeout=PATIENCE, check=True)
    assert done.stdout.split() == ["EFX", "True", "True", "EFX"]


def test_cleartext_goes_past_a_web_proxy(server, closed_port, monkeypatch):
    monkeypatch.setenv("grpc_proxy", f"http://{closed_port}")
    monkeypatch.setenv("no_grpc_proxy", "")
    with efxpo.Client(f"http://{server.address}/") as client:
        assert client.solve(PAPER, (2, 2)).guarantee == "EFX"


@pytest.mark.parametrize("options", [{"weights": [1, 2]}, {"total_caps": 1}, {"chores": True}, {"lottery": 1}])
def test_an_older_server_is_not_believed(stub, options):
    def forgetting(method):
        def handle(request, _):
            problem = getattr(request, "instance", request)
            problem.ClearField("rules")
            problem.agents.ClearField("weights")
            problem.agents.ClearField("total_caps")
            return method(request)

        return handle

    older = {name: forgetting(getattr(stub, name)) for name in ("Solve", "Sweep", "Verify")}
    with relay(**older) as address, efxpo.Client(address) as client:
        assert all(calls(client)[name]() for name in ("solve", "sweep", "verify"))
        for call in calls(client, **options).values():
            with pytest.raises(efxpo.ServiceError, match=r"EfxPo 0\.2\.0 or later") as raised:
                call()
            assert raised.value.status == "UNIMPLEMENTED"
