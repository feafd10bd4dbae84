"""Read any file of molecules: find out what kind it is, and hand it to the reader for that kind."""

import os
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain, islice
from pathlib import Path
from typing import NamedTuple

from chemtrees._errors import ChemtreesError, prefixed
from chemtrees._notes import Note, Tally
from chemtrees._reading.cells import is_structure
from chemtrees._reading.containers import Source, open_files
from chemtrees._reading.graph_records import counted_edge_records, graph6_records, one_graph_record
from chemtrees._reading.headings import find_heading
from chemtrees._reading.kinds import UnreadableKind
from chemtrees._reading.mol2_records import mol2_records
from chemtrees._reading.parsers.graph6 import is_graph6
from chemtrees._reading.parsers.notations import Notation
from chemtrees._reading.parts import Part, SheetPart, parts_of, skipped
from chemtrees._reading.records import Entry, Record, entry_of
from chemtrees._reading.sd_records import sd_records
from chemtrees._reading.tables.molecule_column import table_of_molecules
from chemtrees._reading.tables.rows import SAMPLE_ROWS, SPACES, Table
from chemtrees._reading.tables.structure_column import NoStructureColumn, may_be_a_molecule
from chemtrees._reading.tables.table_records import table_records
from chemtrees._reading.tables.transposed import upright

_LIST_EXTENSIONS = (".smi", ".smiles", ".cxsmiles", ".ism", ".can", ".inchi")

Items = Iterator[Record | Note]


class _Wanted(NamedTuple):
    structures: str | None
    names: str | None


def read_molecules(
    path: Source,
    encoding: str | None = None,
    sanitize: bool = True,
    *,
    smiles_column: str | int | None = None,
    name_column: str | int | None = None,
) -> Iterator[Record]:
    """Stream one record for each entry of a file, bad entries included.

    Parameters
    ----------
    path : str or path
        A list or table (CSV, TSV, xlsx) of SMILES, InChI or molfiles, an SD, mol or MOL2 file, or graphs as
        graph6, sparse6, an edge list or GraphML. It may be packed as gz, bz2, xz or zip. `-` is standard
        input.
    encoding : str, optional
        Such as `cp1252`. By default it is UTF-8. A byte-order mark overrides it.
    sanitize : bool
        If false, a structure that breaks RDKit's rules of valence is kept as it is drawn.
    smiles_column, name_column : str or int, optional
        A heading, or a number from 1. By default they are found.

    Returns
    -------
    iterator of Record
        Each has `name`, `smiles`, `mol` (None if it is bad), `error`, `notes`, `fields` and `location`.

    Raises
    ------
    ChemtreesError
        At the call, if the file cannot be opened, is of a kind that is not read, or has an ambiguous layout.

    Examples
    --------
    >>> import chemtrees as ct
    >>> [record.name for record in ct.read_molecules("library.sdf") if record.error]  # doctest: +SKIP
    """
    structures, names = (None if column is None else str(column) for column in (smiles_column, name_column))
    wanted = _Wanted(structures, names)

    def items() -> Items:
        with open_files(path) as files:
            folder = os.path.dirname(path)  # noqa: PTH120 (it is empty, not ".", for a bare name)
            for item in _each_that_has_structures(parts_of(files, encoding), wanted):
                if folder and isinstance(item, Record):
                    entry_of(item).folder = folder
                yield item

    records = with_their_notes(items(), sanitize)
    return chain(list(islice(records, 1)), records)


def read_all(paths: Sequence[str], read: Callable[[str], Iterator[Record]]) -> Iterator[Record]:
    """Read several files in turn.

    Each is opened at the call, so that a bad one is refused before any output.
    """
    # Pipes cannot be opened twice; files can, and thousands of them must not stay open.
    opened = [
        records if position == 0 or path == "-" or not Path(path).is_file() else None
        for position, (path, records) in enumerate(zip(paths, map(read, paths), strict=True))
    ]
    return chain.from_iterable(records or read(path) for path, records in zip(paths, opened, strict=True))


def with_their_notes(items: Items, sanitize: bool) -> Iterator[Record]:
    """Attach each note to the record after it.

    Notes at the end go to the last record, so each record is held back until the next is read.
    """
    tally, held, has_notes = Tally(), None, False
    try:
        for item in items:
            if isinstance(item, Note):
                tally.add([item])
                has_notes = True
                continue
            if held:
                yield held
            held = item
            entry_of(held).sanitize = sanitize
            if has_notes:
                entry_of(held).notes, has_notes = tally.take(), False
    except ChemtreesError:  # what came before a damaged end is still passed on
        if held:
            yield held
        raise
    if held:
        entry_of(held).notes = (*entry_of(held).notes, *tally.take())
        yield held


