"""The four heart-disease hospitals as processes on a line, each with only its own file."""

import json
import os
import secrets
from itertools import pairwise
from pathlib import Path

import pandas as pd
import pytest

from support import ROOT, decsvm, start, stop, wait_for

HOSPITALS = ["cleveland", "hungarian", "switzerland", "va"]
EDGES = list(pairwise(HOSPITALS))
COLUMNS = ["--label", 14, "--positive", "1,2,3,4", "--gaps", "fill", "--json"]
GIVEN = ["--reg-param", 0.02, "--validation", "sites"]

pytestmark = pytest.mark.skipif("DECSVM_DATA" not in os.environ, reason="needs DECSVM_DATA")


def export(name):
    return Path(os.environ["DECSVM_DATA"], f"heart-disease/processed.{name}.data")


def site(name, folder, flags):
    links = [f"{a if name == b else b}={folder}/{a}-{b}" for a, b in EDGES if name in (a, b)]
    command = [ROOT / "jobs/decsvm", "site", "--name", name, "--data", export(name), *COLUMNS]
    command += ["--edges", folder / "line.edges", "--links", ",".join(links), "--timeout", 300]
    command += ["--exact", "--secret", folder / "secret"]
    return start([*command, "--model", folder / f"{name}-model", *flags], folder / name)


@pytest.mark.parametrize("flags", [GIVEN, []], ids=["given", "default, one killed"])
def test_all_get_the_model_of_train(jar, tmp_path, flags):
    (tmp_path / "line.edges").write_text("".join(f"{a} {b}\n" for a, b in EDGES))
    (tmp_path / "secret").write_text(secrets.token_hex(16))
    sites = {name: site(name, tmp_path, flags) for name in HOSPITALS}
    try:
        if not flags:
            wait_for(lambda: list(tmp_path.glob("*/run/hungarian~*/00000006.msg")), "message 6")
            assert sites["hungarian"].poll() is None
            stop(sites["hungarian"])
            sites["hungarian"] = site("hungarian", tmp_path, flags)
        for name, process in sites.items():
            assert process.wait(600) == 0, (tmp_path / name).read_text()
    finally:
        for process in sites.values():
            stop(process)
    fits = [json.loads((tmp_path / f"{name}.out").read_text()) for name in HOSPITALS]
    assert len({json.dumps([fit["coefficients"], fit["intercept"]]) for fit in fits}) == 1
    pooled = decsvm("train", "--data", *map(export, HOSPITALS), *COLUMNS[:-1], *flags)
    assert fits[0]["converged"]
    assert fits[0]["objective"] == pytest.approx(pooled["objective"], rel=1e-4)
    assert any("is 0 in every row at switzerland" in warning for warning in fits[2]["warnings"])
    ours, theirs = (pd.DataFrame(fit.get("siteValidation")) for fit in (fits[0], pooled))
    assert len(ours) == (4 if flags else 0)
    for site_figures, exact in zip(ours.itertuples(), theirs.itertuples(), strict=True):
        assert (site_figures.rows, site_figures.positives) == (exact.rows, exact.positives)
        assert site_figures.auc == pytest.approx(exact.auc, abs=0.002)
        assert site_figures.brier == pytest.approx(exact.brier, abs=0.002)
