"""A mass is explained by the experiment first, and by a substitution last."""

import re
import shutil
from dataclasses import replace

import pytest

from tests.audit.mods.helpers import advice, mods
from tests.writers.mods_runs import write_run
from tests.writers.mods_simulator import (
    BS3,
    OXIDATION,
    PROTON,
    Conditions,
    Scan,
    Simulator,
    build,
    fragments,
    modified,
    total_mass,
)

CLEAN = Conditions(seen=0.9, noise_peaks=20, isotope_errors=0, charges=(3,))
VARIED = "DFHLNQV"
PHOSPHO = 79.966331
SDA = 82.041865
WATER = 18.010565


def screened(folder, identified, unidentified, edit=lambda text: text):
    simulator = Simulator(0, CLEAN)
    scans = [*map(simulator.identified, identified), *map(simulator.scan, unidentified)]
    path = write_run(folder, scans, CLEAN)
    path.write_text(edit(path.read_text()))
    return mods(path)


def explanations(file):
    return [one.get("explanation") for one in file.extra["candidates"] if one["stands_out"]]


def without_proteins(text):
    return re.sub('<Seq>[A-Z]*</Seq>| pre="-" post="-"', "", text)


def test_a_declared_linker_goes_before_unimod_though_no_link_passes(tmp_path):
    peptides = [build((f"A{x}TLGKE{x}SYWR",)) for x in VARIED]
    file = screened(tmp_path, peptides, [modified(one, 5, BS3.mass) for one in peptides])
    assert advice(file) == ["search again with a looplink or dead end of BS3 on K: 7 spectra"]


def as_sda(text):
    text = text.replace(f'massDelta="{BS3.mass}"', f'massDelta="{SDA}"')
    text = text.replace('massDelta="0" residues="K"', 'massDelta="0" residues="."')
    return text.replace("XLMOD:02000", "XLMOD:02134").replace('"BS3"', '"SDA"')


@pytest.mark.parametrize(
    ("edit", "position", "mass", "words"),
    [
        (str, 8, BS3.mass + WATER, "hydrolysed BS3 on S"),
        (as_sda, 6, SDA + WATER, "hydrolysed SDA on E"),
        (as_sda, 5, 98.036779, "oxidised SDA on K"),
        (as_sda, 5, 110.048013, "unreacted SDA on K"),
    ],
)
def test_a_linker_product_is_named_wherever_it_can_be(tmp_path, edit, position, mass, words):
    peptides = [build((f"A{x}TLGKE{x}SYWR",)) for x in VARIED]
    file = screened(tmp_path, peptides, [modified(one, position, mass) for one in peptides], edit)
    assert advice(file) == [f"search again with {words}: 7 spectra"]


def test_one_product_in_place_of_another_is_no_loss_of_water(tmp_path):
    oxidised = [modified(build((f"E{x}KLGAM{x}VPWR",)), 6, OXIDATION) for x in VARIED]
    hydrolysed = [modified(one, 2, SDA + WATER) for one in oxidised]
    file = screened(tmp_path, hydrolysed, [modified(one, 2, SDA) for one in oxidised], as_sda)
    (line,) = advice(file)
    assert line.startswith("search again with a looplink or dead end of SDA on K")


def test_advice_on_an_unknown_mass_says_that_it_may_be_a_sum(tmp_path):
    peptides = [build((f"V{x}EDSMYKA{x}LR",)) for x in VARIED]
    loaded = peptides
    for position, mass in ((4, PHOSPHO), (5, OXIDATION), (6, 44.985078)):
        loaded = [modified(one, position, mass) for one in loaded]
    (line,) = advice(screened(tmp_path, peptides, loaded))
    assert line.startswith("search again with +140.94")
    assert "may be a sum of several modifications" in line


def test_two_peptides_uncleaved_are_no_modification(tmp_path):
    halves = [(f"A{x}TLGSE{x}KR", f"GK{x}WYEDT{x}R") for x in VARIED]
    pairs = [build(two, (8, 11), BS3) for two in halves]
    whole = [build(("".join(two),)) for two in halves]
    file = screened(tmp_path, pairs, whole)
    assert advice(file) == []


def test_a_pair_less_its_linker_and_a_water_is_explained(tmp_path):
    pairs = [build((f"A{x}TLGSE{x}KR", f"GK{x}WYEDT{x}R"), (8, 11), BS3) for x in VARIED]
    simulator = Simulator(0, CLEAN)
    scans = [simulator.identified(pair) for pair in pairs]
    scans += [simulator.scan(modified(pair, 8, -BS3.mass - 18.010565)) for pair in pairs]
    path = write_run(tmp_path, scans, CLEAN)
    file = mods(path, mass_range=(-200, 500))
    assert (advice(file), explanations(file)) == ([], ["two peptides as one, with no link"])


@pytest.mark.parametrize("pre", ["", ' pre="R"'], ids=["by the enzyme", "by the evidence"])
def test_a_missed_cleavage_is_taken_off_and_the_rest_is_advised(tmp_path, pre):
    def edit(text):
        return without_proteins(text).replace(" isDecoy", f"{pre} isDecoy")

    peptides = [f"M{x}TLGSE{x}YWK" for x in VARIED]
    longer = [modified(build((f"R{one}",)), 1, OXIDATION) for one in peptides]
    (line,) = advice(screened(tmp_path, [build((one,)) for one in peptides], longer, edit))
    assert line.startswith("search again with Oxidation on M: ")
    assert line.endswith("is Oxidation on M, on a peptide longer by R")


