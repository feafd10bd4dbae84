"""The table of structure formats. The commands and the library both write through it."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import nullcontext
from functools import partial
from itertools import chain, islice
from typing import TYPE_CHECKING, NamedTuple

from chemtrees._errors import ChemtreesError, brief, whole_number
from chemtrees._writing.cells import one_line
from chemtrees._writing.collector import collector_paused
from chemtrees._writing.lattice_structures import LatticeInSpace
from chemtrees._writing.picture import Picture
from chemtrees._writing.rows import ROW_FORMATS
from chemtrees._writing.structures import AlkaneStructure, Structure, formula_of

if TYPE_CHECKING:
    from rdkit import Chem

    from chemtrees._indices.table import Index
    from chemtrees._writing.pictures.drawing import Grid

MAX_PANELS = 400
MAX_DRAWN_ATOMS = 20_000
MAX_3D_ATOMS = 12_000
SMALLEST_CELL, LARGEST_CELL = 100, 10_000  # pixels
COLUMNS = ("name", "smiles", "formula")  # of a table, before its indices

_ADVICE_FOR_MANY = "use sdf, or give a folder such as mols/ to get one file for each"


class Style(NamedTuple):
    """The options of a structure format. Those from `labels` on are for a picture."""

    hydrogens: bool = False
    three_d: bool = False
    names: bool = False
    indices: Sequence[Index] = ()  # each structure has their values among its fields
    labels: Sequence[str] | None = None  # in place of the usual captions
    size: int | None = None
    columns: int | None = None
    rooted: bool = False
    groups: Sequence[int] | None = None  # how many structures each family has; each starts a new row


def label_texts(labels: object) -> list[str] | None:
    """The labels that a user gave: one, or several in any collection."""
    if labels is None:
        return None
    if isinstance(labels, str) or not isinstance(labels, Iterable):
        return [str(labels)]
    return [str(label) for label in islice(labels, MAX_PANELS + 1)]


def _placed(structure: Structure, style: Style) -> Chem.Mol:
    from chemtrees._coordinates.placement import with_coordinates
    from chemtrees._writing.lost_stereo import require_placeable_centres

    mol = structure.mol() if style.three_d else structure.mol_for_flat_molfile()
    require_placeable_centres(mol, structure.name)
    return with_coordinates(mol, style.hydrogens, style.three_d, structure.units_of_a_ring())


def _smiles(structure: Structure, style: Style) -> Iterable[str]:
    if not style.hydrogens:
        return structure.smiles()
    from rdkit import Chem

    from chemtrees._writing.lost_stereo import smiles_of_the_isomer

    return [smiles_of_the_isomer(Chem.AddHs(structure.mol()), structure.name)]


def _smi(structures: Iterable[Structure], style: Style) -> Iterator[str]:
    for structure in structures:
        chunks, name = iter(_smiles(structure, style)), one_line(structure.name)
        first = next(chunks, "")
        if not first:  # a line with only a name would be read back as a bad SMILES
            yield f"# {name} has no atoms\n"
            continue
        yield first
        yield from chunks
        yield "\n" if name in ("", first) else f" {name}\n"


def _table(name: str, structures: Iterable[Structure], style: Style) -> Iterator[str | bytes]:
    """Without any indices, the last column is `wiener`. With them, a member's family and order come first."""
    indices = [index.name for index in style.indices]

    def row(structure: Structure) -> dict[str, object]:
        fields = structure.fields if indices else {"wiener": structure.wiener}
        return {
            **{column: fields[column] for column in ("family", "order") if column in fields},
            "name": structure.name,
            "smiles": "".join(_smiles(structure, style)),
            "formula": structure.formula(),
            **{column: fields[column] for column in indices or fields},
        }

    rows = map(row, structures)
    first = list(islice(rows, 1))  # so that a refusal does not come after the header
    columns = list(first[0]) if first else [*COLUMNS, *(indices or ["wiener"])]
    return iter(ROW_FORMATS[name](columns, (list(row.values()) for row in chain(first, rows))))


def _molfile_and_formula(structure: Structure, style: Style) -> tuple[str, str]:
    from chemtrees._coordinates.flat.small_trees import small_tree_layout
    from chemtrees._writing.molfiles import flat_alkane_molblock, molblock

    if isinstance(structure, LatticeInSpace):
        return structure.molblock(), formula_of(structure.molecule)
    if isinstance(structure, AlkaneStructure) and not (style.hydrogens or style.three_d):
        points = small_tree_layout(structure.alkane.neighbours)
        if points is not None:
            return flat_alkane_molblock(structure.name, structure.edges(), points), structure.formula()
    with nullcontext() if style.three_d else collector_paused(structure.heavy_atoms):
        mol = _placed(structure, style)
        return molblock(mol), formula_of(mol)


