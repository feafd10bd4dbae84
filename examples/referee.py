"""Is this paper right? Check its partition, a dozen statements and a table, without knowing its structure."""

from pathlib import Path

import chemtrees as ct

output = Path("example-output/referee")
output.mkdir(parents=True, exist_ok=True)

text = Path(__file__).with_name("made_up_paper.txt").read_text(encoding="utf-8")
statements, table = text.split("# TABLE\n")

# The edge partition decides every degree-based index, so it can stand for the family.
family = ct.Family.from_partition(statements)

print(family.check_paper(statements), end="\n\n")

(output / "table.txt").write_text(table, encoding="utf-8")
print(ct.validate_table(output / "table.txt", family=family))
