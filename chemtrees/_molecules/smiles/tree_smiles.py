"""Write the SMILES of one of our own trees. RDKit's writer recurses, and crashes on a long chain."""

from collections.abc import Iterator
from functools import lru_cache
from itertools import count

from chemtrees._errors import ChemtreesError
from chemtrees._graphs.neighbours import CARBON_VALENCE
from chemtrees._members.rules.shared_tree import Closure, Link, Tree
from chemtrees._members.rules.smiles_syntax import Atom
from chemtrees._smiles_tokens import Bond, ring_label

_REUSED_SIZE = 512  # the text of a subtree up to this size is written once and reused
_MOST_TEXTS_KEPT = 100_000
_TOKENS_PER_CHUNK = 4096
_MOST_NEIGHBOURS_SHOWN = 16  # an atom that RDKit allows this many bonds is allowed any number

# A subtree, the bond and atom that it hangs from, and the ring system of that bond.
_Subtree = tuple[Tree, str, object]


class NoMolecule(ChemtreesError):
    def __init__(self, atom: Atom, cause: str) -> None:
        self.place = atom.place
        super().__init__(cause)


def smiles_chunks(tree: Tree | None, skeleton: bool) -> Iterator[str]:
    """The SMILES in chunks, without recursion on the depth."""
    if tree:
        yield from _Writer(skeleton).chunks((tree, "", None), may_reuse=True)


class _Writer:
    def __init__(self, skeleton: bool) -> None:
        self._skeleton = skeleton
        self._labels: dict[object, int] = {}  # of the rings that are open
        self._texts: dict[object, str] = {}
        self._broken_rings: set[object] = set()
        self._just_closed: list[int] = []  # a label is not opened again on the atom that closes it

    def chunks(self, top: _Subtree, may_reuse: bool) -> Iterator[str]:
        """The text of a subtree. The stack holds what is still to be written: subtrees, bonds and brackets.

        With `may_reuse`, the text of a small subtree is made once and kept, since a member has many equal
        ones.
        """
        tokens: list[str] = []
        stack: list[str | _Subtree] = [top]
        while stack:
            item = stack.pop()
            if isinstance(item, str):
                tokens.append(item)
            elif may_reuse and item[0].size <= _REUSED_SIZE and item[2] is None:
                tokens.append(self._text(item))
            else:
                tree, links = item[0], item[0].links_from_last()
                tokens.append(self._atom(item, links))
                is_last = True
                for bond, end, ring in links:
                    bond = self._bond(tree.atom, bond, _atom_at(end), ring)
                    if isinstance(end, Closure):
                        tokens.append(self._label(bond, end))
                        continue
                    below = end, bond + _as_neighbour(tree.atom), ring
                    stack += (below, bond) if is_last else (")", below, f"({bond}")
                    is_last = False
            if len(tokens) >= _TOKENS_PER_CHUNK or not stack:
                yield "".join(tokens)
                tokens.clear()

    def _text(self, branch: _Subtree) -> str:
        key = *branch[:2], *self._labels.values()
        if key not in self._texts:
            if len(self._texts) == _MOST_TEXTS_KEPT:
                self._texts.clear()
            self._texts[key] = "".join(self.chunks(branch, may_reuse=False))
        return self._texts[key]

    def _bond(self, atom: Atom, symbol: str, other: Atom, ring: object) -> str:
        if ring is None and not symbol and atom.is_aromatic and other.is_aromatic:
            return "-"  # without it, a reader must find the rings to know that the bond is single
        return "" if symbol == ":" and ring in self._broken_rings else symbol

    def _label(self, bond: str, closure: Closure) -> str:
        if closure.key in self._labels:
            self._just_closed.append(self._labels.pop(closure.key))
            return ring_label(self._just_closed[-1])
        taken = {*self._labels.values(), *self._just_closed}
        self._labels[closure.key] = label = next(number for number in count(1) if number not in taken)
        return bond + ring_label(label)

    def _atom(self, branch: _Subtree, links: list[Link]) -> str:
        tree, parent, ring = branch
        atom = tree.atom
        self._just_closed.clear()
        rings = {link.ring for link in links} - {None, ring}
        for entered in rings:
            self._require_kekule_form(tree, entered, parent)
        if atom.is_aromatic:
            return "*" if self._broken_rings & {ring, *rings} else atom.text
        neighbours = [bond + _as_neighbour(_atom_at(end)) for bond, end, _ in links]
        if parent:
            neighbours.append(parent)
        if _within_valence(atom.text, *neighbours[:_MOST_NEIGHBOURS_SHOWN]):
            return atom.text
        if self._skeleton:
            return "*"
        raise NoMolecule(atom, f"an atom {atom.text} of degree {len(neighbours)} is over its valence")

    def _require_kekule_form(self, gate: Tree, ring: object, parent: str) -> None:
        """Refuse an aromatic ring system that has no Kekulé form.

        That cannot be seen from its atoms one by one.
        """
        in_ring = [gate]
        outside = [(0, parent)] if parent else []
        bonds: list[Bond] = []
        opened: dict[object, int] = {}
        for number, ring_atom in enumerate(in_ring):
            for bond, end, its_ring in ring_atom.links_from_last():
                if its_ring is not ring:
                    outside.append((number, bond + _as_neighbour(_atom_at(end))))
                elif isinstance(end, Tree):
                    bonds.append(Bond(number, len(in_ring), bond))
                    in_ring.append(end)
                elif opened.setdefault(end.key, number) != number:
                    bonds.append(Bond(opened[end.key], number, bond))
        self._broken_rings.discard(ring)
        aromatic = [ring_atom.atom for ring_atom in in_ring if ring_atom.atom.is_aromatic]
        if aromatic and not _has_kekule_form([ring_atom.atom.text for ring_atom in in_ring], bonds, outside):
            if not self._skeleton:
                raise NoMolecule(
                    aromatic[0], "an aromatic ring has no Kekulé form with the bonds that it gets"
                )
            self._broken_rings.add(ring)


