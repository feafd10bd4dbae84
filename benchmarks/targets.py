"""Each target beside its peer. Every function runs in a scratch folder, and yields rows of the table."""

import csv
import math
import random
import shutil
import statistics
import subprocess
from itertools import cycle, islice
from pathlib import Path

import gmpy2
import igraph
import networkx
import numpy
import openclatura
from measure import CHEMTREES, PYTHON, Row, best, faster, flat_memory, memory, process, same, within
from rdkit import Chem, RDConfig, rdBase
from rdkit.Chem import Descriptors, rdDepictor, rdDistGeom, rdForceFieldHelpers

import chemtrees as ct
from chemtrees._families.catalog import BUILT_INS
from chemtrees._indices.names import PROGRAM_HEADINGS
from chemtrees._indices.selection import index_of
from chemtrees._indices.table import EXTRA_INDICES, INDICES, KIER_HALL_INDICES
from chemtrees.paper import figure_4

EXAMPLES = Path(__file__).resolve().parent.parent / "examples"
BINARY = ct.family("binary-fibonacci")
# Our index, and mordred's module and name for it.
MORDRED = {
    "wiener": ("WienerIndex", "WPath"),
    "polarity": ("WienerIndex", "WPol"),
    "balaban_j": ("BalabanJ", "BalabanJ"),
    "eccentric_connectivity": ("EccentricConnectivityIndex", "ECIndex"),
    "diameter": ("TopologicalIndex", "Diameter"),
    "radius": ("TopologicalIndex", "Radius"),
    "zagreb1": ("ZagrebIndex", "Zagreb1"),
    "zagreb2": ("ZagrebIndex", "Zagreb2"),
    "abc": ("ABCIndex", "ABC"),
}
NAUTY = shutil.which("nauty-gentreeg") or shutil.which("gentreeg")
MORDRED_COMMAND = [
    PYTHON,
    "-m",
    "mordred",
    "-q",
    "-p",
    1,
    *(f"-d{module}" for module in dict(MORDRED.values())),
]


def by_matrix(mol):
    return int(Chem.GetDistanceMatrix(mol, force=True).sum()) // 2


def closed_forms():
    fibonacci = ct.family("fibonacci")
    (ours, value), (theirs, expected) = (
        best(lambda: fibonacci.wiener(10_000), 50),
        best(lambda: figure_4(10_000)),
    )
    same(value, expected)
    yield faster("Fibonacci W at order 10,000", "the paper's Figure 4", ours, theirs, 1000)

    ours, value = best(lambda: fibonacci.wiener(10**6), 20)
    same(value, ct.Family.parse("\n".join(BUILT_INS["fibonacci"].rules)).wiener(10**6))
    floor, _ = best(lambda: gmpy2.fib(2 * 10**6), 20)
    yield within("Fibonacci W at order 1,000,000", "`gmpy2.fib(2_000_000)`", ours, floor, 2.5)

    rules = "\n".join(BUILT_INS["binary-fibonacci"].rules)
    ours, value = best(lambda: ct.Family.parse(rules).wiener(10**6), 10)
    theirs, expected = best(lambda: BINARY.wiener(10**6), 10)
    same(value, expected)
    yield within(
        "Binary Fibonacci from rules, order 1,000,000", "its hand-derived closed form", ours, theirs, 20
    )


def structures():
    def by_rdkit():
        mol = BINARY.mol(14)
        rdDepictor.Compute2DCoords(mol)
        return Chem.MolToMolBlock(mol)

    ours, block = best(lambda: BINARY.molfile(14))
    theirs, expected = best(by_rdkit, 1)
    same(*(Chem.MolToSmiles(Chem.MolFromMolBlock(text), isomericSmiles=False) for text in (block, expected)))
    yield faster("Molfile of 986 atoms", "RDKit's default layout", ours, theirs, 10)

    ours, block = best(lambda: ct.polymer("*c1ccc(*)cc1").molfile(10_000))
    theirs, _ = best(lambda: Chem.MolToMolBlock(Chem.MolFromMolBlock(block, sanitize=False)))
    yield within("Molfile of 10,000 phenylenes", "RDKit reading and writing it", ours, theirs, 3)

    run = process(*CHEMTREES, "generate", BINARY.name, 28, output="big.smi")
    smiles = Path("big.smi").read_text().split()[0]
    theirs, mol = best(lambda: Chem.MolFromSmiles(smiles, sanitize=False))
    same(ct.wiener_index(mol), BINARY.wiener(28))
    yield within(
        "`generate` SMILES of 832,039 carbons", "RDKit parsing it unsanitised", run.seconds, theirs, 1
    )
    yield memory("The same, peak memory", run, 200)

    log = subprocess.run(
        [PYTHON, "-X", "importtime", *CHEMTREES[1:], "--help"], capture_output=True, text=True
    )
    heavy = {"rdkit", "networkx", "sympy"} & set(log.stderr.split())
    yield Row(
        "`--help` importing rdkit, networkx or sympy", "", ", ".join(heavy) or "none", "none", not heavy
    )


