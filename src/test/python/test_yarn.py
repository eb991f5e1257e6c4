"""One fit in cluster mode on a one-node YARN. It is slow, so it runs only with DECSVM_YARN=1."""

import os
import stat
from pathlib import Path

import pytest

from support import ROOT, SAMPLE, free_port, run, start, stop, wait_for

pytestmark = pytest.mark.skipif("DECSVM_YARN" not in os.environ, reason="needs DECSVM_YARN=1")
SERVICES = [f"resourcemanager.{each}" for each in ("", "scheduler.", "resource-tracker.", "admin.")]
SERVICES += ["resourcemanager.webapp.", "nodemanager.", "nodemanager.localizer."]
SERVICES += ["nodemanager.webapp."]


def write_xml(file, settings):
    lines = (
        f"<property><name>{k}</name><value>{v}</value></property>" for k, v in settings.items()
    )
    file.write_text(f"<configuration>{''.join(lines)}</configuration>")


@pytest.fixture
def yarn(spark_home, tmp_path):
    """The folder of its configuration, which has a umask of 077."""
    conf = tmp_path / "conf"
    conf.mkdir()
    write_xml(conf / "core-site.xml", {"fs.permissions.umask-mode": "077"})
    write_xml(
        conf / "yarn-site.xml",
        {f"yarn.{service}address": f"127.0.0.1:{free_port()}" for service in SERVICES}
        | {
            "yarn.nodemanager.local-dirs": tmp_path / "local",
            "yarn.nodemanager.log-dirs": tmp_path / "logs",
            "yarn.nodemanager.vmem-check-enabled": "false",
            "yarn.scheduler.capacity.root.queues": "default",
            "yarn.scheduler.capacity.root.default.capacity": 100,
        },
    )
    (api,) = Path(spark_home).glob("jars/hadoop-client-api-*.jar")
    servers = [f"org.apache.hadoop:hadoop-client-minicluster:{api.stem.rpartition('-')[2]}"]
    servers += [f"org.bouncycastle:{part}-jdk18on:1.82" for part in ("bcprov", "bcpkix", "bcutil")]
    for each in servers:
        run("mvn", "-q", "dependency:copy", f"-Dartifact={each}", f"-DoutputDirectory={tmp_path}")
    java = ["java", f"@{ROOT}/conf/jvm.options", "-XX:TieredStopAtLevel=1"]
    java += ["-cp", f"{conf}:{tmp_path}/*:{spark_home}/jars/*"]
    (conf / "log4j2.properties").write_text(
        "rootLogger = info, out\nappender.out.type = Console\nappender.out.name = out\n"
    )
    mains = ["resourcemanager.ResourceManager", "nodemanager.NodeManager"]
    daemons = [start([*java, f"org.apache.hadoop.yarn.server.{m}"], tmp_path / m) for m in mains]
    try:
        log = tmp_path / f"{mains[1]}.out"
        wait_for(
            lambda: "Registered with" in log.read_text() or any(d.poll() for d in daemons), "YARN"
        )
        assert not any(daemon.poll() for daemon in daemons), log.read_text()[-3000:]
        yield conf
    finally:
        for daemon in daemons:
            stop(daemon)


def test_a_fit_in_cluster_mode_keeps_the_clusters_umask(jar, yarn, tmp_path):
    submit = [ROOT / "jobs/submit", "--properties-file", ROOT / "conf/yarn.conf"]
    submit += ["--num-executors", 1, "--executor-cores", 2]
    submit += ["--executor-memory", "1g", "--driver-memory", "1g"]
    for setting in (
        "spark.ui.enabled=false",
        "spark.yarn.appMasterEnv.SPARK_LOCAL_IP=127.0.0.1",
        "spark.executorEnv.SPARK_LOCAL_IP=127.0.0.1",
        f"spark.yarn.stagingDir={tmp_path.as_uri()}",
    ):
        submit += ["--conf", setting]
    model, scored = tmp_path / "model", tmp_path / "scored.parquet"
    env = {"YARN_CONF_DIR": yarn}
    run(*submit, "train", "--data", SAMPLE, "--node", "site", "--model", model, env=env)
    run(*submit, "predict", "--data", SAMPLE, "--model", model, "--output", scored, env=env)
    written = [model, scored, *model.rglob("*"), *scored.rglob("*")]
    assert (model / "metadata/part-00000") in written
    assert {stat.S_IMODE(file.stat().st_mode) & 0o077 for file in written} == {0}
