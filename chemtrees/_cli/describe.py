import os
from collections import Counter
from collections.abc import Iterator
from itertools import chain
from typing import Any

import click

from chemtrees._cli.common import (
    INDEX_HELP,
    chain_options,
    degrees_of_the_partition,
    degrees_option,
    encoding_option,
    file_arguments,
    indices_option,
    output_options,
    tell,
    tell_notes,
)
from chemtrees._errors import ChemtreesError, brief, counted
from chemtrees._indices.selection import chosen_indices, partition_column, with_different_names
from chemtrees._notes import Tally
from chemtrees._progress import with_progress
from chemtrees._writing.destination import choose_format, write
from chemtrees._writing.rows import ROW_FORMATS

_FORMATS = [*ROW_FORMATS, "sdf"]


@click.command("describe", epilog=INDEX_HELP)
@click.argument("files", metavar="[FILE]...", nargs=-1, callback=file_arguments)
@click.option(
    "--smiles", metavar="S", multiple=True, help="Describe this molecule. You may repeat this option."
)
@indices_option("all")
@click.option("--partition", is_flag=True, help="Add a column with each molecule's M-polynomial.")
@degrees_option
@chain_options
@output_options(_FORMATS, "csv")
@click.option(
    "--largest-fragment", is_flag=True, help="For a salt, describe the fragment with the most heavy atoms."
)
@click.option(
    "--repeat",
    type=int,
    metavar="N",
    help="Take each molecule for a repeat unit, and describe its chain of N units.",
)
@click.option("--no-sanitize", is_flag=True, help="Describe a structure even if RDKit rejects its valences.")
@encoding_option
@click.option("--keep-columns", is_flag=True, help="Copy the other columns or SD fields into the output.")
@click.option("--location", is_flag=True, help="Add a last column with each record's file and line.")
@click.option(
    "--smiles-column", metavar="C", help="The column of SMILES: its heading, or its number. The first is 1."
)
@click.option("--name-column", metavar="C", help="The column or SD field that has the names.")
@click.option(
    "--jobs",
    type=int,
    metavar="N",
    default=1,
    show_default=True,
    help="The number of processes. -1 uses every core.",
)
@click.option("--strict", is_flag=True, help="Set the exit status to 1 if any record has an error.")
def command(
    files: tuple[str, ...],
    smiles: tuple[str, ...],
    indices: str,
    partition: bool,
    degrees: str | None,
    output: str | None,
    format_name: str | None,
    largest_fragment: bool,
    repeat: int | None,
    no_sanitize: bool,
    keep_columns: bool,
    location: bool,
    smiles_column: str | None,
    name_column: str | None,
    jobs: int,
    strict: bool,
    **ends: Any,
) -> None:
    """Compute exact topological indices of any molecules.

    FILE is an SD file, a molfile, a MOL2 file, or a list or table (CSV, TSV, xlsx) of SMILES, InChI or
    molfiles. It may also hold graphs, as graph6, sparse6, an edge list, an adjacency matrix or GraphML. It
    may be packed as gz, bz2, xz or zip. The name - means standard input.

    Each molecule gives one row. If it has no values, the column `error` says why.

    \b
    Example:
      chemtrees describe --smiles "CC(C)CC" --index wiener,balaban_j
    """
    from chemtrees._describe.describe import described
    from chemtrees._describe.evaluation import Request
    from chemtrees._reading.cells import is_structure
    from chemtrees._reading.files import read_all, read_molecules
    from chemtrees._reading.records import Entry, Record
    from chemtrees._writing.result_table import result_file

    for path in files:
        if not os.path.exists(path) and is_structure(path):  # noqa: PTH110 (Path.exists can raise on a long SMILES)
            raise click.UsageError(
                f"there is no file {brief(path)}; for a SMILES, use --smiles {brief(path)}"
            )
    if not files and not smiles:
        raise click.UsageError("give a FILE, - for standard input, or --smiles")
    chosen, format_name = chosen_indices(indices), choose_format(output, format_name, _FORMATS, "csv")
    degrees = degrees_of_the_partition(degrees, partition)
    if partition:
        chosen = with_different_names([*chosen, partition_column(degrees)])
    request = Request.of(None, largest_fragment, True, repeat, **ends)._replace(indices=chosen)
    given = [
        Record("", f"--smiles {number}", Entry(text.strip(), sanitize=not no_sanitize))
        for number, text in enumerate(smiles, start=1)
    ]
    columns = {"smiles_column": smiles_column, "name_column": name_column}
    records = chain(
        read_all(files, lambda path: read_molecules(path, sanitize=not no_sanitize, **columns)), given
    )
    tally: Counter[str] = Counter()
    notes = Tally()

    first_error = None

    def tallied(pairs: Iterator[Any]) -> Iterator[Any]:
        nonlocal first_error
        for record, result, its_notes in with_progress(pairs, "records"):
            notes.add(its_notes)
            tally["records"] += 1
            tally["errors"] += result["error"] is not None
            if not tally["read"]:  # a salt has an error, yet was read
                tally["read"] = result["error"] is None or record.error is None
                first_error = first_error or result["error"]
            yield record, result

    def chunks() -> Iterator[str | bytes]:
        pairs = tallied(described(records, request, jobs))
        yield from result_file(pairs, [index.name for index in chosen], format_name, keep_columns, location)
        if not tally["read"]:  # raised while the output is still open, so that it replaces no file
            raise ChemtreesError("no record could be read" + (f"; {first_error}" if first_error else ""))

    write(chunks(), output)
    tell_notes(notes)
    total, errors = tally["records"], tally["errors"]
    tell(f"{counted(total, 'record')}: {total - errors:,} described, {errors:,} with an error")
    if strict and errors:
        raise SystemExit(1)
