"""Drop the stereo marks that distinguish no two isomers, in near-linear time. RDKit's own takes far longer.

The molecule is cut into clusters at its single bonds outside rings. They are taken from the ends inwards, and
equal branches get equal labels. RDKit then judges each cluster alone, with labelled stars for its neighbours.
The branch towards the centre is larger than every other, so it is never equal to one.
"""

import heapq
from collections import defaultdict
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from rdkit import Chem

from chemtrees._graphs.edge_list import EdgeList
from chemtrees._molecules.mol_graph import all_edges, matches
from chemtrees._molecules.smiles.mol_smiles import MAX_CANONICAL_ATOMS
from chemtrees._molecules.stereo import Centre, DoubleBond, Stereo, is_in_a_small_ring, perceive

_CUT = Chem.MolFromSmarts("[!#1]-!@[!#1]")
_FIRST_LABEL = 10_000  # stars are labelled by isotopes that no user's star has
_TOWARDS_THE_CENTRE = -1


class _ClusterAtom(NamedTuple):
    element: int
    isotope: int = 0
    charge: int = 0
    hydrogens: int = 0
    is_aromatic: bool = False


class _ClusterWithStars(NamedTuple):
    """A cluster with its stars, in its own numbering."""

    atoms: tuple[_ClusterAtom, ...]
    bonds: tuple[tuple[int, int, Chem.BondType], ...]
    centres: tuple[Centre, ...]
    double_bonds: tuple[DoubleBond, ...]


def drop_meaningless_marks(mol: Chem.Mol) -> None:
    """The molecule must be sanitised."""
    stereo = Stereo.of(mol)
    if not stereo:
        return
    edges = all_edges(mol)
    neighbours = edges.neighbours()
    cuts = {(min(ends), max(ends)) for ends in matches(mol, _CUT).tolist()}
    uncut = [(u, v) for u, v in edges.pairs() if (min(u, v), max(u, v)) not in cuts]
    cluster_of = EdgeList.of(edges.size, uncut).fragments().tolist()
    centre_at = {centre.atom: centre for centre in stereo.centres}
    double_bond_at = {bond.u: bond for bond in stereo.double_bonds}

    label_of_cluster: dict[int, int] = {}
    labels: dict[object, int] = {}
    for own in _from_the_ends(cluster_of, cuts):
        cluster = cluster_of[own[0]]
        outside = [other for atom in own for other in neighbours[atom] if cluster_of[other] != cluster]
        branches = [label_of_cluster.get(cluster_of[other], _TOWARDS_THE_CENTRE) for other in outside]
        different = sorted({_TOWARDS_THE_CENTRE, *branches})
        stars = [_ClusterAtom(0, _FIRST_LABEL + different.index(branch)) for branch in branches]
        marks = Stereo(
            [centre_at[atom] for atom in own if atom in centre_at],
            [double_bond_at[atom] for atom in own if atom in double_bond_at],
        )
        if len(own) > MAX_CANONICAL_ATOMS:
            _drop_in_small_rings(mol, marks)
            label_of_cluster[cluster] = labels.setdefault(cluster, len(labels))
            continue
        smiles, meaningful = _judged(_described(mol, own, outside, stars, neighbours, marks))
        label_of_cluster[cluster] = labels.setdefault((smiles, *different), len(labels))
        marked: list[Centre | DoubleBond] = [*marks.centres, *marks.double_bonds]
        for mark, is_meaningful in zip(marked, meaningful, strict=True):
            if not is_meaningful:
                _drop(mol, mark)


