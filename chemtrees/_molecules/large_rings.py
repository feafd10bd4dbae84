"""The sizes at which ring systems become too much for RDKit, and the tests of a molecule against them."""

from rdkit import Chem

from chemtrees._errors import ChemtreesError
from chemtrees._graphs.block_tree import BlockTree
from chemtrees._graphs.edge_list import EdgeList
from chemtrees._molecules.mol_graph import all_edges

# Past these we take a way round RDKit.
FEWEST_RINGS_TO_GIVE_UP = 6  # with fewer, RDKit tries every way to place the double bonds of a Kekulé form
MOST_RINGS_FOR_RDKITS_SMILES = 300  # a dense graph can need more ring labels than its writer has
LARGEST_LEFT_CLOSED = 1_000  # atoms in a ring system that its molfile parser may search
MOST_ATOMS_FOR_RING_PERCEPTION = 2_000  # in a whole molecule

# Past these we refuse.
MAX_EMBEDDED_RING_SYSTEM = 200  # atoms; RDKit's embedding in 3D takes cubic time
MAX_DRAWN_RING_SYSTEM = 1_000  # atoms; so does its flat drawing
MAX_FUSED_RINGS = 500  # in one system of a molecule that we make; so does its search for rings
# That search also takes memory with the square of the atoms: 600 MB for a tube of 4,000.
MAX_RING_SYSTEM_ATOMS = 7_000  # if it has more than MAX_FUSED_RINGS; a large macrocycle has no limit
MAX_RINGS_IN_SMILES = 99_999  # RDKit reads no higher ring label


def ring_systems(graph: EdgeList) -> list[tuple[int, int]]:
    """The numbers of atoms and of rings in each different ring system."""
    systems = [shape.edges for shape in BlockTree(graph.joined_up()).shapes]
    return [(system.size, len(system.u) - system.size + 1) for system in systems]


def is_large_with_rings(mol: Chem.Mol) -> bool:
    """Whether we kekulise it ourselves, and let RDKit perceive its rings only where that is needed."""
    if mol.GetNumAtoms() <= MOST_ATOMS_FOR_RING_PERCEPTION:
        return False
    if mol.GetNumBonds() >= mol.GetNumAtoms():
        return True
    return mol.GetNumBonds() > mol.GetNumAtoms() - len(Chem.GetMolFrags(mol))


def limit_ring_systems(mol: Chem.Mol) -> None:
    """Refuse a molecule of our own making, if RDKit would take too long to find its rings."""
    if mol.GetNumBonds() - mol.GetNumAtoms() < MAX_FUSED_RINGS:
        return
    for _, rings in ring_systems(all_edges(mol)):
        if rings > MAX_FUSED_RINGS:
            raise ChemtreesError(
                f"{rings:,} rings in one system are past the limit of {MAX_FUSED_RINGS} for "
                "RDKit, which takes cubic time to find them; write a graph, or smi if it needs no "
                "hydrogens or stereo marks"
            )


def atoms_past_the_limit(graph: EdgeList) -> int:
    """The size of a ring system that is past both limits, or 0 if there is none."""
    for atoms, rings in ring_systems(graph):
        if rings > MAX_FUSED_RINGS and atoms > MAX_RING_SYSTEM_ATOMS:
            return atoms
    return 0


def is_past_the_ring_search(mol: Chem.Mol) -> bool:
    """Whether RDKit must never look for the rings of this molecule."""
    return mol.GetNumAtoms() > MAX_RING_SYSTEM_ATOMS and atoms_past_the_limit(all_edges(mol)) > 0


def limit_ring_search(mol: Chem.Mol) -> None:
    """Refuse the molecule before a step in which RDKit looks for its rings."""
    if is_past_the_ring_search(mol):
        raise ChemtreesError(
            past_the_ring_search(atoms_past_the_limit(all_edges(mol)), "write smi or a graph")
        )


def past_the_ring_search(atoms: int, advice: str) -> str:
    return (
        f"a ring system of {atoms:,} atoms is past the limit of {MAX_RING_SYSTEM_ATOMS:,} for RDKit, "
        f"which needs gigabytes to find its rings; {advice}"
    )