def _each_that_has_structures(parts: Iterable[Part], wanted: _Wanted) -> Items:
    """Read the files of an archive, or the sheets of a workbook.

    One that cannot be read gives a record with the error. One that shows no sign of a molecule is skipped.
    """
    refusal, has_records = None, False
    for part in parts:
        try:
            items = _items(part, wanted)
            first = _up_to_a_record(items)
        except ChemtreesError as error:
            if not part.is_one_of_several:
                raise
            refusal, items = refusal or error, iter(())
            unread = Record("", part.place, Entry("", problem=str(error)))
            first = [unread if _may_have_molecules(part, error) else skipped(part, error)]
        has_records |= any(isinstance(item, Record) for item in first)
        with prefixed(f"{part.place}: " if part.is_one_of_several else ""):
            yield from chain(first, items)
    if refusal and not has_records:
        raise refusal


def _may_have_molecules(part: Part, error: ChemtreesError) -> bool:
    is_hidden = isinstance(part, SheetPart) and isinstance(error, UnreadableKind)
    if not (is_hidden or isinstance(error, NoStructureColumn)):
        return True
    return any(may_be_a_molecule(cell) for row in part.table().sample for cell in row.cells)


def _up_to_a_record(items: Items) -> list[Record | Note]:
    tally = Tally()
    for item in items:
        if isinstance(item, Record):
            return [*tally.take(), item]
        tally.add([item])
    return [*tally.take()]


def _items(part: Part, wanted: _Wanted) -> Items:
    notation, source = part.notation(), part.file.name
    if notation is None:
        return _table_items(part, wanted)
    if notation is Notation.MOL2:
        return _with_named_field(mol2_records(part.lines(), source), wanted.names)
    if notation is Notation.MOLFILE:
        return _with_named_field(sd_records(part.lines(), source, wanted.names), wanted.names)
    if notation is Notation.GRAPH6:
        return graph6_records(part.lines(), source)
    if notation is Notation.COUNTED_EDGES:
        return counted_edge_records(part.lines(), source)
    return one_graph_record(part.lines(), part.place, notation)  # GraphML or an edge list


def _table_items(part: Part, wanted: _Wanted) -> Items:
    file, table = part.file, upright(part.table(), wanted.structures)
    if not table.sample:
        return iter(())
    if not wanted.structures:
        _refuse_graph6(table)
    # In a SMILES file the rest of a line is a name, even one such as CO.
    is_a_smiles_file = file.extension in _LIST_EXTENSIONS and table.delimiter == SPACES
    first = "1" if is_a_smiles_file and all(is_structure(row.cell(0)) for row in table.sample) else None
    try:
        table, layout = table_of_molecules(table, wanted.structures or first, wanted.names)
    except NoStructureColumn:
        is_unnamed_list = not file.extension and table.delimiter == SPACES and not file.is_one_of_several
        if wanted.structures or not (file.extension in _LIST_EXTENSIONS or is_unnamed_list):
            raise
        # Take the first column all the same, so that each bad record gets its reason.
        table, layout = table_of_molecules(table, "1", wanted.names)
    return table_records(table, layout, file.name)


def _refuse_graph6(table: Table) -> None:
    """Some lines of graph6, such as `CF`, are SMILES too. They must not be described as such."""
    lines = [row.line.strip() for row in table.sample]
    if len(lines) > 1 and not all(map(is_structure, lines)) and all(map(is_graph6, lines)):
        raise ChemtreesError(
            "every line is a graph in graph6, which can look like SMILES; for graphs, give the file the "
            "extension .g6 or the header >>graph6<<, and for SMILES add --smiles-column 1"
        )


def _with_named_field(items: Items, name: str | None) -> Items:
    first = list(islice(items, SAMPLE_ROWS if name else 0))
    fields = list(dict.fromkeys(field for item in first if isinstance(item, Record) for field in item.fields))
    if name and first and find_heading(name, fields) is None:
        raise ChemtreesError(f"--name-column {name!r} is not a field; the fields are {fields}")
    return chain(first, items)