def three_dimensions():
    pamam = ct.family("pamam")
    (third, block), (sixth, _) = (
        best(lambda k=k: pamam.molfile(k, hydrogens=True, three_d=True)) for k in (3, 6)
    )
    mol, parameters = Chem.AddHs(pamam.mol(3)), rdDistGeom.ETKDGv3()
    parameters.randomSeed, parameters.useRandomCoords = 1947, True
    theirs, conformer = best(lambda: rdDistGeom.EmbedMolecule(mol, parameters), 1)
    same((conformer, mol.GetNumAtoms()), (0, Chem.MolFromMolBlock(block, removeHs=False).GetNumAtoms()))
    yield faster("PAMAM generation 3 in 3D", "RDKit's ETKDG", third, theirs, 20)
    yield within("PAMAM generation 6 in 3D", "generation 3", sixth, third, 12)


def tubes():
    importing = process(PYTHON, "-c", "import rdkit.Chem, networkx").seconds
    small = process(*CHEMTREES, "generate", "armchair-tube", "6x6", "-o", "t.xyz").seconds
    same(Path("t.xyz").read_text().split()[0], str(96 + 24))
    yield within("`generate armchair-tube 6x6 -o t.xyz`", "importing rdkit and networkx", small, importing, 4)

    tube = ct.family("zigzag-tube")
    (large, _), (tenth, _) = (best(lambda n=n: tube.write((10, n), "t.xyz")) for n in (499, 49))
    yield within("A tube of 10,000 carbons in 3D", "a tenth of the carbons", large, tenth, 15)


