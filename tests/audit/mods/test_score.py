import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pyteomics.mass import fast_mass

from tests.audit.mods.helpers import peaks_at, peaks_of
from tests.writers.mods_simulator import (
    BS3,
    DSSO,
    Conditions,
    Simulator,
    build,
    fragments,
    total_mass,
)
from xlvalidate.audit.mods.ions import layout_of
from xlvalidate.audit.mods.molecule import Molecule, SiteMass
from xlvalidate.audit.mods.score import FULL_PEAK, Peaks, weight, xcorr
from xlvalidate.chemistry.constants import PROTON
from xlvalidate.chemistry.tolerance import Tolerance
from xlvalidate.formats.spectra import Spectrum

lengths = st.integers(2, 100)


def ions(molecule, series=("b", "y")):
    layout = layout_of(molecule, series)
    return dict(zip(layout.labels, layout.masses(molecule.residue_masses()), strict=True))


def test_weight_is_equation_s1():
    assert weight(2, 5, 10) == pytest.approx(1 - 0.4**2)
    assert weight(1, 15, 10) == pytest.approx(0.835586, abs=1e-6)


@given(st.integers(5, 60), st.floats(5, 30))
def test_each_further_modification_costs_more(length, mean):
    assert (np.diff(weight(np.arange(length + 1), length, mean)) < 0).all()


@given(lengths, lengths)
def test_no_modification_costs_nothing(length, mean):
    assert weight(0, length, mean) == 1


@given(lengths, lengths)
def test_a_modification_on_every_residue_scores_nothing(length, mean):
    assert weight(length, length, mean) == 0


@given(st.integers(5, 100), st.floats(5, 30))
def test_one_modification_costs_a_longer_peptide_more(length, mean):
    assert weight(1, length + 1, mean) < weight(1, length, mean)


def test_fake_shifts_on_every_residue_fit_perfectly_and_score_nothing():
    shifts = (25.4, -144.2, 49.0, 41.6)
    plain = Molecule(("DYAK",))
    faked = Molecule(("DYAK",), tuple(SiteMass(*each) for each in enumerate(shifts)))
    peaks = peaks_at([mass + PROTON for mass in ions(faked).values()])
    plain_score, faked_score = (
        xcorr(peaks, np.array([*ions(m).values()]), 2)[0] for m in (plain, faked)
    )
    assert plain_score <= 0
    assert faked_score == pytest.approx(6 * FULL_PEAK, rel=0.01)
    assert faked_score * weight(len(faked.variable), 4, 4) == 0


def test_xcorr_is_the_correlation_less_its_mean_over_offsets():
    mz = np.array([200.0, 231.0, 305.0, 420.0, 433.0, 610.0])
    peaks = peaks_at(mz, Tolerance(0.5, "Da"))
    theory = np.array([231, 300, 433, 500])
    binned = np.zeros(800)
    binned[mz.astype(int)] = FULL_PEAK
    at_offsets = [binned[theory + offset].sum() for offset in range(-75, 76)]
    expected = binned[theory].sum() - np.mean(at_offsets)
    assert xcorr(peaks, theory - PROTON, 2)[0] == pytest.approx(expected)


@pytest.mark.parametrize(("ppm", "matched"), [(19, True), (-19, True), (21, False)])
def test_an_ion_matches_within_the_tolerance(ppm, matched):
    score = xcorr(peaks_at([1000 * (1 + ppm * 1e-6)]), np.array([1000 - PROTON]), 2)[0]
    assert (score > 0) == matched


@pytest.mark.parametrize("kind", ["linear", "looplink", "crosslink"])
@pytest.mark.parametrize("linker", [BS3, DSSO], ids=["BS3", "DSSO"])
def test_ions_agree_with_pyteomics(kind, linker):
    molecule = Simulator(3, Conditions(linker=linker)).molecule(kind)
    molecule = molecule.adding(SiteMass(1, 15.9949))
    ours, theirs = np.array([*ions(molecule).values()]), np.array([*fragments(molecule)])
    assert molecule.mass == pytest.approx(total_mass(molecule), abs=1e-6)
    assert np.abs(ours - theirs[:, None]).min(axis=1).max() < 1e-6
    assert linker.stubs or len(ours) == len(theirs)


def test_a_fragment_with_the_link_carries_the_partner_or_a_stub():
    found = ions(build(("AKGR", "VKR"), (1, 5), DSSO))
    b2 = fast_mass("AK", ion_type="b")
    assert found["A:b2+B"] == pytest.approx(b2 + DSSO.mass + fast_mass("VKR"))
    assert found["A:b2+54"] == pytest.approx(b2 + 54.010565)
    assert "A:b2" not in found


@pytest.mark.parametrize("series", ["a", "c", "x", "z-dot", "y-H2O"])
def test_other_ion_series(series):
    piece = "PEP" if series[0] in "abc" else "DEK"
    found = ions(Molecule(("PEPTIDEK",)), (series,))[f"{series[0]}3{series[1:]}"]
    assert found == pytest.approx(fast_mass(piece, ion_type=series))


def test_the_order_and_scale_of_peaks_do_not_matter():
    simulator = Simulator(1)
    molecule = simulator.molecule()
    scan = simulator.scan(molecule)
    mz, intensity = np.array(scan.peaks)[::-1].T
    theory = np.array([*ions(molecule).values()])
    turned = xcorr(Peaks(mz, intensity * 1e-9, Tolerance(20)), theory, scan.charge)
    assert turned == pytest.approx(xcorr(peaks_of(scan), theory, scan.charge))


@given(st.lists(st.tuples(st.floats(), st.floats()), max_size=20))
def test_any_peaks_give_a_finite_score_or_none(rows):
    mz, intensity = np.array(rows).reshape(-1, 2).T
    peaks = Peaks.of(Spectrum(0, precursor_mz=500.0, mz=mz, intensity=intensity), Tolerance(20))
    assert peaks is None or np.isfinite(xcorr(peaks, np.array([100.0, 900.0]), 3)).all()
