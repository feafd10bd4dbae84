import click

from chemtrees._api.catalog import BUILT_INS
from chemtrees._writing.destination import write


@click.command("families")
def command() -> None:
    """List the built-in families, with their rules.

    \b
    Example:
      chemtrees families
    """
    entries = ("\n    ".join([f"{name}: {entry.summary}", *entry.rules]) for name, entry in BUILT_INS.items())
    write(["\n\n".join(entries), "\n"])
