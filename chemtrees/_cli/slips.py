"""Catch the usual slips on the command line before a command runs, and point the way."""

import difflib
import re
from copy import copy

import click

from chemtrees._errors import plain_name
from chemtrees._families.catalog import BUILT_INS, LATTICES

_ORDERS = re.compile(r"-?[0-9][-0-9.,x ]*")
_OTHER_WORDS = {
    "draw": "chemtrees generate FAMILY ORDERS -o picture.png",
    "plot": "chemtrees index FAMILY ORDERS -o plot.png",
    "check": "chemtrees formula FAMILY --check STATEMENT for a formula, "
    "or chemtrees validate --results FILE for a table",
    "name": "chemtrees isomers CARBONS --names, or chemtrees generate FAMILY ORDERS --names",
    "wiener": "chemtrees describe --smiles SMILES --index wiener, or chemtrees index FAMILY ORDERS",
}


def refuse_other_words(name: str, context: click.Context) -> None:
    if name in _OTHER_WORDS:
        raise click.UsageError(f"there is no command {name!r}; use {_OTHER_WORDS[name]}", context)


def _refuse_unknown_options(command: click.Command, arguments: list[str], parent: click.Context) -> None:
    """Click cannot do this where an order may be negative: it must then let every unknown option through."""
    context = click.Context(command, parent, command.name)
    options = {flag: p for p in command.get_params(context) if isinstance(p, click.Option) for flag in p.opts}
    positional = [p.name or "" for p in command.params if isinstance(p, click.Argument)]
    words = iter(arguments)
    for word in words:
        if word == "--" or word in context.help_option_names:
            return
        flag, has_value, _ = word.partition("=")
        if flag in options:
            if not (options[flag].is_flag or has_value):
                next(words, None)
            continue
        if not re.match(r"--|-[A-Za-z]|-3d$", flag):
            continue
        name = flag.lstrip("-")
        is_positional = name in positional or f"{name}s" in positional
        if flag[:2] in options and not (is_positional or f"--{name}" in options):
            continue  # a short option with its value, as in -otrees.sdf
        if is_positional:
            example = next(line for line in (command.help or "").splitlines() if " chemtrees " in line)
            raise click.UsageError(
                f"there is no option {flag}; give its value alone, as in: {example.strip()}", context
            )
        if name in _formats_of(options):
            raise click.UsageError(f"there is no option {flag}; use --format {name}", context)
        nearest = difflib.get_close_matches(f"--{name.lower()}", options, n=1, cutoff=0.7)
        raise click.NoSuchOption(flag, possibilities=nearest, ctx=context)


def _formats_of(options: dict[str, click.Option]) -> list[str]:
    choice = options["--format"].type if "--format" in options else None
    return list(choice.choices) if isinstance(choice, click.Choice) else []


def _is_built_in(name: str) -> bool:
    return plain_name(name) in map(plain_name, [*BUILT_INS, *LATTICES])


def _advice_on(command: str, words: dict[str, str], surplus: list[str], papers: object) -> str | None:
    """What to type instead, if the positional `words` or the `surplus` ones show a usual slip."""
    family, orders, tool = (words.get(name, "") for name in ("family", "orders", "tool"))
    if orders and _ORDERS.fullmatch(family) and not _ORDERS.fullmatch(orders):
        return f"the family comes first: chemtrees {command} {orders} {family}"
    if orders and _is_built_in(family + orders):
        return f"put a hyphen in the name, as in {family}-{orders}"
    if _is_built_in(orders):
        return f"put a comma and no space between families, as in {family},{orders}"
    if surplus and all(word.isdigit() for word in [orders, *surplus]):
        return f"put commas and no spaces between orders, as in {','.join([orders, *surplus])}"
    name, _, order = family.rpartition("-")
    if command in ("generate", "index") and not orders and _is_built_in(name) and _ORDERS.fullmatch(order):
        return f"put a space between the family and its order, as in {name} {order}"
    if tool.endswith(".py") and len(surplus) == 1:
        return f"join the file and the function with a colon, as in {tool}:{surplus[0]}"
    if isinstance(papers, list) and not family:
        return f"name the family too, or use the paper's own partition: {papers[0]} --from-partition"
    return None


def without_slips(command: click.Command, arguments: list[str], context: click.Context) -> list[str]:
    """The arguments, with the lists of a repeated --index joined. Click would keep only the last."""
    _refuse_unknown_options(command, arguments, context)
    probe = copy(command)
    probe.params = list(map(copy, command.params))
    single = [p for p in probe.params if isinstance(p, click.Option) and not (p.multiple or p.is_flag)]
    for option in single:
        option.multiple = True
    probing = click.Context(probe, context, command.name, resilient_parsing=True, **command.context_settings)
    given, surplus, _ = probe.make_parser(probing).parse_args(list(arguments))

    words = {name: value for name, value in given.items() if isinstance(value, str)}
    if advice := _advice_on(command.name or "", words, surplus, given.get("check_file")):
        raise click.UsageError(advice, probing)
    joined = []
    for option in single:
        values, flag = list(dict.fromkeys(given.get(option.name or "", ()))), option.opts[-1]
        if len(values) > 1 and flag != "--index":
            raise click.UsageError(
                f"{flag} is given as {values[0]!r} and as {values[1]!r}; give it once", probing
            )
        if len(values) > 1:
            joined.append(f"{flag}={','.join(values)}")
    end = arguments.index("--") if "--" in arguments else len(arguments)
    return [*arguments[:end], *joined, *arguments[end:]]
