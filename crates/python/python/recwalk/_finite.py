"""Generating functions, and results after n steps."""

from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from types import SimpleNamespace
from typing import Literal, overload

from . import _native
from ._arguments import LAWS, MAX_DIGITS, Number, Progress, choice, control, counts, given, is_single, optional_count
from ._table import Table

MAX_STEPS = 10_000_000
MAX_LISTED_STEPS = 50_000
MAX_TERMS = 2001


@dataclass(frozen=True)
class Means:
    """The mean number of records, the probability that the last age is the longest, and the mean longest age."""

    steps: int
    mean_records: Fraction | Decimal
    prob_last_longest: Fraction | Decimal
    mean_longest_age: Fraction | Decimal


@dataclass(frozen=True)
class Recurrence:
    """A recurrence that holds for the terms that were checked. It is not proved."""

    guessed_recurrence: str
    from_n: int
    order: int
    degree: int
    terms_checked: int


@overload
def series(
    name: str | None = None,
    terms: int | None = None,
    *,
    guess: Literal[False] = False,
    x: Number | None = None,
    m: int | None = None,
    ell: int | None = None,
    digits: int | None = None,
    threads: int | None = None,
    progress: Progress = None,
) -> Table: ...
@overload
def series(
    name: str,
    terms: int | None = None,
    *,
    guess: Literal[True],
    x: Number | None = None,
    m: int | None = None,
    ell: int | None = None,
    digits: int | None = None,
    threads: int | None = None,
    progress: Progress = None,
) -> Recurrence: ...
def series(
    name: str | None = None,
    terms: int | None = None,
    *,
    guess: bool = False,
    x: Number | None = None,
    m: int | None = None,
    ell: int | None = None,
    digits: int | None = None,
    threads: int | None = None,
    progress: Progress = None,
) -> Table | Recurrence:
    """The first `terms` coefficients of one of the paper's generating functions, or with no name a list of them.

    `x`, `m` or `ell` is its parameter, and `digits` rounds the fractions. `guess` gives a recurrence instead.
    `terms` is at most 2001, and by default 10, or 200 for a guess.
    """
    names = Table(["name", "equation", "parameter", "description"], _native.series_names())
    if name is None:
        return names
    wanted = names["parameter"][choice("name", str(name).lower(), names["name"])]
    if given(x=x, m=m, ell=ell) != ([wanted] if wanted else []):
        raise ValueError(f"{name} needs {wanted}" if wanted else f"{name} takes no parameter")
    if guess and digits is not None:
        raise ValueError("a guess takes no digits")
    parameter = {"x": x, "m": m, "ell": ell}.get(wanted)
    length = optional_count("terms", terms, 1, MAX_TERMS) or (200 if guess else 10)
    with control(threads, progress) as running:
        if guess:
            return Recurrence(*_native.guess(name, parameter, length, running), length)
        rounding = optional_count("digits", digits, 1, MAX_DIGITS)
        return Table(["power", "coefficient"], enumerate(_native.series(name, parameter, length, rounding, running)))


@overload
def exact(
    jumps: str,
    steps: float,
    *,
    law: None = None,
    walk: str = "bridge",
    at: int | Iterable[int] | None = None,
    digits: int | None = None,
    enclose: bool = False,
    threads: int | None = None,
    progress: Progress = None,
) -> Means: ...
@overload
def exact(
    jumps: str,
    steps: Iterable[int],
    *,
    law: str | None = None,
    walk: str = "bridge",
    at: int | Iterable[int] | None = None,
    digits: int | None = None,
    enclose: bool = False,
    threads: int | None = None,
    progress: Progress = None,
) -> Table: ...
@overload
def exact(
    jumps: str,
    steps: float,
    *,
    law: str,
    walk: str = "bridge",
    at: int | Iterable[int] | None = None,
    digits: int | None = None,
    enclose: bool = False,
    threads: int | None = None,
    progress: Progress = None,
) -> Table: ...
def exact(
    jumps: str,
    steps: float | Iterable[int],
    *,
    law: str | None = None,
    walk: str = "bridge",
    at: int | Iterable[int] | None = None,
    digits: int | None = None,
    enclose: bool = False,
    threads: int | None = None,
    progress: Progress = None,
) -> Means | Table:
    """Record statistics after so many steps, computed and not simulated: `Means` for one number, else a table.

    `jumps` is "lattice", "exponential", "gaussian", "cauchy", "stable:MU", "student:NU", "uniform" or
    "discrete:W0,W1,...", and `walk` is "bridge" or "free". Results are fractions where there are any, unless
    `digits` is given. `enclose` takes only routes that prove their digits.

    `law` lists the law of "records", "longest-age", "last-age" or "record-rate", at all values or those in `at`.
    If a probability is too small to have a digit, the column `is_upper_bound` says which are bounds.
    """
    request = SimpleNamespace(
        jumps=jumps,
        walk=walk,
        steps=counts("steps", steps, 0, MAX_STEPS, MAX_LISTED_STEPS),
        digits=optional_count("digits", digits, 1, MAX_DIGITS),
        enclose=bool(enclose),
    )
    with control(threads, progress) as running:
        if law is not None:
            values = [] if at is None else counts("at", at, 0, 10**9)
            rows = _native.laws(request, choice("law", law, LAWS), values, running)
            width = 4 if any(row[3] for row in rows) else 3
            return Table(["steps", "value", "probability", "is_upper_bound"][:width], (row[:width] for row in rows))
        if at is not None:
            raise ValueError("at needs a law")
        means = _native.means(request, running)
    return Means(*means[0]) if is_single(steps) else Table(list(Means.__annotations__), means)
