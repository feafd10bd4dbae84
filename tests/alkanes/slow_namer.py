"""IUPAC's rules for alkanes, applied by trying every chain. It shares no code with chemtrees."""

import re
from collections import defaultdict

import networkx as nx

STEMS = """_ meth eth prop but pent hex hept oct non dec undec dodec tridec tetradec pentadec hexadec heptadec
octadec nonadec icos""".split()  # noqa: SIM905
PLAIN = ["_", "_", "di", "tri", "tetra", *(f"{stem}a" for stem in STEMS[5:])]
COMPOUND = ["_", "_", "bis", "tris", *(f"{multiplier}kis" for multiplier in PLAIN[4:])]


def letters(name):
    return re.sub(r"[^a-z]", "", name.removeprefix("tert-"))


def citation_order(name):
    return letters(name), [int(locant) for locant in re.findall(r"\d+", name)]


def slow_name(tree, attached_at=None):
    """With round brackets only. If it is attached somewhere, the name is a substituent's."""
    chains = [path for paths in dict(nx.all_pairs_shortest_path(tree)).values() for path in paths.values()]
    chains = [chain for chain in chains if attached_at is None or attached_at in chain]
    longest = max(map(len, chains))
    name = min(candidate(tree, chain, attached_at) for chain in chains if len(chain) == longest)[-1]
    return "tert-butyl" if name == "2-methylpropan-2-yl" else name


def candidate(tree, chain, attached_at):
    rest, groups = tree.subgraph(set(tree) - set(chain)), defaultdict(list)
    for locant, atom in enumerate(chain, 1):
        for root in set(tree[atom]) - set(chain):
            groups[slow_name(rest.subgraph(nx.node_connected_component(rest, root)).copy(), root)].append(
                locant
            )
    cited = sorted(groups, key=citation_order)
    locants = [locant for group in cited for locant in groups[group]]
    own_locant = 0 if attached_at is None else chain.index(attached_at) + 1
    ending = {0: "ane", 1: "yl"}.get(own_locant, f"an-{own_locant}-yl")
    name = "-".join(prefix(group, groups[group]) for group in cited) + STEMS[len(chain)] + ending
    return own_locant, -len(locants), sorted(locants), locants, citation_order(name), name


def prefix(group, locants):
    multiplier = (COMPOUND if group[0].isdigit() else PLAIN)[len(locants)].strip("_")
    if re.search(r"\d", group) or (multiplier and group.endswith("decyl")):
        group = f"({group})"
    elif multiplier and group == "tert-butyl":
        multiplier += "-"
    return f"{','.join(map(str, locants))}-{multiplier}{group}"
