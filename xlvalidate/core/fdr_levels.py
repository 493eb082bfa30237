"""The levels at which crosslinks are counted, and what is counted at each."""

UNITS = {
    "csm": "unique CSMs",
    "peptide_pair": "peptide pairs",
    "residue_pair": "residue pairs",
    "protein_pair": "protein pairs",
}
