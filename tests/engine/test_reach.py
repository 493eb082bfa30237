"""Fields that leave their record, against a plain walk of the XML tree."""

import pytest
import yaml
from hypothesis import given
from hypothesis import strategies as st
from lxml import etree

from tests.examples import edited
from tests.support import FIXTURES
from xlvalidate import validate
from xlvalidate.core.values import plain_number, same
from xlvalidate.formats.mzidentml.layout import LAYOUT
from xlvalidate.formats.mzidentml.schema import NAMESPACES, document_type

ITEM, RESULT, LIST = (f"SpectrumIdentification{part}" for part in ("Item", "Result", "List"))
COMPLETE = FIXTURES / "complete.mzid"
TREE = etree.parse(COMPLETE)
TO_DATABASE = "@dBSequence_ref/@searchDatabase_ref"
TO_PROTEIN = "PeptideEvidenceRef/@peptideEvidence_ref/@dBSequence_ref"


def judged(folder, rules, path=COMPLETE):
    """The findings of each rule. One run serves them all."""
    listed = [{"id": f"mine-{n}", "level": "MUST", **rule} for n, rule in enumerate(rules)]
    (folder / "rules.yaml").write_text(yaml.safe_dump(listed))
    (file,) = validate(path, rules=folder / "rules.yaml", select="mine-*", max_per_rule=0).files
    assert file.failure is None
    return [[f for f in file.findings if f.rule == rule["id"]] for rule in listed]


def walk(element, steps):
    if not steps:
        return [element.text or ""]
    step, rest = steps[0], steps[1:]
    if step == "..":
        return walk(element.getparent(), rest)
    if not step.startswith("@"):
        return [value for child in element.findall(f"{{*}}{step}") for value in walk(child, rest)]
    if (value := element.get(step[1:])) is None or not rest:
        return [value] * (value is not None)
    tags = [f"{{*}}{tag}" for tag in LAYOUT.references[step[1:]].tags]
    return walk(next(one for one in TREE.iter(*tags) if one.get("id") == value), rest)


def owner(element):
    return next(filter(None, (one.get("id") for one in (element, *element.iterancestors()))))


PATHS = [
    (ITEM, "@peptide_ref/PeptideSequence"),
    (ITEM, "@peptide_ref/Modification/@location"),
    (ITEM, f"{TO_PROTEIN}/@accession"),
    (ITEM, f"{TO_PROTEIN}/@searchDatabase_ref/@location"),
    (ITEM, "../@spectraData_ref/@location"),
    ("PeptideEvidence", f"{TO_DATABASE}/@location"),
    ("DBSequence", "@searchDatabase_ref/@id"),
    ("SpectrumIdentificationItemRef", "@spectrumIdentificationItem_ref/../@spectrumID"),
    ("InputSpectra", "@spectraData_ref/@location"),
    ("SpectrumIdentification", f"@spectrumIdentificationList_ref/{RESULT}/@spectrumID"),
    (LIST, f"{RESULT}/{ITEM}/@peptide_ref/PeptideSequence"),
    ("MzIdentML", f"SequenceCollection/PeptideEvidence/{TO_DATABASE}/@id"),
]


def test_every_value_along_a_path_is_judged_once_at_the_element_that_refers(tmp_path):
    rules = [
        {"at": at, "pattern": {"value": path, "regex": "none"}, "message": "{value}"}
        for at, path in PATHS
    ]
    for (at, path), found in zip(PATHS, judged(tmp_path, rules), strict=True):
        elements = TREE.iter(f"{{*}}{at}")
        wanted = [(owner(one), value) for one in elements for value in walk(one, path.split("/"))]
        assert wanted, path
        assert sorted((finding.id, finding.message) for finding in found) == sorted(wanted), path


