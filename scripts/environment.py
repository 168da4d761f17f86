"""Makes the project's own environment in .venv, with nothing but Python installed."""

import hashlib
import os
import runpy
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
FOLDER = ROOT / ".venv"
PYTHON = FOLDER / ("Scripts/python.exe" if os.name == "nt" else "bin/python")


def prepare(extras: str, on_screen: bool) -> Path:
    """Install what is missing or out of date, and return the environment's Python."""
    if sys.version_info < (3, 11):  # noqa: UP036 (this runs on whatever Python the user has)
        sys.exit(f"Twinpath needs Python 3.11 or later; this is {sys.version.split()[0]}.")
    _install_qt_libraries(on_screen)
    recipe = b"".join((ROOT / name).read_bytes() for name in ("pyproject.toml", "constraints.txt"))
    stamp = FOLDER / f"installed-{hashlib.sha256(recipe + f'{extras} {ROOT} {sys.version}'.encode()).hexdigest()[:16]}"
    if not stamp.exists():
        print(f"Setting up {FOLDER}; this happens once.", file=sys.stderr)
        try:
            venv.create(FOLDER, with_pip=True, symlinks=os.name != "nt")
        except (subprocess.CalledProcessError, SystemExit):
            sys.exit("This Python cannot make environments. On Debian or Ubuntu: sudo apt-get install python3-venv")
        install = [PYTHON, "-m", "pip", "install", "--quiet", "--disable-pip-version-check", "--editable", f".{extras}"]
        if subprocess.call([*install, "--constraint", "constraints.txt"], cwd=ROOT, stdout=sys.stderr):
            print("The tested versions do not install on this Python; trying the newest.", file=sys.stderr)
            if subprocess.call(install, cwd=ROOT, stdout=sys.stderr):
                sys.exit("The installation failed; pip's message is above.")
        # pip leaves an editable project uncompiled, and where Python may not write bytecode every start would be slow.
        subprocess.call([PYTHON, "-m", "compileall", "-q", "cli", "engine", "gui"], cwd=ROOT, stdout=sys.stderr)
        stamp.touch()
    return PYTHON


def _install_qt_libraries(on_screen: bool) -> None:
    command = runpy.run_path(str(ROOT / "cli/qt_libraries.py"))["install_command"](on_screen)
    if command is None:
        return
    if os.geteuid() != 0:
        sys.exit(f"Qt needs system libraries that are missing. Run this, then try again:\n  {command}")
    print(f"Installing Qt's system libraries:\n  {command}", file=sys.stderr)
    if subprocess.call(command, shell=True, stdout=sys.stderr, env={**os.environ, "DEBIAN_FRONTEND": "noninteractive"}):
        sys.exit("That failed. Install those packages, then try again.")
