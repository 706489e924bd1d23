"""Series from a file."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from decimal import Decimal
from typing import TYPE_CHECKING, Any, TypeAlias

from . import _native
from ._arguments import Numbers, Path, call, file_name, listed, text

if TYPE_CHECKING:
    import pandas as pd
    from numpy.typing import DTypeLike, NDArray

Name: TypeAlias = str | int
Where: TypeAlias = str | Iterable[str] | Mapping[Any, object] | None


@dataclass(frozen=True, repr=False)
class Data:
    """One series or many, in the order of time, as `analyze` takes them.

    One series acts as the list of its `values`, which are exact. `columns` has each series under its name in `names`,
    with None in the `rows` where it has no value. `notes` say what was left out or chosen.
    """

    names: tuple[str, ...]
    columns: tuple[tuple[Decimal | None, ...], ...]
    rows: tuple[str, ...] | None
    notes: tuple[str, ...]
    _is_dated: bool

    def _only(self) -> tuple[Decimal | None, ...]:
        if len(self.columns) > 1:
            raise ValueError(f"these are {len(self.columns)} series; take `columns` or `to_pandas()`")
        return self.columns[0]

    @property
    def name(self) -> str:
        return ", ".join(self.names)

    @property
    def values(self) -> tuple[Decimal, ...]:
        return tuple(value for value in self._only() if value is not None)

    @property
    def labels(self) -> tuple[str, ...] | None:
        """The file's own date or label for each of the `values`."""
        return self.rows and tuple(row for row, value in zip(self.rows, self._only()) if value is not None)

    def __len__(self) -> int:
        return sum(any(value is not None for value in row) for row in zip(*self.columns))

    def __iter__(self) -> Iterator[Decimal]:
        return iter(self.values)

    def __getitem__(self, place: Any) -> Any:
        return self.values[place]

    def __repr__(self) -> str:
        what = self.name if len(self.names) == 1 else f"{len(self.names)} series"
        span = f", {self.rows[0]} to {self.rows[-1]}" if self.rows else ""
        return "\n".join([f"{what}: {len(self)} rows{span}", *self.notes])

    def __array__(self, dtype: DTypeLike | None = None, copy: bool | None = None) -> NDArray[Any]:
        import numpy as np

        return np.array(self.values if len(self.columns) == 1 else self.columns, dtype=dtype or float).T

    def to_pandas(self) -> pd.Series[float] | pd.DataFrame:
        """Doubles under their labels: a Series, or for many a DataFrame with NaN in its gaps."""
        import pandas as pd

        if len(self.columns) == 1:
            return pd.Series(self.__array__(), index=self.labels and list(self.labels), name=self.name)
        return pd.DataFrame(self.__array__(), index=self.rows and list(self.rows), columns=list(self.names))


def conditions(where: Where) -> list[str] | None:
    """As NAME=VALUE. In a mapping, a name may have a list of values."""
    if isinstance(where, Mapping):
        return [f"{name}={text(value)}" for name, values in where.items() for value in listed(values)]
    return None if where is None else [str(condition) for condition in listed(where)]


def _column(values: list[str], places: list[int], rows: int) -> tuple[Decimal | None, ...]:
    present = dict(zip(places, map(Decimal, values)))
    return tuple(map(present.get, range(rows)))


def read(
    path: Path,
    *,
    column: Name | Iterable[Name] | None = None,
    all_columns: bool = False,
    each: Name | None = None,
    where: Where = None,
    time: Name | None = None,
    sort: bool = False,
    reverse: bool = False,
    keep_order: bool = False,
    across: bool = False,
    row: Name | None = None,
    table: int | None = None,
    sheet: Name | None = None,
    separator: str | None = None,
    decimal: str | None = None,
    skip: int | None = None,
    drop_missing: bool = False,
    missing: Numbers | None = None,
    keep_markers: bool = False,
) -> Data:
    """The series in a text table or a workbook, read as the command `analyze` reads them, with its options.

    Columns are named, or counted from 1. `where` is "NAME=VALUE", a list of those, or a dict. What is unclear is a
    `ValueError` that names the option which settles it. The `notes` say what was left out or chosen.
    """
    with call(
        None,
        file=file_name(path),
        column=column,
        all_columns=bool(all_columns),
        each=each,
        where=conditions(where),
        time=time,
        sort=bool(sort),
        reverse=bool(reverse),
        keep_order=bool(keep_order),
        across=bool(across),
        row=row,
        table=table,
        sheet=sheet,
        separator=separator,
        decimal=decimal,
        skip=skip,
        drop_missing=bool(drop_missing),
        missing=missing,
        keep_markers=bool(keep_markers),
    ) as arguments:
        found = _native.read(arguments)
    return Data(
        names=tuple(name for name, _, _ in found["series"]),
        columns=tuple(_column(values, places, found["rows"]) for _, values, places in found["series"]),
        rows=found["labels"] and tuple(found["labels"]),
        notes=tuple(note for _, note in found["remarks"]),
        _is_dated=found["is_dated"],
    )