LOCATION = f"{TO_DATABASE}/@location"
DATABASE = next(TREE.iter("{*}SearchDatabase")).get("location")
EVIDENCE = len(list(TREE.iter("{*}PeptideEvidence")))
IN_DATABASE = {"equals": {LOCATION: DATABASE}}
PAIRS = {"by": "MS:1002511", "within": RESULT}
# Each rule, with its number of findings and the first one's message.
RULES = {
    "forwards, in a condition": (
        {"at": "PeptideEvidence", "when": IN_DATABASE, "forbid": "@start", "message": "{id}"},
        (EVIDENCE, next(TREE.iter("{*}PeptideEvidence")).get("id")),
    ),
    "forwards, in a message only": (
        {"at": "PeptideEvidence", "forbid": "@start", "message": f"{{{LOCATION}}}"},
        (EVIDENCE, DATABASE),
    ),
    "forwards, as a key within an element": (
        {
            "at": "PeptideEvidence",
            "unique": {"key": LOCATION, "within": "SequenceCollection"},
            "message": "{value}",
        },
        (EVIDENCE - 1, DATABASE),
    ),
    "forwards, as what a group shares": (
        {
            "at": "PeptideEvidence",
            "group": {"by": LOCATION, "within": "SequenceCollection", "size": 1},
            "message": "{size} in {value}",
        },
        (1, f"{EVIDENCE} in {DATABASE}"),
    ),
    "forwards, inside some, in a streamed list": (
        {
            "at": "SequenceCollection",
            "forbid": {"some": {"at": "PeptideEvidence", "where": IN_DATABASE}},
            "message": "found",
        },
        (1, "found"),
    ),
    "forwards, inside some, through a reference": (
        {
            "at": ITEM,
            "when": {"equals": {"@id": "i_lin"}},
            "forbid": {
                "some": {"at": "PeptideEvidenceRef/@peptideEvidence_ref", "where": IN_DATABASE}
            },
            "message": "{id}",
        },
        (1, "i_lin"),
    ),
    "forwards, with a child and a parent": (
        {
            "at": "Peptide/Modification",
            "when": {"equals": {"../@id": "x1_d"}},
            "forbid": "MS:1003393/@massDelta",
            "message": "{../PeptideSequence} {value}",
        },
        (1, f"{walk(next(TREE.iter('{*}Peptide')), ['PeptideSequence'])[0]} 138.06808"),
    ),
    "a group's message": (
        {
            "at": ITEM,
            "when": {"matches": {"@id": "x1"}},
            "group": {**PAIRS, "agree": "@peptide_ref/PeptideSequence"},
            "message": "{other:@peptide_ref/@id} {@peptide_ref}",
        },
        (1, "x1_d x1_a"),
    ),
    "a reference's message": (
        {
            "at": ITEM,
            "when": {"equals": {"@id": "i_x1_d"}},
            "reference": {"value": "@peptide_ref", "to": "DBSequence"},
            "message": "{@chargeState} {@peptide_ref/Modification/@monoisotopicMassDelta}",
        },
        (1, "4 138.06808"),
    ),
    "a streamed list's count": (
        {"at": LIST, "require": {"count": {"of": RESULT, "min": 1}}},
        (0, None),
    ),
    "the default message of a condition": (
        {
            "at": ITEM,
            "require": {"count": {"of": "@peptide_ref/Modification", "max": 1}},
        },
        (
            2,
            f"In this {ITEM}, the count of Modification of the Peptide is 2. "
            "The rule asks that the count of Modification of the Peptide is at most 1.",
        ),
    ),
    "the default message of what is forbidden": (
        {"at": ITEM, "forbid": {"has": "MS:1003331", "compare": {"value": "@rank", "below": 2}}},
        (2, "The rule asks that rank is not below 2 or MS:1003331"),
    ),
    "a length": (
        {"at": ITEM, "compare": {"value": {"length": "@peptide_ref/PeptideSequence"}, "above": 9}},
        (5, "the length of PeptideSequence of the Peptide is 8, but must be above 9."),
    ),
    "parts": (
        {
            "at": RESULT,
            "parts": {"value": "@spectrumID", "regex": r"index=(?P<index>\d+)"},
            "compare": {"value": "$index", "differs_from": 0},
            "message": "{id} {$index}",
        },
        (1, "r_x1 0"),
    ),
    "a term's unit": (
        {"at": "ParentTolerance", "forbid": "MS:1001412/@unitAccession", "message": "{value}"},
        (2, "UO:0000169"),
    ),
    "text that must be equal": (
        {"at": "Peptide", "compare": {"value": "@id", "differs_from": "@id"}, "message": "same"},
        (len(list(TREE.iter("{*}Peptide"))), "same"),
    ),
}


@pytest.fixture(scope="module")
def findings(tmp_path_factory):
    found = judged(tmp_path_factory.mktemp("rules"), [rule for rule, _ in RULES.values()])
    return dict(zip(RULES, found, strict=True))


@pytest.mark.parametrize("name", RULES)
def test_a_field_reaches_from_wherever_it_stands(findings, name):
    count, message = RULES[name][1]
    assert len(findings[name]) == count
    assert message is None or message in findings[name][0].message


def test_what_the_model_knows(tmp_path):
    rules = [
        {"at": ITEM, "forbid": "@id", "message": "{$match} {$decoy}"},
        {"at": "SpectrumIdentificationItemRef", "forbid": "@spectrumIdentificationItem_ref/$match"},
        {"at": "Peptide", "forbid": "$looplink"},
    ]
    items, references, peptides = judged(tmp_path, rules)
    told = {finding.id: finding.message for finding in items}
    assert [told[f"i_{name}"] for name in ("x1_a", "loop", "mono", "nc1", "lin", "stub2")] == [
        f"{kind} false"
        for kind in ("crosslink", "looplink", "monolink", "noncovalent", "linear", "stub")
    ]
    decoys = [
        item.get("id")
        for item in TREE.iter(f"{{*}}{ITEM}")
        if set(walk(item, ["PeptideEvidenceRef", "@peptideEvidence_ref", "@isDecoy"])) == {"true"}
    ]
    assert [name for name in told if told[name].endswith("true")] == decoys != []
    assert len(references) == len(list(TREE.iter("{*}SpectrumIdentificationItemRef")))
    assert [finding.id for finding in peptides] == ["loop"]


