"""The built-in mapping rules say what the PSI's mapping files say, with cv/mapping.yaml applied."""

import re
from pathlib import Path

import pytest

from tests.examples import edited
from tests.support import SHARED, needs_shared
from xlvalidate import validate
from xlvalidate.core.storage import bundled
from xlvalidate.engine.entries import read_yaml
from xlvalidate.formats.mzidentml.reader import outline
from xlvalidate.rulesets.loading import load_rule_set
from xlvalidate.session.rule_sets import built_in_rules
from xlvalidate.vocabulary import load_vocabulary

MAPPINGS = SHARED / "specs" / "mapping"
STANDARD = {version: f"mzIdentML-mapping_{version}.0.xml" for version in ("1.1", "1.2")}
MIAPE = {version: f"miape-msi-rules.{version}.0.xml" for version in ("1.1", "1.2")}
HYPOTHESIS = "ProteinAmbiguityGroupProteinDetectionHypothesis"

# Our rule has the official one's level, place, logic and terms.
SAME = {
    "AuditCollectionPerson_should_rule": "person-contact-term",
    "AuditCollectionOrganization_should_rule": "organization-contact-term",
    "AnalysisSoftwareContactRole_must_rule": "contact-role-term",
    "ProviderContactRole_must_rule": "contact-role-term",
    "SampleContactRole_must_rule": "contact-role-term",
    "DBSequence_may_rule": "protein-details-term",
    "DBSequence_ProteinDescription_may_rule": "protein-description-term",
    "SoftwareName_must_rule": "software-name-term",
    "ProteinDetectionProtocolThreshold_must_rule": "detection-threshold-term",
    "SpectrumIdentificationProtocolThreshold_must_rule": "search-threshold-term",
    "SearchType_must_rule": "search-type-term",
    "AdditionalSearchParams_may_rule": "search-settings-term",
    "SearchModification_must_rule": "search-modification-term",
    "SearchModificationSpecificityRules_must_rule": "specificity-term",
    "EnzymeName_may_rule": "enzyme-name-term",
    "ParentTolerance_must_rule": "tolerance-terms",
    "FragmentTolerance_must_rule": "tolerance-terms",
    "MassTable_may_rule": "mass-table-term",
    "MassTableAmbiguousResidue_may_rule": "ambiguous-residue-term",
    "DatabaseFiltersFilterType_must_rule": "filter-type-term",
    "DatabaseFiltersInclude_may_rule": "filter-value-term",
    "DatabaseFiltersExclude_may_rule": "filter-value-term",
    "DatabaseTranslationTranslationTable_must_rule": "translation-table-term",
    "AnalysisParams_may_rule": "detection-settings-term",
    "SourceFileFileFormat_must_rule": "source-format-term",
    "SourceFile_may_rule": "source-checksum-term",
    "SearchDatabaseFileFormat_must_rule": "database-format-term",
    "SpectraDataFileFormat_must_rule": "spectra-format-term",
    "SpectraDataSpectrumIDFormat_must_rule": "spectrum-id-format-term",
    "SearchDatabaseDatabaseName_may_rule": "database-name-term",
    "SearchDatabase_may_rule": "database-details-term",
    "FragmentationTableMeasure_must_rule": "measure-term",
    "SpectrumIdentificationItem_may_rule": "item-details-term",
    "FragmentationIonType_may_rule": "ion-type-term",
    "SpectrumIdentificationResult_may_rule": "result-details-term",
    "SpectrumIdentificationList_may_rule": "list-statistics-term",
    "ProteinDetectionList_may_rule": "protein-list-details-term",
    f"{HYPOTHESIS}_may_rule": "hypothesis-details-term",
    "ProteinAmbiguityGroup_may_rule": "group-details-term",
    "PeptideLevelStatsSpectrumIdentificationItem_may_rule": "item-engine-score-term",
    "ModLocalizationSpectrumIdentificationItem_must_rule": "item-engine-score-term",
}
# These only list what may stand beside the terms of a MUST rule.
ONLY_ALLOW = {
    "ProteinDetectionProtocolThreshold_may_rule",
    "SpectrumIdentificationProtocolThreshold_may_rule",
    "SearchModification_may_rule",
    "CrosslinkingPeptideModification_may_rule",
}
# A rule from the specification's text demands at least as much: its id, and an edit to refuse.
STOOD_FOR = {
    "PeptideModification_must_rule": (
        "modification-unnamed",
        ('accession="UNIMOD:35" name="Oxidation"', 'accession="UO:0000221" name="dalton"'),
    ),
    "ProteinDetectionList_must_rule": (
        "protein-count-missing",
        ('<cvParam cvRef="PSI-MS" accession="MS:1002404" … />', ""),
    ),
    "ProteinAmbiguityGroup_must_rule": (
        "protein-group-verdict-missing",
        ('<cvParam cvRef="PSI-MS" accession="MS:1002415" … />', ""),
    ),
    f"{HYPOTHESIS}_must_rule": (
        "protein-role-missing",
        ('<cvParam cvRef="PSI-MS" accession="MS:1002401" … />', ""),
    ),
}
SAME_IN_MIAPE = {
    "DBSequence_ProteinDescription_must_rule": "miape-protein-description",
    "SoftwareManufacturer_must_rule": "miape-software-vendor",
    "EnzymeName_must_rule": "miape-enzyme-name",
    "DatabaseFiltersInclude_must_rule": "miape-filter-values",
    "DatabaseFiltersExclude_must_rule": "miape-filter-values",
    "SpectrumIdentificationItem_PeptideScore_must_rule": "miape-item-score",
    "SpectrumIdentificationItem_must_PeptideScore_rule": "miape-item-score",
    f"{HYPOTHESIS}_ProteinScore_must_rule": "miape-protein-score",
    f"{HYPOTHESIS}_SequenceCoverage_must_rule": "miape-sequence-coverage",
    f"{HYPOTHESIS}_MatchedPeaks_must_rule": "miape-peaks-matched",
    f"{HYPOTHESIS}_SubmittedUnmatchedPeaks_must_rule": "miape-peaks-submitted",
}


