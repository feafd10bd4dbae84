import click

from chemtrees._chem.writing.destination import choose_format, write
from chemtrees._cli.common import file_argument, output_option
from chemtrees._math.families.measures import MEASURES


@click.command("formula", epilog=f"Indices: {', '.join(MEASURES)}")
@click.argument("family", callback=file_argument)
@click.option("--index", metavar="NAME", default="wiener", show_default=True, help="The index.")
@click.option("--latex", is_flag=True, help="Print LaTeX, as -o FILE.tex does.")
@output_option
def command(family: str, index: str, latex: bool, output: str | None) -> None:
    """Derive a closed form, recurrence and generating function.

    FAMILY is a built-in name, a rules file or a repeat unit. The result is proved, not fitted.

    \b
    Example:
      chemtrees formula pamam --index zagreb1
    """
    from chemtrees._chem.family_lookup import family as find_family

    latex |= choose_format(output, None, ["txt", "tex"], "txt", any_text_file=True) == "tex"
    formula = find_family(family).formula(index)
    write([formula.latex() if latex else str(formula), "\n"], output, [family])
