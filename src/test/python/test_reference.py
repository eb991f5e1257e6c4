"""The logistic loss on public data, against an independent solver and against R's glmnet."""

import json
import os
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from sklearn.datasets import load_svmlight_file

from support import command, run

DATA = Path(os.environ.get("DECSVM_DATA", "no public data"))
REFERENCE = DATA.parent / "reference"
GLMNET = """
arguments <- commandArgs(TRUE)
rows <- as.matrix(read.csv(arguments[1], header = FALSE))
penalty <- as.numeric(arguments[2])
fit <- glmnet::glmnet(rows[, -1], rows[, 1], "binomial", lambda = penalty, thresh = 1e-12)
cat(format(as.vector(coef(fit)), digits = 17))
"""
CRIME = ["--label", "high_crime", "--node", "division", "--edges", DATA / "crime/divisions.edges"]
CASES = {
    "libsvm/a9a": (0.005, ["--num-nodes", 6]),
    "crime/crime.csv": (0.02, CRIME),
    "csv/bank.csv": (0.005, ["--label", "y", "--num-nodes", 4, "--topology", "ring"]),
    "libsvm/colon-cancer": (0.1, ["--num-nodes", 4]),
}

pytestmark = pytest.mark.skipif(not REFERENCE.exists(), reason="no reference beside DECSVM_DATA")


def rows(name):
    if name.startswith("libsvm"):
        x, y = load_svmlight_file(str(DATA / name))
        return x.toarray(), np.where(y > 0, 1, -1)
    table = pd.read_csv(DATA / name, sep=None, engine="python")
    positive = table.pop("y") == "yes" if "y" in table else table.pop("high_crime") > 0
    x = pd.get_dummies(table.drop(columns="division", errors="ignore"))
    return x.to_numpy(float), np.where(positive, 1, -1)


@pytest.mark.parametrize("name", CASES)
def test_both_solvers_reach_the_optimum_and_glmnet_agrees(jar, tmp_path, monkeypatch, name):
    monkeypatch.syspath_prepend(REFERENCE)
    monkeypatch.setattr(sys, "dont_write_bytecode", True)
    from general import two_classes

    penalty, flags = CASES[name]
    x, y = rows(name)
    minimum = two_classes(x, y, penalty)[0]
    np.savetxt(tmp_path / "rows.csv", np.c_[y, x], fmt="%.10g", delimiter=",")
    (tmp_path / "fit.R").write_text(GLMNET)
    theirs = np.array(run("Rscript", "fit.R", "rows.csv", penalty, cwd=tmp_path).split(), float)
    loss = np.logaddexp(0, -y * (theirs[0] + x @ theirs[1:])).mean()
    glmnet = loss + penalty * x.std(0) @ abs(theirs[1:])

    train = ["train", "--data", DATA / name, "--loss", "logistic", "--reg-param", penalty, *flags]
    for solver in ("exact", "totals"):
        fit = json.loads(command(*train, "--solver", solver, "--json"))
        print(name, solver, fit["objective"] / minimum - 1, fit["objective"] / glmnet - 1)
        assert fit["converged"]
        assert fit["objective"] == pytest.approx(minimum, rel=1e-4)
        assert fit["objective"] == pytest.approx(glmnet, rel=1e-4)
