"""What do the tree alkanes look like, and does RDKit agree with their closed forms?"""

from pathlib import Path

from rdkit import Chem

import chemtrees as ct

FOLDER = Path("example-output/tree_alkanes")
ALKANE_ORDERS = {"binomial": range(1, 5), "fibonacci": range(1, 5), "binary-fibonacci": range(1, 9)}

FOLDER.mkdir(parents=True, exist_ok=True)
for name, orders in ALKANE_ORDERS.items():
    for extension in ("smi", "sdf", "png"):
        ct.family(name).write(orders, FOLDER / f"{name}.{extension}")

    # Read the file back, so that RDKit judges what was really written.
    for k, record in zip(orders, ct.read_molecules(FOLDER / f"{name}.sdf"), strict=True):
        closed_form = ct.family(name).wiener(k)
        by_rdkit = int(Chem.GetDistanceMatrix(record.mol).sum()) // 2
        verdict = "confirmed" if by_rdkit == closed_form else f"but RDKit gives {by_rdkit}"
        print(f"{record.name:20} {record.fields['formula']:8} W = {closed_form:<5} {verdict}")
print(f"Wrote {FOLDER}")
