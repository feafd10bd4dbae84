from typing import Any

import click

from chemtrees._cli.common import (
    INDEX_HELP,
    chosen_family,
    end_with_report,
    family_options,
    file_argument,
    output_argument,
    output_options,
    partition_option,
    tell,
)
from chemtrees._indices.selection import chosen_indices
from chemtrees._progress import show_activity
from chemtrees._validation.watcher import Watcher
from chemtrees._writing.cells import one_line
from chemtrees._writing.destination import choose_format, write

_FORMATS = ["table", "json"]


def _stated(columns: tuple[str, ...]) -> dict[str, str]:
    if not all(column.partition("=")[2] for column in columns):
        raise click.UsageError("--column must look like HEADING=INDEX, such as WI=wiener")
    return {heading: index for heading, _, index in (column.partition("=") for column in columns)}


def _watcher() -> Watcher:
    """It names each case, and gives no estimate, since the last can take longer than all the others."""
    show_activity("loading")
    return Watcher(status=lambda text: show_activity(one_line(text)), tell=tell)


@click.command("validate", epilog=INDEX_HELP)
@click.argument("tool", required=False, callback=file_argument)
@click.option(
    "--index",
    "indices",
    metavar="NAMES",
    help="The indices, with commas between them. Without this, your function is checked for wiener, a "
    "library for every index that it has, and a table for every column that is known.",
)
@click.option(
    "--input",
    "kind",
    type=click.Choice(["mol", "smiles", "graph"]),
    help="What your function takes: an RDKit molecule, a SMILES or a networkx graph.  [default: mol]",
)
@click.option("--quick", is_flag=True, help="Leave out the two large chains, which take most of the time.")
@click.option(
    "--skip",
    metavar="NAMES",
    multiple=True,
    help="Leave out the molecules with these tags or names, with commas between them. The tags are salts, "
    "hydrogens, bond-orders, heteroatoms, rings and large.",
)
@click.option(
    "--alkanes", type=int, metavar="N", help="Add every alkane of up to N carbons to the test molecules."
)
@click.option(
    "--command",
    "program",
    metavar="CMD",
    help="Check a program that reads one SMILES on each line, and prints one number for each.",
)
@click.option(
    "--export",
    metavar="FILE",
    callback=output_argument,
    help="Write the test molecules (.sdf, .csv or .smi), to compute them in another program.",
)
@click.option("--results", metavar="FILE", callback=file_argument, help="Check this table of descriptors.")
@click.option(
    "--molecules", metavar="FILE", callback=file_argument, help="The molecules of a table that has no SMILES."
)
@click.option(
    "--family",
    metavar="FAMILY",
    callback=file_argument,
    help="The rows of the table are members of this family, with their orders in a column such as n.",
)
@family_options
@partition_option
@click.option(
    "--column",
    "columns",
    metavar="HEADING=INDEX",
    multiple=True,
    help="Say which index a column holds, as in WI=wiener, or that it holds none, as in S=none. You may "
    "repeat this option.",
)
@click.option("--smiles-column", metavar="C", help="The column of structures, if the table has several.")
@click.option("--no-sanitize", is_flag=True, help="Judge a structure even if RDKit rejects its valences.")
@click.option(
    "--timeout",
    type=float,
    metavar="S",
    default=120,
    show_default=True,
    help="The most seconds for one molecule.",
)
@output_options(_FORMATS, "table")
def command(
    tool: str | None,
    indices: str | None,
    kind: str | None,
    quick: bool,
    skip: tuple[str, ...],
    alkanes: int | None,
    program: str | None,
    export: str | None,
    results: str | None,
    molecules: str | None,
    family: str | None,
    columns: tuple[str, ...],
    smiles_column: str | None,
    no_sanitize: bool,
    timeout: float,
    output: str | None,
    format_name: str | None,
    **about_the_family: Any,
) -> None:
    """Check a function, a program or a table of descriptors.

    TOOL is your own function, given as file.py:function or module:function. It may also be rdkit, networkx,
    igraph or mordred. It is run on test molecules whose exact answers are known.

    The exit status is 0 only if everything was judged and is right. It is 1 if a value is wrong or the tool
    crashes. It is 2 if something could not be judged, and the last lines then say what to do.

    \b
    Example:
      chemtrees validate networkx --index zagreb2
      chemtrees validate my_file.py:my_function --quick
      chemtrees validate --results table.csv
    """
    from chemtrees._validation.command import validate_command
    from chemtrees._validation.isolated import validate_tool
    from chemtrees._validation.programs import Descriptor, unweighted
    from chemtrees._validation.report import as_json
    from chemtrees._validation.suite import EXPORTS, Suite
    from chemtrees._validation.tables.run import validate_table
    from chemtrees._validation.tools import is_function_path

    if sum(choice is not None for choice in (tool, program, export, results)) != 1:
        raise click.UsageError("give exactly one of TOOL, --command, --export and --results")
    names = None if indices is None else [index.choice for index in chosen_indices(unweighted(indices))]
    is_function = is_function_path(tool or "")
    if not 0 < timeout <= 10**6:
        raise click.UsageError("--timeout must be above 0 and at most 1000000 seconds")
    if kind and not is_function:
        raise click.UsageError("--input applies only to module:function or file.py:function")
    if (is_function or program) and len(names or []) > 1:
        raise click.UsageError("a function or a command returns one number, so name one --index")
    if (molecules or columns or smiles_column or no_sanitize) and results is None:
        raise click.UsageError(
            "--molecules, --column, --smiles-column and --no-sanitize apply only to --results"
        )
    if family is not None and results is None:
        raise click.UsageError("--family applies only to --results")
    if family is None and (given := [option for option, value in about_the_family.items() if value]):
        raise click.UsageError(f"--{given[0].replace('_', '-')} describes a family, so it needs --family")
    if quick and results is not None:
        raise click.UsageError("--quick does not apply to --results, which runs no program; use --skip large")
    if quick and export is not None:
        raise click.UsageError("--quick does not apply to --export, which runs no program; use --skip large")
    if export is not None and (output or format_name):
        raise click.UsageError("--export FILE names its own output and format; leave out -o and --format")
    format_name = choose_format(output, format_name, _FORMATS, "table")
    suite = Suite.of(skip, alkanes, quick)
    if export is not None:
        write(EXPORTS[choose_format(export, None, EXPORTS, "sdf")](suite, names or []), export)
        tell("Compute the indices in your program, keep the names, and pass its table to --results")
        return
    if results is not None:
        chosen = None if family is None else chosen_family(family, **about_the_family)
        report = validate_table(
            results,
            molecules,
            _stated(columns),
            indices=indices,
            smiles_column=smiles_column,
            sanitize=not no_sanitize,
            family=chosen,
            skip=skip,
            alkanes=alkanes,
        )
    elif program is not None:
        report = validate_command(program, Descriptor.named(indices or "wiener"), timeout, suite, _watcher())
    else:
        report = validate_tool(tool or "", indices, kind or "mol", timeout, suite, _watcher())
    text = as_json(report) if format_name == "json" else [str(report), "\n"]
    end_with_report(text, output, report.exit_status)
