"""Generating functions, and results after n steps."""

from collections.abc import Iterable
from dataclasses import dataclass, fields
from decimal import Decimal
from fractions import Fraction
from typing import Any, Literal, overload

from ._arguments import Number, Numbers, Progress, is_single
from ._realness import Known
from ._result import Result
from ._symbol import is_of_sympy
from ._table import Table, request
from ._typed import Formula, source


@dataclass(frozen=True)
class Means(Result):
    """The mean number of records, the probability that the last age is the longest, and the mean longest age.

    With a drift the last two are None beyond 20,000 steps.
    """

    steps: int
    mean_records: Fraction | Decimal
    prob_last_longest: Fraction | Decimal
    mean_longest_age: Fraction | Decimal


@dataclass(frozen=True)
class Recurrence(Result):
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
    table = request(
        "series", progress, name=name, terms=terms, guess=bool(guess), x=x, m=m, ell=ell, digits=digits, threads=threads
    )
    return Recurrence(*table._rows[0]) if guess else table


def _is_formula(jumps: Any) -> bool:
    return callable(jumps) or is_of_sympy(jumps)


@overload
def exact(
    jumps: Formula,
    steps: float,
    *,
    law: None = None,
    walk: str | None = None,
    drift: Number | None = None,
    end: Number | None = None,
    rank: int | None = None,
    limit: bool = False,
    at: int | Iterable[int] | None = None,
    digits: int | None = None,
    enclose: bool = False,
    threads: int | None = None,
    progress: Progress = None,
) -> Means: ...
@overload
def exact(
    jumps: Formula,
    steps: Iterable[int],
    *,
    law: str | None = None,
    walk: str | None = None,
    drift: Numbers | None = None,
    end: Number | None = None,
    rank: int | Iterable[int] | None = None,
    limit: bool = False,
    at: int | Iterable[int] | None = None,
    digits: int | None = None,
    enclose: bool = False,
    threads: int | None = None,
    progress: Progress = None,
) -> Table: ...
@overload
def exact(
    jumps: Formula,
    steps: float,
    *,
    law: str,
    walk: str | None = None,
    drift: Numbers | None = None,
    end: Number | None = None,
    rank: int | Iterable[int] | None = None,
    limit: bool = False,
    at: int | Iterable[int] | None = None,
    digits: int | None = None,
    enclose: bool = False,
    threads: int | None = None,
    progress: Progress = None,
) -> Table: ...
def exact(
    jumps: Formula,
    steps: float | Iterable[int],
    *,
    law: str | None = None,
    walk: str | None = None,
    drift: Numbers | None = None,
    end: Number | None = None,
    rank: int | Iterable[int] | None = None,
    limit: bool = False,
    at: int | Iterable[int] | None = None,
    digits: int | None = None,
    enclose: bool = False,
    threads: int | None = None,
    progress: Progress = None,
) -> Means | Table:
    """Record statistics after so many steps, computed and not simulated: `Means` for one number, else a table.

    `jumps` is "lattice", "exponential", "gaussian", "cauchy", "stable:MU", "student:NU", "uniform",
    "discrete:W0,W1,...", "integer:K=W,K=W,...", or a characteristic function: "cf:FORMULA", a Python function or an
    expression of SymPy. `walk` is "bridge", the default, or "free". A free walk may have a `drift`, and a bridge an
    `end`. With `rank` K, the K-th longest age takes the place of the longest.

    Results are fractions where there are any, unless `digits` is given. `enclose` takes only routes that prove
    their digits, and adds `lower` and `upper` to a law, and `mean_records_lower` and so on to the means.
    `limit` adds the limit law to the result's `plot`.

    `law` lists the law of "records", "longest-age", "last-age" or "record-rate", at all values or those in `at`.
    A probability that is too small to have a digit is a `Bound`, and the column `is_upper_bound` says which are.
    """
    table = request(
        "exact",
        progress,
        jumps=source(jumps, domain=Known.NOT_NEGATIVE) if _is_formula(jumps) else jumps,
        steps=steps,
        law=law,
        walk=walk,
        drift=drift,
        end=end,
        rank=rank,
        limit=bool(limit),
        at=at,
        digits=digits,
        enclose=bool(enclose),
        threads=threads,
    )
    is_one = all(map(is_single, (steps, drift, rank))) and law is None and len(table) == 1
    if not is_one:
        return table
    row = {name: table[name][0] for name in (*table.columns, *table._beside)}
    means = Means(*(row.pop(field.name) for field in fields(Means)))
    return means._with(**row)._like(table)
