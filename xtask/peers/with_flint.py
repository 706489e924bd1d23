"""Exact series in FLINT, through python-flint."""

from collections.abc import Callable, Iterable
from fractions import Fraction
from math import comb, factorial, isqrt
from typing import Any

from flint import ctx, fmpq, fmpq_series, fmpz, fmpz_poly, fmpz_series

from timing import Answer, Timed, best_of


def fractions(values: Iterable[fmpq]) -> Answer:
    return [Fraction(int(value.p), int(value.q)) for value in values]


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


def classical(case: str, n: int) -> Timed:
    """Where all coefficients are whole, FLINT gets its integer series."""
    ctx.cap = n
    z = fmpq_series([0, 1], prec=n)

    def euler() -> fmpz_series:
        roots = [isqrt(24 * k + 1) for k in range(n)]
        return fmpz_series([(-1) ** ((r + 1) // 6) * (r * r == 24 * k + 1) for k, r in enumerate(roots)], prec=n)

    def catalan() -> list[int]:
        terms = [1]
        for k in range(1, n):
            terms.append(terms[-1] * (4 * k - 2) // (k + 1))
        return terms

    def whole(terms: list[int]) -> fmpz_series:
        return fmpz_series(terms, prec=n)

    def log() -> fmpq_series:
        return -(1 - z).log()

    def lowered(f: fmpq_series) -> fmpq_series:
        return fmpq_series(f.coeffs()[1:], prec=n - 1)

    cases: dict[str, tuple[Callable[[], tuple[Any, ...]], Callable[..., Any]]] = {
        "catalan-product": (lambda: (whole(catalan()), 1 / euler()), lambda a, b: a * b),
        "goldbach-square": (lambda: (whole([int(fmpz(k).is_prime()) for k in range(n)]),), lambda a: a * a),
        "harmonic-product": (lambda: (log(), log() / (1 - z)), lambda a, b: a * b),
        "partitions": (lambda: (euler(),), lambda a: 1 / a),
        "bernoulli": (lambda: (lowered(z.exp()),), lambda a: a.inv()),
        "gregory": (lambda: (lowered(log()),), lambda a: a.inv()),
        "ramanujan-power": (lambda: (euler(),), lambda a: a**24),
        "catalan-power": (lambda: (whole(catalan()),), lambda a: a**1000),
        "trinomial-power": (lambda: (whole([1, 1, 1]),), lambda a: a**10_000),
        "motzkin-root": (lambda: (fmpq_series([1, -2, -3], prec=n),), lambda a: a.sqrt()),
        "bell": (lambda: (z.exp() - 1,), lambda a: a.exp()),
        "catalan-log": (lambda: (fmpq_series(catalan(), prec=n),), lambda a: a.log()),
        "tangent": (lambda: (z,), lambda a: a.tan()),
        "composition": (lambda: (log(), z.sin()), lambda a, b: a(b)),
        "reversion": (lambda: (z * z.exp(),), lambda a: a.reversion()),
    }
    make, work = cases[case]
    operands = make()
    order = n - (case in ("bernoulli", "gregory"))
    return best_of(lambda: work(*operands), lambda f: fractions(fmpq(f[k]) for k in (order // 2, order - 1)))


def counting(case: str, n: int) -> Timed:
    """FLINT gets its integer series where it can, and its own routine where it has one."""
    ctx.cap = n
    z = fmpq_series([0, 1], prec=n)

    def whole(terms: list[int]) -> fmpz_series:
        return fmpz_series(terms, prec=n)

    def divisors() -> fmpz_series:
        return whole([int(fmpz(k).divisor_sigma(0)) for k in range(1, n + 1)])

    def graphs() -> fmpq_series:
        return fmpq_series([fmpq(2 ** comb(k, 2), factorial(k)) for k in range(n)], prec=n)

    cases: dict[str, tuple[Callable[[], tuple[Any, ...]], Callable[..., Any]]] = {
        "divisor-power": (lambda: (divisors(),), lambda a: a**100),
        "dice-power": (lambda: (whole([1] * 200),), lambda a: a**60),
        "dissections": (lambda: (whole([0, 1, -1, -1, -1]),), lambda a: a.reversion()),
        "fubini": (lambda: (2 - z.exp(),), lambda a: a.inv()),
        "involutions": (lambda: (z + z * z / 2,), lambda a: a.exp()),
        "delannoy": (lambda: (fmpq_series([1, -6, 1], prec=n),), lambda a: a.rsqrt()),
        "connected-graphs": (lambda: (graphs(),), lambda a: a.log()),
        "derangements": (lambda: ((-z).exp(), 1 - z), lambda a, b: a / b),
        "secant": (lambda: (z.cos(),), lambda a: a.inv()),
        "sets-of-lists": (lambda: (z.exp(), z / (1 - z)), lambda a, b: a(b)),
    }
    make, work = cases[case]
    operands = make()
    return best_of(lambda: work(*operands), lambda f: fractions(fmpq(f[k]) for k in (n // 2, n - 1)))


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
