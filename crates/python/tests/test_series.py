"""A user's series: files, indexes of time, and tables of many."""

import pickle
import shlex
import warnings

import numpy as np
import pandas as pd
import pytest
import recwalk
from command import ROOT, assert_rows
from recwalk import analyze

STATIONS = ROOT / "data/synthetic-stations.csv"
FRAME = pd.read_csv(STATIONS, comment="#", index_col="year")
VALUES = [3.0, 5.0, 4.0, 7.0]
DAYS = pd.date_range("2001-12-30", periods=4)


@pytest.mark.parametrize(
    "index",
    [
        [2001, 2002, 2003, 2004],
        range(2001, 2005),
        [2001.25, 2001.5, 2001.75, 2002.0],
        [200111, 200112, 200201, 200202],
        ["2001", "2002", "2003", "2004"],
        ["Nov 99", "Dec 99", "Jan 00", "Feb 00"],
        ["12/30/2001", "12/31/2001", "01/01/2002", "01/02/2002"],
        pd.Index([1, 2, 3, 4], name="time"),
        pd.CategoricalIndex(["2001-01", "2001-02", "2001-03", "2001-04"]),
        DAYS,
        DAYS.date,
        DAYS - DAYS[0],
        pd.date_range("2020-10-25 01:30", periods=4, freq="30min", tz="Europe/Paris"),
        pd.period_range("2001-07", periods=4, freq="Q"),
        pd.period_range("2001-12-20", periods=4, freq="W"),
        pd.period_range("2001", periods=4, freq="Y"),
        pd.MultiIndex.from_tuples([(2001, 11), (2001, 12), (2002, 1), (2002, 2)]),
    ],
)
def test_any_index_of_times_must_run_forwards(index):
    series = pd.Series(VALUES, index)
    result = analyze(series, samples=99)
    assert result.record_labels == tuple(series.index[[0, 1, 3]]) and not result.notes
    with pytest.raises(ValueError, match="reverse=True"):
        analyze(series.iloc[::-1])
    with pytest.raises(ValueError, match="sort=True"):
        analyze(series.iloc[[2, 3, 0, 1]])
    assert analyze(series.iloc[::-1], reverse=True, samples=99) == result
    assert analyze(series.iloc[[2, 3, 0, 1]], sort=True, samples=99) == result
    assert analyze(series.iloc[::-1], keep_order=True).record_times == (0,)


def test_row_numbers_are_no_times():
    assert "not checked" in repr(analyze(pd.Series(VALUES)))
    turned = pd.Series(VALUES[::-1])[::-1]
    with pytest.raises(ValueError, match="reverse=True.*keep_order=True"):
        analyze(turned)
    assert analyze(turned, keep_order=True).record_labels == (3, 2, 0)
    frame = pd.DataFrame({"level": [*VALUES, 2, 6, 1]})
    assert analyze(frame.reset_index(names="Unnamed: 0")).records == analyze(frame["level"]).records


def test_the_null_that_fits_is_named():
    noise = np.random.default_rng(1).normal(size=300)
    result = analyze(noise)
    assert result.null == "independent" and 'null="independent"' in result.notes[-1]
    with pytest.warns(recwalk.AssumptionWarning):
        assert analyze(noise, null="increments").null == "increments"


@pytest.mark.filterwarnings("ignore::recwalk.AssumptionWarning")
def test_every_layout_of_many_series_gives_the_rows_of_the_command():
    options = {"null": "independent", "samples": 999}
    result = analyze(FRAME, **options)
    line = f"analyze {shlex.quote(str(STATIONS))} --all-columns --null independent --samples 999"
    assert_rows(result.to_pandas().to_dict("records"), line, ["null"])
    long = FRAME.reset_index().melt("year", var_name="station").dropna()
    others = [
        analyze(FRAME.reset_index(), **options),
        analyze(recwalk.read(STATIONS, all_columns=True), **options),
        analyze(STATIONS, all_columns=True, **options),
        analyze(long, each="station", **options),
        analyze(long.set_index(["station", "year"])["value"], each="station", **options),
        pickle.loads(pickle.dumps(result)),
    ]
    assert all(other == result for other in others)
    assert analyze(FRAME.to_numpy(), **options).records == result.records
    assert result.by_series.series[::3] == tuple(FRAME.columns)
    with pytest.raises(ValueError, match='where="station=Coast"'):
        analyze(long)
    one = analyze(long, where={"station": "Island"}, **options)
    assert one == analyze(FRAME["Island"], drop_missing=True, **options)
    assert one.records.observed == result.by_series.observed[12]


def test_seasons_become_series():
    months = pd.Series(np.arange(40.0), pd.period_range("2001-03", periods=40, freq="M"))
    result = analyze(months, each_season=True, period=12, null="independent")
    assert result.by_series.series[0] == "January" and result.records_minus_lower.observed == 40 - 12


def test_a_file_is_read_as_the_command_reads_it(tmp_path):
    file = tmp_path / "prices.csv"
    file.write_text('Date,Price,Open\nMar 22,"1,310.50",1\nFeb 22,NA,3\nJan 22,"1,301.25",2\n')
    with pytest.raises(ValueError, match=r"column.*reverse=True.*drop_missing=True"):
        recwalk.read(file)
    data = recwalk.read(file, column="Price", reverse=True, drop_missing=True)
    assert (list(data), data.labels, len(data)) == ([1301.25, 1310.5], ("Jan 22", "Mar 22"), 2)
    assert data.to_pandas().to_dict() == {"Jan 22": 1301.25, "Mar 22": 1310.5}
    assert analyze(data).record_labels == data.labels and pickle.loads(pickle.dumps(data)) == data
    with pytest.raises(FileNotFoundError):
        recwalk.read(tmp_path / "none.csv")


def test_a_workbook_keeps_its_dates(tmp_path):
    pd.DataFrame({"day": DAYS, "level": VALUES}).to_excel(tmp_path / "lake.xlsx", index=False, startrow=2, startcol=1)
    data = recwalk.read(tmp_path / "lake.xlsx")
    assert (data.name, list(data), data.labels) == ("level", VALUES, tuple(DAYS.astype(str)))


def test_markers_and_bad_values_are_named():
    series = pd.Series([3.1, -9999, 4.2, 2.5], [2001, 2002, 2003, 2004])
    with pytest.raises(ValueError, match="at 2002.*missing=-9999"):
        analyze(series)
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert analyze(series, missing=-9999).last_age.observed == 1
        assert analyze(series, keep_markers=True).longest_age.observed == 2
    for values, place in [([1, 2, "3x4"], "at 2"), (pd.DataFrame({"a": [1, 2], "b": [1, np.inf]}), "at 1 in column b")]:
        with pytest.raises(ValueError, match=place):
            analyze(values)


@pytest.mark.parametrize("kind", [np.float64, np.float32, np.longdouble])
def test_values_do_not_depend_on_how_numpy_prints(kind):
    values = np.array([1, np.nextafter(kind(1), kind(2)), 0.5], kind)
    with np.printoptions(legacy="1.13", precision=2):
        assert analyze(values).record_times == analyze(list(values)).record_times == (0, 1)
