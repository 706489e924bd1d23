"""Lists, arrays and pandas' tables as the columns of text that the library's reader takes."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, NamedTuple

from ._arguments import is_single, listed, text
from ._data import Data

MAX_VALUES = 5_000_000

# How NaN, None, pandas' NA and a masked entry print.
ABSENT = frozenset({"nan", "NaN", "None", "<NA>", "NaT", "--"})

# What pandas calls the types of time.
TIMES = ("datetime64", "datetime", "date", "period", "timedelta64")


class Column(NamedTuple):
    name: str
    cells: list[str]
    is_index: bool = False
    is_time: bool = False


def _cells(values: Any) -> list[str]:
    # Doubles and integers keep their digits as Python's own numbers, which print much faster.
    is_plain = str(getattr(values, "dtype", "")) in ("float64", "int64") and len(values) <= MAX_VALUES
    items = values.tolist() if is_plain else listed(getattr(values, "array", values), MAX_VALUES + 1)
    if not 1 <= len(items) <= MAX_VALUES:
        raise ValueError(f"the series must list from 1 to {MAX_VALUES} numbers")
    return ["" if cell in ABSENT else cell for cell in map(text, items)]


def _of_pandas(values: Any, name: object, is_index: bool) -> Column:
    """Of an Index, or of a column of a DataFrame."""
    import pandas as pd

    title = "" if name is None else str(name)
    kind = pd.api.types.infer_dtype(values, skipna=True)
    if kind not in TIMES:
        return Column(title, _cells(values), is_index)
    times: Any = pd.Index(values)
    if kind == "timedelta64":
        times = times.total_seconds()
    elif kind == "period" and times.freqstr.startswith("W"):
        times = times.to_timestamp()
    return Column(title, _cells(times.astype(str)), is_index, is_time=True)


def _of_index(index: Any) -> list[Column]:
    """A column for each level."""
    return [_of_pandas(index.get_level_values(k), name, True) for k, name in enumerate(index.names)]


def _of_data(data: Data) -> list[Column]:
    index = [Column("", list(data.rows), True, data._is_dated)] if data.rows else []
    return index + [Column(name, _cells(column)) for name, column in zip(data.names, data.columns)]


def is_pandas(values: object) -> bool:
    return hasattr(getattr(values, "index", None), "get_level_values")


def columns(values: Any) -> list[Column]:
    """Any index first. Time runs down the rows of a table."""
    dimensions = getattr(values, "ndim", 1)
    if isinstance(values, Data):
        return _of_data(values)
    if is_single(values) or isinstance(values, Mapping | set | frozenset) or dimensions > 2:
        raise ValueError("the series must be a list, an array of one or two dimensions, a Series or a DataFrame")
    if dimensions == 1:
        column = Column(str(getattr(values, "name", None) or "value"), _cells(values))
        return [*_of_index(values.index), column] if is_pandas(values) else [column]
    if is_pandas(values):
        return _of_index(values.index) + [_of_pandas(column, name, False) for name, column in values.items()]
    return [Column(str(k), _cells(column)) for k, column in enumerate(values.T)]
