"""The jar on a standalone cluster, through the death of an executor and of the driver."""

import json
import random
import re
from contextlib import contextmanager

import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq
import pytest

from support import ROOT, SAMPLE, TRAIN, command, run, start, stop, wait_for

# Algorithm 1, unconverged: any round lost or run twice would show in the result.
LONG_FIT = [*TRAIN, "--reg-param", 0.05, "--solver", "linearized", "--tol", 0, "--max-iter", 60]


@pytest.fixture(scope="module")
def undisturbed(jar):
    return json.loads(command(*LONG_FIT))


def assert_same(fit, expected):
    assert fit["coefficients"] == pytest.approx(expected["coefficients"], abs=1e-12)
    assert (fit["rounds"], fit["bytesSent"]) == (expected["rounds"], expected["bytesSent"])


def rounds_shown(log):
    return [int(number) for number in re.findall(r"\(round (\d+)", log.read_text())]


def checkpoints(folder):
    return set(folder.glob("checkpoints/*/decsvm-*/round-*/whole"))


@contextmanager
def fit_under_way(submit, log):
    """Once it has taken a checkpoint of its own."""

    def ready():
        return checkpoints(log.parent) - before

    before = checkpoints(log.parent)
    driver = start(submit, log)
    try:
        wait_for(lambda: ready() or driver.poll() is not None, "the fit to get under way")
        assert driver.poll() is None, log.read_text()
        yield driver
    finally:
        stop(driver)


def hashed_text(rows):
    """Words by Zipf's law, and a few of the class's own. Many columns tie, or nearly."""
    draw = random.Random(1)
    for row in range(rows):
        words = {int(20_000 ** draw.random()) for _ in range(40)}
        words |= {2 * draw.randrange(1, 300) + row % 2 for _ in range(6)}
        yield f"{row % 2} " + " ".join(f"{word}:1" for word in sorted(words)) + "\n"


def test_the_default_fit_of_text_has_the_same_bits_on_a_cluster(cluster, tmp_path):
    (tmp_path / "text.libsvm").write_text("".join(hashed_text(800)))
    arguments = ["train", "--json", "--data", tmp_path / "text.libsvm", "--num-nodes", 7]
    three_cores = {"DECSVM_JAVA_OPTS": "-Dspark.master=local[3]"}
    here = json.loads(run(ROOT / "jobs/decsvm", *arguments, env=three_cores))
    kryo = "spark.serializer=org.apache.spark.serializer.KryoSerializer"
    model = ["--model", (tmp_path / "model").as_uri()]
    there = json.loads(run(*cluster.submit(kryo), *arguments, *model))
    assert (tmp_path / "model/metadata/part-00000").exists()
    assert any(here["coefficients"].values())
    for key in (
        "regParam",
        "elasticNetParam",
        "intercept",
        "coefficients",
        "path",
        "rounds",
        "bytesSent",
    ):
        assert there[key] == here[key], key


def test_killing_an_executor_changes_nothing(cluster, undisturbed, tmp_path):
    log = tmp_path / "driver"
    submit = [*cluster.submit(), *LONG_FIT, "--checkpoint-dir", tmp_path / "checkpoints"]
    with fit_under_way(submit, log) as driver:
        cluster.kill_an_executor()
        assert driver.wait(600) == 0, log.read_text()
    assert_same(json.loads((tmp_path / "driver.out").read_text()), undisturbed)
    assert undisturbed["aggregation"] == "edges"
    assert not list(tmp_path.glob("checkpoints/*/decsvm-*"))


def test_a_fit_resumes_after_sigterm_and_after_sigkill(undisturbed, tmp_path):
    submit = [ROOT / "jobs/submit", *LONG_FIT, "--checkpoint-dir", tmp_path / "checkpoints"]

    def saved():
        return max(int(mark.parent.name.removeprefix("round-")) for mark in checkpoints(tmp_path))

    with fit_under_way(submit, tmp_path / "preempted") as driver:
        driver.terminate()
        assert driver.wait(120) != 0
    first = saved()
    with fit_under_way(submit, tmp_path / "killed"):
        wait_for(lambda: rounds_shown(tmp_path / "killed"), "its progress")
    assert rounds_shown(tmp_path / "killed")[0] > first
    second = saved()
    last = start(submit, tmp_path / "last")
    try:
        assert last.wait(600) == 0, (tmp_path / "last").read_text()
    finally:
        stop(last)
    assert rounds_shown(tmp_path / "last")[0] > second
    assert_same(json.loads((tmp_path / "last.out").read_text()), undisturbed)
    assert not list(tmp_path.glob("checkpoints/*/decsvm-*"))


def test_parquet_files_are_scored_in_parallel_and_keep_their_types(cluster, tmp_path):
    rows = pd.read_csv(SAMPLE)
    carried = pa.table(
        {
            "id": pa.array(rows.index, pa.uint32()),
            "seen": pa.array(rows.index * 1_000_000_007, pa.timestamp("ns", "UTC")),
            "note": pa.array([None, "", "=1"] * 200),
            "tags": pa.array([[1, None], [], None] * 200),
            "price": pa.array(rows.x2).cast(pa.decimal128(20, 2)),
        }
    )
    whole = carried.append_column("x1", pa.array(rows.x1))
    (tmp_path / "in").mkdir()
    for at in range(8):
        pq.write_table(whole.slice(75 * at, 75), tmp_path / f"in/{at}.parquet", row_group_size=20)
    model = ["--model", tmp_path / "m"]
    command("train", "--data", SAMPLE, "--columns", "x1", *model)
    where = ["--data", tmp_path / "in", "--output", tmp_path / "out.parquet"]
    run(*cluster.submit(), "predict", *model, *where)
    assert len(list(tmp_path.glob("out.parquet/part-*"))) == 8
    assert pq.read_table(tmp_path / "out.parquet", columns=carried.column_names).equals(carried)
