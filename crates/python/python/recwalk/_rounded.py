"""Rounded results: decimals that keep their digits, and mix with floats, fractions, mpmath and SymPy."""

from __future__ import annotations

import decimal
import operator
import sys
from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction
from typing import Any

# Python's usual precision, which a narrower context does not lower.
LEAST_DIGITS = 28

# A sum is exact up to so many digits, ten times those of the longest result.
MOST_DIGITS = 1_000_000

# A fraction becomes a decimal with so many digits more than the result beside it.
GUARD_DIGITS = 10


class Rounded(Decimal):
    """A `Decimal` whose arithmetic keeps its digits, whatever the context. With a float it gives a float.

    In a comparison a float stands for the decimal that it prints as.
    """

    __slots__ = ()

    def _mpmath_(self, precision: int, rounding: str) -> str:
        return str(Decimal(self)) if self.is_finite() else str(float(self))

    @property
    def __sympy__(self) -> None:
        """SymPy asks for this before it looks for a converter, and its own for `Decimal` keeps 15 digits.

        So ours is registered here, which works whichever package is imported first.
        """
        if module := sys.modules.get("sympy.core.sympify"):
            module.converter.setdefault(Rounded, _to_sympy)
        raise AttributeError("__sympy__")


class Bound(Rounded):
    """A result that cannot be told from 0. As a number it is 0, and its modulus is below `bound`."""

    __slots__ = ("bound",)
    bound: Decimal

    def __new__(cls, bound: Decimal) -> Bound:  # noqa: PYI034
        zero = super().__new__(cls, 0)
        zero.bound = bound
        return zero

    def __reduce__(self) -> tuple[Any, ...]:
        return Bound, (self.bound,)

    def __str__(self) -> str:
        return f"<{self.bound:e}"

    def __repr__(self) -> str:
        return f"Bound({self.bound!r})"

    def __format__(self, specifier: str, context: object = None, /) -> str:
        return f"<{self.bound:{specifier or 'e'}}"


def _length(x: Decimal) -> int:
    return len(x.as_tuple().digits)


def _to_sympy(x: Rounded) -> object:
    digits = max(_length(x) + 1, sys.float_info.dig)
    return sys.modules["sympy"].Float(Decimal(x), digits)


def _context(digits: int) -> decimal.Context:
    """With at least these `digits`. Only the precision of the caller's context counts, and only if it is more."""
    precision = max(digits, LEAST_DIGITS, decimal.getcontext().prec)
    return decimal.Context(precision, decimal.ROUND_HALF_EVEN, decimal.MIN_EMIN, decimal.MAX_EMAX)


def _digits_of_sum(a: Decimal, b: Decimal) -> int:
    """From a carry above the larger down to the last digit of either."""
    last = min(x.adjusted() - _length(x) for x in (a, b))
    return min(max(a.adjusted(), b.adjusted()) + 1 - last, MOST_DIGITS)


def _digits_of_product(a: Decimal, b: Decimal) -> int:
    """An exact factor loses nothing. Two rounded ones do not add their digits, which would double at each square."""
    return _digits_of_quotient(a, b) if isinstance(b, Rounded) else _length(a) + _length(b)


def _digits_of_quotient(a: Decimal, b: Decimal) -> int:
    return max(_length(a), _length(b))


def _kept(result: object) -> object:
    return Rounded(result) if isinstance(result, Decimal) else result


def _arithmetic(name: str, digits: Callable[[Decimal, Decimal], int]) -> Callable[..., object]:
    def method(self: Rounded, *operands: object) -> object:
        other, *modulus = operands
        if isinstance(other, float):
            return getattr(float(self), name)(other)
        if isinstance(other, Fraction):
            other = _context(_length(self) + GUARD_DIGITS).divide(other.numerator, other.denominator)
        if not isinstance(other, Decimal | int):
            return NotImplemented
        with decimal.localcontext(_context(digits(self, Decimal(other) if isinstance(other, int) else other))):
            return _kept(getattr(Decimal, name)(self, other, *modulus))

    return method


def _function(name: str) -> Callable[..., object]:
    def method(self: Rounded, *arguments: object, **options: object) -> object:
        with decimal.localcontext(_context(_length(self))):
            return _kept(getattr(Decimal, name)(self, *arguments, **options))

    return method


def _unary(name: str) -> Callable[[Rounded], object]:
    method = _function(name)
    return lambda self: method(self)


def _comparison(name: str) -> Callable[[Rounded, object], object]:
    def method(self: Rounded, other: object) -> object:
        if isinstance(other, float):
            return getattr(operator, name)(Decimal(self), Decimal(repr(float(other))))
        return getattr(Decimal, name)(self, other)

    return method


for _names, _digits in [
    (("add", "sub", "floordiv", "mod"), _digits_of_sum),
    (("mul",), _digits_of_product),
    (("truediv", "pow"), _digits_of_quotient),
]:
    for _name in (f"__{side}{name}__" for name in _names for side in ("", "r")):
        setattr(Rounded, _name, _arithmetic(_name, _digits))
for _name in ("__round__", "sqrt", "exp", "ln", "log10"):
    setattr(Rounded, _name, _function(_name))
for _name in ("__neg__", "__pos__", "__abs__"):
    setattr(Rounded, _name, _unary(_name))
for _name in ("__eq__", "__ne__", "__lt__", "__le__", "__gt__", "__ge__"):
    setattr(Rounded, _name, _comparison(_name))
