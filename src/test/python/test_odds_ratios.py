"""The table of odds ratios, against R's glm, sandwich and brglm2."""

import json

import numpy as np
import pandas as pd
import pytest

from support import command, run

R = """
rows <- read.csv("rows.csv")
rows$stage <- relevel(factor(rows$stage), "II")
model <- label ~ age + flag + stage
tight <- list(epsilon = 1e-12, maxit = 200)
fit <- {fit}
cat(format(c(coef(fit)[-1], sqrt(diag({covariance}))[-1]), digits = 17))
"""
GLM = "glm(model, binomial, rows, control = tight)"
FIRTH = 'glm(model, binomial, rows, method = brglm2::brglmFit, type = "AS_mean", control = tight)'


def patients(visits, flagged_odds):
    rng = np.random.default_rng(visits)
    people = 2000 // visits
    rows = pd.DataFrame(
        {
            "patient_id": np.repeat(np.arange(people), visits),
            "age": np.repeat(rng.normal(60, 10, people), visits).round(1),
            "flag": 1 * (rng.random(2000) < 0.02),
            "stage": rng.choice(["I", "II", "III"], 2000, p=[0.3, 0.5, 0.2]),
        }
    )
    odds = 0.05 * (rows.age - 60) + flagged_odds * rows.flag + (rows.stage == "III") - 2.5
    rows["label"] = 1 * (np.repeat(rng.logistic(size=people), visits) < odds)
    rows.loc[rng.random(2000) < 0.1, "age"] = np.nan
    return rows


@pytest.mark.parametrize(
    ("visits", "flagged_odds", "fit", "covariance", "method"),
    [
        (1, 2, GLM, "vcov(fit)", "regression"),
        (4, 2, GLM, 'sandwich::vcovCL(fit, ~patient_id, type = "HC1")', "regression"),
        (1, -50, FIRTH, "vcov(fit)", "firth"),
    ],
    ids=["glm", "clustered", "firth"],
)
def test_the_default_table_is_rs(tmp_path, visits, flagged_odds, fit, covariance, method):
    patients(visits, flagged_odds).to_csv(tmp_path / "rows.csv", index=False)
    (tmp_path / "fit.R").write_text(R.format(fit=fit, covariance=covariance))
    theirs = np.array(run("Rscript", "fit.R", cwd=tmp_path).split(), float).reshape(2, -1)

    flags = ["--loss", "logistic", "--intervals", "--json"]
    ours = json.loads(command("train", "--data", tmp_path / "rows.csv", *flags))
    table = pd.DataFrame(ours["intervals"])

    assert ours["intervalMethod"] == method
    assert list(table) == ["age", "flag", "stage=I", "stage=III"]
    np.testing.assert_allclose(table.loc["estimate"], theirs[0], rtol=1e-3)
    errors = (table.loc["upper"] - table.loc["lower"]) / (2 * 1.959964)
    np.testing.assert_allclose(errors, theirs[1], rtol=1e-3)
