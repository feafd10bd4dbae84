"""Find the column that holds a table's molecules, as structures or as the names of alkanes."""

from chemtrees._reading.tables.alkane_names import table_of_alkane_names
from chemtrees._reading.tables.layout import TableLayout, decide_layout
from chemtrees._reading.tables.rows import Table
from chemtrees._reading.tables.structure_column import NoStructureColumn


def table_of_molecules(
    table: Table, wanted_structures: str | None, wanted_names: str | None = None
) -> tuple[Table, TableLayout]:
    """The table as its rows are to be read, with its layout.

    Raises `NoStructureColumn` if it has no molecules. Its rows are then still unread.
    """
    if wanted_structures and (by_names := table_of_alkane_names(table, wanted_structures)):
        return by_names
    try:
        return table, decide_layout(table, wanted_structures, wanted_names)
    except NoStructureColumn:
        if not wanted_structures and (by_names := table_of_alkane_names(table)):
            return by_names
        raise
