"""The work in mpmath, on gmpy2."""

from collections.abc import Callable, Iterable
from fractions import Fraction
from typing import Any

import mpmath
from mpmath import atan, cos, exp, log, mp, mpf, sqrt, tan
from mpmath.calculus.quadrature import GaussLegendre, TanhSinh

from timing import Answer, Timed, best_of

Function = Callable[[Any], Any]
assert mpmath.libmp.BACKEND == "gmpy"

TRANSFORMS: dict[str, Function] = {
    "1": lambda s: 1 / sqrt(s * s + 1),
    "2": lambda s: exp(-1 / s) / sqrt(s),
    "3": lambda s: 1 / (s + 0.5),
    "4": lambda s: 1 / ((s + mpf(1) / 5) ** 2 + 1),
    "5": lambda s: 1 / s,
    "6": lambda s: 1 / (s * s),
    "7": lambda s: 1 / (s + 1) ** 2,
    "8": lambda s: 1 / (s * s + 1),
    "9": lambda s: 1 / sqrt(s),
    "11": lambda s: log(s) / s,
    "13": lambda s: (s * s - 1) / (s * s + 1) ** 2,
    "14": lambda s: sqrt(s + 0.5) - sqrt(s + 0.25),
    "15": lambda s: exp(-4 * sqrt(s)),
    "16": lambda s: atan(1 / s),
}


def exact(values: Iterable[Any]) -> Answer:
    return [Fraction(*map(int, mpmath.libmp.to_rational(mpmath.re(value)._mpf_))) for value in values]


def bailey(_case: str, digits: int) -> Timed:
    """Tanh-sinh throughout: at these digits mpmath's Gauss nodes cost more than they save.

    Integrals 7, 9, 10 and 12 are taken about their singular end, and 7, 10 and 12 in its root,
    without which mpmath gives half the digits.
    """

    def work() -> list[Any]:
        mp.dps = digits + 3
        mp._tanh_sinh, mp._gauss_legendre = TanhSinh(mp), GaussLegendre(mp)
        half_pi, inf = mp.pi / 2, mp.inf
        problems: list[tuple[Function, Any]] = [
            (lambda t: t * log(1 + t), 1),
            (lambda t: t * t * atan(t), 1),
            (lambda t: exp(t) * cos(t), half_pi),
            (lambda t: atan(r := sqrt(2 + t * t)) / ((1 + t * t) * r), 1),
            (lambda t: sqrt(t) * log(t), 1),
            (lambda t: sqrt(1 - t * t), 1),
            (lambda u: 2 * sqrt((1 - u * u) / (2 - u * u)), 1),
            (lambda t: log(t) ** 2, 1),
            (lambda t: log(mpmath.sin(t)), half_pi),
            (lambda u: 2 * u / sqrt(tan(u * u)), sqrt(half_pi)),
            (lambda t: 1 / (1 + t * t), inf),
            (lambda u: 2 * exp(-u * u), inf),
            (lambda t: exp(-t * t / 2), inf),
            (lambda t: exp(-t) * cos(t), inf),
        ]
        # Past this point exp(-t) is negligible, and a finite range converges far sooner.
        far = (digits + 5) * log(10)
        ends = {11: sqrt(far), 12: sqrt(2 * far), 13: far}
        return [mp.quad(f, [0, ends.get(k, end)]) for k, (f, end) in enumerate(problems)]

    return best_of(work, exact)


def inverse(method: str) -> Callable[[str, int], Timed]:
    def timed(case: str, digits: int) -> Timed:
        mp.dps = digits
        return best_of(lambda: [mp.invertlaplace(TRANSFORMS[case], t, method=method) for t in (0.5, 4, 15)], exact)

    return timed
