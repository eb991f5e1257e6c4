"""Prints the median seconds and test AUC of adelie's cv_grpnet: grpnet.py TRAINING TEST REPEATS

The files are those of glmnet.R. The time includes the fit to all rows, as cv.glmnet's does.
"""

import statistics
import sys
import time

import adelie
import numpy as np
from numpy.typing import NDArray
from scipy import sparse, stats

THREADS = 2


def load(path: str) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    with open(path, "rb") as source:
        rows, width, count = (int(size) for size in np.fromfile(source, ">i4", 3))
        labels = np.fromfile(source, ">f8", rows).astype(float)
        if count == rows * width:
            return np.fromfile(source, ">f8", count).astype(float).reshape(rows, width), labels
        ends = np.r_[0, np.fromfile(source, ">i4", rows)]
        features = np.fromfile(source, ">i4", count).astype(np.int32)
        values = np.fromfile(source, ">f8", count).astype(float)
        return sparse.csr_matrix((values, features, ends), (rows, width)), labels


def fit(x: NDArray[np.float64], y: NDArray[np.float64]) -> NDArray[np.float64]:
    """On standardized columns, as the others fit. A sparse matrix stays sparse."""
    mean = np.asarray(x.mean(axis=0)).ravel()
    squares = np.asarray((x.multiply(x) if sparse.issparse(x) else x * x).mean(axis=0)).ravel()
    spread = np.sqrt(np.maximum(squares - mean**2, 0))
    spread[spread == 0] = 1
    options = {"n_threads": THREADS, "progress_bar": False}
    if sparse.issparse(x):
        stored = adelie.matrix.sparse(x, n_threads=THREADS)
        matrix = adelie.matrix.standardize(stored, mean, spread, n_threads=THREADS)
    else:
        matrix = adelie.matrix.dense((x - mean) / spread, n_threads=THREADS)
    loss = adelie.glm.binomial(y)
    search = adelie.cv_grpnet(matrix, loss, n_folds=5, lmda_path_size=30, seed=1, **options)
    path = adelie.grpnet(matrix, loss, lmda_path=search.lmdas[: search.best_idx + 1], **options)
    return np.asarray(path.betas[-1].toarray().ravel() / spread)


features, labels = load(sys.argv[1])
features = sparse.csc_matrix(features) if sparse.issparse(features) else np.asfortranarray(features)
seconds: list[float] = []
while len(seconds) < int(sys.argv[3]) and sum(seconds) < 30:
    start = time.perf_counter()
    coefficients = fit(features, labels)
    seconds.append(time.perf_counter() - start)
features, labels = load(sys.argv[2])
margins = features @ coefficients
pairs = stats.mannwhitneyu(margins[labels == 1], margins[labels == 0]).statistic
print(statistics.median(seconds), pairs / labels.sum() / (1 - labels).sum())
