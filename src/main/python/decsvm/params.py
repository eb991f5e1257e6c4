"""The params of the JVM stages, under the same names and with the same defaults."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from typing import TYPE_CHECKING, Any, TypedDict, get_type_hints

from pyspark.ml.param import Param, Params, TypeConverters
from pyspark.ml.param.shared import HasWeightCol

Edges = Iterable[Sequence[str | int]] | Iterable[str]


class Keywords(TypedDict, total=False):
    """What DeCSVM's constructor and setParams take."""

    featuresCol: str
    labelCol: str
    predictionCol: str
    rawPredictionCol: str
    weightCol: str
    threshold: float
    fitIntercept: bool
    standardization: bool
    seed: int
    regParam: float
    elasticNetParam: float
    kernel: str
    bandwidth: float
    nodeCol: str
    groupCol: str
    intervals: bool
    validation: str
    numNodes: int
    topology: str
    edgeProbability: float
    edges: Edges
    solver: str
    preconditioner: str
    tau: float
    init: str
    maxIter: int
    tol: float
    selection: str
    numLambdas: int
    lambdaMinRatio: float
    numFolds: int
    aggregation: str
    penalty: str
    penaltyFactors: list[float]
    checkpointInterval: int
    classWeight: str
    scoring: str
    relax: bool
    probabilityCol: str
    aggregationDepth: int
    maxBlockSizeInMB: float


def _edge_names(edges: Edges) -> list[str]:
    """Takes pairs of names, or the flat list that the JVM holds."""
    names: list[str] = []
    for edge in edges:
        if isinstance(edge, str):
            names.append(edge)
        elif len(edge) == 2:
            names.extend(str(name) for name in edge)
        else:
            raise ValueError(f"an edge needs two node names, not {edge!r}")
    return names


_CONVERTERS: dict[object, Callable[[Any], Any]] = {
    str: TypeConverters.toString,
    bool: TypeConverters.toBoolean,
    int: TypeConverters.toInt,
    float: TypeConverters.toFloat,
    list[float]: TypeConverters.toListFloat,
    Edges: _edge_names,
}

# Each param that PySpark's base classes lack: its default, or None, and what it means.
PARAMS: dict[str, tuple[object, str]] = {
    "threshold": (0.0, "the margin above which a row is positive"),
    "fitIntercept": (True, "whether to fit an intercept, which is never penalized"),
    "standardization": (True, "whether the penalty is on standardized features"),
    "seed": (0, "the seed of the folds and of random graphs"),
    "regParam": (None, "the strength of the penalty; unset: fit a path and select"),
    "elasticNetParam": (1.0, "the share of the l1 term, in [0, 1]"),
    "kernel": ("epanechnikov", "the kernel that smooths the hinge"),
    "bandwidth": (None, "the kernel's bandwidth; unset: chosen"),
    "nodeCol": (None, "the column that names each row's site"),
    "groupCol": (None, "the column whose rows with one value stay in one fold"),
    "intervals": (False, "whether to give a 95% interval for each coefficient"),
    "validation": ("none", "none, or sites to score on each site a model fitted without it"),
    "numNodes": (None, "the number of nodes to split the rows evenly over"),
    "topology": ("auto", "the graph over the nodes"),
    "edgeProbability": (0.5, "the chance of each edge in an erdos-renyi graph"),
    "edges": (None, "your own graph: node names, two for each edge"),
    "solver": ("exact", "exact, totals, or linearized for the paper's Algorithm 1"),
    "preconditioner": ("auto", "the metric of the consensus penalty"),
    "tau": (None, "the strength of the consensus penalty; unset: chosen"),
    "init": ("zero", "where the nodes start"),
    "maxIter": (500, "the most rounds for each value of regParam"),
    "tol": (1e-4, "the relative distance from the minimum that will do"),
    "selection": ("cv", "how regParam is chosen when it is unset"),
    "numLambdas": (30, "the number of values on the path, 2 to 1000"),
    "lambdaMinRatio": (None, "the path's last value over its first"),
    "numFolds": (5, "the number of folds, 2 to 100"),
    "aggregation": ("auto", "how every sum is formed: auto, edges or spark"),
    "penalty": ("l1", "the sparsity penalty"),
    "penaltyFactors": (None, "a multiplier of each feature's penalty"),
    "checkpointInterval": (10, "the rounds between checkpoints, or -1 for none"),
    "classWeight": ("auto", "auto, none or balanced"),
    "scoring": ("logloss", "what cv compares: logloss, auc or hinge"),
    "relax": (False, "whether to refit the kept features without the l1 term"),
    "probabilityCol": (None, "the column of probabilities; unset: none is added"),
    "aggregationDepth": (2, "no effect; accepted as LinearSVC's"),
    "maxBlockSizeInMB": (0.0, "no effect; accepted as LinearSVC's"),
}


class DeCSVMParams(HasWeightCol):
    """Shared by the estimator and its model. The JVM checks each value when it is used."""

    def __init__(self) -> None:
        super().__init__()
        self._setDefault(
            **{name: default for name, (default, _) in PARAMS.items() if default is not None}
        )

    if TYPE_CHECKING:
        # The params, their getters and their setters are made from the table.
        def __getattr__(self, name: str) -> Any: ...


def add_setters(stage: type, *names: str) -> None:
    def setter(name: str) -> Callable[[Params, Any], Params]:
        return lambda self, value: self._set(**{name: value})

    for name in names:
        setattr(stage, f"set{name[0].upper()}{name[1:]}", setter(name))


def _declare(name: str, kind: object) -> None:
    param: Param[Any] = Param(Params._dummy(), name, PARAMS[name][1], _CONVERTERS[kind])
    setattr(DeCSVMParams, name, param)
    setattr(DeCSVMParams, f"get{name[0].upper()}{name[1:]}", lambda self: self.getOrDefault(name))


for _name, _kind in get_type_hints(Keywords).items():
    if _name in PARAMS:
        _declare(_name, _kind)
