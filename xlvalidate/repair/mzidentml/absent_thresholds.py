"""A protocol that has no Threshold, or an empty one."""

from xlvalidate.core.accessions import NO_THRESHOLD
from xlvalidate.formats.mzidentml.writing.elements import new
from xlvalidate.questions.topics import NONE, NOT_STATED, UNSTATED_THRESHOLD, Question
from xlvalidate.repair.base import Repair, assumed
from xlvalidate.repair.writer.edits import AddChild
from xlvalidate.repair.writer.elements import Element


def supply_threshold(repair: Repair, rule: str, element: Element) -> None:
    """Ask for the cut-off, and plan to write it. `element` is the protocol, or its Threshold."""
    protocol = element.parent if element.name == "Threshold" else element
    if protocol is None:
        return
    of_proteins = protocol.name == "ProteinDetectionProtocol"
    topic, level = ("protein-threshold", "protein") if of_proteins else ("threshold", "PSM")
    evidence = f"The protocol '{protocol.attributes.get('id', '')}' does not say."
    evidence += f" '{NONE}' states that no threshold was applied, so that everything passes."
    example = f"a term and a value, such as '{level}-level global FDR = 0.01'"
    answer = repair.ask(rule, Question(topic, evidence, (NOT_STATED, NONE, example)))
    if answer is None:
        return
    terms = repair.context.terms
    accession, _, value = answer.value.partition(" = ")
    if value:
        term, said = terms.term(accession, value), f"{terms.label(accession)} = {value}"
    elif answer.value == NOT_STATED:
        term, said = (
            new("userParam", name=UNSTATED_THRESHOLD),
            f'the free text "{UNSTATED_THRESHOLD}"',
        )
    else:
        term, said = terms.term(NO_THRESHOLD), terms.label(NO_THRESHOLD)
    change = assumed(rule, f"Added the missing threshold: {said}.", answer)
    child = new("Threshold", term) if element is protocol else term
    repair.plan.add(element.place, change, AddChild(child))
