"""Testing a batch a column at a time changes no finding."""

import re
from unittest.mock import patch

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from tests.support import FIXTURES, ROOT
from tests.writers.mutations import mutations
from tests.writers.repeated import repeated
from tests.writers.synthetic import Synthetic, faulty
from xlvalidate import validate
from xlvalidate.checks.mzidentml.consistency.citations import Citations
from xlvalidate.core import streams
from xlvalidate.engine import filters
from xlvalidate.engine.check import Check
from xlvalidate.engine.kinds.grouping import Grouping
from xlvalidate.engine.needs import Needs
from xlvalidate.formats.mzidentml import template_router
from xlvalidate.formats.mzidentml.nodes import NodeBuilder
from xlvalidate.session.rule_sets import built_in_rules
from xlvalidate.vocabulary import load_vocabulary

RELEASED = ROOT / "tests" / "released"
TEXT = "".join(Synthetic(90))
# One late value, among many that are right.
FAULTS = {
    "rank-below-one": (r'(?<=rank=")1', "0"),
    "reference-dangling": (r'(?<=peptideEvidence_ref=")\w+', "gone"),
    "crosslink-pair-size": (r'(?<=identification item" value=")\d+', " "),
    "term-value-type": (r'(?<=xi:score" value=")[^"]+', "high"),
    "probability-range": (r'(?<=global FDR" value=")[^"]+', "-3"),
    "passes-despite-threshold": (r'(?<=global FDR" value=")[^"]+', "0.9"),
    "id-unique": (r'(?<=<SpectrumIdentificationItem id=")\w+', "sii_3_0"),
    "crosslink-pair-calculated-mz": (r'(?<=calculatedMassToCharge=")[^"]+', "123.4567"),
    "peptide-position": (r'(?<= start=")\d+', "2"),
    "modification-location": (r'(?<=<Modification location=")\d+', "99"),
    "spectrum-id-form": (r'(?<=spectrumID=")index', "number"),
}
SAMPLES = ["complete", "faulty", "labelled", "export", "annotated", "phospho"]


def findings(path, **options):
    with patch.object(streams, "CHUNK", 30_000):
        return validate(path, **options).files[0].findings


@pytest.mark.parametrize("rule", FAULTS)
def test_one_wrong_value_in_a_column(tmp_path, rule):
    pattern, wrong = FAULTS[rule]
    start, end = list(re.finditer(pattern, TEXT))[-20].span()
    (path := tmp_path / "run.mzid").write_text(TEXT[:start] + wrong + TEXT[end:])
    found = findings(path)
    assert rule in {finding.rule for finding in found}
    with patch.object(filters, "LEAST_TESTED", float("inf")):
        assert findings(path) == found


def test_a_sound_file_is_spared_visits(tmp_path):
    (path := tmp_path / "run.mzid").write_text(TEXT)
    answers, is_idle = [], filters._is_idle

    def noted(visit, table):
        answers.append(is_idle(visit, table))
        return answers[-1]

    with patch.object(filters, "_is_idle", noted):
        assert findings(path) == []
    assert sum(answers) > len(answers) / 4


def test_few_results_of_a_sound_file_become_nodes(tmp_path):
    """Only under the rules that have filters today: a new check need not have one."""
    (path := tmp_path / "run.mzid").write_text("".join(Synthetic(900)))
    tags, record = [], NodeBuilder.record

    def noted(*arguments):
        nodes = record(*arguments)
        tags.append(nodes[-1].shape.tag)
        return nodes

    released = [path.read_text().split() for path in RELEASED.glob("rule-ids*.txt")]
    newer = built_in_rules(load_vocabulary()).declarations.keys() - set().union(*released)
    with patch.object(NodeBuilder, "record", noted):
        assert findings(path, ignore=sorted(newer)) == []
    assert 0 < tags.count("SpectrumIdentificationResult") < 300


def test_a_row_filter_that_spares_nothing_is_asked_less(tmp_path):
    (path := tmp_path / "run.mzid").write_text("".join(faulty(Synthetic(300))))

    def filtered(rest):
        with (
            patch.object(filters, "_REST", rest),
            patch.object(
                Grouping, "_suspects", autospec=True, side_effect=Grouping._suspects
            ) as it,
        ):
            return findings(path), it.call_count

    (resting, few), (plain, many) = filtered(15), filtered(0)
    assert resting == plain
    assert 0 < few < many / 4


