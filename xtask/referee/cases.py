"""Random jobs for recwalk, each with what Arb or mpmath says of it."""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from random import Random
from typing import Any

from mpmath import mp

from trees import FUNCTIONS, NUMBERS, Tree, call, constant, tree

Rows = list[dict[str, str]]

X = Tree("x")


@dataclass
class Case:
    """`truth` is None if the job has no answer. `read` gives the number to compare, and how far off it may be."""

    arguments: list[str]
    truth: Any
    read: Callable[[Rows], tuple[Any, Any]]


DIGITS = 20


def number(row: dict[str, str], column: str = "value") -> tuple[Any, Any]:
    """A printed number, and half a unit of its last digit or the bound that stands for it."""
    value, slack = mp.mpc(0), mp.mpf(0)
    for name, flag, unit in [(column, "is_upper_bound", 1), ("imaginary", "imaginary_is_upper_bound", mp.j)]:
        part = mp.mpmathify(row.get(name, "0"))
        if row.get(flag) == "true":
            slack += part
        elif part:
            value += unit * part
            slack += mp.mpf(10) ** (mp.floor(mp.log10(abs(part))) + 1 - DIGITS) * 0.500001
    return value, slack


def single(rows: Rows) -> tuple[Any, Any]:
    return number(rows[0])


def settled(compute: Callable[[], Any], digits: int) -> Any:
    """What mpmath gives, if that stays the same with twice the digits."""
    with mp.workdps(digits):
        rough = compute()
    with mp.workdps(2 * digits):
        fine = compute()
    if not (mp.isfinite(fine) and fine and abs(rough - fine) <= abs(fine) * mp.mpf(10) ** (-2 * DIGITS)):
        raise ValueError("mpmath has not settled")
    return fine


def value(random: Random) -> Case:
    """Arb's ball where that is narrow, and mpmath's value must agree with it."""
    formula = call(random, random.choice(list(FUNCTIONS)), tree(random, random.randrange(3), constant))
    truth = settled(formula.in_mpmath, 120)
    ball = formula.in_arb()
    if ball.is_finite() and ball.rel_accuracy_bits() > 200:
        of_arb = mp.mpc(*(part.mid().str(70, radius=False) for part in (ball.real, ball.imag)))
        if abs(of_arb - truth) > abs(truth) * 1e-40:
            raise ValueError("the peers differ")
    elif len(str(formula).split("(")) > 6:
        # On a cut, mpmath alone may have rounded its way to the wrong side.
        raise ValueError("only mpmath has a value")
    return Case(["eval", str(formula)], truth, single)


def expansion(random: Random) -> Case:
    """The terms, summed just beside the point, are the value there."""
    formula = tree(random, random.randrange(1, 3), lambda r: r.choice([X, X, Tree("*", (constant(r), X))]))
    about = random.choice([*map(Fraction, (0, 0, 0, 1, -1, -2)), random.choice(NUMBERS), None])
    small = mp.mpf(10) ** -36

    def at_point() -> Any:
        return formula.in_mpmath(1 / small if about is None else Tree(about).in_mpmath() + small)

    def beyond_powers(row: dict[str, str], x: Any) -> Any:
        at = x if about is None else Tree(about).in_mpmath() + x
        text = re.sub(r"\d+(\.\d+)?(e-?\d+)?", r"mpf('\g<0>')", row.get("factor", "1")).replace("^", "**")
        names = {name: entry[1] for name, entry in FUNCTIONS.items()} | {"pi": mp.pi, "euler": mp.euler, "i": mp.j}
        return mp.log(x) ** mp.mpmathify(row.get("log_power", "0")) * eval(text, {**names, "mpf": mp.mpf, "x": at})

    def summed(rows: Rows) -> tuple[Any, Any]:
        # An exponent such as x^2 has 72 digits before the point.
        mp.dps = 300
        x = 1 / small if about is None else small
        powers = [x ** mp.mpmathify(row["power"]) * beyond_powers(row, x) for row in rows]
        terms = [number(row, "coefficient") for row in rows]
        total = sum(c * power for (c, _), power in zip(terms, powers))
        # Powers of a logarithm fall so slowly that the last term must stand for the rest. A rounded power counts 83 times.
        last = abs(terms[-1][0] * powers[-1]) * 1e3 if len(rows) == 8 else 0
        share = 1e-17 if any("." in row["power"] for row in rows) else 1e-25
        return total, sum(slack * abs(power) for (_, slack), power in zip(terms, powers)) + abs(total) * share + last

    place = "inf" if about is None else str(about)
    return Case(["expand", str(formula), f"--about={place}", "--terms=8"], settled(at_point, 300), summed)


