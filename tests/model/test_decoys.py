import pytest

from xlvalidate.model.decoy_names import looks_like_decoy
from xlvalidate.model.decoys import is_decoy
from xlvalidate.model.entities import Evidence


@pytest.mark.parametrize(
    "name", ["REV_P1", "rev|P1", "sp|REV_P1|X", "###RND###P1", "DECOY0_P1", "P1_REVERSED", "XXX_P1"]
)
def test_names_of_decoys(name):
    assert looks_like_decoy(name)


@pytest.mark.parametrize("name", ["P1", "sp|P62826|RAN_HUMAN", "sp|P04618|REV_HV1H2", "REV1"])
def test_names_of_targets(name):
    assert not looks_like_decoy(name)


@pytest.mark.parametrize(
    ("flags", "decoy"),
    [([True], True), ([True, None], True), ([True, False], False), ([None], False), ([], False)],
)
def test_whatever_a_target_explains_is_a_target(flags, decoy):
    assert is_decoy(Evidence("e", 0, *[None] * 6, flag) for flag in flags) is decoy
