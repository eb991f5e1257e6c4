"""Pipelines on their way from Spark into production, and the command line's models into Spark."""

import importlib
import os
import sqlite3
import sys
from ast import literal_eval

import duckdb
import numpy as np
import pandas as pd
import pytest
from pyspark.errors import IllegalArgumentException
from pyspark.ml import Pipeline, PipelineModel, feature
from pyspark.ml.tuning import CrossValidatorModel

from support import SAMPLE, command, decsvm, run

SCHEMA = "age int, dose double, grade int, ward string, smokes string, outcome string"
WARDS = ["east", "East", "NA", "two  spaces", "o'west"]
SEEDS = range(6)

IN_JPMML = """
import json, sys
from jpmml_evaluator import make_evaluator
rows = json.load(open("rows.json"))
scored = [map(make_evaluator(name).verify().evaluate, rows) for name in sys.argv[1:]]
print([list(each) for each in scored])
"""

IN_MLFLOW = """
import sys, mlflow.pyfunc, pandas
print(mlflow.pyfunc.load_model(sys.argv[1]).predict(pandas.read_csv(sys.argv[2]).head(50)))
"""


@pytest.fixture(scope="module")
def ml(installed, spark):
    """In a session that was started without the jar."""
    sys.path.insert(0, str(installed))
    return importlib.import_module("decsvm.ml")


@pytest.fixture(scope="module")
def export(ml):
    return importlib.import_module("decsvm.export")


def visits(spark, random, wards, grades, outcomes=("no", "yes")):
    rows = []
    for _ in range(300):
        age, dose = int(random.integers(20, 90)), float(random.normal(1e3, 50))
        grade, ward, smokes = (int(random.integers(size)) for size in (grades, len(wards), 2))
        risk = age / 15 + dose / 50 + grade % 2 + ward % 3 + smokes - 24.7 + random.normal()
        gaps = random.random(4) < 0.1
        rows.append(
            (
                None if gaps[0] else age,
                -1.0 if gaps[1] else dose,
                grade,
                None if gaps[2] else wards[ward],
                None if gaps[3] else ["never", "daily"][smokes],
                outcomes[int(np.clip(risk, 0, len(outcomes) - 1))],
            )
        )
    return spark.createDataFrame(rows, SCHEMA).coalesce(2)


def drawn(random):
    def coin():
        return bool(random.integers(2))

    strategy = str(random.choice(["mean", "median", "mode"]))
    scalers = [
        feature.StandardScaler(withMean=coin(), withStd=coin()),
        feature.MinMaxScaler(min=-1.0, max=float(random.integers(1, 4))),
    ]
    first, second = (scalers[at] for at in random.permutation(2))
    return [
        feature.StringIndexer(inputCol="outcome", outputCol="label"),
        feature.Imputer(inputCol="age", outputCol="years", strategy=strategy),
        feature.Imputer(inputCols=["dose"], outputCols=["mg"], missingValue=-1.0),
        feature.StringIndexer(
            inputCols=["ward", "smokes"], outputCols=["w", "s"], handleInvalid="keep"
        ),
        feature.Bucketizer(inputCol="grade", outputCol="band", splits=[0, 1, 2, float("inf")]),
        feature.OneHotEncoder(
            inputCols=["w", "grade" if coin() else "band"],
            outputCols=["ws", "gs"],
            dropLast=coin(),
            handleInvalid="keep",
        ),
        feature.VectorAssembler(inputCols=["years", "mg", "ws"], outputCol="some"),
        first.setInputCol("some").setOutputCol("scaled"),
        feature.VectorAssembler(inputCols=["gs", "scaled", "s"], outputCol="all"),
        second.setInputCol("all").setOutputCol("features"),
    ]


@pytest.fixture(scope="module")
def fitted(spark, ml):
    """New rows with unseen categories, and for each seed a pipeline and its scores of them."""
    new = visits(spark, np.random.default_rng(99), [*WARDS, "EAST", "north"], 5)
    cases = []
    for seed in SEEDS:
        random = np.random.default_rng(seed)
        outcomes = ["no", "yes", "both"][: 3 if seed == 0 else 2]
        stage = ml.DeCSVM(regParam=0.002, probabilityCol="probability")
        model = Pipeline(stages=[*drawn(random), stage]).fit(
            visits(spark, random, WARDS, 3, outcomes)
        )
        words = model.stages[0].labels
        rows = model.transform(new).select("prediction", "probability").collect()
        scores = pd.DataFrame([row.probability.toArray() for row in rows], columns=words)
        scores = scores.add_prefix("probability_")
        if len(words) == 2:
            scores = scores.iloc[:, [1]].set_axis(["probability"], axis=1)
        cases.append((model, scores, [words[int(row.prediction)] for row in rows]))
    return new, cases


def assert_scored(found, scores, predictions):
    assert list(found.prediction) == predictions
    assert found[scores.columns].to_numpy(float) == pytest.approx(scores.to_numpy(), abs=1e-9)


@pytest.mark.parametrize("seed", SEEDS)
def test_sql_scores_as_transform_does(spark, export, fitted, seed):
    new, cases = fitted
    model, *expected = cases[seed]
    t = new.toPandas()
    database = sqlite3.connect(":memory:")
    t.to_sql("t", database, index=False)
    assert_scored(pd.read_sql(export.sql(model, "t"), database), *expected)
    assert_scored(duckdb.sql(export.sql(model, "t")).df(), *expected)
    new.createOrReplaceTempView("t")
    assert_scored(spark.sql(export.spark_sql(model, "t")).toPandas(), *expected)


