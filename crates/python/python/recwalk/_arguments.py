"""Arguments as the text that a request reads, and the progress line. The request has the defaults and checks."""

import os
import sys
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from itertools import islice
from typing import TypeAlias

Number: TypeAlias = int | float | Fraction | Decimal | str
Numbers: TypeAlias = Number | Iterable[Number]
Progress: TypeAlias = bool | Callable[[float], object] | None
Path: TypeAlias = str | os.PathLike[str]


@dataclass(frozen=True)
class Graph:
    """A formula: the kind of each node, its text, and the places of its operands. It may be a part with a `name`."""

    nodes: list[tuple[str, str, list[int]]]
    name: str | None = None


Call: TypeAlias = tuple[dict[str, list[str | Graph]], Callable[[float], object] | None]

# More values than any option takes, so that an endless iterable is refused too.
TOO_MANY = 1_000_001


def is_single(values: object) -> bool:
    return isinstance(values, str) or not isinstance(values, Iterable) or getattr(values, "ndim", 1) == 0


def listed(values: object, most: int = TOO_MANY) -> list[object]:
    """One value, or the first so many of several, as a list."""
    if is_single(values) or not isinstance(values, Iterable):
        return [values]
    return list(islice(values, most))


def text(value: object) -> str:
    """A float is the shortest decimal that its own type reads back, whatever NumPy has been told to print."""
    if isinstance(value, float):
        return repr(float(value))
    numpy = sys.modules.get("numpy")
    if numpy and isinstance(value, numpy.floating):
        return str(numpy.format_float_scientific(value, unique=True, trim="-"))
    return str(value)


def file_name(path: Path) -> str:
    """In Python a dash is a file like any other."""
    name = os.fspath(path)
    return os.path.join(os.curdir, name) if name == "-" else name


@contextmanager
def call(progress: Progress, **options: object) -> Iterator[Call]:
    """None and False leave an option out, and True is a switch."""
    given = {name: value for name, value in options.items() if value is not None and value is not False}
    texts = {
        name: [] if value is True else [item if isinstance(item, Graph) else text(item) for item in listed(value)]
        for name, value in given.items()
    }
    if callable(progress):
        yield texts, progress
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
        yield texts, show if progress else None
    finally:
        if width:
            print(f"\r{' ' * width}\r", end="", file=sys.stderr, flush=True)
