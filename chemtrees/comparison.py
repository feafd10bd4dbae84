"""A family's closed form, beside what RDKit and networkx compute from the built tree."""

from collections.abc import Iterable, Iterator
from itertools import islice
from typing import Any, NamedTuple

from chemtrees._errors import whole_number
from chemtrees._families.catalog import PAPER_FAMILIES
from chemtrees._families.family import Family
from chemtrees._families.family_lookup import FamilyLike, listed_names
from chemtrees._families.family_lookup import family as find_family
from chemtrees._indices.table import INDICES
from chemtrees._members.work_limits import MAX_ORDERS_AT_ONCE
from chemtrees._orders import Order, first_orders
from chemtrees._writing.rows import html_table

DEFAULT_MAX_ATOMS = 1_000
MOST_ATOMS = 10_000  # RDKit's matrix then takes over 1 GB and half an hour
_QUICK_ATOMS = 400
_QUICK_ORDERS = 13


class Comparison(NamedTuple):
    """One order. `rdkit` and `networkx` are None where `status` is `skipped`."""

    family: str
    order: int
    atoms: int
    alkane: bool
    closed_form: int
    rdkit: int | None
    networkx: int | None
    status: str


class Comparisons(list[Comparison]):
    def _repr_html_(self) -> str:
        return html_table(Comparison._fields, self)


def compare(
    family: FamilyLike | list[Any] | None = None,
    orders: Iterable[Order] | Order | None = None,
    max_atoms: int = DEFAULT_MAX_ATOMS,
) -> list[Comparison]:
    """A family's Wiener index from its closed form, beside RDKit's and networkx's from the built molecule.

    Parameters
    ----------
    family : Family, str, path or list, optional
        Anything that `chemtrees.family` takes, a list of such, or built-in names with commas. By default,
        the binomial, Fibonacci and binary Fibonacci trees.
    orders : int or iterable of int, optional
        By default, the first orders that RDKit computes quickly.
    max_atoms : int
        Past this size the peers are skipped, since RDKit's distance matrix takes cubic time. At most 10,000.

    Returns
    -------
    list of Comparison
        Each has `family`, `order`, `atoms`, `alkane`, `closed_form`, `rdkit`, `networkx` and `status`, which
        is `agree`, `disagree` or `skipped`.

    Raises
    ------
    ChemtreesError
        If the family is unknown, or an order is past a limit.

    Examples
    --------
    >>> import chemtrees as ct
    >>> row = ct.compare("binary-fibonacci", [4])[0]
    >>> row.closed_form, row.rdkit, row.networkx, row.status
    (50, 50, 50, 'agree')
    """
    families = PAPER_FAMILIES if family is None else family
    if not isinstance(families, list | tuple):
        families = listed_names(families) if isinstance(families, str) else [families]
    if isinstance(orders, Iterator):  # each family needs them again
        orders = list(islice(orders, MAX_ORDERS_AT_ONCE + 1))
    return Comparisons(row for each in families for row in comparisons(each, orders, max_atoms))


def comparisons(
    family: FamilyLike, orders: Iterable[Order] | Order | None, max_atoms: int
) -> Iterator[Comparison]:
    chosen = find_family(family)
    most = whole_number(max_atoms, "the greatest number of atoms", least=0, most=MOST_ATOMS)

    if orders is None:
        orders = _quick_orders(chosen)
    admitted = chosen.members.admit_all(orders, [INDICES["wiener"]])
    return (_compare_one(chosen, order, most) for order in admitted)


def _quick_orders(family: Family) -> list[Order]:
    """The first order, and those after it that RDKit computes quickly."""
    first, *later = first_orders(family.first_order, _QUICK_ORDERS)
    orders = [first]
    for order in later:
        if family.size(order) <= _QUICK_ATOMS:
            orders.append(order)
        elif family.members.method(INDICES["size"]).needs_building(order):
            break  # the later members would be built only to learn that they are too large as well
    return orders


def kind_of(family: Family, row: Comparison) -> str:
    """The `alkane` column in words. It also says when RDKit was given a skeleton with dummy atoms."""
    if row.alkane:
        return "yes"
    if not row.atoms:
        return "no (empty)"
    if row.status == "skipped":
        return "no"
    smiles = family.molecules.skeleton_smiles(row.order)
    return "no (skeleton)" if smiles is None or "*" in smiles else "no"


def _compare_one(family: Family, order: int, max_atoms: int) -> Comparison:
    """The row of one order. RDKit and networkx each compute from the built member."""
    atoms, closed_form = family.size(order), family.wiener(order)
    known = family.name, order, atoms, family.molecules.is_alkane(order), closed_form
    if atoms > max_atoms:
        return Comparison(*known, None, None, "skipped")
    import networkx as nx
    from rdkit import Chem

    from chemtrees._molecules.graph_conversion import graph_edges
    from chemtrees._molecules.mol_graph import skeleton
    from chemtrees._molecules.parsing import mol_of_own_smiles

    graph = family.graph(order)
    if (smiles := family.molecules.skeleton_smiles(order)) is None:
        mol = skeleton(graph_edges(graph), [0] * atoms)
    else:
        mol = Chem.RemoveAllHs(mol_of_own_smiles(smiles), sanitize=False)
    # Doubles are exact here: below MOST_ATOMS the sums stay far under 2^53.
    by_rdkit = int(Chem.GetDistanceMatrix(mol, force=True).sum()) // 2
    by_networkx = int(nx.wiener_index(graph)) if atoms else 0  # networkx refuses an empty graph
    status = "agree" if closed_form == by_rdkit == by_networkx else "disagree"
    return Comparison(*known, by_rdkit, by_networkx, status)
