"""Parse SMILES with references into its atoms and bonds, in the order in which they are written."""

import re
from dataclasses import dataclass, field

from chemtrees._errors import ChemtreesError, brief
from chemtrees._smiles_tokens import PLAIN_ATOM, TOKEN, Bond, RingLabels

NAME = r"[A-Za-z_][A-Za-z0-9_]*"

_ATOM = re.compile(
    PLAIN_ATOM + r"|\[\d*([A-Z][a-z]{0,2}|[bcnops]|se|as|te|si|\*)(H\d?)?(\++|-+|[+-]\d+)?(:\d+)?\]",
    re.ASCII,
)
_CHIRALITY = re.compile(r"@(@|(TH|AL|SP|TB|OH)[0-9]{1,2})?")
_HYDROGEN = re.compile(r"\[\d*H(?![a-z])")
_AROMATIC = re.compile(r"(\[\d*)?[a-z]")
_REFERENCE = re.compile(rf"\{{({NAME})\[(?:(k)(?:-(\d{{1,9}}))?|(-?\d{{1,9}}))\]\}}", re.ASCII)
_BONDS = tuple("-=#$:/\\")  # rules have no dative bonds
_REFUSALS = {
    r"\.": "a dot is not supported: a member is one connected molecule",
    r"[\[{]": "unbalanced brackets: {token} is never closed",
    r"[\]}]": "unbalanced brackets: {token} closes nothing",
    r"\{.*": "{token} is not a reference; write {{A[k]}}, {{A[k-1]}} or {{A[0]}}",
    r".*": "{token} is not a SMILES atom or bond",
}


@dataclass(frozen=True, slots=True)
class Place:
    line: int
    column: int

    def error(self, cause: str) -> ChemtreesError:
        return ChemtreesError(f"line {self.line}, column {self.column}: {cause}")


@dataclass(frozen=True, slots=True)
class Atom:
    text: str
    place: Place
    is_vertex: bool = True  # false for hydrogen, which molecules keep and graphs drop
    is_aromatic: bool = False


@dataclass(frozen=True, slots=True)
class Reference:
    """`{part[k - lag]}`, or `{part[fixed]}`."""

    part: str
    place: Place
    lag: int = 0
    fixed: int | None = None

    def target(self, order: int) -> tuple[str, int]:
        return self.part, order - self.lag if self.fixed is None else self.fixed


def squeeze(text: str) -> str:
    """Remove spaces, and turn a word processor's dashes back into minus signs."""
    return "".join(text.split()).replace("−", "-").replace("–", "-")


@dataclass(slots=True)
class WrittenNode:
    """An atom or reference with what its stereo marks refer to. Nodes are numbered as they are written."""

    node: Atom | Reference
    parent: int | None
    mark: str = ""  # such as @@
    has_hydrogen: bool = False  # inside its brackets
    by_label: list[int] = field(default_factory=list)
    children: list[int] = field(default_factory=list)


