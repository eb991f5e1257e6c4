"""Exported models, in engines that we did not write."""

import csv
import random
import sqlite3
import sys
from ast import literal_eval

import duckdb
import pytest

from support import command, run

NUMBER, CATEGORY = 'weight "kg" `x`; --', "order"
KINDS = ["o'brien", "back\\slash", "${spark.master}", "Île <&>", "7"]
LABELS = ["it's fine", 'very "ill"']

# In a process of its own, since pypmml and PySpark each start a JVM.
IN_PYPMML = """
import sys
from pypmml import Model
model = Model.load(sys.argv[1])
rows, columns = eval(sys.stdin.read())
results = [model.predict(dict(zip(columns, row))) for row in rows]
print([(result["margin"], result["probability"], result["prediction"]) for result in results])
Model.close()
"""

COLUMNS = ["age", NUMBER, CATEGORY]
NEW = [
    *[(40.0 + at, 70.5, kind) for at, kind in enumerate(KINDS)],
    (None, 90.0, " O'BRIEN "),
    (-999.0, None, "never seen"),
    (60.0, 60.0, None),
    (1e6, 60.0, "7.0"),
]


def write(path, rows):
    with open(path, "w", newline="") as file:
        csv.writer(file).writerows(rows)


@pytest.fixture(scope="module")
def folder(jar, tmp_path_factory):
    folder = tmp_path_factory.mktemp("export")
    draw = random.Random(1)
    rows = [[*COLUMNS, "label"]]
    for _ in range(400):
        age, weight, kind = draw.gauss(50, 10), draw.gauss(75, 9), draw.randrange(5)
        risk = (age - 50) / 10 + (weight - 75) / 9 + kind - 2 + draw.gauss(0, 1)
        rows.append([round(age), round(weight, 1), KINDS[kind], LABELS[risk > 0]])
    write(folder / "train.csv", rows)
    write(folder / "new.csv", [COLUMNS, *NEW])
    train = "train --data train.csv --reg-param 0.002 --missing -999 --threshold 0.2 --model m"
    command(*train.split(), cwd=folder)
    command("predict", "--model", "m", "--data", "new.csv", "--output", "out.csv", cwd=folder)
    return folder


def export(folder, *flags):
    return command("export", "--model", "m", *flags, cwd=folder)


def assert_as_predict(folder, results):
    with open(folder / "out.csv") as file:
        expected = list(csv.DictReader(file))
    assert len(results) == len(NEW) and len({row["margin"] for row in expected}) == len(NEW)
    for (margin, probability, prediction), row in zip(results, expected, strict=True):
        assert margin == pytest.approx(float(row["margin"]), abs=1e-9)
        assert probability == pytest.approx(float(row["probability"]), abs=1e-9)
        assert prediction == row["prediction"]


@pytest.mark.parametrize("engine", [sqlite3, duckdb], ids=["SQLite", "DuckDB"])
def test_sql(folder, engine):
    database = engine.connect(":memory:")
    names = ['"' + name.replace('"', '""') + '"' for name in COLUMNS]
    database.execute("CREATE TABLE visits ({} DOUBLE, {} DOUBLE, {} VARCHAR)".format(*names))
    database.executemany("INSERT INTO visits VALUES (?, ?, ?)", NEW)
    rows = database.execute(export(folder, "--to", "sql", "--table", "visits")).fetchall()
    assert_as_predict(folder, [row[-3:] for row in rows])


@pytest.mark.parametrize("dialect", ["standard", "spark"])
def test_spark_sql(spark, folder, dialect):
    query = export(folder, "--to", "sql", "--table", "visits", "--dialect", dialect)
    spark.conf.set("spark.sql.ansi.doubleQuotedIdentifiers", dialect == "standard")
    spark.createDataFrame(NEW, COLUMNS).createOrReplaceTempView("visits")
    assert_as_predict(folder, [tuple(row)[-3:] for row in spark.sql(query).collect()])


def test_pmml(folder):
    export(folder, "--to", "pmml", "--output", "model.pmml")
    printed = run(
        sys.executable, "-c", IN_PYPMML, folder / "model.pmml", stdin=repr((NEW, COLUMNS))
    )
    assert_as_predict(folder, literal_eval(printed))
