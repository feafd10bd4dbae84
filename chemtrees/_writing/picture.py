"""What `draw` returns."""

from __future__ import annotations

import os
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from chemtrees._errors import ChemtreesError
from chemtrees._writing import destination

if TYPE_CHECKING:
    from chemtrees._writing.pictures.drawing import Grid


@dataclass(frozen=True, repr=False)
class Picture:
    """A drawing that shows itself in Jupyter. `chemtrees.draw` and `Family.draw` make one.

    Attributes
    ----------
    svg : str
        The picture as SVG text.
    """

    svg: str
    _grid: Grid = field(compare=False)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the picture to a file.

        Parameters
        ----------
        path : str or path
            A name that ends in `.svg` or `.png`.

        Raises
        ------
        ChemtreesError
            If the name has another ending, or the file cannot be written.

        Examples
        --------
        >>> import chemtrees as ct
        >>> ct.draw(ct.isomers(6)).save("hexanes.png")  # doctest: +SKIP
        """
        target = destination.path_text(path)
        format_name = destination.choose_format(target, None, ["svg", "png"], default="")
        if not format_name:
            raise ChemtreesError(f"cannot tell the format of {target}; use one of .svg, .png")
        destination.write([self.svg if format_name == "svg" else self._grid.png()], target)

    def _repr_svg_(self) -> str:
        return self.svg

    def __repr__(self) -> str:
        return "<Picture: Jupyter shows it, .save(path) writes it, and .svg is its text>"
