"""Which alkanes have the least and the greatest index, and do two bounds hold for all alkanes?"""

from pathlib import Path

import matplotlib.pyplot as plt

import chemtrees as ct

FOLDER = Path("example-output/extremal_alkanes")
ALKANE_ORDERS = {"binomial": range(2, 5), "fibonacci": range(3, 5), "binary-fibonacci": range(3, 9)}
FOLDER.mkdir(parents=True, exist_ok=True)

alkanes, labels = [], []
for index in ("wiener", "zagreb2", "randic", "abc"):
    for word, extreme in zip(("least", "greatest"), ct.extremes(12, index), strict=True):
        alkanes.append(next(extreme.smiles()))
        ties = "no other isomer" if extreme.count == 1 else f"one of {extreme.count} isomers"
        labels.append(f"{word} {index} = {extreme.value:.5g}\n{ties}")
ct.draw(alkanes, labels, columns=4).save(FOLDER / "extremal_alkanes.png")

# There are about 10^20 isomers with 55 carbons, and none of them is listed.
sizes = range(4, 56)
least, greatest = zip(*([extreme.value for extreme in ct.extremes(n, "wiener")] for n in sizes), strict=True)
figure, axes = plt.subplots(layout="constrained")
axes.fill_between(sizes, least, greatest, color="0.85", label="all alkanes")
for (name, orders), marker in zip(ALKANE_ORDERS.items(), "s^o", strict=True):
    rows = ct.family(name).table(orders, "size,wiener")
    axes.plot([row["size"] for row in rows], [row["wiener"] for row in rows], marker, mfc="none", label=name)
axes.set(xlabel="carbons", ylabel="Wiener index", yscale="log")
axes.legend()
figure.savefig(FOLDER / "wiener_range.png")

print(ct.check_bound("M2 <= 8n - 24", range(5, 101)), end="\n\n")
print(ct.check_bound("ABC <= 0.78n", range(5, 101)), end="\n\n")  # no list of isomers could reach its fault
print(f"Wrote {FOLDER}")
