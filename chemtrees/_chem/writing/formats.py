"""The one table of structure formats, used by every command that writes structures."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, NamedTuple

from chemtrees._chem.tree_smiles import smiles_pieces
from chemtrees._chem.writing.rows import plain
from chemtrees._errors import ChemtreesError, brief
from chemtrees._math.families.shared_tree import Tree, vertices

if TYPE_CHECKING:
    from rdkit import Chem

MAX_PANELS = 400
MAX_DRAWN_ATOMS = 20_000
MAX_3D_ATOMS = 120


@dataclass(frozen=True)
class Structure:
    """Valences are checked before writing, so any atom still over its valence is meant as a dummy."""

    name: str
    tree: Tree | None
    fields: Mapping[str, object] = field(default_factory=dict)

    def mol(self) -> Chem.Mol:
        from chemtrees._chem.parsing import mol_of_own_smiles

        mol = mol_of_own_smiles("".join(smiles_pieces(self.tree, skeleton=True)))
        mol.SetProp("_Name", self.name)
        return mol


@dataclass(frozen=True)
class Style:
    hydrogens: bool = False
    three_d: bool = False

    def placed(self, structure: Structure) -> Chem.Mol:
        from chemtrees._chem.writing.coordinates import embedded, flattened

        return (embedded if self.three_d else flattened)(structure.mol(), self.hydrogens)


def _smi(structures: Iterable[Structure], style: Style) -> Iterator[str]:
    for structure in structures:
        if style.hydrogens:
            from rdkit import Chem

            from chemtrees._chem.mol_smiles import smiles_of_mol

            yield smiles_of_mol(Chem.AddHs(structure.mol()))
        else:
            yield from smiles_pieces(structure.tree, skeleton=True)
        yield f" {structure.name}\n"


def molblock(mol: Chem.Mol) -> str:
    """RDKit turns to V3000 past 999 atoms or bonds; so must we where a coordinate outgrows V2000's field."""
    from rdkit import Chem

    too_wide = mol.GetNumAtoms() > 0 and abs(mol.GetConformer().GetPositions()).max() >= 9999
    return Chem.MolToMolBlock(mol, forceV3000=bool(too_wide))


def sd_record(mol: Chem.Mol, fields: Mapping[str, object]) -> str:
    def as_text(line: str) -> str:
        return f" {line}" if line.startswith(("$$$$", ">", "M  END")) else line

    items = "".join(f">  <{name}>\n{as_text(plain(value))}\n\n" for name, value in fields.items())
    return f"{as_text(molblock(mol))}{items}$$$$\n"


def _mol(structures: Iterable[Structure], style: Style) -> Iterator[str]:
    return (molblock(style.placed(structure)) for structure in structures)


def _sdf(structures: Iterable[Structure], style: Style) -> Iterator[str]:
    from rdkit.Chem.rdMolDescriptors import CalcMolFormula

    for structure in structures:
        mol = style.placed(structure)
        yield sd_record(mol, {"name": structure.name, **structure.fields, "formula": CalcMolFormula(mol)})


def _picture(kind: str) -> Callable[[Iterable[Structure], Style], Iterator[str | bytes]]:
    def draw(structures: Iterable[Structure], style: Style) -> Iterator[str | bytes]:
        from chemtrees._chem.writing.drawing import grid

        panels = [(style.placed(s), f"{s.name}, W = {s.fields['wiener']}") for s in structures]
        if panels:
            yield grid(panels, kind)

    return draw


def _graphml(structures: Iterable[Structure], style: Style) -> Iterator[str]:
    import networkx as nx

    for structure in structures:
        graph = nx.Graph(name=structure.name)
        for node, (parent, atom) in enumerate(vertices(structure.tree)):
            graph.add_node(node, atom=atom.text)
            if parent >= 0:
                graph.add_edge(parent, node)
        yield from (f"{line}\n" for line in nx.generate_graphml(graph))


def _edgelist(structures: Iterable[Structure], style: Style) -> Iterator[str]:
    for structure in structures:
        yield from (f"{parent} {node}\n" for node, (parent, _) in enumerate(vertices(structure.tree)) if node)


class Format(NamedTuple):
    write: Callable[[Iterable[Structure], Style], Iterator[str | bytes]]
    most_structures: int | None = None
    most_atoms: int | None = None
    is_molecular: bool = True
    takes_3d: bool = False


FORMATS = {
    "smi": Format(_smi),
    "mol": Format(_mol, most_structures=1, takes_3d=True),
    "sdf": Format(_sdf, takes_3d=True),
    "svg": Format(_picture("svg"), MAX_PANELS, MAX_DRAWN_ATOMS),
    "png": Format(_picture("png"), MAX_PANELS, MAX_DRAWN_ATOMS),
    "graphml": Format(_graphml, most_structures=1, is_molecular=False),
    "edgelist": Format(_edgelist, most_structures=1, is_molecular=False),
}


def check_request(name: str, style: Style, count: int, atoms: int, largest: int) -> None:
    """Refuse, before anything is built, `count` structures that this format cannot hold."""
    chosen = FORMATS[name]
    if chosen.most_structures and count > chosen.most_structures:
        raise ChemtreesError(
            f"{brief(count)} structures are past the limit of {chosen.most_structures} for {name}; use sdf"
        )
    if chosen.most_atoms and atoms > chosen.most_atoms:
        raise ChemtreesError(
            f"{atoms:,} atoms are past the limit of {chosen.most_atoms:,} for {name}; use sdf"
        )
    if style.hydrogens and not chosen.is_molecular:
        raise ChemtreesError(f"{name} holds the heavy atoms only, so --hydrogens does not apply")
    if style.three_d and not chosen.takes_3d:
        raise ChemtreesError(f"{name} holds no 3D coordinates; use --3d with mol or sdf")
    if style.three_d and largest > MAX_3D_ATOMS:
        raise ChemtreesError(f"{largest:,} heavy atoms are past the limit of {MAX_3D_ATOMS} for --3d")
