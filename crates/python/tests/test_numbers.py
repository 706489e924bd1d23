"""Results keep their digits, and a bound never passes for a number."""

import decimal
import pickle
from decimal import Decimal
from fractions import Fraction

import mpmath
import pytest
import recwalk
import sympy


@pytest.mark.parametrize("precision", [3, 28])
def test_arithmetic_keeps_the_digits(precision):
    root = recwalk.evaluate("sqrt(2)", digits=60).value
    exact = Fraction(root)
    with decimal.localcontext(decimal.Context(precision, decimal.ROUND_DOWN, Emax=5)):
        kept = [-root, abs(-root), +root, root + 10**40, Decimal(1) - root, 7 * root, sum([root, root])]
        rounded = [root * root, 2 / root, root**3, root + Fraction(1, 3), (root * root).sqrt()]
    assert list(map(Fraction, kept)) == [-exact, exact, exact, exact + 10**40, 1 - exact, 7 * exact, 2 * exact]
    for ours, theirs in zip(rounded, [2, exact, 2 * exact, exact + Fraction(1, 3), exact], strict=True):
        assert abs(Fraction(ours) - theirs) < Fraction(1, 10**58)


def test_mpmath_and_sympy_take_all_the_digits():
    root = recwalk.evaluate("sqrt(2)", digits=60).value
    with mpmath.workdps(70):
        assert all(abs(x - mpmath.sqrt(2)) < 1e-59 for x in [mpmath.mpf(root), mpmath.mpf(1) * root])
    for x in [sympy.sympify(root), sympy.Integer(1) * root, sympy.Symbol("x").subs("x", root)]:
        assert abs((sympy.Rational(x) - sympy.sqrt(2)).evalf(70)) < 1e-59


def test_a_bound_is_no_number_of_its_size():
    answer = recwalk.evaluate("sin(1)^2 + cos(1)^2 - 1")
    law = recwalk.exact("student:200", 50, law="records")
    with pytest.warns(UserWarning, match="upper bound"):
        means = recwalk.exact("gaussian", 2, end=25)
    for bound in [answer.value, law.probability[-1], means.prob_last_longest]:
        assert isinstance(bound, recwalk.Bound) and 0 < bound.bound < 1e-10
        assert bound == float(bound) == 2 * bound == mpmath.mpf(bound) == 0 and sympy.sympify(bound).is_zero
        assert f"{bound}" == str(bound) == f"<{bound.bound:e}"
        assert pickle.loads(pickle.dumps(bound)).bound == bound.bound
    assert float(answer) == law.to_numpy("probability")[-1] == law.to_pandas()["probability"].iloc[-1] == 0


def test_guarantees_and_enclosures_stand_beside_the_rows():
    table = recwalk.exact("lattice", [4, 4000], digits=5)
    assert table["guarantee"] == table.to_pandas().attrs["guarantee"] == ("proved", "estimated")
    assert table.guarantee == "estimated" and "guarantee" in repr(table)
    means = recwalk.exact("exponential", 10, digits=5, enclose=True)
    assert means.mean_records_lower < Fraction(77691, 24310) < means.mean_records_upper
    law = recwalk.exact("lattice", 4, law="records", digits=3, enclose=True)
    assert law.lower[0] < Fraction(1, 3) < law.upper[0]
