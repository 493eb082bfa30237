"""Both forms of a library: places, attribute sets, and one finding for one fault."""

import gzip
import json

import pytest

from tests.formats.mzspeclib.samples import (
    CLAIM,
    FORMS,
    FOUND,
    HEADER,
    JSON,
    TEXT,
    changed,
    pointed,
)
from tests.writers.library_twin import dumped, twin
from xlvalidate.core import streams
from xlvalidate.formats.mzspeclib.reader import open_reader


def test_the_json_fixture_is_the_twin_of_the_text():
    assert dumped(twin(TEXT)) == JSON


@pytest.mark.parametrize("chunk", [301, streams.CHUNK])
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("form", FORMS)
def test_each_fault_is_at_its_line_and_column(check, monkeypatch, form, newline, chunk):
    monkeypatch.setattr(streams, "CHUNK", chunk)
    monkeypatch.setattr(streams.Source, "head", lambda self: self.path.read_bytes())
    text = FORMS[form].replace("\n", newline)
    file = check(text)
    shown = dict(pointed(text, file))
    assert sorted(shown) == sorted([*FOUND, "library-term-unknown"])
    assert [shown[rule][:4] for rule in FOUND] == ["soon", "[Oxy", "1/2.", "q2/-"]
    assert shown["library-term-unknown"][0] == ("M" if form == "text" else "{")
    assert {finding.id for finding in file.findings} == {"1", "4"}
    assert (file.format, file.format_version, file.complete) == ("mzSpecLib", "1.0", True)


@pytest.mark.parametrize("form", ["text", "json"])
@pytest.mark.parametrize(
    "encode",
    [
        lambda t: t.encode("utf-8-sig"),
        lambda t: t.encode("utf-16"),
        lambda t: gzip.compress(t.encode()),
    ],
)
def test_encoding_and_compression_change_nothing(check, form, encode):
    assert check(encode(FORMS[form])).findings == check(FORMS[form]).findings


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("[1]MS:1000894", "[1] MS:1000894"),
        ("<mzSpecLib>", "\n# Made for a test.\n<mzSpecLib>  "),
        ("147.1130", "# A comment.\n \t\n  147.1130"),
        ("\t?\t0.5", "\t\t0.5"),
        ("\t?\t0.5", ""),
        ("\t?\t0.5", "\t?\t0.5\t\t"),
        ("201.5012\t95", "2.015012e2\t+9.5E+1"),
        ("scan number=2041", "scan number="),
        ("Every feature", 'a=b "c" #d'),
        ("MS:1001251|Trypsin", 'MS:1001251|"Trypsin"'),
        ("MS:1003057|scan number=2041", 'MS:1001176|"(?<=[KR])(?!P)"='),
        (
            "MS:1003048|number of enzymatic termini=2",
            "OBI:0100026|organism=NCBITaxon:9606|Homo sapiens",
        ),
        ("<Spectrum=4>", "<Cluster=4>\n<Spectrum=04>"),
    ],
)
def test_what_the_text_form_allows(check, old, new):
    assert check(changed(TEXT, (old, new))).findings == []


