"""What is missing from a submission and what to do about it, in a scientist's words."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from itertools import islice
from typing import Any, NamedTuple

from xlvalidate.conversion.runs import RUN_SUFFIXES
from xlvalidate.conversion.sources import stem_of
from xlvalidate.core.text import brief, listed, plural
from xlvalidate.findings import FileReport, Finding
from xlvalidate.formats.spectra import PeakList, PeakListError, read_spectra
from xlvalidate.preparation.kinds import RAW_NAME, Found
from xlvalidate.preparation.pairing import Pair, is_named_after
from xlvalidate.preparation.searches import Search, twins
from xlvalidate.preparation.survey import Cited

_ABSENT = ("peak-list-missing", "pride-peak-list-raw", "pride-peak-list-format")
_TITLES = ("pride-mgf-titles", "pride-mgf-titles-astray")
_WRONG_SPECTRA = ("spectrum-precursor", "spectrum-numbering")
_MOST_LISTED = 5
_ADD = "Put it in the folder, or name it with --spectra."
_NUMBERING = "It must number its spectra as the search did, which `prepare` then tests."


class Step(NamedTuple):
    """One thing that is wrong or absent, and what to do next."""

    problem: str
    remedy: str
    # Whether the user may be unable to mend it, so that only a partial submission is left.
    partial: bool = False


def absent_peak_lists(search: Search, name: str, raw: Sequence[Found]) -> Iterator[Step]:
    """`name` is that of the result, or of the table."""
    absent = [(cited, pair) for cited, pair in search.pairs.items() if not pair.found]
    for cited, pair in absent[:_MOST_LISTED]:
        yield _absent_peak_list(cited, pair, name, raw)
    if rest := [cited.location.name for cited, _ in absent[_MOST_LISTED:]]:
        yield Step(f"{name} also lacks the peak lists of {listed(rest, most=20)}.", "Do the same.")


def _absent_peak_list(cited: Cited, pair: Pair, name: str, raw: Sequence[Found]) -> Step:
    wanted, count = brief(cited.location.name, 200), len(cited.readings[0])
    spectra = "1 spectrum" if count == 1 else f"{count:,} spectra"
    if not count:
        return Step(
            f"{name} lists the peak list '{wanted}', which is missing. No match uses it, but PRIDE "
            "wants every one that is listed.",
            f"Find the file that was searched. {_ADD}",
        )
    if pair.namesake:
        return Step(
            f"{pair.namesake.origin} has the name that {name} gives, but other precursors than its "
            f"{spectra}. PRIDE would show the wrong spectra.",
            f"Find the very file that was searched. {_ADD} If this is the one, the result numbers "
            "its spectra wrongly: export it again, or tell the authors of the program.",
        )
    if pair.rivals:
        rivals = listed([str(found.origin) for found in pair.rivals])
        return Step(
            f"{rivals} each have the precursors of the {spectra} of {name}.",
            "Name the one that was searched with --spectra.",
        )
    if not wanted or wanted.upper() == "UNKNOWN":
        return Step(
            f"{name} does not name the peak list of {spectra}, and none here has their precursors.",
            f"Find the MGF, mzML or MS2 file that was searched. {_ADD}",
        )
    run = stem_of(wanted, RUN_SUFFIXES)
    own = [it.name for it in raw if stem_of(it.name, RUN_SUFFIXES) == run]
    source = own[0] if own else wanted if RAW_NAME.search(wanted) else "RUN.raw"
    format = cited.format or ("MGF" if wanted.lower().endswith(".mgf") else "mzML")
    flags = {"MGF": "--mgf", "MS2": "--ms2"}.get(format, "--mzML --zlib")
    make = f'ProteoWizard: msconvert "{source}" {flags} --filter "peakPicking vendor". {_NUMBERING}'
    if RAW_NAME.search(wanted):
        return Step(
            f"{name} needs a peak list of {wanted}, for {spectra}. A raw file will not do.",
            f"Take the one that the search made, if it kept one. {_ADD} Or make one with {make}",
        )
    return Step(
        f"The peak list {wanted} is missing. {name} needs it for {spectra}, and no file here has "
        "that name or their precursors.",
        f"Find the file that was searched. {_ADD} If it is lost, make it from the raw file with "
        f"{make}",
    )


def unconverted(
    search: Search, failure: str, questions: Sequence[Mapping[str, Any]]
) -> Iterator[Step]:
    name = search.first.origin.name
    if needed := [question for question in questions if question["needed"]]:
        first, *others = (_question(name, question) for question in needed)
        if not (search.settings or search.is_archive):
            add = f" Or add {search.engine}'s settings file, which was not found, and may tell."
            first = first._replace(remedy=first.remedy + add)
        yield from (first, *others)
    else:
        reason = failure.removeprefix("Nothing was written. ")
        yield Step(f"{name} cannot be converted to mzIdentML.", reason, partial="--" not in reason)


def unreadable_table(found: Found) -> Step:
    assert found.table
    problem = f"{found.origin.name} is {found.table.description}, which is not converted."
    if found.table.role == "unfiltered":
        return Step(problem, "Add the engine's filtered tables, or name this one as an input.")
    return Step(problem, found.table.advice, partial=True)


def _question(name: str, question: Mapping[str, Any]) -> Step:
    choices = " | ".join(question["choices"])
    suggestion = question["suggestion"]
    if question["key"].startswith("failed-rows"):
        # A wrong file is the likelier cause, and the answer loses matches.
        return Step(
            f"{name}: {question['evidence']}",
            "Make sure that the files here are those that were searched. Only then, to leave those "
            f"rows out, answer '{question['key']}' in answers.yaml. Choices: {choices}.",
        )
    return Step(
        f"{name} needs an answer: {question['question']} {question['evidence']}",
        f"In answers.yaml, answer '{question['key']}'. Choices: {choices}."
        + (f" --suggested takes '{suggestion}'." if suggestion else ""),
    )


def errors(file: FileReport, name: str, search: Search) -> Iterator[Step]:
    """A step for each rule that fails a result, but for the peak lists that are absent."""
    if file.failure:
        yield Step(f"{name} could not be checked.", file.failure)
    fix = file.extra.get("fix", {})
    is_paired = all(pair.found for pair in search.pairs.values())
    for rule, finding in _first_findings(file, "error").items():
        asked = [question for question in fix.get("questions", ()) if question["rule"] == rule]
        if not is_paired and (rule in _ABSENT or rule.startswith("pride-spectrum-id")):
            continue
        if rule == "pride-combined-spectra":
            yield Step(
                f"{name} has matches to combined spectra, such as a light and a heavy scan "
                "together. PRIDE rules those out of a complete submission.",
                "Search again with each spectrum by itself, or make a partial submission.",
                partial=True,
            )
        elif rule == "pride-protein-sequence" and not search.databases:
            names = listed([it.name for it in search.survey.databases if it.name])
            yield Step(
                f"{name} lacks the sequences of {plural(file.rules[rule], 'protein')}.",
                f"Put the FASTA file that was searched{f' ({names})' if names else ''} in the "
                "folder, or name it with --fasta.",
            )
        elif rule == "pride-protein-sequence" and not asked:
            yield Step(
                f"{name} lacks the sequences of {plural(file.rules[rule], 'protein')}, and "
                f"{listed([str(it.origin) for it in search.databases])} has none that fits.",
                "Name the very FASTA file that was searched with --fasta, and any file of "
                "contaminants with a second --fasta.",
            )
        elif rule in _TITLES:
            yield from _titles(search)
        elif asked:
            yield from (_question(name, question) for question in asked)
        else:
            is_yours = file.extra.get("acts", {}).get(rule) == "you"
            remedy = (
                finding.hint
                if is_yours
                else (
                    "The program that wrote the file has to mend this. Export it again with the "
                    "newest version, or send report.html to its authors."
                )
            )
            yield Step(_said(file, name, finding), remedy, partial=not is_yours)


def warnings(file: FileReport, name: str, search: Search) -> Iterator[Step]:
    """Those that bear on the upload, or on whether it has the right spectra."""
    for rule, finding in _first_findings(file, "warning").items():
        if rule in _TITLES and _TITLES[0] not in file.rules:
            yield from _titles(search)
        elif rule in (*_WRONG_SPECTRA, "pride-no-crosslink") or rule.startswith("pride-upload-"):
            yield Step(_said(file, name, finding), finding.hint)


def _first_findings(file: FileReport, level: str) -> dict[str, Finding]:
    first: dict[str, Finding] = {}
    for finding in file.findings:
        if finding.level == level:
            first.setdefault(finding.rule, finding)
    return first


def _said(file: FileReport, name: str, finding: Finding) -> str:
    others = file.rules.get(finding.rule, 1) - 1
    return f"{name}: {finding.message}" + (f" ({others:,} more like it.)" if others else "")


def _titles(search: Search) -> Iterator[Step]:
    for found in search.peak_lists:
        try:
            spectra = read_spectra(PeakList(found.path)) if found.format == "MGF" else ()
            titles = Counter(spectrum.id for spectrum in spectra)
        except PeakListError:
            continue
        faults = [f"{titles['']:,} of the spectra have no title"] if titles[""] else []
        if repeated := [f"'{brief(it)}' ({n} times)" for it, n in titles.items() if it and n > 1]:
            faults.append(f"a title is repeated: {listed(repeated, most=3)}")
        if faults:
            yield Step(
                f"In {found.origin}, {' and '.join(faults)}. PRIDE tells spectra apart by title.",
                "In a text editor, give each a TITLE= line of its own, and keep their order.",
            )


def repeated_searches(searches: Sequence[Search]) -> Iterator[Step]:
    for one, other in islice(twins(searches), _MOST_LISTED):
        yield Step(
            f"{one.first.origin} and {other.first.origin} look like two copies of one search. "
            "Both are taken, so PRIDE would show their matches twice.",
            "If they are, move the one that you do not want out of the folder.",
        )


def wrong_database(name: str, databases: Sequence[Found], misfit: str) -> Step:
    return Step(
        f"{listed([str(it.origin) for it in databases])} may not be what was searched for "
        f"{name}. {misfit}",
        "Put the very FASTA file that was searched in its place, or name it with --fasta.",
    )


def absent_raw_files(peak_lists: Sequence[Found], raw: Sequence[Found]) -> Iterator[Step]:
    remedy = (
        "PRIDE asks for them. Add them to the folder, or in the upload tool from where they lie."
    )
    bare = [it.name for it in peak_lists if not any(is_raw_file_of(it, own) for own in raw)]
    if not raw:
        yield Step("The instrument's raw files were not found.", remedy)
    elif bare and len(raw) < len(peak_lists):
        yield Step(f"No raw file is named like {listed(bare)}.", remedy)


def is_raw_file_of(peak_list: Found, raw: Found) -> bool:
    return is_named_after(RAW_NAME.sub("", raw.name), peak_list)
