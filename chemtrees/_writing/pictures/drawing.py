"""Arrange panels and their captions in a grid, and draw it as SVG or PNG."""

import math
from collections.abc import Sequence
from typing import Any

from rdkit import Chem
from rdkit.Chem.Draw import rdMolDraw2D
from rdkit.Geometry import Point2D

from chemtrees._errors import ChemtreesError
from chemtrees._writing.pictures.captions import Caption, fitted_caption, for_rdkit
from chemtrees._writing.pictures.panels import BLACK, MoleculePanel, TreePanel
from chemtrees._writing.pictures.side_views import SideViewPanel

Panel = MoleculePanel | TreePanel | SideViewPanel

MAX_SIDE = 32_000  # pixels; a little more than this is the most that Cairo can draw
MAX_PIXELS = 200_000_000

_LARGEST_CELL, _WIDEST_GRID = 2400, 4000  # pixels, unless the user gives a size
_MOST_COLUMNS_FOR_FAMILIES = 8
_FONT_SIZE, _LARGEST_ATOM_LABEL = 16, 40
_LINE_SPACING = 1.45  # times the font size
_CAPTION_WIDTH = 0.94  # of its cell


class Grid:
    """Cells of one size, in rows. Each group of panels starts a new row.

    Captions are drawn as outlines, so that a name cannot put markup into an SVG file.
    """

    def __init__(
        self,
        panels: Sequence[Panel],
        labels: Sequence[str],
        groups: Sequence[int],
        size: int | None,
        columns: int | None,
    ) -> None:
        """`groups` has the number of panels in each group, and `size` is the width of a cell in pixels."""
        self._panels = panels
        columns = min(columns or _usual_columns(groups), max(groups))
        self._rows = _rows_of(groups, columns)
        self._area, self._zoom = _area_of_a_panel(panels, columns, size)
        font_size = max(_FONT_SIZE * self._zoom, self._area[0] / 40)
        self._line_height = _LINE_SPACING * font_size
        self._captions = [
            fitted_caption(label, _CAPTION_WIDTH * self._area[0], font_size) for label in labels
        ]
        self._width, self._height = columns * self._area[0], sum(map(self._height_of, self._rows))
        if max(self._width, self._height) > MAX_SIDE or self._width * self._height > MAX_PIXELS:
            raise ChemtreesError(
                f"a picture of {self._width:,} by {self._height:,} pixels is past the limit of {MAX_SIDE:,} "
                f"on a side and {MAX_PIXELS:,} in all; give a smaller size, or another number of columns"
            )

    def _height_of(self, row: range) -> int:
        heights = []
        for cell in row:
            caption = (len(self._captions[cell].lines) + 1) * self._line_height
            heights.append(self._panels[cell].height_in(self._area, self._zoom) + caption)
        return math.ceil(max(heights))

    def _corners(self) -> list[tuple[int, int]]:
        """The top left corner of each cell."""
        corners, top = [], 0
        for row in self._rows:
            corners += [(column * self._area[0], top) for column in range(len(row))]
            top += self._height_of(row)
        return corners

    def svg(self) -> str:
        drawer = self._with_panels(rdMolDraw2D.MolDraw2DSVG)
        panels = drawer.GetDrawingText()
        self._draw_captions(drawer)
        drawer.FinishDrawing()
        captions = drawer.GetDrawingText().removeprefix(panels)
        return panels + captions.replace("<path ", "<path class='legend' ")  # RDKit's own class for them

    def png(self) -> bytes:
        drawer = self._with_panels(rdMolDraw2D.MolDraw2DCairo)
        self._draw_captions(drawer)
        drawer.FinishDrawing()
        return drawer.GetDrawingText()

    def _with_panels(self, canvas: Any) -> Any:
        drawer = canvas(self._width, self._height, *self._area)
        options = drawer.drawOptions()
        options.maxFontSize = math.ceil(max(_LARGEST_ATOM_LABEL * max(self._zoom, 1), self._line_height))
        drawer.DrawMolecule(
            Chem.Mol()
        )  # only this makes RDKit paint the background and read the font's limit
        options.clearBackground = False
        for panel, corner in zip(self._panels, self._corners(), strict=True):
            panel.draw(drawer, corner, self._area, self._zoom)
        return drawer

    def _draw_captions(self, drawer: Any) -> None:
        drawer.SetColour(BLACK)
        for panel, caption, (left, top) in zip(self._panels, self._captions, self._corners(), strict=True):
            bottom = top + panel.height_in(self._area, self._zoom)
            self._draw_caption(drawer, caption, left + self._area[0] / 2, bottom)

    def _draw_caption(self, drawer: Any, caption: Caption, middle: float, top: float) -> None:
        drawer.SetFontSize(caption.font_size)
        for number, line in enumerate(caption.lines):
            centre = Point2D(middle, top + (number + 0.5) * self._line_height)
            drawer.DrawString(for_rdkit(line), centre, 0, True)


def _usual_columns(groups: Sequence[int]) -> int:
    """A row for each family if there are several. Otherwise the grid is a little wider than it is high."""
    if len(groups) > 1:
        return _MOST_COLUMNS_FOR_FAMILIES
    if groups[0] <= 4:
        return groups[0]
    return math.ceil(math.sqrt(1.3 * groups[0]))


def _rows_of(groups: Sequence[int], columns: int) -> list[range]:
    rows, start = [], 0
    for count in groups:
        cells = range(start, start + count)
        rows += [cells[first : first + columns] for first in range(0, count, columns)]
        start += count
    return rows


def _area_of_a_panel(
    panels: Sequence[Panel], columns: int, size: int | None
) -> tuple[tuple[int, int], float]:
    """The width and height that every panel gets, and how much larger than usual lines and letters are."""
    width = max(panel.extent[0] for panel in panels)
    height = max(panel.extent[1] for panel in panels)
    shrink = min(1, min(_LARGEST_CELL, _WIDEST_GRID / columns) / max(width, height, 1))
    least_width, least_height = panels[0].least_extent
    width, height = max(width * shrink, least_width), max(height * shrink, least_height)
    if size is None:
        return (int(width), int(height)), 1
    # A large structure in a small cell must shrink, but its caption should stay readable.
    zoom = max(size / width, min(size / least_width, 1))
    if isinstance(panels[0], TreePanel):  # a wide tree gets narrower, but its levels stay as far apart
        height *= zoom
    else:
        height = max(height * size / width, least_height * zoom)
    return (size, int(min(height, 3 * size))), zoom
