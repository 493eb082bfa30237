"""The tables of MetaMorpheus's crosslink search."""

import re
from typing import NamedTuple

from xlvalidate.core.accessions import PSM_Q_VALUE
from xlvalidate.core.text import brief
from xlvalidate.formats.tables import cells
from xlvalidate.formats.tables.cells import ABSENT, RowError, unfit
from xlvalidate.formats.tables.metamorpheus_settings import QUENCHERS, split_name
from xlvalidate.formats.tables.notation import (
    base_name,
    bracketed,
    in_order,
    kind_of,
    loop_in,
    proteins_at,
    shift_from,
    site_in,
    split_list,
    targets_first,
)
from xlvalidate.formats.tables.reader import Opening, Reader, remembered, scored
from xlvalidate.formats.tables.records import (
    Match,
    Modification,
    Peptide,
    Score,
    Settings,
    Software,
)

_PREFIX = "DECOY_"
_SITES = re.compile(r"\(([0-9]{1,5})(?:-([0-9]{1,5}))?\)$")
_SCORES = (
    Score("MetaMorpheus:score", True, "MS:1002827"),
    Score("MetaMorpheus:QValue", False, PSM_Q_VALUE),
    Score("MetaMorpheus:peptide score", True, peptide=0),
    Score("MetaMorpheus:peptide score", True, peptide=1),
)


class Row(NamedTuple):
    """The columns of the tables of crosslinks. Those of single peptides lack the beta ones."""

    run: str = "File Name"
    scan: str = "Scan Number"
    mz: str = "Precursor MZ"
    charge: str = "Precursor Charge"
    product: str = "Cross Type"
    alpha: str = "Full Sequence"
    alpha_proteins: str = "Protein Accession|Accession"
    alpha_place: str = "Protein Link Site?"
    alpha_score: str = "Score"
    beta: str = "Beta Peptide Full Sequence?"
    beta_proteins: str = "Beta Peptide Protein Accession|Beta Peptide Accession?"
    beta_place: str = "Beta Peptide Protein LinkSite?"
    beta_score: str = "Beta Peptide Score?"
    total_score: str = "XL Total Score?"
    q_value: str = "QValue?"
    decoy: str = "Decoy/Contaminant/Target?"


class MetaMorpheusReader(Reader):
    """Reads the tables of interlinks, intralinks, looplinks, dead ends and single peptides."""

    columns = Row()
    implied = Settings(
        Software("MetaMorpheus", "MS:1002826"), omits_fixed=False, decoy_prefixes=(_PREFIX,)
    )

    def prepare(self, opening: Opening) -> None:
        self._reagent = self.only_reagent()
        self._peptide = remembered(self._read_peptide)

    def match(self, line: int, row: Row) -> Match:
        alpha = self._peptide(row.alpha, row.product, row.alpha_proteins, row.alpha_place)
        peptides: tuple[Peptide, ...] = (alpha,)
        if alpha.site is None:
            scores = scored(_SCORES, row.alpha_score, row.q_value)
        elif row.beta in ABSENT:
            raise RowError("the beta peptide is missing")
        else:
            peptides += (self._peptide(row.beta, row.product, row.beta_proteins, row.beta_place),)
            scores = scored(_SCORES, row.total_score, row.q_value, row.alpha_score, row.beta_score)
        decoys = None
        if row.decoy == "D" and not any(peptide.decoy for peptide in peptides):
            state, decoys = (True, None) if len(peptides) == 1 else (None, 1)
            peptides = tuple(peptide._replace(decoy=state) for peptide in peptides)
        mz, mz_precision = cells.mass(row.mz, "the m/z")
        return Match(
            self.file,
            line,
            base_name(row.run),
            cells.whole(row.scan, "the scan number"),
            None,
            None,
            cells.charge(row.charge),
            mz,
            None,
            0.0,
            kind_of(peptides),
            peptides,
            linker=self._reagent.name,
            scores=scores,
            decoys=decoys,
            mz_precision=mz_precision,
        )

    def _read_peptide(self, text: str, product: str, names: str, place: str) -> Peptide:
        """Read `AM[Common Variable:Oxidation on M]KR(3)`, or a looplink's `AKKR(2-3)`."""
        sites = _SITES.search(text)
        full = text[: sites.start()] if sites else text
        if "|" in full or (sites and not full):
            raise RowError(f"the peptide '{brief(text)}' is one of several that fit equally")
        sequence, written = bracketed(full)
        # Some releases also write the reagent as a modification.
        modifications = [
            Modification(position, split_name(name.partition(":")[2] or name)[0])
            for position, name in written
            if not name.startswith("Crosslink:")
        ]
        first = site_in(sequence, int(sites[1])) if sites else None
        site = loop = None
        if product in ("Inter", "Intra", "Cross") and sites:
            site = first
        elif product == "Loop" and sites and sites[2]:
            loop = loop_in(sequence, int(sites[1]), int(sites[2]))
        elif product.startswith("DeadEnd") and first is not None:
            modifications.append(self._dead_end(first, product.removeprefix("DeadEnd")))
        elif product != "Single" or sites:
            raise unfit(product, "the Cross Type", f"that of the peptide {brief(text)}")
        places = split_list(place.partition("~")[0])
        located = proteins_at(split_list(names, "|"), places, shift_from(first, sequence))
        proteins, decoy = targets_first(located, lambda name: name.startswith(_PREFIX))
        return Peptide(sequence, in_order(modifications), site, loop, proteins, decoy)

    def _dead_end(self, site: int, quencher: str) -> Modification:
        if quencher in QUENCHERS and self._reagent.mass is not None:
            mass = round(self._reagent.mass + QUENCHERS[quencher], 8)
            return Modification(site, None, mass, self._reagent.precision, True)
        name = None if quencher in ("", "H2O") else f"{quencher} dead end"
        return Modification(site, name, monolink=True)