@pytest.mark.parametrize(
    ("old", "new", "rule", "at"),
    [
        ("<mzSpecLib>\n", "", "library-header", "MS:10031"),
        ("<mzSpecLib>\n", "Exporting\n<mzSpecLib>\n", "library-header", "Exportin"),
        ("<mzSpecLib>", "<mzspeclib>", "library-header", "<mzspecl"),
        ("<mzSpecLib>", "<mzSpecLib>\nMS:1003190|library version=2", "library-version", "MS:10031"),
        ("number=2041", "number= 2041", "library-attribute", "= 2041"),
        ("number=2041", "number", "library-attribute", ""),
        ("MS:1003057|scan number=2041", "MS:1003057=2041", "library-attribute", "=2041"),
        ("MS:1003057|scan number=2041", "scan number=2041", "library-attribute", "scan num"),
        ("MS:1003057|scan number=2041", " # Not first.", "library-attribute", "# Not fi"),
        ("MS:1003057|", "[a]MS:1003057|", "library-attribute", "a]MS:100"),
        ("members=1,2", "members=1, 2", "library-value-type", "1, 2"),
        ("members=1,2", "members=1,2,3", "library-member-reference", "1,2,3"),
        ("<Spectrum=2>", "<spectrum = 2>", "library-section", "<spectru"),
        ("<Spectrum=2>", "<Spectrm=2>", "library-section", "<Spectrm"),
        ("<Analyte=2>", "<Analyt=2>", "library-section", "<Analyt="),
        ("<Peaks>", "<Peak>", "library-section", "<Peak>"),
        ("Spectrum=merged", "Spectra=merged", "library-section", "<Attribu"),
        ("MS:1001251|Trypsin", "MS:1001176|(?<=[KR])(?!P)", "library-attribute", "(?<=[KR]"),
        (
            "MS:1003057|scan number=2041",
            "MS:1001176|(?<=[KR])(?!P)=",
            "library-attribute",
            "(?<=[KR]",
        ),
        ("b2/-2.0ppm", "b2," * 4000 + "b2", "annotation-syntax", "b2,b2,b2"),
        ("<Spectrum=2>", "<Spectrum=0>", "library-key", "<Spectru"),
        ("<Spectrum=2>", "<Protein=1>\nMS:1|a=b\n<Spectrum=2>", "library-section", "<Protein"),
        ("<Spectrum=2>", "<AttributeSet Analyte=b>\n<Spectrum=2>", "library-section", "<Attribu"),
        ("<Cluster=1>", "<AttributeSet Peak=b>\n<Cluster=1>", "library-section", "<Attribu"),
        ("<Peaks>\n472", "<InterpretationMember=1>\n<Peaks>\n472", "library-section", "<Interpr"),
        ("<Peaks>\n86", "86", "library-section", "86.0966\t"),
        ("set name=merged", "set name=merge", "library-set-reference", "merge"),
        ("\t1200\t", "\t1,200\t", "library-peak", "1,200\ty1"),
        ("\t1200\t", "\tnan\t", "library-peak", "nan\ty1/1"),
        ("147.1130\t", "147,1130\t", "library-peak", "147,1130"),
        ("147.1130\t", "-147.1130\t", "library-peak", "-147.113"),
        ("147.1130\t1200\ty1/1.3ppm\t1", "147.1130", "library-peak", "147.1130"),
        ("147.1130\t", "MS:1000511|ms level=2\n147.1130\t", "library-peak", "MS:10005"),
        ("\t?\t0.5", "\t?\thalf", "library-peak-columns", "half"),
        (
            "MS:1003279|observation frequency of peak",
            "MS:1000511|ms level",
            "library-peak-columns",
            "MS:10005",
        ),
    ],
)
def test_one_bad_line_is_one_finding_and_the_rest_is_read(check, old, new, rule, at):
    text = changed(TEXT, (old, new), ("f{C6H8N3O}/0.8", "f{C6H8N3O}/+0.8"))
    found = pointed(text, check(text))
    assert (found[0], found[-1]) == ((rule, at), ("annotation-mass-error-sign", "+0.8ppm"))
    assert len(found) == 2


def test_a_lost_spectrum_header_does_not_mix_two_entries(check):
    text = changed(TEXT, ("<Spectrum=2>\n", ""))
    assert pointed(text, check(text)) == [
        ("library-peak", "MS:10030"),
        ("library-section", "<Analyte"),
    ]
    first = (
        HEADER + TEXT[TEXT.index("<Analyte=1>\nMS:1003270|proforma peptidoform ion notation=G") :]
    )
    assert check(first).rules["library-section"] == 1


@pytest.mark.parametrize("form", FORMS)
def test_a_finding_names_its_section(check, form):
    assert {f.rule: f.element for f in check(FORMS[form]).findings} == {
        "library-value-type": "Spectrum",
        "library-term-unknown": "Spectrum",
        "analyte-modification": "Analyte",
        "annotation-charge": "Peaks",
        "annotation-syntax": "Peaks",
    }


@pytest.mark.parametrize(
    ("old", "new", "element"),
    [
        ("date=2025-01-31", "date=soon", "Library"),
        ("termini=2", "termini=both", "AttributeSet"),
        ("cluster size=2", "cluster size=two", "Cluster"),
        ("probability=0.95", "probability=high", "Interpretation"),
        ("fraction=0.3", "fraction=some", "InterpretationMember"),
    ],
)
def test_so_does_one_in_json_whatever_the_order_of_keys(check, old, new, element):
    for sort in (False, True):
        text = json.dumps(twin(changed(TEXT, (old, new))), sort_keys=sort)
        assert [f.element for f in check(text).findings] == [element]


def test_spectra_under_the_key_spectrum_are_checked(check):
    text = changed(FORMS["json"], ('"spectra"', '"spectrum"'))
    assert check(text).rules == check(FORMS["text"]).rules


@pytest.mark.parametrize(
    ("key", "value", "rule"),
    [
        ("attributes", [], "library-key"),
        ("mzs", [1.0, 2.0, 3.0, 4.0], "library-json-structure"),
    ],
)
def test_one_wrong_member_of_a_json_spectrum_is_one_error(check, key, value, rule):
    library = twin(TEXT)
    library["spectra"][1][key] = value
    file = check(json.dumps(library))
    assert [f.rule for f in file.findings if f.level == "error"] == [rule]


def effective(check, text, tag):
    check.path.write_text(HEADER + text)
    batches = open_reader(streams.Source(check.path), False).batches()
    node = next(node for batch in batches for node in batch.nodes if node.shape.tag == tag)
    rows = zip(node.shape.params, node.values, node.shape.groups, strict=True)
    return sorted(
        (p.name, value, p.unit_name, group) for p, value, group in rows if len(p.name) == 1
    )


