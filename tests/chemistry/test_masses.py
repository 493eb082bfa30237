import numpy as np
import pytest
from pyteomics.mass import calculate_mass, nist_mass

from xlvalidate.chemistry import constants
from xlvalidate.chemistry.isotopes import isotope_residual
from xlvalidate.chemistry.tolerance import Tolerance


def test_the_constants_are_those_of_nist():
    for name, formula in {"WATER": "H2O", "AMMONIA": "NH3", "TRIS": "C4H11NO3"}.items():
        assert getattr(constants, name) == pytest.approx(calculate_mass(formula=formula), abs=1e-8)
    assert pytest.approx(nist_mass["H+"][0][0], abs=1e-8) == constants.PROTON
    assert pytest.approx(nist_mass["C"][13][0] - 12, abs=1e-8) == constants.ISOTOPE


@pytest.mark.parametrize(("unit", "daltons"), [("ppm", 0.004), ("Da", 2), ("m/z", 6)])
def test_a_tolerance_is_the_same_for_a_mass_and_for_an_array(unit, daltons):
    tolerance = Tolerance(2, unit)
    assert tolerance.at(2000.0, -3) == pytest.approx(daltons)
    assert tolerance.at(np.full(2, 2000.0), -3).tolist() == pytest.approx([daltons] * 2)


@pytest.mark.parametrize(
    ("gap", "limits", "left"),
    [
        (2.0167, (), 0.01),
        (-2.0067, (), 0.0),
        (-2.0067, (4, -1), -1.0033),
        (5.0168, (), 1.0034),
        (1.0034, (0,), 1.0034),
    ],
)
def test_an_isotope_error_is_taken_off_within_its_limits(gap, limits, left):
    assert isotope_residual(gap, *limits) == pytest.approx(left, abs=1e-4)
    assert isotope_residual(np.array([gap]), *limits)[0] == pytest.approx(left, abs=1e-4)
