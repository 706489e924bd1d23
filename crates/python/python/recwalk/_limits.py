"""Constants and laws as the steps grow."""

from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import Literal, NamedTuple, overload

from ._arguments import Number, Numbers, Progress, is_single
from ._result import Result
from ._table import Table, request


class Enclosure(NamedTuple):
    """A correctly rounded value, between proved bounds."""

    value: Decimal
    lower: Decimal
    upper: Decimal


@dataclass(frozen=True)
class LevyConstants(Result):
    """The limits for a bridge of stable jumps. The last two are None if only the amplitude was asked for."""

    mu: Fraction
    amplitude: Decimal
    prob_last_longest: Decimal | None = None
    mean_longest_fraction: Decimal | None = None


@overload
def constants(
    *names: str,
    rank: int | None = None,
    digits: int | None = None,
    enclose: Literal[False] = False,
    threads: int | None = None,
    progress: Progress = None,
) -> dict[str, Decimal]: ...
@overload
def constants(
    *names: str,
    rank: int | None = None,
    digits: int | None = None,
    enclose: Literal[True],
    threads: int | None = None,
    progress: Progress = None,
) -> dict[str, Enclosure]: ...
def constants(
    *names: str,
    rank: int | None = None,
    digits: int | None = None,
    enclose: bool = False,
    threads: int | None = None,
    progress: Progress = None,
) -> dict[str, Decimal] | dict[str, Enclosure]:
    """The paper's constants, such as "Q_bridge", or all of them. Every digit is proved: 50, or up to 20,000.

    With `rank` K, the K-th longest age takes the place of the longest. `enclose` also gives bounds that are
    rounded outwards.
    """
    if not is_single(rank):
        raise ValueError("rank takes one value")
    rows = request(
        "constants", progress, names=names or None, rank=rank, digits=digits, enclose=bool(enclose), threads=threads
    )
    if enclose:
        return {row["name"]: Enclosure(row["value"], row["lower"], row["upper"]) for row in rows}
    return {row["name"]: row["value"] for row in rows}


def density(
    at: Numbers | None = None,
    *,
    grid: int | None = None,
    quantiles: Numbers | None = None,
    moments: int | Iterable[int] | None = None,
    inverse: bool = False,
    small_r: bool = False,
    index: Number | None = None,
    walk: str | None = None,
    rank: int | Iterable[int] | None = None,
    digits: int | None = None,
    threads: int | None = None,
    progress: Progress = None,
) -> Table:
    """The limit law of r, the longest age or that of `rank` over the steps, or with `inverse` of 1/r.

    Give one of: the points `at`; a `grid` of so many points; the probabilities of `quantiles`; the powers of
    `moments`. `index` is that of stable jumps, from 0.5 to 2. `digits` is at most 1,000, and by default 15,
    with an index 10, and on a grid 6. `small_r` adds the leading order (4.46) of the logarithm of the density.
    """
    return request(
        "density",
        progress,
        at=at,
        grid=grid,
        quantiles=quantiles,
        moments=moments,
        inverse=bool(inverse),
        small_r=bool(small_r),
        index=index,
        walk=walk,
        rank=rank,
        digits=digits,
        threads=threads,
    )


@overload
def levy(  # type: ignore[overload-overlap]
    index: Number,
    *,
    amplitude_only: bool = False,
    digits: int | None = None,
    threads: int | None = None,
    progress: Progress = None,
) -> LevyConstants: ...
@overload
def levy(
    index: Numbers,
    *,
    function: str | None = None,
    at: Numbers | None = None,
    grid: int | None = None,
    moments: int | Iterable[int] | None = None,
    amplitude_only: bool = False,
    digits: int | None = None,
    threads: int | None = None,
    progress: Progress = None,
) -> Table: ...
def levy(
    index: Numbers,
    *,
    function: str | None = None,
    at: Numbers | None = None,
    grid: int | None = None,
    moments: int | Iterable[int] | None = None,
    amplitude_only: bool = False,
    digits: int | None = None,
    threads: int | None = None,
    progress: Progress = None,
) -> LevyConstants | Table:
    """The limits for bridges of stable jumps: `LevyConstants` for one index from 0.1 to 2, else a table.

    `function` lists "density", "meander", "record-rate" or "records" at the points `at`, or on a `grid` of so many.
    `moments` lists those of the records over the root of the steps. `digits` is 11, and at most 40, or 300
    with `amplitude_only`. Errors are estimates.
    """
    rows = request(
        "levy",
        progress,
        index=index,
        function=function,
        at=at,
        grid=grid,
        moments=moments,
        amplitude_only=bool(amplitude_only),
        digits=digits,
        threads=threads,
    )
    is_one = is_single(index) and "amplitude" in rows.columns and len(rows) == 1
    return LevyConstants(*rows._rows[0])._like(rows) if is_one else rows
