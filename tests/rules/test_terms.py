"""Terms against their vocabulary and the mapping: the rulings, above all the legal cases."""

import re

import pytest

from tests.examples import edited
from xlvalidate import validate
from xlvalidate.checks.terms.value_types import advice, type_of
from xlvalidate.session.rule_sets import built_in_rules
from xlvalidate.vocabulary import Term, load_vocabulary

SCORE = '<cvParam cvRef="PSI-MS" accession="MS:1002545" name="xi:score" value="12.5"/>'
THRESHOLD = '<cvParam cvRef="PSI-MS" accession="MS:1002350" … />'
DETECTION = '<cvParam cvRef="PSI-MS" accession="MS:1001447" … />'
OXIDATION = '<cvParam cvRef="UNIMOD" accession="UNIMOD:35" name="Oxidation"/>'
AS_1_1 = ('1.2" id="annotated" version="1.2.0"', '1.1" id="annotated" version="1.1.0"')
# The rules of this topic. What other rules say of these edits is tested with them.
OURS = ["term-*", "*-term", "tolerance-*", "localisation-score-format", "score-not-a-number"]


def term(accession, value=None, name=None):
    name = name or load_vocabulary().get(accession).name
    written = "" if value is None else f' value="{value}"'
    return f'<cvParam cvRef="PSI-MS" accession="{accession}" name="{name}"{written}/>'


def on_item(text):
    return SCORE, SCORE + text


def findings(folder, *edits, **options):
    path = edited(folder, *edits, base="annotated.mzid")
    (file,) = validate(path, **{"select": OURS, **options}).files
    assert file.failure is None
    return file.findings


CASES = {
    "a placeholder does not also fail the mapping": (
        [('"MS:1002544"', '"MS:XXXXXXX"')],
        ["term-unknown"],
    ),
    "a vocabulary's name as the prefix": ([('"MS:1002544"', '"PSI-MS:1002544"')], ["term-unknown"]),
    "a prefix in lower case": ([('"MS:1002544"', '"ms:1002544"')], ["term-unknown"]),
    "a placeholder is in no newer release": (
        [('fullName="PSI-MS"', 'fullName="PSI-MS" version="9.0.0"'), ("1002544", "XXX")],
        ["term-unknown"],
    ),
    "an obsolete term without parents fails no mapping rule": (
        [(THRESHOLD, term("MS:1001115", "1"))],
        ["term-obsolete"],
    ),
    "NoEnzyme": ([(term("MS:1001251"), term("MS:1001091"))], []),
    "a name with its OBO escape": (
        [(term("MS:1002544"), term("MS:1001476", name="X\\!Tandem"))],
        [],
    ),
    "a wrong accession has no wrong value or place too": (
        [on_item(term("MS:1001412", "scan 1", "spectrum title"))],
        ["term-name"],
    ),
    "a unit's name": ([('"parts per million"', '"dalton"')], ["term-name"]),
    "NaN as a score": ([on_item(term("MS:1001171", "NaN"))], ["term-value-type"]),
    "NaN where nothing is compared": ([on_item(term("MS:1001975", "NaN"))], []),
    "a number with no value": ([on_item(term("MS:1001171"))], ["term-value-type"]),
    "a text with no value": ([on_item(term("MS:1000796"))], []),
    "a plain localisation score in 1.1": ([AS_1_1, on_item(term("MS:1001985", "19.5"))], []),
    "a whole localisation score in 1.1": ([AS_1_1, on_item(term("MS:1001985", "1:9:3:true"))], []),
    "a bad localisation score in 1.1": (
        [AS_1_1, on_item(term("MS:1001985", "S3: 99%"))],
        ["score-not-a-number"],
    ),
    "a localisation score over 1": ([on_item(term("MS:1001971", "1:66.7:3|4:false"))], []),
    "a plain localisation score in 1.2": (
        [on_item(term("MS:1001985", "19.5"))],
        ["localisation-score-format"],
    ),
    "a false localisation rate in both forms": (
        [on_item(term("MS:1002380", "0.03") + term("MS:1002380", "1:0.03:2|3:true"))],
        [],
    ),
    "a localisation score in a Threshold is misplaced, not malformed": (
        [(THRESHOLD, THRESHOLD + term("MS:1001985", "19"))],
        ["term-misplaced"],
    ),
    "a search engine's score as the threshold": ([(THRESHOLD, term("MS:1001171", "30"))], []),
    "a q-value as the threshold in 1.1": ([AS_1_1, (THRESHOLD, term("MS:1002354", "0.01"))], []),
    "free text as the threshold": ([(THRESHOLD, '<userParam name="a"/>')], ["term-only-free-text"]),
    "a protein FDR as the detection threshold": ([(DETECTION, term("MS:1001214", "0.01"))], []),
    "two terms for one modification": ([(OXIDATION, OXIDATION + term("UNIMOD:425"))], []),
    "a modification index": ([(OXIDATION, OXIDATION + term("MS:1002504", "1"))], []),
    "a dead-end product": ([(OXIDATION, term("XLMOD:01000"))], []),
    "a score on a modification": ([(OXIDATION, OXIDATION + SCORE)], ["term-misplaced"]),
    "a retention time on an item": ([on_item(term("MS:1000894", "60"))], []),
    "a term on an element with no mapping rule": (
        [("</PeptideSequence>", "</PeptideSequence>" + term("MS:1001251"))],
        [],
    ),
    "ion series in 1.1": ([AS_1_1, (term("MS:1002495"), term("MS:1001118"))], []),
}


