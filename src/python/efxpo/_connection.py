"""The channel to a server, and when a failed call is tried again."""

import os
import random
import re
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any, NamedTuple

import grpc

from ._errors import ServiceError
from ._forks import forks
from ._labels import Labels
from ._refusals import error_of
from .v1 import allocation_pb2 as pb
from .v1.allocation_pb2_grpc import AllocationServiceStub

File = str | os.PathLike[str]

_CHANNEL_OPTIONS = {
    "grpc.max_receive_message_length": -1,
    # HAProxy 2.6 can deadlock if replies wait for a window update that is queued behind the upload.
    "grpc.http2.lookahead_bytes": 16 << 20,
    # Pings find a connection that has died in silence.
    "grpc.keepalive_time_ms": 10_000,
    # Older gRPC reads the first of these, and newer the second.
    "grpc.keepalive_timeout_ms": 20_000,
    "grpc.http2.ping_timeout_ms": 20_000,
    "grpc.http2.max_pings_without_data": 0,
    # By default gRPC waits up to two minutes before it looks for a server that has come back.
    "grpc.initial_reconnect_backoff_ms": 100,
    "grpc.max_reconnect_backoff_ms": 1_000,
    "grpc.dns_min_time_between_resolutions_ms": 1_000,
    "grpc.use_local_subchannel_pool": 1,
    # Resuming is done here, where it is known what has been answered.
    "grpc.enable_retries": 0,
}

_PASSING = ("UNAVAILABLE", "CANCELLED", "DEADLINE_EXCEEDED")
# What a proxy's reset comes as, but so does a bug in the server: hence a limit on tries in a row.
_RESETS = ("INTERNAL", "UNKNOWN")
_MOST_RESETS = 6
_UNREACHED = re.compile("failed to connect|resol|lookup", re.IGNORECASE)
# Servers before 0.3.0 send no trailer, and name the limit only in their message.
_LIMIT_IN_MESSAGE = re.compile(r"EfxPo:(?:Limits|Timeouts):(\w+)")
_FIRST_DELAY_SECONDS, _LONGEST_DELAY_SECONDS = 0.025, 2.0
# Its own generator, so that a retry does not move the caller's seeded one.
_jitter = random.Random()


class Failure(NamedTuple):
    """How a call ended without its answer, and the server's limit that ended it, if one did."""

    status: str
    details: str
    limit: str | None = None

    @classmethod
    def of(cls, error: grpc.RpcError) -> "Failure":
        details = error.details() or ""
        named = _LIMIT_IN_MESSAGE.search(details)
        limit = dict(error.trailing_metadata() or ()).get("efxpo-limit", named[1] if named else None)
        return cls(error.code().name, details, limit)

    @property
    def is_too_large(self) -> bool:
        """Whether the message was past a limit of the server. Proxies use its status too."""
        return self.status == "RESOURCE_EXHAUSTED" and self.limit is not None

    @property
    def is_too_slow(self) -> bool:
        """Whether the message took too long to arrive, for its size or because the link stalled."""
        return self.status == "UNAVAILABLE" and self.limit == "Read"


class Timeouts(NamedTuple):
    connect: float
    reply: float
    give_up: float


class Connection:
    """Thread-safe."""

    def __init__(
        self,
        address: str,
        api_key: str | None,
        ca_file: File | None,
        cert_file: File | None,
        key_file: File | None,
        timeouts: Timeouts,
    ) -> None:
        if not all(seconds > 0 for seconds in timeouts):
            raise ValueError("connect_timeout, reply_timeout and give_up_after must be above 0 seconds")
        if api_key is not None and not (api_key and api_key.isascii() and api_key.isprintable()):
            raise ValueError("api_key must be printable ASCII, and not empty: strip the end of its line")
        if key_file and not cert_file:
            raise ValueError("key_file is given without cert_file")
        self.address = address
        self.timeouts = timeouts
        self.metadata = (("authorization", f"Bearer {api_key}"),) if api_key else ()
        self.was_reached = False
        self.uses_tls = address.startswith("https://") or bool(ca_file or cert_file)
        if self.uses_tls and address.startswith("http://"):
            raise ValueError(f"{address} is without TLS: with ca_file or cert_file, give https:// or no scheme")

        target = address.removeprefix("https://").removeprefix("http://").rstrip("/")
        if address.startswith("http://") and not target.rpartition(":")[2].isdigit():
            target += ":80"
        # A web proxy is for TLS only, as in the .NET client. gRPC would send even localhost to it.
        options = [*_CHANNEL_OPTIONS.items(), ("grpc.enable_http_proxy", int(self.uses_tls))]
        # Despite its name, this is how long gRPC gives a peer to answer a new connection.
        options.append(("grpc.min_reconnect_backoff_ms", int(1000 * min(max(timeouts.connect, 0.1), 1e6))))
        forks.refuse_if_broken()
        if self.uses_tls:
            credentials = grpc.ssl_channel_credentials(
                _pem("ca_file", ca_file, "CERTIFICATE"),
                _pem("key_file" if key_file else "cert_file", key_file or cert_file, "PRIVATE KEY"),
                _pem("cert_file", cert_file, "CERTIFICATE"),
            )
            channel = grpc.secure_channel(target, credentials, options)
        else:
            channel = grpc.insecure_channel(target, options)
        forks.watch(channel)
        self._link: tuple[Any, Any] | None = channel, AllocationServiceStub(channel)

    @property
    def service(self) -> Any:
        return self._open()[1]

    def stream(self, name: str, requests: Iterator[bytes], parse: Callable[[bytes], Any]) -> Any:
        """Unlike the stub's calls, it takes requests that are encoded already."""
        method = self._open()[0].stream_stream(f"/efxpo.v1.AllocationService/{name}", response_deserializer=parse)
        return method(requests, metadata=self.metadata)

    def call(self, name: str, request: Any, labels: Labels | None) -> Any:
        """A unary call about one instance or problem."""
        retries = Retries(self)
        while True:
            retries.trying()
            try:
                reply = getattr(self.service, name)(request, timeout=retries.patience, metadata=self.metadata)
            except grpc.RpcError as error:
                failure = Failure.of(error)
            else:
                retries.progressed()
                return reply
            refuse_instance(failure, labels)
            retries.pause(failure)

    def close(self) -> None:
        """Also lets go of the channel, since gRPC's threads run for as long as there is one."""
        if self._link and not forks.is_broken:
            (channel, _), self._link = self._link, None
            channel.close()

    def _open(self) -> tuple[Any, Any]:
        forks.refuse_if_broken()
        if (link := self._link) is None:
            raise ValueError("the client is closed")
        return link


