"""Are the records in a series unusual?"""

from __future__ import annotations

import os
import warnings
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from . import _native
from ._arguments import Number, Numbers, Path, Progress, call
from ._columns import columns, is_pandas
from ._data import Data, Name, Where, conditions, read
from ._result import Result
from ._table import Table

if TYPE_CHECKING:
    import pandas as pd

STATISTICS = ("records", "longest_age", "last_age")
POOLED_STATISTICS = ("records", "lower_records", "records_minus_lower")
COLUMNS = ("observed", "expected", "p_value", "p_error", "p_low", "p_high", "expected_error", "is_upper_bound")


class AssumptionWarning(UserWarning):
    """The series plainly has something that the null hypothesis does not allow for, or does not test."""


@dataclass(frozen=True)
class Test:
    """One statistic against its null law.

    `p_low` and `p_high` are the chances of a value at most and at least the observed one, and `p_value` is twice
    the smaller. The errors are those of the Monte Carlo. `law` has the probability of each value from 0.
    With `is_upper_bound` the p-value is at its floor: no sample was as extreme, or a computed tail is below 1e-10.
    """

    __test__ = False  # Not for pytest to collect.

    observed: int
    expected: float
    p_value: float
    p_error: float
    p_low: float
    p_high: float
    expected_error: float
    law: Table = field(repr=False, hash=False)
    is_upper_bound: bool = False


@dataclass(frozen=True)
class Count:
    """A number of records in pooled series. The fields are those of a `Test`."""

    observed: int
    expected: float
    p_value: float
    p_error: float
    p_low: float
    p_high: float
    expected_error: float
    is_upper_bound: bool


def _table(result: object, statistics: Sequence[str]) -> Table:
    tests = ((name, vars(getattr(result, name))) for name in statistics)
    return Table(["statistic", *COLUMNS], ([name, *map(test.get, COLUMNS)] for name, test in tests))


@dataclass(frozen=True, repr=False)
class Analysis(Result):
    """The three tests of a series.

    `record_times` are the places of the records among the values that were kept, and `record_labels` their labels
    in the series as given. `samples` is None for a computed law, and `block` unless runs were shuffled.
    `null` names the null hypothesis that was used, as in "blocks log period=12".
    """

    records: Test
    longest_age: Test
    last_age: Test
    record_times: tuple[int, ...]
    record_labels: tuple[Any, ...]
    samples: int | None
    block: int | None
    null: str

    def __repr__(self) -> str:
        more = " and more" * (len(self.record_labels) > 20)
        when = f"Records at {', '.join(map(str, self.record_labels[:20]))}{more}."
        return "\n".join([repr(self._table()), when, *self.notes])

    def _table(self) -> Table:
        return _table(self, STATISTICS)

    def to_pandas(self) -> pd.DataFrame:
        """A row for each statistic."""
        return self._table().to_pandas()


@dataclass(frozen=True, repr=False)
class Pooled(Result):
    """The records of many series, summed. `by_series` has the same three rows for each series."""

    records: Count
    lower_records: Count
    records_minus_lower: Count
    by_series: Table = field(hash=False)
    samples: int
    block: int | None
    null: str

    def __repr__(self) -> str:
        return "\n".join([repr(self._table()), f"Pooled over {len(self.by_series) // 3} series.", *self.notes])

    def _table(self) -> Table:
        return _table(self, POOLED_STATISTICS)

    def to_pandas(self) -> pd.DataFrame:
        """A row for each statistic."""
        return self._table().to_pandas()


def _pooled(found: dict[str, Any]) -> Pooled:
    def cells(observed: int, numbers: list[float], is_bound: bool, _law: object) -> list[Any]:
        return [observed, *numbers, is_bound]

    upper, lower, difference = (Count(*cells(*test)) for test in found["tests"])
    rows = (
        [name, statistic, *cells(*test)]
        for name, tests in found["by_series"]
        for statistic, test in zip(POOLED_STATISTICS, tests)
    )
    by_series = Table(["series", "statistic", *COLUMNS], rows)
    return Pooled(upper, lower, difference, by_series, found["samples"], found["block"], found["null"])


