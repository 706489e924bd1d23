"""The installed package, against the command that RECWALK names."""

import _thread
import dataclasses
import doctest
import json
import multiprocessing
import os
import pickle
import signal
import subprocess
import sys
import threading
import time
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import recwalk
from recwalk import analyze, constants, density, exact, levy, merge, series, simulate

ROOT = Path(__file__).parents[3]
LAKE = pd.read_csv(ROOT / "data/synthetic-lake.csv", comment="#", index_col="month")["level"]


def run(line):
    return subprocess.run([os.environ["RECWALK"], *line.split()], capture_output=True, text=True, cwd=ROOT, check=False)


def command(line):
    return json.loads(run(f"{line} --format json").stdout)


def assert_same(ours, printed):
    if isinstance(ours, bool | str):
        assert str(ours).lower() == printed.lower()
    elif isinstance(ours, Decimal):
        assert ours.as_tuple() == Decimal(printed).as_tuple()
    elif isinstance(ours, float):
        assert abs(Decimal(ours) - Decimal(printed)) <= Decimal("0.50001").scaleb(Decimal(printed).as_tuple().exponent)
    else:
        assert ours == Fraction(printed)


def assert_rows(result, line, left_out=()):
    rows = [dataclasses.asdict(result)] if dataclasses.is_dataclass(result) else list(result)
    for ours, printed in zip(rows, command(line), strict=True):
        assert set(ours) == set(printed) - set(left_out)
        for column, cell in ours.items():
            assert_same(cell, printed[column])


@pytest.mark.parametrize(
    ("call", "line"),
    [
        (series, "series"),
        (lambda: series("lattice-record-law", 20, m=3), "series lattice-record-law --m 3 --terms 20"),
        (lambda: series("exponential_above", x=0.1, digits=5), "series exponential-above --x 0.1 --digits 5"),
        (lambda: series("lattice-first-passage", guess=True), "series lattice-first-passage --guess"),
        (lambda: exact("exponential", 10), "exact --jumps exponential --steps 10"),
        (lambda: exact("lattice", range(2, 9, 2), digits=30), "exact --jumps lattice --steps 2..8 --digits 30"),
        (lambda: exact("stable:1.5", np.array([9, 4])), "exact --jumps stable:1.5 --steps 9,4"),
        (
            lambda: exact("discrete:2,1", [7, 3], walk="free", law="last_age"),
            "exact --jumps discrete:2,1 --steps 7,3 --walk free --law last-age",
        ),
        (
            lambda: exact("lattice", 1e6, law="records", at=[9, 4e5], digits=8),
            "exact --jumps lattice --steps 1e6 --law records --at 9,4e5 --digits 8",
        ),
        (lambda: exact("student:200", 50, law="records"), "exact --jumps student:200 --steps 50 --law records"),
        (lambda: density([0.4, "1/3", Fraction(1)], walk="free"), "density --at 0.4,1/3,1 --walk free"),
        (lambda: density(grid=4, inverse=True), "density --grid 4 --inverse"),
        (lambda: density(0.75, index=1.5, digits=4), "density --at 0.75 --index 1.5 --digits 4"),
        (lambda: density(quantiles=0.5), "density --quantiles 0.5"),
        (lambda: density(moments=[1, 2]), "density --moments 1,2"),
        (lambda: levy(1.5, digits=5), "levy --index 1.5 --digits 5"),
        (lambda: levy([2, "2/3"], amplitude_only=True), "levy --index 2,2/3 --amplitude-only"),
        (lambda: levy([2, 1], moments=[2, 3]), "levy --index 2,1 --moments 2,3"),
        (lambda: levy(1, function="records", grid=3), "levy --index 1 --function records --grid 3"),
        (
            lambda: levy(2, function="record-rate", grid=2, digits=5),
            "levy --index 2 --function record-rate --grid 2 --digits 5",
        ),
    ],
)
def test_results_are_those_of_the_command(call, line):
    result = call()
    assert_rows(result, line)
    assert pickle.loads(pickle.dumps(result)) == result
    assert " at 0x" not in repr(result)


def test_constants():
    rows = [{"name": name, **bounds._asdict()} for name, bounds in constants(enclose=True).items()]
    assert_rows(rows, "constants --enclose", ["equation", "description"])
    assert constants("q_free", digits=3) == {"Q_free": Decimal("0.627")}


