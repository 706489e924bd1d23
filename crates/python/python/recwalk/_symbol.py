"""A symbol that records what a Python function does to it, as the text of a formula."""

from __future__ import annotations

import numbers
import warnings
from decimal import Decimal
from typing import Any, NoReturn

# How tightly a text binds.
SUM, PRODUCT, SIGNED, ATOM = range(4)

# The most characters that a formula may have, so that a loop that doubles its text ends soon.
MAX_LENGTH = 200_000

# A float that prints with so many digits was rounded from some other number.
ROUNDED_DIGITS = 15

# The ufuncs of NumPy and SciPy that the grammar does not know by their own names.
UFUNCS = {
    "add": "{0} + {1}",
    "subtract": "{0} - {1}",
    "multiply": "{0}*{1}",
    "divide": "{0}/{1}",
    "true_divide": "{0}/{1}",
    "power": "{0}^{1}",
    "float_power": "{0}^{1}",
    "negative": "-{0}",
    "positive": "{0}",
    "square": "{0}^2",
    "reciprocal": "1/{0}",
    "cbrt": "sign({0})*abs({0})^(1/3)",
    "hypot": "sqrt({0}^2 + {1}^2)",
    "exp2": "2^{0}",
    "log2": "log({0}, 2)",
    "log10": "log({0}, 10)",
    "absolute": "abs({0})",
    "fabs": "abs({0})",
    "ceil": "-floor(-{0})",
    "minimum": "min({0}, {1})",
    "maximum": "max({0}, {1})",
    "heaviside": "(1 + sign({0}))/2",
    "gammaln": "log(abs(gamma({0})))",
    "gammainc": "lowergamma({0}, {1})/gamma({0})",
    "gammaincc": "uppergamma({0}, {1})/gamma({0})",
    "exp1": "expint(1, {0})",
    "expn": "expint({0}, {1})",
    "expi": "ei({0})",
    "_riemann_zeta": "zeta({0})",
    **{f"{kind}v": f"bessel{kind}({{0}}, {{1}})" for kind in "jyik"},
    **{f"{kind}{order}": f"bessel{kind}({order}, {{0}})" for kind in "jyik" for order in "01"},
}

COMPARISONS = {"less", "less_equal", "greater", "greater_equal", "equal", "not_equal"}


class Untraceable(TypeError, ValueError):
    """A function has asked for the value of its argument."""


class Symbol:
    """A formula. Arithmetic, NumPy's ufuncs and the functions of this package make new ones from it."""

    def __init__(self, text: str, binding: int = ATOM) -> None:
        if len(text) > MAX_LENGTH:
            raise ValueError(f"a formula may have at most {MAX_LENGTH} characters, not {len(text)}")
        self._text, self._binding = text, binding

    def __repr__(self) -> str:
        return self._text

    def _within(self, least: int) -> str:
        return self._text if self._binding >= least else f"({self._text})"

    def __add__(self, other: object) -> Symbol:
        return Symbol(f"{self} + {symbol(other)._within(PRODUCT)}", SUM)

    def __sub__(self, other: object) -> Symbol:
        return Symbol(f"{self} - {symbol(other)._within(PRODUCT)}", SUM)

    def __mul__(self, other: object) -> Symbol:
        return Symbol(f"{self._within(PRODUCT)}*{symbol(other)._within(SIGNED)}", PRODUCT)

    def __truediv__(self, other: object) -> Symbol:
        return Symbol(f"{self._within(PRODUCT)}/{symbol(other)._within(SIGNED)}", PRODUCT)

    def __pow__(self, other: object) -> Symbol:
        return Symbol(f"{self._within(ATOM)}^{symbol(other)._within(SIGNED)}", SIGNED)

    def __floordiv__(self, other: object) -> Symbol:
        return call("floor", self / other)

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
        return Symbol(f"-{self._within(SIGNED)}", SIGNED)

    def __pos__(self) -> Symbol:
        return self

    def __abs__(self) -> Symbol:
        return call("abs", self)

    def __floor__(self) -> Symbol:
        return call("floor", self)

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
        name = ufunc.__name__
        if name in COMPARISONS:
            self._branch()
        if method != "__call__" or options:
            self._convert()
        if name not in UFUNCS:
            return call(name, *inputs)
        return Symbol(UFUNCS[name].format(*(symbol(x)._within(ATOM) for x in inputs)), SUM)


def number(x: numbers.Complex | Decimal) -> str:
    """As the grammar writes it."""
    if isinstance(x, numbers.Real | Decimal):
        return str(int(x) if isinstance(x, bool) else x)
    return f"{x.real} + {x.imag}*i"


def symbol(x: object) -> Symbol:
    """A number as a formula. A float that seems to be rounded is taken as it prints, with a warning."""
    if isinstance(x, Symbol):
        return x
    if getattr(x, "ndim", None) == 0:
        x = x[()]  # type: ignore[index]
    if not isinstance(x, numbers.Complex | Decimal):
        raise Untraceable(f"a formula takes single numbers, not {type(x).__name__}")
    text = number(x)
    if isinstance(x, float) and len(Decimal(text).normalize().as_tuple().digits) >= ROUNDED_DIGITS:
        warnings.warn(
            f"the float {text} stands for exactly that decimal; for what it was rounded from, "
            'write recwalk.pi, recwalk.sqrt(2), Fraction(1, 3) or text such as "pi/2"',
            stacklevel=3,
        )
    return Symbol(text, ATOM if text.replace(".", "").isdigit() else SUM)


def call(name: str, *arguments: object) -> Symbol:
    return Symbol(f"{name}({', '.join(str(symbol(x)) for x in arguments)})")