def official(name):
    declarations = load_rule_set([MAPPINGS / name], load_vocabulary()).declarations
    return {name: declaration.on("1.2") for name, declaration in declarations.items()}


@pytest.fixture(scope="module")
def ours():
    return built_in_rules(load_vocabulary()).declarations


def atoms(terms):
    assert not terms.prefixes
    assert not terms.excluded
    return {*(("term", a) for a in terms.terms), *(("below", a) for a in terms.ancestors)}


def demands(rule):
    """Each entry, with whether it may be repeated."""
    choices = rule.clauses[0].kind.choices
    return {(*atom, choice.repeatable) for choice in choices for atom in atoms(choice.terms)}


def logic(rule):
    kind = rule.clauses[0].kind
    return kind.logic if len(kind.choices) > 1 else "any_of", kind.or_free_text


def places(rule):
    return {path for path in outline() if rule.clauses[0].at.holds(path)}


def admitted(rules):
    return {
        (path, atom)
        for rule in rules
        for clause in rule.clauses
        if not clause.kind.fault
        for path in filter(clause.at.holds, outline())
        for terms in (*(choice.terms for choice in clause.kind.choices), *clause.kind.allows)
        for atom in atoms(terms)
    }


@needs_shared
@pytest.mark.parametrize("version", STANDARD)
def test_each_official_rule_is_one_of_ours(version, ours):
    theirs, latest = official(STANDARD[version]), official(STANDARD["1.2"])
    covered = {}
    for name in theirs.keys() - ONLY_ALLOW - STOOD_FOR.keys():
        rule, mine = theirs[name], ours[SAME[name]].on(version)
        expected = demands(rule)
        if rule.requirement == "MAY":
            # The vocabulary has been rearranged since 1.1, and only the later lists follow it.
            expected |= demands(latest[name])
        if name == "SpectraDataSpectrumIDFormat_must_rule":
            # The schema allows only one term there.
            expected = {(kind, accession, False) for kind, accession, _ in expected}
        assert (mine.requirement, logic(mine)) == (rule.requirement, logic(rule)), name
        assert demands(mine) == expected, name
        assert (mine.when_file is None) == (rule.when_file is None), name
        assert (mine.clauses[0].when is None) == (rule.clauses[0].when is None), name
        covered.setdefault(SAME[name], set()).update(places(rule))
    assert covered == {name: places(ours[name].on(version)) for name in covered}
    mapping = {name for name, d in ours.items() if Path(d.entry.file).stem.startswith("mapping-")}
    assert covered.keys() == {name for name in mapping if ours[name].on(version)}


