"""Formulas as text, as functions and from SymPy, against mpmath."""

import math
from fractions import Fraction

import mpmath
import numpy as np
import pytest
import recwalk
import sympy

mpmath.mp.dps = 50
x, s = sympy.symbols("x s")


def assert_close(answer, expected):
    assert answer.guarantee == "proved"
    assert abs(mpmath.mpf(str(answer.value)) / expected - 1) < 1e-29


@pytest.mark.parametrize(
    "formula",
    [
        "exp(-x^2)*erfc(x)",
        lambda x: np.exp(-x * x) * recwalk.erfc(x),
        sympy.exp(-(x**2)) * sympy.erfc(x),
        sympy.Lambda(s, sympy.exp(-(s**2)) * sympy.erfc(s)),
    ],
)
def test_every_kind_of_formula_is_proved(formula):
    assert_close(recwalk.integrate(formula, 0, math.inf), mpmath.sqrt(mpmath.pi) / 4)


@pytest.mark.parametrize(
    "expression",
    [
        sympy.gamma(x) * sympy.E**x + sympy.EulerGamma,
        sympy.uppergamma(sympy.Rational(-1, 3), x) + sympy.lowergamma(x, 2),
        sympy.besselk(0, x) + sympy.bessely(2, x) + sympy.besseli(x, 3),
        sympy.Ei(x) + sympy.Si(x) + sympy.Ci(x) + sympy.expint(2, x),
        sympy.digamma(x) + sympy.loggamma(x) + sympy.zeta(x),
        sympy.Abs(sympy.asinh(x)) + sympy.Max(x, 1) + sympy.floor(x) + sympy.hyper([1], [3], x),
    ],
)
def test_what_sympy_prints_is_read(expression):
    expected = mpmath.mpf(str(expression.subs(x, sympy.Rational(7, 3)).evalf(50)))
    assert_close(recwalk.evaluate(expression, "7/3"), expected)


def test_inverses_expansions_and_parts():
    table = recwalk.invert(sympy.exp(-sympy.sqrt(s)) / s, at=[0.25, 1]).to_pandas()
    assert list(table["value"]) == pytest.approx([math.erfc(1), math.erfc(0.5)], rel=1e-15)
    assert recwalk.expand(lambda z: 1 / np.sin(z) ** 2 - 1 / z**2, 3).coefficient == (
        Fraction(1, 3),
        0,
        Fraction(1, 15),
    )
    assert_close(recwalk.evaluate("a^2", let={"a": "zeta(3)"}), mpmath.zeta(3) ** 2)
    assert complex(recwalk.evaluate("sqrt(-4)")) == 2j


@pytest.mark.parametrize("function", [lambda x: math.exp(x), lambda x: x if x > 0 else -x])
def test_a_function_that_cannot_be_recorded_is_refused(function):
    with pytest.raises((TypeError, ValueError), match=r"numpy|NumPy|abs"):
        recwalk.integrate(function, 0, 1)


def test_a_characteristic_function_may_be_a_function():
    typed = recwalk.exact(lambda q: 1 / (1 + q * q), 10, digits=10)
    assert typed.mean_records == recwalk.exact("exponential", 10, digits=10).mean_records
