"""The built-in families, written as any user's rules or repeat units are."""

from collections.abc import Callable
from typing import NamedTuple

from chemtrees import trees
from chemtrees._errors import plain_name


class BuiltIn(NamedTuple):
    summary: str
    rules: list[str]
    # Rules add children on the right. The paper's binomial tree adds them on the left.
    newest_child_first: bool = False
    is_unit: bool = False  # its one line is then a repeat unit


# The three trees of the paper have rules like any other family, and get these values more quickly.
CLOSED_FORMS = {
    "binomial": {
        "size": trees.binomial_size,
        "root_distance": trees.binomial_root_distance,
        "wiener": trees.binomial_wiener,
    },
    "fibonacci": {
        "size": trees.fibonacci_size,
        "root_distance": trees.fibonacci_root_distance,
        "wiener": trees.fibonacci_wiener,
    },
    "binary-fibonacci": {
        "size": trees.binary_fibonacci_size,
        "root_distance": trees.binary_fibonacci_root_distance,
        "wiener": trees.binary_fibonacci_wiener,
    },
}
PAPER_FAMILIES = list(CLOSED_FORMS)

BUILT_INS = {
    "binomial": BuiltIn(
        "binomial tree, 2^k vertices (OEIS A192021)",
        ["T[0] = C", "T[k] = {T[k-1]}({T[k-1]})"],
        newest_child_first=True,
    ),
    "fibonacci": BuiltIn(
        "Fibonacci tree, F(k+2) vertices (OEIS A165910)",
        ["T[-1] = C", "T[0] = C", "T[k] = {T[k-1]}({T[k-2]})"],
    ),
    "binary-fibonacci": BuiltIn(
        "binary Fibonacci tree, F(k+2) - 1 vertices (OEIS A192019)",
        ["T[0] =", "T[1] = C", "T[k] = C({T[k-1]})({T[k-2]})"],
    ),
    "n-alkane": BuiltIn(
        "straight chain of k carbons",
        ["T[1] = C", "T[k] = C{T[k-1]}"],
    ),
    "complete-binary": BuiltIn(
        "complete binary tree of height k (OEIS A158681)",
        ["T[0] = C", "T[k] = C({T[k-1]}){T[k-1]}"],
    ),
    "knuth-fibonacci": BuiltIn(
        "Knuth's Fibonacci tree, 2F(k+1) - 1 vertices (OEIS A180567)",
        ["T[0] = C", "T[1] = C", "T[k] = C({T[k-1]}){T[k-2]}"],
    ),
    "dendrimer": BuiltIn(
        "neopentane (generation 0), grown by three methyls on each end carbon",
        ["A[0] = C", "A[k] = C({A[k-1]})({A[k-1]}){A[k-1]}", "T[k] = C({A[k]})({A[k]})({A[k]}){A[k]}"],
    ),
    "pamam": BuiltIn(
        "poly(amidoamine) dendrimer with an ethylenediamine core; generation 0 has four amines",
        [
            "A[0] = CCC(=O)NCCN",
            "A[k] = CCC(=O)NCCN({A[k-1]}){A[k-1]}",
            "T[k] = N({A[k]})({A[k]})CCN({A[k]}){A[k]}",
        ],
    ),
    "ppi": BuiltIn(
        "poly(propylene imine) dendrimer with a diaminobutane core; generation 1 has four amines",
        ["A[0] =", "A[k] = CCCN({A[k-1]}){A[k-1]}", "T[k] = N({A[k]})({A[k]})CCCCN({A[k]}){A[k]}"],
    ),
    "phenylacetylene": BuiltIn(
        "phenylacetylene dendrimer; generation 0 is diphenylacetylene (OEIS A224427)",
        [
            "A[0] = c1ccccc1",
            "A[k] = c1cc(C#C{A[k-1]})cc(C#C{A[k-1]})c1",
            "T[k] = C({A[k]})#C{A[k]}",
        ],
    ),
    "frechet": BuiltIn(
        "Fréchet's 3,5-benzyl ether dendron with benzyl ends; generation 0 is benzyl alcohol",
        ["T[0] = OCc1ccccc1", "T[k] = OCc1cc({T[k-1]})cc({T[k-1]})c1"],
    ),
    "acene": BuiltIn(
        "k benzene rings fused in a line (OEIS A143938)", ["[cH:1]1[cH:2]c[cH:4][cH:3]c1"], is_unit=True
    ),
    "phenacene": BuiltIn(
        "k benzene rings fused in a zigzag (OEIS A193393)", ["[cH:1]1[cH:2][cH:3][cH:4]cc1"], is_unit=True
    ),
    "helicene": BuiltIn(
        "k benzene rings fused in a helix (OEIS A193391)", ["[cH:1]1[cH:2][cH:4][cH:3]cc1"], is_unit=True
    ),
}


class Lattice(NamedTuple):
    """Its members come from the function of the same name in `lattices`."""

    summary: str
    first_order: int | tuple[int, int]
    vertices: Callable[..., int]


LATTICES = {
    "circumcoronene": Lattice("benzene, coronene, circumcoronene and so on", 1, lambda k: 6 * k**2),
    "triangulene": Lattice("a triangle of hexagons, k on a side", 1, lambda k: k**2 + 4 * k + 1),
    "parallelogram": Lattice("n rows of m hexagons; 2x2 is pyrene", (1, 1), lambda m, n: 2 * (m * n + m + n)),
    "zigzag-tube": Lattice("n rings of m hexagons, with zigzag ends", (3, 1), lambda m, n: 2 * m * (n + 1)),
    "armchair-tube": Lattice(
        "n rings of m hexagons, with armchair ends", (3, 1), lambda m, n: 2 * m * (n + 2)
    ),
    "nanocone": Lattice(
        "an m-gon inside n rings of hexagons; 5x1 is corannulene", (3, 0), lambda m, n: m * (n + 1) ** 2
    ),
    "silicate": Lattice(
        "a tetrahedron on each atom of circumcoronene k; a graph only", 1, lambda k: 15 * k**2 + 3 * k
    ),
    "oxide": Lattice("silicate without its silicon; a graph only", 1, lambda k: 9 * k**2 + 3 * k),
}

_TUBES, _SHEETS = ["zigzag-tube", "armchair-tube"], ["parallelogram", "circumcoronene", "triangulene"]
_GENERAL_WORDS = {
    **dict.fromkeys(["nanotube", "carbonnanotube", "tube", "cnt", "swcnt"], _TUBES),
    **dict.fromkeys(
        ["graphene", "nanographene", "graphenesheet", "sheet", "benzenoid", "honeycomb"], _SHEETS
    ),
}


def families_for_a_word(word: str) -> list[str]:
    """The families that a general word such as "nanotube" may mean."""
    return _GENERAL_WORDS.get(plain_name(word).removesuffix("s"), [])
