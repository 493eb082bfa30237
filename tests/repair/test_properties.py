"""Damage that can be undone is undone, and no damage makes `fix` raise or change a match."""

import re
from contextlib import suppress

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from lxml import etree

from tests.repair.helpers import COMPLETE, fixed, results, tree
from tests.support import FIXTURES
from tests.writers.mutations import mutations

QUICK = settings(
    max_examples=8,
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)


def twin_of_evidence(found):
    twin = found[0].replace(f'id="{found[1]}"', f'id="{found[1]}_again"')
    return f"{found[0]}\n{twin}"


# Each is a pattern, and what some of its matches become.
DAMAGES = [
    (r'(<PeptideEvidence [^>]*isDecoy="false"[^>]*|<PeptideEvidence [^>]*) end="\d+"', r"\1"),
    (r'(<PeptideEvidence [^>]*) start="\d+" end="\d+"(?=[^>]*isDecoy="false")', r"\1"),
    (r'cvRef="(XLMOD|UNIMOD)"', 'cvRef="PSI-MS"'),
    (r'<cvParam cvRef="[^"]*"', "<cvParam"),
    (r'accession="UNIMOD:', 'accession="UNIMOD:UNIMOD:'),
    (r'name="xi:score"', 'name="xi:scoore"'),
    (r'passThreshold="true"', 'passThreshold="True"'),
    (r" chargeState=", " ChargeState="),
    (r' rank="1"', ' rank="1.0"'),
    (r'(experimentalMassToCharge="\d+)\.', r"\1,"),
    (r"<Seq>(\w{8})", "<Seq>\\1\n      "),
    (
        r"(<PeptideSequence>\w+</PeptideSequence>)(\s*)((?s:<Modification .*?</Modification>))",
        r"\3\2\1",
    ),
    (r'<PeptideEvidence id="(\w+)"[^>]*/>', twin_of_evidence),
    (r'spectraData_ref="sd"', 'spectraData_ref="SD"'),
    (r'<SpectrumIdentification id="\w+"', r'\g<0> activityDate=""'),
    (r"<SearchModification [^>]*>", r"\g<0><SpecificityRules/>"),
    (
        r'<cvParam [^>]*"UNIMOD:35"[^>]*/>',
        '<cvParam cvRef="PSI-MS" accession="MS:1001460" name="unknown modification"/>',
    ),
    (r'(count of identified proteins" value=")\d+', r"\g<1>77"),
    (r"\A", "\n  "),
]


@pytest.fixture(autouse=True)
def raising(monkeypatch):
    monkeypatch.setenv("XLVALIDATE_DEBUG", "1")


@pytest.mark.parametrize(("pattern", "damage"), DAMAGES)
def test_each_damage_changes_the_file(pattern, damage):
    assert re.sub(pattern, damage, COMPLETE) != COMPLETE


@QUICK
@given(st.randoms(use_true_random=True))
def test_repairable_damage_is_undone(tmp_path, random):
    undo_damage(tmp_path, random)


def undo_damage(tmp_path, random):
    text = COMPLETE
    for pattern, damage in sorted(random.sample(DAMAGES, 4), key=DAMAGES.index):

        def some(found, damage=damage):
            if random.random() < 0.4:
                return found[0]
            return damage(found) if callable(damage) else found.expand(damage)

        text = re.sub(pattern, some, text)
    file, output = fixed(tmp_path, text)
    assert file.passed
    assert tree(output or text.encode()) == tree(COMPLETE.encode())
    assert fixed(tmp_path, output or text)[1] is None


@pytest.mark.parametrize("name", ["complete.mzid", "faulty.mzid", "phospho.mzid"])
@QUICK
@given(st.data())
def test_no_damage_makes_it_raise_or_change_a_match(tmp_path, name, data):
    survive(tmp_path, data.draw(mutations((FIXTURES / name).read_bytes())))


@pytest.mark.slow
@settings(QUICK, max_examples=150)
@given(
    st.randoms(use_true_random=True), st.sampled_from(sorted(FIXTURES.glob("*.mzid"))), st.data()
)
def test_both_at_length(tmp_path, random, fixture, data):
    undo_damage(tmp_path, random)
    survive(tmp_path, data.draw(mutations(fixture.read_bytes())))


def survive(tmp_path, content):
    file, output = fixed(tmp_path, content, suggested=True)
    assert file.failure is None
    if output is None:
        return
    after = results(output)
    # A bare & is mended before anything can read the file.
    with suppress(etree.XMLSyntaxError):
        for old, new in zip(results(content), after, strict=True):
            assert [key for key in old if not same(old[key], new.get(key))] == []
    assert fixed(tmp_path, output, suggested=True)[1] is None


def same(old, new):
    """A value may be spelt anew, and an empty one may go."""
    if not isinstance(old, str):
        return old in (None, new)
    spelt = old.strip().lower().replace(",", ".")
    return (new or "").lower() in (old.lower(), spelt, spelt.removesuffix(".0"), spelt[:3])
