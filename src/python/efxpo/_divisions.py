"""Divide's problems as they travel, and its answers."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal, NamedTuple, cast

import numpy as np
from numpy.typing import NDArray

from ._arrays import Data, frozen
from ._batches import parts
from ._errors import InstanceError, placed
from ._labels import Frame, Labels, brief, listed
from ._refusals import error_of
from .v1 import allocation_pb2 as pb

Guarantee = Literal["ENVY_FREE", "EFX", "EF1", "BALANCED", "OPTIMAL_ONLY"]


class Problem(NamedTuple):
    """Checked, and copied from the caller's data."""

    message: pb.Problem
    labels: Labels
    shape: tuple[int, ...]
    error: InstanceError | None = None

    @property
    def size(self) -> int:
        """As rows of two kinds, in which batches are measured."""
        return self.shape[0] * self.shape[1] // 2


@dataclass(frozen=True, eq=False, repr=False)
class Division:
    """The answer to one problem. If that was bad, `error` says why, and reading anything else raises it."""

    _answer: pb.Division
    _labels: Labels
    error: InstanceError | None = None

    @cached_property
    def copies(self) -> NDArray[Any]:
        """What each row gets of each kind, with shape (n, k): int64, or Python's own integers past 2^63 - 1."""
        copies = np.fromiter(self._good.copies, np.uint64).reshape(-1, len(self._good.left_over))
        return frozen(copies.astype(np.int64 if copies.max() < np.uint64(2**63) else object))

    @property
    def index(self) -> Any:
        """Whose each row is: the DataFrame's index, or else an array of row numbers."""
        rows = np.arange(len(self.copies))
        return rows if self._labels.rows is None else self._labels.rows

    @property
    def columns(self) -> Any:
        """The names of the kinds, in the order of the values' columns, or else their numbers."""
        kinds = range(len(self._good.left_over))
        return kinds if self._labels.kinds is None else self._labels.kinds

    @property
    def guarantee(self) -> Guarantee:
        """The strongest that is known to hold beside Pareto optimality."""
        known = self._good.guarantee in pb.Guarantee.values()
        name = pb.Guarantee.Name(self._good.guarantee).removeprefix("GUARANTEE_") if known else "OPTIMAL_ONLY"
        return cast(Guarantee, name)

    @property
    def left_over(self) -> dict[Any, int]:
        """By kind, the goods that nobody who values them has room for."""
        return dict(zip(listed(self.columns), self._good.left_over, strict=True))

    @property
    def prices(self) -> dict[Any, float] | None:
        """By kind, the dearest being 1: at these, everyone holds only their best buys. None if there are none."""
        return dict(zip(listed(self.columns), self._good.prices, strict=True)) if self._good.prices else None

    @property
    def envy_unavoidable(self) -> bool:
        """Whether it was shown that no allocation is both envy-free and Pareto optimal. False says nothing."""
        return self._good.envy_unavoidable

    def to_frame(self) -> Any:
        """`copies` as a pandas DataFrame under `index` and `columns`."""
        import pandas

        return pandas.DataFrame(self.copies, index=self.index, columns=self.columns, copy=True)

    def __repr__(self) -> str:
        if self.error:
            return f"Division(error={str(self.error)!r})"
        axes = zip(("index", "columns"), self._labels, strict=True)
        parts = [f"copies={brief(self.copies)}", *(f"{name}={brief(axis)}" for name, axis in axes if axis is not None)]
        parts.append(f"guarantee={self.guarantee!r}")
        if left := {kind: copies for kind, copies in self.left_over.items() if copies}:
            parts.append(f"left_over={left}")
        return f"Division({', '.join(parts)})"

    def __reduce__(self) -> tuple[Any, ...]:
        return _unpickled, (self._answer.SerializeToString(), self._labels, self.error)

    @property
    def _good(self) -> pb.Division:
        if self.error:
            raise self.error.with_traceback(None)
        return self._answer


def _unpickled(answer: bytes, labels: Labels, error: InstanceError | None) -> Division:
    return Division(pb.Division.FromString(answer), labels, error)


def as_table(data: Data) -> Data:
    """A Division as its copies under its labels. Other data stays as it is."""
    return Frame(data._labels, data.copies) if isinstance(data, Division) else data


@dataclass(frozen=True)
class Problems:
    """A batch of DivideStream, from problem number `start` on."""

    start: int
    problems: Sequence[Problem]

    @cached_property
    def size(self) -> int:
        return sum(problem.size for problem in self.problems)

    def __len__(self) -> int:
        return len(self.problems)

    def part(self, first: int, end: int) -> "Problems":
        return Problems(self.start + first, self.problems[first:end])

    def divisions(self, results: Sequence[pb.DivisionResult]) -> Iterator[Division]:
        for number, (problem, result) in enumerate(zip(self.problems, results, strict=True), self.start):
            error = problem.error and placed(problem.error, number)
            if error is None and result.HasField("error"):
                error = error_of(result.error, number, problem.labels)
            yield Division(result.division, problem.labels, error)


def batches_of_problems(problems: Sequence[Problem], start: int) -> Iterator[Problems]:
    return (Problems(start + part.start, problems[part]) for part in parts([problem.size for problem in problems]))


class DivideStream:
    """How problems travel: see Route."""

    name = "DivideStream"

    def request(self, batch: Problems) -> bytes:
        return pb.DivideStreamRequest(problems=[problem.message for problem in batch.problems]).SerializeToString()

    def parse(self, reply: bytes) -> list[pb.DivisionResult]:
        return list(pb.DivideStreamResponse.FromString(reply).results)

    def cut(self, reply: list[pb.DivisionResult], most: int) -> tuple[int, Any, Any]:
        return min(len(reply), most), reply[:most], reply[most:] or None

    def refusal(self, batch: Problems, error: pb.Error) -> list[pb.DivisionResult]:
        return [pb.DivisionResult(error=error)]
