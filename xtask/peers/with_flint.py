"""The direct expansion of the ages, through python-flint."""

from collections.abc import Iterable
from fractions import Fraction
from math import comb

from flint import fmpq, fmpz_poly

from timing import Answer, Timed, best_of


def fractions(values: Iterable[fmpq]) -> Answer:
    return [Fraction(int(value.p), int(value.q)) for value in values]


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
