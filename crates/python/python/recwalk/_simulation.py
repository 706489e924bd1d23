"""Monte Carlo, on one machine or many."""

from __future__ import annotations

import codecs
import os
import secrets
import warnings
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple, TypeAlias, overload

from . import _native
from ._arguments import LAWS, MAX_SEED, Progress, choice, control, count
from ._table import Table

if TYPE_CHECKING:
    import numpy as np
    import pandas as pd
    from numpy.typing import NDArray

STATISTICS = ("mean_records", "prob_last_longest", "mean_longest_age")
MAX_POSITIONS = 10**9
FIRST_WORD = "recwalk-shard"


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
class Simulation(Run):
    """A run and what it measured. `counted` is less than `samples` only if shards were missing."""

    counted: int
    mean_records: Measurement
    prob_last_longest: Measurement
    mean_longest_age: Measurement
    _laws: list[list[tuple[int, float, float]]] = field(hash=False)

    def __repr__(self) -> str:
        return f"{self.counted} samples of {self.steps} steps: {self.jumps}, {self.walk}, seed {self.seed}\n{self._table()!r}"

    def _table(self) -> Table:
        return Table(["statistic", "estimate", "std_error"], ((name, *getattr(self, name)) for name in STATISTICS))

    def to_pandas(self) -> pd.DataFrame:
        """The three statistics."""
        return self._table().to_pandas()

    def law(self, name: str) -> Table:
        """The histogram of "records", "longest-age", "last-age" or "record-rate", without values that never occurred."""
        return Table(["value", "probability", "std_error"], self._laws[choice("law", name, LAWS)])

    def paths(self, *, progress: Progress = None) -> NDArray[np.float64]:
        """The paths of the whole run, one to a row, drawn again from its seed. At most 1e9 positions."""
        import numpy as np

        if self.samples * (self.steps + 1) > MAX_POSITIONS:
            raise ValueError(f"paths have at most {MAX_POSITIONS} positions in all")
        with control(1, progress) as running:
            return np.frombuffer(_native.paths(self, running)).reshape(self.samples, self.steps + 1)


def _measured(run: Run, counted: dict[str, Any]) -> Simulation:
    statistics: dict[str, Any] = {name: Measurement(*pair) for name, pair in zip(STATISTICS, counted["statistics"])}
    return Simulation(**vars(run), counted=counted["samples"], **statistics, _laws=counted["laws"])


@dataclass(frozen=True, repr=False)
class Shard:
    """One part of a run, for `merge`. `text` is what a shard file holds."""

    text: str

    def __repr__(self) -> str:
        return f"Shard({', '.join(self.text.splitlines()[1:8])})"

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes a shard file, whole or not at all."""
        target = Path(path).resolve()
        hidden = target.with_name(f".{target.name}.{secrets.token_hex(4)}")
        try:
            hidden.write_bytes(self.text.encode())
            hidden.replace(target)
        finally:
            hidden.unlink(missing_ok=True)


@overload
def simulate(
    jumps: str,
    steps: float,
    samples: float = 100_000,
    *,
    seed: int | None = None,
    walk: str = "bridge",
    sampler: str = "exact",
    shard: None = None,
    threads: int | None = None,
    progress: Progress = None,
) -> Simulation: ...
@overload
def simulate(
    jumps: str,
    steps: float,
    samples: float = 100_000,
    *,
    seed: int | None = None,
    walk: str = "bridge",
    sampler: str = "exact",
    shard: tuple[int, int] | str,
    threads: int | None = None,
    progress: Progress = None,
) -> Shard: ...
def simulate(
    jumps: str,
    steps: float,
    samples: float = 100_000,
    *,
    seed: int | None = None,
    walk: str = "bridge",
    sampler: str = "exact",
    shard: tuple[int, int] | str | None = None,
    threads: int | None = None,
    progress: Progress = None,
) -> Simulation | Shard:
    """Record statistics by Monte Carlo, with exact bridge samplers. `jumps` and `walk` are as for `exact`.

    Without a `seed` one is chosen, which the result holds. `sampler` is "exact", "rejection" or "detrend".
    `shard=(i, n)` draws only part i of n, counted from 1, and needs a seed.
    """
    if shard is not None and seed is None:
        raise ValueError("a shard needs a seed")
    run = Run(
        jumps=str(jumps),
        walk=str(walk),
        sampler=str(sampler),
        steps=count("steps", steps, 0, 20_000_000),
        samples=count("samples", samples, 1, 10**15),
        seed=secrets.randbits(32) if seed is None else count("seed", seed, 0, MAX_SEED),
    )
    with control(threads, progress) as running:
        if shard is None:
            return _measured(run, _native.simulate(run, running))
        part = "/".join(map(str, shard)) if isinstance(shard, tuple | list) else shard
        return Shard(_native.shard(run, part, running))


Source: TypeAlias = Shard | str | os.PathLike[str]


def _read(path: Path, size: int = -1) -> str:
    with path.open("rb") as file:
        data = file.read(size)
    is_wide = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    return "\n".join(data.decode("utf-16" if is_wide else "utf-8-sig", "replace").splitlines()) + "\n"


def _texts(sources: Iterable[Source]) -> Iterator[tuple[str, str]]:
    """The name and the text of each shard. In a directory, hidden files and those of other kinds are passed over."""
    for source in sources:
        if isinstance(source, Shard):
            yield repr(source), source.text
        elif isinstance(source, str | os.PathLike) and Path(source).is_dir():
            files = (
                path for path in sorted(Path(source).iterdir()) if path.is_file() and not path.name.startswith(".")
            )
            yield from _texts(path for path in files if _read(path, 128).lstrip().startswith(FIRST_WORD))
        elif isinstance(source, str | os.PathLike):
            yield str(source), _read(Path(source))
        else:
            raise ValueError(f"a {type(source).__name__} is no shard; draw one with shard=(i, n)")


def merge(shards: Source | Iterable[Source], *, partial: bool = False) -> Simulation:
    """Adds up the shards of one run, in any order: `Shard`s, shard files, or directories that hold them.

    A shard that is damaged, repeated or from another run is a ValueError. So is a missing one, unless `partial`.
    """
    merged = None
    for name, text in _texts(shards if isinstance(shards, Iterable) and not isinstance(shards, str) else [shards]):
        try:
            if merged is None:
                merged = _native.Merged(text)
            else:
                merged.add(text)
        except ValueError as error:
            raise ValueError(f"{name}: {error}") from None
    if merged is None:
        raise ValueError("there are no shards")
    result = _measured(Run(**merged.run()), merged.counted())
    if missing := merged.missing():
        lack = f"missing shards: {', '.join(map(str, missing[:20]))}{' and more' * (len(missing) > 20)}"
        if not partial or result.counted == 0:
            raise ValueError(f"{lack}; partial=True goes on without them if the others hold samples")
        warnings.warn(f"{lack}; {result.counted} of {result.samples} samples are counted", stacklevel=2)
    return result