class ParsedSmiles:
    """One right side, as its atoms and references (the `nodes`) and the bonds between them.

    `tree_bonds[i]` leads to node i + 1, and `closures` close the rings. `written` and `directions` keep the
    stereo marks. A direction is (from, to, whether it is `/`).
    """

    def __init__(self, text: str, line: int, first_column: int) -> None:
        self.nodes: list[Atom | Reference] = []
        self.tree_bonds: list[Bond] = []
        self._rings = RingLabels()
        self.closures = self._rings.closures
        self.written: list[WrittenNode] = []
        self.directions: list[tuple[int, int, bool]] = []
        self.has_stereo = False
        self._open_labels: dict[int, tuple[int, str | None]] = {}  # the place in `by_label`, and the bond
        self._latest = -1
        self._bond: str | None = None
        self._needs_node: Place | None = None
        self._branches: list[tuple[int, Place]] = []
        self._label_places: dict[int, Place] = {}
        for match in TOKEN.finditer(text):
            self._read(squeeze(match[0]), bool(match["label"]), Place(line, first_column + match.start()))
        self._require_complete()
        self._root_at_a_heavy_atom()

    def _read(self, token: str, is_label: bool, place: Place) -> None:
        """Take one token. A bond symbol is kept until the node or the ring label that it leads to."""
        if token == ")" and not self._branches:
            raise place.error("unbalanced brackets: ')' closes nothing")
        if not self._may_follow(token, is_label):
            raise place.error(f"expected an atom or a reference before {token!r}")
        if token in _BONDS:
            self._bond, self._needs_node = token, place
            self.has_stereo |= token in "/\\"
        elif token == "(":
            self._branches.append((self._latest, place))
            self._needs_node = place
        elif token == ")":
            self._latest, _ = self._branches.pop()
        else:
            symbol = (self._bond or "").strip("/\\")
            if is_label:
                self._ring_label(token, symbol, place)
            else:
                self._node(token, symbol, place)
            self._bond = self._needs_node = None

    def _may_follow(self, token: str, is_label: bool) -> bool:
        if token in _BONDS:
            return bool(self.nodes) and self._bond is None
        if is_label:
            starts_a_branch = self._needs_node and self._branches and self._branches[-1][0] == self._latest
            return bool(self.nodes) and not starts_a_branch
        return token not in "()" or (bool(self.nodes) and not self._needs_node)

    def _node(self, token: str, symbol: str, place: Place) -> None:
        """Add an atom or a reference, bonded by `symbol` to the node before it.

        A mark such as `@` is taken out of the atom's text and kept in `written`, since its meaning depends on
        the order in which the neighbours are written.
        """
        parent = self._latest if self.nodes else None
        self._latest = len(self.nodes)
        if parent is not None:
            self.tree_bonds.append(Bond(parent, self._latest, symbol))
            self.written[parent].children.append(self._latest)
            self._keep_direction(parent, self._latest, self._bond)
        mark = _CHIRALITY.search(token) if token.startswith("[") else None
        has_hydrogen = bool(mark and token[mark.end() :].startswith("H"))
        if mark:
            text = token[: mark.start()] + token[mark.end() :]
            self.has_stereo, token = True, "C" if text in ("[C]", "[CH]") else text
        if _ATOM.fullmatch(token):
            self.nodes.append(Atom(token, place, not _HYDROGEN.match(token), bool(_AROMATIC.match(token))))
        elif match := _REFERENCE.fullmatch(token):
            part, relative, lag, fixed = match.groups()
            self.nodes.append(Reference(part, place, int(lag or 0), None if relative else int(fixed)))
        else:
            cause = next(cause for pattern, cause in _REFUSALS.items() if re.fullmatch(pattern, token))
            raise place.error(cause.format(token=brief(token)))
        self.written.append(WrittenNode(self.nodes[-1], parent, mark[0] if mark else "", has_hydrogen))

    def _keep_direction(self, start: int, end: int, bond: str | None) -> None:
        if bond in ("/", "\\"):
            self.directions.append((start, end, bond == "/"))

    def _ring_label(self, label: str, symbol: str, place: Place) -> None:
        """Open a ring at the latest node, or close the one that has this label.

        Both ends record their partner where the label stands, since a stereo mark depends on that order.
        """
        number = RingLabels.number_of(label)
        self._label_places[number] = place
        opening_symbol = self._rings.meet(label, self._latest, symbol)
        by_label = self.written[self._latest].by_label
        if opening_symbol is None:
            self._open_labels[number] = len(by_label), self._bond
            by_label.append(-1)  # until the ring closes
            return
        if symbol and opening_symbol and symbol != opening_symbol:
            raise place.error(
                f"ring {number} opens with the bond {opening_symbol!r} and closes with {symbol!r}"
            )
        *earlier, (u, v, _) = self.closures
        if u == v or self.tree_bonds[v - 1].u == u or any(bond[:2] == (u, v) for bond in earlier):
            raise place.error(f"ring {number} joins an atom to itself, or two atoms that are bonded already")
        opener = u if v == self._latest else v
        position, opening_bond = self._open_labels[number]
        self.written[opener].by_label[position] = self._latest
        by_label.append(opener)
        self._keep_direction(opener, self._latest, opening_bond)
        self._keep_direction(self._latest, opener, self._bond)

    def _require_complete(self) -> None:
        if self._branches:
            raise self._branches[-1][1].error("unbalanced brackets: '(' is never closed")
        if self._needs_node:
            raise self._needs_node.error(f"the bond {self._bond!r} leads to no atom")
        for label in self._rings.still_open:
            raise self._label_places[label].error(
                f"ring {label} is never closed; a ring opens and closes within one right side"
            )

    def _root_at_a_heavy_atom(self) -> None:
        """Read `[H]O` as `O[H]`: a hydrogen is not a vertex, so it cannot be a root."""
        if len(self.nodes) < 2 or not isinstance(first := self.nodes[0], Atom) or first.is_vertex:
            return
        if any(bond.u == 0 for bond in [*self.tree_bonds[1:], *self.closures]):
            raise first.place.error("a hydrogen can have only one bond")
        self.nodes[:2] = self.nodes[1], first
        for bonds in (self.tree_bonds, self.closures):
            bonds[:] = [bond._replace(u=0) if bond.u == 1 else bond for bond in bonds]
