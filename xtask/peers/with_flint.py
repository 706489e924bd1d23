"""The work in FLINT and Arb, through python-flint."""

from collections.abc import Callable, Iterable
from fractions import Fraction
from math import comb, log, sqrt
from typing import Any

from flint import acb, arb, ctx, fmpq, fmpq_series, fmpz_poly

from timing import Answer, Timed, best_of


def midpoints(values: Iterable[arb]) -> Answer:
    pairs = (value.mid().man_exp() for value in values)
    return [int(mantissa) * Fraction(2) ** int(exponent) for mantissa, exponent in pairs]


def fractions(values: Iterable[fmpq]) -> Answer:
    return [Fraction(int(value.p), int(value.q)) for value in values]


def constants(_case: str, digits: int) -> Timed:
    """The trapezoid rule in u, with the step 1/180 that gives 1,000 digits."""

    def work() -> list[arb]:
        ctx.dps = digits + 15
        h, c, q, mean = arb(1) / 180, 1 / arb.pi().sqrt(), arb(0), arb(0)
        for k in range(int(180 * sqrt((digits + 8) * log(10)))):
            u = k * h
            g = (-u * u).exp()
            d = g * c - u * u.erfc()
            e = u + d
            w = g * (c - e * (e * e).exp() * e.erfc())
            q += w if k else w / 2
            mean += u * (0.5 - u * w / (d * (u + e)))
        return [4 * h * q, 8 * h * mean + h * h / 3]

    return best_of(work, midpoints)


def series(case: str, terms: int) -> Timed:
    ctx.cap = terms

    def operand(twice_the_power: int, modulus: int) -> fmpq_series:
        plain = [fmpq(1)]
        for k in range(1, terms):
            plain.append(plain[-1] * fmpq(2 * k - 2 - twice_the_power, 2 * k))
        return fmpq_series([c * (1 + k % modulus) for k, c in enumerate(plain)], prec=terms)

    a, b = operand(1, 3), operand(-1, 5)
    inner = a - 1
    work: dict[str, Callable[[], Any]] = {
        "product": lambda: a * b,
        "inverse": a.inv,
        "sqrt": a.sqrt,
        "exp": inner.exp,
        "log": a.log,
        "composition": lambda: b(inner),
        "reversion": inner.reversion,
    }
    return best_of(work[case], lambda f: fractions([f[terms // 2], f[terms - 1]]))


def smooth_integrals(_case: str, digits: int) -> Timed:
    """Arb keeps its nodes between calls, so they are cleared for each run."""

    def ahmed(t: acb, analytic: bool) -> acb:
        root = (2 + t * t).sqrt(analytic=analytic)
        return root.atan() / ((1 + t * t) * root)

    def work() -> list[arb]:
        ctx.cleanup()
        ctx.dps = digits + 3
        areas = [
            acb.integral(lambda t, analytic: t * (1 + t).log(analytic=analytic), 0, 1),
            acb.integral(lambda t, _: t * t * t.atan(), 0, 1),
            acb.integral(lambda t, _: t.exp() * t.cos(), 0, arb.pi() / 2),
            acb.integral(ahmed, 0, 1),
        ]
        return [area.real for area in areas]

    return best_of(work, midpoints)


def erfc(_case: str, digits: int) -> Timed:
    ctx.dps = digits
    pairs = [(1, 1), (3, -2), (10, 7), (30, 5), (2, 25), (-8, 3), (100, 60), (300, -100)]
    points = [(acb(*pair) / 3).mid() for pair in pairs]
    return best_of(lambda: [z.erfc() for z in points], lambda ws: midpoints(x for w in ws for x in (w.real, w.imag)))


def ages(_case: str, n: int) -> Timed:
    """(4.11) and (4.42) in the variable z/4, where every coefficient is whole.

    The powers of h serve both sums, and each is only as long as it need be.
    """

    def work() -> list[fmpq]:
        passage = [0] + [2 * comb(2 * k - 2, k - 1) // k for k in range(1, n + 1)]
        # q(m, a) 2^(2a + m - 2), by the ballot theorem.
        last = [
            [m * comb(2 * a + m - 2, a - 1) // (2 * a + m - 2) if a else 0 for a in range(n + 1)]
            for m in range(1, n + 1)
        ]
        q = at_most = 0
        for cap in range(1, n + 1):
            # Each power of h/z sheds the factor 2 that its coefficients share.
            h, power = fmpz_poly([c // 2 for c in passage[1 : cap + 1]]), fmpz_poly([1])
            for m in range(1, n + 1):
                top, weights = n - m + 1, last[m - 1]
                at_most += sum(weights[a] * power[top - a] for a in range(1, min(cap, top) + 1))
                q += weights[cap] * power[top - cap] if cap <= top else 0
                power = power.mul_low(h, top - 1)
        total = comb(2 * n - 2, n - 1)
        return [fmpq(q, total), n + 1 - fmpq(at_most, total)]

    return best_of(work, fractions)
