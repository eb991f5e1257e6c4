"""The Python stages, from the installed wheel."""

import importlib
import sys

import pytest
from pyspark.ml import Pipeline, PipelineModel
from pyspark.ml.classification import OneVsRest
from pyspark.ml.evaluation import BinaryClassificationEvaluator
from pyspark.ml.feature import VectorAssembler
from pyspark.ml.linalg import SparseVector
from pyspark.ml.tuning import CrossValidator, ParamGridBuilder
from pyspark.sql import SparkSession
from scipy.special import softmax

from support import ROOT, SAMPLE


@pytest.fixture(scope="module")
def ml(installed):
    sys.path.insert(0, str(installed))
    builder = SparkSession.builder.master("local[2]").config("spark.ui.enabled", False)
    spark = builder.config("spark.jars", importlib.import_module("decsvm").jar_path()).getOrCreate()
    yield importlib.import_module("decsvm.ml")
    spark.stop()


@pytest.fixture(scope="module")
def rows(ml):
    return SparkSession.active().read.csv(str(SAMPLE), header=True, inferSchema=True)


def assembler():
    return VectorAssembler(inputCols=["x1", "x5", "x9"], outputCol="features")


def test_params_and_defaults_are_the_jvms(ml):
    estimator = ml.DeCSVM()
    java = estimator._java_obj
    assert {param.name for param in estimator.params} == {param.name() for param in java.params()}
    for param in estimator.params:
        twin = java.getParam(param.name)
        assert estimator.hasDefault(param) == java.hasDefault(twin), param.name
        if estimator.hasDefault(param):
            assert estimator.getOrDefault(param) == java.getOrDefault(twin), param.name
        for verb in ("get", "set"):
            assert hasattr(estimator, verb + param.name[0].upper() + param.name[1:])


def test_summary(ml, rows):
    line = [(site, site + 1) for site in range(5)]
    estimator = ml.DeCSVM(nodeCol="site", edges=line, selection="bic", numLambdas=5, seed=3)
    data = assembler().transform(rows)
    model = estimator.setPenaltyFactors([1, 1, 2]).fit(data)
    summary = model.summary()
    assert summary.converged and summary.bytesSent > 0 and summary.warnings == []
    assert summary.edges == [(str(a), str(b)) for a, b in line]
    assert [node.rows for node in summary.nodes] == [100] * 6
    assert summary.nodes[0].coefficients[0] == pytest.approx(model.coefficients[0], abs=0.05)
    assert {feature.name for feature in summary.keptFeatures} == {"x1", "x5"}
    assert summary.featureNames == ["x1", "x5", "x9"]
    assert summary.objectiveHistory[-1] == pytest.approx(summary.objective, rel=0.01)
    assert summary.path[summary.selectedIndex].regParam == model.fittedRegParam
    assert summary.modelAt(0).coefficients.numNonzeros() == 0
    assert model.evaluate(data).accuracy == summary.accuracy > 0.75
    assert (summary.aggregation, summary.bytesSummed) == ("edges", 0)
    scored = model.setProbabilityCol("chance").transform(data).first()
    assert model.predictProbability(scored.features)[1] == pytest.approx(scored.chance[1])
    assert model.setThreshold(float("inf")).predict(data.first().features) == 0


def test_pipelines_cross_between_python_and_the_jvm(ml, rows, tmp_path):
    estimator = ml.DeCSVM(regParam=0.05, numNodes=2, edges=[("0", "1")])
    fitted = Pipeline(stages=[assembler(), estimator]).fit(rows)
    fitted.save(str(tmp_path / "from-python"))
    java = SparkSession.active()._jvm.org.apache.spark.ml.PipelineModel
    in_java = java.load(str(tmp_path / "from-python"))
    assert in_java.stages()[1].intercept() == fitted.stages[1].intercept
    in_java.save(str(tmp_path / "from-java"))
    back = PipelineModel.load(str(tmp_path / "from-java"))
    assert back.transform(rows).collect() == fitted.transform(rows).collect()
    assert back.stages[1].getEdges() == ["0", "1"]
    assert not back.stages[1].isSet("kernel") and not back.stages[1].hasSummary
    estimator.save(str(tmp_path / "estimator"))
    assert ml.DeCSVM.load(str(tmp_path / "estimator")).getRegParam() == 0.05
    assert ml.DeCSVMModel.load(str(ROOT / "src/test/resources/format-1/model")).numFeatures == 20


def test_meta_estimators(ml, rows):
    data = assembler().transform(rows)
    estimator = ml.DeCSVM(numNodes=2)
    grid = ParamGridBuilder().addGrid(estimator.regParam, [5.0, 0.05]).build()
    search = CrossValidator(
        estimator=estimator,
        estimatorParamMaps=grid,
        evaluator=BinaryClassificationEvaluator(),
        numFolds=2,
        parallelism=2,
    ).fit(data)
    assert search.avgMetrics[0] == 0.5 and search.avgMetrics[1] > 0.8
    assert len(OneVsRest(classifier=ml.DeCSVM(regParam=0.1)).fit(data).models) == 2


def test_many_feature_names_take_few_calls_to_the_jvm(ml, monkeypatch):
    width = 100_000
    rows = [(float(row % 2), SparseVector(width, {row % 2: 1.0})) for row in range(20)]
    frame = SparkSession.active().createDataFrame(rows, ["label", "features"])
    model = ml.DeCSVM(regParam=0.1).fit(frame)
    client = SparkSession.active().sparkContext._gateway._gateway_client
    calls, send = [], client.send_command
    monkeypatch.setattr(client, "send_command", lambda *a, **k: calls.append(a) or send(*a, **k))
    assert len(model.summary().featureNames) == width
    assert 0 < len(calls) < 200


def test_three_classes(ml, rows):
    three = assembler().transform(rows.withColumn("label", rows.label + (rows.x5 > 1).cast("int")))
    model = ml.DeCSVM(probabilityCol="probability").fit(three)
    first = model.transform(three).first()
    scores = model.coefficientMatrix.toArray() @ first.features + model.interceptVector.toArray()
    assert model.numClasses == 3 and list(first.rawPrediction) == pytest.approx(list(scores))
    assert list(model.predictProbability(first.features)) == pytest.approx(list(first.probability))
    assert list(softmax(scores)) == pytest.approx(list(first.probability))
    assert model.predict(first.features) == first.prediction
    assert len(model.summary().recallByLabel) == 3 and model.summary().accuracy > 0.7