def test_simulate(tmp_path):
    result, line = simulate("cauchy", 20, seed=3), "simulate --jumps cauchy --steps 20 --seed 3"
    assert_rows(result.to_pandas().to_dict("records"), line, ["steps"])
    assert_rows(result.law("longest-age"), f"{line} --law longest-age", ["steps"])
    assert pickle.loads(pickle.dumps(result)) == result == simulate("cauchy", 20, seed=3, threads=1)
    run(f"{line} --samples 5 --paths {tmp_path}/paths.csv")
    positions = pd.read_csv(tmp_path / "paths.csv", converters={"position": float})["position"]
    assert (simulate("cauchy", 20, 5, seed=3).paths() == positions.to_numpy().reshape(5, 21)).all()


@pytest.mark.parametrize(
    ("options", "flags"),
    [
        ({}, ""),
        ({"null": "blocks", "log": True, "lower": True}, "--null blocks --log --lower"),
        ({"period": 12, "samples": 999, "seed": 5, "missing": 372}, "--period 12 --samples 999 --seed 5 --missing 372"),
        ({"jumps": "exponential"}, "--jumps exponential"),
    ],
)
@pytest.mark.filterwarnings("ignore::recwalk.AssumptionWarning")
def test_analyze(options, flags):
    result, line = analyze(LAKE, **options), f"analyze data/synthetic-lake.csv {flags}"
    assert_rows(result.to_pandas().to_dict("records"), line, ["when"])
    assert " | ".join(result.record_labels) == command(line)[0]["when"]
    assert pickle.loads(pickle.dumps(result)) == result


def test_series_of_every_kind_keep_their_ties():
    values = [0.1, 0.3, 0.2, 0.3, 0.4, 0.1]
    kinds = [
        np.array(values),
        np.float32(values),
        pd.Series(values, dtype="float32"),
        pd.Series(values, dtype="Float64"),
    ]
    for kind in [*kinds, iter(values), [Decimal(str(x)) for x in values], [1, 3, 2, 3, 4, 1]]:
        assert analyze(kind) == analyze(values)
    assert analyze(values).record_times == (0, 1, 4)


def test_missing_values_dates_and_warnings():
    dated = pd.Series([1.0, np.nan, 3.0, 2.0], pd.date_range("2020-01-01", periods=4))
    for gapped, place in [(dated, "2020-01-02"), ([1, 2, None], "at 2"), (np.ma.masked_equal([1, 9, 3], 9), "at 1")]:
        with pytest.raises(ValueError, match=place):
            analyze(gapped)
    assert analyze(dated, drop_missing=True).record_labels == (dated.index[0], dated.index[2])
    with pytest.raises(ValueError, match="reverse"):
        analyze(dated[::-1], drop_missing=True)
    assert analyze(dated[::-1], drop_missing=True, reverse=True) == analyze(dated, drop_missing=True)
    with pytest.warns(recwalk.AssumptionWarning, match='null="independent"'):
        analyze(np.random.default_rng(1).normal(size=300), samples=99)


@pytest.mark.parametrize(
    ("call", "line"),
    [
        (lambda: constants(digits=20_001), "constants --digits 20001"),
        (lambda: constants("pi"), "constants pi"),
        (lambda: series("lattice-record-law"), "series lattice-record-law"),
        (lambda: series("lattice-first-passage", 2002), "series lattice-first-passage --terms 2002"),
        (lambda: exact("lattice", 3), "exact --jumps lattice --steps 3"),
        (lambda: exact("lattice", -2), "exact --jumps lattice --steps -2"),
        (lambda: exact("lattice", range(10**12)), "exact --jumps lattice --steps 0..1e7"),
        (lambda: exact("gaussian", 4, enclose=True), "exact --jumps gaussian --steps 4 --enclose"),
        (
            lambda: exact("lattice", 1e7, law="records", digits=5),
            "exact --jumps lattice --steps 1e7 --law records --digits 5",
        ),
        (lambda: exact(None, 2.5), "exact --jumps None --steps 2.5"),
        (lambda: density(float("nan")), "density --at nan"),
        (lambda: density(1e-9), "density --at 1e-9"),
        (lambda: density(grid=100_001), "density --grid 100001"),
        (lambda: levy([1, 3]), "levy --index 1,3"),
        (lambda: levy(1, digits=41), "levy --index 1 --digits 41"),
        (lambda: levy(1, at=1), "levy --index 1 --at 1"),
        (lambda: simulate("gaussian", 9, 0), "simulate --jumps gaussian --steps 9 --samples 0"),
        (
            lambda: simulate("gaussian", 9, seed=1, shard=(0, 2)),
            "simulate --jumps gaussian --steps 9 --seed 1 --shard 0/2 --out -",
        ),
        (lambda: analyze(LAKE, period=200), "analyze data/synthetic-lake.csv --period 200"),
    ],
)
def test_what_the_command_refuses_is_a_value_error(call, line):
    assert run(line).returncode == 2
    with pytest.raises(ValueError):
        call()


