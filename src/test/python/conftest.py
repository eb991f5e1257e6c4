"""Real Spark processes, all on loopback, and the package as pip installs it."""

import os
import sys

import pytest
from pyspark.sql import SparkSession

from support import ROOT, Cluster, run

os.environ["SPARK_LOCAL_IP"] = "127.0.0.1"
os.environ["PYSPARK_PYTHON"] = sys.executable
# These JVMs are short-lived, so Java's optimizing compiler costs them more than it saves.
QUICK_START = "-XX:TieredStopAtLevel=1"
os.environ["DECSVM_JAVA_OPTS"] = QUICK_START
for variable in ("SPARK_SUBMIT_OPTS", "SPARK_LAUNCHER_OPTS"):
    os.environ[variable] = f"{QUICK_START} -XX:+UseSerialGC"


@pytest.fixture(scope="session")
def jar():
    run(ROOT / "jobs/decsvm", "--help")
    return ROOT / "target/decsvm.jar"


@pytest.fixture(scope="session")
def spark_home():
    return run(ROOT / "jobs/install-spark").strip()


@pytest.fixture(scope="session")
def installed(tmp_path_factory):
    """A folder for PYTHONPATH that holds the package, as pip installs it from a git URL."""
    folder = tmp_path_factory.mktemp("wheel")
    # The commit of the tracked files as they stand, which is HEAD unless some have changed.
    commit = run("git", "stash", "create", cwd=ROOT).strip() or "HEAD"
    run("git", "clone", "--quiet", "--shared", ROOT, folder / "clone")
    run("git", "checkout", "--quiet", "-B", "tested", commit, cwd=folder / "clone")
    url = f"git+{(folder / 'clone').as_uri()}"
    run(sys.executable, "-m", "pip", "install", "--no-deps", "--target", folder / "site", url)
    return folder / "site"


@pytest.fixture(scope="module")
def spark():
    """Started without our jar."""
    builder = SparkSession.builder.master("local[2]").config("spark.ui.enabled", False)
    session = builder.config("spark.sql.shuffle.partitions", 2).getOrCreate()
    yield session
    session.stop()


@pytest.fixture(scope="session")
def cluster(jar, tmp_path_factory):
    with Cluster(tmp_path_factory.mktemp("cluster")) as running:
        yield running
