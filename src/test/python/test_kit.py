"""The kit, as hospitals run it: with no Java on the path, and under other accounts."""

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

from support import ROOT, SAMPLE, command, decsvm, run

SITES = ["north", "south"]
SITE = "site --study ../study --key key --data rows.csv --exact --mailbox ../mail --timeout 120"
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
        (launcher,) = top.glob("my kit/*/bin/decsvm")
        yield launcher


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
            rows[at::2].to_csv(top / site / "rows.csv", index=False)
            key = command("keygen", "--output", top / site / "key")
            if os.geteuid() == 0:
                run("chown", "-R", f"{account(site)}:{account(site)}", top / site)
            lines.append(f"site.{site} = {key}")
        (top / "study").write_text("\n".join(lines))
        yield top


def account(site):
    """Debian's accounts daemon and bin, which own nothing here."""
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


def test_accounts_share_a_mailbox_and_reach_the_pooled_optimum(kit, study):
    (study / "mail").mkdir()
    (study / "mail").chmod(0o1777)
    with ThreadPoolExecutor(len(SITES)) as threads:
        ran = list(
            threads.map(lambda site: as_site(kit, study / site, *SITE.split(), "--json"), SITES)
        )
    pooled = decsvm("train", "--data", SAMPLE, "--ignore", "site", "--reg-param", 0.05)
    for site in ran:
        assert site.returncode == 0, site.stderr
        assert json.loads(site.stdout)["objective"] == pytest.approx(pooled["objective"], rel=1e-4)


def test_parquet_needs_no_temporary_folder_for_native_code(kit, tmp_path):
    nowhere = "-Dorg.xerial.snappy.tempdir=/proc/none -DZstdTempFolder=/proc/none"
    for codec in ("snappy", "zstd"):
        pd.read_csv(SAMPLE).to_parquet(tmp_path / f"{codec}.parquet", compression=codec)
    train = ["train", "--data", tmp_path, "--reg-param", 0.05, "--json"]
    fit = json.loads(run("env", f"DECSVM_JAVA_OPTS={nowhere}", kit, *train))
    assert fit["converged"] and fit["rows"] == 1200


@pytest.mark.skipif(not shutil.which("micromamba"), reason="the portable JDK comes by micromamba")
def test_its_java_runs_on_the_glibc_of_rhel_8(kit):
    programs = [*kit.parents[1].glob("runtime/bin/*"), *kit.parents[1].rglob("*.so")]
    needs = [re.findall(rb"GLIBC_2\.(\d+)", program.read_bytes()) for program in programs]
    assert max(int(minor) for each in needs for minor in each) <= 28


def test_the_launcher_needs_no_extglob_and_the_licences_are_there(kit):
    assert not re.search(r"[@?+!]\([\w-]+\|", kit.read_text())
    for jar in kit.parents[1].glob("lib/*.jar"):
        folder = kit.parents[1] / "licenses" / jar.stem
        assert any(file.is_file() for file in folder.rglob("*")), jar.name
    (kryo,) = kit.parents[1].glob("licenses/kryo-*/LICENSE")
    assert "Redistribution" in kryo.read_text()


@pytest.mark.skipif(not shutil.which("cc"), reason="needs a C compiler, to refuse chmod")
def test_a_share_that_refuses_chmod_is_a_mailbox(kit, study):
    calls = ("chmod", "fchmod", "fchmodat")
    source = "".join(f"int {call}() {{ errno = EPERM; return -1; }}\n" for call in calls)
    (study / "refuse.c").write_text("#include <errno.h>\n" + source)
    run("cc", "-shared", "-fPIC", "-o", study / "refuse.so", study / "refuse.c")
    (study / "mail").mkdir()
    (study / "mail").chmod(0o777)

    def check(site):
        line = [*SITE.split(), "--check"]
        return run("env", f"LD_PRELOAD={study / 'refuse.so'}", kit, *line, cwd=study / site)

    with ThreadPoolExecutor(len(SITES)) as threads:
        assert all("sites agree" in said for said in threads.map(check, SITES))
