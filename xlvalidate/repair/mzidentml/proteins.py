"""What follows from a protein's sequence: its length, its Seq, the residues beside a peptide."""

from xlvalidate.core.records import Node, Visitor
from xlvalidate.engine.listener import per_shape
from xlvalidate.formats.mzidentml.writing.elements import NewElement
from xlvalidate.model.entities import Protein
from xlvalidate.model.residues import flanks_of, lies_at, nearest_start, starts_of
from xlvalidate.repair.base import Repair
from xlvalidate.repair.context import RepairContext
from xlvalidate.repair.mzidentml.whole_sequences import WholeSequences, give_fasta
from xlvalidate.repair.writer.edits import AddChild, Change, SetAttribute, SetText


class _SequenceRepair(Repair):
    def __init__(self, context: RepairContext) -> None:
        super().__init__(context)
        self.sequences = context.use(WholeSequences)


class FlankingResidues(_SequenceRepair):
    """Sets `pre` and `post` to the residues beside a peptide that its protein holds once."""

    def plan_edits(self) -> None:
        for evidence in self.index.all_evidence:
            rule, peptide = self.broken_rules.get(evidence.place), evidence.peptide
            whole, start = self.sequences.of(evidence.protein), evidence.start or 0
            if not (rule and peptide and whole and lies_at(peptide, whole, start)):
                continue
            # In a peptide that the protein holds twice, the flanks may be right and the start not.
            if any(other != start for other in starts_of(peptide, whole)):
                continue
            end = start + len(peptide.sequence or "") - 1
            before, after = flanks_of(whole, start, end)
            flanks = {
                "pre": (evidence.pre, before),
                "post": (evidence.post, after.replace("*", "-")),
            }
            # A residue where the Seq has ended may show that the Seq is only a part.
            is_past_the_end = any(
                now == "-" and was not in (None, "-", "?", "X") for was, now in flanks.values()
            )
            if is_past_the_end and evidence.protein not in self.sequences.in_fasta:
                self.needs(
                    rule,
                    f"The Seq ends where a flank says that it goes on. {give_fasta(self.context)}",
                )
                continue
            wrong = [(name, now) for name, (was, now) in flanks.items() if was not in (None, now)]
            if wrong and all(now.isalpha() or now == "-" for _, now in wrong):
                change = Change(rule, "Set pre and post to the residues beside the peptide.")
                self.plan.add(evidence.place, change, *(SetAttribute(*pair) for pair in wrong))


class Lengths(_SequenceRepair):
    """Sets a protein's length to that of its sequence, unless that may have been cut short."""

    def plan_edits(self) -> None:
        for protein in self.index.all_proteins:
            rule, size = (
                self.broken_rules.get(protein.place),
                len((self.sequences.of(protein) or "").rstrip("*")),
            )
            if rule and size and protein.length not in (None, size):
                change = Change(rule, "Set the length of a protein to that of its sequence.")
                self.plan.add(protein.place, change, SetAttribute("length", str(size)))


class Sequences(Repair):
    """Writes the `Seq` of target proteins, from the databases given with --fasta."""

    def __init__(self, context: RepairContext) -> None:
        super().__init__(context)
        # By the place of its protein.
        self._empty: dict[int, int] = {}

    @per_shape("DBSequence")
    def _protein(self, sample: Node) -> Visitor | None:
        def visit(node: Node) -> None:
            if (seq := node.first("Seq")) and not (seq.text or "").strip():
                self._empty[node.place] = seq.place

        return visit if "Seq" in sample.shape.children else None

    def plan_edits(self) -> None:
        # A release of the database in which a peptide is gone, or elsewhere, was not searched.
        doubtful: set[Protein] = {
            e.protein
            for e in self.index.all_evidence
            if e.protein
            and e.protein.place in self.broken_rules
            and e.protein.sequence
            and e.peptide
            if not _is_near(nearest_start(e.peptide, e.protein.sequence, e.start or 1), e.start)
        }
        for protein in self.index.all_proteins:
            if not (rule := self.broken_rules.get(protein.place)):
                continue
            sequence = protein.sequence or ""
            if not (sequence.isalpha() and sequence.isascii()) or protein in doubtful:
                given = "The FASTA given lacks these proteins, or has their peptides elsewhere."
                self.needs(rule, given if self.context.options.fasta else give_fasta(self.context))
                continue
            change = Change(rule, "Added the sequence of a protein from the FASTA file.")
            if place := self._empty.get(protein.place):
                self.plan.add(place, change, SetText(sequence))
            else:
                self.plan.add(protein.place, change, AddChild(NewElement("Seq", text=sequence)))


def _is_near(found: int | None, written: int | None) -> bool:
    """Whether a peptide was found, and no further from its start than by a way of counting."""
    return found is not None and ((written or 0) < 1 or abs(found - (written or 0)) <= 1)
