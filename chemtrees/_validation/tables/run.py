"""Auditing the table that a user names."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from functools import partial

from chemtrees._errors import ChemtreesError, brief
from chemtrees._families.family import Family
from chemtrees._families.family_lookup import family as family_named
from chemtrees._input_files import decoding
from chemtrees._reading.containers import Source
from chemtrees._reading.files import read_molecules
from chemtrees._reading.records import entry_of
from chemtrees._validation.programs import unweighted
from chemtrees._validation.report import Report
from chemtrees._validation.suite import Suite
from chemtrees._validation.tables.columns import Wishes
from chemtrees._validation.tables.member_rows import table_of_a_family
from chemtrees._validation.tables.molecule_rows import table_by_itself, table_with_molecules
from chemtrees._validation.tables.whole_file import audit_file


def validate_table(
    path: Source,
    molecules: Source | None = None,
    columns: Mapping[str, str] | None = None,
    *,
    indices: str | Sequence[str] | None = None,
    smiles_column: str | int | None = None,
    sanitize: bool = True,
    family: Family | str | None = None,
    encoding: str | None = None,
    skip: str | Iterable[str] = (),
    alkanes: int | None = None,
) -> Report:
    """Judge the descriptor table of another program, as `chemtrees validate --results` does.

    Parameters
    ----------
    path : str or path
        A CSV, TSV, text or xlsx table. Its columns are known by their headings in papers, Dragon, alvaDesc,
        PaDEL, mordred and RDKit, or by our names. Every sheet, and every file of an archive, is judged.
    molecules : str or path, optional
        Any file that `read_molecules` reads, for a table that has no structures. Rows are matched by name, or
        else by position. Without it, such a table must be of the exported suite.
    columns : dict, optional
        For a heading, the index that it holds, such as `{"WI": "wiener"}`; or `"none"`, if it holds no index.
    indices : str or list of str, optional
        Judge only these.
    smiles_column : str or int, optional
        Where several columns hold structures, the heading or number of one. With `molecules`, it is a column
        there.
    sanitize : bool
        If false, a structure that breaks RDKit's rules of valence is judged as it is drawn.
    family : Family or str, optional
        For a table whose rows are members of this family. Its key is the order: a column such as `n`, two
        columns `m` and `n`, or cells such as `[3,4]`.
    encoding : str, optional
        That of the files, such as `cp1252`, if it is not UTF-8.
    skip : str or list of str
        The molecules not to judge, by their tags, such as `salts`, or by their names in the suite.
    alkanes : int, optional
        For a table of the suite, the number with which the suite was exported.

    Returns
    -------
    Report
        It prints its findings, and has `ok`, `exit_status`, `results`, `columns`, `not_judged`, `missing`,
        `unknown`, `unreadable`, `hints`, `suspect`, `undecided` and `remarks`.

    Raises
    ------
    ChemtreesError
        If a file is unreadable, the rows cannot be matched, or no column is known.

    Examples
    --------
    >>> import chemtrees as ct
    >>> print(ct.validate_table("dragon.txt", molecules="library.sdf"))  # doctest: +SKIP
    """
    if columns is not None and not isinstance(columns, Mapping):
        raise ChemtreesError(f"columns must be a dict from headings to indices, not {brief(columns)}")
    structures = None if smiles_column is None else str(smiles_column)
    wishes = Wishes(
        None if indices is None else unweighted(indices),
        columns or {},
        structures,
        sanitize,
        Suite.of(skip, alkanes),
    )
    with decoding(encoding):
        return _audited(path, molecules, wishes, family)


def _audited(path: Source, molecules: Source | None, wishes: Wishes, family: Family | str | None) -> Report:
    smiles_column, sanitize = wishes.structures, wishes.sanitize
    if family is not None:
        if molecules is not None or smiles_column is not None or not sanitize or wishes.suite != Suite():
            raise ChemtreesError("the rows are members of the family, so no option about molecules applies")
        chosen = family if isinstance(family, Family) else family_named(family)
        return audit_file(path, partial(table_of_a_family, family=chosen), wishes)
    if molecules is None:
        return audit_file(path, table_by_itself, wishes)
    records = [
        replace(record, fields={})
        for record in read_molecules(molecules, None, sanitize, smiles_column=smiles_column)
    ]
    if molecules == path:  # the sheet of values has no molecules, and it is about to be read
        for entry in map(entry_of, records):
            entry.notes = [note for note in entry.notes if note.kind != "part"]
    return audit_file(path, partial(table_with_molecules, records=records), wishes)
