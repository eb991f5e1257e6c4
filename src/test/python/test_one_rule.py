"""Drawn tables, in two formats, get the same margins from everything that scores."""

import sqlite3
import sys
from ast import literal_eval

import duckdb
import numpy as np
import pandas as pd
import pyreadstat
import pytest

from support import command, decsvm, jvm, run
from test_export_property import IN_JPMML

DICTIONARY = "column,min,max,values\ndose,-20,20,\nage,30,70,\nstage,,,I|II|III\nlabel,,,0|1\n"
MAPPING = "column,from,values,factor\nstage,stadio,1=I|2=II|3=III|4=IV,\ndose,dosis,,10\n"


def drawn(random, rows=300):
    """With missing values, a code for them, text among numbers, and what the dictionary lacks."""
    dose, age = random.normal(size=rows).round(2), random.normal(50, 12, rows).round()
    stage = random.integers(1, 5, rows)
    odd = random.random((3, rows)) < 0.08
    risk = dose + (age - 50) / 12 + stage / 2 + odd.sum(0) - 1.5
    return pd.DataFrame(
        {
            "dosis": np.where(odd[0], np.nan, dose),
            "age": np.where(odd[1], random.choice(["-99", "old", ""], rows), age.astype(str)),
            "stadio": np.where(odd[2], np.nan, stage),
            "label": 1 * (random.logistic(size=rows) < risk),
        }
    )


def in_the_stage(folder):
    java = jvm()
    spark = getattr(java.org.apache.spark.sql, "SparkSession$").__getattr__("MODULE$").builder()
    rows = spark.getOrCreate().read().option("header", True).csv(str(folder / "t.csv"))
    scored = java.decsvm.ml.DeCSVMModel.load(str(folder / "m")).transform(rows)
    return [row.getAs("rawPrediction").apply(1) for row in scored.collectAsList()]


@pytest.mark.parametrize("seed", range(4))
def test_all_give_the_margins_of_training(tmp_path, seed):
    own = drawn(np.random.default_rng(seed))
    own.to_csv(tmp_path / "own.csv", index=False)
    write = [pyreadstat.write_sav, pyreadstat.write_dta, pd.DataFrame.to_parquet][seed % 3]
    write(own, tmp_path / "own.other")
    (tmp_path / "d.csv").write_text(DICTIONARY)
    (tmp_path / "map.csv").write_text(MAPPING)
    reading = ["--mapping", "map.csv", "--model", "m", "--overwrite", "--data"]
    flags = ["--dictionary", "d.csv", "--missing", -99, "--gaps", ["mark", "fill"][seed % 2]]
    flags += ["--loss", "logistic", "--reg-param", 1e-3, "--elastic-net-param", 0]

    margins = []
    for name in ("own.csv", "own.other"):
        fit = decsvm("train", *flags, "--no-standardization", *reading, name, cwd=tmp_path)
        command("predict", "--output", "out.csv", *reading, name, cwd=tmp_path)
        margins.append(pd.read_csv(tmp_path / "out.csv").margin.to_numpy())
    # Training's own margins are behind its objective.
    loss = np.logaddexp(0, (1 - 2 * own.label) * margins[1]).mean()
    penalty = 1e-3 / 2 * sum(value**2 for value in fit["coefficients"].values())
    assert loss + penalty == pytest.approx(fit["objective"], rel=1e-9)

    # The study's table, with a column that has a result's name.
    stage = own.stadio.map({1: "I", 2: "II", 3: "III", 4: "IV"})
    study = pd.DataFrame({"dose": (10 * own.dosis).round(1), "age": own.age, "stage": stage})
    study.assign(margin=9.0).to_csv(tmp_path / "t.csv", index=False)
    query = command("export", "--model", "m", "--to", "sql", "--table", "t", cwd=tmp_path)
    lite, duck = sqlite3.connect(":memory:"), duckdb.connect()
    pd.read_csv(tmp_path / "t.csv").to_sql("t", lite, index=False)
    duck.execute(f"CREATE TABLE t AS FROM '{tmp_path}/t.csv'")
    for database in (lite, duck):
        rows = database.execute(query).fetchall()
        margins.append([row[-3] for row in rows])
        assert [row[-2] for row in rows] == pytest.approx(1 / (1 + np.exp(-margins[1])))
    command("export", "--model", "m", "--to", "pmml", "--output", "t.pmml", cwd=tmp_path)
    margins.append(
        np.ravel(literal_eval(run(sys.executable, "-c", IN_JPMML, "margin", cwd=tmp_path)))
    )
    margins.append(in_the_stage(tmp_path))

    for other in margins:
        assert other == pytest.approx(margins[1], abs=1e-9)
