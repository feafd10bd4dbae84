"""Find the lines of a paper that state its edge partition. No line that may be a count is left out."""

import re

from chemtrees._errors import ChemtreesError, brief, prefixed
from chemtrees._expressions.parser import limit_length
from chemtrees._indices.names import meanings_of
from chemtrees._referee.definitions import Definitions
from chemtrees._referee.statements.equations import read_statement
from chemtrees._referee.statements.lines import A_TABLE, Line, count_in, lines_of_a_paper
from chemtrees._referee.statements.mentions import Mention
from chemtrees._referee.statements.remarks import without_remarks

FORMS = "give counts such as m(2,3) = 4n - 4, or an M-polynomial such as M(G;x,y) = 6x^2y^2 + (4n-4)x^2y^3"


def lines_with_counts(text: str) -> list[str]:
    """Definitions, tables of values and statements about an index are left out."""
    kept = []
    definitions = Definitions((None, None), {})
    order_definition = None
    for line in lines_of_a_paper(text.splitlines()):
        if re.search(r"(?<![\w}])[kmn] ?:=", line.text):
            order_definition = line.text
        elif with_this_one := definitions.after(line.text):
            definitions = with_this_one
        elif not line.claims_nothing and _may_have_counts(line, definitions):
            if order_definition:
                raise ChemtreesError(
                    f"{brief(order_definition)} does not apply to a partition; put it below the counts"
                )
            kept.append(line.text)
    if not kept:
        raise ChemtreesError("it has no count such as m(2,3) = 4n - 4, and no M-polynomial")
    return kept


def is_about_an_index(mention: Mention) -> bool:
    # Without a graph, |E(2)| and n(2,3) may be mistyped counts.
    if mention.name in ("m", "n", "E") and not mention.graph and (mention.orders or mention.arguments):
        return False
    return mention.name in ("V", "E") if mention.is_between_bars else bool(meanings_of(mention.name))


def _may_have_counts(line: Line, definitions: Definitions) -> bool:
    with prefixed(f"cannot read line {line.number} of the partition, {brief(line.text)}: "):
        limit_length(line.text)
        if line.refusal == A_TABLE:
            if count_in(line.text.partition("\n")[2]):
                raise ChemtreesError(
                    "these rows may be counts of edges or a table of values; if they are counts, delete "
                    "their heading, and otherwise move them to a file of their own"
                )
            return False
        claimed = without_remarks(line.text, "")[0].strip("; ")
        if claimed and not re.search(r"[=<>≡]|x.*y|\b(?:even|odd|otherwise)\b", claimed):
            raise ChemtreesError(f"it is not one pair of degrees with one count; {FORMS}")
        if line.refusal:
            raise ChemtreesError(line.refusal)
    try:
        statement = read_statement(line.text, "", frozenset(definitions.names))
    except ChemtreesError:  # it may make sense with the other lines, or else it is refused with them
        return True
    indices = [name for name, meaning in definitions.names.items() if not isinstance(meaning, tuple)]
    mentions = [group.mention for group in statement.groups]
    return not all(
        mention and (mention.name in indices or is_about_an_index(mention)) for mention in mentions
    )
