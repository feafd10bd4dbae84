"""Which index follows the boiling points of the 18 octanes best? This is the usual test of a new index.

The measured values come from the `chemicals` package, where each octane is found by its name.
"""

import pandas as pd
from chemicals import CAS_from_any, Tb

import chemtrees as ct

table = pd.DataFrame(ct.isomer_table(8, "all", names=True)).set_index("name")
table["boiling point"] = [Tb(CAS_from_any(name)) - 273.15 for name in table.index]
shown = table[["wiener", "polarity", "randic", "balaban_j", "boiling point"]]
print(shown.round(3).to_string(index_names=False))

correlations = table.corr(numeric_only=True)["boiling point"].drop("boiling point")
print("\nCorrelation with the boiling point, strongest first:")
print(correlations.sort_values(key=abs, ascending=False).to_string(float_format="{:+.3f}".format))
