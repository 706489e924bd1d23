"""Random formulas, each as text for recwalk and as a function for mpmath and for Arb."""

from __future__ import annotations

import operator
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from random import Random
from typing import Any

import mpmath
from flint import acb, arb, fmpq

Function = Callable[..., Any]


def exactly_real(z: Any) -> Any:
    """mpmath takes its real branch only for a real type."""
    return z.real if mpmath.im(z) == 0 else z


def piecewise(function: Function) -> Function:
    """Ours and mpmath's agree on real numbers only."""

    def of_reals(*arguments: Any) -> Any:
        if any(mpmath.im(x) for x in arguments):
            raise ValueError("not real")
        return function(*arguments)

    return of_reals


def whole(x: Any, least: int) -> int:
    if not mpmath.isint(x) or not least <= x <= 1000:
        raise ValueError("not whole")
    return int(x)


def of_reciprocal(name: str) -> Function:
    return lambda z: getattr(1 / z, name)()


# The name, the count of arguments, and the function in mpmath and, if it has one, in Arb.
FUNCTIONS: dict[str, tuple[int, Function, Function | None]] = {
    **{
        name: (1, getattr(mpmath, name), of_reciprocal(inner))
        for name, inner in zip(
            ["acot", "asec", "acsc", "acoth", "asech", "acsch"], ["atan", "acos", "asin", "atanh", "acosh", "asinh"]
        )
    },
    "abs": (1, abs, lambda z: acb(abs(z))),
    "sign": (1, mpmath.sign, acb.sgn),
    "floor": (1, piecewise(mpmath.floor), None),
    "min": (2, piecewise(min), None),
    "max": (2, piecewise(max), None),
    "erfcx": (1, lambda z: mpmath.exp(z * z) * mpmath.erfc(z), lambda z: (z * z).exp() * z.erfc()),
    "loggamma": (1, mpmath.loggamma, acb.lgamma),
    "beta": (2, mpmath.beta, lambda a, b: a.gamma() * b.gamma() * (a + b).rgamma()),
    "uppergamma": (2, mpmath.gammainc, lambda a, z: z.gamma_upper(a)),
    "lowergamma": (2, lambda a, z: z**a / a * mpmath.hyp1f1(a, a + 1, -z), lambda a, z: z.gamma_lower(a)),
    "expint": (2, mpmath.expint, lambda n, z: z.expint(n)),
    "besselj": (2, mpmath.besselj, lambda n, z: z.bessel_j(n)),
    "bessely": (2, mpmath.bessely, lambda n, z: z.bessel_y(n)),
    "besseli": (2, mpmath.besseli, lambda n, z: z.bessel_i(n)),
    "besselk": (2, mpmath.besselk, lambda n, z: z.bessel_k(n)),
    "hyp1f1": (3, mpmath.hyp1f1, lambda a, b, z: z.hypgeom_1f1(a, b)),
    "hyperu": (3, mpmath.hyperu, lambda a, b, z: z.hypgeom_u(a, b)),
    "hyp2f1": (4, mpmath.hyp2f1, lambda a, b, c, z: z.hypgeom_2f1(a, b, c)),
    "binomial": (2, mpmath.binomial, None),
    "rf": (2, mpmath.rf, acb.rising),
    "polygamma": (2, lambda n, z: mpmath.psi(whole(n, 0), z), lambda n, z: z.polygamma(n)),
    "hurwitz": (2, mpmath.zeta, lambda s, a: s.zeta(a)),
    "polylog": (2, mpmath.polylog, lambda s, z: z.polylog(s)),
    "lambertwk": (2, lambda k, z: mpmath.lambertw(z, whole(k, -100)), lambda k, z: z.lambertw(k.unique_fmpz())),
    "airyai": (1, mpmath.airyai, acb.airy_ai),
    "airybi": (1, mpmath.airybi, acb.airy_bi),
    "airyaiprime": (1, lambda z: mpmath.airyai(z, 1), lambda z: z.airy_ai(1)),
    "airybiprime": (1, lambda z: mpmath.airybi(z, 1), lambda z: z.airy_bi(1)),
    "airyaizero": (1, lambda k: mpmath.airyaizero(whole(k, 1)), None),
    "ellipk": (1, mpmath.ellipk, acb.elliptic_k),
    "ellipe": (1, mpmath.ellipe, acb.elliptic_e),
    "jtheta": (3, lambda n, z, q: mpmath.jtheta(whole(n, 1), z, q), None),
    "pcfd": (2, mpmath.pcfd, None),
    "legendre": (2, mpmath.legendre, lambda n, z: z.legendre_p(n)),
    "chebyt": (2, mpmath.chebyt, lambda n, z: z.chebyshev_t(n)),
    "hermite": (2, mpmath.hermite, lambda n, z: z.hermite_h(n)),
    "laguerre": (3, mpmath.laguerre, lambda n, a, z: z.laguerre_l(n, a)),
    "ceil": (1, piecewise(mpmath.ceil), None),
    "frac": (1, piecewise(mpmath.frac), None),
    "heaviside": (1, piecewise(lambda x: (1 + mpmath.sign(x)) / 2), None),
    "re": (1, mpmath.re, lambda z: acb(z.real)),
    "im": (1, mpmath.im, lambda z: acb(z.imag)),
}