def fraction(random: Random, least: int = 1) -> Fraction:
    return Fraction(random.randint(least, 60), random.randint(7, 23))


def real(x: Fraction) -> Any:
    return Tree(x).in_mpmath()


def integral(random: Random) -> Case:
    """A closed form, moved to an awkward place and scale, or its divergent neighbour."""
    p, q, k = fraction(random), fraction(random), random.randint(1, 30)
    a, b = real(p), real(q)
    integrand, start, end, truth = random.choice(
        [
            (f"u^({p} - 1)*(1 - u)^({q} - 1)", 0, 1, mp.beta(a, b)),
            (f"u^({p} - 1)/(1 + u)^({p} + {q})", 0, None, mp.beta(a, b)),
            (f"u^({p} - 1)*log(u)*exp(-{q}*u)", 0, None, mp.gamma(a) * (mp.digamma(a) - mp.log(b)) / b**a),
            (f"exp(-u^2)*cos({k}*u)", 0, None, mp.sqrt(mp.pi) / 2 * mp.exp(-mp.mpf(k * k) / 4)),
            (f"sin({p}*u)/u + exp(-({k}*u - 1e6)^2)", 0, None, mp.pi / 2 + mp.sqrt(mp.pi) / k),
            (f"u^({p})/(exp(u) - 1)", 0, None, mp.gamma(a + 1) * mp.zeta(a + 1)),
            (f"(exp(-{p}*u) - exp(-({p} + {q})*u))/u", 0, None, mp.log(1 + b / a)),
            (f"exp(-{q}*u)*besselj(0, {p}*u)", 0, None, 1 / mp.hypot(a, b)),
            (f"abs(u^3 - {p})^(-1/2)*u^2", 0, 4, 2 * (mp.sqrt(a) + mp.sqrt(64 - a)) / 3),
            (f"hyp1f1(-1, -{k}, -u)*log(u)", 0, 1, mp.mpf(1) / (4 * k) - 1),
            ("atanh(2/u)", 0, 1, mp.quad(lambda u: mp.atanh(2 / u), [0, 1])),
            (f"(-log(u))^({p}*pi)", 0, 1, mp.gamma(a * mp.pi + 1)),
            (f"u^({p})*exp(-u) + 1e-{10 * k}/(1 + u)", 0, None, None),
            (f"u^({p}) + 1e-{10 * k}/abs(u^3 - 1/2)", 0, 1, None),
            (f"max(exp(-u), 1e-{10 * k}*sin(u)^2)", 0, None, None),
        ]
    )
    shift = random.choice(["0", "0", "-7/3", "pi", "1e15", "exp(40)"])
    scale = random.choice(["1", "1", "1e-30", "1e12", "sqrt(2)", "exp(-100)"])
    ends = [f"--from={shift} + {start}*{scale}", f"--to={'inf' if end is None else f'{shift} + {end}*{scale}'}"]
    flags = random.choice([[], ["--estimate"]])
    job = ["integrate", f"({integrand})/{scale}", f"--let=u=(x - ({shift}))/{scale}", *ends, *flags]
    return Case(job, truth, single)


def inverse(random: Random) -> Case:
    """A sum of pairs of the tables, with faint, unstable, high and delayed terms."""
    time = fraction(random) * Fraction(random.choice(["1", "1", "1", "1/1000", "100"]))
    terms, truth = [], mp.mpf(0)
    for weight in [Fraction(1), random.choice([Fraction(-3), Fraction(1, 10**12)])][: random.randint(1, 2)]:
        p, shift = fraction(random), fraction(random, -30)
        height = random.choice([p, p, p * 1000, p * 10**7])
        delay = random.choice([Fraction(0), Fraction(0), time * Fraction(random.randint(1, 40), 29) + Fraction(1, 999)])
        a, w, t = real(p), real(height), abs(real(time - delay))
        transform, original = random.choice(
            [
                (f"1/(z^2 + ({height})^2)", mp.sin(w * t) / w),
                (f"({height})^2/(z*(z^2 + ({height})^2))", 1 - mp.cos(w * t)),
                (f"1/sqrt(z^2 + ({height})^2)", mp.besselj(0, w * t)),
                (f"z^(-{p})", t ** (a - 1) / mp.gamma(a)),
                (f"exp(-{p}*sqrt(z))/z", mp.erfc(a / (2 * mp.sqrt(t)))),
                (f"exp(-{p}/z)/z", mp.besselj(0, 2 * mp.sqrt(a * t))),
                ("log(z)/z", -mp.euler - mp.log(t)),
                (f"(pi/2 - atan(z/({height})))", mp.sin(w * t) / t),
                (f"besselk(0, {p}*sqrt(z))", mp.exp(-a * a / (4 * t)) / (2 * t)),
            ]
        )
        terms.append(f"({weight})*exp(-({delay})*s)*{transform.replace('z', f'(s + {shift})')}")
        truth += real(weight) * mp.exp(-real(shift) * t) * original if time > delay else 0
    if random.random() < 0.1:
        terms.append("1e-30*" + random.choice(["gamma(s)", "cos(s)/s", "exp(s)/s", "exp(-s^2)", "1/sin(s)"]))
        truth = None
    return Case(["invert", " + ".join(terms), f"--at={time}", *random.choice([[], ["--estimate"]])], truth, single)


