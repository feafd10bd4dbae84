"""What one cell of a picture shows: a molecule that has flat coordinates, or a rooted tree."""

import re
from functools import partial
from typing import Any

import numpy as np
from rdkit import Chem
from rdkit.Chem.Draw import rdMolDraw2D
from rdkit.Geometry import Point2D

from chemtrees._molecules.kekule import in_a_kekule_form, kekulize_by_ring_system
from chemtrees._molecules.large_rings import is_large_with_rings
from chemtrees._molecules.mol_graph import matches
from chemtrees._molecules.stereo import is_in_a_small_ring
from chemtrees._writing.pictures.captions import SMALLEST_FONT, for_rdkit
from chemtrees._writing.rooted_trees import RootedTree

_UNEQUAL_SIDES = "[#6,#7;!$(*=*=*);$(*-[!#1]);!$(*(-[CH3])-[CH3]);!$(*(-F)-F);!$(*(-Cl)-Cl);!$(*(=*)=*)]"
_MAY_BE_CIS_OR_TRANS = Chem.MolFromSmarts(f"{_UNEQUAL_SIDES}={_UNEQUAL_SIDES}")
_DRAWN_TEXTS = [
    *["atomLabel", "dummyLabel", "_displayLabel", "_displayLabelW"],
    *["atomNote", "bondNote", "molNote", "LABEL", "CONNECT"],  # the last two stand at a bracket
]
_PIXELS_PER_ANGSTROM = 12
_MOST_ATOMS_WITH_THICK_BONDS = 299

_STEP_ACROSS, _STEP_DOWN = 26, 38  # pixels from a vertex to the next, in a cell of the usual size
_RADIUS = 0.33  # of a circle, as a share of the step across

Colour = tuple[float, float, float]
BLACK, _WHITE = (0.0, 0.0, 0.0), (1.0, 1.0, 1.0)
# Okabe and Ito chose these colours so that colour-blind readers can tell them apart too.
_PART_COLOURS = [
    (0.34, 0.71, 0.91),
    (0.90, 0.62, 0.00),
    (0.00, 0.62, 0.45),
    (0.80, 0.47, 0.65),
    (0.94, 0.89, 0.26),
    (0.84, 0.37, 0.00),
    (0.00, 0.45, 0.70),
]


class MoleculePanel:
    """`extent` is the width and the height that it needs, in pixels."""

    least_extent = (260, 200)

    def __init__(self, mol: Chem.Mol) -> None:
        self._mol = _prepared(mol)
        self.extent = (0.0, 0.0)
        if mol.GetNumAtoms():
            width, height, _ = np.ptp(mol.GetConformer().GetPositions(), axis=0) * _PIXELS_PER_ANGSTROM
            self.extent = (float(width), float(height))

    def height_in(self, area: tuple[int, int], zoom: float) -> float:
        return area[1]

    def draw(self, drawer: Any, corner: tuple[int, int], area: tuple[int, int], zoom: float) -> None:
        if not self._mol.GetNumAtoms():
            return
        options = drawer.drawOptions()
        options.prepareMolsBeforeDrawing = False
        options.fixedBondLength = max(30 * zoom, area[0] / 12)
        is_small = self._mol.GetNumAtoms() <= _MOST_ATOMS_WITH_THICK_BONDS
        options.bondLineWidth = max(1, (2 if is_small else 1) * zoom)
        drawer.SetOffset(*corner)
        drawer.DrawMolecule(self._mol)
        drawer.SetOffset(0, 0)


