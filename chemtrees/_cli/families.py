import click

from chemtrees._families.catalog import BUILT_INS, LATTICES
from chemtrees._orders import from_order
from chemtrees._writing.destination import write


@click.command("families")
def command() -> None:
    """List the built-in families, with their rules.

    \b
    Example:
      chemtrees families
    """
    entries = ("\n    ".join([f"{name}: {entry.summary}", *entry.rules]) for name, entry in BUILT_INS.items())
    lattices = (
        f"{name}: {entry.summary}\n    built for {from_order(entry.first_order)}"
        for name, entry in LATTICES.items()
    )
    write(["\n\n".join([*entries, *lattices]), "\n"])
