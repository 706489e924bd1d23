"""Values, integrals, inverses and expansions of a formula."""

from __future__ import annotations

import numbers
from collections.abc import Iterable, Mapping
from decimal import Decimal
from typing import TypeAlias

from ._arguments import Progress, is_single, listed
from ._finite import Recurrence
from ._symbol import number
from ._table import Table, request
from ._typed import Formula, text

Parts: TypeAlias = Mapping[str, Formula] | Iterable[str] | None


class Answer(Table):
    """A table of one row, whose columns are single values: `value`, `imaginary` and `is_upper_bound`.

    If `is_upper_bound`, the result cannot be told from 0, and `value` is a bound on its modulus.
    """

    value: Decimal
    imaginary: Decimal = Decimal(0)
    is_upper_bound: bool = False
    imaginary_is_upper_bound: bool = False

    def __init__(self, table: Table) -> None:
        super().__init__(table.columns, table._rows)
        self._like(table)._with(**next(iter(table)))

    def __complex__(self) -> complex:
        real = 0 if self.is_upper_bound else float(self.value)
        return complex(real, 0 if self.imaginary_is_upper_bound else float(self.imaginary))

    def __float__(self) -> float:
        if complex(self).imag:
            raise TypeError("the result is not real")
        return complex(self).real


def points(at: Formula | Iterable[Formula]) -> list[str] | None:
    """The points of a grid are meant as they print, so they get no warning."""
    if at is None:
        return None
    return [number(x) if isinstance(x, numbers.Complex) else text(x) for x in listed(at)]


def parts(let: Parts) -> list[object] | None:
    named = [f"{name}={text(part)}" for name, part in let.items()] if isinstance(let, Mapping) else let
    return listed(named) if named else None


def shaped(table: Table, at: object) -> Table:
    return Answer(table) if len(table) == 1 and is_single(at) else table


def evaluate(
    formula: Formula,
    at: Formula | Iterable[Formula] = None,
    *,
    let: Parts = None,
    digits: int | None = None,
    threads: int | None = None,
    progress: Progress = None,
) -> Table:
    """The value of a formula, to 30 proved digits by default: an `Answer`, or a table for several points `at`.

    A formula is text, an expression of SymPy, or a function of one argument. The function is called once, on a
    symbol; it may use arithmetic, NumPy's functions and those of this package. `let` names parts of a text.
    """
    options = {"formula": text(formula), "at": points(at), "let": parts(let)}
    return shaped(request("eval", progress, **options, digits=digits, threads=threads), at)


def integrate(
    formula: Formula,
    from_: Formula,
    to: Formula,
    *,
    let: Parts = None,
    digits: int | None = None,
    enclose: bool = False,
    threads: int | None = None,
    progress: Progress = None,
) -> Answer:
    """The integral of a formula, which is given as for `evaluate`. An end may be infinite.

    `guarantee` is "proved" or "estimated". With `enclose` it is a proof or an error.
    """
    options = {"formula": text(formula), "from": text(from_), "to": text(to), "let": parts(let)}
    return Answer(request("integrate", progress, **options, digits=digits, enclose=enclose, threads=threads))


def invert(
    formula: Formula,
    at: Formula | Iterable[Formula],
    *,
    let: Parts = None,
    digits: int | None = None,
    enclose: bool = False,
    threads: int | None = None,
    progress: Progress = None,
) -> Table:
    """The inverse Laplace transform of a formula: an `Answer`, or a table for several times `at`."""
    options = {"formula": text(formula), "at": points(at), "let": parts(let)}
    return shaped(request("invert", progress, **options, digits=digits, enclose=enclose, threads=threads), at)


def expand(
    formula: Formula,
    terms: int | None = None,
    *,
    about: Formula = None,
    guess: bool = False,
    let: Parts = None,
    digits: int | None = None,
    threads: int | None = None,
    progress: Progress = None,
) -> Table | Recurrence:
    """So many `terms` of the expansion in powers `about` a point, from the leading one: by default 10, about 0.

    A coefficient is a `Fraction` where exact arithmetic yields one. With `guess`, a recurrence that they satisfy.
    """
    options = {"formula": text(formula), "about": None if about is None else text(about), "let": parts(let)}
    table = request("expand", progress, **options, terms=terms, guess=guess, digits=digits, threads=threads)
    return Recurrence(*table._rows[0]) if guess else table
