"""The command that RECWALK names, and comparisons with what it prints."""

import dataclasses
import json
import os
import re
import subprocess
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import recwalk

ROOT = Path(__file__).parents[3]


def run(line):
    return subprocess.run([os.environ["RECWALK"], *line.split()], capture_output=True, text=True, cwd=ROOT, check=False)


def command(line):
    return json.loads(run(f"{line} --format json").stdout)


def drawing(svg):
    """Clip paths are numbered through a whole process, so that the pictures in a notebook share none."""
    names = {}
    return re.sub(r"kuva-clip-\d+", lambda name: names.setdefault(name[0], f"clip-{len(names)}"), svg)


def assert_same(ours, printed):
    if isinstance(ours, bool | str):
        assert str(ours).lower() == printed.lower()
    elif isinstance(ours, recwalk.Bound):
        assert ours == 0 and ours.bound == Decimal(printed)
    elif isinstance(ours, Decimal):
        assert ours.as_tuple() == Decimal(printed).as_tuple()
    elif isinstance(ours, float):
        assert abs(Decimal(ours) - Decimal(printed)) <= Decimal("0.50001").scaleb(Decimal(printed).as_tuple().exponent)
    else:
        assert ours == Fraction(printed)


def assert_rows(result, line, left_out=()):
    rows = [dataclasses.asdict(result)] if dataclasses.is_dataclass(result) else list(result)
    for k, (ours, printed) in enumerate(zip(rows, command(line), strict=True)):
        if "guarantee" in printed:
            ours["guarantee"] = result["guarantee"][k] if isinstance(result, recwalk.Table) else result.guarantee
        assert set(ours) == set(printed) - set(left_out)
        for column, cell in ours.items():
            assert_same(cell, printed[column])
