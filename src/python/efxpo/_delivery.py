"""Streams that resume: one answer for each instance, in order, however often the call breaks."""

import math
import threading
import time
from collections import deque
from collections.abc import Callable, Generator, Iterator
from contextlib import suppress
from queue import Empty, SimpleQueue
from typing import Any, Protocol

import grpc

from ._arrays import Array
from ._batches import BATCH_ROWS, Divisible, halves
from ._connection import Connection, Failure, Retries, refuse_instance
from ._labels import Labels
from .v1 import allocation_pb2 as pb

_BATCHES_IN_FLIGHT = 8
_SUPPLIES_A_SWEEP = 100_000
_NUDGE_SECONDS = 1.0
_ENDED_EARLY = Failure("UNAVAILABLE", "the stream ended with results still owed")
# The limits that fewer supplies can meet. Any other is the population's.
_LIMITS_OF_A_MESSAGE = ("MaxInstances", "MaxMessageBytes", "MaxBytesInFlight")


class Route(Protocol):
    """All that differs between the streaming calls."""

    name: str

    def request(self, batch: Any) -> bytes: ...

    def parse(self, reply: bytes) -> Any: ...

    def cut(self, reply: Any, most: int) -> tuple[int, Any, Any]:
        """How many of the next `most` instances a reply answers, its part for those, and the rest or None."""

    def refusal(self, batch: Any, error: pb.Error) -> Any:
        """Stands for the reply to one instance that is too large to send."""


class _Replies:
    """Reads one call on a thread, so that the server is never kept waiting and a silent stream can be abandoned."""

    def __init__(self, call: Any, arrived: Callable[[Any], None]) -> None:
        self.cancel: Callable[[], object] = call.cancel
        threading.Thread(target=self._read, args=(call, arrived), name="efxpo-replies", daemon=True).start()

    @staticmethod
    def _read(call: Any, arrived: Callable[[Any], None]) -> None:
        try:
            for reply in call:
                arrived(reply)
            arrived(_ENDED_EARLY)
        except grpc.RpcError as error:
            arrived(Failure.of(error))
        except ValueError as closed_channel:
            arrived(Failure("CANCELLED", str(closed_channel)))


class _Stream:
    """One streaming call. Its events are pairs of itself and a reply or a Failure."""

    def __init__(self, connection: Connection, route: Route, events: "SimpleQueue[tuple[_Stream | None, Any]]") -> None:
        self._requests: SimpleQueue[bytes | None] = SimpleQueue()
        self.send = self._requests.put
        call = connection.stream(route.name, iter(self._requests.get, None), route.parse)
        self._replies = _Replies(call, lambda event: events.put((self, event)))

    def end_requests(self) -> None:
        self._requests.put(None)

    def close(self) -> None:
        self._replies.cancel()
        self.end_requests()


