"""Site intercepts, signs, kept columns and odds ratios, against solvers that are not ours."""

import os
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import statsmodels.formula.api as smf

from support import decsvm, study

DATA = Path(os.environ.get("DECSVM_DATA", "no public data"))
COUNTRIES = {name: DATA / f"stroke/{name}.csv" for name in ("italy", "poland", "swiss", "uk")}
STROKE = ["--label", "occode", "--positive", "1,2"]
ALL = ["--site-intercepts", "--keep", "x3", "--increasing", "x0,x1", "--decreasing", "x4"]

pytestmark = pytest.mark.skipif(not DATA.exists(), reason="needs the public data and its reference")


def made_up(sizes, width=6):
    """Sites differ in level and in their features' means, and every tenth has one class."""
    random = np.random.default_rng(len(sizes))
    site = np.repeat(range(len(sizes)), sizes)
    x = random.normal(size=(len(site), width)) + random.normal(size=(len(sizes), width))[site] / 2
    odds = x[:, :5] @ [1, -0.6, 0.5, 0.05, 0.4] + random.normal(size=len(sizes))[site]
    label = (random.logistic(size=len(site)) < odds) | (site % 10 == 9)
    table = pd.DataFrame(x.round(2)).add_prefix("x")
    return table.assign(site=site, label=label.astype(int))


@pytest.fixture
def optimum(monkeypatch):
    monkeypatch.syspath_prepend(DATA.parent / "reference")
    monkeypatch.setattr(sys, "dont_write_bytecode", True)
    from general import two_classes

    def solve(table, flags):
        x = table.filter(like="x").to_numpy()
        factors, signs = np.ones(x.shape[1]), np.zeros(x.shape[1])
        factors[3] = "--keep" not in flags
        signs[[0, 1, 4]] = [1, 1, -1] if "--increasing" in flags else 0
        sites = table.site.to_numpy() if "--site-intercepts" in flags else None
        bandwidth = None if "logistic" in flags else 0.5
        return two_classes(
            x, 2 * table.label.to_numpy() - 1, 0.02, bandwidth, factors, signs, sites
        )

    return solve


@pytest.mark.parametrize("loss", [["--loss", "logistic"], ["--bandwidth", 0.5]], ids=str)
@pytest.mark.parametrize(
    ("sizes", "flags"),
    [([400, 90, 700, 200], ALL[:1]), ([500] * 4, ALL[1:]), ([25, 60] * 40, ALL)],
    ids=["site intercepts", "signs and a kept column", "all, at 80 sites"],
)
def test_admm_on_a_graph_reaches_the_optimum(jar, tmp_path, optimum, sizes, flags, loss):
    table = made_up(sizes)
    table.to_csv(tmp_path / "t.csv", index=False)
    graph = ["--node", "site", "--topology", "ring" if len(sizes) < 9 else "erdos-renyi"]
    fit = decsvm("train", "--data", tmp_path / "t.csv", "--reg-param", 0.02, *graph, *flags, *loss)
    minimum, _, _, levels = optimum(table, flags + loss)
    print(fit["objective"] / minimum - 1, fit["admmRounds"])
    assert fit["converged"] and fit["admmRounds"] > 2
    assert fit["objective"] == pytest.approx(minimum, rel=1e-4)
    assert list(fit.get("siteIntercepts", {}).values()) == pytest.approx(levels, abs=0.03)
    # A message is one estimate, whatever the number of sites.
    assert fit["largestMessage"] < 100


def test_a_site_in_pieces_has_one_intercept(jar, tmp_path, optimum):
    # A site of over 24 MB that dwarfs the others is split.
    table = made_up([75_000, 2000, 3000], width=40)
    table.to_csv(tmp_path / "t.csv", index=False)
    flags = [*ALL, "--loss", "logistic", "--topology", "ring"]
    fit = decsvm(
        "train", "--data", tmp_path / "t.csv", "--node", "site", "--reg-param", 0.02, *flags
    )
    minimum, intercept, _, levels = optimum(table, flags)
    print(fit["objective"] / minimum - 1, fit["admmRounds"])
    assert fit["converged"] and fit["objective"] == pytest.approx(minimum, rel=1e-4)
    assert fit["features"] == 40
    ours = [fit["intercept"] + level for level in fit["siteIntercepts"].values()]
    assert ours == pytest.approx(intercept + levels, abs=0.02)


