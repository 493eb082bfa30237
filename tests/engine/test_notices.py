"""A rule that cannot fire as it should still loads, and its author is told."""

import pytest
import yaml

from tests.support import FIXTURES, run_main
from xlvalidate.errors import XlvalidateError
from xlvalidate.rulesets.loading import load_rule_set
from xlvalidate.vocabulary import load_vocabulary

ITEM = "SpectrumIdentificationItem"


def loaded(folder, text):
    rule = {"id": "mine", "level": "MUST", "at": ITEM, **yaml.safe_load(text)}
    (folder / "own.yaml").write_text(yaml.safe_dump([rule]))
    return load_rule_set([folder / "own.yaml"], load_vocabulary()).declarations["mine"]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("{at: Peptide, compare: {value: PeptideSequence, at_least: 5}}", "is text"),
        ("{forbid: {compare: {value: '@peptide_ref/@name', above: 5}}}", "is text"),
        ("{compare: {value: 'MS:1002500', above: 0}}", "is text"),
        ("{at: Peptide, require: {protocol: {has: Threshold}}}", "Peptide has no protocol"),
        ("{require: {protocol: {has: 'MS:1001494'}}}", "holds no terms itself. Put its child"),
        ("{require: {protocol: {has: '@rank'}}}", "no attribute '@rank'"),
        ("{require: {some: {at: PeptideEvidenceRef, where: {has: '@isDecoy'}}}}", "'@isDecoy'"),
        ("{require: {some: {at: '@rank', where: {has: '@id'}}}}", "must lead to elements"),
        ("{require: '../../MS:1001494'}", "Only the attributes of the list"),
        ("{require: '@id', when_file: {has: '@rank'}}", "when_file knows only"),
        ("{require: '@id', when_file: {not: {count: {of: Peptide, min: 2}}}}", "no `count`"),
        ("{require: '@id', when_file: {equals: {'MS:1003385': 1.0.0}}}", "no `equals`"),
        ("{at: Peptide, require: {some: {at: .., where: {has: DBSequence}}}}", "of the list"),
        ("{require: {equals: {'@passThreshold': 'yes'}}}", "never 'yes'"),
        ("{require: {equals: {'MS:1002500': passed}}}", "never 'passed'"),
        ("{require: {equals: {'@rank': '>1'}}}", "never '>1'"),
        ("{require: {equals: {'@name': '@peptide_ref/@name'}}}", "as plain text"),
        ("{at: AnalysisSoftware, require: {equals: {SoftwareName: xi}}}", "holds no text"),
        ("{compare: {value: {length: PeptideEvidenceRef}, at_least: 1}}", "holds no text"),
        ("{group: {by: '@rank', agree: '@peptide_ref/Modification'}}", "holds no text"),
    ],
)
def test_noticed(tmp_path, text, words):
    (notice,) = loaded(tmp_path, text).notices
    assert words in notice
    assert notice.startswith(f"{tmp_path / 'own.yaml'}:")


@pytest.mark.parametrize(
    "text",
    [
        "{require: {protocol: {has: 'Threshold/MS:1001494'}}}",
        "{compare: {value: 'MS:1002545', at_most: 5%}}",
        "{require: '../../@id'}",
        "{require: {some: {at: ../.., where: {has: '@name'}}}}",
        "{require: {equals: {'@rank': [1, +2], '@passThreshold': 1, '@name': a@b.org}}}",
        "{parts: {value: '@id', regex: '(?P<all>.*)'}, require: {equals: {$all: text}}}",
        "{pattern: {value: '@peptide_ref/PeptideSequence', regex: .*K}}",
        "{at: '*', when: {protocol: {has: Threshold}}, require: '@id'}",
    ],
)
def test_not_noticed(tmp_path, text):
    assert loaded(tmp_path, text).notices == []


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("{require: '@rank/@id'}", "refers to no element"),
        ("{require: '@peptide_ref/@accession'}", "no attribute '@accession'"),
        ("{require: $decoi}", r"Did you mean '\$decoy'"),
        ("{at: Peptide, require: $match}", "known only of"),
        ("{require: {equals: {$match: crosslinked}}}", "Did you mean 'crosslink'"),
        ("{compare: {value: '@rank', at_most: 5 kg}}", "can have the unit"),
        ("{parts: {value: '@id', regex: '(a)'}, require: '@id'}", "Name each part"),
        ("{compare: {value: '@rank', at_most: [1, 2]}}", "one number for each unit"),
        ("{compare: {value: '@passThreshold', equals: true}}", "write the condition"),
        ("{pattern: {value: '@id', regex: '(?P<n>.)'}, message: '{$n}'}", "through `parts`"),
    ],
)
def test_refused(tmp_path, text, words):
    with pytest.raises(XlvalidateError, match=rf"own\.yaml:\d+: .*{words}"):
        loaded(tmp_path, text)


def test_check_tells_and_goes_on_but_the_test_of_the_rules_fails(tmp_path):
    loaded(tmp_path, "{at: Peptide, compare: {value: PeptideSequence, at_least: 5}}")
    checked = run_main(FIXTURES / "complete.mzid", "--rules", "own.yaml", cwd=tmp_path)
    assert (checked.returncode, checked.stderr.count("own.yaml:3: ")) == (0, 1)
    tested = run_main("rules", "--test", "own.yaml", cwd=tmp_path)
    assert (tested.returncode, "own.yaml:3: " in tested.stdout) == (1, True)
