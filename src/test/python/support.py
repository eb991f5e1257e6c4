"""Running commands, and a standalone cluster."""

import json
import os
import signal
import socket
import subprocess
import time
from concurrent.futures import ThreadPoolExecutor
from itertools import combinations
from pathlib import Path

import psutil

ROOT = Path(__file__).resolve().parents[3]
SAMPLE = ROOT / "datasets/sample.csv"
EDGES = ROOT / "datasets/sample.edges"
TRAIN = ["train", "--json", "--data", SAMPLE, "--node", "site", "--edges", EDGES]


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


def decsvm(*words, **where):
    return json.loads(run(ROOT / "jobs/decsvm", *words, "--json", **where))


def study(folder, files, *flags):
    """What each site prints, by its name."""
    (folder / "edges").write_text("".join(f"{a} {b}\n" for a, b in combinations(files, 2)))

    def site(name):
        own = ["--name", name, "--data", files[name], "--edges", "edges", "--mailbox", "mail"]
        return decsvm("site", *own, *flags, cwd=folder)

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
            "spark.executor.extraJavaOptions=-XX:TieredStopAtLevel=1",
            *settings,
        ):
            command += ["--conf", setting]
        return command

    def kill_an_executor(self):
        processes = psutil.Process(self.script.pid).children(recursive=True)
        alive = (each for each in processes if each.status() != psutil.STATUS_ZOMBIE)
        next(each for each in alive if "--executor-id" in each.cmdline()).kill()
