"""A valid result whose proteins, sequences and sets of modifications grow with its size."""

import sys
import zlib

from tests.writers.synthetic import Synthetic, cv

# By residues: the accession, the name and the mass.
VARIABLE = {
    "N Q": ("UNIMOD:7", "Deamidated", 0.984016),
    "S T Y": ("UNIMOD:21", "Phospho", 79.966331),
    "H W": ("UNIMOD:35", "Oxidation", 15.994915),
}
UNIMOD = '<cv id="UNIMOD" fullName="UNIMOD" uri="https://www.unimod.org/obo/unimod.obo"/>'
_BY_RESIDUE = {letter: it for residues, it in VARIABLE.items() for letter in residues.split()}


class Growing(Synthetic):
    """Nearly every peptide has a sequence of its own, and a quarter of its sites are modified."""

    MOST_PROTEINS = sys.maxsize

    def __iter__(self):
        declared = "".join(
            f'<SearchModification fixedMod="false" massDelta="{mass}" residues="{residues}">'
            f"{cv('MS:1003392', 'search modification id', name)}{cv(accession, name)}"
            "</SearchModification>"
            for residues, (accession, name, mass) in VARIABLE.items()
        )
        for piece in super().__iter__():
            piece = piece.replace("</ModificationParams>", f"{declared}</ModificationParams>")
            yield piece.replace("</cvList>", f"{UNIMOD}</cvList>")

    def modifications(self, sequence):
        return "".join(
            f'    <Modification location="{at}" monoisotopicMassDelta="{mass}">\n'
            f"      {cv('MS:1003393', 'search modification id ref', name)}\n"
            f"      {cv(accession, name)}\n    </Modification>\n"
            for at, (accession, name, mass) in _modified(sequence)
        )

    def mass(self, sequence):
        return super().mass(sequence) + sum(mass for _, (_, _, mass) in _modified(sequence))


def _modified(sequence):
    bits = zlib.crc32(sequence.encode())
    return [
        (at, _BY_RESIDUE[letter])
        for at, letter in enumerate(sequence, 1)
        if letter in _BY_RESIDUE and bits >> at & 3 == 0
    ]
