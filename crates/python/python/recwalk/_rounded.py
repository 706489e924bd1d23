"""Rounded results: decimals that also mix with floats and fractions."""

import operator
from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction
from typing import Any


class Rounded(Decimal):
    """A `Decimal` whose sum or product with a float is a float.

    In a comparison a float stands for the decimal that it prints as.
    """

    __slots__ = ()


def _kept(result: object) -> object:
    return Rounded(result) if isinstance(result, Decimal) else result


def _arithmetic(name: str) -> Callable[..., object]:
    def method(self: Rounded, *operands: Any) -> object:
        if isinstance(operands[0], float):
            return getattr(float(self), name)(*operands)
        if isinstance(operands[0], Fraction):
            operands = (Decimal(operands[0].numerator) / operands[0].denominator,)
        return _kept(getattr(Decimal, name)(self, *operands))

    return method


def _unary(name: str) -> Callable[[Rounded], object]:
    return lambda self: _kept(getattr(Decimal, name)(self))


def _comparison(name: str) -> Callable[[Rounded, object], object]:
    def method(self: Rounded, other: object) -> object:
        if isinstance(other, float):
            return getattr(operator, name)(Decimal(self), Decimal(repr(float(other))))
        return getattr(Decimal, name)(self, other)

    return method


for _name in ("add", "sub", "mul", "truediv", "floordiv", "mod", "pow"):
    for _side in ("", "r"):
        setattr(Rounded, f"__{_side}{_name}__", _arithmetic(f"__{_side}{_name}__"))
for _name in ("__neg__", "__pos__", "__abs__"):
    setattr(Rounded, _name, _unary(_name))
for _name in ("__eq__", "__ne__", "__lt__", "__le__", "__gt__", "__ge__"):
    setattr(Rounded, _name, _comparison(_name))
