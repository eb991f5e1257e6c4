"""Generated awkward tables, loaded as each engine's users would, must score as predict does."""

import csv
import glob
import os
import random
import shutil
import sqlite3
import sys
import tempfile
from ast import literal_eval
from pathlib import Path

import duckdb
import pandas as pd
import psycopg
import pytest

from support import command, free_port, run

NAMES = ["Age", "select", "dose (mg)", 'the "x"', "Größe", "a.b", "user", "o'clock", "2nd"]
CATEGORIES = ["two  spaces", " padded ", "o'brien", "Île", "a,b", "x<y&z", "UPPER", "tab\there"]
SCRIPTS = ["İstanbul", "ΑΘΗΝΑΣ", "Москва", "東京", "Straße", "القاهرة"]

# In a process of its own, since the evaluator starts a JVM.
IN_JPMML = """
import csv, sys
from jpmml_evaluator import make_evaluator
evaluator = make_evaluator("t.pmml").verify()
rows = csv.DictReader(open("t.csv", newline=""))
scored = [evaluator.evaluate({k: v or None for k, v in row.items()}) for row in rows]
print([[row[name] for name in sys.argv[1:]] for row in scored])
"""


def generated(draw):
    """The header, each column's PostgreSQL type, and the rows."""
    scale = 10.0 ** draw.randint(-6, 6)
    kinds = draw.sample(CATEGORIES, 4) + SCRIPTS
    rows = []
    for _ in range(500):
        x, z, kind = draw.gauss(0, 1), draw.gauss(0, 1), draw.randrange(10)
        first, second = draw.random() < 0.5, draw.random() < 0.5
        wild = 998 if draw.random() < 0.01 else 0
        cells = [
            x * scale,
            round(50 + 9 * z) + wild,
            kinds[kind],
            ["no", "yes"][first],
            str(second),
        ]
        gaps = [draw.random() < 0.1 for _ in cells]
        risk = x * x + z + kind % 5 / 2 + first - second + sum(gaps) - 2.5 + draw.gauss(0, 1)
        kept = ["" if gap else cell for cell, gap in zip(cells, gaps, strict=True)]
        centre = draw.randrange(3)
        rows.append([*kept, ["Nord", "Süd", "o'west"][centre], int(risk + centre > 1)])
    types = ["double precision", "integer", "text", "boolean", "boolean", "text", "integer"]
    return [*draw.sample(NAMES, 5), "centre", "label"], types, rows


def wide(draw):
    """2,000 features, in as many columns as a row of PostgreSQL's can hold."""
    rows = []
    for row in range(600):
        numbers = [round(draw.gauss(0, 1), 2) for _ in range(800)]
        codes = [f"c{(row + shift * (row // 300)) % 300}" for shift in range(4)]
        rows.append([*numbers, *codes, int(sum(numbers) > 0)])
    header = [*(f"x{at}" for at in range(804)), "label"]
    return header, ["double precision"] * 800 + ["text"] * 4 + ["integer"], rows


def graded(draw):
    """Twelve classes with awkward names."""
    header, types, rows = generated(draw)
    for row in rows:
        grade = (row[1] or 50) // 4 % 6 * 2 + row[-1]
        row[-1] = (CATEGORIES[2:7] + SCRIPTS + ['the "x"'])[grade]
    return header, [*types[:-1], "text"], rows


PAIRS = ["{0}:{1}", "{1}:{2}", "{2}:{3}", "{0}:{0}"]
CAP = ["--far-values", "cap"]
CASES = {
    "straight": (generated, 1, []),
    "curves": (generated, 2, ["--curves", *CAP]),
    "logistic": (generated, 3, ["--loss", "logistic", *CAP]),
    "products and sites": (generated, 5, ["--site-intercepts"]),
    "classes": (graded, 6, ["--multiclass", "--curves", *CAP]),
    "wide": (wide, 4, ["--elastic-net-param", 0, *CAP]),
}