def test_a_residue_that_the_protein_does_not_have_there_explains_nothing(tmp_path):
    def edit(text):
        return without_proteins(text).replace(" isDecoy", ' pre="K" post="A" isDecoy')

    peptides = [f"S{x}TLGSE{x}YWK" for x in VARIED]
    longer = [build((f"R{one}",)) for one in peptides]
    file = screened(tmp_path, [build((one,)) for one in peptides], longer, edit)
    assert (len(advice(file)), explanations(file)) == (1, [None])


def test_the_next_cut_may_lie_beyond_the_residue_that_the_evidence_gives(tmp_path):
    def edit(text):
        return without_proteins(text).replace(" isDecoy", ' pre="R" post="A" isDecoy')

    peptides = [f"S{x}TLGSE{x}YWK" for x in VARIED]
    longer = [build((f"{one}AK",)) for one in peptides]
    file = screened(tmp_path, [build((one,)) for one in peptides], longer, edit)
    assert (advice(file), explanations(file)) == ([], ["a peptide longer by AK"])


def test_a_lost_residue_is_no_modification(tmp_path):
    peptides = [f"W{x}TAGSE{x}YLK" for x in VARIED]
    file = screened(
        tmp_path, [build((f"L{p}",)) for p in peptides], [build((p,)) for p in peptides]
    )
    assert (advice(file), explanations(file)) == ([], ["a peptide shorter by L"])


def test_a_new_modification_beside_a_searched_one_is_advised_by_itself(tmp_path):
    peptides = [build((f"V{x}EDLMYGTA{x}K",)) for x in VARIED]
    other = modified(build(("AMDEGTLYSEAR",)), 1, OXIDATION, "Oxidation")
    both = [modified(modified(one, 5, OXIDATION), 6, PHOSPHO) for one in peptides]
    (line,) = advice(screened(tmp_path, [other, *peptides], both))
    assert line.startswith("search again with Phospho on Y: 7 spectra, in which +95.96")


def test_what_the_search_found_elsewhere_is_not_advised(tmp_path):
    peptides = [build((f"V{x}EDLMYGTA{x}K",)) for x in VARIED]
    oxidised = [modified(one, 5, OXIDATION, "Oxidation") for one in peptides]
    file = screened(tmp_path, [oxidised[0], *peptides], oxidised[1:])
    assert advice(file) == []
    assert explanations(file) == ["Oxidation, which the search found in other spectra"]


@pytest.mark.parametrize(
    ("residues", "mass", "words"),
    [
        ("GE", 14.01565, "Methyl on E"),
        ("AK", 28.0313, "Dimethyl on K"),
        ("SK", 42.010565, "Acetyl on K"),
        ("FW", OXIDATION, "Oxidation on W"),
        # Nor is it two oxidations, of the M and of a W that the spectra rule out.
        ("AM", 2 * OXIDATION, "Dioxidation on M"),
    ],
)
def test_of_two_sites_that_fit_alike_the_likelier_is_named(tmp_path, residues, mass, words):
    peptides = [build((f"V{x}TW{residues}YPA{x}K",)) for x in VARIED]
    scans = [Simulator(0, CLEAN).identified(one) for one in peptides]
    for one in peptides:
        first, second = (modified(one, position, mass) for position in (4, 5))
        shared = [
            a for a, b in zip(fragments(first), fragments(second), strict=True) if abs(a - b) < 1
        ]
        peaks = sorted((ion + PROTON, 100.0) for ion in shared)
        scans.append(Scan(total_mass(second) / 2 + PROTON, 2, peaks))
    file = mods(write_run(tmp_path, scans, CLEAN))
    assert advice(file) == [f"search again with {words}: 7 spectra"]


@pytest.mark.parametrize(
    ("offsets", "series"),
    [
        ([(0, 0)], ["b", "y"]),
        ([(17.02655, -16.01872)], ["c", "z-dot"]),
        ([(0, 0), (17.02655, -16.01872)], ["b", "y", "c", "z-dot"]),
    ],
    ids=["HCD", "ETD", "EThcD"],
)
def test_ions_that_the_protocol_does_not_name_are_learnt(tmp_path, offsets, series):
    simulator, scans = Simulator(0, replace(CLEAN, kinds=("linear",))), []
    for molecule in (simulator.molecule() for _ in range(6)):
        # The ions come as b, y, b, y.
        ions = enumerate(fragments(molecule))
        peaks = [(ion + pair[n % 2] + PROTON, 100.0) for n, ion in ions for pair in offsets]
        scans.append(Scan(total_mass(molecule) / 2 + PROTON, 2, sorted(peaks), molecule))
    path = write_run(tmp_path, scans, CLEAN)
    path.write_text(re.sub('<cvParam[^>]*"param: . ion"/>', "", path.read_text()))
    file = mods(path)
    assert file.extra["searches"][0]["ion_series"] == series
    assert file.extra["audit"]["unmodified"]["unsupported"] == 0


def test_a_peak_list_with_no_name_is_called_by_its_id(tmp_path):
    path = write_run(
        tmp_path, Simulator(0, replace(CLEAN, backbones=2, unexplained=0)).run(), CLEAN
    )
    path.write_text(path.read_text().replace('location="run.mgf"', 'location=""'))
    assert "SpectraData 'spectra': its location names no file" in mods(path).failure
    assert not mods(path, [shutil.copy(tmp_path / "run.mgf", tmp_path / "any.mgf")]).failure