class TreePanel:
    """`extent` is the width and the height that it needs, in pixels."""

    least_extent = (200, 80)

    def __init__(self, tree: RootedTree) -> None:
        self._tree = tree
        self._columns, self._levels = max(tree.x, default=0) + 1, max(tree.depth, default=0) + 1
        self.extent = ((self._columns + 1) * _STEP_ACROSS, float(self._levels * _STEP_DOWN))

    def height_in(self, area: tuple[int, int], zoom: float) -> float:
        """All roots in a row are level, so a small tree ends early and its caption moves up."""
        return min(self._levels * _STEP_DOWN * zoom, area[1])

    def draw(self, drawer: Any, corner: tuple[int, int], area: tuple[int, int], zoom: float) -> None:
        """Each edge runs from the bottom of a circle to the top of another, so that it crosses none."""
        tree = self._tree
        across = min(_STEP_ACROSS * zoom, area[0] / (self._columns + 1))
        down = self.height_in(area, zoom) / self._levels
        radius = _RADIUS * min(across, down)
        left = corner[0] + (area[0] - across * (self._columns - 1)) / 2
        top = corner[1] + down / 2
        places = zip(tree.x, tree.depth, strict=True)
        centres = [Point2D(left + across * x, top + down * depth) for x, depth in places]

        drawer.SetLineWidth(max(radius / 6, 0.4))
        drawer.SetColour(BLACK)
        to_the_bottom = Point2D(0, radius)
        for child, parent in enumerate(tree.parents):
            if parent >= 0:
                drawer.DrawLine(centres[parent] + to_the_bottom, centres[child] - to_the_bottom, True)
        for centre, symbol, part in zip(centres, tree.symbols, tree.parts, strict=True):
            fill = _WHITE if part is None else _PART_COLOURS[part % len(_PART_COLOURS)]
            _draw_circle(drawer, centre, radius, fill)
            element = _element_in(symbol)
            if element not in ("C", "") and 1.2 * radius >= SMALLEST_FONT:
                drawer.SetFontSize(1.2 * radius)
                drawer.DrawString(element, centre, 0, True)


def _draw_circle(drawer: Any, centre: Point2D, radius: float, fill: Colour) -> None:
    corners = Point2D(centre.x - radius, centre.y - radius), Point2D(centre.x + radius, centre.y + radius)
    for colour, is_filled in ((fill, True), (BLACK, False)):
        drawer.SetColour(colour)
        drawer.SetFillPolys(is_filled)
        drawer.DrawEllipse(*corners, True)


def _element_in(symbol: str) -> str:
    """The element of an atom as SMILES spells it: Si for [SiH2], and nothing for a star."""
    match = re.match(r"\[?\d*([A-Z][a-z]?)", symbol)
    return match[1] if match else ""


def _prepared(mol: Chem.Mol) -> Chem.Mol:
    """The molecule with the bonds and wedges that are drawn."""
    if not mol.GetNumAtoms():
        return mol
    if is_large := is_large_with_rings(mol):
        kekulize_by_ring_system(mol)
    # An open double bond is drawn crossed, so that it claims neither cis nor trans.
    for ends in matches(mol, _MAY_BE_CIS_OR_TRANS).tolist():
        bond = mol.GetBondBetweenAtoms(*ends)
        is_open = bond.GetStereo() <= Chem.BondStereo.STEREOANY
        if is_open and not (is_in_a_small_ring(bond) or bond.GetIsAromatic()):
            bond.SetStereo(Chem.BondStereo.STEREOANY)
            bond.SetBondDir(Chem.BondDir.EITHERDOUBLE)
    prepare = partial(rdMolDraw2D.PrepareMolForDrawing, kekulize=not is_large, addChiralHs=False)
    return _with_plain_texts(in_a_kekule_form(mol, prepare))


def _with_plain_texts(mol: Chem.Mol) -> Chem.Mol:
    """RDKit also draws the labels, notes and data that a molecule brings from its file."""
    atoms = list(map(mol.GetAtomWithIdx, range(mol.GetNumAtoms())))
    bonds = [bond for atom in atoms for bond in atom.GetBonds() if bond.GetBeginAtomIdx() == atom.GetIdx()]
    groups = list(Chem.GetMolSubstanceGroups(mol))
    for owner in [mol, *atoms, *bonds, *groups]:
        for key in filter(owner.HasProp, _DRAWN_TEXTS):
            owner.SetProp(key, for_rdkit(owner.GetProp(key)))
    # A group's data cannot be changed from Python, so each group is replaced by one that is made anew.
    drawn = Chem.Mol(mol)
    Chem.ClearMolSubstanceGroups(drawn)
    for group in groups:
        if group.HasProp("DATAFIELDS"):
            text = for_rdkit("|".join(group.GetStringVectProp("DATAFIELDS")))
            made = Chem.CreateMolDataSubstanceGroup(drawn, "data", text)
            made.SetAtoms(list(group.GetAtoms()))
            if group.HasProp("FIELDDISP"):  # where it stands
                made.SetProp("FIELDDISP", group.GetProp("FIELDDISP"))
        else:
            Chem.AddMolSubstanceGroup(drawn, group)
    return drawn
