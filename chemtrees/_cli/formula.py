import os
from typing import Any

import click
from click.core import ParameterSource

from chemtrees._cli.common import (
    chosen_family,
    degrees_of_the_partition,
    degrees_option,
    end_with_report,
    family_options,
    file_argument,
    output_option,
    partition_option,
    tell,
)
from chemtrees._indices.local_sums import degree_kind
from chemtrees._indices.selection import chosen_indices, named_singly
from chemtrees._writing.destination import choose_format, write


@click.command("formula")
@click.argument("family", callback=file_argument)
@click.option(
    "--index",
    metavar="NAMES",
    default="wiener",
    show_default=True,
    help="The indices, with commas between them; `chemtrees index --help` lists them. all gives each of the "
    "sixteen default indices that has a formula, and extra each of the fifteen others.",
)
@click.option(
    "--partition",
    is_flag=True,
    help="Count the edges by the degrees of their ends, and print the M-polynomial.",
)
@degrees_option
@click.option(
    "--check",
    "statements",
    metavar="STATEMENT",
    multiple=True,
    help="Prove or refute a formula, recurrence or generating function. You may repeat this option.",
)
@click.option(
    "--check-file",
    metavar="FILE",
    callback=file_argument,
    help="Check a paper: each line is a statement, or a definition such as k := n + 1.",
)
@click.option(
    "--latex", is_flag=True, help="Print LaTeX for math mode. -o FILE.tex is for the text of a paper."
)
@click.option(
    "--fit",
    is_flag=True,
    help="If no formula can be proved, fit one to built members, or test your statement on them.",
)
@family_options
@partition_option
@output_option
def command(
    family: str,
    index: str,
    partition: bool,
    degrees: str | None,
    statements: tuple[str, ...],
    check_file: str | None,
    latex: bool,
    fit: bool,
    output: str | None,
    **chain: Any,
) -> None:
    """Derive closed forms, or check those of a paper.

    FAMILY is a built-in name such as pamam (see `chemtrees families`), a repeat unit such as *CC*, or a
    rules file. A formula that is printed is proved, unless it says "fitted".

    With --check, a left side such as M1(G) says which index is meant. The exit status is 0 if the statement
    is proved or passes its test, 1 if it is wrong, and 2 if that cannot be decided.

    \b
    Example:
      chemtrees formula pamam --index zagreb1,randic
      chemtrees formula acene --check "M1(G) = 26n - 2"
    """
    from chemtrees._errors import NoFormula
    from chemtrees._formulas import printed_tables

    is_a_tex_file = choose_format(output, None, ["txt", "tex"], "txt", any_text_file=True) == "tex"
    latex |= is_a_tex_file
    chosen = chosen_family(family, **chain)
    indices = chosen_indices(index, of_a_family=True, with_symbols=True)
    is_default = click.get_current_context().get_parameter_source("index") is ParameterSource.DEFAULT
    degrees = degree_kind(degrees_of_the_partition(degrees, partition))
    if statements or check_file:
        from chemtrees._referee.papers import checked_paper, exit_status, lines_in, referee_for
        from chemtrees._referee.statements.lines import as_one_line, lines_of_a_paper

        if latex or len(indices) > 1 or (partition and not is_default):
            raise click.UsageError(
                "--check takes either one --index or --partition, and it does not write LaTeX"
            )
        for text in statements:
            if os.path.isfile(text) and "." in text:  # noqa: PTH113 (Path.is_file can raise on long text)
                raise click.UsageError(f"--check takes a statement; for a file, use --check-file {text}")
        referee = referee_for(
            chosen.members, None if is_default else indices[0].choice, partition, degrees, fit
        )
        if check_file or len(statements) > 1:
            lines = list(map(as_one_line, statements))
            lines += lines_of_a_paper(lines_in(check_file)) if check_file else []
            paper = checked_paper(referee, lines)
            report, checks = str(paper), paper.checks
        else:
            checks = [referee.verdict(*statements)]
            report = str(checks[0])
        end_with_report([report, "\n"], output, exit_status(checks))

    counts = chosen.partition_formulas(degrees) if partition else None
    if partition and is_default:
        indices = []
    formulas, lacking = [], []
    for each in indices:
        try:
            formulas.append(chosen.formula(each.choice, fit))
        except NoFormula:
            if each in named_singly(index, of_a_family=True):
                raise
            lacking.append(each.name)

    sections = []
    if counts is not None:
        sections.append(
            printed_tables.partition_latex(counts)
            if latex
            else printed_tables.partition_text(counts, degrees)
        )
    if latex and len(indices) > 1:
        sections.append(printed_tables.formulas_latex(formulas))
    elif is_a_tex_file:
        sections += map(printed_tables.formula_for_a_document, formulas)
    else:
        sections += [formula.latex() if latex else str(formula) for formula in formulas]
    write(["\n\n".join(sections), "\n"], output)
    if lacking:
        tell(f"No formula for {', '.join(lacking)}; name one with --index to see why")
