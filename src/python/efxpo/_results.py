"""Who gets what."""

import operator
from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple, overload

import numpy as np
from numpy.typing import NDArray

from ._arrays import Array
from ._errors import InstanceError
from ._labels import FIRST_AND_SECOND, Labels, brief
from .v1 import allocation_pb2 as pb

Guarantee = Literal["EFX", "EF1"]


class Shares(NamedTuple):
    """The lines of an allocation. Only cohorts have rows and counts: otherwise line r is row r."""

    bundles: Array
    rows: Array | None = None
    counts: Array | None = None


class Answers(ABC):
    """The answers to instances in the form in which they came. A row's bundle is worked out only if it is read."""

    def __init__(self, guarantees: Array, errors: dict[int, InstanceError], labels: dict[int, Labels]) -> None:
        self.guarantees = guarantees
        self.errors = errors
        self.labels = labels

    @abstractmethod
    def shares(self, instance: int) -> Shares: ...

    @abstractmethod
    def left_over(self, instances: Array) -> Array: ...

    def bundles(self, instances: Array) -> Array:
        parts = [self.shares(instance).bundles for instance in instances.tolist()]
        if len({len(part) for part in parts}) > 1:
            return np.fromiter(parts, dtype=object, count=len(parts))
        return np.stack(parts) if parts else np.zeros((0, 0, 2), np.uint64)


@dataclass(frozen=True, eq=False, repr=False, slots=True)
class Allocation:
    """The answer to one instance. If that was bad, `error` says why, and reading anything else raises it."""

    _answers: Answers
    _at: int

    @property
    def error(self) -> InstanceError | None:
        return self._answers.errors.get(self._at)

    @property
    def bundles(self) -> NDArray[np.uint64]:
        """The copies of each good that each row gets, with shape (n, 2). A cohort has a line for each bundle."""
        return self._shares.bundles

    @property
    def counts(self) -> NDArray[np.uint64]:
        """How many agents get each line of `bundles`: 1, unless there are cohorts."""
        bundles, _, counts = self._shares
        return np.ones(len(bundles), np.uint64) if counts is None else counts

    @property
    def index(self) -> Any:
        """Whose each line of `bundles` is: labels from the DataFrame's index, or else an array of row numbers."""
        bundles, rows, _ = self._shares
        if (labels := self._labels.rows) is not None:
            return labels if rows is None else labels.take(rows)
        return np.arange(len(bundles)) if rows is None else rows

    @property
    def columns(self) -> Any:
        """The names of the goods: the DataFrame's columns, or else ("first", "second")."""
        labels = self._good.labels.get(self._at)
        return labels.kinds if labels else FIRST_AND_SECOND

    @property
    def guarantee(self) -> Guarantee:
        """What holds beside Pareto optimality, with respect to the weights and caps."""
        return "EF1" if self._good.guarantees[self._at] == pb.GUARANTEE_EF1 else "EFX"

    @property
    def left_over(self) -> tuple[int, int]:
        """The copies that nobody who values them has room for."""
        first, second = self._good.left_over(np.array([self._at]))[0].tolist()
        return first, second

    def to_frame(self) -> Any:
        """`bundles` as a pandas DataFrame under `index` and `columns`. Cohorts add a last column, "count"."""
        import pandas

        frame = pandas.DataFrame(self.bundles, index=self.index, columns=self.columns, copy=True)
        if self._shares.counts is not None:
            frame.insert(2, "count", self.counts, allow_duplicates=True)
        return frame

    def __repr__(self) -> str:
        if self.error:
            return f"Allocation(error={str(self.error)!r})"
        parts = [f"bundles={brief(self.bundles)}"]
        if self._shares.rows is not None or self._labels.rows is not None:
            parts.append(f"index={brief(self.index)}")
        if self._shares.counts is not None:
            parts.append(f"counts={brief(self.counts)}")
        return f"Allocation({', '.join(parts)}, guarantee={self.guarantee!r}, left_over={self.left_over})"

    @property
    def _good(self) -> Answers:
        if error := self.error:
            raise error.with_traceback(None)
        return self._answers

    @property
    def _labels(self) -> Labels:
        return self._answers.labels.get(self._at, Labels())

    @property
    def _shares(self) -> Shares:
        return self._good.shares(self._at)


@dataclass(frozen=True, eq=False, repr=False)
class Allocations(Sequence[Allocation]):
    """The answers to k instances, in order. Index it like an array: by a position, a slice, positions or a mask.

    A bad instance has no bundles, so the arrays raise its error. `allocations[allocations.ok]` has the others.
    """

    _answers: Answers
    _picks: Array

    @property
    def bundles(self) -> NDArray[Any]:
        """uint64 with shape (k, n, 2) or, if the instances differ in size, k objects that are each such an (n, 2)."""
        return self._good.bundles(self._picks)

    @property
    def guarantees(self) -> NDArray[np.str_]:
        """The guarantee of each instance: "EFX" or "EF1"."""
        return np.where(self._good.guarantees[self._picks] == pb.GUARANTEE_EF1, "EF1", "EFX")

    @property
    def left_over(self) -> NDArray[np.uint64]:
        """The copies that nobody who values them has room for, with shape (k, 2)."""
        return self._good.left_over(self._picks)

    @property
    def ok(self) -> NDArray[np.bool_]:
        """Whether each instance has an allocation."""
        ok = np.ones(len(self._answers.guarantees), np.bool_)
        ok[list(self._answers.errors)] = False
        return ok[self._picks]

    @property
    def errors(self) -> list[InstanceError]:
        """Those of the bad instances, in order."""
        errors = self._answers.errors
        return [errors[at] for at in self._picks[~self.ok].tolist()] if errors else []

    def __len__(self) -> int:
        return len(self._picks)

    def __iter__(self) -> Iterator[Allocation]:
        return (Allocation(self._answers, at) for at in self._picks.tolist())

    @overload
    def __getitem__(self, key: int | np.integer[Any]) -> Allocation: ...
    @overload
    def __getitem__(self, key: slice | Sequence[int] | Array) -> "Allocations": ...
    def __getitem__(self, key: Any) -> "Allocation | Allocations":
        picks = self._picks[key]
        return Allocations(self._answers, picks) if picks.ndim else Allocation(self._answers, operator.index(picks))

    def __repr__(self) -> str:
        errors = self.errors
        first = f", first_error={str(errors[0])!r}" if errors else ""
        return f"Allocations(instances={len(self)}, errors={len(errors)}{first})"

    @property
    def _good(self) -> Answers:
        if errors := self.errors:
            first = errors[0]
            advice = f"{len(errors)} of {len(self)} failed; allocations[allocations.ok] has the others"
            raise InstanceError(f"{first.args[0]} ({advice})", instance=first.instance, row=first.row, code=first.code)
        return self._answers
