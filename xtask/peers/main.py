"""Runs the same work in recwalk and in its peers, checks that the answers agree, and prints ratios.

Usage: main.py OURS RECWALK [GROUP...], where OURS is the benchmark `ours`.
"""

import os
import subprocess
import sys
import time
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from statistics import geometric_mean, median

import with_c
import with_flint
import with_mpmath
import with_numpy
import with_pari
import with_sums
from timing import Answer, Timed, agree, of_program

Peer = Callable[[str, int], Timed]
Check = Callable[[Answer, Answer, int], bool]


def same_digits(ours: Answer, theirs: Answer, digits: int) -> bool:
    """A peer may miss its last few digits."""
    return agree(ours, theirs, digits - 5)


def same_fractions(ours: Answer, theirs: Answer, _size: int) -> bool:
    return list(ours) == list(theirs)


def as_narrow(ours: Answer, theirs: Answer, _size: int) -> bool:
    """Two balls meet, and our radius is at most 2^32 times the peer's."""
    return abs(ours[0] - theirs[0]) <= ours[1] + theirs[1] and ours[1] <= 2**32 * theirs[1]


def near_in_norm(ours: Answer, theirs: Answer, digits: int) -> bool:
    """Two complex numbers."""
    gap = max(abs(a - b) for a, b in zip(ours, theirs, strict=True))
    return bool(gap * 10 ** (digits - 3) <= max(abs(a) for a in ours))


def all_overlap(ours: Answer, theirs: Answer, _size: int) -> bool:
    """Midpoints and radii, by turns."""
    pairs = zip(ours[::2], ours[1::2], theirs[::2], theirs[1::2], strict=True)
    return all(abs(a - b) <= r + s + abs(a) / 10**55 for a, r, b, s in pairs)


def same_within_noise(ours: Answer, theirs: Answer, _size: int) -> bool:
    return all(abs(ours[k] - theirs[k]) < 4 * (ours[k + 1] + theirs[k + 1]) for k in (0, 2, 4))


@dataclass
class Contest:
    group: str
    peer: str
    # The peer's methods. The fastest one that is right counts.
    methods: Sequence[Peer]
    cases: Sequence[tuple[str, int]]
    check: Check = same_digits


def each(cases: str, *sizes: int) -> list[tuple[str, int]]:
    return [(case, size) for size in sizes for case in cases.split(" ")]


