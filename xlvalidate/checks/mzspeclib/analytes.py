"""Each analyte's ProForma string, and whether the rest of its entry agrees with it."""

from math import isnan, nan
from typing import NamedTuple

from xlvalidate.checks.mzspeclib.terms import value_spot
from xlvalidate.chemistry.constants import PROTON
from xlvalidate.core.accessions import (
    CHARGE_STATE,
    ION_AVERAGE_MASS,
    ION_MASS,
    ION_MONOISOTOPIC_MASS,
    MOLECULAR_MASS,
    NEUTRAL_AVERAGE_MASS,
    NEUTRAL_MASS,
    NEUTRAL_MONOISOTOPIC_MASS,
    ORIGIN_TYPE,
    POSSIBLE_CHARGE_STATE,
    PRECURSOR_MONOISOTOPIC_MZ,
    PROFORMA_ION,
    PROFORMA_PEPTIDOFORM,
    SCAN_POLARITY,
    SELECTED_ION_MZ,
    STRIPPED_SEQUENCE,
    THEORETICAL_AVERAGE_MZ,
    THEORETICAL_MONOISOTOPIC_MZ,
)
from xlvalidate.core.records import Node
from xlvalidate.core.text import brief
from xlvalidate.core.values import integer, number, rounding
from xlvalidate.engine.check import Check
from xlvalidate.engine.context import Context
from xlvalidate.engine.listener import on
from xlvalidate.mzpaf.chemistry import Chemistry
from xlvalidate.mzpaf.cursor import Malformed
from xlvalidate.mzpaf.peptide import WeighedPeptide
from xlvalidate.mzpaf.proforma import MOST_LENGTH, Chain, Peptidoform, parse_proforma

_LENGTH = "MS:1003043"
_FORMULA, _ADDUCT = "MS:1000866", "MS:1002813"
_NEGATIVE, _POSITIVE = "MS:1000129", "MS:1000130"
_SHIFTED_DECOY = "MS:1003194"
_MOST_CHARGE = 10**9


class _Quantity(NamedTuple):
    of_ion: bool = False
    per_charge: bool = False
    monoisotopic: bool = True
    average: bool = False


_QUANTITIES = {
    NEUTRAL_MASS: _Quantity(average=True),
    NEUTRAL_MONOISOTOPIC_MASS: _Quantity(),
    NEUTRAL_AVERAGE_MASS: _Quantity(monoisotopic=False, average=True),
    MOLECULAR_MASS: _Quantity(average=True),
    ION_MASS: _Quantity(of_ion=True, average=True),
    ION_MONOISOTOPIC_MASS: _Quantity(of_ion=True),
    ION_AVERAGE_MASS: _Quantity(of_ion=True, monoisotopic=False, average=True),
    THEORETICAL_MONOISOTOPIC_MZ: _Quantity(of_ion=True, per_charge=True),
    THEORETICAL_AVERAGE_MZ: _Quantity(
        of_ion=True, per_charge=True, monoisotopic=False, average=True
    ),
}


class Analyte(NamedTuple):
    """A library's analyte as it was understood: its peptide, charge and ion mass."""

    peptide: WeighedPeptide | None
    charge: int | None
    # NaN when the peptide, its charge or what carries that is not known.
    ion_mass: float = nan


