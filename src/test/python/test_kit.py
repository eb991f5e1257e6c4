"""The kit, as hospitals run it: no Java on the path, other accounts, and mail carried by hand."""

import json
import os
import re
import shutil
import subprocess
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pandas as pd
import pytest

from support import ROOT, SAMPLE, run

SITES = ["north", "south", "west"]
TOOLS = ["bash", "env", "dirname", "readlink", "du", "tail", "cut", "grep", "setsid"]


@pytest.fixture(scope="module")
def kit(jar):
    """Its command, in a folder that all accounts can read and none can write."""
    if not any(kit.stat().st_mtime > jar.stat().st_mtime for kit in jar.parent.glob("*.tar.gz")):
        run("mvn", "-B", "-q", "-Pkit", "package", cwd=ROOT)
    (archive,) = (ROOT / "target").glob("decsvm-*.tar.gz")
    with tempfile.TemporaryDirectory() as name:
        top = Path(name)
        for folder in ("my kit", "tools"):
            (top / folder).mkdir()
        for tool in TOOLS:
            (top / "tools" / tool).symlink_to(shutil.which(tool))
        run("tar", "-xzf", archive, "-C", top / "my kit")
        run("chmod", "-R", "a=rX", top / "my kit", top / "tools")
        top.chmod(0o755)
        (command,) = top.glob("my kit/*/bin/decsvm")
        yield command


@pytest.fixture
def study(kit):
    """A folder for each site, with its rows and key, and the study file above them."""
    with tempfile.TemporaryDirectory(dir=kit.parents[3]) as name:
        top = Path(name)
        top.chmod(0o755)
        rows = pd.read_csv(SAMPLE)
        lines = ["ignore = site", "reg-param = 0.05"]
        for at, site in enumerate(SITES):
            (top / site).mkdir()
            rows[at::3].to_csv(top / site / "rows.csv", index=False)
            if os.geteuid() == 0:
                os.chown(top / site, account(site), account(site))
            key = as_site(kit, top / site, "keygen", "--output", "key").stdout
            lines.append(f"site.{site} = {key}")
        (top / "study").write_text("\n".join(lines))
        yield top


def account(site):
    """Debian's accounts daemon, bin and sys, which own nothing here."""
    return 1 + SITES.index(site)


def as_site(kit, folder, *words):
    own = account(folder.name) if os.geteuid() == 0 else None
    return subprocess.run(
        [kit, *words],
        cwd=folder,
        env={"PATH": kit.parents[3] / "tools"},
        user=own,
        group=own,
        umask=0o077,
        capture_output=True,
        text=True,
        timeout=600,
    )


def all_sites(kit, study, *flags):
    line = [
        "site",
        "--study",
        "../study",
        "--key",
        "key",
        "--data",
        "rows.csv",
        "--exact",
        "--json",
        *flags,
    ]
    with ThreadPoolExecutor(len(SITES)) as threads:
        return list(threads.map(lambda site: as_site(kit, study / site, *line), SITES))


def test_three_sites_reach_the_pooled_optimum_by_hand(kit, study):
    trips = 0
    while True:
        ran = all_sites(kit, study, "--mailbox", "m", "--step")
        if not any(site.returncode for site in ran):
            break
        assert [site.returncode for site in ran] == [3, 3, 3], [site.stderr for site in ran]
        for site, result in zip(SITES, ran, strict=True):
            for item in json.loads(result.stdout)["carry"]:
                file = Path(item["file"].removeprefix("file:"))
                copy = study / item["site"] / file.relative_to(study / site)
                copy.parent.mkdir(exist_ok=True)
                shutil.copyfile(file, copy)
        trips += 1
        assert trips <= 11
    train = ["train", "--data", SAMPLE, "--ignore", "site", "--reg-param", 0.05, "--json"]
    pooled = json.loads(run(kit, *train))["objective"]
    for site in ran:
        assert json.loads(site.stdout)["objective"] == pytest.approx(pooled, rel=1e-4)


@pytest.mark.skipif(os.geteuid() != 0, reason="only root can take other accounts")
def test_accounts_share_a_mailbox(kit, study):
    (study / "mail").mkdir()
    (study / "mail").chmod(0o1777)
    for site in all_sites(kit, study, "--mailbox", "../mail", "--check", "--timeout", "120"):
        assert site.returncode == 0, site.stderr


def test_parquet_needs_no_temporary_folder_for_native_code(kit, tmp_path):
    nowhere = "-Dorg.xerial.snappy.tempdir=/proc/none -DZstdTempFolder=/proc/none"
    for codec in ("snappy", "zstd"):
        pd.read_csv(SAMPLE).to_parquet(tmp_path / f"{codec}.parquet", compression=codec)
        train = ["train", "--data", tmp_path / f"{codec}.parquet", "--reg-param", 0.05, "--json"]
        fit = run("env", f"DECSVM_JAVA_OPTS={nowhere}", kit, *train)
        assert json.loads(fit)["converged"]


@pytest.mark.skipif(not shutil.which("micromamba"), reason="the portable JDK comes by micromamba")
def test_its_java_runs_on_the_glibc_of_rhel_8(kit):
    programs = [*kit.parents[1].glob("runtime/bin/*"), *kit.parents[1].rglob("*.so")]
    needs = [re.findall(rb"GLIBC_2\.(\d+)", program.read_bytes()) for program in programs]
    assert max(int(minor) for each in needs for minor in each) <= 28


def test_the_launcher_needs_no_extglob_and_the_licences_are_there(kit):
    assert not re.search(r"[@?+!]\([\w-]+\|", kit.read_text())
    licences = kit.parents[1] / "licenses"
    assert "Apache License" in (licences / "Apache-2.0.txt").read_text()
    assert "Redistribution" in (licences / "of-spark/LICENSE-kryo.txt").read_text()


@pytest.mark.skipif(not shutil.which("cc"), reason="needs a C compiler, to refuse chmod")
def test_a_share_that_refuses_chmod_is_a_mailbox(kit, study):
    calls = ("chmod", "fchmod", "fchmodat")
    source = "".join(f"int {call}() {{ errno = EPERM; return -1; }}\n" for call in calls)
    (study / "refuse.c").write_text("#include <errno.h>\n" + source)
    run("cc", "-shared", "-fPIC", "-o", study / "refuse.so", study / "refuse.c")
    (study / "mail").mkdir()
    (study / "mail").chmod(0o777)

    def check(site):
        line = [
            "site",
            "--study",
            "../study",
            "--key",
            "key",
            "--data",
            "rows.csv",
            "--exact",
            "--check",
        ]
        line += ["--mailbox", "../mail", "--timeout", 120]
        return run("env", f"LD_PRELOAD={study / 'refuse.so'}", kit, *line, cwd=study / site)

    with ThreadPoolExecutor(len(SITES)) as threads:
        assert all("sites agree" in said for said in threads.map(check, SITES))