class Retries:
    """The failures of one call since its last reply."""

    def __init__(self, connection: Connection) -> None:
        self._connection = connection
        self._failures = self._resets = self._silences = 0
        self._since = self._tried = 0.0

    @property
    def patience(self) -> float:
        """Seconds to wait for a reply. It grows, since the work may just be long, but gRPC needs it finite."""
        return min(self._connection.timeouts.reply * 2.0**self._silences, 1e6)

    def trying(self) -> None:
        self._tried = time.monotonic()

    def progressed(self) -> None:
        self._connection.was_reached = True
        self._failures = self._resets = self._silences = 0

    def pause(self, failure: Failure) -> None:
        """Waits for the next try, or raises if there is to be none."""
        self._connection.was_reached |= not _UNREACHED.search(failure.details)
        if not self._failures:
            # A silent peer has used up connect_timeout by the time that the first try fails.
            self._since = time.monotonic() if self._connection.was_reached else self._tried
        self._failures += 1
        self._resets += failure.status in _RESETS
        self._silences += failure.status == "DEADLINE_EXCEEDED"
        timeouts = self._connection.timeouts
        limit = timeouts.give_up if self._connection.was_reached else timeouts.connect
        left = self._since + limit - time.monotonic()
        if failure.status not in _PASSING + _RESETS or self._resets >= _MOST_RESETS or left <= 0:
            message = f"{self._connection.address}: {failure.status}: {failure.details}{self._advice(failure)}"
            raise ServiceError(message, status=failure.status)
        delay = min(_FIRST_DELAY_SECONDS * 2 ** min(self._failures - 1, 10), _LONGEST_DELAY_SECONDS)
        time.sleep(min(delay * _jitter.uniform(0.5, 1), left))

    def _advice(self, failure: Failure) -> str:
        details = failure.details.lower()
        if failure.status == "UNAUTHENTICATED":
            return " (pass a key that the server knows as api_key)"
        if failure.status == "UNIMPLEMENTED":
            return " (Divide and Audit need EfxPo 0.3.0 or later, and columns EfxPo 0.2.0 or later)"
        if failure.status == "DEADLINE_EXCEEDED":
            return " (raise reply_timeout if the work is long or the link is slow)"
        if failure.is_too_slow:
            return " (the link is too slow for one instance: raise that setting of the server)"
        if "status: 413" in details:
            return " (a proxy limits the size of a request: raise its limit)"
        if failure.status != "UNAVAILABLE" or self._connection.was_reached:
            return ""
        if self._connection.uses_tls and "refused" not in details:
            return " (check that it serves TLS, that ca_file has its authority, and whether it wants a cert_file)"
        return " (check that a server runs, that this is its gRPC port, and whether it needs https://)"


def refuse_instance(failure: Failure, labels: Labels | None) -> None:
    """Raises if the failure is the fault of the instance."""
    if failure.status == "INVALID_ARGUMENT" or failure.is_too_large:
        code = pb.ERROR_CODE_LIMIT_EXCEEDED if failure.is_too_large else pb.ERROR_CODE_INVALID_INSTANCE
        raise error_of(pb.Error(code=code, message=failure.details), None, labels)


def _pem(name: str, path: File | None, kind: str) -> bytes | None:
    if not path:
        return None
    content = Path(path).read_bytes()
    if f"{kind}-----".encode() not in content:
        raise ValueError(f"{name} {os.fspath(path)!r} has no {kind} in PEM form")
    return content