def _mol(structures: Iterable[Structure], style: Style) -> Iterator[str]:
    return (_molfile_and_formula(structure, style)[0] for structure in structures)


def _sdf(structures: Iterable[Structure], style: Style) -> Iterator[str]:
    from chemtrees._writing.molfiles import sd_record

    for structure in structures:
        block, formula = _molfile_and_formula(structure, style)
        fields = {"name": structure.name, **structure.fields}
        if structure.wiener is not None:
            fields.setdefault("wiener", structure.wiener)
        fields.setdefault("formula", formula)
        yield sd_record(block, fields)


def _in_space(structure: Structure) -> Chem.Mol:
    from chemtrees._writing.lost_stereo import note_loss_in_xyz_or_pdb

    mol = _placed(structure, Style(hydrogens=True, three_d=True))
    note_loss_in_xyz_or_pdb(mol, structure.name)
    mol.SetProp("_Name", one_line(structure.name))
    return mol


def _xyz(structures: Iterable[Structure], style: Style) -> Iterator[str]:
    from rdkit import Chem

    for mol in map(_in_space, structures):
        yield Chem.MolToXYZBlock(mol) or f"0\n{mol.GetProp('_Name')}\n"


def _pdb(structures: Iterable[Structure], style: Style) -> Iterator[str]:
    from chemtrees._writing.pdb import pdb_models

    return pdb_models((_in_space(structure), structure.residues()) for structure in structures)


def _grid(structures: Iterable[Structure], style: Style) -> Grid:
    """One labelled panel for each structure: a rooted tree, a tube from the side, or a flat drawing."""
    from chemtrees._coordinates.flat.molecule import flattened
    from chemtrees._molecules.large_rings import limit_ring_search
    from chemtrees._writing.pictures.drawing import Grid, Panel
    from chemtrees._writing.pictures.panels import MoleculePanel, TreePanel
    from chemtrees._writing.pictures.side_views import SideViewPanel

    shown = list(structures)
    labels = [structure.label for structure in shown] if style.labels is None else style.labels
    if len(labels) != len(shown):
        raise ChemtreesError(f"there are {len(labels)} labels for {len(shown)} structures; give one for each")
    panels: list[Panel] = []
    for structure in shown:
        if style.rooted:
            panels.append(TreePanel(structure.as_rooted_tree()))
        elif isinstance(structure, LatticeInSpace):
            panels.append(SideViewPanel(structure.molecule))
        else:
            mol = structure.mol()
            limit_ring_search(mol)
            panels.append(MoleculePanel(flattened(mol, style.hydrogens, structure.units_of_a_ring())))
    return Grid(panels, labels, style.groups or [len(shown)], style.size, style.columns)


def _svg(structures: Iterable[Structure], style: Style) -> Iterator[str]:
    yield _grid(structures, style).svg()


def _png(structures: Iterable[Structure], style: Style) -> Iterator[bytes]:
    yield _grid(structures, style).png()


def _graphml(structures: Iterable[Structure], style: Style) -> Iterator[str]:
    import networkx as nx

    for structure in structures:
        graph = nx.Graph(name=one_line(structure.name))
        graph.add_nodes_from((node, {"atom": atom}) for node, atom in enumerate(structure.atoms()))
        graph.add_edges_from(structure.edges())
        yield from (f"{line}\n" for line in nx.generate_graphml(graph))


def _edgelist(structures: Iterable[Structure], style: Style) -> Iterator[str]:
    return (f"{u} {v}\n" for structure in structures for u, v in structure.edges())


class Format(NamedTuple):
    write: Callable[[Iterable[Structure], Style], Iterator[str | bytes]]
    most_structures: int | None = None
    most_atoms: int | None = None
    is_molecular: bool = True
    takes_3d: bool = False
    needs_3d: bool = False
    is_picture: bool = False
    shows_wiener: bool = False  # such a format has room for other values too


