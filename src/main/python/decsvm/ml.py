"""The pipeline stages. PySpark finds them by their JVM names, so this module's name is fixed."""

from __future__ import annotations

import json
import math
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, TypeVar, cast

import numpy
from pyspark import SparkContext
from pyspark.java_gateway import ensure_callback_server_started
from pyspark.ml.classification import _JavaClassificationModel, _JavaClassifier
from pyspark.ml.linalg import DenseVector, Matrix, SparseMatrix, SparseVector, Vector
from pyspark.ml.util import JavaMLReadable, JavaMLReader, JavaMLWritable
from pyspark.sql import DataFrame, SparkSession, is_remote

from decsvm.classpath import jar_on_server, require_jar
from decsvm.params import PARAMS, DeCSVMParams, Keywords, add_setters
from decsvm.summary import DeCSVMSummary, DeCSVMTrainingSummary

if TYPE_CHECKING:
    from typing_extensions import Unpack

__all__ = ["DeCSVM", "DeCSVMModel", "DeCSVMSummary", "DeCSVMTrainingSummary"]


Stage = TypeVar("Stage", bound=JavaMLReadable[Any])


class _Readable(JavaMLReadable[Stage]):
    """A pipeline's reader calls these, perhaps in a session that knows nothing of us."""

    @classmethod
    def read(cls) -> JavaMLReader[Stage]:
        require_jar()
        return super().read()

    @classmethod
    def load(cls, path: str) -> Stage:
        with jar_on_server():
            return super().load(path)


class _Listener:
    def __init__(self, listener: Callable[[str], object]) -> None:
        self.listener = listener

    def accept(self, line: str) -> None:
        self.listener(line)

    class Java:
        implements = ["java.util.function.Consumer"]


class DeCSVM(_JavaClassifier["DeCSVMModel"], DeCSVMParams, JavaMLWritable, _Readable["DeCSVM"]):
    """A sparse linear classifier, fitted by nodes that talk only to their neighbours."""

    _listener: _Listener | None = None
    _initial: DeCSVMModel | None = None

    def __init__(self, **params: Unpack[Keywords]) -> None:
        super().__init__()
        require_jar()
        self._java_obj = self._new_java_obj("decsvm.ml.DeCSVM", self.uid)
        self.setParams(**params)

    def onProgress(self, listener: Callable[[str], object]) -> DeCSVM:
        """It gets a line after each batch of rounds, in place of the log. It is not saved."""
        if is_remote():
            raise NotImplementedError("under Spark Connect, progress goes to the server's log")
        ensure_callback_server_started(SparkContext._gateway)  # type: ignore[no-untyped-call]
        self._listener = _Listener(listener)
        return self

    def _fit(self, dataset: DataFrame) -> DeCSVMModel:
        with jar_on_server():
            return super()._fit(dataset)

    def _create_model(self, java_model: Any) -> DeCSVMModel:
        return DeCSVMModel(java_model)

    def _transfer_params_to_java(self) -> None:
        # PySpark's copies share one JVM stage, so fits in parallel would set each other's params.
        self._java_obj = self._new_java_obj("decsvm.ml.DeCSVM", self.uid)
        if self._listener is not None:
            self._java_obj.onProgress(self._listener)
        if self._initial is not None:
            self._java_obj.setInitialModel(self._initial._java_obj)
        super()._transfer_params_to_java()

    def _set(self, **params: Any) -> DeCSVM:
        """As in the JVM, the param holds an initial model's uid."""
        if isinstance(params.get("initialModel"), DeCSVMModel):
            if is_remote():
                raise NotImplementedError("under Spark Connect, give a saved model's folder")
            self._initial = params["initialModel"]
            params["initialModel"] = params["initialModel"].uid
        return super()._set(**params)

    def setParams(self, **params: Unpack[Keywords]) -> DeCSVM:
        return self._set(**params)


