"""Results that have rows."""

from __future__ import annotations

import html
import os
import warnings
from collections.abc import Iterable, Iterator, Mapping, Sequence
from decimal import Decimal
from fractions import Fraction
from types import MappingProxyType
from typing import TYPE_CHECKING, Any

from . import _native
from ._arguments import Progress, call
from ._result import Result
from ._rounded import Bound

if TYPE_CHECKING:
    import numpy as np
    import pandas as pd
    from numpy.typing import DTypeLike, NDArray

# What a repr shows: the rows at each end, and the bits of a fraction.
END_ROWS = 6
SHOWN_BITS = 200

# The columns that `is_upper_bound` may be about. It is the first that a table has.
RESULTS = ("probability", "coefficient", "value")

# The commands whose guarantees and enclosures stand beside the `columns`, so that their rows stay rows of numbers.
LAWS = ("exact", "density", "levy", "table")

# A child would inherit the locks of work that was stopped in a long step, and no thread to release them.
if hasattr(os, "register_at_fork"):
    os.register_at_fork(before=_native.wait_for_stopped_work)


def shown(cell: object) -> str:
    if isinstance(cell, Fraction) and (cell.numerator * cell.denominator).bit_length() > SHOWN_BITS:
        return f"~{Decimal(cell.numerator) / Decimal(cell.denominator):.15g}"
    return f"{cell:.6g}" if isinstance(cell, float) else str(cell)


class Table(Result):
    """Rows under the columns that the command line prints.

    `table["pdf"]` or `table.pdf` is a column, as a tuple with all its digits. Iterating gives the rows, as dicts.
    `table["guarantee"]` has the guarantee of each row, and `table.guarantee` is the weakest.
    """

    # Columns that are shown and can be asked for by name, but are no part of the rows.
    _beside: Mapping[str, tuple[Any, ...]] = MappingProxyType({})

    def __init__(self, columns: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
        self.columns = tuple(columns)
        self._rows: list[tuple[Any, ...]] = [tuple(row) for row in rows]

    def __getitem__(self, column: str) -> tuple[Any, ...]:
        if column in self._beside:
            return self._beside[column]
        if column not in self.columns:
            raise KeyError(f"{column!r}; the columns are {', '.join([*self.columns, *self._beside])}")
        place = self.columns.index(column)
        return tuple(row[place] for row in self._rows)

    def __getattr__(self, column: str) -> tuple[Any, ...]:
        if column not in vars(self).get("columns", ()) and column not in self._beside:
            raise AttributeError(column)
        return self[column]

    def __len__(self) -> int:
        return len(self._rows)

    def __iter__(self) -> Iterator[dict[str, Any]]:
        return (dict(zip(self.columns, row)) for row in self._rows)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Table) and (self.columns, self._rows) == (other.columns, other._rows)

    def _table(self) -> Table:
        return self

    def _lines(self) -> list[list[str]]:
        """The header, and the rows at each end."""
        columns = (*self.columns, *self._beside)
        rows = [(*row, *beside) for row, *beside in zip(self._rows, *self._beside.values())]
        if len(rows) > 2 * END_ROWS + 1:
            rows = [*rows[:END_ROWS], ("...",) * len(columns), *rows[-END_ROWS:]]
        return [[shown(cell) for cell in row] for row in [columns, *rows]]

    def __repr__(self) -> str:
        lines = self._lines()
        widths = [max(map(len, column)) for column in zip(*lines)]
        return "\n".join([*("  ".join(map(str.ljust, line, widths)).rstrip() for line in lines), *self.notes])

    def _html(self) -> str:
        def row(tag: str, cells: list[str]) -> str:
            return f"<tr>{''.join(f'<{tag}>{html.escape(cell)}</{tag}>' for cell in cells)}</tr>"

        header, *lines = self._lines()
        body = "".join(row("td", line) for line in lines)
        notes = "".join(f"<p>{html.escape(note)}</p>" for note in self.notes)
        return f"<table><thead>{row('th', header)}</thead><tbody>{body}</tbody></table>{notes}"

    def __array__(self, dtype: DTypeLike | None = None, copy: bool | None = None) -> NDArray[Any]:
        import numpy as np

        places = [k for k, column in enumerate(self.columns) if column != "guarantee"]
        rows = [[row[k] for k in places] for row in self._rows]
        return np.array(rows, dtype=dtype or float).reshape(len(self), len(places))

    def to_numpy(self, column: str | None = None) -> NDArray[np.float64]:
        """Doubles: one column, or an array with a row for each row. A bound, and what is below 1e-308, become 0."""
        array = self.__array__() if column is None else Table([column], zip(self[column])).__array__()[:, 0]
        return array

    def to_pandas(self, exact: bool = False) -> pd.DataFrame:
        """A DataFrame of doubles, or with `exact` of the `Fraction`s and `Decimal`s themselves.

        Its `attrs` hold the columns that stand beside the rows, such as "guarantee".
        """
        import pandas as pd

        def plain(cell: object) -> object:
            return float(cell) if isinstance(cell, Fraction | Decimal) and not exact else cell

        frame = pd.DataFrame([[plain(cell) for cell in row] for row in self._rows], columns=list(self.columns))
        frame.attrs.update(self._beside.items())
        return frame


def _with_bounds(columns: list[str], rows: list[tuple[Any, ...]]) -> list[tuple[Any, ...]]:
    """The rows, with a `Bound` in the place of each number that a flag says is one."""
    for flag, name in enumerate(columns):
        if name.endswith("is_upper_bound"):
            about = name.removesuffix("is_upper_bound").rstrip("_") or next(x for x in RESULTS if x in columns)
            k = columns.index(about)
            rows = [(*row[:k], Bound(row[k]), *row[k + 1 :]) if row[flag] else row for row in rows]
    return rows


def _with_columns_beside(table: Table) -> Table:
    beside = [name for name in table.columns if name.rpartition("_")[2] in ("guarantee", "lower", "upper")]
    own = [name for name in table.columns if name not in beside]
    return Table(own, zip(*(table[name] for name in own)))._with(_beside={name: table[name] for name in beside})


def warn(notes: Iterable[tuple[bool, str]], depth: int) -> None:
    """Raises the warnings among the `notes`, in the name of the caller `depth` frames up."""
    for is_warning, text in notes:
        if is_warning:
            warnings.warn(text, stacklevel=depth + 2)


def request(command: str, progress: Progress, /, **options: object) -> Table:
    """The rows that the command of this name prints."""
    with call(progress, **options) as arguments:
        report = _native.run(command, arguments)
    warn(report["notes"], 2)
    notes = tuple(text for _, text in report["notes"])
    table = Table(report["columns"], _with_bounds(report["columns"], report["rows"]))
    if command in LAWS:
        table = _with_columns_beside(table)
    return table._with(guarantee=report["guarantee"], notes=notes, _figure=report["figure"])
