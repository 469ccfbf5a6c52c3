"""The one way in."""

from __future__ import annotations

import warnings
from collections.abc import Callable, Generator, Iterable, Iterator, Mapping, Sized
from contextlib import closing, contextmanager
from typing import TYPE_CHECKING, Any

import numpy as np

from ._arrays import Data
from ._audit import Audit, audit_of
from ._batches import Batch, alone, batches_of
from ._columns import Columns, SolveColumns
from ._connection import Connection, File, Timeouts
from ._delivery import Delivery, Route, sweep
from ._divisions import DivideStream, Division, batches_of_problems
from ._errors import placed
from ._feed import Feed, Reader
from ._instances import Options, read, read_one_of_many, read_pairs, read_rules, refused
from ._labels import Labels, table_by_label
from ._many import many
from ._messages import agents_of, instance_of, rules_of
from ._numbers import as_counts
from ._problems import DivideOptions, read_copies, read_problem, read_problem_of_many, refused_problem
from ._refusals import error_of, refusal
from ._results import Allocation, Allocations
from ._segments import Segments
from ._verify import verify
from .v1 import allocation_pb2 as pb

if TYPE_CHECKING:
    from typing_extensions import Self, Unpack


class Client:
    """A connection to an EfxPo server, which is opened at the first call. Threads may share it.

    divide, divide_stream and audit take any number of kinds. The other calls take two, at any scale and rate.

    Args:
        address: "host:port", or "https://host:port" for TLS.
        api_key: Sent as a bearer token. Only TLS keeps it secret.
        ca_file: The PEM certificates to trust in place of the public authorities. It implies TLS.
        cert_file: The client's own PEM certificate. It implies TLS.
        key_file: Its private key, unless cert_file has that too.
        connect_timeout: Seconds to keep trying a server that this client has never reached.
        reply_timeout: Seconds to wait for a reply before trying again. Each such try waits twice as long.
        give_up_after: Seconds for which a call may keep failing with no result in between.
    """

    def __init__(
        self,
        address: str = "localhost:50051",
        *,
        api_key: str | None = None,
        ca_file: File | None = None,
        cert_file: File | None = None,
        key_file: File | None = None,
        connect_timeout: float = 5,
        reply_timeout: float = 30,
        give_up_after: float = 60,
    ) -> None:
        timeouts = Timeouts(connect_timeout, reply_timeout, give_up_after)
        self._connection = Connection(address, api_key, ca_file, cert_file, key_file, timeouts)

    def divide(self, values: Data, supply: Data, **options: Unpack[DivideOptions]) -> Division:
        """Divides any number of kinds among the agents, or raises InstanceError.

        A rule for each row is one number, a list, the name of a column of the values, or a Series or dict by label.
        A rule for each row and kind is one number, a list by kind, a table, or a dict from kinds to rules for each row.
        Where a bound is left out, None or NaN, there is none.

        Args:
            values: What one copy of each kind is worth to each agent: lists, an array or a DataFrame of shape (n, k).
            supply: The copies of each kind: one number, a list, or a dict or Series, whose names pick the columns.
            weights: For each row, its entitlement, above 0. Only the proportions matter.
            total_caps, total_minimums: For each row, the most and the fewest copies in all.
            caps, minimums: The same for each row and kind.
            bans: For each row and kind, True where it may have none. A dict may list the rows' labels for a kind.
            history: What each row has had before, which this round evens out: a Division or table, or a list of them.
            chores: The copies are chores, and the values are their costs.
            lottery: A public seed that breaks ties by lot. None or 0 breaks them by row.
        """
        problem = read_problem(values, supply, options)
        reply = self._connection.call("Divide", pb.DivideRequest(problem=problem.message), problem.labels)
        return Division(reply.division, problem.labels)

    def divide_stream(
        self, problems: Iterable[Any], *, progress: bool = False, **options: Unpack[DivideOptions]
    ) -> Generator[Division, None, None]:
        """Yields a division for each problem, in order and in bounded memory. A bad one has an `error`.

        Args:
            problems: (values, supply) pairs, or (values, supply, options) with a dict that overrides the call's.
                It is read on another thread, and may pause, wait for a result, reuse its arrays, or never end. What
                it raises is raised here, after the results of all that it gave.
            progress: Show a bar, if tqdm is installed.
            options: As for divide.
        """
        read_rules(options, DivideOptions)
        reader = Reader(read_problem_of_many, refused_problem, batches_of_problems)
        with closing(self._stream(problems, options, reader, DivideStream(), progress)) as replies:
            for batch, results in replies:
                yield from batch.divisions(results)

    def audit(self, values: Data, supply: Data, copies: Division | Data, **options: Unpack[DivideOptions]) -> Audit:
        """Audits any allocation of any number of kinds exactly. One that is unfair is no error: the Audit is false.

        Args:
            values, supply, options: As for divide. History changes no verdict, but balance is not promised with it.
            copies: A Division, or a table of what each row holds.
        """
        problem = read_problem(values, supply, options)
        request = pb.AuditRequest(problem=problem.message, copies=read_copies(problem, copies))
        promised = ["within_bounds"] if any(problem.message.history) else ["within_bounds", "balanced"]
        return audit_of(self._connection.call("Audit", request, problem.labels), problem.labels, promised)

    def solve(self, values: Data, supply: Data, *, counts: Data = None, **options: Unpack[Options]) -> Allocation:
        """Divides two kinds among the agents, or raises InstanceError.

        A list has a number for each row, or is one number for all. Beside a DataFrame, a Series or a dict is matched
        by label.

        Args:
            values: What one copy of each good is worth to each agent: lists, an array or a DataFrame of shape (n, 2).
            supply: The copies of each good.
            counts: How many identical agents each row stands for.
            first_caps, second_caps, total_caps: The most copies that an agent can use. None, NaN or inf is no cap.
            weights, chores, lottery: As for divide.
        """
        batch = _single(values, supply, counts, options)
        reply = self._connection.call("Solve", pb.SolveRequest(instance=instance_of(batch)), batch.labels.get(0))
        return Allocation(Segments(batch, [reply.allocation], {}), 0)

    def solve_many(
        self, values: Data, supply: Data, *, progress: bool = False, **options: Unpack[Options]
    ) -> Allocations:
        """Solves k instances. A bad one has an error in the result, and the others are still answered.

        Args:
            values: An array of shape (k, n, 2), which is the fastest, or a list of k tables of any sizes.
            supply: One pair for all, or k pairs.
            progress: Show a bar, if tqdm is installed.
            options: As for solve. Weights and caps are shared by all instances, or else are k lists.
        """
        count, most_rows, batches = many(values, supply, options)
        answers = Columns(count, most_rows)
        delivery = Delivery(self._connection, SolveColumns())
        with _progress(progress, count) as advance, closing(delivery.run(batches)) as replies:
            for batch, reply in replies:
                answers.add(batch, reply)
                advance(len(batch))
        return Allocations(answers, np.arange(count))

    def solve_stream(
        self, instances: Iterable[Any], *, progress: bool = False, **options: Unpack[Options]
    ) -> Generator[Allocation, None, None]:
        """Yields an allocation for each instance, in order and in bounded memory. A bad one has an `error`.

        Args:
            instances, progress: As for divide_stream.
            options: As for solve.
        """
        read_rules(options)
        reader = Reader(read_one_of_many, refused, batches_of)
        with closing(self._stream(instances, options, reader, SolveColumns(), progress)) as replies:
            for batch, reply in replies:
                answers = Columns(len(batch), len(batch.values))
                answers.add(batch, reply)
                yield from (Allocation(answers, at) for at in range(len(batch)))

    def sweep(
        self, values: Data, supplies: Data, *, counts: Data = None, progress: bool = False, **options: Unpack[Options]
    ) -> Allocations:
        """Solves one population for k supplies, and sends and ranks it only once.

        Args:
            values: As for solve. If they are bad, InstanceError is raised.
            supplies: k pairs. A bad one has an error in the result, and the others are still answered.
            counts: As for solve.
            progress: Show a bar, if tqdm is installed.
            options: As for solve.
        """
        batch = _single(values, (0, 0), counts, options)
        labels = batch.labels.get(0)
        supplies = list(supplies) if isinstance(supplies, Iterator) else supplies
        supplies = table_by_label("supplies", supplies, Labels(None, labels and labels.kinds))
        cells = read_pairs("supplies", supplies, "supply")
        pairs, bad = as_counts(cells)
        places = (divmod(position, 2) for position in reversed(bad.tolist()))
        errors = {at: placed(refusal("supply", cells[at], (good,), labels), at) for at, good in places}

        allocations: list[pb.Allocation] = []
        request = pb.SweepRequest(agents=agents_of(batch), rules=rules_of(batch.rules))
        results = sweep(self._connection, request, pairs, labels)
        with _progress(progress, len(pairs)) as advance, closing(results):
            for at, result in enumerate(results):
                allocations.append(result.allocation)
                if result.HasField("error"):
                    errors.setdefault(at, error_of(result.error, at, labels))
                advance(1)
        return Allocations(Segments(batch, allocations, errors), np.arange(len(pairs)))

    def verify(
        self, values: Data, supply: Data, bundles: Allocation | Data, *, counts: Data = None, **options: Unpack[Options]
    ) -> Audit:
        """Audits any allocation of two kinds exactly. It is true if it has all that solve would promise.

        Args:
            values: As for solve.
            supply: As for solve.
            bundles: An Allocation, or the copies of each good that each row holds, with shape (n, 2).
            counts: As for solve. Each member of a cohort holds its row's bundle, unless bundles is an Allocation.
            options: As for solve.
        """
        return verify(self._connection, _single(values, supply, counts, options), bundles)

    def close(self) -> None:
        """Ends the connection, and any call on it."""
        self._connection.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def __repr__(self) -> str:
        return f"Client({self._connection.address!r})"

    def _stream(
        self, items: Iterable[Any], options: Mapping[str, Any], reader: Reader, route: Route, progress: bool
    ) -> Generator[tuple[Any, Any], None, None]:
        delivery = Delivery(self._connection, route)
        feed = Feed(items, options, reader, delivery.wake)
        count = len(items) if isinstance(items, Sized) else None
        with _progress(progress, count) as advance, closing(feed), closing(delivery.run(feed.batches())) as replies:
            for batch, reply in replies:
                advance(len(batch))
                yield batch, reply
        if feed.failure:
            raise feed.failure


def _single(values: Data, supply: Data, counts: Data, options: Options) -> Batch:
    return alone(read(values, supply, read_rules(options), options, counts))


@contextmanager
def _progress(is_wanted: bool, total: int | None) -> Iterator[Callable[[int], object]]:
    bar = None
    if is_wanted:
        try:
            from tqdm.auto import tqdm
        except ImportError:
            warnings.warn("there is no progress bar, because tqdm is not installed", stacklevel=4)
        else:
            bar = tqdm(total=total, unit=" instances")
    if bar is None:
        yield lambda _: None
    else:
        with bar:
            yield bar.update
