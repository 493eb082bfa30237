"""The files that no result names: raw files and an engine's other output go along."""

from collections.abc import Sequence

from xlvalidate.checks.submission.folder import is_indexed_mzml
from xlvalidate.preparation import steps
from xlvalidate.preparation.assembly import Assembler, Outcome
from xlvalidate.preparation.kinds import Found, nearness
from xlvalidate.preparation.pairing import is_named_after
from xlvalidate.preparation.uploads import TYPES, relate

_REASONS = {
    "peak list": "It is the peak list of no result, or another file fits better.",
    "fasta": "It is the database of no result, or another file fits better.",
    "other": "It is of no kind that a submission needs. To send it, name it as an input.",
}
_NOT_A_PEAK_LIST = "No result names it, and it cannot be read as a peak list."


def add_leftovers(assembler: Assembler, outcomes: Sequence[Outcome]) -> list[steps.Step]:
    """Place or leave out every file that has no place yet. Returns the warnings on raw files."""
    inventory, uploads = assembler.inventory, assembler.uploads
    peak_lists = [found for found in uploads.by_source if found.kind == "peak list"]
    raw = inventory.of("raw") or _stand_ins(inventory.of("peak list"), peak_lists)
    uploads.expect(raw)
    for found in raw:
        upload = uploads.add(found)
        if found not in peak_lists:
            upload.type = TYPES["raw"]
        own = [it for it in peak_lists if steps.is_raw_file_of(it, found) or it is found]
        # Run.raw and run.raw may be two runs.
        stem = found.name.partition(".")[0]
        own = [it for it in own if it.name.startswith(stem)] or own
        for peak_list in own:
            # Each of several folders may have its own run.raw and run.mgf.
            best = max(nearness(found, it) for it in own if it.name == peak_list.name)
            if nearness(found, peak_list) == best:
                for result in uploads.by_source[peak_list].related:
                    relate(result, upload)
        if not upload.related and len(outcomes) == 1:
            assembler.add_to(outcomes[0], [found])
    for found in inventory:
        if found in uploads.by_source or found.beside or found.kind == "result":
            continue
        if found.table or (found.kind == "other" and found.named):
            nearest = max(outcomes, key=lambda it: nearness(found, it.search.first), default=None)
            assembler.add_to(nearest, [found])
            if nearest and found.table and found.kind == "table":
                what = f"{found.origin.name} is {found.table.description}"
                nearest.notes.append(f"{what}. It goes along, and is not converted.")
        elif found.kind == "peak list" and not found.format:
            inventory.left_out[str(found.origin)] = _NOT_A_PEAK_LIST
        elif outcomes or found.kind == "other":
            inventory.left_out[str(found.origin)] = _REASONS[found.kind]
        else:
            uploads.add(found)
    return list(steps.absent_raw_files(peak_lists, raw))


def _stand_ins(all_peak_lists: Sequence[Found], used: Sequence[Found]) -> list[Found]:
    """The upload tool takes an indexed mzML file of a run in place of its raw file."""
    return [
        found
        for found in all_peak_lists
        if found.format == "mzML"
        and any(is_named_after(found.name, it) for it in used)
        and is_indexed_mzml(found.path)
    ]