def operator(random: Random) -> Case:
    """A sum, a product, an inner integral, a root or a derivative with a closed form, or its divergent neighbour."""
    p, q, r, k = fraction(random), fraction(random), fraction(random), random.randint(1, 30)
    a, b, c = real(p), real(q), real(r)
    families: list[tuple[str, Callable[[], Any]]] = [
        (f"sum((n + {p})^(-1 - {q}), n, 0, inf)", lambda: mp.zeta(1 + b, a)),
        (f"sum(log(n)/n^(1 + {q}), n, 1, inf)", lambda: -mp.zeta(1 + b, 1, 1)),
        (f"sum((-1)^n/(n + {p}), n, 0, inf)", lambda: (mp.digamma((a + 1) / 2) - mp.digamma(a / 2)) / 2),
        (f"sum(cos({p}*n)/n^({q}), n, 1, inf)", lambda: mp.re(mp.polylog(b, mp.expj(a)))),
        (f"sum(1/(n + {p}), n, 0, 1e{k})", lambda: mp.digamma(a + 10**k + 1) - mp.digamma(a)),
        (f"sum(exp(-{p}*(n - 1e{k})^2), n, -inf, inf)", lambda: mp.jtheta(3, 0, mp.exp(-a))),
        (f"sum(rf({p}, n)/rf(1 + {p} + {q}, n), n, 0, inf)", lambda: (a + b) / b),
        (f"product(1 + ({p})^2/n^2, n, 1, inf)", lambda: mp.sinh(mp.pi * a) / (mp.pi * a)),
        (
            f"integral(integral(exp(-{p}*x*y - {q}*x - y), y, 0, inf), x, 0, inf)",
            lambda: mp.exp(b / a) * mp.e1(b / a) / a,
        ),
        (
            f"integral(integral(x^({p} - 1)*y^({q} - 1)*(1 - x - y)^({r} - 1), y, 0, 1 - x), x, 0, 1)",
            lambda: mp.gammaprod([a, b, c], [a + b + c]),
        ),
        (f"solve(x*exp(x) - {p}, x, 0, 9)", lambda: mp.lambertw(a)),
        (f"derivative(loggamma(x), x, {k}, {p})", lambda: mp.psi(k - 1, a)),
        (f"coefficient(exp({p}*z), z, {10 * k})", lambda: a ** (10 * k) / mp.factorial(10 * k)),
        (f"sum(exp(-{p}*n) + 1e-{10 * k}/(n + {q}), n, 0, inf)", lambda: None),
        (f"sum(cos({p}*n)*n/(n + {q}), n, 0, inf)", lambda: None),
    ]
    formula, truth = random.choice(families)
    return Case(["eval", formula], truth(), single)


def limit(random: Random) -> Case:
    """A difference that cancels to all orders is, far out, its limit."""
    name, centre, rate = random.choice(list(FUNCTIONS)), Tree(fraction(random)), fraction(random)
    slow = Tree("+", (centre, Tree("^", (X, Tree(Fraction(-40))))))
    small = Tree("exp", (Tree("-", (Tree(Fraction(0)), Tree("*", (Tree(rate), X)))),))
    before = call(random, name, slow)
    after = Tree(name, (*before.arguments[:-1], Tree("+", (slow, small))))
    formula = Tree("/", (Tree("-", (after, before)), small))
    truth = settled(lambda: formula.in_mpmath(120 / real(rate)), 200)
    return Case(["eval", f"limit({formula}, x, inf)"], truth, single)
