from dataclasses import replace

import pytest

from tests.audit.mods.helpers import SEARCH, peaks_of
from tests.writers.mods_simulator import BS3, OXIDATION, Conditions, Simulator, build, modified
from xlvalidate.audit.mods.molecule import SiteMass
from xlvalidate.audit.mods.rivals import Trial
from xlvalidate.audit.mods.score import neutral_mass
from xlvalidate.chemistry.constants import ISOTOPE

PAIR = build(("AMFTKQNAMDECR", "GYPMSKEDLR"), (4, 18), BS3)
CLEAN = Conditions(seen=0.8, isotope_errors=0)


def judge(reported, true, with_ions=True, isotopes=0, simulator=None):
    scan = (simulator or Simulator(0, CLEAN)).scan(true, with_ions)
    mass = neutral_mass(scan.precursor_mz, scan.charge) + isotopes * ISOTOPE
    return Trial(reported, peaks_of(scan), scan.charge, mass, len(true.sequence), SEARCH).judge()


def test_a_true_modification_is_supported_and_localised():
    true = modified(PAIR, 8, OXIDATION)
    verdict = judge(true, true)
    assert not (verdict.unsupported or verdict.preferred or verdict.on_weak_peptide)
    assert verdict.localised == tuple(true.variable)
    assert verdict.score > 3 * verdict.shuffled_mean


@pytest.mark.parametrize("reported", [1, 16], ids=["same peptide", "partner"])
def test_the_spectrum_prefers_the_true_site(reported):
    verdict = judge(modified(PAIR, reported, OXIDATION), modified(PAIR, 8, OXIDATION))
    assert verdict.preferred[0].moved_to == 8


def test_modifications_that_cancel_lose_to_none():
    best = judge(modified(modified(PAIR, 1, OXIDATION), 9, -OXIDATION), PAIR).preferred[0]
    assert (len(best.changed), best.moved_to) == (2, None)


def test_true_modifications_that_cancel_stand():
    true = modified(modified(PAIR, 1, OXIDATION), 9, -OXIDATION)
    assert not judge(true, true).preferred


def test_deamidation_that_is_an_isotope_error_loses_to_none():
    verdict = judge(modified(PAIR, 6, 0.984016), PAIR, isotopes=1)
    assert verdict.preferred[0].moved_to is None


def test_noise_supports_nothing():
    true = modified(PAIR, 8, OXIDATION)
    assert judge(true, true, with_ions=False).unsupported


def test_a_wrong_partner_made_to_fit_by_a_modification():
    wrong = build(("AMFTKQNAMDECR", "VVHWAKTTIK"), (4, 18), BS3)
    wrong = modified(wrong, 16, PAIR.mass - wrong.mass)
    verdict = judge(wrong, PAIR)
    assert not verdict.unsupported
    assert verdict.on_weak_peptide == tuple(wrong.variable)


def test_fixed_modifications_and_the_linker_cost_nothing():
    fixed = PAIR.adding(SiteMass(8, OXIDATION, variable=False))
    variable = modified(PAIR, 8, OXIDATION)
    ratio = judge(variable, variable).score / judge(fixed, variable).score
    assert ratio == pytest.approx(1 - 1 / len(PAIR.sequence))


@pytest.mark.parametrize("kind", ["linear", "looplink", "crosslink"])
def test_true_matches_are_seldom_doubted(kind):
    simulator = Simulator(5, replace(Conditions(), kinds=(kind,)))
    trues = [modified(simulator.molecule(), 0, 42.010565) for _ in range(60)]
    verdicts = [judge(true, true, simulator=simulator) for true in trues]
    assert sum(bool(v.unsupported or v.preferred or v.on_weak_peptide) for v in verdicts) <= 3
