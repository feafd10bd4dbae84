"""IUPAC names of alkanes, in both directions."""

from chemtrees._alkanes.name_parsing import smiles_of_name
from chemtrees._alkanes.naming import name_of_tree
from chemtrees._alkanes.skeletons import plain_alkane
from chemtrees._errors import ChemtreesError, brief
from chemtrees._notes import warn


def alkane_name(x: object) -> str:
    """The preferred IUPAC name of an acyclic alkane, by the recommendations of 2013.

    Parameters
    ----------
    x : str, rdkit.Chem.Mol or networkx.Graph
        A SMILES, a molecule, or a tree with no degree above 4.

    Returns
    -------
    str

    Raises
    ------
    ChemtreesError
        If `x` is not an acyclic alkane, has a stereo mark or an isotope, or needs a numeral past 9,999.

    Examples
    --------
    >>> import chemtrees as ct
    >>> ct.alkane_name("CC(C)CC(C)(C)C")
    '2,2,4-trimethylpentane'
    """
    if isinstance(x, str) and (alkane := plain_alkane(x.strip())):  # the usual case, which needs no RDKit
        return name_of_tree(alkane.neighbours)

    from chemtrees._molecules.alkanes import name_of_edges, name_of_mol
    from chemtrees._molecules.graph_conversion import graph_edges
    from chemtrees._molecules.rdkit_log import quiet_rdkit
    from chemtrees._reading.inputs import input_of

    with quiet_rdkit:
        given = input_of(x)
        if given.graph is not None:
            return name_of_edges(graph_edges(given.graph))
        warn(given.reading.notes)
        return name_of_mol(given.reading.strictly_accepted())


def alkane_smiles(name: str) -> str:
    """The SMILES of the acyclic alkane that has this name.

    Parameters
    ----------
    name : str
        As a book prints it: in any letter case, with `n-`, `iso`, `sec-`, `tert-` or `neo`, with stray
        hyphens and spaces, with its substituents in any order, or on a parent that is not the longest chain.

    Returns
    -------
    str

    Raises
    ------
    ChemtreesError
        If the name is not an alkane's, is impossible, fits more than one, or has a stereo descriptor.

    Examples
    --------
    >>> import chemtrees as ct
    >>> ct.alkane_smiles("2-Methyl-butane"), ct.alkane_smiles("neopentane")
    ('CC(C)CC', 'CC(C)(C)C')
    """
    if not isinstance(name, str):
        raise ChemtreesError(f"a name must be text, not {brief(name)}")
    smiles, has_descriptor = smiles_of_name(name)
    if has_descriptor:
        raise ChemtreesError(
            f"{brief(name)} has a stereo descriptor, which we do not read; "
            f"without it, the name gives the constitution {smiles}"
        )
    return smiles