def single_molecules():
    mol = BINARY.mol(14)
    (ours, value), (theirs, expected) = best(lambda: ct.wiener_index(mol), 20), best(lambda: by_matrix(mol))
    same(value, expected)
    yield faster("`wiener_index`, 986 atoms", "RDKit's matrix", ours, theirs, 200)

    mol, graph = BINARY.mol(20), igraph.Graph(list(BINARY.graph(20).edges))
    (ours, value), (theirs, mean) = best(lambda: ct.wiener_index(mol), 10), best(graph.average_path_length)
    same(value, round(mean * math.comb(graph.vcount(), 2)))
    yield faster("`wiener_index`, 17,710 atoms", "igraph", ours, theirs, 40)

    times = {}
    for size in (10**4, 10**5, 10**6):
        chain = Chem.MolFromSmiles("C" * size, sanitize=False)
        times[size], value = best(lambda chain=chain: ct.wiener_index(chain))
        same(value, math.comb(size + 1, 3))
    for size in (10**5, 10**6):
        yield within(
            f"`wiener_index`, {size:,} atoms", "a tenth of the atoms", times[size], times[size // 10], 15
        )


def drug_like_molecules():
    records = ct.read_molecules(Path(RDConfig.RDDataDir, "NCI", "first_5K.smi"))
    mols = [r.mol for r in records if r.mol and "." not in r.smiles and 27 <= r.mol.GetNumAtoms() <= 33]

    def each(function):
        seconds, values = best(lambda: [function(mol) for mol in mols], 30)
        return seconds / len(mols), values

    ours, values = each(ct.wiener_index)
    theirs, expected = each(lambda mol: Chem.GetDistanceMatrix(mol, force=True).sum() / 2)
    same(values, expected)
    yield within("One `wiener_index`, about 30 atoms", "RDKit's one-line recipe", ours, theirs, 1.6)

    ct.register_with_rdkit()
    sixteen = [(name, getattr(Descriptors, name)) for name in ct.describe("C")]
    ours, values = each(lambda mol: {name: descriptor(mol) for name, descriptor in sixteen})
    theirs, expected = each(ct.describe)
    same(values, expected)
    yield within("The sixteen plug-in descriptors", "one `describe`", ours, theirs, 2.5)


def many_molecules():
    lines = Path(RDConfig.RDDataDir, "NCI", "first_5K.smi").read_text().splitlines(keepends=True)
    for count in (50_000, 500_000):
        Path(f"{count}.smi").write_text("".join((lines * (count // len(lines) + 1))[:count]))
    describe = [*CHEMTREES, "describe", "--index", ",".join(MORDRED)]
    ours = process(*describe, "50000.smi", output="ours.csv")
    mordred = process(*MORDRED_COMMAND, "50000.smi", output="theirs.csv", repeats=1)
    theirs = {row["name"]: row for row in csv.DictReader(Path("theirs.csv").read_text().splitlines())}
    for row in csv.DictReader(Path("ours.csv").read_text().splitlines()):
        for index, (_, name) in MORDRED.items() if not row["error"] else ():
            same(math.isclose(float(row[index]), float(theirs[row["name"]][name])), True)
    task = "`describe`, 50,000 molecules, nine indices"
    yield faster(task, "mordred's command line", ours.seconds, mordred.seconds, 4)
    parse = "from rdkit import Chem\nfor line in open('50000.smi'): Chem.MolFromSmiles(line)"
    parsing = process(PYTHON, "-c", parse).seconds
    yield within(task, "RDKit only parsing them", ours.seconds, parsing, 2.5)
    everything = process(*CHEMTREES, "describe", "50000.smi", "--index", "all,extra", repeats=2).seconds
    yield within(
        "`describe --index all,extra`, 50,000 molecules", "RDKit only parsing them", everything, parsing, 7
    )
    nine = [name for name in EXTRA_INDICES if INDICES[name].term]
    with_nine, sixteen = (
        process(*CHEMTREES, "describe", "50000.smi", "--index", ",".join(["all", *more]), repeats=2).seconds
        for more in (nine, [])
    )
    yield within("`describe`, the sixteen and nine by degrees", "the sixteen alone", with_nine, sixteen, 1.3)
    ten = "ABC4,GA5,ZC2,MN,zagreb2:reverse,zagreb1:revan,PM1,randic:product,zagreb1:entropy,zagreb1:coindex"
    with_ten = process(*CHEMTREES, "describe", "50000.smi", "--index", f"all,{ten}", repeats=2).seconds
    yield within(
        "`describe`, the sixteen and ten with modifiers", "the sixteen alone", with_ten, sixteen, 1.6
    )
    large = process(*describe, "500000.smi", repeats=1)
    yield flat_memory("`describe` memory, 500,000 records", "50,000 records", large, ours)


def transformer():
    from mordred import Calculator, descriptors

    from chemtrees.sklearn import TopologicalIndices

    records = ct.read_molecules(Path(RDConfig.RDDataDir, "NCI", "first_5K.smi"))
    mols = [record.mol for record in records if record.mol and "." not in record.smiles]
    names = [name for _, name in MORDRED.values()]
    calculator = Calculator([d for d in Calculator(descriptors).descriptors if str(d) in names])
    ours, matrix = best(lambda: TopologicalIndices(list(MORDRED)).transform(mols))
    theirs, frame = best(lambda: calculator.pandas(mols, nproc=1, quiet=True), 2)
    same(numpy.allclose(matrix, frame[names].to_numpy(float)), True)
    yield faster(
        "The transformer, nine indices of 4,854 molecules", "mordred's `Calculator.pandas`", ours, theirs, 5
    )


def kier_hall():
    """mordred would take many minutes, so it is timed on every 25th molecule."""
    from mordred import Calculator, descriptors

    records = ct.read_molecules(Path(RDConfig.RDDataDir, "NCI", "first_5K.smi"))
    mols = list(islice(cycle([r.mol for r in records if r.mol and "." not in r.smiles]), 50_000))
    names = [PROGRAM_HEADINGS[index_of(name).standard].split()[0] for name in KIER_HALL_INDICES]
    calculator = Calculator([d for d in Calculator(descriptors).descriptors if str(d) in names])
    ours, rows = best(lambda: list(ct.describe_many(mols, "kier_hall")), 2)
    theirs, frame = best(lambda: calculator.pandas(mols[::25], nproc=1, quiet=True), 1)
    matrix = numpy.array([[row[name] for name in KIER_HALL_INDICES] for row in rows[::25]], dtype=float)
    same(numpy.allclose(matrix, frame[names].to_numpy(float), equal_nan=True), True)
    task = "`describe_many`, `kier_hall` of 50,000 molecules"
    yield faster(task, "mordred, scaled up from 2,000 of them", ours, 25 * theirs, 5)


def ring_systems():
    def beside_igraph(graph):
        ours, value = best(lambda: ct.wiener_index(graph), 5)
        theirs, mean = best(igraph.Graph.from_networkx(graph).average_path_length)
        same(value, round(mean * math.comb(len(graph), 2)))
        return ours, theirs

    benzenoids = {
        "`hexagonal_lattice_graph(80, 80)`": networkx.hexagonal_lattice_graph(80, 80),
        "the graph of `circumcoronene` 45": ct.family("circumcoronene").graph(45),
        "the graph of a 2,000-ring acene": ct.family("acene").graph(2_000),
    }
    for name, graph in benzenoids.items():
        yield faster(f"`wiener_index`, {name}", "igraph", *beside_igraph(graph), 15)
    tube = ct.family("zigzag-tube").graph((40, 100))  # the cut method does not apply, so it is searched
    yield within("`wiener_index`, the graph of `zigzag-tube` 40x100", "igraph", *beside_igraph(tube), 2)


def large_sheets():
    peer = "importing rdkit and networkx"
    importing = process(PYTHON, "-c", "import rdkit.Chem, networkx", repeats=5).seconds
    k = 200
    run = process(*CHEMTREES, "index", "circumcoronene", k, output="value")
    same(int(Path("value").read_text()), (164 * k**5 - 30 * k**3 + k) // 5)
    yield within("`index circumcoronene 200` (240,000 atoms)", peer, run.seconds, importing, 12)
    yield memory("The same, peak memory", run, 1000)

    k = 150
    command = [*CHEMTREES, "index", "circumcoronene", k, "--index", "size,M1", "--format", "csv"]
    run = process(*command, output="values")
    (row,) = csv.DictReader(Path("values").read_text().splitlines())
    same((int(row["size"]), int(row["M1"])), (6 * k**2, 54 * k**2 - 30 * k))
    yield within("`index circumcoronene 150 --index size,M1`", peer, run.seconds, importing, 6)

    rim = 20_000
    wheel = f"networkx.wheel_graph({rim + 1})"
    script = f"import chemtrees, networkx; print(chemtrees.describe({wheel}, 'ZC2')['ZC2'])"
    run = process(PYTHON, "-c", script, output="value", repeats=1)
    same(int(Path("value").read_text()), rim * (rim - 3) ** 2)
    yield memory("`ZC2` of a wheel with 20,000 spokes, peak memory", run, 300)


def audit():
    nci = Path(RDConfig.RDDataDir, "NCI", "first_5K.smi")
    process(*MORDRED_COMMAND, nci, output="mordred.csv", repeats=1)
    header, *rows = csv.reader(Path("mordred.csv").read_text().splitlines())
    smiles = dict(reversed(line.split()) for line in nci.read_text().splitlines())
    rows = list(islice(cycle(rows), 50_000))
    Path("audited.smi").write_text("".join(f"{smiles[row[0]]} {row[0]}\n" for row in rows))

    judged = [*MORDRED, "modified_zagreb2"]

    def audited(table, *flags):
        """It exits 1, for the sentinel that mordred gives a salt."""
        command = [*CHEMTREES, "validate", "--results", table, *flags]
        run = process(*command, output="report", repeats=1, status=1)
        same(Path("report").read_text().count(" agree"), len(judged))
        return run

    def write(name, more_headings, more_cells):
        with Path(name).open("w", newline="") as file:
            csv.writer(file).writerow([*header, *more_headings])
            csv.writer(file).writerows([*row, *more_cells(row)] for row in rows)

    write("named.csv", [], lambda row: [])
    write("narrow.csv", ["smiles"], lambda row: [smiles[row[0]]])
    noise = [f"{random.Random(number).random():.4f}" for number in range(1_000)]
    write("wide.csv", ["smiles", *(f"d{n}" for n in range(1_000))], lambda row: [smiles[row[0]], *noise])

    # In turns, since the machine's speed drifts.
    describe = [*CHEMTREES, "describe", "--index", ",".join(judged), "audited.smi"]
    turns = [
        (
            process(*describe, repeats=1),
            audited("narrow.csv"),
            audited("named.csv", "--molecules", "audited.smi"),
        )
        for _ in range(3)
    ]
    describing, narrow, named = map(min, zip(*turns, strict=True))
    task = "`validate --results`, 50,000 rows of mordred's, ten judged columns"
    yield within(task, "`describe` of those ten", narrow.seconds, describing.seconds, 2)
    yield within(
        "The same, with `--molecules`", "`describe` of those ten", named.seconds, describing.seconds, 2
    )
    wide = audited("wide.csv")
    yield flat_memory("Its memory, with 1,000 more columns", "without them", wide, narrow)


def rings():
    polystyrene = ct.polymer("*CC(*)c1ccccc1")
    mol, graph = polystyrene.mol(3_500), igraph.Graph(list(polystyrene.graph(3_500).edges))
    (ours, value), (theirs, mean) = best(lambda: ct.wiener_index(mol), 5), best(graph.average_path_length, 1)
    same(value, round(mean * math.comb(graph.vcount(), 2)))
    yield faster("`wiener_index`, polystyrene of 28,000 atoms", "igraph", ours, theirs, 40)

    times = {}
    for units in (1_250, 12_500, 125_000):
        smiles = "CC(c1ccccc1)" * units
        times[units], value = best(lambda smiles=smiles: ct.wiener_index(smiles), 2)
        same(value, polystyrene.wiener(units))
    for units in (12_500, 125_000):
        task = f"`wiener_index`, polystyrene SMILES of {8 * units:,} atoms"
        yield within(task, "a tenth of the atoms", times[units], times[units // 10], 15)

    # Units made from RDKit's NCI set, with a star on the first atom and on the last.
    lines = Path(RDConfig.RDDataDir, "NCI", "first_5K.smi").read_text().split()[::2]
    with rdBase.BlockLogs():
        units = [f"*{line}*" for line in lines if "." not in line and Chem.MolFromSmiles(f"*{line}*")]
    Path("units.smi").write_text("\n".join(units[:300]))
    describe = [*CHEMTREES, "describe", "units.smi", "--strict", "--index", "wiener,zagreb1", "--repeat"]
    long, short = (process(*describe, repeat).seconds for repeat in (10**6, 10))
    yield within("`describe --repeat 1000000`, 300 units", "`--repeat 10`", long, short, 3)

    sixteen, alone = (
        process(
            *CHEMTREES, "describe", "units.smi", "--strict", "--repeat", 10**6, "--index", names, repeats=2
        )
        for names in ("all", "wiener")
    )
    yield within("The same, all sixteen indices", "`wiener` alone", sixteen.seconds, alone.seconds, 15)
    yield memory("Its peak memory", sixteen, 1000)


def validation():
    seconds, run = best(
        lambda: subprocess.run([*CHEMTREES, "validate", "rdkit"], capture_output=True, text=True), 1
    )
    same("200000001" in run.stdout and "timed out" not in run.stdout, True)
    yield Row("`validate rdkit`", "", f"{seconds:.0f} s", "< 60 s", seconds < 60)


def quick_validation():
    importing = process(PYTHON, "-c", "import rdkit.Chem, networkx", repeats=5).seconds
    # It exits 1, for the number that RDKit's recipe gives a salt.
    command = [*CHEMTREES, "validate", f"{EXAMPLES / 'my_wiener.py'}:wiener", "--quick"]
    ours = process(*command, output="report", repeats=5, status=1).seconds
    same("right on every connected molecule" in Path("report").read_text(), True)
    yield within("`validate --quick`, RDKit's recipe", "importing rdkit and networkx", ours, importing, 5)


def formulas():
    slowest = max(process(*CHEMTREES, "formula", name).seconds for name in BUILT_INS)
    importing = process(PYTHON, "-c", "import sympy").seconds
    yield within("`formula`, the slowest built-in family", "`import sympy`", slowest, importing, 5)

    everything = process(*CHEMTREES, "formula", "pamam", "--index", "all,extra").seconds
    yield within("`formula pamam --index all,extra`", "`import sympy`", everything, importing, 10)
    everything = process(*CHEMTREES, "formula", "acene", "--index", "all,extra").seconds
    yield within("`formula acene --index all,extra`", "`import sympy`", everything, importing, 10)
    fitted = process(*CHEMTREES, "formula", "parallelogram", "--index", "all").seconds
    yield within("`formula parallelogram --index all`", "`import sympy`", fitted, importing, 15)
    unit = "*" + "c1ccc(cc1)C(C)(C)c1ccc(cc1)OC(=O)OC" * 3 + "*"
    yield within(
        "`formula`, a unit of 60 atoms",
        "`import sympy`",
        process(*CHEMTREES, "formula", unit).seconds,
        importing,
        5,
    )

    symbols = [
        "M1",
        "M2",
        "F",
        "HM",
        "R",
        "ABC",
        "GA",
        "SO",
        "ISI",
        "SDD",
        "AZI",
        "SCI",
        "ABC4",
        "GA5",
        "ZC2",
        "CM2",
        "PM1",
        "W",
        "WW",
        "Sz",
    ]
    forms = [str(ct.family("pamam").formula(symbol).expression) for symbol in symbols]
    checks = [f"--check={symbol}(G) = {form}" for symbol, form in zip(symbols, forms, strict=True)]
    twenty, one = (process(*CHEMTREES, "formula", "pamam", *some).seconds for some in (checks, checks[:1]))
    yield within("`formula --check`, 20 statements", "one statement", twenty, one, 3)

    Path("pamam.rules").write_text("\n".join(BUILT_INS["pamam"].rules))
    by_parts, by_rules = (
        process(*CHEMTREES, "formula", *family, repeats=5).seconds
        for family in (["*CCC(=O)NCCN(*)*", "--core", "*N(*)CCN(*)*"], ["pamam.rules"])
    )
    yield within("`formula` of PAMAM from its core and branch", "its rules file", by_parts, by_rules, 1.5)

    ours, mol = process(*CHEMTREES, "index", "pamam", 5, output="value"), ct.family("pamam").mol(5)
    theirs, expected = best(lambda: by_matrix(mol), 1)
    same(int(Path("value").read_text()), expected)
    yield faster("`index pamam 5` (2,020 atoms)", "RDKit's matrix", ours.seconds, theirs, 10)


def papers():
    sympy_import = process(PYTHON, "-c", "import sympy").seconds
    partition = "M(G;x,y) = 6x^2y^2 + 4(m+n-2)x^2y^3 + (3mn-2m-2n+1)x^3y^3"
    family = ct.Family.from_partition(partition)
    plain = ["M1", "M2", "forgotten", "HM", "randic", "ABC", "GA", "SO", "ISI", "SDD", "AZI", "SCI"]
    plain += ["harmonic", "ReZG3", "modified_zagreb2", "albertson"]
    indices = [*plain, *(f"{index}:revan" for index in plain[:12])]
    indices += [f"{index}:coindex" for index in plain[:6]] + [f"{index}:reverse" for index in plain[:5]]
    lines = []
    for number, index in enumerate([*indices, "size"]):
        lines += [f"X_{number} := {index}", f"X_{number}(G) = {family.formula(index).expression}"]
    Path("paper.txt").write_text("\n".join(lines))
    ours = process(
        *CHEMTREES, "formula", partition, "--from-partition", "--check-file=paper.txt", output="out"
    )
    same(Path("out").read_text().splitlines()[-1], "40 statements: 40 tested and not proved")
    task = "40 statements about a stated partition in two letters"
    yield within(task, "`import sympy`", ours.seconds, sympy_import, 8)


def quick_verdicts():
    importing = process(PYTHON, "-c", "import rdkit.Chem, networkx").seconds
    peer = "importing rdkit and networkx"
    refuted = process(*CHEMTREES, "formula", "circumcoronene", "--check", "Z(G) = 18^n", status=1)
    yield within("Refuting Z = 18^n for `circumcoronene`", peer, refuted.seconds, importing, 5)

    entropy = ct.family("pamam").formula("randic:entropy").expression
    command = [*CHEMTREES, "formula", "pamam", "--index", "randic:entropy"]
    slower = max(
        process(*command).seconds, process(*command, f"--check=({entropy})/log(2)", status=1).seconds
    )
    yield within("PAMAM's Randić entropy: its formula, or refuting it in bits", peer, slower, importing, 10)

    built = {}

    def rook(n):
        if n not in built:
            built[n] = networkx.cartesian_product(networkx.complete_graph(n), networkx.complete_graph(n))
        return built[n]

    # The first run builds the graphs, so the best run leaves the function's own time out.
    ours, check = best(lambda: ct.Family.from_function(rook).check_formula("W = n^3(n-1)"))
    same(check.ok, True)
    yield within("Testing W of the rook's graph, from a function", peer, ours, importing, 10)


def isomers():
    task, ours = "`isomers 24` (14,490,245 SMILES)", process(*CHEMTREES, "isomers", 24)
    if NAUTY:
        commands = [*CHEMTREES, "isomers", "24"], [NAUTY, "-q", "-D4", "24"]
        same(*map(_line_count, commands))
        yield faster(
            task, "nauty's `gentreeg -D4`", ours.seconds, process(*commands[1], repeats=2).seconds, 3
        )
    else:
        yield Row(task, "nauty's `gentreeg -D4`", "nauty is not installed", "≥ 3×", None)
    yield memory("The same, peak memory", ours, 300)


def isomer_indices():
    """chematic is given the SMILES, and is timed on one isomer in ten. It counts no different values."""
    import chematic

    def by_chematic(smiles):
        mol = chematic.from_smiles(smiles)
        return mol.wiener_index, mol.zagreb_m1, mol.zagreb_m2, mol.randic_index, mol.balaban_j

    indices, sample = "wiener,zagreb1,zagreb2,randic,balaban_j", list(islice(ct.isomers(22), 0, None, 10))
    theirs, expected = best(lambda: list(map(by_chematic, sample)))
    rows = [list(row.values())[3:] for row in islice(ct.isomer_table(22, indices), 0, None, 10)]
    same(numpy.allclose(rows, expected, rtol=1e-12), True)
    ours = process(*CHEMTREES, "isomers", 22, "--index", indices, "--distinct")
    task = "Five indices of the 2,278,658 docosanes with `--distinct`, for each isomer"
    yield faster(task, "chematic", ours.seconds / ct.count_isomers(22), theirs / len(sample), 4)
    yield memory("The same, peak memory", ours, 1000)

    from_text, _ = best(lambda: list(ct.describe_many(sample[::10], indices)))
    yield within("Those five by `describe_many`, from SMILES", "chematic", from_text, theirs / 10, 10)


def extremes():
    importing = process(PYTHON, "-c", "import rdkit.Chem, networkx").seconds
    ours = process(*CHEMTREES, "extremes", 1000, "--index", "abc", output="extremes").seconds
    values = [line.split()[3] for line in Path("extremes").read_text(encoding="utf-8").splitlines()[1:]]
    same(values, ["686.7554", "786.0821"])
    task = "Both extremes of `abc` for C1000, with their counts"
    yield within(task, "importing rdkit and networkx", ours, importing, 5)

    def by_listing():
        values = []
        for line in subprocess.check_output([NAUTY, "-q", "-D4", "20"]).splitlines():
            tree = networkx.from_sparse6_bytes(line)
            degrees = [(tree.degree[u], tree.degree[v]) for u, v in tree.edges]
            values.append(round(sum(math.sqrt((a + b - 2) / (a * b)) for a, b in degrees), 9))
        return [(value, values.count(value)) for value in (min(values), max(values))]

    task, peer = "The same for C20", "`gentreeg -D4` and networkx"
    if not NAUTY:
        yield Row(task, peer, "nauty is not installed", "≥ 100×", None)
        return
    ours, found = best(lambda: [(round(each.value, 9), each.count) for each in ct.extremes(20, "abc")])
    theirs, expected = best(by_listing, 1)
    same(found, expected)
    yield faster(task, peer, ours, theirs, 100)


def _line_count(command):
    with subprocess.Popen(command, stdout=subprocess.PIPE) as child:
        return sum(chunk.count(b"\n") for chunk in iter(lambda: child.stdout.read(2**20), b""))


def small_alkanes():
    hexadecanes = list(ct.isomers(16))
    ours, names = best(lambda: list(map(ct.alkane_name, hexadecanes)))
    theirs, expected = best(lambda: list(map(openclatura.name_smiles, hexadecanes)), 1)
    # The peer does not always choose the preferred name, so only the molecules are compared.
    same(*([Chem.CanonSmiles(ct.alkane_smiles(name)) for name in side] for side in (names, expected)))
    yield faster("Naming the 10,359 hexadecanes", "openclatura", ours, theirs, 30)

    def written_by_rdkit(alkanes, prepare):
        with Chem.SDWriter("theirs.sdf") as writer:
            for smiles in alkanes:
                writer.write(prepare(Chem.MolFromSmiles(smiles)))

    def flat(mol):
        rdDepictor.Compute2DCoords(mol)
        return mol

    def in_space(mol):
        mol = Chem.AddHs(mol)
        rdDistGeom.EmbedMolecule(mol, randomSeed=1947)
        rdForceFieldHelpers.MMFFOptimizeMolecule(mol, maxIters=1000)
        return mol

    ours, _ = best(lambda: ct.write(ct.isomers(15), "ours.sdf"))
    theirs, _ = best(lambda: written_by_rdkit(ct.isomers(15), flat))
    same(*(list(map(Chem.MolToInchi, Chem.SDMolSupplier(path))) for path in ("ours.sdf", "theirs.sdf")))
    yield within("The 4,347 pentadecanes as a flat SD file", "RDKit's layout and writer", ours, theirs, 2)

    ours, _ = best(lambda: ct.write(ct.isomers(11), "ours.sdf", hydrogens=True, three_d=True))
    theirs, _ = best(lambda: written_by_rdkit(ct.isomers(11), in_space))
    yield within("The 159 undecanes in 3D", "ETKDG and MMFF", ours, theirs, 1)
    ours, theirs = _median_energy("ours.sdf"), _median_energy("theirs.sdf")
    measured = f"{ours:.2f}, {theirs:.2f} kcal/mol"
    yield Row("Their median MMFF energy", "ETKDG and MMFF", measured, "no higher", ours <= theirs)


def _median_energy(path):
    def energy(mol):
        properties = rdForceFieldHelpers.MMFFGetMoleculeProperties(mol)
        return rdForceFieldHelpers.MMFFGetMoleculeForceField(mol, properties).CalcEnergy()

    return statistics.median(map(energy, Chem.SDMolSupplier(path, removeHs=False)))


def design():
    importing, generator = process(PYTHON, "-c", "import rdkit.Chem, networkx").seconds, random.Random(0)
    for power, at_most in ((6, 3), (12, 100)):
        # Just under a chain's W is hardest: the nearest sizes must be ruled out.
        chain = math.comb(round((6 * 10**power) ** (1 / 3)), 3)
        values = [
            258,
            chain - 1,
            chain - 1001,
            10**power,
            *(generator.randrange(10**power) for _ in range(12)),
        ]
        times = []
        for wiener in values:
            times.append(process(*CHEMTREES, "design", wiener, output="alkane", repeats=2).seconds)
            same(ct.wiener_index(Path("alkane").read_text()), wiener)
        task = f"`design W`, slowest of {len(values)} values up to 10^{power}"
        yield within(task, "importing rdkit and networkx", max(times), importing, at_most)


GROUPS = [
    closed_forms,
    structures,
    three_dimensions,
    tubes,
    single_molecules,
    drug_like_molecules,
    many_molecules,
    transformer,
    kier_hall,
    ring_systems,
    large_sheets,
    audit,
    rings,
    validation,
    quick_validation,
    formulas,
    papers,
    quick_verdicts,
    isomers,
    isomer_indices,
    extremes,
    small_alkanes,
    design,
]
