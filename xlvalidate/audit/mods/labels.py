"""Notices a label on the amines, which moves every ion and so hides a peptide from the index."""

import numpy as np

from xlvalidate.audit.mods.arrays import Votes, highest
from xlvalidate.audit.mods.digest import Digest
from xlvalidate.audit.mods.ladders import Ladders
from xlvalidate.audit.mods.molecule import RESIDUE_MASSES
from xlvalidate.audit.mods.score import FULL_PEAK

_LABELS = {
    "Dimethyl": 28.0313,
    "Dimethyl:2H(4)": 32.056407,
    "Dimethyl:2H(4)13C(2)": 34.063117,
    "Dimethyl:2H(6)13C(2)": 36.07567,
    "mTRAQ": 140.094963,
    "iTRAQ4plex": 144.102063,
    "TMT6plex": 229.162932,
    "TMTpro": 304.207146,
}
_PEPTIDES_TRIED = 5
# A labelled lysine's y1 ion is one peak, but seldom there by chance.
_LYSINE_WEIGHT = 8.0
# Arginine is 0.025 Da lighter than dimethyl lysine, and the wide rung of its complement covers
# both. Each false suspicion doubles the search, so a rung nearer to arginine does not count.
_ARGININE = RESIDUE_MASSES["R"] - 0.5, RESIDUE_MASSES["R"] + 0.0126
_SUSPICION = 2.5 * FULL_PEAK


def suspected_label(ladders: Ladders, votes: Votes, digest: Digest) -> float:
    """The mass of a label, beyond any that the search had fixed; or 0.

    A peptide that ends in lysine shows it by its y1 ion. Any other is found by its y ions, and
    shows it by its b ions.
    """
    labels = np.array([*_LABELS.values()])
    added = labels - digest.codes.fixed_mass("N-term")
    prefixes, _, is_cut = digest.pieces(highest(votes, _PEPTIDES_TRIED))
    ladder = (ladders.prefixes.at(prefixes + added[:, None, None]) * is_cut).sum(axis=2)
    signs = ladder.max(axis=1, initial=0.0)
    suffixes = ladders.suffixes.outside(*_ARGININE)
    signs += _LYSINE_WEIGHT * suffixes.at(RESIDUE_MASSES["K"] + labels)
    signs[np.abs(added) < 0.01] = 0.0
    return float(added[signs.argmax()]) if signs.max() > _SUSPICION else 0.0
