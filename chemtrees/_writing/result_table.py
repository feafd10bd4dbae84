"""The output of `chemtrees describe`: a table, or the input's records with the indices as fields."""

import json
import tempfile
from collections.abc import Iterable, Iterator
from typing import Any

from rdkit import Chem

from chemtrees._coordinates.placement import with_coordinates
from chemtrees._molecules.parsing import cause_of
from chemtrees._molecules.rdkit_log import quiet_rdkit
from chemtrees._reading.parsers.notations import Notation
from chemtrees._reading.records import Record, entry_of, full_location, unique_names
from chemtrees._writing.cells import one_line
from chemtrees._writing.lost_stereo import require_placeable_centres
from chemtrees._writing.molfiles import empty_molblock, molblock, sd_record
from chemtrees._writing.rows import ROW_FORMATS

Description = dict[str, Any]  # a record's name, SMILES, indices and error


def result_file(
    pairs: Iterable[tuple[Record, Description]],
    names: list[str],
    format_name: str,
    keep_columns: bool,
    location: bool,
) -> Iterator[str | bytes]:
    if format_name == "sdf":
        yield from (_sd_record(record, result, names, location) for record, result in pairs)
    else:
        yield from ROW_FORMATS[format_name](*_table(pairs, names, keep_columns, location))


def _headings(ours: list[str], kept: Iterable[str]) -> list[str]:
    return unique_names([*ours, *(f"input_{name}" if name in ours else name for name in kept)])


def _sd_record(record: Record, result: Description, names: list[str], location: bool) -> str:
    ours = {name: result[name] for name in [*names, "error"]}
    if location:
        ours["location"] = full_location(record)
    try:
        block = _molfile(record)
    except Exception as error:  # read and described, yet no molfile can hold it
        block, ours["error"] = empty_molblock(record.name), f"{record.location}: {cause_of(error)}"
    values = [*ours.values(), *record.fields.values()]
    fields = zip(_headings(list(ours), record.fields), values, strict=True)
    return sd_record(block, {name: value for name, value in fields if value is not None})


def _molfile(record: Record) -> str:
    if record.error is not None:
        return empty_molblock(record.name)
    entry = entry_of(record)
    if entry.notation is Notation.MOLFILE and entry.text.rstrip().endswith("M  END"):
        return f"{one_line(record.name)}{entry.text.rstrip()}\n"
    with quiet_rdkit:
        require_placeable_centres(record.mol, record.name)
        mol = with_coordinates(Chem.Mol(record.mol), hydrogens=False, three_d=False)
        mol.SetProp("_Name", record.name)
        return molblock(mol)


def _table(
    pairs: Iterable[tuple[Record, Description]], names: list[str], keep_columns: bool, location: bool
) -> tuple[list[str], Iterator[list[object]]]:
    """The headings and the rows: our own columns, then those of the input, and the location last."""
    columns, last_columns = ["name", "smiles", *names, "error"], ["location"] if location else []

    def last_cells(record: Record) -> list[str]:
        return [full_location(record)] if location else []

    if not keep_columns:
        return columns + last_columns, ([*result.values(), *last_cells(record)] for record, result in pairs)

    # The last record may bring a new field, so rows wait on disk until the header is known.
    spool = tempfile.TemporaryFile("w+")  # noqa: SIM115 (rows() closes it)
    kept: dict[str, None] = {}
    for record, result in pairs:
        kept |= dict.fromkeys(record.fields)
        spool.write(json.dumps([list(result.values()), record.fields, last_cells(record)]) + "\n")

    def rows() -> Iterator[list[object]]:
        with spool:
            spool.seek(0)
            for values, fields, last in map(json.loads, spool):
                yield [*values, *map(fields.get, kept), *last]

    kept_columns = _headings(columns + last_columns, kept)[len(columns + last_columns) :]
    return columns + kept_columns + last_columns, rows()