def test_pmml_scores_as_transform_does(export, fitted, tmp_path):
    new, cases = fitted
    (tmp_path / "rows.json").write_text("[" + ",".join(new.toJSON().collect()) + "]")
    for seed in SEEDS:
        (tmp_path / str(seed)).write_text(export.pmml(cases[seed][0]))
    found = literal_eval(run(sys.executable, "-c", IN_JPMML, *SEEDS, cwd=tmp_path))
    for rows, (_, *expected) in zip(found, cases, strict=True):
        assert_scored(pd.DataFrame(rows), *expected)


def test_the_command_line_takes_a_saved_pipeline(export, fitted, tmp_path):
    new, cases = fitted
    model, *expected = cases[1]
    model.save(str(tmp_path / "m"))
    table = new.toPandas()
    table.to_csv(tmp_path / "t.csv", index=False)
    given = ["--model", tmp_path / "m", "--data", tmp_path / "t.csv"]
    command("predict", *given, "--output", tmp_path / "out.csv")
    assert_scored(pd.read_csv(tmp_path / "out.csv"), *expected)
    accuracy = (table.outcome == expected[1]).mean()
    assert decsvm("evaluate", *given)["accuracy"] == pytest.approx(accuracy)
    query = command("export", *given[:2], "--to", "sql", "--table", "t")
    assert query == export.sql(model, "t")
    assert "dose (scaled)" in export.report(model)


@pytest.mark.parametrize(
    "query", ["SELECT x1 * 2 AS z, x2, label FROM __THIS__ WHERE x3 > 0 ORDER BY x4", None]
)
def test_a_query_or_a_formula_may_come_first(spark, ml, export, tmp_path, query):
    rows = spark.read.csv(str(SAMPLE), header=True, inferSchema=True)
    first = [
        feature.SQLTransformer(statement=query or ""),
        feature.VectorAssembler(inputCols=["z", "x2"], outputCol="features"),
    ]
    if not query:
        first = [feature.RFormula(formula="label ~ x1 + x2:x3", labelCol="y")]
    stage = ml.DeCSVM(regParam=0.01, labelCol="label" if query else "y")
    words = feature.IndexToString(inputCol="prediction", outputCol="word", labels=["0", "1"])
    model = Pipeline(stages=[*first, stage, words]).fit(rows)
    model.save(str(tmp_path / "m"))
    given = ["--model", tmp_path / "m", "--data", SAMPLE]
    command("predict", *given, "--output", tmp_path / "out.csv")
    expected = {row.x2: row.rawPrediction[1] for row in model.transform(rows).collect()}
    found = pd.read_csv(tmp_path / "out.csv").groupby("x2").margin
    assert found.size().sum() == model.transform(rows).count()
    once = found.first()[found.size() == 1]
    assert list(once) == pytest.approx([expected[x2] for x2 in once.index])
    with pytest.raises(IllegalArgumentException, match="loaded model"):
        export.report(PipelineModel.load(str(tmp_path / "m")))


def test_a_tuned_model_is_exported_and_may_start_the_next_fit(spark, ml, export):
    rows = spark.read.csv(str(SAMPLE), header=True, inferSchema=True)
    rows = feature.VectorAssembler(inputCols=["x1", "x2"], outputCol="features").transform(rows)
    first = ml.DeCSVM(regParam=0.01).fit(rows)
    assert export.sql(CrossValidatorModel(first), "t") == export.sql(first, "t")
    second = ml.DeCSVM(regParam=0.01, initialModel=first).fit(rows)
    assert second.summary().rounds < first.summary().rounds


def test_what_transform_refuses_has_no_score_and_another_stage_is_named(spark, ml, export):
    rows = spark.read.csv(str(SAMPLE), header=True, inferSchema=True)
    lines = []
    stage = ml.DeCSVM(regParam=0.01).onProgress(lines.append)
    assembler = feature.VectorAssembler(inputCols=["x1", "x2"], outputCol="features")
    model = Pipeline(stages=[assembler, stage]).fit(rows)
    assert lines and model.stages[1].featureNames == ["x1", "x2"]
    assert '"name":"x1"' in export.report(model)
    for either in model, model.stages[1]:
        query = export.sql(either, "t").replace("FROM t t", "FROM (SELECT 1 x1, NULL x2) t")
        assert duckdb.sql(query).fetchall() == [(1, None, None, None, None)]
    cut = feature.Binarizer(inputCol="x3", outputCol="high")
    with pytest.raises(Exception, match="cannot fold in the stage Binarizer"):
        export.pmml(Pipeline(stages=[cut, assembler, stage]).fit(rows))


def test_mlflow_loads_a_pipeline_in_a_new_process(spark, ml, installed, tmp_path, monkeypatch):
    monkeypatch.setenv("MLFLOW_DISABLE_TELEMETRY", "true")
    monkeypatch.setenv("DO_NOT_TRACK", "true")
    monkeypatch.chdir(tmp_path)
    rows = spark.read.csv(str(SAMPLE), header=True, inferSchema=True)
    assembler = feature.VectorAssembler(inputCols=["x1", "x2"], outputCol="features")
    model = Pipeline(stages=[assembler, ml.DeCSVM(regParam=0.01)]).fit(rows)
    importlib.import_module("mlflow.spark").save_model(model, "m", pip_requirements=["decsvm"])
    env = {**os.environ, "PYTHONPATH": installed}
    found = run(sys.executable, "-c", IN_MLFLOW, "m", SAMPLE, cwd=tmp_path, env=env)
    assert literal_eval(found) == [row.prediction for row in model.transform(rows).head(50)]