INVERSIONS = [with_mpmath.inverse(method) for method in ("cohen", "talbot")]
SERIES = each("product inverse sqrt", 1000, 10_000) + each("exp log composition reversion", 300, 1000)
FUNCTIONS = "exp ln sin cos atan complex-exp complex-ln complex-sin complex-cos complex-atan"
CLASSICAL = [
    ("catalan-product", 5000),
    ("goldbach-square", 2_000_000),
    ("harmonic-product", 3000),
    ("partitions", 30_000),
    ("bernoulli", 1500),
    ("gregory", 1500),
    ("ramanujan-power", 100_000),
    ("catalan-power", 2000),
    ("trinomial-power", 3000),
    ("motzkin-root", 4000),
    ("bell", 1200),
    ("catalan-log", 4000),
    ("tangent", 1500),
    ("composition", 400),
    ("reversion", 400),
]
COUNTING = [
    ("divisor-power", 5000),
    ("dice-power", 10_000),
    ("dissections", 1000),
    ("fubini", 1200),
    ("involutions", 2000),
    ("delannoy", 4000),
    ("connected-graphs", 300),
    ("derangements", 2000),
    ("secant", 1501),
    ("sets-of-lists", 400),
]
SPECIAL = (
    "asin asinh acosh atanh gamma loggamma digamma beta zeta lowergamma uppergamma expint1 ei si ci "
    "besselj0 besselj bessely2 bessely besseli besselk0 besselk hyp1f1"
)
FURTHER = "hyperu hyperu2 hyp2f1 airyai airybi hurwitz polylog dilog lambertw hermite laguerre ellipk jtheta"
# At random points, Arb has no value for the one, and the nome of the other is too large.
COMPARED = FURTHER.replace(" laguerre", "").replace(" jtheta", "")
SPECIAL_CASES, FURTHER_CASES = (
    " ".join(
        f"{name}-{kind}-{size}" for name in names.split() for kind in ("real", "complex") for size in ("small", "large")
    )
    for names in (SPECIAL, FURTHER)
)
QUICK_EXAMPLES = "sine arctangent circle kink rump factorial tiny bump larger damped spikes chirp floor"
# At 1,000 digits the one kink of "larger" takes either side 5 minutes, and this has a dozen kinks and jumps.
EXAMPLES = f"{QUICK_EXAMPLES} sawtooth"
CONTESTS = [
    Contest("elementary", "MPFR, MPC", [with_c.peer("with_arb", "mpfr")], each(FUNCTIONS, 100, 1000)),
    Contest("elementary", "Arb", [with_c.peer("with_arb", "elementary")], each(FUNCTIONS, 100)),
    Contest("elementary", "Arb", [with_c.peer("with_arb", "elementary")], each(FUNCTIONS, 1000, 2000, 5000)),
    Contest("ball", "Arb", [with_c.peer("with_arb", "ball")], each("sum product", 100)),
    Contest("ball", "Arb", [with_c.peer("with_arb", "ball")], each("product", 1000, 2000, 5000)),
    Contest("constants", "Arb", [with_c.peer("with_arb", "constants")], each("taper stepping", 1000)),
    *(
        Contest("special", "Arb", [with_c.peer("with_arb_special", "special")], each(SPECIAL_CASES, size), near_in_norm)
        for size in (30, 300, 1000, 10_000)
    ),
    *(
        Contest(
            "special-further",
            "Arb",
            [with_c.peer("with_arb_special", "special")],
            each(FURTHER_CASES, size),
            near_in_norm,
        )
        for size in (30, 1000)
    ),
    Contest("special-random", "Arb", [with_c.peer("with_arb_special", "random")], each(SPECIAL, 300), all_overlap),
    Contest(
        "special-further-random", "Arb", [with_c.peer("with_arb_special", "random")], each(COMPARED, 300), all_overlap
    ),
    Contest("counting", "FLINT", [with_c.peer("with_flint", "counting")], COUNTING, same_fractions),
    Contest("classical", "FLINT", [with_c.peer("with_flint", "classical")], CLASSICAL, same_fractions),
    Contest(
        "ball-series", "Arb", [with_c.peer("with_arb", "ball-series")], each("product inverse exp", 1000), as_narrow
    ),
    Contest("series", "FLINT", [with_c.peer("with_flint", "series")], SERIES, same_fractions),
    Contest("bailey", "PARI", [with_pari.bailey], each("all", 100, 1000)),
    Contest("bailey", "PARI", [with_pari.bailey], each("unsurveyed", 100)),
    Contest("bailey", "PARI", [with_pari.bailey], each("with-rug", 100, 1000)),
    Contest("bailey", "mpmath", [with_mpmath.bailey], each("all", 100, 1000)),
    Contest("bailey", "Arb", [with_c.peer("with_arb", "bailey")], each("smooth", 100, 1000)),
    Contest("formula-integral", "PARI", [with_pari.bailey], each("all", 100, 1000)),
    Contest("formula-integral", "PARI", [with_pari.bailey], each(" ".join(map(str, range(1, 15))), 100)),
    Contest("formula-integral", "PARI", [with_pari.bailey], each(" ".join(map(str, range(1, 15))), 1000)),
    Contest("formula-integral", "PARI", [with_pari.bailey], each("again", 100, 1000)),
    Contest("formula-integral", "mpmath", [with_mpmath.bailey], each("all", 100, 1000)),
    Contest("formula-inverse", "mpmath", INVERSIONS, each(" ".join(with_mpmath.TRANSFORMS), 50)),
    Contest("formula-inverse", "mpmath", INVERSIONS, each(" ".join(with_mpmath.TRANSFORMS), 300)),
    *(Contest("sums", "mpmath", with_sums.MPMATH, each(" ".join(map(str, range(1, 21))), size)) for size in (50, 500)),
    *(Contest("sums", "PARI", with_sums.PARI, each(" ".join(map(str, range(1, 21))), size)) for size in (50, 500)),
    Contest("double-integrals", "mpmath", with_sums.DOUBLE, each(" ".join(map(str, range(1, 11))), 20)),
    Contest("enclose", "Arb", [with_c.peer("with_arb", "enclose")], each(EXAMPLES, 100) + each(QUICK_EXAMPLES, 1000)),
    Contest("bromwich", "mpmath", INVERSIONS, each(" ".join(with_mpmath.TRANSFORMS), 50)),
    Contest("bromwich", "mpmath", INVERSIONS, each(" ".join(with_mpmath.TRANSFORMS), 300)),
    Contest("proved-bromwich", "mpmath", INVERSIONS, each(" ".join(list(with_mpmath.TRANSFORMS)[1:]), 50, 300)),
    Contest("erfc", "Arb", [with_c.peer("with_arb", "erfc")], each("", 100, 1000)),
    Contest("ages", "FLINT", [with_flint.ages], each("", 200), same_fractions),
    Contest("walks", "NumPy", [with_numpy.bridges], each("gaussian lattice", 100_000), same_within_noise),
]

