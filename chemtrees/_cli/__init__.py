"""The command line: parses arguments, calls the library and prints. One module a command.

Commands import the library when they run, so that --help starts at once.
"""

import gc
import signal
import sys
import threading
from contextlib import nullcontext
from typing import Any

import click

from chemtrees import __version__
from chemtrees._cli import (
    compare,
    describe,
    design,
    extremes,
    families,
    formula,
    generate,
    index,
    isomers,
    validate,
)
from chemtrees._cli.common import discard, telling_notes
from chemtrees._cli.slips import refuse_other_words, without_slips
from chemtrees._cli.status_line import showing_status
from chemtrees._cli.streams import guarding_streams, tell_error
from chemtrees._errors import ChemtreesError
from chemtrees._input_files import protecting_inputs


class _Commands(click.Group):
    def resolve_command(
        self, ctx: click.Context, args: list[str]
    ) -> tuple[str | None, click.Command | None, list[str]]:
        refuse_other_words(args[0], ctx)
        name, command, arguments = super().resolve_command(ctx, args)
        return name, command, without_slips(command, arguments, ctx) if command else arguments

    def invoke(self, ctx: click.Context) -> Any:
        try:
            is_typed_in = "-" in ctx.args and sys.stdin.isatty()  # the line would get in the way of that
            with nullcontext() if is_typed_in else showing_status(), telling_notes(), protecting_inputs():
                return super().invoke(ctx)
        except BrokenPipeError:
            discard(sys.stdout)
            ctx.exit(0)
        except KeyboardInterrupt:
            ctx.exit(128 + signal.SIGINT)
        except (ChemtreesError, OSError, EOFError) as error:  # click would take an EOFError for Ctrl-D
            tell_error(error)
            ctx.exit(2)


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, prog_name="chemtrees", message="%(prog)s %(version)s")
def cli() -> None:
    """Exact answers about tree-shaped molecules, and exact indices of any molecule.

    \b
    Example:
      chemtrees compare binary-fibonacci 1..8
    """


for _module in (compare, describe, design, extremes, families, formula, generate, index, isomers, validate):
    cli.add_command(_module.command)


def _keep_interrupts_from_rdkit() -> None:
    """Make sure that Ctrl-C ends the command.

    If a SIGINT arrives during a substructure search, RDKit swallows it and returns only part of the matches.
    So every thread blocks SIGINT, and one thread waits for it and forwards it to the main thread as SIGUSR1.
    """
    if not hasattr(signal, "sigwait") or signal.getsignal(signal.SIGINT) is not signal.default_int_handler:
        return
    main_thread = threading.get_ident()

    def pass_on() -> None:
        signal.pthread_sigmask(signal.SIG_BLOCK, signal.valid_signals())  # the others are for the main thread
        while signal.sigwait([signal.SIGINT]):
            signal.pthread_kill(main_thread, signal.SIGUSR1)

    signal.signal(signal.SIGUSR1, signal.default_int_handler)
    signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
    threading.Thread(target=pass_on, daemon=True).start()


def main() -> None:
    gc.set_threshold(50_000)  # at the usual 700, collecting garbage takes an eighth of an audit's time
    _keep_interrupts_from_rdkit()
    # Turn these signals into a normal exit, so that partial files and child processes are cleaned up.
    for name in ("SIGTERM", "SIGHUP"):
        if hasattr(signal, name) and signal.getsignal(getattr(signal, name)) == signal.SIG_DFL:
            signal.signal(getattr(signal, name), lambda number, _: sys.exit(128 + number))
    sys.set_int_max_str_digits(0)  # in our own process only: sympy prints its integers with str()
    with guarding_streams():
        try:
            cli(prog_name="chemtrees", windows_expand_args=False)  # or click would take "*C" for a wildcard
        finally:
            gc.freeze()  # or Python would spend a tenth of a second on sympy's objects as it ends
