import pytest

from xlvalidate.model.entities import Protein
from xlvalidate.model.proteins import identities


@pytest.mark.parametrize(
    ("one", "other", "same"),
    [
        (("P1", "MKR", 3), ("P1", "MKR*", None), True),
        (("P1", None, None), ("P1", "MKR", 3), True),
        (("P1", None, 3), ("P1", "MKR", None), True),
        (("P1", None, None), ("P1", None, 3), True),
        (("sp", "MKR", 3), ("sp", "MAR", 3), False),
        (("sp", None, 3), ("sp", None, 4), False),
        (("P1", "MKR", 3), ("P2", "MKR", 3), False),
    ],
)
def test_a_protein_is_an_accession_with_its_sequence(one, other, same):
    proteins = [Protein(f"db{n}", n, *entry, "db", ()) for n, entry in enumerate((one, other))]
    assert len(set(identities(proteins).values())) == (1 if same else 2)