def test_a_later_claim_overrides_an_earlier_one_and_the_entry_overrides_all(check):
    text = f"""
        <AttributeSet Spectrum=all>
        X:1|a=all
        X:2|b=all
        X:2|b=all again
        X:3|c=all
        <AttributeSet Spectrum=one>
        X:2|b=one
        X:3|c=one
        X:4|d=one
        <AttributeSet Spectrum=two>
        X:2|b=two
        X:4|d=two
        X:5|e=two
        <AttributeSet Analyte=all>
        X:6|f=for analytes
        <Spectrum=1>
        X:4|d=own
        {CLAIM}two
        {CLAIM}one
    """
    values = [row[1] for row in effective(check, text, "Spectrum")]
    assert values == ["all", "one", "one", "own", "two"]


def test_a_unit_stays_with_its_own_group(check):
    text = """
        <AttributeSet Spectrum=all>
        [1]X:1|a=30
        [1]UO:0000000|unit=UO:0000266|electronvolt
        <Spectrum=1>
        [1]X:2|b=5
        [1]UO:0000000|unit=UO:0000031|minute
    """
    assert [row[2] for row in effective(check, text, "Spectrum")] == ["electronvolt", "minute"]


def test_a_set_that_is_claimed_in_a_group_joins_only_that_group(check):
    text = f"""
        <AttributeSet Analyte=set>
        X:1|a=inherited
        X:2|b=inherited
        <Spectrum=1>
        <Analyte=1>
        [2]{CLAIM}set
        [2]X:2|b=own
        [3]X:1|a=other
    """
    rows = [(name, value, group) for name, value, _, group in effective(check, text, "Analyte")]
    assert rows == [("a", "inherited", "2"), ("a", "other", "3"), ("b", "own", "2")]


def test_a_fault_in_a_set_is_reported_once(check):
    assert check(changed(TEXT, ("energy=30", "energy=high"))).rules == {"library-value-type": 1}


def test_every_spelling_of_the_json_keys_is_read(check):
    library = twin(changed(TEXT, ("fraction=0.3", "fraction=some"), ("\t?\t0.5", "\t?\t0.5\t1")))
    sets = library.pop("spectrum_attribute_sets")
    library["library_spectrum_attribute_sets"] = {k: {"attributes": v} for k, v in sets.items()}
    first, second = library["spectra"][:2]
    first["aggregation_metadata"] = first.pop("aggregations")
    first["peak_annotations"] = [",".join(each) for each in first["peak_annotations"]]
    second["analytes"]["1"]["id"] = 1
    interpretation = second["interpretations"]["1"]
    interpretation["members"] = interpretation.pop("member_interpretations")
    interpretation["attributes"][0]["value"] = [1, 2]
    assert check(json.dumps(library)).rules == {"library-value-type": 1, "library-peak-columns": 1}


@pytest.mark.parametrize(("position", "rules"), [(4, {}), (5, {"annotation-mz-mismatch": 1})])
def test_annotations_as_objects_are_checked(check, position, rules):
    library = twin(TEXT)
    library["spectra"][0]["peak_annotations"][4] = [
        {
            "molecule_description": {
                "series_label": "peptide",
                "series": "y",
                "position": position,
            },
            "neutral_losses": ["-H2O", "-[13C1]", "+C"],
            "isotope": [{"isotope": 1, "variant": {"nucleon_count": 13, "element": "C"}}],
            "adducts": ["M+2H"],
            "charge": 2,
            "mass_error": {"value": 3.4e-4, "unit": "Da"},
        }
    ]
    assert check(json.dumps(library)).rules == rules


@pytest.mark.parametrize(
    ("old", "new", "rule"),
    [
        ('"format_version": "1.0"', '"format_version": "1.1"', "library-json-structure"),
        ('"format_version": "1.0",', "", "library-json-structure"),
        ('"analytes": {},', "", "library-json-structure"),
        ('"analytes": {}', '"analytes": []', "library-json-structure"),
        ('"id": "2"', '"id": "7"', "library-json-structure"),
        ('["y1/1.3ppm"]', "[7]", "library-json-structure"),
        ("147.113,", "NaN,", "library-peak"),
        ("147.113,", '"147.113",', "library-peak"),
        ('"name": "scan number", ', "", "library-attribute"),
        ('"value": 2041', '"value": {}', "library-attribute"),
        ('"value": 2041', '"value": 2041.5', "library-value-type"),
        ('"value": 2041', '"value": 2041, "unit": "s"', "library-json-key"),
        ('key", "value": 3}', 'key", "value": 2}', "library-key-unique"),
        (
            '"MS:1003237", "name": "library spectrum key", "value": 3',
            '"MS:1000511", "name": "ms level"',
            "library-key",
        ),
    ],
)
def test_json_faults(check, old, new, rule):
    file = check(changed(JSON, (old, new)))
    assert (file.rules, file.complete) == ({rule: 1}, True)


def test_whole_numbers_may_have_a_point_in_json(check):
    text = changed(JSON, ('group": 1}', 'group": 1.0}'), ('"value": 2041', '"value": 2041.0'))
    assert check(text).findings == []
