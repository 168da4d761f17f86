"""The ``twinpath`` command: it finds the subcommands, and turns errors into exit codes."""

import gc
import importlib
import os
import pkgutil
import sys
from typing import Annotated

import typer

from ..engine.errors import InputError
from . import commands
from .reporting import typed_arguments

HELP = """Plan backbone networks that must survive disasters.

`twinpath` or `twinpath NETWORK` opens the window. NETWORK is a file, or a sample: germany50, italy, coronet,
coronet-global, cost266, janos-us or nobel-eu.
"""
COMMANDS = tuple(module.name for module in pkgutil.iter_modules(commands.__path__))


def _print_version(asked: bool) -> None:
    if asked:
        from importlib.metadata import version

        print(f"Twinpath {version('twinpath')}")
        raise typer.Exit


def _overview(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, is_eager=True, help="Print the version.")
    ] = False,
) -> None:
    """Holds the options that come before a command."""


def build_app() -> typer.Typer:
    # Plain help: loading rich to draw it would double the time that it takes.
    app = typer.Typer(rich_markup_mode=None, add_completion=False, pretty_exceptions_enable=False)
    app.callback(help=HELP, context_settings={"help_option_names": ["-h", "--help"]})(_overview)
    for name in COMMANDS:
        command = getattr(importlib.import_module(f"{commands.__name__}.{name}"), name)
        if isinstance(command, typer.Typer):
            app.add_typer(command, name=name)
        else:
            app.command(name)(command)
    return app


def run(arguments: list[str]) -> int:
    """Run one command line and return its exit code."""
    typed_arguments.set(tuple(arguments))
    try:
        if not arguments or (len(arguments) == 1 and _names_a_network(arguments[0])):
            from .window import open_window

            return open_window(arguments[0] if arguments else None)
        build_app()(arguments, prog_name="twinpath")
    except SystemExit as ending:
        return int(ending.code or 0)
    except InputError as error:
        print(f"Error: {error}", file=sys.stderr)
        return 2
    return 0


def _names_a_network(argument: str) -> bool:
    return argument not in COMMANDS and not argument.startswith("-")


def main() -> None:
    # numpy's matrix threads only slow the start; the solvers have their own.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="replace")
    status = run(sys.argv[1:])
    gc.freeze()  # or Python would spend a third of a second collecting numba's objects on the way out
    sys.exit(status)
