import pytest
from hypothesis import given
from hypothesis import strategies as st

from xlvalidate.model.decoy_names import DecoyNames

TARGETS = {"P1", "P2", "P3", "RPL1", "sp|Q1|A_HUMAN", "sp|Q2|B_HUMAN"}


@pytest.mark.parametrize(
    "meant",
    [
        {"DECOY0_P1": "P1", "DECOY1_P2": "P2", "DECOY7_P9": "P9"},
        {"wrong3_P1": "P1", "wrong12_P9": "P9"},
        {"zzP1": "P1", "zzP9": "P9"},
        {"rP1": "P1", "rP2": "P2"},
        {"P1.fake": "P1", "P9.fake": "P9"},
        {"<<P1>>": "P1"},
        {"REV_P1": "P1", "mirror-P2": "P2", "P3~x": "P3", "mirror-P9": "P9"},
        {"REV_zz_P1": "P1", "REV_zz_P2": "P2"},
        {"sp|zzQ1|zzA_HUMAN": "sp|Q1|A_HUMAN", "sp|zzQ2|zzB_HUMAN": "sp|Q2|B_HUMAN"},
        {"REV_Q2": "sp|Q2|B_HUMAN"},
        {"zz_Q2": "sp|Q2|B_HUMAN"},
        # Names that only happen to hold that of a target.
        {"REV_P1": "P1", "REV_MRPL1": "MRPL1", "REV_P12": "P12", "REV_P1-2": "P1-2"},
        {"zz_P1": "P1", "zz_P2": "P2", "zz_MRPL1": "MRPL1", "zz_P12": "P12", "zz_P1-2": "P1-2"},
        {"REV_MRPL1": "MRPL1"},
        {"P1": "P1", "MRPL1": "MRPL1", "P2-2": "P2-2"},
    ],
)
def test_how_decoys_are_named_is_learnt(meant):
    names = DecoyNames(TARGETS, meant)
    assert {decoy: names.target_of(decoy) for decoy in meant} == meant


marks = st.from_regex(r"[a-z#]{1,6}[_.:-]?", fullmatch=True)


@given(st.lists(st.tuples(marks, st.booleans()), min_size=1, max_size=3))
def test_any_marks_at_once(chosen):
    meant = {
        (f"{mark}P{n}{k}" if before else f"P{n}{k}{mark[::-1]}"): f"P{n}{k}"
        for n, (mark, before) in enumerate(chosen)
        for k in range(3)
    }
    names = DecoyNames(set(meant.values()), meant)
    assert {decoy: names.target_of(decoy) for decoy in meant} == meant


@pytest.mark.parametrize(
    ("decoys", "named"),
    [
        ("WRONG_P8 WRONG_P9", "have names such as 'WRONG_P8', unlike any target's,"),
        ("Random_1 Random_2", "have names such as 'Random_1', unlike any target's,"),
        ("nan", "are all named 'nan'"),
        ("REV_P8 REV_P9", None),
        ("REV_Cas", None),
        ("P12 P22", None),
        ("P1-2 P2-2", None),
    ],
)
def test_names_that_keep_decoys_from_pairing(decoys, named):
    assert DecoyNames({"P1", "P2"}, decoys.split()).unknown_mark(decoys.split()) == named
