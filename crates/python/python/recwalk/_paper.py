"""The paper's table, figures and claims."""

import os
from collections.abc import Iterable

from ._arguments import Numbers, Path, Progress
from ._table import Table, request


def table(
    index: Numbers | None = None, *, digits: int | None = None, threads: int | None = None, progress: Progress = None
) -> Table:
    """The paper's table 1, with a row for each stable `index`: by default 1.5, 1 and 0.5, to 8 digits."""
    return request("table", progress, index=index, digits=digits, threads=threads)


def figures(
    out: Path,
    *,
    only: int | Iterable[int] | None = None,
    samples: float | None = None,
    seed: int | None = None,
    threads: int | None = None,
    progress: Progress = None,
) -> None:
    """Writes the figures, or `only` some of the 15, into the directory `out`, as SVG with their numbers as CSV."""
    request("figures", progress, out=os.fspath(out), only=only, samples=samples, seed=seed, threads=threads)


def verify(*groups: str, threads: int | None = None, progress: Progress = None) -> Table:
    """The paper's claims, or some groups of them, each by two routes. A mismatch is a `ComputationError`."""
    return request("verify", progress, groups=groups or None, threads=threads)
