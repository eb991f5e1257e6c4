"""The main job from outside the checkout, by each way of getting it."""

import json
import shutil
import subprocess
import zipfile
from pathlib import Path

import pyspark
import pytest

from support import EDGES, ROOT, SAMPLE, TRAIN, command, run

PICOCLI_BYTES = 430_000


@pytest.fixture(scope="module")
def objective(jar):
    fit = json.loads(command(*TRAIN, "--reg-param", 0.05))
    return pytest.approx(fit["objective"], rel=1e-4)


def test_the_jar_is_small_and_holds_only_our_classes(jar):
    names = zipfile.ZipFile(jar).namelist()
    assert all(name.startswith(("decsvm/", "META-INF/")) for name in names)
    assert not any(name.startswith(("decsvm/bench/", "decsvm/study/")) for name in names)
    services = {name.rpartition("/")[2] for name in names if name.startswith("META-INF/services/")}
    assert all(service.startswith("org.apache.spark.ml.") for service in services - {""})
    # An eighth of it is the charts' script, and a fifth the relocated reader of xlsx.
    assert jar.stat().st_size < 2_500_000 + PICOCLI_BYTES


def test_a_damaged_class_archive_is_no_failure(jar):
    (archive,) = jar.parent.glob("classes-*.jsa")
    whole = archive.read_bytes()
    archive.chmod(0o644)
    try:
        archive.write_bytes(whole[: len(whole) // 2] + bytes(len(whole) // 2))
        assert run(ROOT / "jobs/decsvm", "--help").startswith("Usage")
    finally:
        archive.write_bytes(whole)


def test_the_jar_alone_under_spark_submit(jar, spark_home, objective, tmp_path):
    for file in (jar, SAMPLE, EDGES):
        shutil.copy(file, tmp_path)
    submit = [f"{spark_home}/bin/spark-submit", "--conf", "spark.ui.enabled=false", "decsvm.jar"]
    train = "train --json --data sample.csv --node site --edges sample.edges --reg-param 0.05"
    fit = run(*submit, *train.split(), cwd=tmp_path, env={"SPARK_HOME": spark_home})
    assert json.loads(fit)["objective"] == objective


def test_the_wheels_command(installed, objective, tmp_path):
    train = [installed / "bin/decsvm", *TRAIN, "--reg-param", 0.05]
    fit = json.loads(run(*train, cwd=tmp_path, env={"PYTHONPATH": installed}))
    assert fit["objective"] == objective


def test_the_manual_claims_the_pyspark_that_the_wheel_demands_and_ci_runs(installed):
    (metadata,) = installed.glob("*.dist-info/METADATA")
    major = pyspark.__version__.split(".")[0]
    assert f">={major}.0" in metadata.read_text()
    assert f"The Python package needs PySpark {major}." in (ROOT / "docs/api.md").read_text()


@pytest.mark.parametrize(
    ("content", "cause"),
    [("1 1:1\n0 2000000000:1\n", "limit of 20000000 features"), ("a" * 10**8, "limit of 32 MiB")],
    ids=["index", "line"],
)
def test_limits_hold_under_a_small_heap(jar, tmp_path, monkeypatch, content, cause):
    monkeypatch.setenv("DECSVM_MEMORY", "1g")
    Path(tmp_path, "data").write_text(content)
    train = [ROOT / "jobs/decsvm", "train", "--data", "data"]
    done = subprocess.run(train, cwd=tmp_path, capture_output=True, text=True, timeout=300)
    assert (done.returncode, done.stdout) == (2, "")
    assert len(done.stderr.splitlines()) == 1 and cause in done.stderr


def test_a_million_features_fit_in_four_gigabytes(jar, tmp_path):
    env = {"DECSVM_MEMORY": "4g", "DECSVM_JAVA_OPTS": ""}
    simulate = "simulate --num-nodes 8 --rows-per-node 25000 --features 1000000 --non-zeros 50"
    run(ROOT / "jobs/decsvm", *simulate.split(), "--output", "w.parquet", cwd=tmp_path, env=env)
    train = "train --json --data w.parquet --node site --reg-param 0.005"
    fit = json.loads(run(ROOT / "jobs/decsvm", *train.split(), cwd=tmp_path, env=env))
    assert (fit["rows"], fit["features"], fit["converged"]) == (200_000, 1_000_000, True)


def test_one_huge_site_fits_under_a_heap_of_one_gigabyte(jar, tmp_path):
    program = ROOT / "src/test/java/decsvm/testing/UnevenSites.java"
    classes = f"{jar}:{(ROOT / 'target/spark.classpath').read_text()}"
    logging = f"-Dlog4j2.configurationFile={ROOT}/conf/log4j2.properties"
    java = ["java", "-Xmx1g", f"@{ROOT}/conf/jvm.options", logging, "-cp", classes]
    java += [f"@{ROOT}/conf/short-fit.options", "-XX:+UseParallelGC"]
    assert run(*java, program, cwd=tmp_path).split() == ["true", "1425000", "75000"]
