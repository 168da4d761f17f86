"""Run the named benchmarks, or all of them. Each prints its own table in Markdown."""

import argparse
import compileall
import importlib
import pkgutil
import platform
from pathlib import Path

from twinpath.engine.control import available_cores

NAMES = [module.name for module in pkgutil.iter_modules([str(Path(__file__).with_name("suites"))])]

if __name__ == "__main__":
    parser = argparse.ArgumentParser("python -m benchmarks", description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME", help=f"any of: {', '.join(NAMES)}")
    parser.add_argument("--quick", action="store_true", help="a small sample, to see that a benchmark runs")
    arguments = parser.parse_args()
    if unknown := set(arguments.names) - set(NAMES):
        parser.error(f"no benchmark {', '.join(sorted(unknown))}; there are {', '.join(NAMES)}")
    for folder in ("cli", "engine", "gui"):  # as pip does when it installs
        compileall.compile_dir(Path(__file__).parents[1] / folder, quiet=1)
    print(f"{platform.system()} {platform.machine()}, {available_cores()} cores, Python {platform.python_version()}")
    for name in arguments.names or NAMES:
        print(f"\n## {name}\n", flush=True)
        importlib.import_module(f"benchmarks.suites.{name}").main(arguments.quick)