@pytest.mark.parametrize(
    "values", [[], [1], [1, np.inf], ["a", "b"], np.ones((3, 3)), LAKE.to_frame(), 5, "12", {1, 2}]
)
def test_what_is_no_series_is_a_value_error(values):
    with pytest.raises(ValueError):
        analyze(values)


def test_a_failed_computation_has_its_own_exception():
    with pytest.raises(recwalk.ComputationError) as failure:
        series("lattice-last-longest", 60, guess=True)
    assert str(failure.value) in run("series lattice-last-longest --terms 60 --guess").stderr
    assert isinstance(pickle.loads(pickle.dumps(failure.value)), recwalk.ComputationError)


def test_tables_convert_and_long_fractions_survive():
    law = exact("lattice", 4, law="records")
    assert law.to_numpy("probability").tolist() == [1 / 3, 1 / 2, 1 / 6] == list(law.to_pandas()["probability"])
    assert np.asarray(law).shape == (3, 3) and sum(law.to_pandas(exact=True)["probability"]) == 1
    long = series("exponential-propagator", 400, x="1e-20")
    assert long.coefficient[-1].denominator > 10**5000 and len(repr(long)) < 2000


def test_shards_merge_with_files_in_both_directions(tmp_path):
    shards = [simulate("gaussian", 100, seed=7, shard=(k, 3)) for k in (1, 2, 3)]
    run(f"simulate --jumps gaussian --steps 100 --seed 7 --shard 3/3 --out {tmp_path}/3.txt")
    assert merge([shards[1], tmp_path, shards[0]]) == simulate("gaussian", 100, seed=7)
    with pytest.raises(ValueError, match="missing shards: 1, 2"):
        merge(tmp_path / "3.txt")
    with pytest.warns(UserWarning, match="missing shards: 3"):
        assert merge(shards[:2], partial=True).counted < 100_000
    for k in (0, 1):
        shards[k].save(tmp_path / f"{k}.txt")
    assert_rows(merge(tmp_path).to_pandas().to_dict("records"), f"merge {tmp_path}", ["steps"])
    assert merge((ROOT / "tests/tests/released/shards").glob("format1-lattice-*")).jumps == "lattice"


@pytest.mark.parametrize(
    "call",
    [
        lambda **more: simulate("gaussian", 1000, 1e14, **more),
        lambda **more: constants(digits=6000, **more),
        lambda **more: exact("gaussian", 30_000, **more),
    ],
)
def test_an_interrupt_ends_the_call_and_its_work(call):
    # A shell's background job starts with SIGINT ignored.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    shares = []
    # The timer runs only because the call releases the interpreter's lock.
    threading.Timer(1, _thread.interrupt_main).start()
    with pytest.raises(KeyboardInterrupt):
        call(progress=shares.append)
    assert shares and all(0 <= share <= 1 for share in shares)
    for _ in range(300):
        before = time.process_time()
        time.sleep(0.2)
        if time.process_time() - before < 0.02:
            return
    pytest.fail("the work goes on")


def test_a_forked_process_can_compute():
    here = exact("exponential", 40)
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.apply_async(exact, ("exponential", 40)).get(60) == here


@pytest.mark.parametrize("order", ["recwalk, gmpy2, flint", "flint, gmpy2, recwalk"])
def test_other_users_of_gmp_share_the_process(order):
    checks = """
gmpy2.get_context().precision = 200
assert str(recwalk.constants(digits=50)["A_bridge"])[:45] == str(gmpy2.sqrt(gmpy2.const_pi()) / 2)[:45]
assert int(flint.fmpz(3) ** 999) == 3**999 == gmpy2.mpz(3) ** 999
"""
    subprocess.run([sys.executable, "-c", f"import {order}{checks}"], check=True)


def test_the_manual_and_its_dask_cluster(monkeypatch):
    monkeypatch.chdir(ROOT)
    for page in ["docs/python.md", "README.md"]:
        text = (ROOT / page).read_text().replace("\n```", "\n\n```")
        results = doctest.DocTestRunner().run(doctest.DocTestParser().get_doctest(text, {}, page, page, 0))
        assert results.attempted > 0 and results.failed == 0
