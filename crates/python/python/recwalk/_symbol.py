"""A symbol that records what a Python function does to it, as a graph. A part that is used twice is held once."""

from __future__ import annotations

import math
import numbers
import warnings
from collections.abc import Iterator
from decimal import Decimal
from typing import Any, NoReturn

from ._rounded import Bound

# A float that prints with so many digits was rounded from some other number.
ROUNDED_DIGITS = 15

# A repr is cut after so many characters, since the text of a graph may be exponentially long.
SHOWN_LENGTH = 1000

OPERATORS = ("+", "-", "*", "/", "^")

COMPARISONS = {"less", "less_equal", "greater", "greater_equal", "equal", "not_equal"}


class Untraceable(TypeError, ValueError):
    """A function or an expression has no formula."""


class Symbol:
    """A formula. Arithmetic, NumPy's ufuncs and the functions of this package make new ones from it.

    It is one node of a graph, of one of these kinds:

    - "decimal", as its text, and "integer", whose text is hexadecimal;
    - "constant" and "name"; "argument", which is the name that one trace owns; "bound", which an operator owns;
    - "call", of an operator or a function;
    - "real", which is its operand, where the function that its text names takes only real numbers;
    - "floor", of both parts of a number, whose operands are that number, its floor if it is real, and if not.
    """

    def __init__(self, kind: str, text: str, *operands: Symbol) -> None:
        self._kind, self._text, self._operands = kind, text, operands

    def _pieces(self) -> list[Symbol | str]:
        """Its text, with each operand in its place."""
        if self._kind != "call":
            return list(self._operands[-1:]) or [str(int(self._text, 16)) if self._kind == "integer" else self._text]
        if self._text in OPERATORS:
            *left, right = self._operands
            return ["(", *left, self._text, right, ")"]
        listed: list[Symbol | str] = [piece for operand in self._operands for piece in (", ", operand)]
        return [f"{self._text}(", *listed[1:], ")"]

    def __repr__(self) -> str:
        text = ""
        waiting: list[Symbol | str] = [self]
        while waiting and len(text) < SHOWN_LENGTH:
            piece = waiting.pop()
            if isinstance(piece, str):
                text += piece
            else:
                waiting += reversed(piece._pieces())
        return f"{text}..." if waiting else text

    def __add__(self, other: object) -> Symbol:
        return call("+", self, other)

    def __sub__(self, other: object) -> Symbol:
        return call("-", self, other)

    def __mul__(self, other: object) -> Symbol:
        return call("*", self, other)

    def __truediv__(self, other: object) -> Symbol:
        return call("/", self, other)

    def __pow__(self, other: object) -> Symbol:
        return call("^", self, other)

    def __floordiv__(self, other: object) -> Symbol:
        return call("floor", real("//", self / other))

    def __mod__(self, other: object) -> Symbol:
        return self - self // other * other

    def __radd__(self, other: object) -> Symbol:
        return symbol(other) + self

    def __rsub__(self, other: object) -> Symbol:
        return symbol(other) - self

    def __rmul__(self, other: object) -> Symbol:
        return symbol(other) * self

    def __rtruediv__(self, other: object) -> Symbol:
        return symbol(other) / self

    def __rpow__(self, other: object) -> Symbol:
        return symbol(other) ** self

    def __neg__(self) -> Symbol:
        return call("-", self)

    def __pos__(self) -> Symbol:
        return self

    def __abs__(self) -> Symbol:
        return call("abs", self)

    def __floor__(self) -> Symbol:
        return call("floor", real("floor", self))

    def _branch(self, *_: object) -> NoReturn:
        raise Untraceable(
            "the function branches on its argument, which a formula cannot; "
            "write abs, numpy.sign, numpy.minimum or numpy.maximum in place of a comparison"
        )

    def _convert(self, *_: object, **__: object) -> NoReturn:
        raise Untraceable(
            "the function asks for the value of its argument, as math.exp and float do; "
            "write numpy.exp or recwalk.exp, and likewise for other functions"
        )

    __bool__ = __lt__ = __le__ = __gt__ = __ge__ = __eq__ = __ne__ = _branch
    __float__ = __complex__ = __int__ = __index__ = __round__ = __array__ = _convert

    def __hash__(self) -> int:
        return id(self)

    def __array_ufunc__(self, ufunc: Any, method: str, *inputs: object, **options: object) -> Symbol:
        from ._ufuncs import translated

        if ufunc.__name__ in COMPARISONS:
            self._branch()
        if method != "__call__" or options:
            self._convert()
        return translated(ufunc.__name__, [symbol(x) for x in inputs])


