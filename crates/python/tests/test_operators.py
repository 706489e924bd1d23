"""Sums and the other operators, as functions and as nodes of SymPy."""

import math
from fractions import Fraction

import pytest
import recwalk
import sympy

x, y, k, n = sympy.symbols("x y k n")

CASES = [
    (lambda: recwalk.sum(lambda k: recwalk.cos(k) / k, 1, math.inf), "-log(2*sin(1/2))"),
    (lambda: recwalk.sum(lambda k: recwalk.exp(-((k - 10**6) ** 2)), -math.inf, math.inf), "jtheta(3, 0, 1/e)"),
    (lambda: recwalk.sum(lambda k: recwalk.sum(lambda j: 1 / j, 1, k) / 2**k, 1, math.inf), "2*log(2)"),
    (lambda: recwalk.product(lambda k: 1 - 1 / (4 * k**2), 1, math.inf), "2/pi"),
    (lambda: recwalk.integrate(lambda x: recwalk.integral(recwalk.sqrt, 0, 1 - x**2), -1, 1), "pi/4"),
    (lambda: recwalk.solve(lambda x: x * recwalk.exp(x) - 1, 0, 1), "lambertw(1)"),
    (lambda: recwalk.derivative(recwalk.gamma, 1, 2), "euler^2 + pi^2/6"),
    (lambda: recwalk.evaluate(lambda x: recwalk.derivative(recwalk.sin, 2 * x), at=1), "cos(2)"),
    (lambda: recwalk.coefficient(recwalk.exp, 50), "1/gamma(51)"),
    (lambda: recwalk.limit(lambda x: (3**x + 5**x) ** (1 / x), math.inf), "5"),
    (lambda: recwalk.evaluate(sympy.Sum(1 / k**2, (k, 1, sympy.oo))), "pi^2/6"),
    (lambda: recwalk.evaluate(sympy.Sum(k, (k, 5, 2))), "-7"),
    (lambda: recwalk.evaluate(sympy.Product(k, (k, 1, n)), at=5), "120"),
    (lambda: recwalk.evaluate(sympy.Integral(x * y, (y, 0, x), (x, 0, 1))), "1/8"),
    (lambda: recwalk.evaluate(sympy.Derivative(sympy.LambertW(x), x, 2), at=0), "-2"),
    (lambda: recwalk.evaluate(sympy.Limit(abs(x) / x, x, 0, "-")), "-1"),
    (lambda: recwalk.evaluate(sympy.hyper((1, 2), (3,), x) + sympy.laguerre(2, x), at=-1), "11/2 - 2*log(2)"),
]


@pytest.mark.parametrize(("job", "expected"), CASES)
def test_operators_have_their_closed_forms(job, expected):
    assert job().value == recwalk.evaluate(expected).value


def test_a_part_may_be_a_function_or_a_sweep():
    table = recwalk.evaluate("f(m, 2)", let={"f(a, b)": lambda a, b: a / b, "m": range(1, 4)}, exact=True)
    assert (table.m, table.value) == ((1, 2, 3), (Fraction(1, 2), 1, Fraction(3, 2)))
    assert recwalk.integrate("x^m", 0, 1, let={"m": [1, 3]}).value == (0.5, 0.25)


def test_drifts_and_ranks_take_lists():
    assert recwalk.exact("gaussian", 5, walk="free", drift=[0, 1], rank=[1, 2]).rank == (1, 2, 1, 2)
    assert set(recwalk.simulate("gaussian", 5, 100, seed=1, rank=[1, 2]).rank) == {1, 2}


def test_a_divergent_sum_is_an_error():
    with pytest.raises(recwalk.ComputationError, match="diverges"):
        recwalk.sum(lambda k: 1 / k, 1, math.inf)
