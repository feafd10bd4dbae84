"""The selected isomers with their indices: as rows, or written in any format."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, repeat
from typing import Any, TypeVar

from chemtrees._indices.table import Index
from chemtrees._isomers.batches import Batch, name_of
from chemtrees._isomers.selection import Selection
from chemtrees._progress import with_progress
from chemtrees._writing import destination
from chemtrees._writing.folders import require_writable_sizes, write_structures
from chemtrees._writing.formats import COLUMNS, FORMATS, Style, require_format_holds
from chemtrees._writing.rows import ROW_FORMATS
from chemtrees._writing.structures import Structure, alkane_formula, isomer_structure

T = TypeVar("T")


def started(items: Iterable[T]) -> Iterator[T] | None:
    """The same items, or None if there is none. An error in the first one then comes before any output."""
    rest = iter(items)
    return next((chain([first], rest) for first in rest), None)


class IsomerTable:
    def __init__(
        self, selection: Selection, indices: Sequence[Index], sort: Index | None, names: bool
    ) -> None:
        self._selection, self._indices, self._sort, self._names = selection, indices, sort, names
        self.columns = [*COLUMNS, *(index.name for index in indices)]
        if names:
            selection.require_names()
        if sort:
            selection.require_holdable()
        selection.require_listable()

    def _batches(self) -> Iterator[Batch]:
        for size in self._selection.sizes:
            if self._sort:
                yield from self._selection.sorted_batches(size, self._sort)
            else:
                yield from self._selection.batches(size)

    def rows(self) -> Iterator[tuple[Any, ...]]:
        for batch in self._batches():
            smiles, values = batch.smiles(), [batch.values(index).tolist() for index in self._indices]
            formulas: Iterable[str] = repeat(alkane_formula(batch.size), len(batch))
            if any("*" in text for text in smiles):
                formulas = (isomer_structure(text).formula() for text in smiles)
            yield from zip(
                map(name_of, smiles) if self._names else smiles, smiles, formulas, *values, strict=True
            )

    def _structures(self) -> Iterator[Structure]:
        names = self.columns[len(COLUMNS) :]
        for batch in self._batches():
            columns = [batch.values(index).tolist() for index in self._indices]
            for smiles, *values in zip(batch.smiles(), *columns, strict=True):
                yield isomer_structure(smiles).with_values(dict(zip(names, values, strict=True)))

    def _smiles_lines(self) -> Iterator[bytes]:
        """As bytes, since a search for control characters in text would take longer than the listing."""
        if self._sort or self._selection.condition:
            lines = ("\n".join(batch.smiles()) + "\n" for batch in self._batches())
        else:
            batches = chain.from_iterable(map(self._selection.text_batches, self._selection.sizes))
            lines = (
                head + f"\n{head}".join(tails) + "\n" for head, tails in with_progress(batches, "batches")
            )
        return map(str.encode, lines)

    def write(self, path: str | None, format_name: str, style: Style) -> bool:
        """If there is no isomer, write nothing and return False."""
        style = style._replace(indices=self._indices, names=self._names)
        require_format_holds(format_name, style, 0, 0, 0)
        is_folder = destination.is_folder(path)
        if is_folder or FORMATS[format_name].most_structures:
            sizes, counts = self._selection.sizes, list(self._selection.counts())
            atoms = sum(size * count for size, count in zip(sizes, counts, strict=True))
            require_writable_sizes(path, format_name, style, sum(counts), atoms, sizes[-1])
        # Lines and rows are far quicker than a structure for each isomer.
        if format_name == "smi" and not (self._names or is_folder):
            if lines := started(self._smiles_lines()):
                destination.write(lines, path)
            return bool(lines)
        if format_name in ROW_FORMATS and self._indices and not is_folder:
            if rows := started(self.rows()):
                destination.write(ROW_FORMATS[format_name](self.columns, rows), path)
            return bool(rows)
        if structures := started(self._structures()):
            # A folder shows its own progress.
            write_structures(
                structures if is_folder else with_progress(structures, "isomers"), path, format_name, style
            )
        return bool(structures)
