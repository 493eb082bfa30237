from dataclasses import replace

import numpy as np
import pytest

from tests.audit.mods.helpers import SEARCH, peaks_of
from tests.writers.mods_simulator import (
    BS3,
    DSSO,
    ISOTOPE,
    PROTON,
    TABLE_S1,
    Conditions,
    Scan,
    Simulator,
    build,
    fragments,
    modified,
)
from xlvalidate.audit.mods.backbones import IdentifiedBackbones
from xlvalidate.audit.mods.candidates import rank
from xlvalidate.audit.mods.ions import layout_of
from xlvalidate.audit.mods.score import weight, xcorr
from xlvalidate.audit.mods.screen import Screen
from xlvalidate.audit.mods.search import Accuracy
from xlvalidate.chemistry.tolerance import Tolerance

SMALL = Conditions(backbones=30, planted=12, unexplained=40)
EXACT = Conditions(seen=1, isotope_errors=0, precursor_ppm=0)
PAIR = build(("AMFTKQNAMDECR", "GYPMSKEDLR"), (4, 18), BS3)
PHOSPHO = 79.966331


def best(scan, identified=(PAIR,), **options):
    screen = Screen([IdentifiedBackbones(identified, SEARCH.series)], SEARCH, **options)
    return screen.best(peaks_of(scan), scan.precursor_mz, scan.charge)


def ranking(scans, fragment=SEARCH.fragment):
    identified = [scan.match for scan in scans if scan.match and scan.passes]
    screen = Screen(
        [IdentifiedBackbones(identified, SEARCH.series)], replace(SEARCH, fragment=fragment)
    )
    hits = [
        screen.best(peaks_of(scan, fragment), scan.precursor_mz, scan.charge)
        for scan in scans
        if not (scan.match and scan.passes)
    ]
    return rank([hit for hit in hits if hit], lambda mass, tolerance: {})


def significant(scans, **options):
    found = ranking(scans, **options).candidates
    return [(one.residue, pytest.approx(one.mass, abs=0.005)) for one in found if one.stands_out]


def off_by(scan, mass):
    return replace(scan, precursor_mz=scan.precursor_mz + mass / scan.charge)


@pytest.mark.slow
@pytest.mark.parametrize("number", range(0, len(TABLE_S1), 4))
def test_modifications_of_table_s1_rank_first(number):
    residue, mass, _ = TABLE_S1[number]
    first, *rest = ranking(Simulator(number, SMALL).run((residue, mass))).candidates
    assert (first.residue, first.mass) == (residue, pytest.approx(mass, abs=0.005))
    assert first.stands_out
    assert not any(other.stands_out for other in rest)


@pytest.mark.slow
def test_with_none_planted_nothing_is_significant():
    assert sum(bool(significant(Simulator(seed, SMALL).run())) for seed in range(10)) == 0


@pytest.mark.parametrize(
    "changes",
    [
        {"linker": DSSO},
        {"kinds": ("linear", "looplink"), "charges": (2, 3)},
        {"fragment_tolerance": (0.5, "Da")},
        {"seen": 0.35, "noise_height": 1.0, "planted": 20},
    ],
    ids=["cleavable", "one peptide", "ion trap", "poor spectra"],
)
def test_other_kinds_of_run(changes):
    conditions = replace(SMALL, **changes)
    scans = Simulator(1, conditions).run(("Y", PHOSPHO))
    assert significant(scans, fragment=Tolerance(*conditions.fragment_tolerance)) == [
        ("Y", PHOSPHO)
    ]


def test_one_mass_on_two_residues_and_two_close_masses():
    planted = [("K", 42.010565), ("K", 42.04695), ("S", PHOSPHO), ("Y", PHOSPHO)]
    found = significant(Simulator(2, SMALL).run(*planted))
    assert len(found) == 4
    assert all(each in found for each in planted)


def test_noise_at_the_mass_of_a_modification_is_not_significant():
    simulator = Simulator(3, SMALL)
    backbones = [simulator.molecule() for _ in range(30)]
    noise = [simulator.scan(modified(one, 0, PHOSPHO), False) for one in backbones * 4]
    assert significant([*map(simulator.identified, backbones), *noise]) == []