@needs_shared
@pytest.mark.parametrize("version", ["1.1", "1.2", "1.3"])
def test_the_same_terms_may_stand_in_the_same_places(version, ours):
    vocabulary = load_vocabulary()
    files = STANDARD.values() if version == "1.1" else [STANDARD["1.2"]]
    theirs = admitted(rule for name in files for rule in official(name).values())
    names = {*SAME.values(), "term-misplaced"}
    mine = admitted(rule for name in names if (rule := ours[name].on(version)))

    def beyond(some, others):
        """The terms that `some` admit and `others` do not."""

        def spread(pairs):
            return {
                (path[-1], accession)
                for path, (kind, top) in pairs
                for accession in (
                    [top] if kind == "term" else [t.accession for t in vocabulary.descendants(top)]
                )
            }

        extra = some - others
        paths = {path for path, _ in extra}
        return spread(extra) - spread(pair for pair in others if pair[0] in paths)

    assert beyond(theirs, mine) == set()
    # These are refused there all the same, by special-processing-misplaced.
    searches = {("AdditionalSearchParams", name) for name in ("MS:1001010", "MS:1001031")}
    assert beyond(mine, theirs) == searches


@needs_shared
@pytest.mark.parametrize("version", MIAPE)
def test_the_miape_profile_has_what_the_miape_files_add(version, ours):
    theirs, standard = official(MIAPE[version]), official(STANDARD[version])
    assert theirs.pop("DecoyDatabase_must_rule").clauses[0].kind.fault == "miape.decoy-details"
    if both := theirs.pop(f"{HYPOTHESIS}_must_rule", None):
        coverage = demands(ours["miape-sequence-coverage"].on(version))
        assert demands(both) == coverage | demands(standard[f"{HYPOTHESIS}_must_rule"])
    for name, rule in theirs.items():
        mine = standard.get(name) or ours[SAME_IN_MIAPE[name]].on(version)
        assert (mine.requirement, logic(mine)) == (rule.requirement, logic(rule)), name
        assert places(rule) <= places(mine), name
        assert rule.requirement == "MAY" or demands(mine) == demands(rule), name


@needs_shared
def test_every_erratum_names_official_rules():
    texts = "".join(path.read_text("utf-8") for path in MAPPINGS.glob("*.xml"))
    ids = set(re.findall(r'<CvMappingRule\s[^>]*?\bid="(\w+)"', texts))
    for erratum in read_yaml(bundled("cv") / "mapping.yaml").plain():
        assert erratum["reason"]
        assert set(erratum["rules"]) <= ids


@needs_shared
@pytest.mark.parametrize("name", STOOD_FOR)
def test_a_rule_that_stands_for_an_official_one_refuses_what_that_does(name, tmp_path):
    rule, edit = STOOD_FOR[name]
    path = edited(tmp_path, edit, base="annotated.mzid")
    (file,) = validate(path, rules=MAPPINGS / STANDARD["1.2"]).files
    assert {name, rule} <= {f.rule for f in file.findings if f.level == "error"}
