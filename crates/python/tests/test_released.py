"""A program written against the package at commit 5ec19ba. Add to these tests, and never edit them."""

import dataclasses
import pickle
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import recwalk

SHARDS = Path(__file__).parents[3] / "tests/tests/released/shards"


def test_constants():
    assert recwalk.constants("Q_bridge", digits=8) == {"Q_bridge": Decimal("0.65430371")}
    value, lower, upper = bounds = recwalk.constants(digits=8, enclose=True, threads=1, progress=False)["Q_free"]
    assert isinstance(bounds, recwalk.Enclosure) and lower < upper == value == bounds.value
    assert len(recwalk.constants()) >= 8 and isinstance(recwalk.__version__, str)


def test_series():
    assert {"name", "equation", "parameter", "description"} <= set(recwalk.series().columns)
    assert recwalk.series("lattice-record-law", 5, m=2).coefficient == (0, 0, Fraction(1, 4), 0, Fraction(3, 16))
    assert recwalk.series("exponential_above", terms=4, x="1/2", digits=3)["coefficient"][3] == Decimal("0.141")
    assert len(recwalk.series("lattice-capped-passage", ell=3)) == 10
    rule = recwalk.series("exponential-first-passage", 60, guess=True)
    assert rule == recwalk.Recurrence("(2n + 2) a(n + 1) = (2n - 1) a(n)", 1, 1, 1, 60)


def test_exact():
    means = recwalk.exact("exponential", 10)
    assert means == recwalk.Means(10, Fraction(77691, 24310), Fraction(8626, 12155), Fraction(29297, 4420))
    assert dataclasses.asdict(means)["steps"] == 10 and isinstance(means.mean_records, Fraction)
    table = recwalk.exact(jumps="gaussian", steps=np.array([10, 40]), digits=5)
    assert table.mean_records == (Decimal("3.1790"), Decimal("6.0080"))
    assert isinstance(table.mean_records[0], Decimal) and table.mean_records[0] + 1 == Decimal("4.179")
    law = recwalk.exact("lattice", 1e7, law="records", at=[2000], digits=6, walk="bridge", enclose=True)
    assert list(law) == [{"steps": 10**7, "value": 2000, "probability": Decimal("0.000359517")}]
    assert any(recwalk.exact("student:200", 50, law="records").is_upper_bound)


def test_tables():
    law = recwalk.exact("lattice", range(4, 5), law="records")
    assert isinstance(law, recwalk.Table) and law.columns == ("steps", "value", "probability")
    assert (
        law == recwalk.Table(law.columns, zip(law.steps, law.value, law.probability)) == pickle.loads(pickle.dumps(law))
    )
    assert law.to_numpy().shape == np.asarray(law).shape == law.to_pandas().shape == (3, 3)
    assert law.to_numpy("probability")[1] == 0.5 and sum(law.to_pandas(exact=True)["probability"]) == 1
    with pytest.raises(KeyError):
        law["none"]


def test_density():
    assert list(recwalk.density(0.4, digits=4)) == [
        {"r": Fraction(2, 5), "pdf": Decimal("1.370"), "cdf": Decimal("0.1343")}
    ]
    assert recwalk.density(at=1, walk="free").pdf == (Decimal("Infinity"),)
    assert recwalk.density(grid=5, inverse=True).v == (2, 3, 4, 5, 6)
    assert recwalk.density(quantiles=["0.1342716"], digits=3).r == (Decimal("0.400"),)
    assert recwalk.density(moments=1, index=1, digits=4).moment == (Decimal("0.6374"),)


def test_levy():
    assert recwalk.levy(1, digits=3) == recwalk.LevyConstants(1, Decimal("0.959"), Decimal("0.657"), Decimal("0.637"))
    assert recwalk.levy(1.5, amplitude_only=True).prob_last_longest is None
    assert recwalk.levy([2, "2/3"], amplitude_only=True, digits=3).mu == (2, Fraction(2, 3))
    assert recwalk.levy(2, moments=[2], digits=3).moment == (Decimal("1.00"),)
    curve = recwalk.levy(1.5, function="meander", at=[1], digits=5)
    assert (curve.at, curve.value) == ((1,), (Decimal("0.43381"),))
    assert recwalk.levy(2, function="record_rate", grid=2, digits=3)["at"] == (Fraction(1, 4), Fraction(3, 4))


def test_simulate_and_merge(tmp_path):
    run = recwalk.simulate("lattice", 10, 1e4, seed=1, walk="bridge", sampler="exact")
    assert isinstance(run, recwalk.Simulation) and isinstance(run.mean_records, recwalk.Measurement)
    assert (run.jumps, run.walk, run.sampler, run.steps, run.seed) == ("lattice", "bridge", "exact", 10, 1)
    estimate, std_error = run.prob_last_longest
    assert abs(estimate - 7 / 9) < 4 * std_error and run.samples == run.counted == 10_000
    assert {"value", "probability", "std_error"} <= set(run.law("last-age").columns)
    assert run.paths().shape == (10_000, 11) and len(run.to_pandas()) == 3

    shards = [recwalk.simulate("lattice", 10, 1e4, seed=1, shard=part) for part in [(1, 2), "2/2"]]
    recwalk.Shard(shards[0].text).save(tmp_path / "first.txt")
    assert recwalk.merge([tmp_path, pickle.loads(pickle.dumps(shards[1]))]) == run
    with pytest.warns(UserWarning):
        assert recwalk.merge(shards[0], partial=True).counted < 10_000
    assert recwalk.merge(SHARDS.glob("format2-discrete-*")).counted == 5000


def test_analyze():
    values = pd.Series([3.1, 4.6, np.nan, 2.2, -99, 5.0, 4.9, 7.3, 1.8, 6.4], index=list("abcdefghij"))
    result = recwalk.analyze(values, drop_missing=True, missing=-99, samples=999, seed=2)
    assert isinstance(result, recwalk.Analysis) and isinstance(result.records, recwalk.Test)
    assert (result.record_times, result.record_labels) == ((0, 1, 3, 5), ("a", "b", "f", "h"))
    assert (result.samples, result.block, result.last_age.observed, result.longest_age.observed) == (999, None, 2, 2)
    test = result.records
    assert test.p_value == min(1, 2 * test.p_low, 2 * test.p_high) and test.p_error > 0 and test.expected_error > 0
    assert test.expected == pytest.approx(sum(row["value"] * row["probability"] for row in test.law))
    assert list(result.to_pandas()["statistic"]) == ["records", "longest_age", "last_age"]
    series = [1, 3, 2, 5, 4, 8]
    assert recwalk.analyze(series, null="blocks", block=2, log=True, period=2, lower=True, detrend=True).block == 2
    assert recwalk.analyze(series, jumps="cauchy", walk="free", reverse=True, keep_order=True).samples is None
    with pytest.warns(recwalk.AssumptionWarning):
        recwalk.analyze(series, jumps="lattice", walk="free")


def test_errors():
    with pytest.raises(ValueError):
        recwalk.exact("lattice", 3)
    with pytest.raises(recwalk.ComputationError):
        recwalk.series("lattice-last-longest", 60, guess=True)
    assert issubclass(recwalk.ComputationError, RuntimeError)
