"""What ReadStat and pandas write, in files of many pages and blocks, is read as the CSV is."""

import json
import os
import subprocess
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pandas as pd
import pyreadstat
import pytest

from package_files import table, write_all
from support import ROOT, SAMPLE, command


def train(*words):
    flags = ["--label", "outcome", "--reg-param", 0.01, "--bandwidth", 0.5, "--tol", 1e-8]
    return json.loads(command("train", "--json", *flags, "--data", *words))


def test_all_formats_together_give_the_model_of_the_csv_file(jar, tmp_path):
    clean = train(write_all(tmp_path, rows=3000))
    # Old Stata records no encoding.
    old = {tmp_path / "pandas-114.dta"}
    for files, flags in [(set(tmp_path.iterdir()) - old, []), (old, ["--encoding", "latin1"])]:
        together = train(*sorted(files), "--num-nodes", 1, *flags)
        assert together["rows"] == 3000 * len(files)
        assert together["coefficients"] == pytest.approx(clean["coefficients"], rel=1e-3)
        assert together["objective"] == pytest.approx(clean["objective"], rel=1e-7)


def test_very_long_strings_and_partial_labels(jar, tmp_path):
    rows = table(200)[["age", "outcome"]].assign(note=["x" * 300 + "é" * n for n in range(200)])
    labels = {"age": {float(rows.age[0]): "the first"}}
    pyreadstat.write_sav(rows, tmp_path / "a.sav", variable_value_labels=labels, row_compress=True)
    fit = train(tmp_path / "a.sav", "--ignore", "note", "--model", tmp_path / "m")
    assert "age" in fit["coefficients"]
    assert "'age' is read by its numbers" in str(fit["warnings"])
    predict = ["predict", "--model", "m", "--data", "a.sav", "--output", "out.csv"]
    command(*predict, cwd=tmp_path)
    assert list(pd.read_csv(tmp_path / "out.csv")["note"]) == list(rows.note)


@pytest.mark.parametrize("memory", ["300m", "40m"])
def test_a_small_heap_is_named(jar, memory):
    done = subprocess.run(
        [ROOT / "jobs/decsvm", "train", "--data", SAMPLE],
        env={**os.environ, "DECSVM_MEMORY": memory},
        capture_output=True,
        text=True,
    )
    assert done.returncode == 1
    assert "DECSVM_MEMORY" in done.stderr
    assert "\tat " not in done.stderr


@pytest.mark.skipif("DECSVM_DATA" not in os.environ, reason="needs the public data")
def test_stroke_sites_in_three_forms_give_the_model_of_the_clean_files(jar, tmp_path):
    stroke = Path(os.environ["DECSVM_DATA"]) / "stroke"
    clean = {name: stroke / f"{name}.csv" for name in ("italy", "poland", "swiss")}
    italy, poland, swiss = (pd.read_csv(file) for file in clean.values())
    italy.astype({"sex": "category"}).to_stata(tmp_path / "italy.dta", write_index=False)
    pyreadstat.write_sav(poland, tmp_path / "poland.sav")
    swiss = swiss.assign(sex=swiss.sex.map({"F": "W", "M": "M"}), sbp=swiss.sbp / 10)
    swiss.rename(columns={"sex": "Geschlecht", "sbp": "cmHg"}).to_csv(
        tmp_path / "swiss.csv", sep=";", decimal=",", index=False
    )
    (tmp_path / "map").write_text("column,from,values,factor\nsex,Geschlecht,W=F,\nsbp,cmHg,,10\n")
    own = {
        "italy": ["italy.dta"],
        "poland": ["poland.sav"],
        "swiss": ["swiss.csv", "--mapping", "map"],
    }
    (tmp_path / "edges").write_text("italy poland\npoland swiss\nswiss italy\n")
    (tmp_path / "secret").write_text("the same at all three sites")

    def study(name, data):
        shared = "--label occode --positive 1,2 --ignore patid --reg-param 0.01 --tol 1e-7 --json"
        where = ["--edges", "edges", "--mailbox", f"{name}-mail", "--state", f"{name}-state"]

        where += ["--exact", "--secret", "secret", *shared.split()]

        def site(each):
            own = ["--name", each, "--log", f"{each}.log", "--data", *data[each]]
            return json.loads(command("site", *own, *where, cwd=tmp_path))

        with ThreadPoolExecutor(3) as pool:
            return list(pool.map(site, data))[0]

    expected = study("clean", {name: [file] for name, file in clean.items()})
    fit = study("own", own)
    assert fit["objective"] == pytest.approx(expected["objective"], rel=1e-6)
    assert fit["coefficients"] == pytest.approx(expected["coefficients"], abs=2e-3)
