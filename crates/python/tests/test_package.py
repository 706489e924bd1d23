"""The installed package, against the command that RECWALK names."""

import _thread
import doctest
import multiprocessing
import os
import pickle
import signal
import stat
import subprocess
import sys
import threading
import time
from decimal import Decimal
from fractions import Fraction
from importlib import metadata

import numpy as np
import pandas as pd
import pytest
import recwalk
from command import ROOT, assert_rows, command, drawing, run
from recwalk import analyze, constants, density, exact, levy, merge, series, simulate

LAKE = pd.read_csv(ROOT / "data/synthetic-lake.csv", comment="#", index_col="month")["level"]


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
        ({"jumps": "gaussian", "walk": "free", "drift": "fit"}, "--jumps gaussian --walk free --drift fit"),
        ({"null": "independent", "detrend": True}, "--null independent --detrend"),
    ],
)
@pytest.mark.filterwarnings("ignore::recwalk.AssumptionWarning")
def test_analyze(options, flags):
    result, line = analyze(LAKE, **options), f"analyze data/synthetic-lake.csv {flags}"
    assert_rows(result.to_pandas().to_dict("records"), line, ["when", "null"])
    assert result.null == command(line)[0]["null"]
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
        analyze(np.random.default_rng(1).normal(size=300), null="increments", samples=99)


@pytest.mark.parametrize("values", [[], [1], [1, np.inf], ["a", "b"], np.ones((3, 3, 3)), 5, {1, 2}])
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
    with pytest.raises(ValueError, match="missing shards: 1-2"):
        merge(tmp_path / "3.txt")
    with pytest.warns(UserWarning, match="missing shards: 3"):
        assert merge(shards[:2], partial=True).counted < 100_000
    for k in (0, 1):
        shards[k].save(tmp_path / f"{k}.txt")
    assert_rows(merge(tmp_path).to_pandas().to_dict("records"), f"merge {tmp_path}", ["steps"])
    assert merge((ROOT / "tests/tests/suite/files/shards").glob("format1-lattice-*")).jumps == "lattice"


@pytest.mark.parametrize(
    "call",
    [
        lambda **more: simulate("gaussian", 1000, 1e14, **more),
        lambda **more: constants(digits=6000, **more),
        lambda **more: exact("gaussian", 30_000, **more),
        lambda **more: levy(0.2, function="meander", grid=2000, digits=40, **more),
        lambda **more: density(0.01, index=0.7, digits=20, **more),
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
    before = time.process_time()
    time.sleep(0.2)
    assert time.process_time() - before < 0.05, "the work goes on"
    assert_a_forked_process_computes()


@pytest.mark.parametrize(
    "call",
    [
        lambda: recwalk.evaluate("zeta(pi)", digits=10_000),
        lambda: recwalk.evaluate("gamma(1/3)", digits=100_000),
        lambda: constants(digits=20_000),
    ],
)
def test_an_interrupt_acts_within_a_second_even_in_a_long_step(call):
    signal.signal(signal.SIGINT, signal.default_int_handler)
    threading.Timer(0.3, _thread.interrupt_main).start()
    start = time.monotonic()
    with pytest.raises(KeyboardInterrupt):
        call()
    assert time.monotonic() - start < 1.3
    assert_a_forked_process_computes()


def assert_a_forked_process_computes():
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


def test_rounded_numbers_mix_with_floats_and_fractions():
    q = constants(digits=3)["Q_free"]
    assert q == 0.627 == pytest.approx(q) and q <= 0.627 and not q < 0.627 and q != 0.6271 and q > 0.0
    assert (q + 0.5, 2.0 * q, 1 - q - 0.25, np.float64(2) / q) == (0.627 + 0.5, 1.254, 0.373 - 0.25, 2 / 0.627)
    assert q - Fraction(1, 2) == Decimal("0.127") and -q + 1 == Decimal("0.373") and q in {Decimal("0.627")}
    assert repr(pickle.loads(pickle.dumps(q))) == "Decimal('0.627')"


def test_results_know_their_guarantee():
    results = [exact("lattice", 4), exact("lattice", [4], digits=5), exact("gaussian", 9), simulate("lattice", 4)]
    assert [result.guarantee for result in results] == ["exact", "proved", "estimated", None]


@pytest.mark.parametrize(
    ("call", "line"),
    [
        (lambda: density(grid=9), "density --grid 9"),
        (lambda: exact("lattice", 8), "exact --jumps lattice --steps 8"),
        (lambda: simulate("cauchy", 9, seed=1), "simulate --jumps cauchy --steps 9 --seed 1"),
        (lambda: simulate("cauchy", [9, 5], seed=1), "simulate --jumps cauchy --steps 9,5 --seed 1"),
        (
            lambda: simulate("cauchy", 9, seed=1).law("last_age"),
            "simulate --jumps cauchy --steps 9 --seed 1 --law last-age",
        ),
    ],
)
def test_plots_are_those_of_the_command(call, line, tmp_path):
    result = call()
    result.plot(tmp_path / "ours.svg")
    printed = drawing(run(f"{line} --plot -").stdout)
    assert drawing((tmp_path / "ours.svg").read_text()) == printed
    assert drawing(pickle.loads(pickle.dumps(result)).plot()._repr_svg_()) == printed
    assert result._repr_html_().startswith("<table>")


def test_users_text_stays_text_in_a_notebook():
    result = analyze(pd.Series([1, 3, 2, 5], name="<b>&"))
    assert "<b>" not in result.plot().svg and "&lt;b&gt;" in recwalk.Table(["<b>"], [["<b>"]])._repr_html_()


def test_a_shard_is_saved_as_the_command_saves(tmp_path):
    shard, file, pipe = simulate("lattice", 4, seed=1, shard=(1, 1)), tmp_path / "file", tmp_path / "pipe"
    file.touch(0o600)
    shard.save(file)
    assert stat.S_IMODE(file.stat().st_mode) == 0o600 and file.read_text() == shard.text
    for save in [simulate("lattice", 4, seed=2, shard=(1, 1)).save, exact("lattice", 4).plot]:
        with pytest.raises(FileExistsError):
            save(file)
    os.mkfifo(pipe)
    threading.Thread(target=shard.save, args=[pipe]).start()
    assert pipe.read_text() == shard.text and pipe.is_fifo()
    with pytest.raises(FileNotFoundError):
        merge(tmp_path / "absent")
    with pytest.raises(OSError):
        shard.save(tmp_path / "absent/file")


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces the limit")
def test_a_lack_of_memory_does_not_kill_the_interpreter():
    program = """
import resource, recwalk
resource.setrlimit(resource.RLIMIT_AS, (4_000_000_000,) * 2)
assert recwalk.simulate("cauchy", 2e7, 8, threads=8).counted == 8
"""
    subprocess.run([sys.executable, "-c", program], check=True)


def test_the_wheel_holds_the_licences_of_what_it_links():
    assert {"LGPL-3.0.txt", "GPL-3.0.txt", "LICENSE-MIT"} <= {file.name for file in metadata.files("recwalk")}


def test_the_manual_and_its_dask_cluster(monkeypatch, tmp_path):
    (tmp_path / "data").symlink_to(ROOT / "data")
    monkeypatch.chdir(tmp_path)
    for page in ["docs/python.md", "docs/tutorial.md", "README.md"]:
        text = (ROOT / page).read_text().replace("\n```", "\n\n```")
        results = doctest.DocTestRunner().run(doctest.DocTestParser().get_doctest(text, {}, page, page, 0))
        assert results.attempted > 0 and results.failed == 0