class Delivery:
    """Keeps a few batches in flight. All but `wake` runs on the caller's thread, which Ctrl-C can thus interrupt."""

    def __init__(self, connection: Connection, route: Route) -> None:
        self._connection = connection
        self._route = route
        self._retries = Retries(connection)
        self._events: SimpleQueue[tuple[_Stream | None, Any]] = SimpleQueue()
        self._unanswered: deque[Divisible] = deque()
        self._stream: _Stream | None = None
        self._sent = 0
        self._source_is_over = False
        # The size of the last batch that the server refused. Others as large are halved before they are sent.
        self._too_large = math.inf

    def wake(self) -> None:
        """Says that the source has something again."""
        self._events.put((None, None))

    def run(self, source: Iterator[Divisible | None]) -> Generator[tuple[Any, Any], None, None]:
        """Each reply, with just the instances that it answers. The source gives None while it has nothing ready."""
        waited = 0.0
        try:
            while self._top_up(source):
                started = time.monotonic()
                event = self._next_event()
                waited = waited + time.monotonic() - started if self._unanswered else 0
                if event is None and waited > self._retries.patience:
                    event = _silence(self._retries)
                if isinstance(event, Failure):
                    yield from self._recover(event)
                elif event is not None:
                    yield from self._share_out(event)
                waited = waited if event is None else 0
            self._let_end()
        finally:
            self._hang_up()

    def _top_up(self, source: Iterator[Divisible | None]) -> bool:
        """Sends what there is room for, and says whether any work is left."""
        self._send()
        while not self._source_is_over and self._has_room():
            try:
                batch = next(source)
            except StopIteration:
                self._source_is_over = True
                break
            if batch is None:
                break
            self._unanswered.append(batch)
            self._send()
        return bool(self._unanswered) or not self._source_is_over

    def _has_room(self) -> bool:
        rows = sum(batch.size for batch in self._unanswered)
        return len(self._unanswered) < _BATCHES_IN_FLIGHT and rows < _BATCHES_IN_FLIGHT * BATCH_ROWS

    def _send(self) -> None:
        while self._sent < len(self._unanswered):
            batch = self._unanswered[self._sent]
            if len(batch) > 1 and _size(batch) >= self._too_large:
                self._unanswered[self._sent], second = halves(batch)
                self._unanswered.insert(self._sent + 1, second)
                continue
            if self._stream is None:
                self._retries.trying()
                self._stream = _Stream(self._connection, self._route, self._events)
            self._stream.send(self._route.request(batch))
            self._sent += 1

    def _next_event(self) -> Any:
        try:
            stream, event = self._events.get(timeout=_NUDGE_SECONDS)
        except Empty:
            # Traefik passes on a replica's death only once the client writes. An empty request gets no reply.
            if self._stream and self._unanswered:
                self._stream.send(b"")
            return None
        return event if stream is self._stream else None

    def _share_out(self, reply: Any) -> Iterator[tuple[Any, Any]]:
        while reply is not None:
            count, own, reply = self._route.cut(reply, len(self._unanswered[0]))
            yield self._answered(count), own

    def _answered(self, count: int) -> Divisible:
        self._retries.progressed()
        batch = self._unanswered.popleft()
        if count < len(batch):
            self._unanswered.appendleft(batch.part(count, len(batch)))
        elif self._stream:
            self._sent -= 1
        return batch.part(0, count)

    def _recover(self, failure: Failure) -> Iterator[tuple[Any, Any]]:
        self._hang_up()
        if not self._unanswered:
            return
        # The server answers every earlier message before it refuses one.
        batch = self._unanswered[0]
        if len(batch) > 1 and (failure.is_too_large or failure.is_too_slow):
            self._too_large = _size(batch)
        elif failure.is_too_large:
            error = pb.Error(code=pb.ERROR_CODE_LIMIT_EXCEEDED, message=failure.details)
            yield self._answered(1), self._route.refusal(batch, error)
        else:
            self._retries.pause(failure)

    def _let_end(self) -> None:
        """Gives the call a moment to end well, so that the server does not count it as cancelled."""
        if self._stream:
            self._stream.end_requests()
            with suppress(Empty):
                while self._events.get(timeout=_NUDGE_SECONDS)[0] is not self._stream:
                    pass

    def _hang_up(self) -> None:
        if self._stream:
            self._stream.close()
        self._stream, self._sent = None, 0


def sweep(
    connection: Connection, request: pb.SweepRequest, supplies: Array, labels: Labels | None
) -> Generator[pb.Result, None, None]:
    """A result for each supply. The request has all but those."""
    retries = Retries(connection)
    done, most = 0, _SUPPLIES_A_SWEEP
    while done < len(supplies):
        # After a refusal, one supply shows whether the agents fit at all.
        asked = supplies[done : done + (most if done or most == _SUPPLIES_A_SWEEP else 1)].tolist()
        end = done + len(asked)
        del request.supplies[:]
        request.supplies.extend(pb.Bundle(first=first, second=second) for first, second in asked)
        events: SimpleQueue[Any] = SimpleQueue()
        retries.trying()
        replies = _Replies(connection.service.Sweep(request, metadata=connection.metadata), events.put)
        try:
            while not isinstance(event := _next_within(events, retries), Failure):
                retries.progressed()
                done += len(event.results)
                yield from event.results
        finally:
            replies.cancel()
        if len(asked) > 1 and (event.is_too_slow or (event.is_too_large and event.limit in _LIMITS_OF_A_MESSAGE)):
            most = len(asked) // 2
        elif done < end:
            refuse_instance(event, labels)
            retries.pause(event)


def _size(batch: Divisible) -> int:
    return len(batch) + batch.size


def _next_within(events: "SimpleQueue[Any]", retries: Retries) -> Any:
    # In short waits, because on Windows Ctrl-C does not end one.
    deadline = time.monotonic() + retries.patience
    while time.monotonic() < deadline:
        with suppress(Empty):
            return events.get(timeout=_NUDGE_SECONDS)
    return _silence(retries)


def _silence(retries: Retries) -> Failure:
    return Failure("DEADLINE_EXCEEDED", f"no reply came for {retries.patience:g} seconds")
