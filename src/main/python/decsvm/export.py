"""Each function takes a DeCSVMModel, or a PipelineModel that ends in one."""

from typing import Any

from pyspark import SparkContext
from pyspark.ml import Transformer
from pyspark.sql import is_remote

from decsvm.classpath import require_jar

__all__ = ["pmml", "report", "spark_sql", "sql"]


def _call(method: str, model: Any, *more: str) -> str:
    if is_remote():
        raise NotImplementedError("under Spark Connect, save the model and run decsvm export")
    require_jar()
    jvm: Any = SparkContext._jvm
    model = getattr(model, "bestModel", model)
    return str(getattr(jvm.decsvm.production.Exports, method)(model._to_java(), *more))


def sql(model: Transformer, table: str) -> str:
    """One SELECT over the table, in standard SQL."""
    return _call("sql", model, table)


def spark_sql(model: Transformer, table: str) -> str:
    """The same, for Spark SQL."""
    return _call("sparkSql", model, table)


def pmml(model: Transformer) -> str:
    """A PMML 4.4 document."""
    return _call("pmml", model)


def report(model: Transformer) -> str:
    """One HTML page. It is made from the training summary, which a loaded model lacks."""
    return _call("report", model)
