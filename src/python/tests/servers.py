"""The real server as a child process, and a relay in front of it that misbehaves on request."""

import os
import re
import select
import socket
import socketserver
import subprocess
import tempfile
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress
from pathlib import Path

import grpc

from efxpo.v1 import allocation_pb2, allocation_pb2_grpc

ROOT = Path(__file__).parents[3]
PATIENCE = 120


def eventually(condition):
    deadline = time.monotonic() + PATIENCE
    while not (result := condition()):
        assert time.monotonic() < deadline, "never true"
        time.sleep(0.05)
    return result


class Server:
    """The Release build, on loopback. Settings are named as environment variables."""

    def __init__(self, url="http://127.0.0.1:0", **settings):
        inherited = {name: value for name, value in os.environ.items() if not re.match("OTEL_|EfxPo__|Kestrel__", name)}
        urls = {"Grpc": url, "Http": "http://127.0.0.1:0", "Management": "http://127.0.0.1:0"}
        self._environment = inherited | {f"Kestrel__Endpoints__{e}__Url": url for e, url in urls.items()} | settings
        self.start()

    def start(self):
        """Starts it, or starts it again on the same port."""
        assembly = ROOT / "src/EfxPo.Grpc/bin/Release/net10.0/EfxPo.Grpc.dll"
        with tempfile.NamedTemporaryFile() as log:
            self.process = subprocess.Popen(["dotnet", assembly], env=self._environment, stdout=log, stderr=log)

            def listening():
                text = Path(log.name).read_text()
                assert self.process.poll() is None, text
                return re.search(r"Now listening on: (\S+) \(Grpc\)", text)

            url = eventually(listening)[1]
        self._environment["Kestrel__Endpoints__Grpc__Url"] = url
        self.address = url.partition("://")[2]

    def stop(self, signal):
        self.process.send_signal(signal)
        self.process.wait(PATIENCE)

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.process.kill()
        self.process.wait()


class Wire(socketserver.ThreadingTCPServer):
    """Passes bytes to a server and back."""

    daemon_threads = True

    def __init__(self, target):
        super().__init__(("127.0.0.1", 0), lambda near, *_: self._join(near, target.split(":")))
        self.address = f"127.0.0.1:{self.server_address[1]}"
        self._live = set()
        threading.Thread(target=self.serve_forever, daemon=True).start()

    def go_dead(self):
        """The connections so far stay open, and lose all that is sent."""
        self._live.clear()

    def __exit__(self, *_):
        self.shutdown()
        self.server_close()

    def _join(self, near, target):
        self._live.add(near)
        with suppress(OSError), socket.create_connection(target) as far:
            while data := (source := select.select([near, far], [], [])[0][0]).recv(1 << 16):
                if near in self._live:
                    (far if source is near else near).sendall(data)


@contextmanager
def relay(**methods):
    """The address of a server that has just these methods, each a function of a request and a context."""
    servicer = allocation_pb2_grpc.AllocationServiceServicer()
    for name in allocation_pb2.DESCRIPTOR.services_by_name["AllocationService"].methods_by_name:
        setattr(servicer, name, methods.get(name, lambda _, context: context.abort(grpc.StatusCode.UNIMPLEMENTED, "")))
    with ThreadPoolExecutor(8) as threads:
        server = grpc.server(threads)
        allocation_pb2_grpc.add_AllocationServiceServicer_to_server(servicer, server)
        port = server.add_insecure_port("127.0.0.1:0")
        server.start()
        try:
            yield f"127.0.0.1:{port}"
        finally:
            server.stop(None).wait()


def breaking(method, how):
    """Passes on one reply of each call, and then breaks."""

    def handle(request, context):
        call = method(request)
        yield next(call)
        del call  # That cancels it.
        if how == "silence":
            eventually(lambda: not context.is_active())
        elif how != "OK":
            context.abort(getattr(grpc.StatusCode, how), "reset")

    return handle
