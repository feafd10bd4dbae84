"""The right values for rows whose keys are records."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from rdkit import Chem

from chemtrees._describe.describe import Described, described
from chemtrees._describe.evaluation import ADVICE_FOR_A_SALT, Request
from chemtrees._errors import ChemtreesError
from chemtrees._indices.selection import index_of
from chemtrees._molecules.rdkit_log import quiet_rdkit
from chemtrees._molecules.sanitising import sanitised
from chemtrees._reading.records import Record, reading_of
from chemtrees._validation.tables.named_structures import name_mismatch
from chemtrees._validation.tables.truths import RowTruth, is_undefined
from chemtrees._validation.views import Views


def truths_of_records(records: Sequence[Record], choices: Sequence[str]) -> list[RowTruth]:
    # Values come back under an index's name, and two indices may share one. No two share a choice.
    request = Request([replace(index_of(choice), name=choice) for choice in choices])
    rows = list(described(records, request, 1))
    with quiet_rdkit:
        return list(map(_truth, rows))


def _truth(row: Described) -> RowTruth:
    record, values, notes = row
    name, smiles, error = values.pop("name"), values.pop("smiles"), values.pop("error")
    if record.error:
        return RowTruth(name, smiles, {}, record.error, notes=notes)
    views, problem = Views(partial(_mol_of, record)), ""
    if error and not views.is_salt:  # no heavy atom, past a limit, or undefined for this molecule
        values = {i: value for i, value in values.items() if value is not None or is_undefined(i, error)}
        problem = error.removesuffix(ADVICE_FOR_A_SALT)
    fault = name_mismatch(record, smiles)
    return RowTruth(name, smiles, values, problem, reading_of(record).size, views, notes, fault)


def _mol_of(record: Record) -> Chem.Mol:
    copy = Chem.Mol(reading_of(record).accepted())
    try:
        return sanitised(copy)
    except ChemtreesError:  # the user has waived RDKit's rules
        copy.UpdatePropertyCache(strict=False)
        return copy
