"""The `stubcol` command. Each subcommand is the function `command` in the module of its name."""

import os
import sys
from importlib import import_module
from importlib.util import find_spec
from typing import Annotated

import typer

from ..errors import InputError
from ..version import __version__
from .options import BAD_INPUT, say

COMMANDS = ("new", "check", "run", "buckle", "view", "study", "section", "design", "characteristic", "export")

app = typer.Typer(no_args_is_help=True, add_completion=False, pretty_exceptions_enable=False)
for name in COMMANDS:
    if find_spec(f"stubcol.cli.{name}"):
        app.command(name)(import_module(f"stubcol.cli.{name}").command)


def _print_version(asked: bool) -> None:
    if asked:
        print(__version__)
        raise typer.Exit


@app.callback()
def _describe(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, is_eager=True, help="Print the version.")
    ] = False,
) -> None:
    """The virtual stub-column test for perforated cold-formed steel uprights."""


def main() -> None:
    # Before numpy loads: BLAS threads would only spin on the cores that the factorisation needs.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    try:
        app()
    except (InputError, OSError) as error:
        say(f"error: {error}")
        sys.exit(BAD_INPUT)