class DeCSVMModel(
    _JavaClassificationModel[Vector], DeCSVMParams, JavaMLWritable, _Readable["DeCSVMModel"]
):
    """A fitted DeCSVM. It predicts in its training labels: 0 and 1, -1 and +1, or 0 to K - 1."""

    def _describe(self, part: str) -> dict[str, Any]:
        """Not a cached_property: PySpark evaluates those while it looks for params."""
        if part not in self.__dict__:
            self.__dict__[part] = json.loads(self._ask(part))
        return cast(dict[str, Any], self.__dict__[part])

    def _ask(self, part: str) -> str:
        """Spark Connect lets no call to our own methods through, so there transform answers."""
        if is_remote():
            return str(self.transform(SparkSession.active().range(1).toDF(part)).head(1)[0][0])
        jvm: Any = SparkContext._jvm
        return str(jvm.decsvm.ml.Description.of(self._java_obj, part))

    @property
    def _description(self) -> dict[str, Any]:
        return self._describe("decsvm:model")

    @property
    def numClasses(self) -> int:
        return max(2, len(self.interceptVector.toArray()))

    @property
    def coefficientMatrix(self) -> Matrix:
        """A row for each class, or a single one for two classes."""
        known, rows = self._description, len(self.interceptVector.toArray())
        columns, classes = numpy.divmod(numpy.array(known["indices"], dtype=int), rows)
        starts = numpy.searchsorted(columns, numpy.arange(known["numFeatures"] + 1))
        values = self._score_factor * numpy.array(known["values"])
        return SparseMatrix(rows, known["numFeatures"], starts, classes, values)

    @property
    def interceptVector(self) -> Vector:
        known = self._description
        values = numpy.array(known.get("classIntercepts", [known["intercept"]]))
        return DenseVector(self._score_factor * values)

    @property
    def _score_factor(self) -> float:
        known = self._description
        return float(known["sigmoidSlope"]) if "classIntercepts" in known else 1.0

    def _require_two_classes(self, member: str, instead: str) -> None:
        # An AttributeError, since PySpark reads every property while it looks for params.
        if self.numClasses > 2:
            raise AttributeError(f"a model of more than two classes has no {member}; use {instead}")

    @property
    def coefficients(self) -> Vector:
        self._require_two_classes("coefficients", "coefficientMatrix")
        if not is_remote():
            return cast(Vector, self._call_java("coefficients"))
        known = self._description
        return SparseVector(known["numFeatures"], known["indices"], known["values"])

    @property
    def intercept(self) -> float:
        self._require_two_classes("intercept", "interceptVector")
        return float(self._description["intercept"])

    @property
    def featureNames(self) -> list[str]:
        """By the features' metadata, or the command line's; empty if they had no names."""
        return list(self._description["featureNames"])

    @property
    def fittedRegParam(self) -> float:
        """The regParam that this model was fitted at, whether given or selected."""
        return float(self._description["regParam"])

    @property
    def interceptsBySite(self) -> dict[str, float]:
        """What is added to the margins of each site's rows. Empty without siteIntercepts."""
        return dict(self._description.get("siteIntercepts", {}))

    @property
    def hasProbability(self) -> bool:
        """False only for a model that was saved in format 1."""
        return "sigmoidSlope" in self._description

    @property
    def hasSummary(self) -> bool:
        return bool(self._description["hasSummary"])

    def summary(self) -> DeCSVMTrainingSummary:
        """A method, as it is on LinearSVCModel."""
        if not self.hasSummary:
            raise RuntimeError(f"no training summary is available for {self.uid}")
        in_jvm = None if is_remote() else self._call_java("summary")
        return DeCSVMTrainingSummary(in_jvm, self._describe("decsvm:summary"))

    def evaluate(self, dataset: DataFrame) -> DeCSVMSummary:
        if is_remote():
            raise NotImplementedError("under Spark Connect, use transform and an evaluator")
        self._transfer_params_to_java()
        return DeCSVMSummary(self._call_java("evaluate", dataset))

    def predict(self, value: Vector) -> float:
        if is_remote():
            if self.numClasses > 2:
                return float(self.predictRaw(value).toArray().argmax())
            positive = (
                self.predictProbability(value).toArray()[1] > self.getProbabilityThreshold()
                if self.isSet("probabilityThreshold")
                else self.predictRaw(value).toArray()[1] > self.getThreshold()
            )
            return 1.0 if positive else float(self._description["negativeLabel"])
        self._transfer_params_to_java()
        return super().predict(value)

    def predictProbability(self, value: Vector) -> Vector:
        """Each class's probability; of two, the negative one's is first."""
        if not self.hasProbability:
            raise ValueError("this model was saved in format 1, which has no probabilities")
        known = self._description
        if self.numClasses > 2:
            scores = known["sigmoidSlope"] * self.predictRaw(value).toArray()
            return DenseVector(numpy.exp(scores - numpy.logaddexp.reduce(scores)))
        odds = known["sigmoidSlope"] * self.predictRaw(value).toArray()[1] + known["sigmoidOffset"]
        positive = math.exp(-numpy.logaddexp(0, -odds))
        return DenseVector([1 - positive, positive])


add_setters(DeCSVM, "weightCol", *PARAMS)
add_setters(DeCSVMModel, "threshold", "probabilityThreshold", "probabilityCol")
