"""The extremes of several sizes and indices, written as a table or as structures."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import islice
from typing import Any, NamedTuple

from chemtrees._errors import ChemtreesError, brief, prefixed
from chemtrees._indices.table import Index, Number
from chemtrees._isomers.batches import name_of
from chemtrees._isomers.extremes import ENDS, Extremes
from chemtrees._isomers.selection import Selection
from chemtrees._notes import warn_of
from chemtrees._progress import with_progress
from chemtrees._writing import destination
from chemtrees._writing.cells import for_people
from chemtrees._writing.folders import require_writable_sizes, write_structures
from chemtrees._writing.formats import FORMATS, Style
from chemtrees._writing.rows import ROW_FORMATS
from chemtrees._writing.structures import Structure, isomer_structure

MAX_WRITTEN = 100_000  # isomers in all


class _Found(NamedTuple):
    carbons: int
    of: Index
    extreme: str
    value: Number
    isomers: int
    smiles: list[str]

    @property
    def fields(self) -> dict[str, Any]:
        return {
            "carbons": self.carbons,
            "index": self.of.name,
            "extreme": self.extreme,
            "value": self.value,
            "isomers": self.isomers,
        }


def write_extremes(
    selection: Selection,
    indices: Sequence[Index],
    path: str | None,
    format_name: str,
    style: Style,
    every: bool,
) -> bool:
    """A table has the first isomer of each extreme, or `every` one. If there is none, return False."""
    if style.names:
        selection.require_names()
    require_writable_sizes(path, format_name, style, 0, 0, 0)
    is_a_table = format_name in ROW_FORMATS and not destination.is_folder(path)
    found, search = [], Extremes(selection, indices)
    count = atoms = 0
    for size in with_progress(selection.sizes, "sizes"):
        for index in indices:
            for end in ENDS:
                if not (extreme := search.at(size, index, end)):
                    continue
                wanted = extreme.count if every or not is_a_table else 1
                count, atoms = count + wanted, atoms + wanted * size
                if count > MAX_WRITTEN:
                    raise ChemtreesError(
                        f"{brief(wanted)} isomers with {size} carbons have the {end} {index.name}, so the "
                        f"output is past the limit of {MAX_WRITTEN:,} isomers; a table without --all has one "
                        "of each extreme, with their number"
                    )
                if not is_a_table:
                    with prefixed(f"up to the {end} {index.name} for {size} carbons, "):
                        require_writable_sizes(path, format_name, style, count, atoms, size)
                smiles = list(islice(extreme.smiles(), wanted))
                found.append(_Found(size, index, end, extreme.value, extreme.count, smiles))
    if not found:
        return False
    for size in sorted({*selection.sizes} - {each.carbons for each in found}):
        warn_of("no isomer", f"no isomer with {size} carbons fits", "size")
    if is_a_table:
        rows = [row for each in found for row in _rows(each, style.names, format_name == "table")]
        destination.write(ROW_FORMATS[format_name](list(rows[0]), (list(row.values()) for row in rows)), path)
    else:
        structures = (structure for each in found for structure in _structures(each, style, format_name))
        write_structures(with_progress(structures, "isomers"), path, format_name, style._replace(names=False))
    return True


def _rows(found: _Found, names: bool, is_for_people: bool) -> Iterator[dict[str, Any]]:
    fields = found.fields
    if is_for_people:
        count = fields.pop("isomers")
        fields |= {"exact": None if found.of.is_integer else _closed_form(found), "isomers": count}
    for smiles in found.smiles:
        yield {**fields, "smiles": smiles, **({"name": name_of(smiles)} if names else {})}


def _closed_form(found: _Found) -> str | None:
    from chemtrees._isomers.closed_forms import closed_form  # it needs sympy, which is slow to import

    return closed_form(found.of, found.smiles[0])


def _structures(found: _Found, style: Style, format_name: str) -> Iterator[Structure]:
    caption = f"C{found.carbons}, {found.extreme} {found.of.name} = {for_people(found.value)}"
    for number, smiles in enumerate(found.smiles, start=1):
        structure = isomer_structure(smiles)
        title = f"C{found.carbons}-{found.extreme}-{found.of.name}-{number}"
        if style.names:
            structure = structure.with_iupac_name()
        else:
            structure = replace(structure, name="" if FORMATS[format_name].is_picture else title)
        yield replace(structure, fields=found.fields, caption=caption, file_title=title)
