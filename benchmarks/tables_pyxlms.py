"""The readers of result tables against pyXLMS, as a second opinion and for speed.

    python -m benchmarks.tables_pyxlms PYXLMS_PYTHON FOLDER_OR_TABLE... [--rows 100000]

Both read every table that we recognise. A crosslink is its scan, its charge, and each peptide's
sequence, link site and modified positions. The exit status is 1 if they differ in a way that has no
explanation here. With --rows, each table of text is repeated to that many rows, and both are timed.
"""

import argparse
import json
import subprocess
import sys
import tempfile
import time
from collections import Counter
from functools import partial
from itertools import cycle, islice
from pathlib import Path
from typing import NamedTuple

from xlvalidate.core.decoding import decode
from xlvalidate.core.streams import read_whole
from xlvalidate.formats import tables
from xlvalidate.formats.tables.records import Match

_ENGINES = {"xiSEARCH": "xiSearch/xiFDR", "xiFDR": "xiSearch/xiFDR", "xiVIEW": "xiNET/xiVIEW"}
_NOT_IN_PYXLMS = ("Kojak", "MetaMorpheus")
# Runs in pyXLMS's Python, and tries other options where the usual ones fail.
_PEER = """
import json, sys, time, warnings
from pyXLMS.parser import read
warnings.simplefilter("ignore")
for line in sys.stdin:
    path, engine, timed = json.loads(line)
    answer = None
    for options in ({}, {"parse_modifications": False}, {"sep": ","}, {"unsafe": True}):
        start = time.process_time()
        try:
            result = read(path, engine=engine, crosslinker="DSS", verbose=0, **options)
        except Exception as error:
            answer = answer or {"error": f"{type(error).__name__}: {error}"[:100]}
            continue
        answer = {"seconds": time.process_time() - start, "options": options}
        found = result["crosslink-spectrum-matches"] or result["crosslinks"]
        answer["matches"] = [
            [getattr(it, "scan_nr", None), getattr(it, "charge", None), [
                [it[f"{side}_peptide"], it[f"{side}_peptide_crosslink_position"],
                 sorted(getattr(it, f"{side}_modifications", ()) or ()), it[f"{side}_decoy"]]
                for side in ("alpha", "beta")]]
            for it in ([] if timed else found)]
        break
    print("ANSWER", json.dumps(answer), flush=True)
"""


class Side(NamedTuple):
    sequence: str
    site: int
    modified: tuple
    decoy: bool | None


def ask_peer(python, jobs):
    lines = "".join(json.dumps(job) + "\n" for job in jobs)
    done = subprocess.run([python, "-c", _PEER], input=lines, capture_output=True, text=True)
    answers = [line[7:] for line in done.stdout.splitlines() if line.startswith("ANSWER ")]
    if len(answers) != len(jobs):
        sys.exit(done.stderr[-2000:])
    return map(json.loads, answers)


def crosslink(scan, charge, peptides):
    """What is compared. Both ways to write a link at a terminus are taken as one."""
    sides = []
    for sequence, site, modified, decoy in peptides:
        site, *modified = (min(max(at, 1), len(sequence)) for at in (site, *modified))
        sides.append(Side(sequence, site, tuple(sorted(set(modified) - {site})), decoy))
    return scan, charge, tuple(sorted(sides, key=str))


def ours(table):
    for row in table.rows():
        if isinstance(row, Match) and row.kind == "crosslink":
            peptides = [
                (it.sequence, it.site, [each.position for each in it.modifications], it.decoy)
                for it in row.peptides
            ]
            yield crosslink(row.scan, row.charge, peptides)


def blanked(links, spectra=False, **fields):
    """The crosslinks with some fields of their peptides emptied, and maybe without spectra."""
    emptied = Counter()
    for scan, charge, sides in links.elements():
        spectrum = (None, None) if spectra else (scan, charge)
        emptied[(*spectrum, tuple(sorted((it._replace(**fields) for it in sides), key=str)))] += 1
    return emptied


