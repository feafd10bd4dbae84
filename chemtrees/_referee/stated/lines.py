"""Find the lines of a paper that state its edge partition."""

import re

from chemtrees._errors import ChemtreesError, brief
from chemtrees._indices.names import meanings_of
from chemtrees._notes import warn_of
from chemtrees._referee.definitions import Definitions
from chemtrees._referee.statements.equations import read_statement
from chemtrees._referee.statements.lines import is_a_table, lines_of_a_paper
from chemtrees._referee.statements.mentions import Mention, Vocabulary


def lines_with_counts(text: str) -> list[str]:
    """Definitions, tables and statements about an index are left out, with a note. Other lines are kept."""
    lines = lines_of_a_paper(text.splitlines())
    kept = []
    definitions = Definitions((None, None), {})
    order_definition = None
    for line in lines:
        if re.match(r"[kmn] ?:=", line):
            order_definition = line
        elif with_this_one := definitions.after(line):
            definitions = with_this_one
        elif not (is_a_table(line) or _states_an_index(line, definitions)):
            if order_definition:
                raise ChemtreesError(
                    f"{brief(order_definition)} does not apply to a partition; put it below the counts"
                )
            kept.append(line)
    if not kept:
        raise ChemtreesError("it has no count such as m(2,3) = 4n - 4, and no M-polynomial")
    if len(kept) < len(lines):
        note = f"{len(kept)} of the {len(lines)} lines are edge counts, and the family is made from those"
        warn_of("not counts", note, "partition")
    return kept


def is_about_an_index(mention: Mention) -> bool:
    if mention.is_between_bars:
        return mention.name in ("V", "E")
    # Without a graph, the m of m(23) and the E of E_{23} may be a class of edges.
    may_be_a_class = mention.name in ("m", "E", "e", "N") and not mention.graph
    return bool(meanings_of(mention.name)) and not may_be_a_class


def _states_an_index(line: str, definitions: Definitions) -> bool:
    try:
        statement = read_statement(line, "", Vocabulary(frozenset(definitions.names), expects_classes=True))
    except ChemtreesError:  # it may make sense with the other lines, or else it is refused with them
        return False
    indices = [name for name, meaning in definitions.names.items() if not isinstance(meaning, tuple)]
    mentions = [group.mention for group in statement.groups]
    return all(mention and (mention.name in indices or is_about_an_index(mention)) for mention in mentions)