def number(x: numbers.Complex | Decimal) -> str:
    """As the grammar writes it."""
    if isinstance(x, Bound):
        raise Untraceable(f"{x} is a bound, and no number")
    if isinstance(x, numbers.Real | Decimal):
        return str(int(x) if isinstance(x, bool) else x)
    return f"{x.real} + {x.imag}*i"


def integer(n: int) -> Symbol:
    """Python limits the digits of an integer in base 10 only."""
    whole = Symbol("integer", f"{abs(n):x}")
    return -whole if n < 0 else whole


def _decimal(x: numbers.Real | Decimal) -> Symbol:
    """A float that seems to be rounded is taken as it prints, with a warning."""
    text = number(x)
    if isinstance(x, float) and len("".join(map(str, Decimal(text).as_tuple().digits)).strip("0")) >= ROUNDED_DIGITS:
        warnings.warn(
            f"the float {text} stands for exactly that decimal; for what it was rounded from, "
            'write recwalk.pi, recwalk.sqrt(2), Fraction(1, 3) or text such as "pi/2"',
            stacklevel=5,
        )
    return -Symbol("decimal", text[1:]) if text.startswith("-") else Symbol("decimal", text)


def is_of_sympy(x: object) -> bool:
    """Its class is asked, since the object would walk its whole tree to answer."""
    return hasattr(type(x), "free_symbols")


def symbol(x: Any) -> Symbol:
    """A number, or an expression of SymPy, as a formula."""
    if isinstance(x, Symbol):
        return x
    if is_of_sympy(x):
        from ._sympy import translated

        return translated(x)
    if getattr(x, "ndim", None) == 0:
        x = x[()]
    if isinstance(x, numbers.Rational):
        top, bottom = int(x.numerator), int(x.denominator)
        return integer(top) if bottom == 1 else integer(top) / integer(bottom)
    if isinstance(x, numbers.Real | Decimal):
        return _decimal(x)
    if isinstance(x, numbers.Complex):
        return symbol(x.real) + symbol(x.imag) * Symbol("constant", "i")
    raise Untraceable(f"a formula takes single numbers, not {type(x).__name__}")


def call(name: str, *arguments: object) -> Symbol:
    return Symbol("call", name, *map(symbol, arguments))


def bound(name: str, body: Symbol, variable: Symbol, *places: Any) -> Symbol:
    """The operator `name`, whose `places` may be infinite."""

    def place(x: Any) -> Symbol:
        text = infinity(x)
        return symbol(x) if text is None else Symbol("constant", text)

    return Symbol("call", name, body, variable, *map(place, places))


def infinity(x: object) -> str | None:
    """Its text, if it is one."""
    if is_of_sympy(x):
        return {"Infinity": "inf", "NegativeInfinity": "-inf"}.get(type(x).__name__)
    return str(float(x)) if isinstance(x, numbers.Real | Decimal) and x in (math.inf, -math.inf) else None


def real(function: str, x: Symbol) -> Symbol:
    """`x`, as the argument of a `function` that has no value unless it is real."""
    return Symbol("real", function, x)


def heaviside(x: Symbol, at_zero: Symbol) -> Symbol:
    sign = call("sign", real("heaviside", x))
    return (1 + sign) / 2 + (at_zero - integer(1) / 2) * (1 - sign * sign)


def nodes(root: Symbol) -> Iterator[Symbol]:
    """Each node once, after its operands."""
    seen: set[int] = set()
    waiting = [(root, False)]
    while waiting:
        node, is_ready = waiting.pop()
        if is_ready:
            yield node
        elif id(node) not in seen:
            seen.add(id(node))
            waiting += [(node, True), *((operand, False) for operand in reversed(node._operands))]
