"""Which nodes of a graph are sure to be real. Some functions of SymPy and NumPy are ours only on real numbers."""

import numbers
from collections.abc import Iterable
from enum import IntEnum

from ._symbol import Symbol


class Known(IntEnum):
    """What is known of a value. The least of several holds for them all."""

    NOTHING = 0
    REAL = 1
    NOT_NEGATIVE = 2


# These keep both kinds of numbers, the next are real on real numbers, and the last on those that are not negative.
KEEPING = {"+", "*", "/", "min", "max", "sign", "sinh", "tanh", "atan", "asinh", "erf", "expm1"}
ON_REALS = {"-", "sin", "cos", "tan", "cot", "sec", "csc", "coth", "csch", "acot", "gamma", "digamma", "zeta", "si"}
ON_POSITIVES = {"log", "log1p", "loggamma", "ei", "ci", "besselj", "bessely", "besseli", "besselk"}
POSITIVE_ON_REALS = {"exp", "cosh", "sech", "erfc", "erfcx"}


def of_points(points: Iterable[object]) -> Known:
    """What is known of these points, and so of all that lies between them."""

    def known(x: object) -> Known:
        if not isinstance(x, numbers.Real):
            return Known.NOTHING
        return Known.REAL if x < 0 else Known.NOT_NEGATIVE

    return min(map(known, points), default=Known.NOTHING)


def _of_power(base: Known, exponent: Symbol, of_exponent: Known) -> Known:
    if base == Known.NOT_NEGATIVE and of_exponent:
        return Known.NOT_NEGATIVE
    if base and exponent._kind == "integer":
        return Known.REAL if int(exponent._text, 16) % 2 else Known.NOT_NEGATIVE
    return Known.NOTHING


def of_node(node: Symbol, operands: list[Known]) -> Known:
    """From what is known of its `operands`. The node is no name."""
    name, least = node._text, min(operands, default=Known.NOTHING)
    if node._kind in ("integer", "decimal", "constant"):
        return Known.NOTHING if name in ("i", "-inf") else Known.NOT_NEGATIVE
    if node._kind != "call":
        return operands[0]
    if name == "^":
        return _of_power(operands[0], node._operands[1], operands[1])
    if name == "abs" or (least and name in POSITIVE_ON_REALS) or (name == "sqrt" and least == Known.NOT_NEGATIVE):
        return Known.NOT_NEGATIVE
    if name == "floor":
        return max(least, Known.REAL)
    if name in KEEPING:
        return least
    is_real = (least and name in ON_REALS) or (least == Known.NOT_NEGATIVE and name in ON_POSITIVES)
    return Known.REAL if is_real else Known.NOTHING
