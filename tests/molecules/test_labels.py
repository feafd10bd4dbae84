"""Labels as patents write them, with the group that each means. No reading may be wrong."""

import re

import pytest
from molfiles import v2000, v3000
from oracles import canonical
from rdkit import Chem

import chemtrees as ct

ONE_BOND = {
    "SOMe MeSO S(O)Me SOCH3 CH3SO H3COS": "S(C)=O",
    "SOPh PhSO": "S(=O)c1ccccc1",
    "BnOCONH NHCbz CbzNH NHCO2Bn BnO2CHN NHCOOCH2Ph": "NC(=O)OCc1ccccc1",
    "tBuOCONH BOCHN NHBOC": "NC(=O)OC(C)(C)C",
    "EtO2C COOEt": "C(=O)OCC",
    "SO2Me MeO2S MeSO2 H3CO2S": "S(C)(=O)=O",
    "OSO2Me MeO2SO MsO MeSO3 MeSO2O OMs": "OS(C)(=O)=O",
    "SO3H HO3S": "S(=O)(=O)O",
    "ClSO2 SO2Cl ClO2S": "S(=O)(=O)Cl",
    "H2NSO2": "S(N)(=O)=O",
    "NHSO2Me MeSO2NH MeO2SHN": "NS(C)(=O)=O",
    "COCl ClOC ClCO": "C(=O)Cl",
    "COCF3": "C(=O)C(F)(F)F",
    "CONMe2 Me2NOC Me2NCO CON(CH3)2": "C(=O)N(C)C",
    "CONHOH HONHCO": "C(=O)NO",
    "CONHNH2": "C(=O)NN",
    "CON(OMe)Me CON(Me)OMe": "C(=O)N(C)OC",
    "NHOH HONH HOHN": "NO",
    "NHOMe MeONH MeOHN": "NOC",
    "N(OH)CH3": "N(C)O",
    "NHNHCOCH3": "NNC(C)=O",
    "NHCONH2 H2NCONH": "NC(N)=O",
    "OCONH2": "OC(N)=O",
    "CSNH2 H2NSC H2NCS C(S)NH2 C(=S)NH2": "C(N)=S",
    "CSOEt": "C(=S)OCC",
    "CSSMe": "C(=S)SC",
    "NHCSNH2": "NC(N)=S",
    "C(NH)NH2": "C(=N)N",
    "SO2H HO2S": "S(=O)O",
    "OOCOPh": "OOC(=O)c1ccccc1",
    "O2CCH3 OAc": "OC(C)=O",
    "CH=NOH": "C=NO",
    "NMe NHMe": "NC",
    "COSH": "C(=O)S",
    "SSMe": "SSC",
    "OOH": "OO",
    "CHO OHC COH": "C=O",
    "CH2OH HOCH2 HOH2C": "CO",
    "OCH2CO2Et": "OCC(=O)OCC",
    "OCH2CHOHCH2OH OCH2CH(OH)CH2OH": "OCC(O)CO",
    "CH(CH3)2 (H3C)2HC iPr": "C(C)C",
    "C(CH3)2OH HO(CH3)2C CMe2OH": "C(C)(C)O",
    "OCF2H OCHF2 F2HCO": "OC(F)F",
    "CCl3 Cl3C": "C(Cl)(Cl)Cl",
    "CF3CH2 CH2CF3": "CC(F)(F)F",
    "N(CH2CH3)2 Et2N": "N(CC)CC",
    "BOC2N NBoc2": "N(C(=O)OC(C)(C)C)C(=O)OC(C)(C)C",
    "NMeBoc N(Me)Boc BocMeN": "N(C)C(=O)OC(C)(C)C",
    "SiMe2Ph PhMe2Si": "[Si](C)(C)c1ccccc1",
    "Bu3Sn SnBu3": "[Sn](CCCC)(CCCC)CCCC",
    "PO(OEt)2 (EtO)2(O)P": "P(=O)(OCC)OCC",
    "PPh2 Ph2P": "P(c1ccccc1)c1ccccc1",
    "F5S SF5": "S(F)(F)(F)(F)F",
    "N=C=O O=C=N": "N=C=O",
    "CN": "C#N",
    "t-C4H9": "C(C)(C)C",
    "CO2R COOR1": "C(=O)O*",
    "AmO": "OCCCCC",
}
TWO_BONDS = {
    "NOH HON": "=NO",
    "NOMe": "=NOC",
    "NNH2": "=NN",
    "NNHTs": "=NNS(=O)(=O)c1ccc(C)cc1",
    "CHPh": "=Cc1ccccc1",
}


@pytest.mark.parametrize(("labels", "group"), [*ONE_BOND.items(), *TWO_BONDS.items()])
def test_a_label_with_one_usual_meaning(read, labels, group):
    for label in labels.split():
        (record,) = read(f"CC{'=' * group.startswith('=')}* |$;;{label}$|", "a.smi")
        assert Chem.MolToSmiles(record.mol) == canonical(f"CC{group}"), label
        assert not record.notes, label


@pytest.mark.parametrize(
    ("label", "meanings"),
    [
        ("MeOCO", "*C(=O)OC or *OC(C)=O"),
        ("NC", "*C#N or *[N+]#[C-]"),
        ("SCN", "*N=C=S or *SC#N"),
        ("NCO", "*N=C=O or *OC#N"),
        ("N(MeOCO)2", "*N(C(=O)OC)C(=O)OC or *N(OC(C)=O)OC(C)=O"),
    ],
)
def test_a_label_with_two_meanings_is_refused_with_both(read, label, meanings):
    (record,) = read(f"CC* |$;;{label}$|", "a.smi")
    assert meanings in record.error


