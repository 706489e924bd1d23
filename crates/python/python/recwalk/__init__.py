"""Record statistics of random walks, bridges and your own series, after arXiv:1505.06053.

Exact results are `Fraction`s and rounded ones `Decimal`s, and both mix with floats. A result has the digits
asked for, or the call raises `ValueError` for bad input or `ComputationError`. A float that is passed in
stands for the decimal that it prints as, and text such as "1/3" is taken too.

Every function that computes takes `threads`, which changes no result, and `progress`: True for a line on
standard error, or a function of the share that is done.
"""

from typing import TYPE_CHECKING

from . import _functions
from ._analysis import Analysis, AssumptionWarning, Count, Pooled, Test, analyze
from ._data import Data, read
from ._finite import Means, Recurrence, exact, series
from ._formula import Answer, asymptotics, evaluate, expand, integrate, invert
from ._functions import e as e
from ._functions import euler as euler
from ._functions import pi as pi
from ._limits import Enclosure, LevyConstants, constants, density, levy
from ._native import VERSION, ComputationError
from ._operators import coefficient as coefficient
from ._operators import derivative as derivative
from ._operators import integral as integral
from ._operators import limit as limit
from ._operators import product as product
from ._operators import solve as solve
from ._operators import sum as sum
from ._paper import figures, table, verify
from ._rounded import Bound
from ._simulation import Measurement, Shard, Simulation, merge, simulate
from ._table import Table

__version__ = VERSION

# The functions of the grammar come from the library's table.
globals().update(_functions.FUNCTIONS)
if TYPE_CHECKING:
    from collections.abc import Callable

    from ._symbol import Symbol

    def __getattr__(name: str) -> Callable[..., Symbol]: ...


# The functions and operators of the grammar are left out, so that a star import does not shadow those of Python and NumPy.
__all__ = [
    "Analysis",
    "Answer",
    "AssumptionWarning",
    "Bound",
    "ComputationError",
    "Count",
    "Data",
    "Enclosure",
    "LevyConstants",
    "Means",
    "Measurement",
    "Pooled",
    "Recurrence",
    "Shard",
    "Simulation",
    "Table",
    "Test",
    "analyze",
    "asymptotics",
    "constants",
    "density",
    "evaluate",
    "exact",
    "expand",
    "figures",
    "integrate",
    "invert",
    "levy",
    "merge",
    "read",
    "series",
    "simulate",
    "table",
    "verify",
]