def _labels(values: Any, time: str, rows: list[int]) -> tuple[Any, ...]:
    """Those of the `rows`, in the series as it was given."""
    if isinstance(values, Data) and values.rows:
        return tuple(values.rows[row] for row in rows)
    if not is_pandas(values):
        return tuple(rows)
    dated = [column.array for name, column in values.items() if str(name) == time] if values.ndim == 2 else []
    return tuple((dated[0] if dated else values.index)[row] for row in rows)


def _single(found: dict[str, Any], values: object) -> Analysis:
    def test(observed: int, numbers: list[float], is_bound: bool, law: list[float]) -> Test:
        table = Table(["value", "probability"], enumerate(law))
        return Test(observed, **dict(zip(COLUMNS[1:], numbers)), law=table, is_upper_bound=is_bound)

    records, longest, last = (test(*numbers) for numbers in found["tests"])
    labels = _labels(values, found["time"], found["record_rows"])
    times = tuple(found["record_times"])
    return Analysis(records, longest, last, times, labels, found["samples"], found["block"], found["null"])


def analyze(
    values: Iterable[Any] | Path,
    *,
    null: str | None = None,
    block: int | None = None,
    log: bool = False,
    period: int | None = None,
    jumps: str | None = None,
    walk: str | None = None,
    drift: Number | None = None,
    lower: bool = False,
    detrend: bool = False,
    samples: float | None = None,
    seed: int | None = None,
    column: Name | Iterable[Name] | None = None,
    each: Name | None = None,
    each_season: bool = False,
    where: Where = None,
    time: Name | None = None,
    sort: bool = False,
    drop_missing: bool = False,
    missing: Numbers | None = None,
    keep_markers: bool = False,
    reverse: bool = False,
    keep_order: bool = False,
    threads: int | None = None,
    progress: Progress = None,
    **layout: Any,
) -> Any:
    """Tests the records of one series, which gives an `Analysis`, or of many, which gives a `Pooled`.

    One series is a list, an array or a pandas Series. Many are the columns of a DataFrame or of an array with a row
    for each time, one for `each` value of a column, or with `each_season` one for each season of the `period`.
    `values` may also be what `read` gives, or a file with the options of `read`.

    `null` says what is in random order: the "increments", the values ("independent"), or "blocks" of `block`
    increments. `log` works on ratios, and `period` shuffles within seasons. The default takes the increments unless the
    series plainly needs others of these, and the `notes` then say so. `jumps` compares with a `walk`
    of that law instead, whose `drift` is a number or "fit". `lower` counts lower records. `detrend` first subtracts
    the line through the ends, or for independent values that of least squares. The `seed` is 1.

    In one series NaN is an error unless `drop_missing`. The markers in `missing` are left out. Times, in the index or
    in the column `time`, must run forwards after any `reverse` or `sort`, unless `keep_order`. A value that
    looks like a marker is an error, unless `keep_markers`. A null that is named and plainly fails is an
    `AssumptionWarning`.
    """
    reading: dict[str, Any] = {
        "column": column,
        "each": each,
        "where": conditions(where),
        "time": time,
        "sort": bool(sort),
        "drop_missing": bool(drop_missing),
        "missing": missing,
        "keep_markers": bool(keep_markers),
        "reverse": bool(reverse),
        "keep_order": bool(keep_order),
    }
    if isinstance(values, str | os.PathLike):
        values = read(values, **reading, **layout)
        reading = dict.fromkeys(reading)
    elif layout:
        raise TypeError(f"analyze() takes {', '.join(layout)} only with the name of a file, if at all")
    if isinstance(values, Data):
        # Its rows have been checked, and all its columns are values.
        reading.update(drop_missing=True, keep_markers=True, keep_order=True)
    with call(
        progress,
        null=null,
        block=block,
        log=bool(log),
        period=period,
        jumps=jumps,
        walk=walk,
        drift=drift,
        lower=bool(lower),
        detrend=bool(detrend),
        samples=samples,
        seed=seed,
        each_season=bool(each_season),
        threads=threads,
        **reading,
    ) as arguments:
        found = _native.analyze([*columns(values)], arguments)
    for text in found["doubts"]:
        warnings.warn(text, AssumptionWarning, stacklevel=2)
    notes = values.notes if isinstance(values, Data) else tuple(text for _, text in found["remarks"])
    result = _single(found, values) if found["by_series"] is None else _pooled(found)
    return result._with(_figure=found["figure"], notes=(*notes, *filter(None, [found["choice"]])))