class Analytes(Check):
    """Checks an analyte's ProForma, and the sequence, charge, mass and m/z stated beside it."""

    name = "analytes"
    faults = (
        *("proforma", "modification", "synonym", "descriptions", "placement"),
        *("linkers", "unlinked"),
        *("sequence", "charge", "no_charge", "mass", "mz", "precursor"),
    )

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self.chemistry = Chemistry(context.vocabulary)
        # Of the latest spectrum: its analytes by number, and 1 or -1 if it tells its polarity.
        self.current: dict[int | None, Analyte] = {}
        self.polarity = 0
        self._tolerances = {fault: self.settings(fault) for fault in ("mass", "mz", "precursor")}

    @on("Spectrum")
    def _spectrum(self, spectrum: Node) -> None:
        stated = (spectrum.value(SCAN_POLARITY) or "").partition("|")[0]
        self.polarity = {_NEGATIVE: -1, _POSITIVE: 1}.get(stated, 0)
        nodes = spectrum.all("Analyte")
        analytes = [self._analyte(node, spectrum, len(nodes) == 1) for node in nodes]
        numbers = [integer(node.attrs["number"]) for node in nodes]
        self.current = dict(zip(numbers, analytes, strict=True))
        if len(self.current) < len(nodes):
            # Which of two analytes with one number is meant cannot be told.
            self.current[None] = Analyte(None, None)
        charges = [each.charge for each in analytes] or [integer(spectrum.value(CHARGE_STATE))]
        if charges[0] and charges[0] < 0:
            self.polarity = -1
        if analytes and not (spectrum.value(ORIGIN_TYPE) or "").startswith(_SHIFTED_DECOY):
            self._precursor(spectrum, analytes)

    def _analyte(self, node: Node, spectrum: Node, alone: bool) -> Analyte:
        ion, bare = self._peptide(node, PROFORMA_ION), self._peptide(node, PROFORMA_PEPTIDOFORM)
        peptide = ion or bare
        if peptide:
            self._sequence(node, peptide, bare)
        charge = self._charge(node, spectrum if alone else None, peptide)
        # An ion notation that cannot be read may hold the charge.
        may_have = node.has(POSSIBLE_CHARGE_STATE) or (node.has(PROFORMA_ION) and not ion)
        if charge is None and not (
            may_have or node.has(CHARGE_STATE) or spectrum.has(CHARGE_STATE)
        ):
            self.report("no_charge", node)
        if peptide is None:
            self._formula(node)
            return Analyte(self._unweighed(node), charge)
        is_plain = charge and not (node.has(_ADDUCT) or spectrum.has(_ADDUCT))
        carried = peptide.carried(charge or 0) if is_plain else nan
        masses = peptide.possible_masses()
        ions = [mass + carried for mass in masses]
        if peptide.local_charge:
            # The "neutral" mass may be with the charged formulas as they are written.
            masses += [mass + peptide.local_charge * PROTON for mass in masses]
        for accession, quantity in _QUANTITIES.items():
            if accession in node.shape.indexes:
                possible = ions if quantity.of_ion else masses
                self._compare(node, accession, possible, abs(charge or 1), peptide)
        return Analyte(peptide, charge, ions[0] if len(ions) == 1 else nan)

    def _charge(
        self, node: Node, spectrum: Node | None, peptide: WeighedPeptide | None
    ) -> int | None:
        """That of the ProForma string, or else of the analyte, or else of its spectrum."""
        charge = peptide.charge if peptide else None
        for owner in filter(None, (node, spectrum)):
            indexes = owner.shape.indexes.get(CHARGE_STATE, ())
            if len(indexes) != 1 or (stated := integer(owner.values[indexes[0]])) is None:
                continue
            # In negative mode a charge state is often written without its sign.
            if charge is not None and abs(stated) != abs(charge):
                self.report("charge", value_spot(owner, indexes[0]), stated=stated, charge=charge)
            charge = stated if charge is None else charge
        if charge is None or abs(charge) > _MOST_CHARGE:
            return None
        return -abs(charge) if self.polarity < 0 else charge

    def _peptide(self, node: Node, accession: str) -> WeighedPeptide | None:
        # Of several, the last holds (section 4.1.11).
        index = node.shape.indexes.get(accession, [-1])[-1]
        if index < 0 or not (text := node.values[index]):
            return None
        try:
            peptides = [WeighedPeptide(form, self.chemistry) for form in parse_proforma(text)]
        except Malformed as fault:
            spot = value_spot(node, index, fault.offset)
            self.report(
                "proforma", spot, value=brief(text), problem=fault.problem, cause_key=fault.problem
            )
            return None
        problems = {offset: text for each in peptides for offset, text in each.problems.items()}
        for offset, problem in problems.items():
            self.report(
                "modification", value_spot(node, index, offset), problem=problem, cause_key=problem
            )
        for kind, offset, doubt in dict.fromkeys(it for each in peptides for it in each.doubts):
            cause_key = None if kind == "unlinked" else doubt
            self.report(kind, value_spot(node, index, offset), problem=doubt, cause_key=cause_key)
        return peptides[0] if len(peptides) == 1 else None

    def _unweighed(self, node: Node) -> WeighedPeptide | None:
        """A stripped sequence tells which fragments there are, but not their masses."""
        residues = node.value(STRIPPED_SEQUENCE) or ""
        if node.has(PROFORMA_ION) or not residues.isalpha() or len(residues) > MOST_LENGTH:
            return None
        # As a label of no known isotope leaves every mass open.
        return WeighedPeptide(
            Peptidoform([Chain(residues.upper())], isotopes=("",)), self.chemistry
        )

    def _sequence(self, node: Node, peptide: WeighedPeptide, bare: WeighedPeptide | None) -> None:
        chains = [chain.residues for chain in peptide.form.chains]
        stripped, length = node.value(STRIPPED_SEQUENCE), integer(node.value(_LENGTH))
        wrong = []
        # How to strip a crosslinked pair is not laid down, so any one chain or all of them will do.
        if stripped and stripped.upper() not in chains:
            letters = "".join(filter(str.isalpha, stripped.upper()))
            if peptide.is_linear or letters != peptide.residues:
                wrong.append(STRIPPED_SEQUENCE)
        if length not in (None, len(peptide.residues), *map(len, chains)):
            wrong.append(_LENGTH)
        if bare and bare.residues != peptide.residues:
            wrong.append(PROFORMA_PEPTIDOFORM)
        for accession in wrong:
            self.report(
                "sequence",
                value_spot(node, node.shape.indexes[accession][0]),
                term=self.vocabulary.label(accession),
                stated=brief(node.value(accession) or ""),
                residues=brief("//".join(chains)),
                length=len(peptide.residues),
                cause_key=accession,
            )

    def _formula(self, node: Node) -> None:
        """A small molecule. Its average mass is not estimated, as halogens move that far."""
        try:
            mass = self.chemistry.formula((node.value(_FORMULA) or "")[:1000])
        except Malformed:
            return
        for accession in filter(node.has, (NEUTRAL_MASS, NEUTRAL_MONOISOTOPIC_MASS)):
            may_be_average = mass < (number(node.value(accession)) or 0) < mass * 1.015
            if not (may_be_average and _QUANTITIES[accession].average):
                self._compare(node, accession, [mass], 1, None)

    def _compare(
        self,
        node: Node,
        accession: str,
        masses: list[float],
        charge: int,
        peptide: WeighedPeptide | None,
    ) -> None:
        quantity, text = _QUANTITIES[accession], node.value(accession) or ""
        if (stated := number(text)) is None or isnan(masses[0]):
            return
        fault, divisor = ("mz", charge) if quantity.per_charge else ("mass", 1)
        slack = self._tolerances[fault].get("daltons", 0) + rounding(text)
        slack += peptide.rounding if peptide else 0
        mass = min(masses, key=lambda mass: abs(stated - mass / divisor))
        expected = mass / divisor
        if quantity.monoisotopic and abs(stated - expected) <= slack:
            return
        if quantity.average and peptide:
            excess, doubt = peptide.average_excess()
            gap = min(abs(stated - (each + excess) / divisor) for each in masses)
            if not gap > slack + doubt / divisor:
                return
            expected = expected if quantity.monoisotopic else (mass + excess) / divisor
        self.report(
            fault,
            value_spot(node, node.shape.indexes[accession][0]),
            term=lambda: self.vocabulary.label(accession),
            stated=brief(text),
            expected=f"{expected:.4f}",
            difference=f"{stated - expected:+.4f}",
            cause_key=accession,
        )

    def _precursor(self, spectrum: Node, analytes: list[Analyte]) -> None:
        """With several analytes or precursors, one pair that fits is enough."""
        mzs = [each.ion_mass / abs(each.charge or 1) for each in analytes]
        for accession, key in (
            (PRECURSOR_MONOISOTOPIC_MZ, "monoisotopic"),
            (SELECTED_ION_MZ, "selected"),
        ):
            indexes = spectrum.shape.indexes.get(accession, [])
            stated = [number(spectrum.values[index]) or nan for index in indexes[:20]]
            gaps = [abs(one - mz) for one in stated for mz in mzs]
            if gaps and all(gap > self._tolerances["precursor"].get(key, 0) for gap in gaps):
                self.report(
                    "precursor",
                    value_spot(spectrum, indexes[0]),
                    term=self.vocabulary.label(accession),
                    stated=stated[0],
                    expected=f"{min(mzs, key=lambda mz: abs(mz - stated[0])):.4f}",
                    cause_key=accession,
                )