FORMATS = {
    "smi": Format(_smi),
    **{name: Format(partial(_table, name), shows_wiener=True) for name in ROW_FORMATS},
    "mol": Format(_mol, most_structures=1, takes_3d=True),
    "sdf": Format(_sdf, takes_3d=True, shows_wiener=True),
    "xyz": Format(_xyz, takes_3d=True, needs_3d=True),
    "pdb": Format(_pdb, takes_3d=True, needs_3d=True),
    "svg": Format(_svg, MAX_PANELS, MAX_DRAWN_ATOMS, is_picture=True, shows_wiener=True),
    "png": Format(_png, MAX_PANELS, MAX_DRAWN_ATOMS, is_picture=True, shows_wiener=True),
    "graphml": Format(_graphml, most_structures=1, is_molecular=False),
    "edgelist": Format(_edgelist, most_structures=1, is_molecular=False),
}


def needs_molecules(name: str, style: Style) -> bool:
    """Whether valences matter. In a graph and in a rooted tree, a vertex may have any degree."""
    return FORMATS[name].is_molecular and not style.rooted


def require_format_holds(name: str, style: Style, count: int, atoms: int, largest: int) -> None:
    """Refuse, before anything is built, `count` structures that this format cannot hold."""
    chosen = FORMATS[name]
    if chosen.most_structures and count > chosen.most_structures:
        raise ChemtreesError(
            f"{brief(count)} structures are past the limit of {chosen.most_structures} for {name}; "
            f"{_ADVICE_FOR_MANY}"
        )
    if chosen.most_atoms and atoms > chosen.most_atoms:
        raise ChemtreesError(
            f"{brief(atoms)} atoms are past the limit of {chosen.most_atoms:,} for {name}; "
            "draw fewer or smaller structures"
        )
    if style.hydrogens and not chosen.is_molecular:
        raise ChemtreesError(f"{name} holds the heavy atoms only, so --hydrogens does not apply")
    if style.three_d and not chosen.takes_3d:
        raise ChemtreesError(f"{name} holds no 3D coordinates; use --3d with mol or sdf")
    if (style.three_d or chosen.needs_3d) and largest > MAX_3D_ATOMS:
        raise ChemtreesError(
            f"{largest:,} heavy atoms are past the limit of {MAX_3D_ATOMS:,} for a 3D structure"
        )
    if style.indices and not chosen.shows_wiener:
        raise ChemtreesError(
            f"{name} has no place for the values of --index; use sdf, a picture, or a table such as csv"
        )
    _require_picture_options(name, style)


def _require_picture_options(name: str, style: Style) -> None:
    if style.size is not None:
        whole_number(style.size, "the size of a cell in pixels", SMALLEST_CELL, LARGEST_CELL)
    if style.columns is not None:
        whole_number(style.columns, "the number of columns", least=1)
    given = {"--size": style.size, "--columns": style.columns, "--rooted": style.rooted}
    for option, value in given.items():
        if value and not FORMATS[name].is_picture:
            raise ChemtreesError(
                f"{option} is for a picture, and {name} is not one; use the format png or svg"
            )
    if style.rooted and style.hydrogens:
        raise ChemtreesError("a rooted tree shows the heavy atoms only, so --hydrogens does not apply")


def written(structures: Iterable[Structure], name: str, style: Style) -> Iterator[str | bytes]:
    """The contents of a file, in chunks. Structures are streamed, unless the format limits their number."""
    return FORMATS[name].write(_admitted(structures, name, style), style)


def picture_of(structures: Iterable[Structure], style: Style) -> Picture:
    grid = _grid(_admitted(structures, "svg", style), style)
    return Picture(grid.svg(), grid)


def _admitted(structures: Iterable[Structure], name: str, style: Style) -> Iterator[Structure]:
    """The structures with their final names, as long as they are within the limits of the format."""
    chosen = FORMATS[name]
    require_format_holds(name, style, 0, 0, 0)
    if chosen.most_structures:
        structures = list(islice(structures, chosen.most_structures + 1))
        if not structures:
            raise ChemtreesError(f"there is no structure to write, and {name} needs one")
        if len(structures) > chosen.most_structures:
            raise ChemtreesError(
                f"more structures than the limit of {chosen.most_structures} for {name}; {_ADVICE_FOR_MANY}"
            )
        require_format_holds(name, style, len(structures), sum(s.heavy_atoms for s in structures), 0)

    def admit(structure: Structure) -> Structure:
        require_format_holds(name, style, 1, 0, structure.heavy_atoms)
        return structure.with_iupac_name() if style.names else structure

    return map(admit, structures)


def text_of(chunks: Iterable[str | bytes]) -> str:
    return "".join(chunk if isinstance(chunk, str) else chunk.decode() for chunk in chunks)
