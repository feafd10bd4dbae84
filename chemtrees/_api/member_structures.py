"""Turn a family's members into molecules, or say why a member is not a valid molecule."""

from collections import deque
from collections.abc import Iterator
from dataclasses import replace

from chemtrees._errors import ChemtreesError
from chemtrees._families.members import Members
from chemtrees._families.shared_tree import Tree
from chemtrees._molecules.notes import Note, warn
from chemtrees._molecules.tree_smiles import NoMolecule, smiles_chunks
from chemtrees._writing.formats import FORMATS, Style, check_request, written
from chemtrees._writing.structures import TreeStructure


def member_smiles(members: Members, order: int, skeleton: bool) -> str:
    _note_lost_stereo(members)
    try:
        return "".join(smiles_chunks(members.tree(order), skeleton))
    except NoMolecule as problem:
        raise _no_molecule(members, order, problem) from None


def members_written(
    members: Members, orders: object, format_name: str, style: Style, skeleton: bool
) -> Iterator[str | bytes]:
    """The contents of a file of these members. All are checked first, so an error never follows output."""
    checked = members.check_all(orders, build=True)
    sizes = [members.exact("size", order) for order in checked]
    check_request(format_name, style, len(sizes), sum(sizes), max(sizes, default=0))
    chosen = FORMATS[format_name]
    if chosen.is_molecular:
        _note_lost_stereo(members)
    structures = []
    for order, size in zip(checked, sizes, strict=True):
        tree = members.tree(order)
        if chosen.is_molecular and not skeleton and (problem := _valence_problem(tree)):
            raise _no_molecule(members, order, problem)
        fields = {"family": members.name, "order": order}
        wiener = members.exact("wiener", order)
        structures.append(TreeStructure(f"{members.name}-{order}", size, wiener, fields, tree))
    if style.names:
        return written([s.with_iupac_name() for s in structures], format_name, replace(style, names=False))
    return written(structures, format_name, style)


def _note_lost_stereo(members: Members) -> None:
    if members.rules.has_stereo:  # joining reorders neighbours, which would turn the marks round
        warn([Note("stereo", f"{members.name} has stereo marks, and is written without them", "family")])


def _valence_problem(tree: Tree | None) -> NoMolecule | None:
    try:
        deque(smiles_chunks(tree, skeleton=False), maxlen=0)
    except NoMolecule as problem:
        return problem
    return None


def _no_molecule(members: Members, order: int, problem: NoMolecule) -> ChemtreesError:
    first_order = members.rules.first_order
    first_bad = next(k for k in range(first_order, order + 1) if _valence_problem(members.tree(k)))
    cause = problem if members.is_built_in else problem.place.error(str(problem))
    message = f"{members.name} of order {order} is no molecule: {cause}. "
    if first_bad > first_order:
        kind = "an alkane" if members.is_alkane(first_bad - 1) else "a molecule"
        message += f"Order {first_bad - 1} is the last that is {kind}. "
    return ChemtreesError(f"{message}Use skeleton=True (--skeleton) to write such atoms as *")
