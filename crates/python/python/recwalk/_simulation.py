"""Monte Carlo, on one machine or many."""

from __future__ import annotations

import os
from collections.abc import Iterable
from dataclasses import dataclass, field, fields
from fractions import Fraction
from typing import TYPE_CHECKING, Any, NamedTuple, TypeAlias, overload

from . import _native
from ._arguments import Number, Numbers, Path, Progress, call, file_name, is_single, listed
from ._result import Result
from ._table import Table, request, warn

if TYPE_CHECKING:
    import numpy as np
    import pandas as pd
    from numpy.typing import NDArray

STATISTICS = ("mean_records", "prob_last_longest", "mean_longest_age")
LAWS = ("records", "longest-age", "last-age", "record-rate")
EXTRAS = {"drift": 0, "end": 0, "rank": 1}

# More curves would hide each other, so their histograms are not kept.
MAX_DRAWN_LENGTHS = 32


class Measurement(NamedTuple):
    """A sample mean and its standard error."""

    estimate: float
    std_error: float


@dataclass(frozen=True)
class Run:
    jumps: str
    walk: str
    sampler: str
    steps: int
    samples: int
    seed: int


@dataclass(frozen=True, repr=False)
class Simulation(Run, Result):
    """A run and what it measured. `counted` is less than `samples` only if shards were missing."""

    counted: int
    mean_records: Measurement
    prob_last_longest: Measurement
    mean_longest_age: Measurement
    _laws: list[list[tuple[int, float, float]]] = field(hash=False)
    drift: Fraction = Fraction(0)
    end: Fraction = Fraction(0)
    rank: int = 1

    def __repr__(self) -> str:
        extras = "".join(
            f", {name} {getattr(self, name)}" for name, usual in EXTRAS.items() if getattr(self, name) != usual
        )
        run = f"{self.jumps}, {self.walk}{extras}, seed {self.seed}"
        return f"{self.counted} samples of {self.steps} steps: {run}\n{self._table()!r}"

    def _table(self) -> Table:
        return Table(["statistic", "estimate", "std_error"], ((name, *getattr(self, name)) for name in STATISTICS))

    def to_pandas(self) -> pd.DataFrame:
        """The three statistics."""
        return self._table().to_pandas()

    def law(self, name: str) -> Table:
        """The histogram of "records", "longest-age", "last-age" or "record-rate", without values that never occurred."""
        name = str(name).replace("_", "-")
        if name not in LAWS:
            raise ValueError(f"law must be one of {', '.join(LAWS)}, not {name!r}")
        place = LAWS.index(name)
        figure = vars(self).get("_figures_of_laws", [None] * len(LAWS))[place]
        return Table(["value", "probability", "std_error"], self._laws[place])._with(_figure=figure)

    def paths(self, *, progress: Progress = None) -> NDArray[np.float64]:
        """The paths of the whole run, one to a row, drawn again from its seed. At most 1e9 positions."""
        import numpy as np

        run = {setting.name: getattr(self, setting.name) for setting in fields(Run)}
        with call(progress, **run, drift=self.drift, end=self.end, threads=1) as arguments:
            return np.frombuffer(_native.paths(arguments)).reshape(self.samples, self.steps + 1)


def _measured(counted: dict[str, Any]) -> Simulation:
    run = {setting.name: counted[setting.name] for setting in fields(Run)}
    statistics: dict[str, Any] = {name: Measurement(*pair) for name, pair in zip(STATISTICS, counted["statistics"])}
    run |= {"drift": Fraction(counted["drift"]), "end": Fraction(counted["end"]), "rank": counted["rank"]}
    result = Simulation(**run, counted=counted["counted"], **statistics, _laws=counted["laws"])
    return result._with(_figure=counted["figure"], _figures_of_laws=counted["figures_of_laws"])


@dataclass(frozen=True, repr=False)
class Shard:
    """One part of a run, for `merge`. `text` is what a shard file holds."""

    text: str

    def __repr__(self) -> str:
        return f"Shard({', '.join(self.text.splitlines()[1:8])})"

    def save(self, path: Path) -> None:
        """Writes a shard file, whole or not at all."""
        _native.save(self.text, file_name(path))


