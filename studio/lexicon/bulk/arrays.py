"""Groups of rows of differing sizes, held in flat arrays."""

from collections.abc import Iterable, Iterator
from itertools import chain
from typing import Any, NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

Ints = NDArray[np.int64]
Flags = NDArray[np.bool_]
Objects = NDArray[Any]
_PICKED_AT_ONCE = 512


def ints(values: Iterable[int]) -> Ints:
    return np.fromiter(values, np.int64)


def objects(values: Iterable[object]) -> Objects:
    return np.fromiter(values, object)


def picked(values: Objects, rows: Ints) -> Iterator[Any]:
    """`values[rows]`, a few at a time.

    NumPy brings scattered objects into the processor's cache side by side, where Python's own loop
    would wait for each in turn.
    """
    starts = range(0, len(rows), _PICKED_AT_ONCE)
    return chain.from_iterable(values[rows[n : n + _PICKED_AT_ONCE]].tolist() for n in starts)


def in_order(values: Ints) -> tuple[Ints, Ints]:
    """The values, of which none is negative, sorted; and their indices, equal ones as they came.

    NumPy sorts 16-bit numbers by radix, several times faster than wider ones.
    """
    order = np.argsort(values.astype(np.uint16), kind="stable")
    for shift in range(16, int(values.max(initial=0)).bit_length(), 16):
        digits = (values >> shift).astype(np.uint16)
        order = order[np.argsort(digits[order], kind="stable")]
    return values[order], order


def firsts(values: Ints) -> Flags:
    """Which values differ from the one before."""
    found = np.ones(len(values), np.bool_)
    np.not_equal(values[1:], values[:-1], out=found[1:])
    return found


def distinct(values: Ints) -> tuple[Ints, Ints]:
    """The first index of each value, in order of value; and each value's number among those."""
    values, order = in_order(values)
    new, numbers = firsts(values), np.empty_like(order)
    numbers[order] = np.cumsum(new) - 1
    return order[new], numbers


def joined(parts: Iterable[tuple[NDArray[Any], ...]]) -> list[NDArray[Any]]:
    """The columns of several tables, one below the other."""
    return [np.concatenate(column) for column in zip(*parts, strict=True)]


class Groups(NamedTuple):
    """Group n is the `sizes[n]` rows from `starts[n]` on."""

    starts: Ints
    sizes: Ints

    @classmethod
    def of_sizes(cls, sizes: Ints) -> Self:
        return cls(np.cumsum(sizes) - sizes, sizes)

    @classmethod
    def of_owners(cls, owners: Ints, count: int) -> Self:
        """`owners` has each row's group, and the rows are taken in that order."""
        return cls.of_sizes(np.bincount(owners, minlength=count))

    def rows(self, groups: Ints) -> tuple[Ints, Ints]:
        """All rows of these groups: the index of each one's group in `groups`, and the row."""
        sizes = self.sizes[groups]
        indices = np.repeat(np.arange(len(groups)), sizes)
        shifts = self.starts[groups] - (np.cumsum(sizes) - sizes)
        return indices, shifts[indices] + np.arange(len(indices))
