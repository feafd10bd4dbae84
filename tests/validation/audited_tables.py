"""Tables for the tests of the audit. Their values come from brute force."""

import csv
from functools import cache
from pathlib import Path

from oracles import brute_force, brute_force_by_name, brute_force_extra, brute_force_subgraphs, graph_of
from rdkit import Chem

import chemtrees as ct

MOLECULES = ["CCCCCN", "CC(C)CCO", "Cc1ccccc1O", "CCOC(C)=O", "CC1CCCC1Cl", "CC(C)(C)c1ccncc1", "OCC1CC1CC"]


@cache
def _values(smiles):
    graph = graph_of(Chem.MolFromSmiles(smiles))
    return (
        brute_force(graph)
        | brute_force_extra(graph)
        | brute_force_by_name(graph)
        | brute_force_subgraphs(graph)
    )


def true(index, molecules=MOLECULES):
    values = [_values(smiles)[index] for smiles in molecules]
    return [value if isinstance(value, int) else float(value) for value in values]


def cells(index, form=".4f", molecules=MOLECULES):
    return [
        str(v) if isinstance(v, int) and form == ".4f" else format(v, form) for v in true(index, molecules)
    ]


def rows_of(columns, molecules=MOLECULES):
    return [["smiles", *columns], *map(list, zip(molecules, *columns.values(), strict=True))]


def written(rows, name="t.csv", delimiter=","):
    with Path(name).open("w", newline="", encoding="utf-8") as file:
        csv.writer(file, delimiter=delimiter).writerows(rows)
    return name


def audit(columns, molecules=MOLECULES, /, **options):
    return ct.validate_table(written(rows_of(columns, molecules)), **options)


def exit_status(rows, **options):
    try:
        return ct.validate_table(written(rows), **options).exit_status
    except ct.ChemtreesError:
        return 2


def last_line(report):
    return str(report).splitlines()[-1]


def wrong_rows(report):
    """Counted from 0, below the header."""
    return [int(result.location.split()[-1]) - 2 for result in report.results if result.verdict != "agree"]


def verdicts(report):
    return {(result.verdict, result.cause) for result in report.results}
