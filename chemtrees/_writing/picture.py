"""What `draw` returns."""

from dataclasses import dataclass


@dataclass(frozen=True, repr=False)
class Picture:
    """A drawing that shows itself in Jupyter.

    Attributes
    ----------
    svg : str
        The picture as SVG text.
    """

    svg: str

    def _repr_svg_(self) -> str:
        return self.svg

    def __repr__(self) -> str:
        return "<Picture: Jupyter shows it, and .svg is its text>"
