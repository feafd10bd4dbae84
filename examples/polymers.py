"""How do the Wiener index and the mean distance of common polymers grow with their length?"""

from pathlib import Path

import matplotlib.pyplot as plt

import chemtrees as ct

FOLDER = Path("example-output/polymers")
UNITS = {
    "polyethylene": "*CC*",
    "polystyrene": "*CC(*)c1ccccc1",
    "PMMA": "*CC(*)(C)C(=O)OC",
    "PET": "*OCCOC(=O)c1ccc(cc1)C(*)=O",
    "poly(p-phenylene)": "*c1ccc(*)cc1",
}
LENGTHS = [1, 2, 5, 10, 20, 50, 100, 200, 500, 1000]

figure, (left, right) = plt.subplots(1, 2, figsize=(9, 4), layout="constrained")
for name, unit in UNITS.items():
    polymer = ct.polymer(unit)
    print(f"{name:18} W(k) = {polymer.formula('wiener').expression}")
    left.loglog(LENGTHS, [polymer.wiener(k) for k in LENGTHS], "o-", label=name)
    right.loglog(LENGTHS, [polymer.index("mean_distance", k) for k in LENGTHS], "o-")
left.set(xlabel="Repeat units", ylabel="Wiener index")
right.set(xlabel="Repeat units", ylabel="Mean distance (bonds)")
left.legend()
FOLDER.mkdir(parents=True, exist_ok=True)
figure.savefig(FOLDER / "polymers.png")
print(f"Wrote {FOLDER}")
