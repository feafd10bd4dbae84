"""A right table exits 0. Spoil it in any way, and it never does."""

import math
import random
from pathlib import Path

import pytest
from audited_tables import MOLECULES, exit_status, true
from sweeps import seeds

import chemtrees as ct

pytestmark = pytest.mark.filterwarnings("ignore::chemtrees.NoteWarning")

HEADINGS = {
    "W": "wiener", "Weiner index": "wiener", "M1": "zagreb1", "m2": "zagreb2", "R": "randic", "H": "harmonic",
    "Harary": "harary", "F": "forgotten", "S": "schultz", "Pol": "polarity", "J": "balaban_j",
    "Revised Szeged": "szeged", "ABC (calc.)": "abc", "Energy": "energy", "WPath": "wiener",
    "Sombre": "sombor",
}  # fmt: skip
HEPTANES = list(ct.isomers(7))
ORDERS = range(2, 8)


def printed(values):
    return [str(value) if isinstance(value, int) else f"{value:.4f}" for value in values]


def with_smiles(index):
    return "SMILES", MOLECULES, true(index), {}


def with_alkane_names(index):
    return "Name", list(map(ct.alkane_name, HEPTANES)), true(index, HEPTANES), {}


def with_another_file(index):
    names = [f"drug{number}" for number in range(len(MOLECULES))]
    Path("m.smi").write_text("".join(map("{} {}\n".format, MOLECULES, names)))
    return "Name", names, true(index), {"molecules": "m.smi"}


def with_orders(index):
    members = [ct.family("acene").smiles(order) for order in ORDERS]
    return "n", list(map(str, ORDERS)), true(index, members), {"family": "acene"}


def spoilt_cells(cell):
    value = float(cell)
    step = 1 if cell.isdigit() else 0.0002
    numbers = [value + step, value - step, 2 * value, 10 * value, -value, math.log(value), 0, -999]
    return [*(f"{number:.4f}" for number in numbers), "", "NaN", "n.d.", "#DIV/0!", "failed", f">{cell}"]


def spoilt_tables(header, rows, generator):
    """The table with one kind of damage at a time. The first column is the key, and the last a property."""
    row, column = generator.randrange(len(rows)), generator.randrange(1, len(header) - 1)

    def with_row(cells):
        return [header, *rows[:row], cells, *rows[row + 1 :]]

    def with_column(cells):
        return [
            header,
            *([*old[:column], new, *old[column + 1 :]] for old, new in zip(rows, cells, strict=True)),
        ]

    cells = [old[column] for old in rows]
    for kind in generator.sample(range(len(spoilt_cells("1"))), 4):
        yield with_row([*rows[row][:column], spoilt_cells(cells[row])[kind], *rows[row][column + 1 :]])
    for kind in generator.sample([0, 1, 3, 4, *range(6, 14)], 3):  # the others may be conventions
        yield with_column([spoilt_cells(cell)[kind] for cell in cells])
    yield with_column([*cells[1:], cells[0]])
    yield with_column([cell if number == row else spoilt_cells(cell)[0] for number, cell in enumerate(cells)])
    key, *values = rows[row]
    for damaged in (f"{key}(", f"?{key}", "", "unknown compound"):
        yield with_row([damaged, *values])
    yield with_row([key])
    yield with_row([key, *[""] * len(values)])
    yield with_row([key, *values[1:]])
    yield with_row([key, "77", *values])
    yield [header, *rows, [key, *values[: column - 1], spoilt_cells(cells[row])[0], *values[column:]]]


@pytest.mark.parametrize("seed", seeds(3, 30))
@pytest.mark.parametrize("keyed", [with_smiles, with_alkane_names, with_another_file, with_orders])
def test_a_spoilt_table_never_exits_0(keyed, seed, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    generator = random.Random(f"{keyed.__name__} {seed}")
    headings = generator.sample(list(HEADINGS), generator.randint(2, 3))
    key_heading, keys, _, options = keyed("wiener")
    columns = [printed(keyed(HEADINGS[heading])[2]) for heading in headings]
    boiling_points = [f"{generator.uniform(80, 300):.1f}" for _ in keys]
    header = [key_heading, *headings, "BP"]
    rows = list(map(list, zip(keys, *columns, boiling_points, strict=True)))

    def status(table):
        if seed % 3 == 2:  # the molecules are the columns
            table = [[row[i] if i < len(row) else "" for row in table] for i in range(max(map(len, table)))]
        return exit_status(table, **options)

    assert status([header, *rows]) == 0
    for table in spoilt_tables(header, rows, generator):
        assert status(table) != 0, table
    if "molecules" in options:
        assert status([header, *rows[1:]]) == 2