# A command, and the two sizes that go in its gap.
GROWTH = [
    ("constants --digits {}", 200, 2000),
    ("series exponential-record-law --m 9 --terms {}", 200, 2000),
    ("exact --jumps exponential --steps {}", 100, 1000),
    ("exact --jumps exponential --digits 10 --steps {}", 1000, 10_000),
    ("exact --jumps lattice --digits 10 --steps {}", 1000, 10_000),
    ("exact --jumps lattice --digits 10 --steps {}", 1_000_000, 10_000_000),
    ("exact --jumps exponential --digits 10 --law longest-age --steps {}", 300, 3000),
    ("exact --jumps gaussian --digits 10 --steps {}", 1000, 10_000),
    ("exact --jumps gaussian --walk free --drift 0.01 --digits 10 --steps {}", 1000, 10_000),
    ("exact --jumps exponential --walk free --drift 0.1 --digits 10 --steps {}", 1000, 10_000),
    ("exact --jumps gaussian --end 3 --steps {}", 50, 500),
    ("exact --jumps integer:-1=2,2=1 --steps {}", 30, 300),
    ("exact --jumps cf:1/(1+q^1.5) --steps {}", 100, 1000),
    ("exact --jumps exponential --rank 2 --digits 10 --steps {}", 30, 300),
    ("constants --rank 2 --digits {}", 30, 300),
    ("integrate exp(-x)/sqrt(x) --from 0 --to inf --digits {}", 100, 1000),
    ("invert exp(-sqrt(s))/s --at 1 --digits {}", 100, 1000),
    ("density --grid {}", 50, 500),
    ("density --at 0.1 --digits {}", 30, 300),
    ("levy --index 1.5 --digits {}", 2, 20),
    ("levy --index 1.5 --amplitude-only --digits {}", 20, 200),
    ("simulate --jumps gaussian --seed 1 --steps 1000 --samples {}", 100_000, 1_000_000),
    ("simulate --jumps gaussian --seed 1 --samples 100 --steps {}", 1_000_000, 10_000_000),
]


def contest_rows(program: str, contest: Contest) -> Iterator[str]:
    ratios = []
    for case, size in contest.cases:
        try:
            one, many = (of_program(program, contest.group, case, str(size), threads) for threads in "10")
        except subprocess.CalledProcessError:
            if contest.group != "double-integrals":
                raise
            yield f"| {contest.group} {case} | {size} | {contest.peer} | | no proof | | |"
            continue
        runs = [method(case, size) for method in contest.methods]
        right = [run.seconds for run in runs if contest.check(one.answer, run.answer, size)]
        if not right and contest.methods is with_sums.MPMATH:
            yield f"| {contest.group} {case} | {size} | {contest.peer} | none is right in time | {one.seconds:.3g} | | |"
            continue
        if not right or one.answer != many.answer:
            sys.exit(f"the answers differ: {contest.group} {case} {size} with {contest.peer}")
        peer = min(right)
        ratios.append((peer / one.seconds, peer / many.seconds))
        times = f"{peer:.3g} | {one.seconds:.3g} | {ratios[-1][0]:.2f} | {ratios[-1][1]:.2f}"
        yield f"| {contest.group} {case} | {size} | {contest.peer} | {times} |"
    if len(ratios) > 2:
        for name, summary in (("geometric mean", geometric_mean), ("median", median), ("least", min)):
            both = " | ".join(f"{summary(column):.2f}" for column in zip(*ratios))
            yield f"| {contest.group}, {name} | | {contest.peer} | | | {both} |"


def measure(recwalk: str, line: str) -> str:
    # GNU time, because a child of this process would count the memory that it inherits.
    start = time.perf_counter()
    command = ["time", "-f", "%M", recwalk, *line.split()]
    run = subprocess.run(command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True, check=True)
    return f"{time.perf_counter() - start:.2f} s, {int(run.stderr.split()[-1]) / 1024:.0f} MiB"


def main() -> None:
    sys.set_int_max_str_digits(0)
    program, recwalk, *groups = sys.argv[1:]
    known = {contest.group for contest in CONTESTS} | {"growth"}
    if not known.issuperset(groups):
        sys.exit(f"the groups are {', '.join(sorted(known))}")
    print(f"| Work | Size | Peer | Its seconds | Ours, 1 thread | Ratio | Ratio, {os.cpu_count()} threads |")
    print("|---|---|---|---|---|---|---|")
    for contest in CONTESTS:
        if contest.group in (groups or known):
            for row in contest_rows(program, contest):
                print(row, flush=True)
    if "growth" in (groups or known):
        print("\n| Command | N | At N | At 10 N |\n|---|---|---|---|")
        for line, *sizes in GROWTH:
            costs = " | ".join(measure(recwalk, line.format(size)) for size in sizes)
            print(f"| `{line.format('N')}` | {sizes[0]} | {costs} |", flush=True)


if __name__ == "__main__":
    main()
