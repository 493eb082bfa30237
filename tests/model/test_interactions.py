import pytest

from tests.examples import edited
from tests.writers.fdr_results import audit_file
from xlvalidate.model.interactions import InteractionScore, interaction_score


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("11.a:9:0.01:TRUE", InteractionScore("11", "a", "9", "0.01", True, True)),
        ("011.b:null:1e-3:false", InteractionScore("11", "b", None, "1e-3", False, True)),
        ("11.A: 9:0.01:True", InteractionScore("11", "a", "9", "0.01", True, False)),
        ("11.a:9:0.01", None),
        (None, None),
    ],
)
def test_an_interaction_score(text, expected):
    assert interaction_score(text) == expected


@pytest.mark.parametrize(("verdict", "counted"), [("TRUE", 1), ("FALSE", 0)])
def test_fdr_counts_a_verdict_in_capitals(tmp_path, verdict, counted):
    path = edited(tmp_path, ("10.a:null:0.01:true", f"10.a:null:0.01:{verdict}"))
    claim = audit_file(path).extra["fdr"]["claims"][-1]
    assert (claim["level"], claim["heteromeric"]["TT"]) == ("protein_pair", counted)
