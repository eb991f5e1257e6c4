"""Running commands, and a standalone cluster."""

import json
import os
import secrets
import signal
import socket
import subprocess
import time
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from itertools import combinations
from pathlib import Path

import psutil
from py4j.java_gateway import GatewayParameters, JavaGateway, launch_gateway

ROOT = Path(__file__).resolve().parents[3]
SAMPLE = ROOT / "datasets/sample.csv"
EDGES = ROOT / "datasets/sample.edges"
TRAIN = ["train", "--json", "--data", SAMPLE, "--node", "site", "--edges", EDGES]
PATH_FLAGS = {"--data", "--test", "--model", "--output", "--report", "--dictionary", "--mapping"}
PATH_FLAGS |= {"--edges", "--mailbox", "--log", "--state", "--secret"}


def run(*command, cwd=None, env=None, stdin=None):
    """Returns standard output, and fails with both streams unless the command succeeds."""
    done = subprocess.run(
        [str(word) for word in command],
        cwd=cwd,
        env={**os.environ, **{name: str(value) for name, value in (env or {}).items()}},
        input=stdin or "",
        capture_output=True,
        text=True,
        timeout=900,
    )
    assert done.returncode == 0, f"{command}\n{done.stdout[-3000:]}\n{done.stderr[-5000:]}"
    return done.stdout


@cache
def jvm():
    """One Java process, on loopback, for the commands whose test is not about the launcher."""
    run(ROOT / "jobs/decsvm", "--help")
    classes = f"{ROOT}/target/decsvm.jar:{(ROOT / 'target/spark.classpath').read_text()}"
    logging = f"-Dlog4j2.configurationFile={ROOT}/conf/log4j2.properties"
    options = [f"@{ROOT}/conf/jvm.options", logging, "-Xmx4g", "-XX:+UseParallelGC"]
    options += [f"@{ROOT}/conf/short-fit.options"]
    (py4j,) = (jar for jar in classes.split(":") if "/py4j-" in jar)
    port, token = launch_gateway(
        jarpath=py4j, classpath=classes, javaopts=options, die_on_exit=True, enable_auth=True
    )
    parameters = GatewayParameters(port=port, auth_token=token, auto_convert=True)
    return JavaGateway(gateway_parameters=parameters).jvm


def absolute(words, cwd):
    """That process has one working folder, so the paths in a command are spelled in full."""
    flag = ""
    for word in map(str, words):
        flag = word if word.startswith("--") else flag
        yield str(cwd / word) if cwd and flag in PATH_FLAGS and word != flag else word


def command(*words, cwd=None):
    """What decsvm prints. It must succeed."""
    java = jvm().java
    out, err = java.io.ByteArrayOutputStream(), java.io.ByteArrayOutputStream()
    streams = (java.io.PrintStream(each, True, "UTF-8") for each in (out, err))
    status = jvm().decsvm.cli.Main.run(list(absolute(words, cwd)), *streams)
    assert status == 0, f"{words}\n{err.toString('UTF-8')[-5000:]}"
    return out.toString("UTF-8")


def decsvm(*words, cwd=None):
    return json.loads(command(*words, "--json", cwd=cwd))


def study(folder, files, *flags):
    """What each site of an exact study prints, by its name."""
    (folder / "secret").write_text(secrets.token_hex(16))
    (folder / "edges").write_text("".join(f"{a} {b}\n" for a, b in combinations(files, 2)))

    def site(name):
        own = ["--name", name, "--data", files[name], "--edges", "edges", "--mailbox", "mail"]
        own += ["--exact", "--secret", "secret"]
        return decsvm("site", *own, "--log", f"{name}.log", *flags, cwd=folder)

    jvm()
    with ThreadPoolExecutor(len(files)) as pool:
        return dict(zip(files, pool.map(site, files), strict=True))


def wait_for(condition, what, seconds=240):
    deadline = time.monotonic() + seconds
    while not (result := condition()):
        assert time.monotonic() < deadline, f"gave up waiting for {what}"
        time.sleep(0.05)
    return result


def start(command, log, env=None):
    """In a process group of its own, so that `stop` reaches all that it starts and no more."""
    with open(log, "w") as err, open(f"{log}.out", "w") as out:
        words = [str(word) for word in command]
        return subprocess.Popen(words, stdout=out, stderr=err, env=env, start_new_session=True)


def stop(process):
    if process.poll() is None:
        os.killpg(process.pid, signal.SIGKILL)
    process.wait()


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


class Cluster:
    """A standalone master and two workers of one core each."""

    def __init__(self, folder):
        self.log = folder / "cluster"

    def __enter__(self):
        self.script = start(
            [ROOT / "jobs/cluster"], self.log, {**os.environ, "DECSVM_MEMORY": "1g"}
        )
        printed = Path(f"{self.log}.out")
        try:
            wait_for(lambda: printed.read_text() or self.script.poll() is not None, "the cluster")
            assert self.script.poll() is None, self.log.read_text()
        except BaseException:
            stop(self.script)
            raise
        self.url = printed.read_text().strip()
        return self

    def __exit__(self, *failure):
        daemons = psutil.Process(self.script.pid).children()
        self.script.terminate()
        self.script.wait(60)
        assert not any(daemon.is_running() for daemon in daemons)

    def submit(self, *settings):
        """The shipped settings, cut down to this cluster's size."""
        command = [ROOT / "jobs/submit", "--properties-file", ROOT / "conf/standalone.conf"]
        command += ["--master", self.url, "--executor-cores", 1, "--executor-memory", "1g"]
        for setting in (
            "spark.cores.max=2",
            "spark.ui.enabled=false",
            "spark.driver.host=127.0.0.1",
            "spark.executor.extraJavaOptions=-XX:TieredStopAtLevel=1 -XX:+UseSerialGC",
            *settings,
        ):
            command += ["--conf", setting]
        return command

    def kill_an_executor(self):
        processes = psutil.Process(self.script.pid).children(recursive=True)
        alive = (each for each in processes if each.status() != psutil.STATUS_ZOMBIE)
        next(each for each in alive if "--executor-id" in each.cmdline()).kill()
