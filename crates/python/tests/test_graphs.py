"""Traced functions and expressions of SymPy mean what NumPy, SciPy and SymPy mean, at any size."""

import math
from fractions import Fraction

import mpmath
import numpy as np
import pytest
import recwalk
import sympy
from recwalk import _sympy, _ufuncs, evaluate, integrate
from scipy import special

x = sympy.Symbol("x")

# On the real axis, where most cuts are, and off it; inside and outside the unit circle.
POINTS = [sympy.Rational(k, 3) * unit for k in (-7, -1, 1, 7) for unit in (1, 1 + 2 * sympy.I)]
ON_IMAGINARY_CUTS = {"atan": 2, "asinh": 2, "acot": sympy.S.Half, "acsch": sympy.S.Half}
PARAMETERS = dict.fromkeys(["beta", "uppergamma", "lowergamma", "expint", *(f"bessel{kind}" for kind in "jyik")], "2/5")
PARAMETERS |= dict.fromkeys(["RisingFactorial", "rf", "binomial"], "2/5")
PARAMETERS |= dict.fromkeys(["chebyshevt", "hermite", "laguerre", "legendre", "polygamma", "polylog"], "3")
PARAMETERS["assoc_laguerre"] = "3 2/5"


@pytest.mark.parametrize("name", sorted(set(_sympy.FUNCTIONS) & set(dir(sympy)) - {"Add", "Min", "Max", "Heaviside"}))
def test_each_function_of_sympy_keeps_its_meaning(name):
    expression = getattr(sympy, name)(*map(sympy.Rational, PARAMETERS.get(name, "").split()), x)
    cuts = [side * sympy.I * ON_IMAGINARY_CUTS[name] for side in (-1, 1) if name in ON_IMAGINARY_CUTS]
    for point in POINTS + cuts:
        expected = complex(expression.evalf(20, subs={x: point}))
        assert complex(evaluate(expression, point, digits=15)) == pytest.approx(expected, rel=1e-13), point


@pytest.mark.parametrize("name", sorted({*_ufuncs.UFUNCS, *_ufuncs.ON_REALS} - {"_lambertw"}))
def test_each_ufunc_keeps_its_meaning(name):
    ufunc = getattr(special._ufuncs, name, None) or getattr(np, name)
    for point in (-2.25, -0.25, 0.75, 2.5):
        with np.errstate(all="ignore"):
            expected = ufunc(*[2, 3, 4][: ufunc.nin - 1], point)
        if np.isfinite(expected):
            answer = evaluate(lambda x: ufunc(*[2, 3, 4][: ufunc.nin - 1], x), point, digits=15)
            assert float(answer) == pytest.approx(expected, rel=1e-12), point


def test_lamberts_function_keeps_its_branch():
    assert complex(evaluate(lambda x: special.lambertw(x, -1), 2.5)) == pytest.approx(special.lambertw(2.5, -1))


def test_a_step_has_its_own_value_at_zero():
    assert evaluate(lambda x: np.heaviside(x, 1), [-1, 0, 1]).value == (0, 1, 1)
    assert evaluate(sympy.Heaviside(x, 0), [-1, 0, 1]).value == (0, 0, 1)
    assert integrate(sympy.Heaviside(x) + sympy.floor(x), -1, 3).value == 5


def test_a_float_of_sympy_is_its_binary_value():
    assert evaluate(x - sympy.Float(1 + 2**-52), 1, digits=40).value == -Fraction(1, 2**52)


@pytest.mark.parametrize(
    "formula",
    [
        sympy.Catalan,
        sympy.fresnels(x),
        sympy.Piecewise((x, x > 0), (1, True)),
        sympy.hyper((), (2,), x),
        sympy.Function("sin")(x),
        sympy.Integral(x, x),
        x + sympy.Symbol("x", positive=True),
        sympy.Max(sympy.sqrt(x - 2), 1),
        lambda x: np.floor(x * 1j),
        lambda x: np.arctan2(x, 1),
        lambda x: special.kn(1.5, x),
    ],
)
def test_what_has_no_translation_is_refused(formula):
    with pytest.raises(ValueError, match=r"no formula|real numbers|two different|an order|both ends"):
        integrate(formula, 0, 1)


def test_constants_and_variables_are_told_apart():
    e = sympy.Symbol("e")
    for formula in [sympy.E, lambda x: recwalk.e, e * sympy.E, sympy.Lambda(x, sympy.E)]:
        assert float(integrate(formula, 0, 2)) == pytest.approx(2 * math.e, rel=1e-15)
    assert integrate("E", 0, 2, variable="E").value == 2
    with pytest.raises(ValueError, match="variable"):
        integrate("E", 0, 2)


def chebyshev(degree, x):
    before, last = 1, x
    for _ in range(degree - 1):
        before, last = last, 2 * x * last - before
    return last


def test_a_recurrence_is_a_graph_wherever_a_formula_goes():
    assert float(integrate(lambda x: chebyshev(20, x) ** 2, -1, 1)) == pytest.approx(1 - 1 / 1599, rel=1e-15)
    long = chebyshev(3000, recwalk.cos(1))
    assert len(repr(long)) < 2000
    expected = pytest.approx(math.cos(3000), rel=1e-14)
    assert float(evaluate(long)) == expected and float(evaluate("x", long)) == expected
    assert float(integrate("1", 0, long)) == expected and float(integrate("1", 0, "a", let={"a": long})) == expected
    assert float(evaluate(sympy.Symbol("b") / 2, let={"b": "2*a", "a": long})) == expected
    with pytest.raises(ValueError, match="defined by itself"):
        evaluate("a", let={"a": sympy.Symbol("b"), "b": "a"})


def test_a_deep_expression_of_sympy_needs_no_recursion():
    deep, expected = x, mpmath.mpf(1)
    for _ in range(3000):
        deep, expected = sympy.sin(deep, evaluate=False), mpmath.sin(expected)
    assert float(evaluate(deep, 1)) == pytest.approx(float(expected), rel=1e-12)


@pytest.mark.parametrize("inner", [lambda x: integrate(lambda y: x * y, 0, 1), lambda x: integrate("y", 0, x)])
def test_jobs_do_not_nest(inner):
    with pytest.raises(ValueError, match="recwalk.integral"):
        integrate(lambda x: inner(x).value, 0, 1)


def test_an_estimate_is_given_only_when_it_is_allowed():
    with pytest.raises(recwalk.ComputationError, match="estimate=True"):
        integrate("abs(log(2 + i*x))", 0, 1, digits=10)
    answer = integrate("abs(log(2 + i*x))", 0, 1, digits=10, estimate=True)
    truth = mpmath.quad(lambda x: abs(mpmath.log(2 + 1j * x)), [0, 1])
    assert answer.guarantee == "estimated" and float(answer) == pytest.approx(float(truth), rel=1e-9)
