"""From grpcio 1.78 on, a child that is forked while gRPC's threads run hangs at its first call, past every timeout."""

import os
import re
import time
import weakref
from typing import Any

import grpc

from ._errors import ServiceError

# The threads outlive the last channel by a moment, and gRPC offers no way to wait for them.
_SHUTDOWN_SECONDS = 1.0


class _Forks:
    def __init__(self) -> None:
        self._open: weakref.WeakSet[Any] = weakref.WeakSet()
        # Kept for ever, because even to destroy one can hang.
        self._inherited: list[Any] = []
        self._quiet_from = 0.0

    @property
    def is_broken(self) -> bool:
        return bool(self._inherited)

    def watch(self, channel: Any) -> None:
        self._open.add(channel)
        weakref.finalize(channel, self._dropped)

    def before(self) -> None:
        if not self._open:
            time.sleep(max(self._quiet_from - time.monotonic(), 0))

    def in_child(self) -> None:
        self._inherited += self._open

    def refuse_if_broken(self) -> None:
        if self._inherited:
            raise ServiceError(
                "this process was forked from one with an open Client, and gRPC would hang in it: start processes with "
                'multiprocessing.get_context("spawn"), or close every Client before the fork',
                status="FAILED_PRECONDITION",
            )

    def _dropped(self) -> None:
        self._quiet_from = time.monotonic() + _SHUTDOWN_SECONDS


forks = _Forks()
if hasattr(os, "register_at_fork") and [int(part) for part in re.findall(r"\d+", grpc.__version__)[:2]] >= [1, 78]:
    os.register_at_fork(before=forks.before, after_in_child=forks.in_child)
