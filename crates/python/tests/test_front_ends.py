"""One table of calls, good and bad, through the package and through the command."""

import pickle
import re
from fractions import Fraction

import numpy as np
import pytest
import recwalk
from command import assert_rows, drawing, run

GOOD = [
    ("series", {}),
    ("series", {"name": "lattice-record-law", "terms": 20, "m": 3}),
    ("series", {"name": "exponential_above", "x": 0.1, "digits": 5}),
    ("series", {"name": "lattice-first-passage", "guess": True}),
    ("exact", {"jumps": "exponential", "steps": 10}),
    ("exact", {"jumps": "lattice", "steps": range(2, 9, 2), "digits": 30}),
    ("exact", {"jumps": "lattice", "steps": "2..8"}),
    ("exact", {"jumps": "stable:1.5", "steps": np.array([9, 4])}),
    ("exact", {"jumps": "discrete:2,1", "steps": [7, 3], "walk": "free", "law": "last_age"}),
    ("exact", {"jumps": "lattice", "steps": 1e6, "law": "records", "at": [9, 4e5], "digits": 8}),
    ("exact", {"jumps": "student:200", "steps": 50, "law": "records"}),
    ("density", {"at": [0.4, "1/3", Fraction(1)], "walk": "free"}),
    ("density", {"at": 0.1, "small_r": True}),
    ("density", {"grid": 4, "inverse": True}),
    ("density", {"at": 0.75, "index": 1.5, "digits": 4}),
    ("density", {"quantiles": 0.5}),
    ("density", {"moments": [1, 2]}),
    ("levy", {"index": 1.5, "digits": 5}),
    ("levy", {"index": [2, 1], "moments": [2, 3]}),
    ("levy", {"index": [2, "2/3"], "amplitude_only": True}),
    ("levy", {"index": 1, "function": "records", "grid": 3}),
    ("levy", {"index": 2, "function": "record-rate", "grid": 2, "digits": 5}),
    ("simulate", {"jumps": "cauchy", "steps": [10, 20], "seed": 3}),
    ("simulate", {"jumps": "lattice", "steps": "2..6", "seed": 3, "law": "records", "samples": 1e3}),
    ("table", {"index": 2, "digits": 4}),
    ("exact", {"jumps": "gaussian", "steps": [5, 50], "walk": "free", "drift": -0.1}),
    ("exact", {"jumps": "integer:-1=2,2=1", "steps": 13, "end": 2, "rank": 2}),
    ("exact", {"jumps": "cf:1/(1+q^1.5)", "steps": 8, "law": "records"}),
    ("density", {"at": 0.2, "rank": 2, "digits": 8}),
    ("simulate", {"jumps": "cauchy", "steps": [10, 20], "walk": "free", "drift": 1, "rank": 2, "seed": 3}),
    ("eval", {"formula": "gamma(x)", "at": ["1/3", 2.5], "digits": 40}),
    ("eval", {"formula": "log(-2)"}),
    ("integrate", {"formula": "exp(-x)/sqrt(x)", "from_": 0, "to": "inf"}),
    ("invert", {"formula": "exp(-5*s)/(s*(s+1))", "at": [6, 7]}),
    ("expand", {"formula": "acosh(1+z)", "terms": 4}),
    ("expand", {"formula": "erf(x)", "about": "inf", "terms": 3}),
    ("asymptotics", {"formula": "1/(2-exp(z))"}),
]

