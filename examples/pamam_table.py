"""What would a paper on PAMAM's degree-based indices hold? Its edge partition, formulas and plot."""

from pathlib import Path

import matplotlib.pyplot as plt
import sympy

import chemtrees as ct

FOLDER = Path("example-output/pamam_table")
INDICES = ["zagreb1", "zagreb2", "randic", "abc", "geometric_arithmetic", "sombor", "harmonic", "forgotten"]
GENERATIONS = range(11)

pamam = ct.family("pamam")
formulas = [*pamam.partition_formulas().values(), *map(pamam.formula, INDICES)]
rows = []
for formula in formulas:
    print(f"{formula.index:21} {formula.expression}")
    label = formula.index.replace("_", " ")
    rows.append(rf"{label} & ${sympy.latex(formula.expression)}$ \\")

figure, axes = plt.subplots(figsize=(6, 4), layout="constrained")
for index in INDICES:
    axes.semilogy(GENERATIONS, [pamam.index(index, k) for k in GENERATIONS], "o-", label=index, markersize=3)
axes.set(xlabel="Generation", ylabel="Value")
axes.legend(ncols=2, fontsize="small")

FOLDER.mkdir(parents=True, exist_ok=True)
figure.savefig(FOLDER / "pamam_table.png")
(FOLDER / "table.tex").write_text("\n".join([r"\begin{tabular}{ll}", *rows, r"\end{tabular}", ""]))
print(f"Wrote {FOLDER}")