def _atom_at(end: Tree | Closure) -> Atom:
    return end.atom if isinstance(end, Tree) else end.other


def _as_neighbour(atom: Atom) -> str:
    """The atom as it stands in a test of its neighbour's valence.

    RDKit rejects an aromatic atom without its ring, so a carbon takes its place.
    """
    return "C" if atom.is_aromatic else atom.text


def _has_kekule_form(atoms: list[str], bonds: list[Bond], outside: list[tuple[int, str]]) -> bool:
    from chemtrees._molecules.kekule import kekule_form

    for ring_atom, neighbour in outside:
        text = neighbour.lstrip("-=#$:")
        bonds.append(Bond(ring_atom, len(atoms), neighbour.removesuffix(text) or "-"))
        atoms.append(text)
    return kekule_form(tuple(atoms), tuple(bonds)) is not None


@lru_cache(maxsize=4096)
def _within_valence(atom: str, *neighbours: str) -> bool:
    """Whether RDKit accepts the atom with these neighbours. It needs them to recognise a nitro group."""
    if {atom, *neighbours} == {"C"}:
        return len(neighbours) <= CARBON_VALENCE
    from rdkit import Chem

    from chemtrees._molecules.rdkit_log import quiet_rdkit

    with quiet_rdkit:
        mol = Chem.MolFromSmiles(atom + "".join(f"({neighbour})" for neighbour in neighbours), sanitize=False)
        problems = Chem.DetectChemistryProblems(mol)
    return all(problem.GetType() != "AtomValenceException" or problem.GetAtomIdx() for problem in problems)


def require_known_atom(atom: Atom) -> None:
    """Let RDKit judge what stands in square brackets."""
    if atom.text.startswith("["):
        from rdkit import Chem

        from chemtrees._molecules.rdkit_log import quiet_rdkit

        with quiet_rdkit:
            if Chem.MolFromSmiles(atom.text, sanitize=False) is None:
                raise atom.place.error(f"{atom.text} is not an atom that RDKit knows")
    # --skeleton cannot replace a hydrogen that is over its valence: the dummy atom would be a new vertex.
    if not atom.is_vertex and not _within_valence(atom.text, "C"):
        raise atom.place.error(f"{atom.text} is over its valence once it is bonded")
