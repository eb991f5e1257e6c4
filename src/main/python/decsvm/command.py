"""The decsvm command, on the Spark that PySpark carries."""

import os
import sys
from importlib.util import find_spec
from pathlib import Path

from decsvm import jar_path


def main() -> None:
    pyspark = find_spec("pyspark")
    if pyspark is None or pyspark.origin is None:
        sys.exit("error: decsvm needs PySpark; install it with pip")
    home = Path(__file__).parent
    os.environ["DECSVM_HOME"] = str(home)
    os.environ["DECSVM_CLASSPATH"] = f"{jar_path()}:{Path(pyspark.origin).with_name('jars')}/*"
    os.execvp("bash", ["bash", str(home / "launch"), *sys.argv[1:]])