BAD = [
    ("constants", {"digits": 20_001}),
    ("series", {"name": "lattice-record-law"}),
    ("series", {"name": "lattice-recordlaw"}),
    ("series", {"name": "lattice-first-passage", "terms": 2002}),
    ("series", {"name": "lattice-last-longest", "terms": 60, "guess": True}),
    ("exact", {"jumps": "gausian", "steps": 10}),
    ("exact", {"jumps": "lattice", "steps": 3}),
    ("exact", {"jumps": "lattice", "steps": -2}),
    ("exact", {"jumps": "lattice", "steps": 2.5}),
    ("exact", {"jumps": "lattice", "steps": "0..1e7"}),
    ("exact", {"jumps": "lattice", "steps": 4, "at": 1}),
    ("exact", {"jumps": "lattice", "steps": 4, "law": "ages"}),
    ("exact", {"jumps": "lattice", "steps": 1e7, "law": "records", "digits": 5}),
    ("exact", {"jumps": "gaussian", "steps": 4, "enclose": True}),
    ("exact", {"jumps": "stable:0.1", "steps": 100_000, "digits": 6}),
    ("exact", {"jumps": "uniform", "steps": 400, "digits": 100}),
    ("density", {}),
    ("density", {"at": float("nan")}),
    ("density", {"at": 1e-9}),
    ("density", {"at": 0.5, "grid": 3}),
    ("density", {"grid": 100_001}),
    ("density", {"index": 1.5, "quantiles": 0.5, "digits": 1000}),
    ("levy", {"index": [1, 3]}),
    ("levy", {"index": 1, "digits": 41}),
    ("levy", {"index": 1, "at": 1}),
    ("levy", {"index": 1, "threads": 0}),
    ("simulate", {"jumps": "gaussian", "steps": 9, "samples": 0}),
    ("simulate", {"jumps": "gaussian", "steps": [9, 3e7]}),
    ("simulate", {"jumps": "gaussian", "steps": 9, "sampler": "rejection"}),
    ("table", {"index": 0.05}),
    ("exact", {"jumps": "gaussian", "steps": 9, "drift": 1}),
    ("exact", {"jumps": "lattice", "steps": 10, "end": 3}),
    ("constants", {"rank": 51}),
    ("eval", {"formula": "sinn(2x)"}),
    ("eval", {"formula": "9^9^9^9"}),
    ("integrate", {"formula": "1/x", "from_": 0, "to": 1}),
    ("invert", {"formula": "1/s", "at": -1}),
    ("expand", {"formula": "log(-log(z))"}),
]


def line(name, options):
    words = [name]
    for option, value in options.items():
        text = ",".join(map(str, value)) if isinstance(value, list | range | np.ndarray) else str(value)
        flag = f"--{option.rstrip('_').replace('_', '-')}"
        words.append(text if option in ("name", "formula") else flag if value is True else f"{flag}={text}")
    return " ".join(words)


def function(name):
    return getattr(recwalk, "evaluate" if name == "eval" else name)


def plain(message):
    """Without the marks by which each front end spells an option."""
    return re.sub(r'--|=True|"', "", message).replace("_", "-").replace("=", " ")


@pytest.mark.parametrize(("name", "options"), GOOD)
def test_the_rows_are_the_same(name, options):
    result = function(name)(**options)
    assert_rows(result, line(name, options))
    assert pickle.loads(pickle.dumps(result)) == result
    assert " at 0x" not in repr(result)


@pytest.mark.parametrize(("name", "options"), BAD)
def test_the_messages_are_the_same(name, options):
    printed = run(line(name, options))
    with pytest.raises({1: recwalk.ComputationError, 2: ValueError}[printed.returncode]) as failure:
        function(name)(**options)
    assert plain(f"error: {failure.value}\n") == plain(printed.stderr)


def test_an_endless_list_is_refused():
    with pytest.raises(ValueError, match="steps must list"):
        recwalk.exact("lattice", range(10**12))


def test_the_claims_and_the_figures(tmp_path):
    assert_rows(recwalk.verify("misprints"), "verify misprints")
    recwalk.figures(tmp_path / "ours", only=1)
    run(f"figures --only 1 --out {tmp_path}/printed")
    ours, printed = ([file.read_text() for file in sorted((tmp_path / name).iterdir())] for name in ["ours", "printed"])
    assert ours and list(map(drawing, ours)) == list(map(drawing, printed))
