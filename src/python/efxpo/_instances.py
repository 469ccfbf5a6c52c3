"""One instance as the caller gave it: shapes and labels are read here, and the numbers by the batch."""

from collections.abc import Mapping
from typing import Any, NamedTuple, TypedDict

import numpy as np

from ._arrays import Array, Data, shape_of, shaped
from ._errors import InstanceError
from ._labels import ANY_LABEL, Labels, by_label, frame_of
from ._numbers import LARGEST

CAPS = ("first_caps", "second_caps", "total_caps")
LISTS = ("weights", *CAPS)


class Options(TypedDict, total=False):
    """The keywords of an instance of two kinds. Client.solve describes them."""

    weights: Data
    first_caps: Data
    second_caps: Data
    total_caps: Data
    chores: bool
    lottery: int | None


class Rules(NamedTuple):
    """What the instances of one message must have in common."""

    lists: tuple[str, ...] = ()
    chores: bool = False
    lottery: int = 0

    @property
    def are_plain(self) -> bool:
        return not (self.lists or self.chores or self.lottery)


_PLAIN = Rules()


class Instance(NamedTuple):
    """Arrays of the right shapes, which the caller can no longer change."""

    values: Array
    supply: Array
    lists: dict[str, Array]
    rules: Rules
    labels: Labels | None = None
    error: InstanceError | None = None

    @property
    def size(self) -> int:
        return len(self.values)


def read_rules(options: Mapping[str, Any], known: Any = Options) -> Rules:
    """Those of Solve, or with other known keywords only the chores and the lottery."""
    for name in options.keys() - known.__optional_keys__:
        raise TypeError(f"there is no option {name!r}: the options are {', '.join(known.__annotations__)}")
    chores, lottery = options.get("chores", False), options.get("lottery")
    if not isinstance(chores, bool | np.bool_):
        raise InstanceError(f"chores is {chores!r}: it must be True or False")
    if lottery is not None and not (isinstance(lottery, int | np.integer) and 0 <= int(lottery) <= LARGEST):
        raise InstanceError(f"lottery is {lottery!r}: a seed must be an integer from 0 to 2^64 - 1")
    lists = tuple(name for name in LISTS if known is Options and options.get(name) is not None)
    if chores and lists and lists[-1] in CAPS:
        raise InstanceError(f"{lists[-1]} is given with chores: every chore must be taken, so they take no caps")
    return Rules(lists, bool(chores), int(lottery or 0))


def read(values: Data, supply: Data, rules: Rules, options: Mapping[str, Any], counts: Data = None) -> Instance:
    frame = frame_of("values", values)
    table = read_pairs("values", frame.cells() if frame else values, "agent").copy()
    if not len(table):
        raise InstanceError("values has no rows: there must be at least one agent")
    labels = frame.labels if frame else None
    lists = {name: _read_list(name, options[name], len(table), labels) for name in rules.lists}
    if counts is not None:
        lists["counts"] = _read_list("counts", counts, len(table), labels)
    pair = shaped(by_label("supply", supply, labels.kinds) if labels else supply)
    if pair is None or pair.shape != (2,):
        raise InstanceError(f"supply {shape_of(pair)}: it must be two numbers, the copies of each good")
    return Instance(table, pair.copy(), lists, rules, labels)


def read_one_of_many(values: Data, supply: Data, options: Mapping[str, Any]) -> Instance:
    """Keeps the error in place of raising it."""
    rules = _PLAIN
    try:
        rules = read_rules(options) if options else rules
        return read(values, supply, rules, options)
    except InstanceError as error:
        return refused(error, rules)


def refused(error: InstanceError, rules: Rules = _PLAIN) -> Instance:
    """Holds the place of a misshapen instance. It has no rows, so the server answers it with an error too."""
    nothing = np.zeros((0, 2), np.uint8)
    lists = dict.fromkeys(rules.lists, nothing[:, 0])
    return Instance(nothing, np.zeros(2, np.uint8), lists, rules, error=error.with_traceback(None))


def read_pairs(name: str, data: Data, each: str) -> Array:
    table = shaped(data)
    if table is not None and (table.shape[1:] == (2,) or table.shape == (0,)):
        return table.reshape(-1, 2)
    wanted = f"there must be a row of two numbers for each {each}"
    if table is None:
        for row, cells in enumerate(data):
            pair = shaped(cells)
            if pair is None or pair.shape != (2,):
                raise InstanceError(f"{name}[{row}] {shape_of(pair)}: {wanted}", row=row)
    raise InstanceError(f"{name} {shape_of(table)}: {wanted}")


def _read_list(name: str, data: Data, rows: int, labels: Labels | None) -> Array:
    # Weights and caps may be looked up in a longer list, but a count that is passed over would lose its agents.
    array = shaped(by_label(name, data, labels.rows, () if name == "counts" else ANY_LABEL) if labels else data)
    if array is None or array.shape not in ((), (rows,)):
        raise InstanceError(f"{name} {shape_of(array)}: it must be one number, or one for each of the {rows} rows")
    return array.copy() if array.ndim else array.repeat(rows)
