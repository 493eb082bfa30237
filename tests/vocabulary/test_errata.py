import re

import pytest
import yaml

from xlvalidate.core.storage import bundled
from xlvalidate.vocabulary.loading import from_sources
from xlvalidate.vocabulary.sources import built_in_sources
from xlvalidate.vocabulary.term import fold

PATTERNS = yaml.safe_load((bundled("cv") / "patterns.yaml").read_bytes())
EXAMPLES = {
    **{accession: entry for accession, entry in PATTERNS["corrected"].items() if entry["pattern"]},
    # Right as published.
    "MS:1003342": {"valid": ["7:true"], "invalid": ["7", "7:yes"]},
}


@pytest.fixture(scope="module")
def patterns(vocabulary):
    terms = vocabulary.search(":")  # every accession has one
    return {term.pattern_term: term.pattern for term in terms if term.pattern}


def test_every_pattern_in_use_has_examples(patterns):
    assert patterns.keys() == EXAMPLES.keys()


@pytest.mark.parametrize("accession", EXAMPLES)
def test_pattern(patterns, accession):
    valid, invalid = EXAMPLES[accession]["valid"], EXAMPLES[accession]["invalid"]
    assert valid
    assert [value for value in valid + invalid if re.fullmatch(patterns[accession], value)] == valid


def test_plain_doubles_inherit_no_pattern(vocabulary):
    assert vocabulary.get("MS:1003337").pattern is None
    assert vocabulary.get("MS:1003338").pattern is None


@pytest.mark.usefixtures("private_folders")
def test_no_erratum_is_ready_to_retire(vocabulary):
    """Fails when a new built-in release makes a correction needless, or drops its term."""
    settings = {**vocabulary.errata, "errata": [], "scores": [], "former-names": {}}
    published = from_sources(settings, built_in_sources(settings))
    for entry in [*vocabulary.errata["errata"], *vocabulary.errata["scores"]]:
        assert entry["reason"]
        assert all(map(published.get, entry["terms"]))
        assert any(published.get(each) != vocabulary.get(each) for each in entry["terms"]), entry
    for accession, names in vocabulary.errata["former-names"].items():
        term = published.get(accession)
        assert {*map(fold, names)}.isdisjoint(map(fold, [term.name, *term.synonyms])), accession


@pytest.mark.parametrize(
    ("accession", "name", "known"),
    [
        ("MS:1002509", "cross-link donor", True),
        ("MS:1002510", "cross-link receiver", True),
        ("MS:1001062", "Mascot MGF file", True),
        ("MS:1001476", "X\\!Tandem", True),
        ("XLMOD:01001", "amidated BS3", True),
        ("UNIMOD:1789", "Xlink:DSS-NH2", True),
        # Real files have these too, but they never were that term's name.
        ("MS:1002510", "crosslink donor", False),
        ("UNIMOD:2000", "Xlink:DSSO", False),
    ],
)
def test_former_names(vocabulary, accession, name, known):
    assert (vocabulary.get(accession) in vocabulary.named(name)) is known
