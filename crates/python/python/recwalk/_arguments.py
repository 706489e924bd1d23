"""Checks of arguments, and the progress line."""

import sys
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from decimal import Decimal
from fractions import Fraction
from itertools import islice
from typing import TypeAlias

from . import _native

Number: TypeAlias = int | float | Fraction | Decimal | str
Numbers: TypeAlias = Number | Iterable[Number]
Progress: TypeAlias = bool | Callable[[float], object] | None
Control: TypeAlias = tuple[int, Callable[[float], object] | None]

LAWS = ("records", "longest-age", "last-age", "record-rate")
MAX_DIGITS = 20_000
MAX_SEED = 2**64 - 1


def number(name: str, value: object) -> Fraction:
    try:
        return _native.number(value)
    except ValueError as error:
        raise ValueError(f"{name} is {error}") from None


def count(name: str, value: object, low: int, high: int) -> int:
    """A whole number in a range, which may be written as 1e6."""
    whole = number(name, value)
    if whole.denominator != 1 or not low <= whole <= high:
        raise ValueError(f"{name} must be a whole number from {low} to {high}, not {value}")
    return int(whole)


def optional_count(name: str, value: object, low: int, high: int) -> int | None:
    return None if value is None else count(name, value, low, high)


def is_single(values: object) -> bool:
    return isinstance(values, str) or not isinstance(values, Iterable) or getattr(values, "ndim", 1) == 0


def listed(name: str, values: object, most: int = 1_000_000) -> list[object]:
    """One value or several, as a list."""
    if is_single(values) or not isinstance(values, Iterable):
        return [values]
    items = list(islice(values, most + 1))
    if not 1 <= len(items) <= most:
        raise ValueError(f"{name} must list from 1 to {most} numbers")
    return items


def numbers(name: str, values: object) -> list[Fraction]:
    return [number(name, value) for value in listed(name, values)]


def counts(name: str, values: object, low: int, high: int, most: int = 1_000_000) -> list[int]:
    return [count(name, value, low, high) for value in listed(name, values, most)]


def choice(name: str, value: object, choices: Sequence[str]) -> int:
    """The place of `value` among the `choices`. An underscore may stand for a hyphen."""
    text = str(value).replace("_", "-")
    if text not in choices:
        raise ValueError(f"{name} must be one of {', '.join(choices)}, not {value!r}")
    return choices.index(text)


def given(**arguments: object) -> list[str]:
    """The names of the arguments that were not left out."""
    return [name for name, value in arguments.items() if value is not None and value is not False]


@contextmanager
def control(threads: int | None, progress: Progress) -> Iterator[Control]:
    pool = optional_count("threads", threads, 1, 1024) or 0
    if callable(progress):
        yield pool, progress
        return
    start, width = time.monotonic(), 0

    def show(share: float) -> None:
        nonlocal width
        seconds = time.monotonic() - start
        if seconds > 1:
            line = f"recwalk: {share:4.0%} after {seconds:.0f} s"
            width = len(line)
            print(f"\r{line}", end="", file=sys.stderr, flush=True)

    try:
        yield pool, show if progress else None
    finally:
        if width:
            print(f"\r{' ' * width}\r", end="", file=sys.stderr, flush=True)
