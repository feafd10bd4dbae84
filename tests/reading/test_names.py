"""Tables whose molecules are given by name."""

import pytest
from oracles import canonical

import chemtrees as ct


def wiener_or_none(records):
    return [None if record.error else ct.wiener_index(record) for record in records]


@pytest.mark.parametrize(
    "odd", ["N,N,N',N'-tetramethylurea", "N,O-dimethylhydroxylamine", "O,O,S-trimethyl ester"]
)
@pytest.mark.parametrize("delimiter", ["\t", ";"])
def test_one_name_with_commas_does_not_decide_the_delimiter(read, odd, delimiter):
    names = ["name", "propane", "butane", odd, "2,2-dimethylpropane"]
    text = "".join(f"{name}{delimiter}{'bp' if name == 'name' else 1}\n" for name in names)
    assert wiener_or_none(read(text, "a.txt")) == [4, 10, None, 16]


@pytest.mark.parametrize("column", ["compound", 2])
def test_a_chosen_column_may_have_few_alkanes(read, column):
    text = "id,compound,bp\n1,water,100\n2,methanol,65\n3,toluene,111\n4,aniline,184\n5,pentane,36\n"
    assert wiener_or_none(read(text, smiles_column=column)) == [None, None, None, None, 20]


@pytest.mark.parametrize(
    "name", ["(S)-(+)-3-methylhexane", "Hexane, 3-methyl-, (S)-", "hexane, 3-methyl-, (R)-(-)-"]
)
def test_stereo_descriptors_get_their_note(read, name):
    (record,) = read(f'Name\n"{name}"\n')
    assert record.smiles == canonical("CCC(C)CCC")
    assert "descriptor is left out" in record.notes[-1]


@pytest.mark.parametrize(
    ("short", "smiles"),
    [
        ("2M-heptane", "CC(C)CCCCC"),
        ("2,2-MM-hexane", "CC(C)(C)CCCC"),
        ("2M3E-pentane", "CC(C)C(CC)CC"),
        ("3E-3M-pentane", "CCC(C)(CC)CC"),
        ("233MMM5", "CC(C)C(C)(C)CC"),
        ("2233MMMM4", "CC(C)(C)C(C)(C)C"),
        ("3E6", "CCC(CC)CCC"),
    ],
)
def test_the_short_forms_of_octane_tables(read, short, smiles):
    assert read(f'Alkane,BP\nn-octane,126\n"{short}",110\n')[1].smiles == canonical(smiles)


@pytest.mark.parametrize("short", ["23M6", "2MM6", "22MM", "9M6"])
def test_a_short_form_without_one_meaning_is_refused(short):
    with pytest.raises(ct.ChemtreesError):
        ct.alkane_smiles(short)


@pytest.mark.parametrize(
    ("text", "values"),
    [
        ("2-methyl pentane 60.3\n2,2-dimethyl butane 49.7\nhexane 68.7\n", [32, 28, 35]),
        ("No name BP\n1 3-methyl pentane 63.3\n2a iso butane -12\nA3 hexane 68.7\n", [31, 9, 35]),
        ("pentane 36\n2-chloro butane 68\ncyclo hexane 81\nhexane diol 250\n", [20, None, None, None]),
        ("butane 0\npentane, 2-methyl- 60\n", [10, 32]),
        ('"name" "state"\n"butane" "gas"\n"hexane" "liquid"\n', [10, 35]),
        ("Pentane, 2-methyl-,60.3\nButane, 2-methyl-,27.8\n", [None, None]),
        ("pentane\t2-methyl\nhexane\t\n2-methylbutane\t2-methyl\n", [None, 35, 18]),
    ],
)
def test_a_part_of_a_name_is_never_taken_for_the_whole(read, text, values):
    assert wiener_or_none(read(text, "a.txt")) == values