@overload
def simulate(
    jumps: str,
    steps: float,
    samples: float | None = None,
    *,
    seed: int | None = None,
    walk: str | None = None,
    drift: Number | None = None,
    end: Number | None = None,
    rank: int | None = None,
    limit: bool = False,
    sampler: str | None = None,
    law: None = None,
    shard: None = None,
    threads: int | None = None,
    progress: Progress = None,
) -> Simulation: ...
@overload
def simulate(
    jumps: str,
    steps: float,
    samples: float | None = None,
    *,
    seed: int | None = None,
    walk: str | None = None,
    drift: Number | None = None,
    end: Number | None = None,
    rank: int | None = None,
    limit: bool = False,
    sampler: str | None = None,
    law: None = None,
    shard: tuple[int, int] | str,
    threads: int | None = None,
    progress: Progress = None,
) -> Shard: ...
@overload
def simulate(
    jumps: str,
    steps: float,
    samples: float | None = None,
    *,
    seed: int | None = None,
    walk: str | None = None,
    drift: Numbers | None = None,
    end: Number | None = None,
    rank: int | Iterable[int] | None = None,
    limit: bool = False,
    sampler: str | None = None,
    law: str,
    shard: None = None,
    threads: int | None = None,
    progress: Progress = None,
) -> Table: ...
@overload
def simulate(
    jumps: str,
    steps: Iterable[int],
    samples: float | None = None,
    *,
    seed: int | None = None,
    walk: str | None = None,
    drift: Numbers | None = None,
    end: Number | None = None,
    rank: int | Iterable[int] | None = None,
    limit: bool = False,
    sampler: str | None = None,
    law: str | None = None,
    shard: None = None,
    threads: int | None = None,
    progress: Progress = None,
) -> Table: ...
def simulate(
    jumps: str,
    steps: float | Iterable[int],
    samples: float | None = None,
    *,
    seed: int | None = None,
    walk: str | None = None,
    drift: Numbers | None = None,
    end: Number | None = None,
    rank: int | Iterable[int] | None = None,
    limit: bool = False,
    sampler: str | None = None,
    law: str | None = None,
    shard: tuple[int, int] | str | None = None,
    threads: int | None = None,
    progress: Progress = None,
) -> Simulation | Shard | Table:
    """Record statistics by Monte Carlo, with exact bridge samplers.

    `jumps`, `walk`, `drift`, `end`, `rank` and `limit` are as for `exact`, but "cf:" cannot be simulated.

    One length gives a `Simulation`. A list of lengths, drifts or ranks, or a `law`, gives the table that the command prints.
    `samples` is 100,000 by default. Without a `seed` one is chosen, which the result shows. `sampler` is "exact",
    "rejection" or "detrend". `shard=(i, n)` draws only part i of n, counted from 1, and needs a seed.
    """
    lengths = listed(steps)
    part = "/".join(map(str, shard)) if isinstance(shard, tuple | list) else shard
    options = {
        "jumps": jumps,
        "steps": lengths,
        "samples": samples,
        "seed": seed,
        "walk": walk,
        "drift": drift,
        "end": end,
        "rank": rank,
        "limit": bool(limit),
        "sampler": sampler,
        "law": law,
        "shard": part,
        "threads": threads,
    }
    if shard is None and (
        law is not None or any(not is_single(x) or _is_range(x) for x in (steps, drift, rank) if x is not None)
    ):
        is_drawn = len(lengths) <= MAX_DRAWN_LENGTHS and not any(map(_is_range, lengths))
        return request("simulate", progress, **options, plot="-" if is_drawn else None)
    with call(progress, **options) as arguments:
        result = _native.simulate(arguments, bool(limit))
    return Shard(result) if shard is not None else _measured(result | {"jumps": str(jumps)})


def _is_range(steps: object) -> bool:
    """Whether it is text such as "10..100", or anything else that is no number."""
    try:
        _native.number(str(steps))
    except ValueError:
        return True
    return False


Source: TypeAlias = Shard | Path


def _source(source: object) -> tuple[str, str] | str:
    if isinstance(source, Shard):
        return repr(source), source.text
    if isinstance(source, str | os.PathLike):
        return file_name(source)
    raise ValueError(f"a {type(source).__name__} is no shard; draw one with shard=(i, n)")


def merge(shards: Source | Iterable[Source], *, partial: bool = False, progress: Progress = None) -> Simulation:
    """Adds up the shards of one run, in any order: `Shard`s, shard files, or directories that hold them.

    A shard that is damaged, repeated or from another run is a ValueError. So is a missing one, unless `partial`.
    """
    sources = [_source(source) for source in listed(shards)]
    with call(progress, partial=bool(partial), threads=1) as arguments:
        counted, notes = _native.merge(sources, arguments)
    warn(notes, 1)
    return _measured(counted)
