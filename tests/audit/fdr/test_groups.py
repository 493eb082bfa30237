import gzip

import pytest
from hypothesis import given
from hypothesis import strategies as st

from xlvalidate.audit.fdr.group_files import read_groups
from xlvalidate.audit.fdr.records import LinkedProtein
from xlvalidate.errors import XlvalidateError


def read(folder, content):
    (path := folder / "groups.txt").write_bytes(content)
    return read_groups([str(path)])


def group_of(groups, accession):
    return set(groups.of_proteins([LinkedProtein(accession, 0, False, None)]))


@pytest.mark.parametrize(
    "content",
    [
        b"P1\tone\nP2\ttwo\n",
        b'accession,note,group\nP1,"on two\nlines",one\nP2,,two\n',
        b"P1 one\n\n# a comment\nP2 two",
        b"My groups\r\nGroup;Note;Accession\r\nOne;caf\xe9;p1\r\ntwo;;P2\r\n",
        '"protein","species"\n"P1", "one"\nP2,two\n'.encode("utf-16"),
        gzip.compress(b"\xef\xbb\xbfaccession,group\nsp|P1|X,one\nP2,two\n", mtime=0),
    ],
)
def test_tables(tmp_path, content):
    groups = read(tmp_path, content)
    assert [group_of(groups, name) for name in ("P1", "sp|P2|Y", "P3")] == [{"one"}, {"two"}, set()]


def test_names_match_however_their_accents_are_composed(tmp_path):
    groups = read(tmp_path, "P1,one\nP2,two\nCafe\u0301,two".encode())
    assert groups.of_run(["C:\\data\\caf\u00e9.mgf"]) == {"two"}


@pytest.mark.parametrize(
    "content",
    [
        b"Accession,Group,Species\nP1,one,human\nP2,two,human\n",
        b"Species,Protein,Group,Accession\nhuman,Actin,one,P1\nhuman,Myosin,two,P2\n",
        b"Entry,Organism,Sequence\nP1,one,MKR\nP2,two,MAR\n",
    ],
)
def test_documented_titles_win_over_their_synonyms(tmp_path, content):
    groups = read(tmp_path, content)
    assert (group_of(groups, "P1"), groups.has_peptides) == ({"one"}, False)


@pytest.mark.parametrize(
    "content",
    [
        b"peptide,group\nAKMR,one\nGKSR,two\n",
        b"Group\tSequence\none\tK.AKM[15.99]R.A\ntwo\tgksr\n",
        b"AKMR,one\nGKSR,two\n",
    ],
)
def test_tables_of_peptides(tmp_path, content):
    groups = read(tmp_path, content)
    assert [groups.of_peptide(one) for one in ("AKMR", "KSR", "RG")] == [{"one"}, {"two"}, set()]


@pytest.mark.parametrize(
    "content",
    [
        b"accession,run,group\nP1,,one\nP2,,two\n,*,one\n,odd.raw,two\n",
        b"P1,one\nP2,two\n*,one\nodd,two\n",
    ],
)
def test_one_line_gives_the_group_of_all_other_runs(tmp_path, content):
    groups = read(tmp_path, content)
    assert [groups.of_run([name]) for name in ("any.mgf", "odd.mgf")] == [{"one"}, {"two"}]


def test_one_fasta_file_for_each_group(tmp_path):
    for name in ("1", "2"):
        (tmp_path / name).mkdir()
        (tmp_path / name / "proteome.fasta").write_text(f">sp|P{name}|X{name} text\nMKR\n")
    groups = read_groups([str(tmp_path / name / "proteome.fasta") for name in ("1", "2")])
    assert group_of(groups, "P1") == group_of(groups, "sp|P1|X1") != group_of(groups, "P2")


@pytest.mark.parametrize(
    ("content", "said"),
    [
        (b"", "assigns nothing"),
        (b"P1,one\nP2,one\n", "at least two groups"),
        (b"P1,one\nP2\n", "line 2"),
        (b"P1,one\nP2,two\nP3,#N/A\n", "line 3: '#N/A' is a missing value"),
        (b'P1,one\nP2,"two\nP3,two\n', "line 2: a quotation mark is not closed"),
        (b"peptide,group\nAKR,a\nAMoxKR,b\n", "line 3: 'AMoxKR' is no plain peptide"),
        (b"P1,one\nP\xe9,two\n", "line 2: a name is not UTF-8"),
        (b"accession,run,group\nP1,,a\nP2,,b\n,r1,c\n", "'c', which has no proteins"),
        (b"\x89PNG\r\n\x1a\n\x00\x00\x00\rIHDR", "Cannot read groups"),
    ],
)
def test_a_faulty_table_is_refused(tmp_path, content, said):
    with pytest.raises(XlvalidateError, match=said):
        read(tmp_path, content)


@given(st.binary(max_size=60) | st.text('Pab12,;\t"\n\r #>', max_size=60).map(str.encode))
def test_any_bytes_are_read_or_refused(tmp_path_factory, content):
    try:
        assert len(read(tmp_path_factory.getbasetemp(), content).names) >= 2
    except XlvalidateError as error:
        assert "groups" in str(error)
