"""`Family`: the molecules that one recurrence defines, with their values, formulas and structures."""

from __future__ import annotations

import html
import os
from collections.abc import Callable, Iterable, Sequence
from typing import TYPE_CHECKING, Any

from chemtrees._errors import ChemtreesError, brief
from chemtrees._families.definitions import ByFunction, ByPartition, ByRules, Definition
from chemtrees._families.member_structures import structures_of, write_members
from chemtrees._indices.local_sums import degree_kind
from chemtrees._indices.selection import chosen_index
from chemtrees._indices.table import Number
from chemtrees._input_files import protecting_inputs
from chemtrees._orders import Order, first_orders, order_as_text
from chemtrees._writing import destination
from chemtrees._writing.formats import Style, label_texts, picture_of, text_of, written
from chemtrees._writing.picture import Picture
from chemtrees._writing.plots import plot_rows
from chemtrees._writing.rows import html_table

if TYPE_CHECKING:
    import networkx as nx
    from rdkit import Chem

    from chemtrees._formulas.formula import Formula
    from chemtrees._referee.papers import Paper
    from chemtrees._referee.verdict import Check


class Family:
    """Molecules defined by a recurrence, one for each order k from `first_order` on.

    `chemtrees.family`, `chemtrees.polymer` and `chemtrees.dendrimer` give you one, and so do `parse`,
    `from_function` and `from_partition`.

    A method raises `ChemtreesError` if an order is not an integer, is below `first_order` or is past a limit.
    A value may have 20 million digits, and a member that must be built may have 5 million atoms.

    Parameters
    ----------
    definition : Definition
        One of the functions above makes it.
    files : sequence of str
        Those that it was read from. `write` never overwrites them.

    Examples
    --------
    >>> import chemtrees as ct
    >>> chains = ct.Family.parse("T[1] = C \\n T[k] = C{T[k-1]}")
    >>> chains.smiles(4), chains.wiener(4), chains.size(10**18)
    ('CCCC', 10, 1000000000000000000)
    """

    def __init__(self, definition: Definition, files: Sequence[str] = ()) -> None:
        if isinstance(definition, str):
            raise ChemtreesError("for a name or a file, call chemtrees.family; for rules, call Family.parse")
        self.definition, self.files = definition, files
        self.members, self.molecules = definition.halves()
        self.name, self.first_order = self.members.name, self.members.first_order

    @classmethod
    def from_function(
        cls, function: Callable[..., object], first_order: Order = 1, name: str | None = None
    ) -> Family:
        """The family whose members a function builds. Its formulas are fitted, and never proved.

        Parameters
        ----------
        function : callable
            It takes one or two whole numbers, and returns a networkx graph, a SMILES or an RDKit molecule.
            With two, an order is a pair such as `(3, 5)`, and formulas are in m and n.
        first_order : int or pair of int
            The least value of each number.
        name : str, optional
            By default, the function's own.

        Raises
        ------
        ChemtreesError
            If it needs more than two arguments. A bad member is an error once it is needed.

        Examples
        --------
        >>> import networkx as nx
        >>> import chemtrees as ct
        >>> formula = ct.Family.from_function(nx.wheel_graph, first_order=4).formula()
        >>> formula.expression, formula.proved
        (k**2 - 3*k + 2, False)
        """
        return cls(ByFunction(function, first_order, name))

    @classmethod
    def from_partition(cls, text: str, first_order: Order = 1, name: str | None = None) -> Family:
        """The family that has the edge partition which a paper states. Its structure need not be known.

        It has `size`, `edges` and the degree-based indices. It has no distances and no molecules.

        Parameters
        ----------
        text : str
            The counts, as in `m(2,2) = 6; m(2,3) = 4n - 4; m(3,3) = n - 1`, or the M-polynomial. It may have
            one letter or two. With two, an order is a pair, and formulas keep those letters. The pair follows
            the left side, as in `M(G[q,p];x,y)`, or else the alphabet.
        first_order : int or pair of int
            The least value of each letter.
        name : str, optional
            What plots and verdicts call the family.

        Raises
        ------
        ChemtreesError
            If the text is unreadable, or if no connected graph has these counts at some order.

        Examples
        --------
        >>> import chemtrees as ct
        >>> acenes = ct.Family.from_partition("M(G;x,y) = 6x^2y^2 + (4n-4)x^2y^3 + (n-1)x^3y^3")
        >>> acenes.size(2), acenes.formula("zagreb1").expression
        (10, 26*k - 2)
        """
        return cls(ByPartition(text, first_order, name))

    @classmethod
    def parse(cls, text: str, name: str = "rules") -> Family:
        """The family that these rules define.

        Parameters
        ----------
        text : str
            One rule a line, such as `T[0] = C` or `T[k] = C({T[k-1]}){A[k]}`. A right side is SMILES in
            which a reference stands for the first atom of another member. The family is the part T.
        name : str
            What files and pictures call the members.

        Raises
        ------
        ChemtreesError
            With the line and column of a mistake.

        Examples
        --------
        >>> import chemtrees as ct
        >>> ct.Family.parse("T[0] = O \\n T[k] = CC{T[k-1]}").smiles(2)
        'CCCCO'
        """
        return cls(ByRules(text, name))

    def size(self, k: Order) -> int:
        """The number of vertices (heavy atoms), without building the member.

        Parameters
        ----------
        k : int
            The order.

        Examples
        --------
        >>> import chemtrees as ct
        >>> ct.family("pamam").size(4)
        996
        """
        return int(self.index("size", k))

    def root_distance(self, k: Order) -> int:
        """The sum of the distances from the root, without building the member.

        Parameters
        ----------
        k : int
            The order.

        Examples
        --------
        >>> import chemtrees as ct
        >>> ct.family("n-alkane").root_distance(4)
        6
        """
        return int(self.index("root_distance", k))

    def wiener(self, k: Order) -> int:
        """The Wiener index, Σ d(u, v) over unordered pairs, in O(log k) multiplications.

        Parameters
        ----------
        k : int
            The order.

        Examples
        --------
        >>> import chemtrees as ct
        >>> ct.family("binomial").wiener(4)
        392
        """
        return int(self.index("wiener", k))

    def index(self, name: str, k: Order) -> Number:
        """Any index of one member. It is built only where there is no other way.

        Parameters
        ----------
        name : str
            `size`, `root_distance` or any index of `chemtrees.describe`.
        k : int
            The order.

        Returns
        -------
        int or float
            An int is exact at any size. Past the range of a float, `harary` and `balaban_j` are a `Decimal`.

        Examples
        --------
        >>> import chemtrees as ct
        >>> ct.family("dendrimer").index("zagreb1", 30)
        7412080755407348
        """
        return self.members.value(chosen_index(name, of_a_family=True), k)

    def table(
        self, orders: Iterable[Order] | Order, indices: str | Iterable[str] | None = None
    ) -> list[dict[str, Any]]:
        """The rows that `chemtrees index` prints.

        Parameters
        ----------
        orders : int or iterable of int
        indices : str or iterable of str, optional
            Names as for `index`, in a list or with commas, or `all`. By default `wiener`.

        Returns
        -------
        list of dict
            One for each order, with `order` and the exact value of each index.

        Examples
        --------
        >>> import chemtrees as ct
        >>> ct.family("n-alkane").table([3, 4], "size,wiener")
        [{'order': 3, 'size': 3, 'wiener': 4}, {'order': 4, 'size': 4, 'wiener': 10}]
        """
        return list(self.members.rows(orders, self.members.chosen("wiener" if indices is None else indices)))

    def plot(
        self, orders: Iterable[Order] | Order, indices: str | Iterable[str] | None = None, ax: Any = None
    ) -> Any:
        """Plot indices against the order, with a logarithmic axis where they grow fast. It returns the axes.

        Parameters
        ----------
        orders : int or iterable of int
        indices : str or iterable of str, optional
            As for `table`.
        ax : matplotlib.axes.Axes, optional
            By default, those of a new figure.

        Raises
        ------
        ChemtreesError
            If matplotlib is not installed.

        Examples
        --------
        >>> import chemtrees as ct
        >>> from matplotlib.figure import Figure
        >>> ct.family("pamam").plot(range(40), "size,wiener", Figure().subplots()).get_yscale()
        'log'
        """
        return plot_rows(self.table(orders, indices), self.name, ax)

    def formula(self, index: str = "wiener", fit: bool = False) -> Formula:
        """The closed form, shortest recurrence and generating function of an index.

        Parameters
        ----------
        index : str
            `size`, `root_distance`, or an index of `chemtrees.describe` other than `harary` and `balaban_j`.
            `hosoya` and `merrifield_simmons` need a chain.
        fit : bool
            Where none is proved, fit one to built members. A lattice or a function's family always does.

        Returns
        -------
        Formula
            It has `expression`, `valid_from`, `recurrence`, `generating_function`, `proved` and `latex()`.

        Raises
        ------
        ChemtreesError
            If no formula is derived for that index.

        Examples
        --------
        >>> import chemtrees as ct
        >>> ct.family("n-alkane").formula().expression
        (k**3 - k)/6
        """
        from chemtrees._members.fitting.proved_or_fitted import formula_of

        return formula_of(self.members, chosen_index(index, of_a_family=True, with_symbols=True), fit)

    def distance_counts(self, k: Order) -> list[int]:
        """How many pairs of vertices lie at each distance. Only a fused or cyclic member is always built.

        Parameters
        ----------
        k : int
            The order.

        Returns
        -------
        list of int
            Item d counts the pairs at distance d, and item 0 the vertices. This is the Hosoya polynomial.

        Examples
        --------
        >>> import chemtrees as ct
        >>> ct.family("dendrimer").distance_counts(1)
        [17, 16, 30, 36, 54]
        """
        return self.members.distance_counts(k)

    def edge_partition(self, k: Order, degrees: str = "degree") -> dict[tuple[int, int], int]:
        """How many edges join each pair of degrees, without building the member.

        Parameters
        ----------
        k : int
            The order.
        degrees : str
            What stands in place of the degree: `neighbour_sum`, `connection`, `reverse` or `revan`.

        Returns
        -------
        dict
            For each (a, b) with a <= b that occurs, the number of edges whose ends have those degrees.

        Raises
        ------
        ChemtreesError
            If the order is past a limit. Where degrees grow without bound, orders past 200 must be built.

        Examples
        --------
        >>> import chemtrees as ct
        >>> ct.family("pamam").edge_partition(1)
        {(1, 2): 8, (1, 3): 12, (2, 2): 37, (2, 3): 42}
        """
        return self.members.edge_partition(k, degree_kind(degrees))

    def partition_formulas(self, degrees: str = "degree") -> dict[tuple[int, int], Formula]:
        """The formula of each count in `edge_partition`.

        Parameters
        ----------
        degrees : str
            As for `edge_partition`.

        Returns
        -------
        dict
            A `Formula` for each (a, b) with a <= b that occurs at any order.

        Raises
        ------
        ChemtreesError
            If the degrees grow without bound.

        Examples
        --------
        >>> import chemtrees as ct
        >>> ct.family("pamam").partition_formulas()[2, 3].expression
        28*2**k - 14
        """
        from chemtrees._members.fitting.proved_or_fitted import partition_of

        return partition_of(self.members, degree_kind(degrees))

    def check_formula(
        self,
        expression: str,
        index: str | None = None,
        *,
        partition: bool = False,
        degrees: str = "degree",
        fit: bool = False,
    ) -> Check:
        """Prove a formula from a paper, or find the first order at which it fails.

        Parameters
        ----------
        expression : str
            As it is printed, in plain text or LaTeX: `24n^3 + 3n`, `W(n) = 4n - 8 for n >= 3`, a recurrence
            with its first terms, or `G.f.: x/(1-x)^2`. It is never run as code.
        index : str, optional
            As for `formula`. By default it is the one that the left side names, as `M1(G) =` does. A bare
            formula is about the Wiener index, and a name that is not known is refused.
        partition : bool
            The statement is an M-polynomial, or counts of edges such as `m(2,3) = ...`.
        degrees : str
            For such a statement, as for `edge_partition`.
        fit : bool
            Where the index has no proved formula, call a statement that agrees with built members tested.

        Returns
        -------
        Check
            It prints its finding, and has `ok`, `proved`, `valid_from` and `rounded`; for a wrong formula,
            `order`, `expected`, `returned` and `cause`.

        Raises
        ------
        ChemtreesError
            If the expression is unreadable, or agrees as far as it was compared but cannot be proved.

        Examples
        --------
        >>> import chemtrees as ct
        >>> check = ct.family("n-alkane").check_formula("(n^3 - n)/3")
        >>> check.ok, check.order, check.expected, check.returned
        (False, 2, 1, 2)
        """
        from chemtrees._referee.papers import referee_for

        return referee_for(self.members, index, partition, degrees, fit).verdict(expression)

    def check_paper(
        self,
        text: str,
        *,
        index: str | None = None,
        partition: bool = False,
        degrees: str = "degree",
        fit: bool = False,
    ) -> Paper:
        """Check all the statements of a paper, as `chemtrees formula --check-file` does.

        Parameters
        ----------
        text : str
            One statement or definition on each line, with `#` for comments. `k := n + 1` defines our order
            by the paper's letter, and `Y := a^3 + b^3` gives one of its symbols a meaning.
        index : str, optional
        partition : bool
        degrees : str
        fit : bool
            All as for `check_formula`.

        Returns
        -------
        Paper
            It prints every verdict. `checks` has a `Check` for each statement, and `ok` is true if
            all are right.

        Raises
        ------
        ChemtreesError
            If there is no statement, or a definition is unreadable. An unreadable statement does not raise.

        Examples
        --------
        >>> import chemtrees as ct
        >>> paper = ct.family("acene").check_paper("k := n + 1 \\n W(2) = 279 \\n M_1(G) = 26n + 25")
        >>> paper.ok, [check.ok for check in paper.checks]
        (False, [True, False])
        """
        from chemtrees._referee.papers import checked_paper, referee_for
        from chemtrees._referee.statements.lines import lines_of_a_paper

        if not isinstance(text, str):
            raise ChemtreesError(f"a paper must be text, not {brief(text)}; for a file, pass what it holds")
        referee = referee_for(self.members, index, partition, degrees, fit)
        return checked_paper(referee, lines_of_a_paper(text.splitlines()))

    def graph(self, k: Order) -> nx.Graph:
        """One member's heavy atoms as a graph.

        Parameters
        ----------
        k : int
            The order.

        Returns
        -------
        networkx.Graph
            The nodes are 0..n-1, with root 0. Children are listed from left to right.

        Examples
        --------
        >>> import chemtrees as ct
        >>> list(ct.family("n-alkane").graph(3).edges)
        [(0, 1), (1, 2)]
        """
        import networkx as nx

        size, edges = self.molecules.graph(self.members.admit(k, build=True))
        graph = nx.empty_graph(size)
        graph.add_edges_from(edges)
        return graph

    def smiles(self, k: Order, skeleton: bool = False) -> str:
        """One member's SMILES.

        Parameters
        ----------
        k : int
            The order.
        skeleton : bool
            Write atoms that are over their valence as dummy atoms (`*`).

        Returns
        -------
        str
            Its heavy atoms come in the order of the nodes of `graph`.

        Raises
        ------
        ChemtreesError
            If an atom is over its valence.

        Examples
        --------
        >>> import chemtrees as ct
        >>> ct.family("binary-fibonacci").smiles(4)
        'C(C(CC)C)CC'
        """
        return self.molecules.smiles(self.members.admit(k, build=True), skeleton)

    def mol(self, k: Order, skeleton: bool = False) -> Chem.Mol:
        """One member as a sanitised RDKit molecule.

        Parameters
        ----------
        k : int
            The order.
        skeleton : bool
            Write atoms that are over their valence as dummy atoms (`*`).

        Returns
        -------
        rdkit.Chem.Mol
            The molecule of `smiles`.

        Raises
        ------
        ChemtreesError
            If an atom is over its valence.

        Examples
        --------
        >>> import chemtrees as ct
        >>> ct.family("pamam").mol(0).GetNumAtoms()
        36
        """
        from chemtrees._molecules.parsing import mol_of_own_smiles

        return mol_of_own_smiles(self.smiles(k, skeleton))

    def molfile(
        self, k: Order, skeleton: bool = False, hydrogens: bool = False, three_d: bool = False
    ) -> str:
        """The text of a molfile: V2000, or V3000 past 999 atoms.

        Parameters
        ----------
        k : int
            The order.
        skeleton : bool
            Write atoms that are over their valence as dummy atoms (`*`).
        hydrogens : bool
            Write every hydrogen as an atom.
        three_d : bool
            Give 3D coordinates, and not flat ones.

        Raises
        ------
        ChemtreesError
            If the member is not a molecule, is too large, or has no 3D structure where one is asked for.

        Examples
        --------
        >>> import chemtrees as ct
        >>> ct.family("n-alkane").molfile(4).splitlines()[0]
        'n-alkane-4'
        """
        style = Style(hydrogens, three_d)
        (structures,) = structures_of([(self.molecules, [k])], None, "mol", style, skeleton)
        return text_of(written(structures, "mol", style))

    def write(
        self,
        orders: Iterable[Order] | Order,
        path: str | os.PathLike[str],
        format: str | None = None,
        skeleton: bool = False,
        hydrogens: bool = False,
        three_d: bool = False,
        names: bool = False,
    ) -> None:
        """Write members to a file that appears whole or not at all, as `chemtrees generate` does.

        Parameters
        ----------
        orders : int or iterable of int
        path : str or path
            A name that ends in `.gz` is gzipped. A folder, such as `mols/`, gets one file for each member.
        format : str, optional
            `smi`, `csv`, `mol`, `sdf`, `xyz`, `pdb`, `svg`, `png`, `graphml` or `edgelist`. By default the
            extension decides, and a folder gets `mol`. `xyz` and `pdb` imply `hydrogens` and `three_d`.
        skeleton, hydrogens, three_d : bool
            As for `molfile`.
        names : bool
            Title each member with its IUPAC name. They must then all be acyclic alkanes.

        Raises
        ------
        ChemtreesError
            If any member cannot be written, or the format cannot hold them all. No file is written then.

        Examples
        --------
        >>> import chemtrees as ct
        >>> ct.family("binary-fibonacci").write(range(1, 7), "trees.sdf")  # doctest: +SKIP
        """
        style = Style(hydrogens, three_d, names)
        with protecting_inputs(self.files):
            write_members([(self.molecules, orders)], destination.path_text(path), format, style, skeleton)

    def draw(
        self,
        orders: Iterable[Order] | Order,
        skeleton: bool = False,
        *,
        labels: str | Iterable[object] | None = None,
        names: bool = False,
        size: int | None = None,
        columns: int | None = None,
        rooted: bool = False,
    ) -> Picture:
        """A grid of members, each labelled with its name and Wiener index.

        Parameters
        ----------
        orders : int or iterable of int
        skeleton : bool
            Draw atoms that are over their valence as dummy atoms (`*`).
        labels : iterable of str, optional
            Your own text under each member.
        names : bool
            Label each member with its IUPAC name. They must then all be acyclic alkanes.
        size : int, optional
            The width of one cell in pixels.
        columns : int, optional
            The number of cells in a row.
        rooted : bool
            Draw trees with circles and the root on top. Each earlier member in the rule gets a colour.

        Returns
        -------
        Picture
            It shows itself in Jupyter, and `save` writes it as SVG or PNG.

        Raises
        ------
        ChemtreesError
            If a member is not a molecule, or with `rooted` not a tree; or past 400 members or 20,000 atoms.

        Examples
        --------
        >>> import chemtrees as ct
        >>> "<svg" in ct.family("binomial").draw(range(1, 7), rooted=True).svg
        True
        """
        if names and labels is not None:
            raise ChemtreesError("give your own labels or ask for names, but not both")
        style = Style(names=names, labels=label_texts(labels), size=size, columns=columns, rooted=rooted)
        (structures,) = structures_of([(self.molecules, orders)], None, "svg", style, skeleton)
        return picture_of(structures, style._replace(names=False))

    def __reduce__(self) -> tuple[type[Family], tuple[Definition, Sequence[str]]]:
        """A pickle holds only the definition, and none of what has been computed since."""
        return type(self), (self.definition, self.files)

    def __repr__(self) -> str:
        return f"<Family {self.name}, from order {order_as_text(self.first_order)}>"

    def _repr_html_(self) -> str:
        heading, index = ("Wiener index", "wiener") if self.members.has_structures else ("edges", "edges")
        rows = [(k, self.size(k), self.index(index, k)) for k in first_orders(self.first_order, 6)]
        table = html_table(["order", "atoms", heading], rows)
        return f"<b>{html.escape(self.name)}</b><pre>{html.escape(self.definition.text)}</pre>{table}"
