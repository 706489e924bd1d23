"""Values, integrals, inverses and expansions of a formula."""

from __future__ import annotations

import math
import numbers
from collections.abc import Iterable, Mapping
from decimal import Decimal
from typing import Any, TypeAlias

from ._arguments import Graph, Progress, is_single, listed
from ._finite import Recurrence
from ._native import ComputationError
from ._realness import Known, of_points
from ._symbol import Symbol, Untraceable, is_of_sympy, number, symbol
from ._table import Table, request
from ._typed import VARIABLE, Formula, Traced, source, traced_call

Parts: TypeAlias = Mapping[str, Formula] | Iterable[str] | None

# Where in a range the argument of a function of real numbers is looked at, as shares of the angle that it spans.
SHARES = (1e-3, *(k / 17 for k in range(1, 17)), 1 - 1e-3)

# Doubles place those points inside a range only up to this size, and down to its inverse in width.
FAR = 1e6


class Answer(Table):
    """A table of one row, whose columns are single values: `value`, `imaginary` and `is_upper_bound`.

    If `is_upper_bound`, the result cannot be told from 0, and `value` is a `Bound`.
    """

    value: Decimal
    imaginary: Decimal = Decimal(0)
    is_upper_bound: bool = False
    imaginary_is_upper_bound: bool = False

    def __init__(self, table: Table) -> None:
        super().__init__(table.columns, table._rows)
        self._like(table)._with(**next(iter(table)))

    def __complex__(self) -> complex:
        return complex(float(self.value), float(self.imaginary))

    def __float__(self) -> float:
        if self.imaginary:
            raise TypeError("the result is not real")
        return float(self.value)


def point(x: Formula) -> str | Graph:
    """The points of a grid are meant as they print, so they get no warning."""
    return number(x) if isinstance(x, numbers.Complex) and not is_of_sympy(x) else source(x)


def points(at: Formula | Iterable[Formula]) -> list[str | Graph] | None:
    return None if at is None else [point(x) for x in listed(at)]


def parts(let: Parts, variable: str | None) -> list[object] | None:
    def part(name: str, formula: Formula) -> str | Graph:
        if not is_single(formula) and not is_of_sympy(formula):
            values = (
                x if isinstance(x, str) else repr(symbol(value)) for value in listed(formula) for x in [point(value)]
            )
            return f"{name}={','.join(values)},"
        if "(" in name and callable(formula) and not is_of_sympy(formula):
            arguments = (Symbol("name", x.strip()) for x in name.partition("(")[2].rstrip(" )").split(","))
            return f"{name}={symbol(traced_call(formula, *arguments))!r}"
        given = source(formula, variable)
        return f"{name}={given}" if isinstance(given, str) else Graph(given.nodes, name)

    named = [part(*item) for item in let.items()] if isinstance(let, Mapping) else let
    return listed(named) if named else None


def part_name(part: object) -> str:
    return str(part.name) if isinstance(part, Graph) else str(part).partition("=")[0].strip()


def check_real(traced: Traced, options: Mapping[str, object]) -> None:
    """Refuses a function of real numbers whose argument is complex at one of the points in the `options`."""
    for function, argument in traced.real_parts():
        try:
            values = request("eval", None, **options, formula=traced.graph(argument), digits=1)
        except (ValueError, ComputationError):
            # The request itself says what is wrong, if anything is.
            continue
        if "imaginary" in values.columns and any(values["imaginary"]):
            raise Untraceable(f"{function} takes real numbers, but {argument} is not real")


def given(
    formula: Formula, let: Parts, variable: str | None, domain: Known, at: list[str | Graph] | None
) -> dict[str, object]:
    """The options of any request on a formula. It is to be used in a `domain`, which holds the points `at`."""
    named = parts(let, variable)
    options: dict[str, object] = {"let": named, "variable": variable}
    if isinstance(formula, str):
        return {**options, "formula": formula}
    traced = Traced(formula, variable, domain, {part_name(part) for part in named or []})
    # A graph tells its constants from its variable, so one with no name needs no word on which is meant.
    if at is not None and not traced.has_names():
        options["variable"] = variable or VARIABLE
    check_real(traced, {**options, "at": at})
    return {**options, "formula": traced.graph()}


def inside(ends: tuple[Any, Any]) -> list[str | Graph]:
    """Some points of a range, if its ends are plain numbers. They come close to both ends."""
    if not all(isinstance(end, numbers.Real) for end in ends):
        return []
    low, high = sorted(math.atan(max(-FAR, min(FAR, end))) for end in ends)
    return [repr(math.tan(low + (high - low) * share)) for share in SHARES] if high - low > 1 / FAR else []