def one_residue_on(links):
    """The crosslinks with each modification moved on that lies just before its M or C."""

    def moved(side, other):
        fits = [at + (side.sequence[at - 1] not in "MC") for at in side.modified]
        # One residue before the second chain's first is the first chain's last.
        if len(other.sequence) in other.modified and other.sequence[-1] not in "MC":
            fits.append(1)
        return side._replace(modified=[at for at in fits if at <= len(side.sequence)])

    return Counter(
        crosslink(scan, charge, (moved(one, other), moved(other, one)))
        for scan, charge, (one, other) in links.elements()
    )


def reasons(engine, answer):
    """Each known kind of difference, and what takes it out of our and of their crosslinks."""
    if "parse_modifications" in answer["options"]:
        blank = partial(blanked, modified=())
        yield "pyXLMS lacks one of the table's modifications, and so reads none", blank, blank
    elif engine == "pLink":
        yield "pyXLMS puts a second chain's modification one residue early", Counter, one_residue_on
    if engine == "XlinkX":
        blank = partial(blanked, decoy=None)
        yield "pyXLMS does not take the rows of the table CSMs as targets", blank, blank
    if engine == "xiVIEW":
        blank = partial(blanked, spectra=True, modified=(), decoy=None)
        yield "pyXLMS reads only the peptides and sites of this format", blank, blank


def compare(table, answer):
    """The number of equal crosslinks, the differences that are explained, and the others."""
    mine = Counter(ours(table))
    theirs = Counter(crosslink(*match) for match in answer["matches"])
    same = (mine & theirs).total()
    explained = Counter()
    for reason, change_mine, change_theirs in reasons(table.recognised.engine, answer):
        mine, theirs = change_mine(mine - theirs), change_theirs(theirs - mine)
        explained[reason] = (mine & theirs).total()
    return same, +explained, mine - theirs, theirs - mine


def opened(path):
    return tables.open_table(path, tables.read_settings(tables.settings_beside(path)))


def plain_copy(path, folder, rows):
    """The table unpacked, as pyXLMS needs it, and with so many rows if it is text."""
    if path.suffix == ".xlsx":
        return path
    lines = decode(read_whole(path, 1 << 30)).splitlines(keepends=True)
    if rows:
        lines[1:] = islice(cycle(line.rstrip("\r\n") + "\n" for line in lines[1:]), rows)
    copy = Path(tempfile.mkdtemp(dir=folder), path.name.removesuffix(".gz"))
    copy.write_text("".join(lines), encoding="utf-8")
    return copy


def readable(names):
    for name in names:
        for path in sorted(name.rglob("*")) if name.is_dir() else [name]:
            found = tables.recognise(path)
            is_table = found and found.role in ("reported", "unfiltered") and not found.archive
            if is_table and found.engine not in _NOT_IN_PYXLMS and any(ours(opened(path))):
                yield path, _ENGINES.get(found.engine, found.engine)


def main():
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("python")
    parser.add_argument("tables", nargs="+", type=Path)
    parser.add_argument("--rows", type=int)
    options = parser.parse_args()
    found = list(readable(options.tables))
    unexplained = 0
    with tempfile.TemporaryDirectory() as folder:
        copies = [plain_copy(path, folder, options.rows) for path, _ in found]
        jobs = [
            (str(it), engine, options.rows) for it, (_, engine) in zip(copies, found, strict=True)
        ]
        answers = ask_peer(options.python, jobs)
        for (path, _), copy, answer in zip(found, copies, answers, strict=True):
            print(path)
            if "error" in answer:
                print(f"  pyXLMS cannot read it: {answer['error']}")
            elif options.rows:
                start = time.process_time()
                count = sum(1 for _ in tables.open_table(copy).rows())
                seconds = time.process_time() - start
                print(f"  {count:,} rows: {seconds:.1f} s of CPU, pyXLMS {answer['seconds']:.1f} s")
            else:
                same, explained, mine, theirs = compare(opened(path), answer)
                print(f"  {same} crosslinks are the same")
                for reason, count in explained.items():
                    print(f"  {count} differ only as {reason}")
                for whose, links in (("ours", mine), ("pyXLMS's", theirs)):
                    if links:
                        print(f"  {links.total()} are only {whose}, such as {next(iter(links))}")
                        unexplained += links.total()
    return 1 if unexplained else 0


if __name__ == "__main__":
    sys.exit(main())
