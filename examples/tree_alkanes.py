"""What do the tree alkanes look like, and does RDKit agree with their closed forms?"""

from pathlib import Path

import chemtrees as ct

FOLDER = Path("example-output/tree_alkanes")
ALKANE_ORDERS = {"binomial": range(1, 5), "fibonacci": range(1, 5), "binary-fibonacci": range(1, 9)}

FOLDER.mkdir(parents=True, exist_ok=True)
for name, orders in ALKANE_ORDERS.items():
    for extension in ("sdf", "png", "tex"):  # molecules, a picture, and a table with their SMILES
        ct.family(name).write(orders, FOLDER / f"{name}.{extension}")
    for row in ct.compare(name, orders):
        verdict = "confirmed" if row.rdkit == row.closed_form else f"but RDKit gives {row.rdkit}"
        member, formula = f"{name}-{row.order}", f"C{row.atoms if row.atoms > 1 else ''}H{2 * row.atoms + 2}"
        print(f"{member:20} {formula:8} W = {row.closed_form:<5} {verdict}")
print(f"Wrote {FOLDER}")
