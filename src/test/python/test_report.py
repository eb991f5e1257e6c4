"""The report, as headless Chromium draws it."""

import html
import os
import re
import shutil

import pandas as pd
import pytest

from support import SAMPLE, command, run

HOSTILE = "</script><img src=x onerror=document.title=1>"
EVIDENCE = ["--reg-param", 0.05, "--intervals", "--validation", "sites"]


def drawn(page, profile):
    """The page's elements after its scripts have run, less the scripts themselves."""
    flags = ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync"]
    flags += ["--disable-background-networking", "--disable-component-update"]
    flags += ["--no-sandbox"] if os.geteuid() == 0 else []
    chromium = shutil.which("chromium") or pytest.fail("chromium is not on the PATH")
    dom = run(chromium, *flags, f"--user-data-dir={profile}", "--dump-dom", page.as_uri())
    return re.sub(r"<script.*?</script>", "", dom, flags=re.S)


@pytest.mark.parametrize(
    ("flags", "shown", "charts"),
    [
        (["--node", "site", "--curves", "--selection", "bic", "--test", "rows.csv"], "held-out", 9),
        (["--ignore", "site", "--reg-param", 9], "training", 8),
        ([*EVIDENCE, "--node", "site", "--test", "rows.csv"], "held-out", 11),
    ],
    ids=["path", "empty model on one node", "evidence"],
)
def test_every_chart_is_drawn_and_names_stay_text(jar, tmp_path, flags, shown, charts):
    rows = SAMPLE.read_text().replace(",x1,", ",<b>x1,").replace("\n3,", f"\n{HOSTILE},")
    (tmp_path / "rows.csv").write_text(rows.replace("label", HOSTILE))
    train = ["train", "--data", "rows.csv", "--label", HOSTILE, "--report", "report.html"]
    command(*train, *flags, cwd=tmp_path)
    page = drawn(tmp_path / "report.html", tmp_path / "profile")
    assert 'data-drawn="true"' in page
    assert page.count("<svg") >= charts and ("Curves" in page) == ("--curves" in flags)
    assert ("to expect at a new site" in page) == ("with 95% intervals" in page) == (charts > 9)
    assert '<details id="solver">' in page and "Decision curve" in page and "The rows" in page
    assert f"Confusion matrix, {shown} rows" in page and f"ROC curve, {shown} rows" in page
    assert f"Calibration, {shown} rows" in page and "Traffic by edge" in page
    assert ("calibration slope (ideal: 1)" in page) == (shown == "held-out")
    assert "risk = 1 / (1 + exp(-z))" in page
    assert f"Predicting {html.escape(HOSTILE)}" in page
    assert "<img" not in page and "<b>x1" not in page
    assert "&lt;b&gt;x1" in page
    assert not re.search(r"<[^>]* (src|href)=", page)


def test_a_private_fit_has_a_page_too(jar, tmp_path):
    (tmp_path / "rows.csv").write_text(SAMPLE.read_text().replace(",x1,", ",<b>x1,"))
    (tmp_path / "d.csv").write_text("column,min,max,values\n<b>x1,-4,4,\nx2,-4,4,\nlabel,,,0|1\n")
    train = ["train", "--data", "rows.csv", "--epsilon", 50, "--dictionary", "d.csv"]
    command(*train, "--report", "report.html", cwd=tmp_path)
    page = drawn(tmp_path / "report.html", tmp_path / "profile")
    assert 'data-drawn="true"' in page and page.count("<svg") == 2
    assert "training AUC, with noise" in page and "differentially private" in page
    assert "&lt;b&gt;x1" in page and "<b>x1" not in page


def test_an_evaluation_has_a_page_and_curves_have_bands(jar, tmp_path):
    (tmp_path / "rows.csv").write_text(SAMPLE.read_text().replace("\n3,", f"\n{HOSTILE},"))
    data = ["--data", "rows.csv", "--model", "m", "--report"]
    model = ["--columns", "x1,x2", "--node", "site", "--site-intercepts", "--loss", "logistic"]
    command(
        "train",
        *data,
        "fit.html",
        *model,
        "--curves",
        "--intervals",
        cwd=tmp_path,
    )
    command(
        "evaluate",
        *data,
        "new.html",
        "--by",
        "site",
        "--against",
        "x3",
        cwd=tmp_path,
    )
    fit, new = (drawn(tmp_path / name, tmp_path / "profile") for name in ("fit.html", "new.html"))
    assert (
        "95% band" in fit
        and "<td>label = 1</td>" in fit
        and f"<td>site {html.escape(HOSTILE)}" in fit
    )
    assert "paired test" in new and new.count("<svg") == 4 and "Subgroups" in new
    for page in (fit, new):
        assert 'data-drawn="true"' in page and "<img" not in page


def test_more_classes_have_their_own_page(jar, tmp_path):
    table = pd.read_csv(SAMPLE).drop(columns="site").rename(columns={"x1": "<b>x1"})
    table["label"] = table.label.astype(str).where(table.x9 < 0.8, HOSTILE)
    table.to_csv(tmp_path / "rows.csv", index=False)
    train = ["train", "--data", "rows.csv", "--multiclass", "--report", "report.html"]
    command(*train, cwd=tmp_path)
    page = drawn(tmp_path / "report.html", tmp_path / "profile")
    assert 'data-drawn="true"' in page and "Which features speak for which class" in page
    assert page.count(html.escape(HOSTILE)) >= 4 and "&lt;b&gt;x1" in page
    assert "<img" not in page and "<b>x1" not in page
