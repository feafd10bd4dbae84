"""SMILES written from a tree itself. RDKit's writer recurses, and crashes on a long chain."""

from collections.abc import Iterator
from functools import lru_cache

from chemtrees._errors import ChemtreesError
from chemtrees._math.families.fragments import Atom
from chemtrees._math.families.measures import CARBON_VALENCE
from chemtrees._math.families.shared_tree import Tree

_REUSED_SIZE = 512  # the text of a subtree up to this size is written once and reused
_TOKENS_PER_PIECE = 4096
_MOST_NEIGHBOURS_SHOWN = 16  # an atom that RDKit allows this many bonds is allowed any number


class OverValence(ChemtreesError):
    def __init__(self, atom: Atom, neighbours: int) -> None:
        self.place = atom.place
        super().__init__(f"an atom {atom.text} of degree {neighbours} is over its valence")


def ring_label(number: int) -> str:
    """Only past 99 does a label need the brackets that not every program reads."""
    return str(number) if number < 10 else f"%{number}" if number < 100 else f"%({number})"


def smiles_pieces(tree: Tree | None, skeleton: bool) -> Iterator[str]:
    """The SMILES in pieces, without recursion on the depth."""
    if tree:
        yield from _pieces(tree, "", skeleton, {})


def _pieces(
    top: Tree, parent: str, skeleton: bool, texts: dict[tuple[Tree, str], str] | None
) -> Iterator[str]:
    tokens: list[str] = []
    stack: list[str | tuple[Tree, str]] = [(top, parent)]
    while stack:
        item = stack.pop()
        if isinstance(item, str):
            tokens.append(item)
        elif texts is not None and item[0].size <= _REUSED_SIZE:
            if item not in texts:
                texts[item] = "".join(_pieces(*item, skeleton, None))
            tokens.append(texts[item])
        else:
            tree, parent = item
            branches = tree.branches_from_last()
            neighbours = [bond + branch.atom.text for bond, branch in branches] + [parent] * bool(parent)
            if _within_valence(tree.atom.text, *neighbours[:_MOST_NEIGHBOURS_SHOWN]):
                tokens.append(tree.atom.text)
            elif skeleton:
                tokens.append("*")
            else:
                raise OverValence(tree.atom, len(neighbours))
            for position, (bond, branch) in enumerate(branches):
                below = branch, bond + tree.atom.text
                stack += (")", below, f"({bond}") if position else (below, bond)
        if len(tokens) >= _TOKENS_PER_PIECE or not stack:
            yield "".join(tokens)
            tokens.clear()


@lru_cache(maxsize=4096)
def _within_valence(atom: str, *neighbours: str) -> bool:
    """RDKit's opinion of one atom. It sees the neighbours too, so that it can recognise a nitro group."""
    if {atom, *neighbours} == {"C"}:
        return len(neighbours) <= CARBON_VALENCE
    from rdkit import Chem, rdBase

    with rdBase.BlockLogs():
        mol = Chem.MolFromSmiles(atom + "".join(f"({neighbour})" for neighbour in neighbours), sanitize=False)
        return all(problem.GetAtomIdx() for problem in Chem.DetectChemistryProblems(mol))


def check_atom(atom: Atom) -> None:
    """Let RDKit judge what stands in square brackets."""
    if atom.text.startswith("["):
        from rdkit import Chem, rdBase

        with rdBase.BlockLogs():
            if Chem.MolFromSmiles(atom.text, sanitize=False) is None:
                raise atom.place.error(f"{atom.text} is not an atom that RDKit knows")
    # A skeleton cannot mend a hydrogen: a dummy atom in its place would be a new vertex.
    if not atom.is_vertex and not _within_valence(atom.text, "C"):
        raise atom.place.error(f"{atom.text} is over its valence once it is bonded")