@pytest.mark.parametrize("case", CASES)
def test_ruling(case, tmp_path):
    edits, expected = CASES[case]
    found = findings(tmp_path, *edits)
    assert [f.rule for f in found] == expected, [f.message for f in found]


def test_messages_name_the_term_that_was_meant(tmp_path):
    edits = [('"MS:1002544"', '"MS:9"'), ('"MS:1001083"', '"MS:1001081"')]
    unknown, misnamed = findings(tmp_path, *edits)
    assert "Did you mean MS:1002544 (xi)?" in unknown.message
    assert "That is the name of MS:1001083" in misnamed.message


def test_an_obsolete_term_names_its_replacement(tmp_path):
    obo = tmp_path / "lab.obo"
    obo.write_text(
        "format-version: 1.2\n\n[Term]\nid: LAB:1\nname: old\nis_obsolete: true\n"
        "replaced_by: LAB:2\n\n[Term]\nid: LAB:2\nname: new\n"
    )
    (finding,) = findings(tmp_path, on_item(term("LAB:1", name="old")), cv=obo)
    assert finding.rule == "term-obsolete"
    assert finding.hint.endswith("Use LAB:2 (new).")


def test_a_vocabulary_that_is_not_loaded_is_mentioned_once(tmp_path):
    edit = on_item(term("BTO:1", name="a") + term("BTO:2", name="b"))
    assert [f.rule for f in findings(tmp_path, edit, min_level="info")] == [
        "term-vocabulary-not-loaded"
    ]


def test_ignoring_rules_brings_in_no_other(tmp_path):
    edit = on_item(term("MS:1001985", "19.5"))
    assert findings(tmp_path, edit, ignore=["*-term", "localisation-score-format"]) == []


def test_a_users_rules_own_a_value_and_give_a_term_a_place(tmp_path):
    rules = tmp_path / "ours.yaml"
    rules.write_text(
        """
        - {id: a-term, level: MAY, at: SpectrumIdentificationItem, terms: {allows: "MS:1001251"}}
        - id: b-term
          level: MUST
          at: SpectrumIdentificationItem
          when: {equals: {"@rank": 1}}
          pattern: {value: "MS:1001171", type: integer}
        """
    )
    edit = on_item(term("MS:1001251") + term("MS:1001171", "high"))
    assert [f.rule for f in findings(tmp_path, edit, rules=rules)] == ["b-term"]
    second = findings(tmp_path, edit, ('rank="1"', 'rank="2"'), rules=rules)
    assert [f.rule for f in second] == ["term-value-type"]


@pytest.mark.parametrize(
    ("rule", "source"),
    [
        ("localisation-score-format", "MS:1002505"),
        ("multi-spectra-id-format", "MS:1003333"),
        ("multi-spectra-score-format", "MS:1003335"),
    ],
)
def test_a_format_rule_agrees_with_the_vocabulary(rule, source):
    vocabulary = load_vocabulary()
    kind = built_in_rules(vocabulary).declarations[rule].on("1.3").clauses[0].kind
    samples = vocabulary.errata["patterns"]["corrected"][source]
    assert all(map(kind.accepts, samples["valid"]))
    assert not any(map(kind.accepts, samples["invalid"]))
    terms = vocabulary.descendants("MS:1001405")
    covered = {t.accession for t in terms if kind.field.terms.holds(t.accession, vocabulary)}
    assert covered == {t.accession for t in terms if t.pattern_term == source} - {"MS:1003334"}


@pytest.mark.parametrize(
    ("types", "good", "bad", "remedy"),
    [
        (["xsd:double"], [" 1e-5 ", ".5", "-INF"], "0,05", "decimal point"),
        (["xsd:float"], ["+1."], "Infinity", "INF"),
        (["xsd:double"], ["20"], "20 ppm", "bare value"),
        (["xsd:boolean"], ["true", "0"], "True", "lower case"),
        (["xsd:positiveInteger"], ["1", "007"], "0", "that form"),
        (["xsd:nonNegativeInteger"], ["0"], "", "leave the term out"),
        (["xsd:int", "xsd:float"], ["1", "1.5"], "1_0", "that form"),
        (["xsd:dateTime"], ["2024-06-24T15:30:00Z"], "24/06/2024", "that form"),
        (["MS:1002712"], ["1", "1,2", "1 2"], "1;2", "that form"),
    ],
)
def test_value_types(types, good, bad, remedy):
    kind = type_of(Term("X:1", value_types=tuple(types)), load_vocabulary(), nan=False)
    assert all(map(kind.accepts, good))
    assert not kind.accepts(bad)
    assert re.search(remedy, advice(bad, kind))
