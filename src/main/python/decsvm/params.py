"""The params of the JVM stages, under the same names and with the same defaults."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Sequence
from typing import TYPE_CHECKING, Annotated, Any, TypedDict, get_args, get_origin, get_type_hints

from pyspark.ml.param import Param, Params, TypeConverters
from pyspark.ml.param.shared import HasWeightCol

Edges = Iterable[Sequence[str | int]] | Iterable[str]
Outages = Iterable[Sequence[str | int | None]] | Iterable[str]


class Keywords(TypedDict, total=False):
    """What DeCSVM takes. A param that PySpark lacks has its default, or None, and its meaning."""

    featuresCol: str
    labelCol: str
    predictionCol: str
    rawPredictionCol: str
    weightCol: str
    threshold: Annotated[float, 0.0, "the margin above which a row is positive"]
    probabilityThreshold: Annotated[float, None, "the probability above which it is, instead"]
    fitIntercept: Annotated[bool, True, "whether to fit an intercept, which is never penalized"]
    standardization: Annotated[bool, True, "whether the penalty is on standardized features"]
    seed: Annotated[int, 0, "the seed of the folds and of random graphs"]
    regParam: Annotated[float, None, "the strength of the penalty; unset: fit a path and select"]
    elasticNetParam: Annotated[float, 1.0, "the share of the l1 term, in [0, 1]"]
    loss: Annotated[str, "hinge", "hinge or logistic"]
    kernel: Annotated[str, "epanechnikov", "the kernel that smooths the hinge"]
    bandwidth: Annotated[float, None, "the kernel's bandwidth; unset: chosen"]
    nodeCol: Annotated[str, None, "the column that names each row's site"]
    groupCol: Annotated[str, None, "the column whose rows with one value are one person"]
    intervals: Annotated[bool, False, "whether to give a 95% interval for each coefficient"]
    validation: Annotated[
        str, "none", "none, or sites to score on each site a model fitted without it"
    ]
    numNodes: Annotated[int, None, "the number of nodes to split the rows evenly over"]
    topology: Annotated[str, "auto", "the graph over the nodes"]
    edgeProbability: Annotated[float, 0.5, "the chance of each edge in an erdos-renyi graph"]
    edges: Annotated[Edges, None, "your own graph: node names, two for each edge"]
    linkLoss: Annotated[float, 0.0, "the chance that a link carries nothing in a superstep"]
    outages: Annotated[Outages, None, "what is down: for each its node, neighbour, from and until"]
    maxSeconds: Annotated[float, None, "a deadline, at which the best model so far is returned"]
    solver: Annotated[str, "auto", "auto, exact, totals, or linearized for Algorithm 1"]
    preconditioner: Annotated[str, "auto", "the metric of the consensus penalty"]
    tau: Annotated[float, None, "the strength of the consensus penalty; unset: chosen"]
    init: Annotated[str, "zero", "where the nodes start"]
    initialModel: Annotated[Any, None, "an earlier DeCSVMModel to start from, or its folder"]
    maxIter: Annotated[int, 500, "the most rounds for each value of regParam"]
    tol: Annotated[float, 0.0001, "the relative distance from the minimum that will do"]
    selection: Annotated[str, "cv", "how regParam is chosen when it is unset"]
    numLambdas: Annotated[int, 30, "the number of values on the path, 2 to 1000"]
    lambdaMinRatio: Annotated[float, None, "the path's last value over its first"]
    numFolds: Annotated[int, 5, "the number of folds, 2 to 100"]
    aggregation: Annotated[str, "auto", "how every sum is formed: auto, edges or spark"]
    penalty: Annotated[str, "l1", "the sparsity penalty"]
    penaltyFactors: Annotated[list[float], None, "a multiplier of each feature's penalty"]
    keep: Annotated[list[str], None, "columns or features that have no penalty"]
    increasing: Annotated[list[str], None, "those whose effect cannot be negative"]
    decreasing: Annotated[list[str], None, "those whose effect cannot be positive"]
    siteIntercepts: Annotated[bool, False, "whether each site has an intercept of its own"]
    siteSpread: Annotated[float, 1.0, "how far those are expected to differ"]
    checkpointInterval: Annotated[int, 10, "the rounds between checkpoints, or -1 for none"]
    classWeight: Annotated[str, "auto", "auto, none or balanced"]
    scoring: Annotated[str, "logloss", "what cv compares: logloss, auc or hinge"]
    relax: Annotated[bool, False, "whether to refit the kept features without the l1 term"]
    probabilityCol: Annotated[str, None, "the column of probabilities; unset: none is added"]
    aggregationDepth: Annotated[int, 2, "no effect; accepted as LinearSVC's"]
    maxBlockSizeInMB: Annotated[float, 0.0, "no effect; accepted as LinearSVC's"]


def _flattened(width: int, wanted: str) -> Callable[[Outages], list[str]]:
    """Takes tuples of this width, or the flat list that the JVM holds."""

    def convert(entries: Outages) -> list[str]:
        if isinstance(entries, (str, os.PathLike)):
            raise ValueError(f"{wanted}, in a list, not a path such as {entries!r}")
        fields: list[str] = []
        for entry in entries:
            if isinstance(entry, str):
                fields.append(entry)
            elif len(entry) == width:
                fields.extend("" if field is None else str(field) for field in entry)
            else:
                raise ValueError(f"{wanted}, not {entry!r}")
        return fields

    return convert


_CONVERTERS: dict[object, Callable[[Any], Any]] = {
    str: TypeConverters.toString,
    Any: TypeConverters.toString,
    bool: TypeConverters.toBoolean,
    int: TypeConverters.toInt,
    float: TypeConverters.toFloat,
    list[float]: TypeConverters.toListFloat,
    list[str]: TypeConverters.toListString,
    Edges: _flattened(2, "an edge needs two node names"),
    Outages: _flattened(4, "an outage needs a node, a neighbour or None, from, and until or None"),
}

PARAMS: dict[str, tuple[Any, ...]] = {
    name: get_args(hint)
    for name, hint in get_type_hints(Keywords, include_extras=True).items()
    if get_origin(hint) is Annotated
}


class DeCSVMParams(HasWeightCol):
    """Shared by the estimator and its model. The JVM checks each value when it is used."""

    def __init__(self) -> None:
        super().__init__()
        self._setDefault(
            **{name: default for name, (_, default, _) in PARAMS.items() if default is not None}
        )

    if TYPE_CHECKING:
        # The params, their getters and their setters are made from the table.
        def __getattr__(self, name: str) -> Any: ...


def add_setters(stage: type, *names: str) -> None:
    def setter(name: str) -> Callable[[Params, Any], Params]:
        return lambda self, value: self._set(**{name: value})

    for name in names:
        setattr(stage, f"set{name[0].upper()}{name[1:]}", setter(name))


def _declare(name: str) -> None:
    kind, _, meaning = PARAMS[name]
    param: Param[Any] = Param(Params._dummy(), name, meaning, _CONVERTERS[kind])
    setattr(DeCSVMParams, name, param)
    setattr(DeCSVMParams, f"get{name[0].upper()}{name[1:]}", lambda self: self.getOrDefault(name))


for _name in PARAMS:
    _declare(_name)
