"""Read a user's repeat unit, core, branch and end groups."""

import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import islice
from typing import NamedTuple, TypeGuard

from rdkit import Chem

from chemtrees._errors import ChemtreesError, brief
from chemtrees._molecules.mol_graph import matches
from chemtrees._molecules.polymers.chains import TwoStarChain
from chemtrees._molecules.polymers.dendrimers import Dendrimer, Starred
from chemtrees._molecules.polymers.numbered_units import NumberedUnit, is_numbered
from chemtrees._molecules.polymers.repeat_units import EndGroup, end_group, repeat_unit
from chemtrees._molecules.polymers.stars import STAR, with_plain_stars
from chemtrees._molecules.rdkit_log import quiet_rdkit
from chemtrees._molecules.sanitising import sanitised
from chemtrees._molecules.smiles.mol_smiles import smiles_of_mol
from chemtrees._molecules.stereo import has_other_centres, has_relative_centres
from chemtrees._notes import warn
from chemtrees._reading.containers import name_of_file
from chemtrees._reading.files import read_molecules
from chemtrees._reading.inputs import input_of
from chemtrees._reading.records import Record

_MOLFILE_EXTENSION = re.compile(r"(?i)\.(?:mol|sdf?|mdl)(?:\.gz)?$")


@contextmanager
def errors_about(subject: str) -> Iterator[None]:
    try:
        yield
    except ChemtreesError as error:
        cause = re.sub(r"^line \d+, column \d+: ", "", str(error))  # the user wrote no rules
        raise ChemtreesError(f"{subject}: {cause}") from None


def is_molfile_path(x: object) -> TypeGuard[str | os.PathLike[str]]:
    return isinstance(x, os.PathLike) or (isinstance(x, str) and bool(_MOLFILE_EXTENSION.search(x)))


def named_mol(x: object) -> tuple[str, Chem.Mol]:
    """A unit, a core or an end group as a molecule of our own. Its name is its SMILES, or its file's."""
    with quiet_rdkit:
        given = input_of(_only_record_of(x) if is_molfile_path(x) else x)
        mol = with_plain_stars(given.reading.as_a_unit().strictly_accepted())
        if given.smiles:
            name = given.smiles.split()[0]
        else:
            name = name_of_file(x) if is_molfile_path(x) else smiles_of_mol(mol)
        with errors_about(brief(name)):
            mol = Chem.RemoveHs(sanitised(mol), sanitize=False)  # a second search for a Kekulé form can fail
            mol.UpdatePropertyCache(strict=False)
            Chem.GetSymmSSSR(mol)
    warn(given.reading.notes)
    if has_other_centres(mol):
        raise ChemtreesError(
            f"{brief(name)} has a stereo mark that is not tetrahedral, and a member cannot keep it; remove it"
        )
    if has_relative_centres(mol):
        raise ChemtreesError(
            f"{brief(name)} stands for a mixture of stereoisomers; remove its AND and OR groups to build the "
            "isomer that is drawn"
        )
    return name, mol


def _only_record_of(path: str | os.PathLike[str]) -> Record:
    records = list(islice(read_molecules(path), 2))
    if len(records) != 1:
        raise ChemtreesError(f"{path} must hold one molecule, and it has {'several' if records else 'none'}")
    return records[0]


class Ends(NamedTuple):
    """How the chains of a unit end: in groups, in hydrogens, or in each other."""

    start: EndGroup | None = None
    end: EndGroup | None = None
    is_cyclic: bool = False

    @classmethod
    def of(cls, start: object, end: object, cyclic: object) -> "Ends":
        if cyclic and (start is not None or end is not None):
            raise ChemtreesError("a cyclic chain has no ends, so it takes no start or end group")
        return cls(_group(start, "the start group"), _group(end, "the end group"), bool(cyclic))

    def chain_of(self, mol: Chem.Mol, drop_other_fragments: bool = False) -> TwoStarChain | NumberedUnit:
        if not (self.is_cyclic or is_numbered(mol)):
            return TwoStarChain(repeat_unit(mol, drop_other_fragments), self.start, self.end)
        if self.start or self.end:
            raise ChemtreesError("start and end groups are for a unit with two stars")
        return NumberedUnit.of(mol, self.is_cyclic, drop_other_fragments)


def _group(x: object, what: str) -> EndGroup | None:
    if x is None:
        return None
    with errors_about(what):
        return end_group(named_mol(x)[1])


def dendrimer_of(core: object, branch: Chem.Mol, ends: Ends) -> tuple[str | None, Dendrimer]:
    """The core's name and the dendrimer. Without a core it is a dendron."""
    if ends.is_cyclic or (core is not None and ends.start):
        raise ChemtreesError("a dendrimer is never cyclic, and with a core it takes no start group")
    name, centre = None, ends.start and Starred(ends.start.mol, [ends.start.star])
    if core is not None:
        with errors_about("the core"):
            name, mol = named_mol(core)
            centre = Starred.of(mol, 1, "*N(*)CCN(*)*")
    with errors_about("the branch"):
        starred = Starred.of(branch, 2, "*CCN(*)*")
    return name, Dendrimer(centre, starred, ends.end, is_dendron=core is None)


def is_a_branch(mol: Chem.Mol) -> bool:
    """Whether it has more than two stars, and is not an unit that meets the next at several places."""
    return len(matches(mol, STAR)) > 2 and not is_numbered(mol)
