"""A byte-order mark decides the encoding, or else the user, or else it is UTF-8. Nothing is guessed."""

from pathlib import Path

import pytest
from rdkit import Chem

import chemtrees as ct


@pytest.mark.parametrize(
    ("encoding", "name"),
    [
        ("cp1252", "éthane"),
        ("cp1251", "этан"),
        ("gbk", "乙烷"),
        ("shift_jis", "エタン"),
        ("euc_kr", "에탄"),
        ("utf-16-le", "этан"),
        ("utf-16-be", "ethane"),
    ],
)
def test_another_encoding_is_refused_until_it_is_named(read, encoding, name):
    molfile = Chem.MolToMolBlock(Chem.MolFromSmiles("CC"))
    for text, file in ((f"name,smiles\n{name},CC", "a.csv"), (name + molfile, "a.sdf")):
        with pytest.raises(ct.ChemtreesError, match=f"{file}: line .*--encoding.*cp1252"):
            read(text.encode(encoding), file)
        (named,) = read(text.encode(encoding), file, encoding=encoding)
        assert (named.name, named.notes) == (name, [])


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-le", "utf-16-be"])
def test_a_byte_order_mark_overrides_the_named_encoding(read, encoding):
    assert read("\ufeffCC этан".encode(encoding), "a.smi", encoding="cp1252")[0].name == "этан"


def test_a_late_misfit_is_found_at_its_line(read):
    with pytest.raises(ct.ChemtreesError, match="line 5001 is not text"):
        read(b"CC a\n" * 5000 + b"CC \xe9\n", "a.smi")


@pytest.mark.parametrize(
    ("arguments", "text"),
    [
        ("describe {}", "CC é"),
        ("generate {} 1", "# é\nT[0] = C\nT[k] = C{T[k-1]}"),
        ("index {} 1", "# é\nT[0] = C\nT[k] = C{T[k-1]}"),
        ("compare {} 1", "# é\nT[0] = C\nT[k] = C{T[k-1]}"),
        ("index {} 1 --from-partition --index M1", "# é\nm(2,2) = 6n"),
        ("formula acene --check-file {}", "# é\nM1(G) = 26n - 2"),
        ("validate --results {}", "name,smiles,W\né,CCCC,10"),
    ],
)
def test_every_command_that_reads_text_takes_an_encoding(run, arguments, text):
    Path("a.txt").write_text(text, encoding="cp1252")
    words = arguments.format("a.txt").split()
    assert "--encoding" in run(*words, status=2).stderr
    named = run(*words, "--encoding", "cp1252").stdout
    Path("a.txt").write_text(text, encoding="utf-8")
    assert run(*words).stdout == named


def test_the_library_takes_one_too(tmp_path):
    (rules := tmp_path / "a.rules").write_text("# é\nT[1] = C\nT[k] = C{T[k-1]}", encoding="cp1252")
    (table := tmp_path / "a.csv").write_text("name,smiles,W\né,CCCC,10", encoding="cp1252")
    assert ct.family(rules, encoding="cp1252").wiener(4) == 10
    assert ct.validate_table(table, encoding="cp1252").ok
