"""The text of a new SequenceCollection: proteins, peptides and evidence."""

from collections.abc import Iterator, Sequence

from xlvalidate.core.accessions import ACCEPTOR, DONOR, MODIFICATION_ID_REF, PROTEIN_DESCRIPTION
from xlvalidate.core.sharing import Memo
from xlvalidate.formats.mzidentml.writing.content import Analyte, Change, Peptide, Place, Protein
from xlvalidate.formats.mzidentml.writing.elements import NewElement, new
from xlvalidate.formats.mzidentml.writing.params import Params, decimal
from xlvalidate.formats.mzidentml.writing.style import indented

# Each stands for the value of a link in the text of a Modification, until that is known.
_CROSSLINK, _LOOP = "<crosslink>", "<loop>"
_VALUE = "LINK_VALUE"
_MOST_REMEMBERED = 50_000


class SequenceWriter:
    """Writes what the analytes of one document need, and gives their peptides' ids."""

    def __init__(self, params: Params) -> None:
        self._params = params
        self._protein_ids: dict[Protein, str] = {}
        self._modifications = Memo(self._modification)
        self._contents = Memo(self._content, _MOST_REMEMBERED)
        self._evidence = Memo(self._evidence_ends, _MOST_REMEMBERED)
        # By the number of an analyte, the id of an earlier Peptide that is just like its own.
        self._borrowed: dict[int, str] = {}

    def peptide_id(self, analyte: Analyte, index: int) -> str:
        return self._borrowed.get(analyte.number) or f"p{analyte.number}_{index}"

    def texts(self, analytes: Sequence[Analyte]) -> Iterator[str]:
        yield from self._proteins(analytes)
        yield from self._peptides(analytes)
        for analyte in analytes:
            for index, peptide in enumerate(analyte.peptides):
                start = f'\n    <PeptideEvidence id="e{analyte.number}_{index}_'
                reference = f'" peptide_ref="{self.peptide_id(analyte, index)}'
                for number, end in enumerate(self._evidence[peptide]):
                    yield f"{start}{number}{reference}{end}"

    def _proteins(self, analytes: Sequence[Analyte]) -> Iterator[str]:
        peptides = dict.fromkeys(peptide for analyte in analytes for peptide in analyte.peptides)
        proteins = dict.fromkeys(place.protein for each in peptides for place in each.places)
        for number, protein in enumerate(proteins, 1):
            name = self._protein_ids[protein] = f"db{number}"
            children = [NewElement("Seq", text=protein.sequence)] if protein.sequence else []
            if protein.description:
                children.append(self._params.term(PROTEIN_DESCRIPTION, protein.description))
            element = new(
                "DBSequence",
                *children,
                id=name,
                accession=protein.accession,
                searchDatabase_ref=protein.database_id,
                length=str(len(protein.sequence)) if protein.sequence else None,
            )
            yield indented(element, 2)

    def _peptides(self, analytes: Sequence[Analyte]) -> Iterator[str]:
        # One sequence may be a target in one row and a decoy in another, yet is one Peptide.
        unlinked: dict[tuple[str, tuple[Change, ...]], str] = {}
        for analyte in analytes:
            for index, peptide in enumerate(analyte.peptides):
                name, content = self.peptide_id(analyte, index), self._contents[peptide]
                if len(analyte.peptides) == 1 and _LOOP not in content:
                    first = unlinked.setdefault((peptide.sequence, peptide.changes), name)
                    if first != name:
                        self._borrowed[analyte.number] = first
                        continue
                value = 3 * analyte.number
                content = content.replace(_CROSSLINK, str(value))
                content = content.replace(_LOOP, str(value + 1 + index))
                yield f'\n    <Peptide id="{name}">{content}\n    </Peptide>'

    def _content(self, peptide: Peptide) -> str:
        sequence = peptide.sequence
        text = f"\n      <PeptideSequence>{sequence}</PeptideSequence>"
        for change in peptide.changes:
            residue = sequence[change.location - 1 : change.location] if change.location else ""
            text += self._modifications[change, residue]
        return text

    def _modification(self, key: tuple[Change, str]) -> str:
        (location, declared, in_loop), residue = key
        term = self._params.term
        children = [term(MODIFICATION_ID_REF, declared.id)]
        if declared.role != "acceptor":
            children += [term(*pair) for pair in declared.terms]
        if declared.role:
            children.append(term(DONOR if declared.role == "donor" else ACCEPTOR, _VALUE))
        element = new(
            "Modification",
            *children,
            location=str(location),
            residues=residue or None,
            monoisotopicMassDelta=None if declared.mass is None else decimal(declared.mass),
        )
        text = indented(element, 3)
        if not declared.role:
            return text
        # No escaped text holds a bare "<", so nothing of the user's can be taken for the mark.
        before, _, after = text.rpartition(_VALUE)
        return before + (_LOOP if in_loop else _CROSSLINK) + after

    def _evidence_ends(self, peptide: Peptide) -> list[str]:
        return [self._evidence_end(place, len(peptide.sequence)) for place in peptide.places]

    def _evidence_end(self, place: Place, length: int) -> str:
        protein, start = place
        text = f'" dBSequence_ref="{self._protein_ids[protein]}"'
        if start is not None:
            end = start + length - 1
            text += f' start="{start}" end="{end}"'
            if sequence := protein.sequence:
                before = sequence[start - 2] if start > 1 else "-"
                text += f' pre="{before}" post="{sequence[end : end + 1] or "-"}"'
        return f'{text} isDecoy="{"true" if protein.decoy else "false"}"/>'
