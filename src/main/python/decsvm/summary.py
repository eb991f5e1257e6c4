"""The JVM summaries, with their lists as plain Python values."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any, Generic, NamedTuple, TypeVar

from pyspark import SparkContext
from pyspark.ml.classification import LinearSVCSummary
from pyspark.ml.common import _java2py
from pyspark.ml.linalg import Vector
from pyspark.ml.wrapper import JavaParams


class NodeSummary(NamedTuple):
    name: str
    rows: int
    coefficients: Vector
    intercept: float
    accuracy: float


class KeptFeature(NamedTuple):
    index: int  # type: ignore[assignment]  # The JVM's name for it hides tuple.index.
    name: str
    coefficient: float
    standardized: float


class PathPoint(NamedTuple):
    regParam: float
    featuresKept: int
    objective: float
    converged: bool
    score: float
    standardError: float
    heldOutAccuracy: float


_Value = TypeVar("_Value")


class _Figure(Generic[_Value]):
    """One entry of the description, which the JVM sends whole."""

    def __init__(self, convert: Callable[[Any], _Value]) -> None:
        self._convert = convert

    def __set_name__(self, owner: type, name: str) -> None:
        self._name = name

    def __get__(self, summary: DeCSVMTrainingSummary, owner: type) -> _Value:
        return self._convert(summary._figures.get(self._name)) if summary is not None else self


def _path_point(row: list[Any]) -> PathPoint:
    # JSON has NaN only as text.
    return PathPoint._make(float(cell) if isinstance(cell, str) else cell for cell in row)


class DeCSVMSummary(LinearSVCSummary):
    """A model's accuracy, precision, recall and ROC on some data."""


class DeCSVMTrainingSummary(DeCSVMSummary):
    """How a fit went. The JVM class of the same name describes each figure."""

    objective = _Figure(float)
    regParam = _Figure(float)
    bandwidth = _Figure(lambda width: math.nan if width is None else float(width))
    elasticNetParam = _Figure(float)
    tau = _Figure(float)
    interceptShift = _Figure(float)
    cutProbability = _Figure(lambda cut: math.nan if cut is None else float(cut))
    converged = _Figure(bool)
    rounds = _Figure(int)
    admmRounds = _Figure(int)
    totalIterations = _Figure(int)
    probes = _Figure(int)
    bytesSent = _Figure(int)
    bytesSummed = _Figure(int)
    messagesLost = _Figure(int)
    provedGap = _Figure(float)
    largestMessage = _Figure(int)
    numRows = _Figure(int)
    selectedIndex = _Figure(int)
    aggregation = _Figure(str)
    classWeight = _Figure(str)
    recipe = _Figure(str)
    objectiveHistory = _Figure(list[float])
    disagreementHistory = _Figure(list[float])
    history = _Figure(list[dict[str, Any]])
    edgeTraffic = _Figure(list[dict[str, Any]])
    featureNames = _Figure(list[str])
    warnings = _Figure(list[str])
    edges = _Figure(lambda edges: [(first, second) for first, second in edges])
    keptFeatures = _Figure(lambda rows: [KeptFeature(*row) for row in rows])
    path = _Figure(lambda rows: [_path_point(row) for row in rows])

    # These have the keys of the command's JSON, and are empty unless they were asked for.
    intervals = _Figure(lambda by_feature: dict(by_feature or {}))
    siteValidation = _Figure(lambda sites: list(sites or []))
    acrossSites = _Figure(lambda by_figure: dict(by_figure or {}))
    trainingFigures = _Figure(lambda figures: dict(figures or {}))
    crossValidatedFigures = _Figure(lambda figures: dict(figures or {}))

    def __init__(self, in_jvm: Any, figures: dict[str, Any]) -> None:
        super().__init__(in_jvm)
        self._figures = figures

    def _in_jvm(self, name: str) -> Any:
        if self._java_obj is None:
            raise NotImplementedError(f"the summary's {name} is not available under Spark Connect")
        return getattr(self._java_obj, name)

    def __getattribute__(self, name: str) -> Any:
        # LinearSVC's metrics are calls to the JVM, which Spark Connect does not pass on.
        if isinstance(getattr(LinearSVCSummary, name, None), property) and self._java_obj is None:
            return self._figures[name] if name in self._figures else self._in_jvm(name)
        return super().__getattribute__(name)

    @property
    def nodes(self) -> list[NodeSummary]:
        nodes = self._in_jvm("nodes")().toArray()
        context = SparkContext.getOrCreate()
        return [
            NodeSummary(*(_java2py(context, getattr(node, key)()) for key in NodeSummary._fields))
            for node in nodes
        ]

    def modelOf(self, node: str) -> Any:
        """A node's own estimate as a DeCSVMModel."""
        return JavaParams._from_java(self._in_jvm("modelOf")(str(node)))

    def modelAt(self, pathIndex: int) -> Any:
        """Any point of the path as a DeCSVMModel, with no refitting."""
        return JavaParams._from_java(self._in_jvm("modelAt")(pathIndex))
