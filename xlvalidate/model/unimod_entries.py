"""What kind of thing a Unimod entry is, how common, and where it can be."""

from collections.abc import Sequence

from xlvalidate.core.accessions import CARBAMIDOMETHYL, OXIDATION
from xlvalidate.vocabulary import Term

# A residue or a terminus, and a position, in Unimod's words.
Site = tuple[str, str]
# Unimod's first entries are the modifications that every search engine offers.
_FIRST_ENTRIES = 100
# Those that turn up in any sample, on the sites where they do.
IN_ANY_SAMPLE = {
    OXIDATION: ("M", "W"),
    CARBAMIDOMETHYL: ("C",),
    "UNIMOD:1": ("N-term", "K"),  # Acetyl
    "UNIMOD:5": ("N-term", "K"),  # Carbamyl
    "UNIMOD:21": ("S", "T", "Y"),  # Phospho
    "UNIMOD:34": ("K", "R", "E", "D"),  # Methyl
}
# Those that searches are set up with every day. Any other entry is rare.
USUALLY_SEARCHED = IN_ANY_SAMPLE | {
    "UNIMOD:2": ("C-term",),  # Amidated
    "UNIMOD:6": ("C",),  # Carboxymethyl
    "UNIMOD:7": ("N", "Q"),  # Deamidated
    "UNIMOD:24": ("C",),  # Propionamide
    "UNIMOD:26": ("C",),  # Pyro-carbamidomethyl
    "UNIMOD:27": ("E",),  # Glu->pyro-Glu
    "UNIMOD:28": ("Q",),  # Gln->pyro-Glu
    "UNIMOD:36": ("N-term", "K", "R"),  # Dimethyl
    "UNIMOD:37": ("K",),  # Trimethyl
    "UNIMOD:39": ("C",),  # Methylthio
    "UNIMOD:108": ("C",),  # Nethylmaleimide
    "UNIMOD:121": ("K",),  # GG
    "UNIMOD:188": ("K", "R"),  # Label:13C(6)
    "UNIMOD:214": ("N-term", "K"),  # iTRAQ4plex
    "UNIMOD:259": ("K",),  # Label:13C(6)15N(2)
    "UNIMOD:267": ("R",),  # Label:13C(6)15N(4)
    "UNIMOD:385": ("C",),  # Ammonia-loss
    "UNIMOD:425": ("M", "W"),  # Dioxidation
    "UNIMOD:730": ("N-term", "K"),  # iTRAQ8plex
    "UNIMOD:737": ("N-term", "K"),  # TMT6plex
    "UNIMOD:2016": ("N-term", "K"),  # TMTpro
}


def is_substitution(term: Term) -> bool:
    return term.classifications == ("AA substitution",)


def is_bond(term: Term) -> bool:
    """Whether an entry only ever joins two residues."""
    return term.classifications == ("Cross-link",)


def is_fragment(term: Term) -> bool:
    """Whether an entry, such as b-type-ion, is a kind of fragment and no modification."""
    return term.name.endswith("-type-ion")


def is_early(term: Term) -> bool:
    """Whether an entry is among Unimod's first, which every search engine offers."""
    return _number(term) <= _FIRST_ENTRIES


def rarity(term: Term) -> tuple[bool, bool, int]:
    """A key that sorts the commoner entries first."""
    late = not is_early(term)
    return late, late and "Post-translational" not in term.classifications, _number(term)


def sites_at(
    sequence: str, location: int, begins_protein: bool = True, ends_protein: bool = True
) -> list[Site]:
    """The sites that Unimod could give for a location, where 0 is a peptide's N-terminus."""
    residue = sequence[min(max(location, 1), len(sequence)) - 1]
    on_residue = 0 < location <= len(sequence)
    sites = [(residue, "Anywhere")] if on_residue else []
    terminal = terminal_sites(residue, "N-term", begins_protein) if location <= 1 else []
    if location >= len(sequence):
        terminal += terminal_sites(residue, "C-term", ends_protein)
    return sites + [site for site in terminal if site[0] == residue or not on_residue]


def terminal_sites(residue: str, end: str, of_protein: bool) -> list[Site]:
    """The sites that Unimod could give for a terminus with this residue."""
    positions = [f"Any {end}", f"Protein {end}"] if of_protein else [f"Any {end}"]
    return [(site, position) for site in (end, residue) for position in positions]


def can_be_at(term: Term, places: Sequence[Sequence[Site]]) -> bool:
    """Whether an entry has one of the sites of each place."""
    return all(any(site in term.sites for site in sites) for sites in places)


def _number(term: Term) -> int:
    return int(term.accession.partition(":")[2])
