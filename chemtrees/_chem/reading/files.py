"""Any molecule file to records: finds the kind of file, and hands it to its reader."""

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import chain, islice
from pathlib import Path

from chemtrees._chem.reading.headings import find_heading
from chemtrees._chem.reading.records import Record
from chemtrees._chem.reading.sd_records import COUNTS_LINE, sd_records
from chemtrees._chem.reading.smiles_column import TABLE_EXTENSIONS, NoSmilesColumn, best_table
from chemtrees._chem.reading.table_records import table_records
from chemtrees._chem.reading.tables import SAMPLE_ROWS, SPACES, is_workbook, sheet_tables, text_tables
from chemtrees._chem.reading.text import Source, Stream, label, open_bytes, text_lines
from chemtrees._errors import ChemtreesError

_SD_EXTENSIONS = (".sdf", ".sd", ".mol", ".mdl")
_SMILES_EXTENSIONS = (".smi", ".smiles", ".cxsmiles", ".ism", ".can")


def read_molecules(
    path: Source, *, smiles_column: str | int | None = None, name_column: str | int | None = None
) -> Iterator[Record]:
    """Stream one record for each entry of a file, bad entries included.

    Parameters
    ----------
    path : str or path
        A SMILES, CSV, TSV, xlsx, SD or mol file, which may be gzipped. `-` is standard input.
    smiles_column, name_column : str or int, optional
        A heading, or a number from 1. By default they are found.

    Returns
    -------
    iterator of Record
        Each has `name`, `smiles`, `mol` (None if it is bad), `error`, `fields` and `location`.

    Raises
    ------
    ChemtreesError
        At the call, if the file cannot be opened or its layout is ambiguous.

    Examples
    --------
    >>> import chemtrees as ct
    >>> [record.name for record in ct.read_molecules("library.sdf") if record.error]  # doctest: +SKIP
    """
    wanted = [None if column is None else str(column) for column in (smiles_column, name_column)]

    def stream_records() -> Iterator[Record]:
        with open_bytes(path) as stream:
            yield from _records(stream, path, *wanted)

    records = stream_records()
    return chain(list(islice(records, 1)), records)


def read_all(paths: Sequence[str], smiles_column: str | None, name_column: str | None) -> Iterator[Record]:
    """Several files in turn. Each is tried at the call, so that a bad one is refused before any output."""
    read = partial(read_molecules, smiles_column=smiles_column, name_column=name_column)
    # Pipes cannot be opened twice; files can, and thousands of them must not stay open.
    opened = [
        records if position == 0 or path == "-" or not Path(path).is_file() else None
        for position, (path, records) in enumerate(zip(paths, map(read, paths), strict=True))
    ]
    return chain.from_iterable(records or read(path) for path, records in zip(paths, opened, strict=True))


def _records(stream: Stream, path: Source, smiles: str | None, name: str | None) -> Iterator[Record]:
    source = Path(label(path)).name
    if is_workbook(stream):
        return _workbook_records(stream, source, smiles, name)
    extension = Path(source.lower().removesuffix(".gz")).suffix
    lines = text_lines(stream)
    head = list(islice(lines, SAMPLE_ROWS))
    lines = chain(head, lines)
    looks_like_sd = any(COUNTS_LINE.match(line) or line.startswith("M  END") for line in head)
    if extension in _SD_EXTENSIONS or (looks_like_sd and extension not in TABLE_EXTENSIONS):
        return _with_named_field(sd_records(lines, source, name), name)
    table = best_table(text_tables(lines), extension)
    if not table.sample:
        return iter(())
    try:
        return table_records(table, source, smiles, name)
    except NoSmilesColumn:
        if extension not in _SMILES_EXTENSIONS and (extension or table.delimiter != SPACES):
            raise
        return table_records(table, source, "1", name)  # every record is bad, and each gets its reason


def _with_named_field(records: Iterator[Record], name: str | None) -> Iterator[Record]:
    first = list(islice(records, SAMPLE_ROWS if name else 0))
    fields = list(dict.fromkeys(field for record in first for field in record.fields))
    if name and first and find_heading(name, fields) is None:
        raise ChemtreesError(f"--name-column {name!r} is no field; the fields are {fields}")
    return chain(first, records)


def _workbook_records(stream: Stream, source: str, smiles: str | None, name: str | None) -> Iterator[Record]:
    """The records of every sheet that has SMILES."""
    sheets, refusal = [], None
    for table in sheet_tables(stream):
        try:
            sheets.append(table_records(table, source, smiles, name))
        except NoSmilesColumn as error:
            refusal = refusal or error
    if refusal and not sheets:
        raise refusal
    return chain.from_iterable(sheets)
