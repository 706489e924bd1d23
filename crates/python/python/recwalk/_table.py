"""Results that have rows."""

from __future__ import annotations

import html
import warnings
from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from fractions import Fraction
from typing import TYPE_CHECKING, Any

from . import _native
from ._arguments import Progress, call
from ._result import Result

if TYPE_CHECKING:
    import numpy as np
    import pandas as pd
    from numpy.typing import DTypeLike, NDArray

# What a repr shows: the rows at each end, and the bits of a fraction.
END_ROWS = 6
SHOWN_BITS = 200


def shown(cell: object) -> str:
    if isinstance(cell, Fraction) and (cell.numerator * cell.denominator).bit_length() > SHOWN_BITS:
        return f"~{Decimal(cell.numerator) / Decimal(cell.denominator):.15g}"
    return f"{cell:.6g}" if isinstance(cell, float) else str(cell)


class Table(Result):
    """Rows under the columns that the command line prints.

    `table["pdf"]` or `table.pdf` is a column, as a tuple with all its digits. Iterating gives the rows, as dicts.
    """

    def __init__(self, columns: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
        self.columns = tuple(columns)
        self._rows: list[tuple[Any, ...]] = [tuple(row) for row in rows]

    def __getitem__(self, column: str) -> tuple[Any, ...]:
        if column not in self.columns:
            raise KeyError(f"{column!r}; the columns are {', '.join(self.columns)}")
        place = self.columns.index(column)
        return tuple(row[place] for row in self._rows)

    def __getattr__(self, column: str) -> tuple[Any, ...]:
        if column not in vars(self).get("columns", ()):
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
        rows = self._rows
        if len(rows) > 2 * END_ROWS + 1:
            rows = [*rows[:END_ROWS], ("...",) * len(self.columns), *rows[-END_ROWS:]]
        return [[shown(cell) for cell in row] for row in [self.columns, *rows]]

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

        return np.array(self._rows, dtype=dtype or float).reshape(len(self), len(self.columns))

    def to_numpy(self, column: str | None = None) -> NDArray[np.float64]:
        """Doubles: one column, or an array with a row for each row. What is below 1e-308 becomes 0."""
        array = self.__array__() if column is None else Table([column], zip(self[column])).__array__()[:, 0]
        return array

    def to_pandas(self, exact: bool = False) -> pd.DataFrame:
        """A DataFrame of doubles, or with `exact` of the `Fraction`s and `Decimal`s themselves."""
        import pandas as pd

        def plain(cell: object) -> object:
            return float(cell) if isinstance(cell, Fraction | Decimal) and not exact else cell

        return pd.DataFrame([[plain(cell) for cell in row] for row in self._rows], columns=list(self.columns))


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
    table = Table(report["columns"], report["rows"])
    return table._with(guarantee=report["guarantee"], notes=notes, _figure=report["figure"])