@pytest.fixture(scope="module", params=CASES.values(), ids=list(CASES))
def case(jar, tmp_path_factory, request):
    table, seed, flags = request.param
    folder = tmp_path_factory.mktemp("generated")
    header, types, rows = table(random.Random(seed))
    with open(folder / "t.csv", "w", newline="") as file:
        csv.writer(file).writerows([header, *rows])

    def decsvm(*words):
        return command(*words, "--model", "m", cwd=folder)

    if "--site-intercepts" in flags:
        flags = [*flags, "--node", "centre", "--interact", ",".join(PAIRS).format(*header)]
    decsvm("train", "--data", "t.csv", "--reg-param", 0.001, "--gaps", "mark", *flags)
    decsvm("predict", "--data", "t.csv", "--output", "out.csv")
    scored = pd.read_csv(folder / "out.csv").filter(regex="^(margin|probability|prediction)")
    if "margin" in scored:
        scored = scored[["margin", "probability", "prediction"]]
    query = decsvm("export", "--to", "sql", "--table", "t")
    return folder, decsvm, query, scored, zip(header, types, strict=True)


def assert_ends_as(rows, scored):
    """The rows end in predict's columns."""
    found = pd.DataFrame([row[-scored.shape[1] :] for row in rows], columns=scored.columns)
    assert list(found.pop("prediction").astype(str)) == list(scored.prediction.astype(str))
    assert found.to_numpy(float) == pytest.approx(scored[found.columns].to_numpy(), abs=1e-9)


def test_sqlite_through_pandas(case):
    folder, _, query, scored, _ = case
    database = sqlite3.connect(":memory:")
    pd.read_csv(folder / "t.csv").to_sql("t", database, index=False)
    assert_ends_as(database.execute(query), scored)


def test_duckdb(case):
    folder, _, query, scored, _ = case
    database = duckdb.connect()
    database.execute(f"CREATE TABLE t AS FROM '{folder}/t.csv'")
    assert_ends_as(database.execute(query).fetchall(), scored)


def test_spark(spark, case):
    folder, decsvm, _, scored, _ = case
    query = decsvm("export", "--to", "sql", "--table", "t", "--dialect", "spark")
    table = spark.read.csv(str(folder / "t.csv"), header=True, inferSchema=True, escape='"')
    table.createOrReplaceTempView("t")
    assert_ends_as(spark.sql(query).collect(), scored)


def test_jpmml(case):
    folder, decsvm, _, scored, _ = case
    decsvm("export", "--to", "pmml", "--output", "t.pmml")
    assert_ends_as(literal_eval(run(sys.executable, "-c", IN_JPMML, *scored, cwd=folder)), scored)


@pytest.fixture(scope="module")
def postgresql():
    """A server of our own on loopback. It refuses to run as root."""
    tools = Path(max(glob.glob("/usr/lib/postgresql/*/bin")))
    user = ["setpriv", "--reuid=nobody"] if os.geteuid() == 0 else []
    folder, port = Path(tempfile.mkdtemp()), free_port()
    folder.chmod(0o777)
    control = [*user, tools / "pg_ctl", "-D", folder / "data", "-l", folder / "log", "-w"]
    try:
        run(*control, "init", "-o", "-U test -A trust -E UTF8 --no-locale", cwd=folder)
        run(*control, "start", "-o", f"-h 127.0.0.1 -p {port} -k {folder}", cwd=folder)
        try:
            yield f"host=127.0.0.1 port={port} user=test dbname=postgres"
        finally:
            run(*control, "stop", "-m", "immediate", cwd=folder)
    finally:
        shutil.rmtree(folder)


def test_postgresql(case, postgresql):
    folder, _, query, scored, columns = case
    declared = ", ".join('"{}" {}'.format(name.replace('"', '""'), kind) for name, kind in columns)
    with psycopg.connect(postgresql) as database:
        database.execute(f"CREATE TEMPORARY TABLE t ({declared})")
        with database.cursor().copy("COPY t FROM STDIN (FORMAT csv, HEADER)") as copy:
            copy.write((folder / "t.csv").read_bytes())
        assert_ends_as(database.execute(query), scored)
