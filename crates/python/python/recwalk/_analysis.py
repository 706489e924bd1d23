"""Are the records in a series unusual?"""

from __future__ import annotations

import warnings
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import TYPE_CHECKING, Any

from . import _native
from ._arguments import Number, Numbers, Progress, call, is_single, listed
from ._result import Result
from ._table import Table

if TYPE_CHECKING:
    import pandas as pd

STATISTICS = ("records", "longest_age", "last_age")
COLUMNS = ("observed", "expected", "p_value", "p_error", "p_low", "p_high", "expected_error")
MAX_VALUES = 5_000_000

# How NaN, None, pandas' NA and a masked entry print.
ABSENT = frozenset({"nan", "NaN", "None", "<NA>", "NaT", "--"})


class AssumptionWarning(UserWarning):
    """The series plainly has something that the null hypothesis does not allow for, or does not test."""


@dataclass(frozen=True)
class Test:
    """One statistic against its null law.

    `p_low` and `p_high` are the chances of a value at most and at least the observed one, and `p_value` is twice
    the smaller. The errors are those of the Monte Carlo. `law` has the probability of each value from 0.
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


@dataclass(frozen=True, repr=False)
class Analysis(Result):
    """The three tests of a series.

    `record_times` are the places of the records among the values that were kept, and `record_labels` their labels
    in the series as given. `samples` is None for a computed law, and `block` unless runs were shuffled.
    """

    records: Test
    longest_age: Test
    last_age: Test
    record_times: tuple[int, ...]
    record_labels: tuple[Any, ...]
    samples: int | None
    block: int | None

    def __repr__(self) -> str:
        more = " and more" * (len(self.record_labels) > 20)
        return f"{self._table()!r}\nRecords at {', '.join(map(str, self.record_labels[:20]))}{more}."

    def _table(self) -> Table:
        tests = ((name, vars(getattr(self, name))) for name in STATISTICS)
        return Table(["statistic", *COLUMNS], ([name, *map(test.get, COLUMNS)] for name, test in tests))

    def to_pandas(self) -> pd.DataFrame:
        """A row for each statistic."""
        return self._table().to_pandas()


def _printed(values: Any) -> list[str]:
    """The values as they print, each by the rules of its own type, so that a float32 0.1 is 1/10."""
    if is_single(values) or isinstance(values, Mapping | set | frozenset) or getattr(values, "ndim", 1) != 1:
        raise ValueError("the series must be a list, a one-dimensional array or a pandas Series")
    items = listed(getattr(values, "array", values), MAX_VALUES + 1)
    if not 1 <= len(items) <= MAX_VALUES:
        raise ValueError(f"the series must list from 1 to {MAX_VALUES} numbers")
    return [str(item) for item in items]


def _number(name: str, value: object) -> Fraction:
    try:
        return _native.number(str(value))
    except ValueError as error:
        raise ValueError(f"{name} is {error}") from None


def _places(texts: list[str], labels: Sequence[Any], drop_missing: bool, missing: Numbers | None) -> list[int]:
    """Those of the values to keep."""
    markers = set() if missing is None else {_number("missing", marker) for marker in listed(missing)}
    kept = []
    for place, text in enumerate(texts):
        if text in ABSENT:
            if not drop_missing:
                raise ValueError(f"the value at {labels[place]} is NaN; drop_missing=True leaves such values out")
            continue
        # Only what does not look like a number is parsed twice.
        if (markers or not text[-1:].isdigit()) and _number(f"the value at {labels[place]}", text) in markers:
            continue
        kept.append(place)
    return kept


def analyze(
    values: Iterable[Number | None],
    *,
    null: str | None = None,
    block: int | None = None,
    log: bool = False,
    period: int | None = None,
    jumps: str | None = None,
    walk: str | None = None,
    lower: bool = False,
    detrend: bool = False,
    samples: float | None = None,
    seed: int | None = None,
    drop_missing: bool = False,
    missing: Numbers | None = None,
    reverse: bool = False,
    keep_order: bool = False,
    threads: int | None = None,
    progress: Progress = None,
) -> Analysis:
    """Tests the records of a list, an array or a pandas Series, whose index labels them.

    `null` says what is in random order: the "increments" by default, the values ("independent"), or "blocks"
    of `block` increments. `log` works on ratios, and `period` shuffles within seasons. `jumps` compares with a `walk`
    of that law instead. `lower` counts lower records, and `detrend` closes the series first. The `seed` is 1.

    NaN is an error unless `drop_missing`, and the markers in `missing` are left out. An index of times must run
    forwards, after any `reverse`, unless `keep_order`. An assumption that plainly fails is an `AssumptionWarning`.
    """
    texts = _printed(values)
    index: Any = getattr(values, "index", None)
    is_indexed = hasattr(index, "is_monotonic_increasing")
    labels = index if is_indexed else range(len(texts))
    places = _places(texts, labels, drop_missing, missing)[:: -1 if reverse else 1]
    is_dated = is_indexed and index.inferred_type in ("datetime64", "datetime", "date", "period", "timedelta64")
    if is_dated and not keep_order and not index[places].is_monotonic_increasing:
        raise ValueError("the dates do not run forwards; sort the index, or see reverse and keep_order")
    times = [abs(place - places[0]) for place in places] if len(places) < len(texts) else None
    name = str(getattr(values, "name", None) or "value")
    with call(
        progress,
        null=null,
        block=block,
        log=bool(log),
        period=period,
        jumps=jumps,
        walk=walk,
        lower=bool(lower),
        detrend=bool(detrend),
        samples=samples,
        seed=seed,
        threads=threads,
    ) as arguments:
        result = _native.analyze(name, [texts[place] for place in places], times, arguments)
    for doubt in result["doubts"]:
        warnings.warn(doubt, AssumptionWarning, stacklevel=2)
    tests = {
        name: Test(observed, **dict(zip(COLUMNS[1:], numbers)), law=Table(["value", "probability"], enumerate(law)))
        for name, (observed, numbers, law) in zip(STATISTICS, result["tests"])
    }
    record_times = tuple(result["record_times"])
    return Analysis(
        **tests,
        record_times=record_times,
        record_labels=tuple(labels[places[time]] for time in record_times),
        samples=result["samples"],
        block=result["block"],
    )._with(_figure=result["figure"])