def add_namesakes(names: list[str]) -> None:
    """Any other function has one argument, and its own name in mpmath and in Arb."""
    for name in names:
        if name not in FUNCTIONS:
            FUNCTIONS[name] = (1, getattr(mpmath, name), getattr(acb, name, None))


OPERATORS: dict[str, Function] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "^": operator.pow,
}

PARAMETERS = [
    Fraction(text)
    for text in ["0", "1", "2", "3", "-1", "-2", "-3", "-7", "1/2", "-1/2", "-5/2", "1/3", "7/4", "40", "-81/2"]
]
NUMBERS = [
    Fraction(text)
    for text in [
        "1",
        "2",
        "-1",
        "-2",
        "-3",
        "1/2",
        "-1/2",
        "1/3",
        "-7/5",
        "5/2",
        "1e-12",
        "-1e-9",
        "37",
        "-251/4",
        "1001/1000",
    ]
]


@dataclass(frozen=True)
class Tree:
    """A fraction, the name x or i, or an operator or a function with its arguments."""

    head: Fraction | str
    arguments: tuple[Tree, ...] = ()

    def __str__(self) -> str:
        if self.head in OPERATORS:
            return "(" + f" {self.head} ".join(map(str, self.arguments)) + ")"
        if self.arguments:
            return f"{self.head}({', '.join(map(str, self.arguments))})"
        return self.head if isinstance(self.head, str) else f"({self.head})"

    def in_mpmath(self, x: Any = None) -> Any:
        if isinstance(self.head, Fraction):
            return mpmath.mpf(self.head.numerator) / self.head.denominator
        if not self.arguments:
            return x if self.head == "x" else mpmath.j
        function = OPERATORS.get(self.head) or FUNCTIONS[self.head][1]
        values = [argument.in_mpmath(x) for argument in self.arguments]
        # Beyond this mpmath takes minutes over a wave or a series.
        if not all(mpmath.isfinite(value) and abs(value) < 1e40 for value in values):
            raise ValueError("too large")
        return exactly_real(mpmath.mpmathify(function(*values)))

    def in_arb(self) -> Any:
        if isinstance(self.head, Fraction):
            return acb(fmpq(self.head.numerator, self.head.denominator))
        if not self.arguments:
            return acb(0, 1)
        function = OPERATORS.get(self.head) or FUNCTIONS[self.head][2]
        return function(*(argument.in_arb() for argument in self.arguments)) if function else acb(arb("nan"))


def constant(random: Random) -> Tree:
    """Mostly on an axis, where the cuts are."""
    real, other = (Tree(random.choice(NUMBERS)) for _ in range(2))
    imaginary = Tree("*", (other, Tree("i")))
    return random.choice([real, real, real, imaginary, Tree("+", (real, imaginary))])


def call(random: Random, name: str, last: Tree) -> Tree:
    parameters = (Tree(random.choice(PARAMETERS)) for _ in range(FUNCTIONS[name][0] - 1))
    return Tree(name, (*parameters, last))


def tree(random: Random, depth: int, leaf: Callable[[Random], Tree]) -> Tree:
    if depth == 0:
        return leaf(random)
    if random.random() < 0.6:
        return call(random, random.choice(list(FUNCTIONS)), tree(random, depth - 1, leaf))
    sign = random.choice(list(OPERATORS))
    right = Tree(random.choice(PARAMETERS)) if sign == "^" else tree(random, random.randrange(depth), leaf)
    return Tree(sign, (tree(random, depth - 1, leaf), right))
