"""Constants and laws as the steps grow."""

from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from types import SimpleNamespace
from typing import Literal, NamedTuple, overload

from . import _native
from ._arguments import (
    MAX_DIGITS,
    Number,
    Numbers,
    Progress,
    choice,
    control,
    count,
    counts,
    given,
    is_single,
    number,
    numbers,
    optional_count,
)
from ._table import Table

FUNCTIONS = ("density", "meander", "record-rate", "records")


class Enclosure(NamedTuple):
    """A correctly rounded value, between proved bounds."""

    value: Decimal
    lower: Decimal
    upper: Decimal


@dataclass(frozen=True)
class LevyConstants:
    """The limits for a bridge of stable jumps. The last two are None if only the amplitude was asked for."""

    mu: Fraction
    amplitude: Decimal
    prob_last_longest: Decimal | None = None
    mean_longest_fraction: Decimal | None = None


@overload
def constants(
    *names: str,
    digits: int = 50,
    enclose: Literal[False] = False,
    threads: int | None = None,
    progress: Progress = None,
) -> dict[str, Decimal]: ...
@overload
def constants(
    *names: str, digits: int = 50, enclose: Literal[True], threads: int | None = None, progress: Progress = None
) -> dict[str, Enclosure]: ...
def constants(
    *names: str, digits: int = 50, enclose: bool = False, threads: int | None = None, progress: Progress = None
) -> dict[str, Decimal] | dict[str, Enclosure]:
    """The paper's constants, such as "Q_bridge", or all of them. Every digit is proved, up to 20,000.

    `enclose` also gives bounds that are rounded outwards.
    """
    with control(threads, progress) as running:
        rows = _native.constants(names, count("digits", digits, 1, MAX_DIGITS), running)
    if enclose:
        return {name: Enclosure(*cells) for name, cells in rows}
    return {name: cells[0] for name, cells in rows}


def density(
    at: Numbers | None = None,
    *,
    grid: int | None = None,
    quantiles: Numbers | None = None,
    moments: int | Iterable[int] | None = None,
    inverse: bool = False,
    index: Number | None = None,
    walk: str = "bridge",
    digits: int | None = None,
    threads: int | None = None,
    progress: Progress = None,
) -> Table:
    """The limit law of r, the longest age over the steps, or with `inverse` of 1/r.

    Give one of: the points `at`; a `grid` of so many points; the probabilities of `quantiles`; the powers of
    `moments`. `index` is that of stable jumps, from 0.5 to 2. `digits` is at most 1,000, and by default 15,
    with an index 10, and on a grid 6.
    """
    if len(given(at=at, grid=grid, quantiles=quantiles, moments=moments)) != 1:
        raise ValueError("give one of at, grid, quantiles and moments")
    if inverse and given(quantiles=quantiles, moments=moments):
        raise ValueError("inverse goes with at or grid")
    is_stable = index is not None and number("index", index) != 2 and walk == "bridge"
    usual = 6 if grid is not None else 10 if is_stable else 15
    request = SimpleNamespace(walk=walk, index=index, digits=optional_count("digits", digits, 1, 1000) or usual)
    with control(threads, progress) as running:
        if quantiles is not None:
            levels = numbers("quantiles", quantiles)
            return Table(["cdf", "r"], zip(levels, _native.density_quantiles(request, levels, running)))
        if moments is not None:
            powers = counts("moments", moments, 1, 100)
            return Table(["power", "moment"], zip(powers, _native.density_moments(request, powers, running)))
        if grid is None:
            points = numbers("at", at)
        else:
            size = count("grid", grid, 1, 100_000)
            points = [Fraction(size + 5 * k if inverse else k, size) for k in range(1, size + 1)]
        rows = _native.density(request, points, bool(inverse), running)
    return Table(["v" if inverse else "r", "pdf", "cdf"], ((x, *row) for x, row in zip(points, rows)))


@overload
def levy(  # type: ignore[overload-overlap]
    index: Number,
    *,
    amplitude_only: bool = False,
    digits: int = 11,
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
    digits: int = 11,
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
    digits: int = 11,
    threads: int | None = None,
    progress: Progress = None,
) -> LevyConstants | Table:
    """The limits for bridges of stable jumps: `LevyConstants` for one index from 0.1 to 2, else a table.

    `function` lists "density", "meander", "record-rate" or "records" at the points `at`, or on a `grid` of so many.
    `moments` lists those of the records over the root of the steps. `digits` is at most 40, or 300 with
    `amplitude_only`. Errors are estimates.
    """
    indices = numbers("index", index)
    rounding = count("digits", digits, 1, 300 if amplitude_only else 40)
    asked = given(at=at, grid=grid, moments=moments, amplitude_only=bool(amplitude_only))
    if (
        len(asked) > 1
        or (function is not None) != (asked in (["at"], ["grid"]))
        and (function, asked) != ("records", ["moments"])
    ):
        raise ValueError("give a function with at or grid, or moments, or amplitude_only, or none of them")
    with control(threads, progress) as running:
        if moments is not None:
            powers = counts("moments", moments, 1, 100)
            return _by_index(
                ["power", "moment"], indices, powers, _native.levy_moments(indices, powers, rounding, running)
            )
        if function is not None:
            chosen = choice("function", function, FUNCTIONS)
            points = (
                numbers("at", at) if grid is None else _midpoints(grid, 1 if FUNCTIONS[chosen] == "record-rate" else 5)
            )
            return _by_index(
                ["at", "value"], indices, points, _native.levy_function(indices, chosen, points, rounding, running)
            )
        rows = _native.levy(indices, rounding, bool(amplitude_only), running)
    if is_single(index):
        return LevyConstants(indices[0], *rows[0])
    return Table(
        list(LevyConstants.__annotations__)[: 1 + len(rows[0])], ((mu, *row) for mu, row in zip(indices, rows))
    )


def _midpoints(grid: int, end: int) -> list[Fraction]:
    size = count("grid", grid, 1, 10_000)
    return [Fraction((2 * k + 1) * end, 2 * size) for k in range(size)]


def _by_index(
    columns: list[str], indices: list[Fraction], keys: list[int] | list[Fraction], values: list[list[Decimal]]
) -> Table:
    return Table(["mu", *columns], ((mu, *pair) for mu, row in zip(indices, values) for pair in zip(keys, row)))
