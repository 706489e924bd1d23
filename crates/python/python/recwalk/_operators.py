"""The operators that bind a variable. Inside a function they are a part of its formula, and outside one they give a result."""

import itertools
import math
from collections.abc import Callable
from typing import Any

from ._formula import evaluate
from ._symbol import Symbol, bound, symbol
from ._typed import TRACING, Formula, traced_call

Body = Callable[[Any], object]

_SERIALS = itertools.count(1)


def _applied(name: str, f: Body, letter: str, places: list[Formula], options: dict[str, Any]) -> Any:
    if not callable(f):
        raise TypeError(f"{name} takes a function of one argument; for text, write evaluate('{name}(...)')")
    variable = Symbol("bound", f"{letter}{next(_SERIALS)}")
    whole = bound(name, symbol(traced_call(f, variable)), variable, *places)
    if TRACING.get():
        if options:
            raise TypeError(f"an inner {name} takes no {', '.join(options)}; give that to the outermost call")
        return whole
    return evaluate(whole, **options)


def sum(f: Body, a: Formula, b: Formula = math.inf, **options: Any) -> Any:
    """The sum of f(k) over the whole numbers from `a` to `b`, which may be infinite. The `options` are those of `evaluate`."""
    return _applied("sum", f, "k", [a, b], options)


def product(f: Body, a: Formula, b: Formula = math.inf, **options: Any) -> Any:
    """The product of f(k), as for `sum`."""
    return _applied("product", f, "k", [a, b], options)


def integral(f: Body, a: Formula, b: Formula, **options: Any) -> Any:
    """The integral of f(y) along the straight path from `a` to `b`."""
    return _applied("integral", f, "y", [a, b], options)


def derivative(f: Body, x: Formula, n: Formula = 1, **options: Any) -> Any:
    """The derivative of f of the order `n`, at `x`."""
    return _applied("derivative", f, "y", [n, x], options)


def solve(f: Body, a: Formula, b: Formula, **options: Any) -> Any:
    """The zero of a real f between `a` and `b`. It is an error unless there is exactly one."""
    return _applied("solve", f, "y", [a, b], options)


def coefficient(f: Body, n: Formula, **options: Any) -> Any:
    """The coefficient of z**n in f(z), about 0."""
    return _applied("coefficient", f, "z", [n], options)


def limit(f: Body, a: Formula, **options: Any) -> Any:
    """The limit of f(y) as y tends to `a` from above, or to an infinity."""
    return _applied("limit", f, "y", [a], options)
