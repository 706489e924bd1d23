"""Infinite sums and double integrals in mpmath and PARI/GP. A case is the number of a line in a file beside this one."""

import re
import signal
import subprocess
from collections.abc import Callable
from fractions import Fraction
from pathlib import Path
from typing import Any, NoReturn

import mpmath
from mpmath import mp

from timing import Timed, best_of
from with_mpmath import exact
from with_pari import SCRIPT

Peer = Callable[[str, int], Timed]

# A method that takes longer than so many seconds is not the fastest.
PATIENCE = 8
FAILED = Timed(float("inf"), [Fraction(0)])


def line(name: str, case: str) -> list[str]:
    return Path(__file__).with_name(name).read_text().splitlines()[int(case) - 1].split(" | ")


def function(variables: str, text: str) -> Any:
    exact_fractions = re.sub(r"(\d+)/(\d+)", r"mpf(\1)/\2", text).replace("^", "**")
    return eval(f"lambda {variables}: {exact_fractions}", vars(mpmath).copy())


def patiently(work: Callable[[], Any]) -> Timed:
    def give_up(*_: object) -> NoReturn:
        raise TimeoutError

    signal.signal(signal.SIGALRM, give_up)
    signal.alarm(PATIENCE)
    try:
        return best_of(lambda: [work()], exact)
    except (TimeoutError, ArithmeticError, ValueError):
        return FAILED
    finally:
        signal.alarm(0)


def by_mpmath(method: str, kinds: str) -> Peer:
    def timed(case: str, digits: int) -> Timed:
        term, first, kind = line("sums.txt", case)
        mp.dps = digits + 3
        f, ends = function("k", term), [int(first), mp.inf]
        if kind.split()[0] not in kinds:
            return FAILED
        return patiently(lambda: mp.sumap(f, ends) if method == "plana" else mp.nsum(f, ends, method=method))

    return timed


def by_pari(templates: dict[str, str]) -> Peer:
    def timed(case: str, digits: int) -> Timed:
        term, first, kind = line("sums.txt", case)
        if kind not in templates:
            return FAILED
        laps = 20 if digits <= 100 else 1
        script = SCRIPT % (digits + 3, "", f"[{templates[kind].format(first, term)}*1.]", laps)
        run = subprocess.run(["gp", "-q", "-f", "-s", "2G"], input=script, text=True, capture_output=True, check=True)
        milliseconds, *values = run.stdout.replace(" E", "e").split()
        return Timed(max(int(milliseconds), 1) / 1000 / laps, [Fraction(x) for x in values]) if values else FAILED

    return timed


def double_integral(method: str) -> Peer:
    def timed(case: str, digits: int) -> Timed:
        integrand, inner, outer = line("double_integrals.txt", case)
        mp.dps = digits + 1
        f, end = function("x, y", integrand), function("x", inner)
        if "sqrt(x*y" in integrand:
            # In the roots of its variables, without which mpmath gives half the digits.
            f = function("x, y", "4/sqrt(1 + x^2 + y^2)")

        def across(x: Any) -> Any:
            return mp.quad(lambda y: f(x, y), [0, end(x)], method=method)

        return patiently(lambda: mp.quad(across, [0, mp.mpf(outer)], method=method))

    return timed


MPMATH = [
    by_mpmath("richardson", "plain"),
    by_mpmath("euler-maclaurin", "plain power log"),
    by_mpmath("plana", "plain power log"),
    by_mpmath("levin", "power"),
    by_mpmath("alternating", "alternating"),
    by_mpmath("direct", "fast"),
    by_mpmath("shanks", "fast"),
]
PARI = [
    by_pari(
        {
            "plain": "sumnummonien(k = {}, {})",
            "power -3/2": "sumnummonien(k = {}, {}, sumnummonieninit([1, 1/2]))",
            "alternating": "sumalt(k = {}, {})",
            "fast": "suminf(k = {}, 1.*{})",
        }
    ),
    by_pari(
        {
            "plain": "sumnum(k = {}, {})",
            "log": "sumnum(k = {}, {})",
            "power -3/2": "sumnum(k = {}, {}, sumnuminit([+oo, -3/2]))",
        }
    ),
]
DOUBLE = [double_integral(method) for method in ("gauss-legendre", "tanh-sinh")]
