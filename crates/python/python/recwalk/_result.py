"""What every result can do: say how far it can be relied on, draw itself, and show itself in a notebook."""

from __future__ import annotations

from typing import TYPE_CHECKING, Literal

from . import _native
from ._arguments import Path, file_name

if TYPE_CHECKING:
    from typing_extensions import Self

    from ._table import Table


class Result:
    """`guarantee` is "exact", "proved" or "estimated", and None for what comes from random samples."""

    guarantee: Literal["exact", "proved", "estimated"] | None = None
    notes: tuple[str, ...] = ()
    _figure: _native.Figure | None = None

    def _with(self, **facts: object) -> Self:
        # They are no fields, so they take no part in equality, and a frozen result can have them.
        vars(self).update(facts)
        return self

    def _like(self, other: Result) -> Self:
        return self._with(guarantee=other.guarantee, notes=other.notes, _figure=other._figure)

    def _table(self) -> Table:
        from ._table import Table

        fields = getattr(self, "__dataclass_fields__", {})
        names = [*fields, "guarantee"] if self.guarantee else list(fields)
        return Table(names, [[getattr(self, name) for name in names]])

    def plot(self, path: Path | None = None) -> Picture | None:
        """Writes the picture that the command's `--plot` draws, as SVG. With no path a notebook shows it."""
        if self._figure is None:
            raise ValueError("this result has no picture")
        if path is None:
            return Picture(self._figure.svg())
        self._figure.save(file_name(path))
        return None

    def _repr_html_(self) -> str:
        return self._table()._html()


class Picture:
    """An SVG image."""

    def __init__(self, svg: str) -> None:
        self.svg = svg

    def _repr_svg_(self) -> str:
        return self.svg