@pytest.mark.parametrize(
    ("label", "group"),
    [("C4H9", "CCCC"), ("H7C3", "CCC"), ("OC4H9", "OCCCC"), ("C5H11O", "OCCCCC"), ("N(C3H7)2", "N(CCC)CCC")],
)
def test_a_formula_with_isomers_is_refused_and_the_advice_is_read(read, label, group):
    advised = re.search(r"write (\S+) for the straight", read(f"CC* |$;;{label}$|", "a.smi")[0].error)[1]
    assert read(f"CC* |$;;{advised}$|", "a.smi")[0].mol.HasSubstructMatch(Chem.MolFromSmiles(f"CC{group}"))
    assert ct.wiener_index(f"CC* |$;;{advised}$|") == ct.wiener_index(f"CC{group}")


@pytest.mark.parametrize("label", ["CNHNH2", "CHOH", "CMe2", "CCl", "POOMe", "BOH"])
def test_a_label_gets_no_hydrogen_that_it_does_not_show(read, label):
    assert "does not fit its atom or its bonds" in read(f"CC* |$;;{label}$|", "a.smi")[0].error


def test_a_label_in_an_aromatic_ring():
    assert ct.wiener_index("c1ccccc1 |$CMe;;;;;$|") == ct.wiener_index("Cc1ccccc1")
    assert ct.wiener_index("n1cccc1 |$NMe;;;;$|") == ct.wiener_index("Cn1cccc1")


def test_a_symbol_that_is_a_group_or_a_metal(read):
    for symbols, advised, meant in [
        ("C O Ac", "COMe", "COC(C)=O"),
        ("C O Pr", "nPr", "COCCC"),
        ("C O CO O", "C=O", "COC(=O)O"),
    ]:
        assert f"write {advised} for the group" in read(v2000(symbols), "a.mol")[0].error
        assert read(v2000(symbols.replace(symbols.split()[2], advised)), "a.mol")[
            0
        ].smiles == Chem.CanonSmiles(meant)
    for smiles in ("CO[Ac]", "CO[Pr]"):  # RDKit writes their valences
        assert read(Chem.MolToMolBlock(Chem.MolFromSmiles(smiles)), "a.mol")[0].smiles == Chem.CanonSmiles(
            smiles
        )


@pytest.mark.parametrize(
    ("text", "meant"),
    [("CCN |$C1;C2;N3$|", "CCN"), ("CCN |$CA;CO;NO$|", "CCN"), ("CCN |$;;N3$|", "CCN=[N+]=[N-]")],
)
def test_a_name_is_no_group_where_all_atoms_are_named(read, text, meant):
    (record,) = read(text, "a.smi")
    assert (Chem.MolToSmiles(record.mol), record.notes) == (canonical(meant), [])


SUPERATOM = "M  STY  1   1 SUP", "M  SAL   1  1   3", "M  SMT   1 NOH"
MARVIN = "M  STY  1   1 DAT", "M  SAL   1  2   1   2", "M  SDT   1 MRV_MULTICENTER_ATOM_INDEX", "M  SED   1 3"


@pytest.mark.core
@pytest.mark.parametrize(
    "text",
    [
        v2000("C C N", [(1, 2), (2, 3, 2)], *SUPERATOM),
        v3000("C C O", None, "SUP 0 ATOMS=(1 3) LABEL=OEt", "SRU 0 ATOMS=(1 2) LABEL=2"),
        v2000("C C * Pt Cl Cl", [(1, 2, 2), (4, 5), (4, 6), (3, 4)], *MARVIN),
        "*CN |$Ph;C2;N3$|",
    ],
)
def test_a_label_is_expanded_once(read, text):
    (record,) = read(text, "a.mol" if "M  END" in text else "a.smi")
    (again,) = read(ct.to_molfile(record), "b.mol")
    assert ct.wiener_index(record) == ct.wiener_index(record.mol) == ct.wiener_index(again)


def test_argon_with_a_bond_is_any_aryl_group(read):
    assert [read(v2000(symbols), "a.mol")[0].smiles for symbols in ("Ar C O", "Ar")] == ["*CO", "[Ar]"]


def test_a_molfile_that_only_the_lenient_parser_reads(read):
    group = "M  STY  1   1 SUP", "M  SAL   1  2   2   3", "M  SMT   1 OMe"
    for fault in ("M  SBV   1  9    1.0000    0.5000", "M  SBL   1  1  77"):
        (record,) = read(v2000("C O C", None, *group, fault), "a.mol")
        assert record.smiles == "COC"
        assert "ignored a fault" in record.notes[0]


@pytest.mark.parametrize(("kind", "label"), [("SUP", "OEt"), ("SRU", "5"), ("MER", "n")])
def test_leniency_never_drops_a_label_or_a_repeat_unit(read, kind, label):
    group = f"M  STY  1   1 {kind}", "M  SAL   1  1   2", f"M  SMT   1 {label}", "M  SBL   1  1  77"
    assert "broken molfile" in read(v2000("C O C", None, *group), "a.mol")[0].error
