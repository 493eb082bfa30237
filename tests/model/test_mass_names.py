"""The one namer of masses: a reagent's products, the search's own modifications, then Unimod."""

import pytest

from xlvalidate.model.mass_names import MassNamer, Searched
from xlvalidate.model.reagents import Crosslinker, one_reagent, reagents_weighing
from xlvalidate.model.unimod_entries import sites_at
from xlvalidate.vocabulary import load_vocabulary

DSSO, SDA = Crosslinker("DSSO", 158.003765), Crosslinker("SDA", 82.041865, (), True)
EDC = Crosslinker("EDC", -18.010565)
PHOSPHO = Searched(79.966331, frozenset("STY"), ("UNIMOD:21",))
DIMETHYL = Searched(28.0313, frozenset("K"), ("UNIMOD:36",))


def verdict(written, residue, value="", reagents=(), searched=(), daltons=0.01):
    """A certain name, a suggested one with "?", or the list of choices."""
    namer = MassNamer(load_vocabulary(), reagents, searched)
    naming = namer.name(written, [sites_at(f"{residue}AR", 1, False)], value, daltons)
    if naming.best:
        return naming.best.name + ("" if naming.is_certain else "?")
    return sorted(term.name for term in naming.terms)


@pytest.mark.parametrize(
    ("written", "residue", "more", "expected"),
    [
        ("15.99", "M", {}, "Oxidation"),
        ("15.994915", "M", {"value": "ox"}, "Oxidation"),
        ("15.994915", "M", {"value": "M+15.99"}, "Oxidation"),
        ("15.994915", "M", {"value": "sulfoximine"}, ["Oxidation"]),
        ("15.999400", "M", {}, "Oxidation?"),
        ("15.994915", "H", {}, "Oxidation?"),
        ("0.984016", "N", {}, "Deamidated?"),
        ("79.966331", "S", {}, "Phospho"),
        ("79.96", "S", {"daltons": 0.005}, ["Phospho", "Sulfo"]),
        ("79.97", "S", {}, "Phospho"),
        ("79.96", "S", {"searched": [PHOSPHO]}, "Phospho"),
        ("79.96", "Y", {"value": "Sulfo (Y)", "searched": [PHOSPHO]}, "Sulfo"),
        ("79.956815", "Y", {"searched": [PHOSPHO]}, ["Sulfo"]),
        ("28.0313", "K", {"searched": [DIMETHYL]}, "Dimethyl"),
        (
            "28.0313",
            "K",
            {"searched": [DIMETHYL, DIMETHYL._replace(accessions=())]},
            ["Delta:H(4)C(2)", "Dimethyl", "Ethyl"],
        ),
        ("306.025305", "Y", {"value": "U-H2O"}, ["PhosphoUridine"]),
        ("175.03032", "C", {}, ["NEMsulfurWater"]),
        ("175.03032", "C", {"reagents": [DSSO]}, []),
        ("175.03032", "K", {"reagents": [DSSO]}, "Xlink:DSSO[175]"),
        ("175.03032", "K", {"reagents": [SDA]}, ["Xlink:DSSO[175]"]),
        ("82.041865", "K", {"value": "SDA-loop", "reagents": [SDA]}, []),
        ("82.041865", "K", {"value": "Tiglyl", "reagents": [SDA]}, "Tiglyl"),
        ("-18.010565", "E", {}, "Glu->pyro-Glu"),
        ("-18.010565", "E", {"reagents": [EDC]}, []),
    ],
)
def test_a_mass_is_named_only_as_surely_as_the_evidence_allows(written, residue, more, expected):
    assert verdict(written, residue, **more) == expected


@pytest.mark.parametrize(
    ("mass", "expected"),
    [
        (138.06808, "Xlink:DSS"),
        (158.003765, "Xlink:DSSO"),
        (196.084792, "Xlink:BuUrBu"),
        (-18.010565, None),
        (96.021129, None),
        (142.093187, None),
        (1293.62, None),
    ],
)
def test_entries_of_one_reagent_count_once(mass, expected):
    term = one_reagent(reagents_weighing(mass, load_vocabulary()))
    assert (term and term.name) == expected
