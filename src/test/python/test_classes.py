"""Three or more classes, against an independent solver and scikit-learn."""

import os
import sys
from functools import cache
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from sklearn.linear_model import LogisticRegression
from sklearn.metrics import log_loss
from sklearn.model_selection import GridSearchCV
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler

from support import command, decsvm, study

DATA = Path(os.environ.get("DECSVM_DATA", "no public data"))
LETTER = DATA / "csv/letter.csv"
PENALTY = 0.005
FLAGS = ["--label", "letter", "--multiclass", "--reg-param", PENALTY]
LOSSES = {"logistic": ["--loss", "logistic"], "hinge": ["--bandwidth", 0.5]}

needs_data = pytest.mark.skipif(not LETTER.exists(), reason="needs the public data")


@cache
def minimum(loss):
    sys.path.insert(0, str(DATA.parent / "reference"))
    sys.dont_write_bytecode = True
    from general import many_classes

    table = pd.read_csv(LETTER)
    y = pd.factorize(table.pop("letter"), sort=True)[0]
    return many_classes(table.to_numpy(float), y, PENALTY, 0.5 if loss == "hinge" else None, 1e-6)[
        0
    ]


@needs_data
@pytest.mark.parametrize(
    ("where", "loss"),
    [("one node", "logistic"), ("a ring sorted by class", "hinge"), ("three sites", "logistic")],
)
def test_letter_reaches_the_optimum(jar, tmp_path, where, loss):
    table = pd.read_csv(LETTER)
    if where == "three sites":
        files = {f"s{at}": tmp_path / f"s{at}.csv" for at in range(3)}
        # Only the last has the letter A.
        site = np.where(table.letter == "A", 2, np.arange(len(table)) % 3)
        for at, file in enumerate(files.values()):
            table[site == at].to_csv(file, index=False)
        fit = study(tmp_path, files, *FLAGS, *LOSSES[loss])["s0"]
    else:
        table = table.sort_values("letter").assign(site=np.arange(len(table)) * 8 // len(table))
        table.to_csv(tmp_path / "t.csv", index=False)
        ring = ["--node", "site", "--topology", "ring"]
        nodes = ["--ignore", "site"] if where == "one node" else ring
        fit = decsvm("train", "--data", tmp_path / "t.csv", *FLAGS, *LOSSES[loss], *nodes)
    assert fit["converged"] and len(fit["classes"]) == 26
    assert fit["objective"] == pytest.approx(minimum(loss), rel=1e-4)


def uneven(shares, width):
    random = np.random.default_rng(len(shares))
    label = random.choice(len(shares), 12_000, p=shares)
    centres = random.normal(size=(len(shares), width)) * (np.arange(width) < 6) * 0.7
    table = pd.DataFrame((centres[label] + random.normal(size=(len(label), width))).round(3))
    return table.add_prefix("x").assign(letter=label)


@pytest.mark.parametrize(
    "make",
    [
        pytest.param(lambda: pd.read_csv(LETTER), marks=needs_data, id="letter"),
        pytest.param(lambda: uneven([0.8, 0.15, 0.05], 20), id="three uneven"),
        pytest.param(lambda: uneven([0.5, 0.2, 0.1, 0.1, 0.05, 0.03, 0.01, 0.01], 40), id="eight"),
    ],
)
def test_the_default_is_level_with_multinomial_regression(jar, tmp_path, make):
    table = make()
    training, test = table[: len(table) // 3], table[len(table) // 3 :]
    training.to_csv(tmp_path / "training.csv", index=False)
    test.to_csv(tmp_path / "test.csv", index=False)
    fit = decsvm("train", "--data", "training.csv", "--test", "test.csv", *FLAGS[:3], cwd=tmp_path)
    search = GridSearchCV(
        LogisticRegression(max_iter=1000), {"C": [0.03, 0.3, 3, 30]}, scoring="neg_log_loss"
    )
    peer = make_pipeline(StandardScaler(), search).fit(
        training.drop(columns="letter"), training.letter
    )
    x = test.drop(columns="letter")
    accuracy, loss = (
        (peer.predict(x) == test.letter).mean(),
        log_loss(test.letter, peer.predict_proba(x)),
    )
    assert fit["test"]["accuracy"] > accuracy - 0.01
    assert fit["test"]["logLoss"] < 1.03 * loss


def test_sites_choose_the_penalty_and_predict_in_the_labels_words(jar, tmp_path):
    table = uneven([0.5, 0.3, 0.2], 10)
    table["letter"] = np.array(["mild", "moderate", "severe"])[table.letter]
    files = {f"s{at}": tmp_path / f"s{at}.csv" for at in range(3)}
    for at, file in enumerate(files.values()):
        table[at * 1000 : (at + 1) * 1000].to_csv(file, index=False)
    table[3000:].to_csv(tmp_path / "test.csv", index=False)
    flags = [*FLAGS[:3], "--test", tmp_path / "test.csv"]
    apart = study(tmp_path, files, *flags)["s0"]
    data = [word for file in files.values() for word in ("--data", file)]
    pooled = decsvm("train", *data, *flags, "--model", tmp_path / "m")
    # An exact study runs train's own search, with a sum for each of its steps.
    assert apart["converged"] and apart["exchanges"] <= 32
    assert apart["test"]["logLoss"] == pytest.approx(pooled["test"]["logLoss"], rel=0.005)

    new = ["--model", tmp_path / "m", "--data", tmp_path / "test.csv"]
    assert decsvm("evaluate", *new)["logLoss"] == pytest.approx(pooled["test"]["logLoss"])
    command("predict", *new, "--output", tmp_path / "out.csv")
    scored = pd.read_csv(tmp_path / "out.csv")
    chances = scored.filter(like="probability_")
    assert list(chances.idxmax(axis=1)) == list("probability_" + scored.prediction)
    assert log_loss(scored.letter, chances) == pytest.approx(pooled["test"]["logLoss"])
