"""Writing and drawing what users bring: SMILES, molecules, records and tree graphs."""

import os
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from typing import Any

from chemtrees._describe.evaluation import Request, evaluate
from chemtrees._errors import prefixed
from chemtrees._indices.table import INDICES
from chemtrees._molecules.graph_conversion import graph_edges, is_networkx
from chemtrees._molecules.parsing import Reading, standard_smiles
from chemtrees._molecules.rdkit_log import quiet_rdkit
from chemtrees._notes import warn
from chemtrees._reading.inputs import input_of, is_several, one_column
from chemtrees._reading.records import Record
from chemtrees._writing import destination
from chemtrees._writing.convert import to_mol, to_smiles
from chemtrees._writing.folders import structure_format, write_structures
from chemtrees._writing.formats import FORMATS, Style, label_texts, picture_of, text_of, written
from chemtrees._writing.picture import Picture
from chemtrees._writing.structures import GraphStructure, MolStructure, Structure, alkane_structure


def to_molfile(x: object, skeleton: bool = False, hydrogens: bool = False, three_d: bool = False) -> str:
    """The text of one molfile: V2000, or V3000 past 999 atoms.

    Parameters
    ----------
    x : str, Mol, record of `read_molecules`, or networkx tree
        A molecule keeps its name, its stereochemistry and any coordinates. A tree becomes an alkane.
    skeleton : bool
        Write a tree's nodes of degree above 4 as dummy atoms (`*`).
    hydrogens : bool
        Write every hydrogen as an atom.
    three_d : bool
        Give 3D coordinates, and not flat ones.

    Returns
    -------
    str

    Raises
    ------
    ChemtreesError
        If `x` is not a molecule, has a quadruple bond, or has no 3D structure where one is asked for.

    Examples
    --------
    >>> import chemtrees as ct
    >>> ct.to_molfile("CCO").splitlines()[3]
    '  3  2  0  0  0  0  0  0  0  0999 V2000'
    """
    return text_of(written([_structure(x, skeleton)], "mol", Style(hydrogens, three_d)))


def write(
    xs: object,
    path: str | os.PathLike[str],
    format: str | None = None,
    skeleton: bool = False,
    hydrogens: bool = False,
    three_d: bool = False,
    names: bool = False,
) -> None:
    """Write one structure, or stream many, to a file that appears whole or not at all.

    Parameters
    ----------
    xs : str, Mol, record of `read_molecules`, networkx tree, or an iterable of them
        A molecule keeps its name, fields, stereochemistry and any coordinates. A SMILES is its own name.
        A data frame must have one column.
    path : str or path
        A name that ends in `.gz` is gzipped. A folder, such as `mols/`, gets one file for each structure.
    format : str, optional
        `smi`, `csv`, `mol`, `sdf`, `xyz`, `pdb`, `svg`, `png`, `graphml` or `edgelist`. By default the
        extension decides, and a folder gets `mol`. `xyz` and `pdb` imply `hydrogens` and `three_d`.
    skeleton, hydrogens, three_d : bool
        As for `to_molfile`.
    names : bool
        Title each structure with its IUPAC name. They must then all be acyclic alkanes.

    Raises
    ------
    ChemtreesError
        If any structure is bad or the format cannot hold them all. No file is written then.

    Examples
    --------
    >>> import chemtrees as ct
    >>> ct.write(ct.isomers(8), "octanes.sdf")  # doctest: +SKIP
    """
    target = destination.path_text(path)
    name = structure_format(target, format)
    structures = _structures(xs, partial(_structure, skeleton=skeleton or not FORMATS[name].is_molecular))
    write_structures(structures, target, name, Style(hydrogens, three_d, names))


def draw(
    xs: object,
    labels: str | Iterable[object] | None = None,
    skeleton: bool = False,
    hydrogens: bool = False,
    *,
    size: int | None = None,
    columns: int | None = None,
    rooted: bool = False,
) -> Picture:
    """A labelled grid of structures.

    Parameters
    ----------
    xs : str, Mol, record of `read_molecules`, networkx tree, or an iterable of up to 400 of them
    labels : iterable of str, optional
        One for each structure. By default, its title and its Wiener index. An alkane without a title shows
        its IUPAC name.
    skeleton, hydrogens : bool
        As for `to_molfile`.
    size : int, optional
        The width of one cell in pixels.
    columns : int, optional
        The number of cells in a row.
    rooted : bool
        Draw trees with circles, and with the first vertex on top. A vertex may have any degree.

    Returns
    -------
    Picture
        It shows itself in Jupyter, and `save` writes it as SVG or PNG.

    Raises
    ------
    ChemtreesError
        If a structure is bad, there are too many, or the labels don't match them.

    Examples
    --------
    >>> import chemtrees as ct
    >>> "<svg" in ct.draw(["CCCC", "CC(C)C"], ["butane", "isobutane"]).svg
    True
    """
    style = Style(
        hydrogens, labels=label_texts(one_column(labels)), size=size, columns=columns, rooted=rooted
    )
    if rooted:
        return picture_of(_structures(xs, _tree_structure), style)
    return picture_of(_structures(xs, partial(_structure, skeleton=skeleton)), style)


def _structures(xs: Any, structure_of: Callable[[object], Structure]) -> Iterator[Structure]:
    if not is_several(xs):
        yield structure_of(xs)
        return
    for number, x in enumerate(one_column(xs), start=1):
        with prefixed(f"structure {number}: "):
            structure = structure_of(x)
        yield structure


def _tree_structure(x: Any) -> Structure:
    """For a rooted drawing, a graph needs no molecule. Each vertex keeps the order of its neighbours."""
    if not is_networkx(x):
        return _structure(x, skeleton=False)
    size = graph_edges(x).size  # this refuses a graph that is not simple
    number = {node: position for position, node in enumerate(x)}
    pairs: list[tuple[int, int]] = []
    if size:
        import networkx as nx

        # The edges that lead away from the root come first, since their order is that of the children.
        outwards = list(nx.bfs_edges(x, next(iter(x))))
        others = nx.restricted_view(x, [], outwards).edges()
        pairs = [(number[u], number[v]) for u, v in [*outwards, *others]]
    return GraphStructure(str(x.name), size, _wiener_of(x), {}, pairs.copy)


def _wiener_of(x: object) -> int | None:
    """None for a salt, which has no Wiener index and is still written."""
    (outcome,) = evaluate([x], Request([INDICES["wiener"]]))
    return None if outcome.error else int(outcome.values["wiener"])


def _structure(x: object, skeleton: bool) -> Structure:
    if isinstance(x, str) and (alkane := alkane_structure(x.strip())):
        return alkane
    with quiet_rdkit:
        given = input_of(x)
        if given.graph is None:
            mol, text, name = given.whole_mol(), None, given.name
            if given.smiles and not given.reading.is_expanded:
                text = standard_smiles(given.smiles)
            if not isinstance(x, Record):
                warn(given.notes)
        else:
            mol, text = to_mol(given.graph, skeleton), to_smiles(given.graph, skeleton)
            name = given.name or text
    return MolStructure(name, mol.GetNumHeavyAtoms(), _wiener_of(Reading(mol)), given.fields, mol, text)