def assert_same_without_columns(path, **options):
    with patch.object(streams, "CHUNK", 30_000), patch.object(filters, "LEAST_TESTED", 1):
        by_column = validate(path, min_level="info", **options).to_dict()["files"]
    with (
        patch.object(filters, "LEAST_TESTED", float("inf")),
        patch.object(template_router, "records", lambda text: [text]),
    ):
        assert validate(path, min_level="info", **options).to_dict()["files"] == by_column
    return by_column[0]


def test_faults_that_are_not_kept_are_still_counted(tmp_path):
    (path := tmp_path / "run.mzid").write_text("".join(faulty(Synthetic(120))))
    report = assert_same_without_columns(path, max_per_rule=2)
    assert report["counts"]["error"] > 10 * len(report["findings"])


@pytest.mark.parametrize("most", [1, 40, 0])
def test_wrong_mz_values_that_a_filter_counts(tmp_path, most):
    """Causes of several kinds, of which the last first comes when the others are only counted."""
    numbers = iter(range(10**6))

    def wrong(found):
        pair, mz = next(numbers) // 2, float(found[0])
        slips = [mz, mz + 0.5, 0.0, mz * 2, mz - 18.010565 / 5 if pair > 170 else mz]
        return f"{slips[pair % 5]:.6f}"

    text = re.sub(r'(?<=calculatedMassToCharge=")[^"]+', wrong, "".join(Synthetic(210)))
    text = re.sub(r'(?<=experimentalMassToCharge=")7', "17", text)
    (path := tmp_path / "run.mzid").write_text(text)
    with patch.object(
        Check, "merely_counted", autospec=True, side_effect=Check.merely_counted
    ) as it:
        report = assert_same_without_columns(path, max_per_rule=most)
    assert it.called and report["rules"]["calculated-mz"] > 120
    assert "lacks one water" in str(report["causes"])


@pytest.mark.parametrize(
    ("pattern", "wrong"),
    [
        (r'(?<= index=")\d+', "0"),
        (r'(?<= index=")\d+', "99"),
        (r'(?<= index=")\d+ ', ""),
        (r'(?<=values=")[\d.]+ ', ""),
        (r'MS:1001224" name="frag: b ion', 'MS:1001365" name="frag: internal yb ion'),
    ],
)
def test_one_wrong_ion_type_among_many(tmp_path, pattern, wrong):
    text = "".join(Synthetic(60, fragments=True))
    start, end = list(re.finditer(pattern, text))[-20].span()
    (path := tmp_path / "run.mzid").write_text(text[:start] + wrong + text[end:])
    report = assert_same_without_columns(path)
    assert [finding["element"] for finding in report["findings"]].count("IonType") == 1


def test_elements_that_wait_for_the_protocol_are_piled_by_column(tmp_path):
    text = "".join(Synthetic(360)).replace('id ref" value="acceptor"', 'id ref" value="donor"')
    (path := tmp_path / "run.mzid").write_text(text)
    with patch.object(Needs, "packed_rows", autospec=True, side_effect=Needs.packed_rows) as it:
        report = assert_same_without_columns(path, max_per_rule=0)
    assert it.called
    assert report["rules"]["crosslink-end-reference"] == 120


def larger(name):
    return "".join(repeated((FIXTURES / f"{name}.mzid").read_text(), 8)).encode()


@pytest.mark.parametrize("name", SAMPLES)
def test_larger_fixtures(tmp_path, name):
    (path := tmp_path / "run.mzid").write_bytes(larger(name))
    assert assert_same_without_columns(path, max_per_rule=3)["complete"]


@pytest.mark.slow
@settings(suppress_health_check=[HealthCheck.function_scoped_fixture], max_examples=100)
@given(st.sampled_from(SAMPLES).map(larger).flatmap(mutations))
def test_damaged_files(tmp_path, content):
    (path := tmp_path / "run.mzid").write_bytes(content)
    assert_same_without_columns(path, max_per_rule=3)


def test_filters_rest_while_a_rule_wants_a_fault_that_they_do_not_know(tmp_path):
    (path := tmp_path / "run.mzid").write_text(TEXT)

    def visits(known, **options):
        with (
            patch.object(Citations, "known_to_filters", known),
            patch.object(Citations, "_item", autospec=True) as visit,
        ):
            findings(path, **options)
        return visit.call_count

    items = TEXT.count("<SpectrumIdentificationItem ")
    assert visits(Citations.faults) < items / 2
    assert visits(Citations.faults[1:]) == items