def shaped(table: Table, at: object) -> Table:
    return Answer(table) if len(table) == 1 and is_single(at) else table


def evaluate(
    formula: Formula,
    at: Formula | Iterable[Formula] = None,
    *,
    let: Parts = None,
    variable: str | None = None,
    digits: int | None = None,
    exact: bool = False,
    estimate: bool = False,
    threads: int | None = None,
    progress: Progress = None,
) -> Table:
    """The value of a formula, to 30 proved digits by default: an `Answer`, or a table for several points `at`.

    A formula is text, an expression of SymPy, or a function of one argument. The function is called once, on a
    symbol; it may use arithmetic, NumPy's functions and those of this package. `let` names parts of a formula,
    and `variable` the variable, where it is called e, E, i or I. A part that lists values gives rows for each.
    `exact` gives a `Fraction` or an error, and `estimate` is as for `integrate`.
    """
    values = None if at is None else listed(at)
    where = points(values)
    options = given(formula, let, variable, of_points(values or []), where)
    flags = {"exact": bool(exact), "estimate": bool(estimate)}
    return shaped(request("eval", progress, **options, **flags, at=where, digits=digits, threads=threads), at)


def integrate(
    formula: Formula,
    from_: Formula,
    to: Formula,
    *,
    let: Parts = None,
    variable: str | None = None,
    digits: int | None = None,
    estimate: bool = False,
    enclose: bool = False,
    threads: int | None = None,
    progress: Progress = None,
) -> Table:
    """The integral of a formula, which is given as for `evaluate`: an `Answer`, or a table for a sweep. An end may be infinite or complex.

    It is proved, or an error. `estimate` allows an estimate where no proof is found, and `guarantee` then says
    which it is. `enclose` adds the proved bounds `lower` and `upper`.
    """
    ends = {"from": source(from_), "to": source(to)}
    options = given(
        formula,
        let,
        variable,
        Known.NOTHING
        if any(isinstance(end, complex) for end in (from_, to))
        else max(of_points([from_, to]), Known.REAL),
        inside((from_, to)),
    )
    proof = {"estimate": bool(estimate), "enclose": bool(enclose)}
    return shaped(request("integrate", progress, **options, **ends, **proof, digits=digits, threads=threads), None)


def invert(
    formula: Formula,
    at: Formula | Iterable[Formula],
    *,
    let: Parts = None,
    variable: str | None = None,
    digits: int | None = None,
    estimate: bool = False,
    enclose: bool = False,
    threads: int | None = None,
    progress: Progress = None,
) -> Table:
    """The inverse Laplace transform of a formula: an `Answer`, or a table for several times `at`."""
    options = given(formula, let, variable, Known.NOTHING, [])
    proof = {"estimate": bool(estimate), "enclose": bool(enclose)}
    return shaped(request("invert", progress, **options, **proof, at=points(at), digits=digits, threads=threads), at)


def expand(
    formula: Formula,
    terms: int | None = None,
    *,
    about: Formula = None,
    guess: bool = False,
    let: Parts = None,
    variable: str | None = None,
    digits: int | None = None,
    threads: int | None = None,
    progress: Progress = None,
) -> Table | Recurrence:
    """So many `terms` of the expansion from above `about` a point, from the leading one: by default 10, about 0.

    Terms that have logarithms or exponentials add the columns `log_power` and `factor`.
    A coefficient is a `Fraction` where exact arithmetic yields one. With `guess`, a recurrence that they satisfy.
    """
    centre = None if about is None else source(about)
    options = {
        **given(formula, let, variable, min(of_points([0 if about is None else about]), Known.REAL), [centre or "0"]),
        "about": centre,
    }
    table = request("expand", progress, **options, terms=terms, guess=guess, digits=digits, threads=threads)
    return Recurrence(*table._rows[0]) if guess and len(table) == 1 else table


def asymptotics(
    formula: Formula,
    terms: int | None = None,
    *,
    let: Parts = None,
    variable: str | None = None,
    digits: int | None = None,
    threads: int | None = None,
    progress: Progress = None,
) -> Table:
    """The coefficient of z**n as n grows: so many `terms` coefficient * base**n * n**power * log(n)**log_power, by default 3."""
    options = given(formula, let, variable, Known.NOTHING, [])
    return request("asymptotics", progress, **options, terms=terms, digits=digits, threads=threads, plot="-")
