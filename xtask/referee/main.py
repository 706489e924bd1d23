"""Compares recwalk with Arb and mpmath on seeded random jobs. It fails on any wrong answer or false verdict."""

from __future__ import annotations

import argparse
import json
import signal
import subprocess
import sys
from collections import Counter
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from random import Random

import flint
from mpmath import mp
from mpmath.libmp import NoConvergence

import cases
from trees import add_namesakes

# For each kind: its cases, how many a round has, and the share that must be answered, lest refusing pass.
KINDS: dict[str, tuple[Callable[[Random], cases.Case], int, float]] = {
    "values": (cases.value, 1000, 0.95),
    "expansions": (cases.expansion, 500, 0.6),
    "integrals": (cases.integral, 100, 0.8),
    "inverses": (cases.inverse, 100, 0.5),
    "operators": (cases.operator, 200, 0.9),
    "limits": (cases.limit, 100, 0.7),
}

# A job that takes longer counts as refused.
SECONDS = 10

# A case that takes the peers longer is drawn again.
PEER_SECONDS = 1


def give_up(*_: object) -> None:
    raise TimeoutError


def drawn(kind: str, seed: str) -> cases.Case:
    """The first case on which the peers have a clear word."""
    random = Random(seed)
    signal.signal(signal.SIGALRM, give_up)
    while True:
        signal.alarm(PEER_SECONDS)
        try:
            return KINDS[kind][0](random)
        except (ValueError, ArithmeticError, MemoryError, NoConvergence, TypeError, TimeoutError, NotImplementedError):
            continue
        finally:
            signal.alarm(0)


def judged(program: str, kind: str, seed: str) -> tuple[str, str]:
    """The verdict, and the command with what it gave."""
    mp.dps, flint.ctx.prec = 60, 600
    case = drawn(kind, seed)
    command = [program, *case.arguments, f"--digits={cases.DIGITS}", "--format=json", "--threads=1"]
    shown = " ".join(f"'{word}'" for word in case.arguments)
    try:
        run = subprocess.run(command, capture_output=True, text=True, timeout=SECONDS, check=False)
    except subprocess.TimeoutExpired:
        return "slow", shown
    if run.returncode:
        is_false = "panicked" in run.stderr or (case.truth is not None and "diverges" in run.stderr)
        return "WRONG" if is_false else "right" if case.truth is None else "refused", f"{shown}: {run.stderr.strip()}"
    value, slack = case.read(json.loads(run.stdout))
    is_right = case.truth is not None and abs(value - case.truth) <= slack + abs(case.truth) * 1e-40
    truth = "no value" if case.truth is None else mp.nstr(case.truth, 25)
    return "right" if is_right else "WRONG", f"{shown}: {mp.nstr(value, 25)}, and the peers say {truth}"


def listed(program: str) -> list[str]:
    """The functions that the program has."""
    message = subprocess.run([program, "eval", "unknown(1)"], capture_output=True, text=True, check=False).stderr
    names = message.splitlines()[0].split("there are ")[1].split(", ")
    # The operators come last.
    return names[: names.index("sum")]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program")
    parser.add_argument("kinds", nargs="*", default=list(KINDS), help=", ".join(KINDS))
    parser.add_argument("--seed", default="1")
    parser.add_argument("--rounds", type=int, default=1)
    parser.add_argument("--refusals", action="store_true", help="also list what is refused or slow")
    options = parser.parse_args()

    has_failed = False
    with ProcessPoolExecutor(initializer=add_namesakes, initargs=(listed(options.program),)) as pool:
        for kind in options.kinds:
            _, count, least = KINDS[kind]
            seeds = [f"{options.seed} {kind} {k}" for k in range(count * options.rounds)]
            tally: Counter[str] = Counter()
            for verdict, story in pool.map(judged, [options.program] * len(seeds), [kind] * len(seeds), seeds):
                tally[verdict] += 1
                if verdict == "WRONG" or (options.refusals and verdict != "right"):
                    print(verdict, story, flush=True)
            print(f"{kind}:", ", ".join(f"{n} {verdict}" for verdict, n in tally.most_common()), flush=True)
            has_failed |= tally["WRONG"] > 0 or tally["right"] < least * len(seeds)
    return int(has_failed)


if __name__ == "__main__":
    sys.exit(main())