def _from_the_ends(cluster_of: list[int], cuts: set[tuple[int, int]]) -> Iterator[list[int]]:
    """The atoms of each cluster. The smallest branch is always taken next, so the centre comes last."""
    atoms_of: dict[int, list[int]] = defaultdict(list)
    for atom, cluster in enumerate(cluster_of):
        atoms_of[cluster].append(atom)
    joined_to: dict[int, set[int]] = {cluster: set() for cluster in atoms_of}
    for u, v in cuts:
        joined_to[cluster_of[u]].add(cluster_of[v])
        joined_to[cluster_of[v]].add(cluster_of[u])
    size_of = {cluster: len(atoms) for cluster, atoms in atoms_of.items()}
    ends = sorted((size, cluster) for cluster, size in size_of.items() if len(joined_to[cluster]) <= 1)
    while ends:
        _, cluster = heapq.heappop(ends)
        yield atoms_of[cluster]
        for inner in joined_to[cluster]:
            joined_to[inner].remove(cluster)
            size_of[inner] += size_of[cluster]
            if len(joined_to[inner]) == 1:
                heapq.heappush(ends, (size_of[inner], inner))


def _described(
    mol: Chem.Mol,
    own: list[int],
    outside: list[int],
    stars: list[_ClusterAtom],
    neighbours: list[list[int]],
    marks: Stereo,
) -> _ClusterWithStars:
    """A cluster as hashable data in its own numbering, so that equal clusters are judged only once.

    The atoms `outside` it are replaced by the `stars`, which are joined by single bonds.
    """
    place = {atom: number for number, atom in enumerate(own + outside)}
    atoms = [
        _ClusterAtom(
            a.GetAtomicNum(), a.GetIsotope(), a.GetFormalCharge(), a.GetTotalNumHs(), a.GetIsAromatic()
        )
        for a in map(mol.GetAtomWithIdx, own)
    ]
    bonds = [
        (
            place[u],
            place[v],
            mol.GetBondBetweenAtoms(u, v).GetBondType() if place[v] < len(own) else Chem.BondType.SINGLE,
        )
        for u in own
        for v in neighbours[u]
        if place[u] < place[v]
    ]
    centres, double_bonds = marks.renumbered(place.__getitem__)
    return _ClusterWithStars((*atoms, *stars), tuple(bonds), tuple(centres), tuple(double_bonds))


@lru_cache(maxsize=4096)
def _judged(cluster: _ClusterWithStars) -> tuple[str, tuple[bool, ...]]:
    """Its canonical SMILES, and for each centre and then each double bond whether RDKit keeps the mark."""
    mol = Chem.RWMol()
    for element, isotope, charge, hydrogens, is_aromatic in cluster.atoms:
        atom = mol.GetAtomWithIdx(mol.AddAtom(Chem.Atom(element)))
        atom.SetIsotope(isotope)
        atom.SetFormalCharge(charge)
        atom.SetNumExplicitHs(hydrogens)
        atom.SetNoImplicit(True)
        atom.SetIsAromatic(is_aromatic)
    for bond in cluster.bonds:
        mol.AddBond(*bond)
    Chem.SanitizeMol(mol, catchErrors=True)
    Stereo(list(cluster.centres), list(cluster.double_bonds)).set_on(mol)
    perceive(mol, marked_directly=True)
    kept = Stereo.of(mol)
    kept_atoms = {centre.atom for centre in kept.centres}
    kept_bonds = {frozenset((bond.u, bond.v)) for bond in kept.double_bonds}
    return Chem.MolToSmiles(mol), (
        *(centre.atom in kept_atoms for centre in cluster.centres),
        *(frozenset((bond.u, bond.v)) in kept_bonds for bond in cluster.double_bonds),
    )


def _drop(mol: Chem.Mol, mark: Centre | DoubleBond) -> None:
    if isinstance(mark, Centre):
        mol.GetAtomWithIdx(mark.atom).SetChiralTag(Chem.ChiralType.CHI_UNSPECIFIED)
    else:
        mol.GetBondBetweenAtoms(mark.u, mark.v).SetStereo(Chem.BondStereo.STEREONONE)


def _drop_in_small_rings(mol: Chem.Mol, marks: Stereo) -> None:
    """A cluster that is too large for RDKit keeps its marks, except on double bonds that must be cis."""
    for mark in marks.double_bonds:
        if is_in_a_small_ring(mol.GetBondBetweenAtoms(mark.u, mark.v)):
            _drop(mol, mark)