def test_a_partner_that_resembles_the_identified_one_is_no_modification():
    simulator = Simulator(4, SMALL)
    other = build(("AMFTKQNAMDECR", "WWVHAKTTLR"), (4, 18), BS3)
    scans = [simulator.identified(PAIR), *(simulator.scan(other) for _ in range(25))]
    assert significant(scans) == []


def test_z_scores_are_of_the_logarithms():
    candidates = ranking(Simulator(0, SMALL).run(("Y", PHOSPHO))).candidates
    logs = np.log([sum(hit.score for hit, _ in one.hits) for one in candidates])
    assert [one.z for one in candidates] == pytest.approx((logs - logs.mean()) / logs.std())
    evidence = [one.evidence for one in candidates]
    assert evidence == sorted(evidence, reverse=True)


def test_the_screen_scores_as_trying_each_residue_in_turn_would():
    scan = Simulator(0, replace(EXACT, seen=0.6)).scan(modified(PAIR, 14, PHOSPHO))
    length = len(PAIR.sequence)
    masses = PAIR.residue_masses() + PHOSPHO * np.eye(length)
    scores = xcorr(peaks_of(scan), layout_of(PAIR).masses(masses), scan.charge)
    hit = best(scan)
    assert hit.score == pytest.approx(scores.max() * weight(1, length, length), rel=0.01)
    assert hit.fits[14] == pytest.approx(1, abs=0.01)


@pytest.mark.parametrize("isotopes", [-1, 0, 1, 2, 3])
def test_an_isotope_error_is_no_modification(isotopes):
    assert best(off_by(Simulator(0, EXACT).scan(PAIR), isotopes * ISOTOPE + 0.02)).shift == 0


def test_an_isotope_error_at_the_mass_of_deamidation_is_told_by_its_fragments():
    assert best(off_by(Simulator(0, EXACT).scan(PAIR), 0.984016)).shift == 0


def test_a_modified_precursor_picked_at_its_second_isotope():
    true = modified(PAIR, 14, PHOSPHO)
    # Above 1,800 Da the second isotope of a fragment is the taller.
    peaks = [
        ((mass + isotope * ISOTOPE) / 2 + PROTON, (mass / 1800) ** isotope)
        for mass in fragments(true)
        for isotope in (0, 1)
    ]
    hit = best(Scan((true.mass + ISOTOPE) / 4 + PROTON, 4, peaks))
    assert hit.shift == pytest.approx(PHOSPHO, abs=1e-4)


@pytest.mark.parametrize(
    ("mass", "found"), [(-149, True), (-155, False), (499, True), (510, False)]
)
def test_the_default_mass_range(mass, found):
    scan = Simulator(0, EXACT).scan(modified(PAIR, 12, mass))
    assert bool(best(scan)) == found
    assert best(scan, mass_range=(-200, 600)).shift == pytest.approx(mass, abs=1e-4)


def test_a_backbone_counts_with_and_without_its_own_modifications():
    oxidised = modified(PAIR, 1, 15.994915)
    for host in (PAIR, oxidised):
        hit = best(Simulator(0, EXACT).scan(modified(host, 14, PHOSPHO)), [oxidised])
        assert (hit.molecule, hit.shift) == (host, pytest.approx(PHOSPHO, abs=1e-4))


def test_accuracy_is_measured_through_isotope_errors():
    masses = [(m * (1 + 6e-6) + n % 2 * ISOTOPE, m) for n, m in enumerate(range(2000, 2010))]
    assert Accuracy.measure(masses, Tolerance(3)).offset_ppm == pytest.approx(6)
    assert Accuracy.measure(masses[:2], Tolerance(10)) is None


def test_a_bare_backbone_under_another_precursor_is_no_modification():
    simulator = Simulator(5, SMALL)
    backbones = [simulator.molecule() for _ in range(20)]
    bare = [off_by(simulator.scan(backbone), 0.4) for backbone in backbones]
    assert significant([*map(simulator.identified, backbones), *bare]) == []
