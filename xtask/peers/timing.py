"""Timing, and the comparison of answers."""

import subprocess
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import TypeVar

T = TypeVar("T")
Answer = Sequence[Fraction]


@dataclass
class Timed:
    seconds: float
    answer: Answer


def best_of(work: Callable[[], T], show: Callable[[T], Answer]) -> Timed:
    """The best of as many runs as start within a second."""
    start, best = time.perf_counter(), float("inf")
    while True:
        lap = time.perf_counter()
        result = work()
        best = min(best, time.perf_counter() - lap)
        if time.perf_counter() - start > 1:
            return Timed(best, show(result))


def of_program(*command: str) -> Timed:
    """For a program that times itself, and prints the seconds and then its answer."""
    seconds, *answer = subprocess.run(command, text=True, stdout=subprocess.PIPE, check=True).stdout.split()
    return Timed(float(seconds), [Fraction(value) for value in answer])


def agree(ours: Answer, theirs: Answer, digits: Sequence[int] | int) -> bool:
    wanted = [digits] * len(ours) if isinstance(digits, int) else digits
    return all(abs(a - b) * 10**d <= abs(a) for a, b, d in zip(ours, theirs, wanted, strict=True))
