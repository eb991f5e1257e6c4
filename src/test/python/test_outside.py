"""Our figures against other people's implementations, and files as other programs write them."""

import datetime
import json
import stat

import dp_accounting
import numpy as np
import openpyxl
import pandas as pd
import pytest
import statsmodels.api as sm
from confidenceinterval import roc_auc_score
from openpyxl.chart import BarChart, Reference
from scipy.special import expit, logit
from sklearn.metrics import brier_score_loss
from statsmodels.stats.meta_analysis import combine_effects

from support import ROOT, SAMPLE, command, jvm, run

DECSVM = ROOT / "jobs/decsvm"
TEST = ROOT / "datasets/sample-test.csv"


def test_figures_and_the_umask(jar, tmp_path):
    train = ["train", "--data", SAMPLE, "--node", "site", "--reg-param", 0.05, "--test", TEST]
    strict = ["bash", "-c", 'umask 077 && exec "$@"', "-", DECSVM]
    asked = ["--validation", "sites", "--model", "m", "--json"]
    fit = json.loads(run(*strict, *train, *asked, cwd=tmp_path))
    run(*strict, "predict", "--model", "m", "--data", TEST, "--output", "p.parquet", cwd=tmp_path)
    assert {stat.S_IMODE(file.stat().st_mode) & 0o077 for file in tmp_path.rglob("*")} == {0}

    rows = pd.read_parquet(tmp_path / "p.parquet")
    y, risk, ours = (rows["label"] == fit["positive"]).to_numpy(), rows["probability"], fit["test"]
    auc, (lower, upper) = roc_auc_score(y.astype(int), risk.to_numpy())
    assert [ours["auc"], ours["aucLower"], ours["aucUpper"]] == pytest.approx([auc, lower, upper])
    assert ours["brier"] == pytest.approx(brier_score_loss(y, risk))
    odds, binomial = logit(risk.to_numpy()), sm.families.Binomial()
    free = sm.GLM(y, sm.add_constant(odds), binomial).fit()
    level = sm.GLM(y, np.ones(len(y)), binomial, offset=odds).fit()
    assert ours["calibrationSlope"] == pytest.approx(free.params[1], abs=1e-5)
    assert ours["calibrationIntercept"] == pytest.approx(level.params[0], abs=1e-5)

    sites = pd.DataFrame(fit["siteValidation"])
    errors = (sites.auc - sites.aucLower) / 1.959964 / (sites.auc * (1 - sites.auc))
    pooled = combine_effects(logit(sites.auc).to_numpy(), errors.to_numpy() ** 2, method_re="dl")
    # statsmodels lets the variance between sites be negative, where the method holds it at zero.
    kind = "re" if pooled.tau2 > 0 else "fe"
    mean, error = getattr(pooled, f"mean_effect_{kind}"), getattr(pooled, f"sd_eff_w_{kind}")
    across = fit["acrossSites"]["auc"]
    expected = expit([mean, mean - 1.959964 * error])
    assert [across["estimate"], across["lower"]] == pytest.approx(expected, abs=1e-6)


def test_the_accountant():
    for epsilon, delta in [(0.5, 1e-6), (1, 1e-5), (8, 1e-9)]:
        mu = jvm().decsvm.privacy.Budget(float(epsilon), delta).mu()
        accountant = dp_accounting.pld.PLDAccountant()
        for share in (0.2, 0.5, 0.3):
            accountant.compose(dp_accounting.GaussianDpEvent(1 / (mu * share**0.5)))
        assert accountant.get_epsilon(delta) == pytest.approx(epsilon, rel=2e-3)


@pytest.mark.parametrize("iso_dates", [False, True])
def test_a_workbooks_dates_are_no_features_on_any_sheet(jar, tmp_path, iso_dates):
    book = openpyxl.Workbook(iso_dates=iso_dates)
    sheet = book.active
    sheet.title = "Visits"
    sheet.append(["x", "day", "time", "era", "month", "label"])
    for row in range(40):
        day = datetime.date(2024, 1, 1) + datetime.timedelta(row)
        sheet.append([row % 7, day, datetime.time(0, 0, row), 45000 + row, 45000 + row, row % 2])
        sheet.cell(row + 2, 4).number_format = '[$-411]ggge"年"m"月"'
        sheet.cell(row + 2, 5).number_format = "mmm"
    chart = BarChart()
    chart.add_data(Reference(sheet, min_col=1, min_row=2, max_row=9))
    book.create_chartsheet("Chart", 0).add_chart(chart)
    book.create_sheet("Notes", 1).append(["label", "means the outcome"])
    book.save(tmp_path / "t.xlsx")
    fit = json.loads(command("train", "--data", tmp_path / "t.xlsx", "--reg-param", 1, "--json"))
    assert (fit["rows"], fit["features"]) == (40, 1)