@pytest.mark.parametrize("loss", [["--loss", "logistic"], ["--bandwidth", 0.5]], ids=str)
def test_sites_reach_it_and_each_knows_only_its_own_intercept(jar, tmp_path, optimum, loss):
    table = made_up([400, 150, 700])
    files = {f"s{site}": tmp_path / f"s{site}.csv" for site in range(3)}
    for site, file in enumerate(files.values()):
        table[table.site == site].drop(columns="site").to_csv(file, index=False)
    fits = study(tmp_path, files, "--reg-param", 0.02, *ALL, *loss)
    minimum, _, _, levels = optimum(table, ALL + loss)
    for level, (name, fit) in zip(levels, fits.items(), strict=True):
        print(fit["objective"] / minimum - 1, fit["exchanges"])
        assert fit["converged"] and fit["objective"] == pytest.approx(minimum, rel=1e-4)
        assert fit["siteIntercepts"] == {name: pytest.approx(level, abs=0.03)}


def test_odds_ratios_are_those_of_a_pooled_logistic_regression(jar, tmp_path):
    (tmp_path / "d.csv").write_text(
        "column,min,max,values\nage,0,120,\nsbp,0,400,\ndelay,0,99,\nsex,,,F|M\nrxasp,,,N|Y\n"
        "consc,,,drowsy|alert|unconscious\nwake,,,N|Y\noccode,,,1|2|3|4\n"
    )
    rows = pd.concat(pd.read_csv(file) for file in COUNTRIES.values()).dropna(subset="occode")
    formula = "bad ~ age + sbp + delay + sex + rxasp + wake + C(consc, Treatment('drowsy'))"
    theirs = smf.logit(formula, rows.assign(bad=(rows.occode <= 2) * 1)).fit(disp=0)
    flags = [*STROKE, "--dictionary", tmp_path / "d.csv", "--loss", "logistic", "--reg-param", 0]
    pooled = decsvm("train", "--data", *COUNTRIES.values(), *flags, "--intervals")
    apart = study(tmp_path, COUNTRIES, *flags, "--intervals")["swiss"]
    assert apart["exchanges"] <= 14 and len(pooled["intervals"]) == len(theirs.params) - 1
    for term in theirs.params.index[1:]:
        name = term.replace("C(consc, Treatment('drowsy'))", "consc").replace("[T.", "=").strip("]")
        expected = [theirs.params[term], *theirs.conf_int().loc[term]]
        keys = ["oddsRatio", "oddsRatioLower", "oddsRatioUpper"]
        ours, sites = (
            np.log([fit["intervals"][name][key] for key in keys]) for fit in (pooled, apart)
        )
        print(name, abs(ours - expected).max(), abs(sites - expected).max() / theirs.bse[term])
        assert ours == pytest.approx(expected, abs=5e-4)
        assert sites == pytest.approx(expected, abs=theirs.bse[term] / 100)


def test_recalibrating_on_half_of_a_new_site_serves_the_other_half(jar, tmp_path):
    sweden = pd.read_csv(DATA / "stroke/sweden.csv")
    sweden[::2].to_csv(tmp_path / "first.csv", index=False)
    sweden[1::2].to_csv(tmp_path / "second.csv", index=False)
    train = ["train", "--data", *COUNTRIES.values(), *STROKE, "--ignore", "patid", "--model", "m"]
    decsvm(*train, cwd=tmp_path)
    decsvm("recalibrate", "--model", "m", "--data", "first.csv", "--output", "new", cwd=tmp_path)
    before, after = (
        decsvm("evaluate", "--model", model, "--data", "second.csv", cwd=tmp_path)
        for model in ("m", "new")
    )
    print(before["calibrationIntercept"], after["calibrationIntercept"])
    assert before["calibrationInterceptUpper"] < 0
    assert after["calibrationInterceptLower"] < 0 < after["calibrationInterceptUpper"]