@pytest.mark.parametrize(
    "edit",
    [
        ('peptide_ref="lin" rank', 'peptide_ref="nowhere" rank'),
        ('<Peptide id="mono"', '<Peptide id="lin"'),
    ],
    ids=["dangling", "ambiguous"],
)
def test_a_reference_that_settles_nothing_keeps_the_rule_silent(tmp_path, edit):
    path = "@peptide_ref/PeptideSequence"
    tests = [
        {"require": "@peptide_ref/@name"},
        {"forbid": path},
        {"forbid": {"not": {"equals": {path: "A"}}}},
        {"require": {"count": {"of": path, "min": 2}}},
        {"compare": {"value": {"length": path}, "below": 1}},
        {"require": {"some": {"at": "@peptide_ref", "where": {"has": "@name"}}}},
    ]
    rules = [{"at": ITEM, "when": {"equals": {"@id": "i_lin"}}, **test} for test in tests]
    assert list(map(len, judged(tmp_path, rules))) == [1] * len(rules)
    assert judged(tmp_path, rules, edited(tmp_path, edit)) == [[]] * len(rules)


def test_a_built_in_check_cannot_wait_for_a_field_of_its_message(tmp_path):
    path = edited(tmp_path, ('"XLMOD:02000" name="BS3"', '"UNIMOD:35" name="Oxidation"'))
    rule = {"check": "link-masses.no-crosslinker", "message": "{@location} {MS:1003393/@massDelta}"}
    assert [finding.message for finding in judged(tmp_path, [rule], path)[0]] == ["5 unknown"]


def test_units(tmp_path):
    percent = 'global FDR" value="0.7" unitCvRef="UO" unitAccession="UO:0000187"'
    path = edited(tmp_path, ('PSM-level global FDR" value="0.05"', f"PSM-level {percent}"))
    fdr = {"0.007": 0, "0.006": 1, "0.7%": 0, "0.6 percent": 1}
    tolerance = {"1000 ppm": 0, "1 ppm": 2, "0.00001%": 2, "0.0001 Da": 0}
    rules = [
        {"at": at, "compare": {"value": term, "at_most": limit}}
        for at, term, limits in (
            ("Threshold", "MS:1003337", fdr),
            ("Threshold", "MS:1002677", {"5%": 0, "4%": 1}),
            ("ParentTolerance", "MS:1001412", tolerance),
        )
        for limit in limits
    ]
    found = judged(tmp_path, rules, path)
    assert list(map(len, found)) == [*fdr.values(), 0, 1, *tolerance.values()]
    assert found[1][0].message.endswith("is 0.7%, but must be at most 0.006.")


def test_equal_numbers_are_one_key(tmp_path):
    path = edited(tmp_path, ('id="i_x1_a" chargeState="4"', 'id="i_x1_a" chargeState="+04"'))
    tests = [
        {"unique": {"key": "@chargeState"}},
        {"group": {"by": "@chargeState", "size": 1}},
        {"group": {"by": "MS:1002511", "agree": "@chargeState"}},
    ]
    rules = [{"at": ITEM, "when": {"matches": {"@id": "x1"}}, **test} for test in tests]
    assert list(map(len, judged(tmp_path, rules, path))) == [1, 1, 0]


SPELLINGS = st.from_regex(r"[+-]?0?[0-2](\.[05]?0?)?([eE]-?[01])?", fullmatch=True)


@given(SPELLINGS, SPELLINGS)
def test_two_spellings_are_one_key_just_where_a_group_takes_them_to_agree(one, other):
    assert (plain_number(one) == plain_number(other)) == same(one, other)


def test_the_layout_is_that_of_the_schema():
    types = {}

    def note(kind):
        for name, simple in kind.attributes.items():
            types.setdefault(name, set()).add(simple and simple.name)
        for particle in kind.particles:
            for child in particle.elements.values():
                note(child)

    for version in NAMESPACES:
        note(document_type(version))
    numeric = {"int", "long", "float", "double", "allowed_frames", "of-minDistance"}
    assert {name for name in types if types[name] & numeric} == LAYOUT.numbers
    assert {name for name in types if "boolean" in types[name]} == LAYOUT.booleans
    assert {name for name in types if name.endswith("_ref")} == {
        name for name in LAYOUT.references if ":" not in name
    }
