"""Every fenced example in the README and docs, page by page, in a folder outside the checkout."""

import filecmp
import re
import sys
from pathlib import Path

import pytest

from support import ROOT, run

PAGES = [ROOT / "README.md", ROOT / "datasets/README.md", *sorted(ROOT.glob("docs/*.md"))]
# The first is CI itself, and the second is a step of it.
RUN_BY_CI = {".ci/run", "mvn test"}
NUMBER = re.compile(r"(?<!\w)-?\d+(?:\.\d+)?")


def examples(page):
    return re.findall(r"^(<!-- printed -->\n)?```(\w*)\n(.*?)^```$", page.read_text(), re.M | re.S)


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(), re.M)
    return [re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings]


def words_and_numbers(line):
    return NUMBER.sub("#", line).split(), [float(number) for number in NUMBER.findall(line)]


def assert_printed(shown, output):
    lines = [words_and_numbers(line.removeprefix("scala> ")) for line in output.splitlines()]
    for line in filter(lambda line: line not in ("", "..."), shown.splitlines()):
        words, numbers = words_and_numbers(line)
        assert (words, pytest.approx(numbers, rel=1e-3)) in lines, f"{line} is not in {output}"


def run_shell(code, folder, request):
    lines = [line for line in code.splitlines() if line.split("#")[0].strip() not in RUN_BY_CI]
    env = {"MASTER": request.getfixturevalue("cluster").url} if "$MASTER" in code else {}
    return run("bash", "-euo", "pipefail", "-c", "\n".join(lines), cwd=folder, env=env)


def run_scala(code, folder, request):
    # The shell goes on after an error and exits with 0, so its output is all there is to go by.
    output = run(
        ROOT / "jobs/shell", cwd=folder, stdin=code + '\nprintln("reached " + "the end")\n'
    )
    assert "reached the end" in output
    assert not re.search(r"error|Exception", output), output
    return output


def run_python(code, folder, request):
    env = {"PYTHONPATH": request.getfixturevalue("installed")}
    local = "--master local[2] --conf spark.ui.enabled=false pyspark-shell"
    return run(sys.executable, "-c", code, cwd=folder, env={**env, "PYSPARK_SUBMIT_ARGS": local})


def save_pom(code, folder, request):
    (folder / "pom.xml").write_text(code)


def run_java(code, folder, request):
    """As a Maven project of its own, with the page's pom, that depends on the installed jar."""
    name = re.search(r"public class (\w+)", code)[1]
    (folder / "src/main/java").mkdir(parents=True)
    (folder / f"src/main/java/{name}.java").write_text(code)
    installed = Path.home().glob(".m2/repository/decsvm/decsvm/*/decsvm-*.jar")
    if not any(filecmp.cmp(jar, ROOT / "target/decsvm.jar", shallow=False) for jar in installed):
        run("mvn", "-B", "-q", "-DskipTests", "install", cwd=ROOT)
    run("mvn", "-B", "-q", "package", cwd=folder)
    (application,) = folder.glob("target/*.jar")
    home = request.getfixturevalue("spark_home")
    submit = [f"{home}/bin/spark-submit", "--conf", "spark.ui.enabled=false", "--class", name]
    jars = ["--jars", ROOT / "target/decsvm.jar", application]
    assert "x1" in run(*submit, *jars, cwd=folder, env={"SPARK_HOME": home})


RUNNERS = {
    "sh": run_shell,
    "scala": run_scala,
    "python": run_python,
    "xml": save_pom,
    "java": run_java,
}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))
def test_examples_run_and_links_lead_somewhere(page, jar, tmp_path, request):
    for name, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)", page.read_text()):
        target = page.parent / name if name else page
        assert target.exists(), name
        assert not anchor or anchor in anchors(target), f"{name}#{anchor}"
    for name in ("jobs", "conf", "datasets"):
        (tmp_path / name).symlink_to(ROOT / name)
    output = ""
    for printed, language, code in examples(page):
        if printed:
            assert_printed(code, output)
        elif language != "text":
            output = RUNNERS[language](code, tmp_path, request)
