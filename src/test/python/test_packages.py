"""SPSS, Stata and SAS files as ReadStat writes them, and Parquet as DuckDB does."""

import struct

import duckdb
import numpy as np
import pandas as pd
import pyreadstat
import pytest

from package_files import table
from support import command, decsvm, run

FIT = ["train", "--label", "outcome", "--reg-param", 0.01, "--data"]
STAGES = {1: "early", 2: "middle", 3: "late"}
WRITERS = {"sav": pyreadstat.write_sav, "dta": pyreadstat.write_dta}


def staged(rows=300):
    random = np.random.default_rng(rows)
    stage = random.integers(1, 4, rows)
    days = random.integers(0, 8, rows)
    return pd.DataFrame(
        {"stage": stage, "days": days, "outcome": 1 * (random.normal(stage + days / 9) > 2.5)}
    )


def margins(folder, data):
    output = ["--output", "out.csv", "--overwrite"]
    command("predict", "--model", "m", "--data", data, *output, cwd=folder)
    return pd.read_csv(folder / "out.csv").margin


@pytest.mark.parametrize("ending", WRITERS)
def test_a_column_is_the_same_whichever_values_a_file_labels(tmp_path, ending):
    def write(name, rows, labels):
        WRITERS[ending](rows, tmp_path / name, variable_value_labels={"stage": labels})
        return name

    rows = staged()
    fit = decsvm(*FIT, write("a", rows, STAGES), "--model", "m", cwd=tmp_path)
    expected = margins(tmp_path, "a")
    assert fit["coefficients"]["stage=late"] > 0

    stray = rows.assign(stage=[7, *rows.stage[1:]])
    backwards = {4 - code: word for code, word in STAGES.items()}
    rows.to_csv(tmp_path / "codes.csv", index=False)
    for other in [
        write("stray", stray, STAGES),
        write("partly", rows, {1: "early"}),
        write("german", rows, {1: "früh", 2: "mittel", 3: "spät"}),
        write("recoded", rows.assign(stage=4 - rows.stage), backwards),
        "codes.csv",
    ]:
        assert list(margins(tmp_path, other)[1:]) == list(expected[1:]), other
    assert decsvm(*FIT, "stray", "codes.csv", cwd=tmp_path)["features"] == 5


@pytest.mark.parametrize("flags", [[], ["--positive", 1], ["--positive", "Died"]], ids=str)
def test_the_larger_code_is_positive_and_a_labelled_refusal_is_named(tmp_path, flags):
    rows = staged().replace({"days": {7: 9}})
    labels = {"outcome": {0: "Survived", 1: "Died"}, "days": {9: "Refused"}}
    pyreadstat.write_sav(rows, tmp_path / "t.sav", variable_value_labels=labels)
    rows.to_csv(tmp_path / "t.csv", index=False)
    fit = decsvm(*FIT, "t.sav", *flags, cwd=tmp_path)
    assert fit["positive"] == "Died"
    assert fit["coefficients"] == pytest.approx(decsvm(*FIT, "t.csv", cwd=tmp_path)["coefficients"])
    assert any("'days'" in each and "9 = 'Refused'" in each for each in fit["warnings"])


def repeated(folder, data):
    """The cells of the columns that a model of age alone does not use."""
    table(60).to_csv(folder / "clean.csv", index=False)
    decsvm(*FIT, "clean.csv", "--columns", "age", "--model", "m", cwd=folder)
    margins(folder, data)
    return pd.read_csv(folder / "out.csv", dtype=str, keep_default_na=False)


def sas7bdat(folder, rows, **formats):
    pyreadstat.write_dta(rows, folder / "t.dta", variable_format=formats)
    run("readstat", "t.dta", "t.sas7bdat", cwd=folder)
    return bytearray((folder / "t.sas7bdat").read_bytes())


def test_deleted_rows_of_a_sas7bdat_are_passed_over(tmp_path):
    rows = pd.DataFrame({"age": np.arange(10.0), "seat": np.arange(10.0)})
    file = sas7bdat(tmp_path, rows)
    page = len(file) - struct.unpack_from("<i", file, 200)[0]
    struct.pack_into("<q", file, file.index(b"\xf7\xf7\xf7\xf7") + 56, 2)
    struct.pack_into("<h", file, page + 32, 384)
    file[page + 40 + 16 * len(rows)] = 0b0101_0000
    (tmp_path / "t.sas7bdat").write_bytes(file)
    assert list(repeated(tmp_path, "t.sas7bdat").seat) == list("02456789")


@pytest.mark.parametrize("code", [0, 204])
def test_a_sas7bdat_with_no_one_encoding_is_windows_1252(tmp_path, code):
    file = sas7bdat(tmp_path, pd.DataFrame({"age": [50.0], "town": ["Gen_ve"]}))
    file[70] = code
    (tmp_path / "t.sas7bdat").write_bytes(file.replace(b"Gen_ve", "Genève".encode("cp1252")))
    assert list(repeated(tmp_path, "t.sas7bdat").town) == ["Genève"]


def test_a_transport_file_may_be_padded_with_zeros(tmp_path):
    pyreadstat.write_xport(pd.DataFrame({"age": [50.0] * 3, "ward": ["abc"] * 3}), tmp_path / "t")
    file = (tmp_path / "t").read_bytes()
    (tmp_path / "t").write_bytes(file.rstrip(b" ").ljust(len(file), b"\0"))
    assert list(repeated(tmp_path, "t").ward) == ["abc"] * 3


def test_predict_keeps_a_parquet_interval(tmp_path):
    duckdb.sql(f"COPY (SELECT 50 age, INTERVAL 3 DAY stay) TO '{tmp_path}/t.parquet'")
    repeated(tmp_path, "t.parquet")
    command("predict", "--model", "m", "--data", "t.parquet", "--output", "o.parquet", cwd=tmp_path)
    assert list(pd.read_parquet(tmp_path / "o.parquet").stay) == ["P0M3DT0.000S"]
