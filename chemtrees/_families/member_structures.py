"""Make the members that a user asks for ready to be written, and write them."""

from collections.abc import Sequence
from dataclasses import replace

from chemtrees._errors import ChemtreesError, prefixed
from chemtrees._families.member_molecules import Molecules
from chemtrees._writing.folders import require_writable_sizes, structure_format, write_structures
from chemtrees._writing.formats import Style
from chemtrees._writing.structures import Structure

Wanted = Sequence[tuple[Molecules, object]]  # each family's molecules, and the orders that were asked for


def write_members(wanted: Wanted, path: str, format: str | None, style: Style, skeleton: bool) -> None:
    """Write to one file or folder. In a picture, each family has its own rows."""
    format_name = structure_format(path, format)
    by_family = structures_of(wanted, path, format_name, style, skeleton)
    structures = [structure for group in by_family for structure in group]
    style = style._replace(names=False, groups=list(map(len, by_family)))  # they have their names by now
    write_structures(structures, path, format_name, style)


def structures_of(
    wanted: Wanted, path: str | None, format_name: str, style: Style, skeleton: bool
) -> list[list[Structure]]:
    """The members of each family. None is built before all are known to be within the limits."""
    admitted = [
        (molecules, molecules.members.admit_all(orders, style.indices, build=True))
        for molecules, orders in wanted
    ]
    sizes = [molecules.members.exact("size", order) for molecules, orders in admitted for order in orders]
    require_writable_sizes(path, format_name, style, len(sizes), sum(sizes), max(sizes, default=0))
    by_family = [
        list(molecules.structures(orders, format_name, style, skeleton)) for molecules, orders in admitted
    ]
    if style.indices:
        for group, (molecules, orders) in zip(by_family, admitted, strict=True):
            for place, (member, order) in enumerate(zip(group, orders, strict=True)):
                with prefixed(f"{member.name} has no value: "):
                    group[place] = member.with_values(molecules.members.values(style.indices, order))
    if style.names:
        try:
            return [list(map(_named, group)) for group in by_family]
        except ChemtreesError as error:
            raise ChemtreesError(f"{error}; leave out that order, or the names") from None
    return by_family


def _named(member: Structure) -> Structure:
    """With its IUPAC name. The name of its file still starts with its family and order."""
    named = member.with_iupac_name()
    return replace(named, file_title=f"{member.name}_{named.name}")
