"""One small search, as every engine would report it. This writes fixtures/tables again:

python -m tests.writers.table_fixtures

The settings files there are written by hand, and stay.
"""

import base64
import csv
import struct
import zipfile
from collections.abc import Callable
from typing import NamedTuple
from xml.sax.saxutils import escape

from pyteomics.mass import fast_mass

from tests.support import FIXTURES
from tests.writers import engine_tables as engines
from tests.writers.engine_tables import RUN, Chain, Found, as_lists, as_text

TABLES = FIXTURES / "tables"
PROTEINS = {
    "P90001": "MKTAYIEGRDLVKSAMEGFRNPECTKLAVDGRWSEKVLKDAQGRFTEDAVLNGIRHGSDEK",
    "P90002": "MSDQNRGAFKELMPTRYVDKCEIANSRTLGEKWAQDVRAPEHSGYK",
}
FASTA = "".join(f">{name}\n{sequence}\n" for name, sequence in PROTEINS.items())


def chain(sequence, *sites, oxidised=()):
    """A target if a protein has it, and else a decoy from the first protein read backwards."""
    for name, residues in PROTEINS.items():
        if sequence in residues:
            return Chain(sequence, name, residues.index(sequence) + 1, sites, oxidised)
    start = PROTEINS["P90001"][::-1].index(sequence) + 1
    return Chain(sequence, "P90001", start, sites, oxidised, True)


SEARCH = (
    Found(101, 3, 95.5, (chain("DLVKSAMEGFR", 4), chain("GAFKELMPTR", 4, oxidised=(7,)))),
    Found(102, 4, 90.25, (chain("YVDKCEIANSR", 4), chain("NPECTKLAVDGR", 6))),
    Found(103, 3, 81.5, (chain("MKTAYIEGR", 2, oxidised=(1,)), chain("DLVKSAMEGFR", 4))),
    Found(104, 4, 72.75, (chain("TLGEKWAQDVR", 5), chain("TLGEKWAQDVR", 5))),
    Found(105, 2, 63.5, (chain("WSEKVLKDAQGR", 4, 7),)),
    Found(106, 2, 54.5, (chain("NPECTKLAVDGR", 6),)),
    Found(107, 2, 45.5, (chain("FTEDAVLNGIR"),)),
    Found(108, 3, 16.5, (chain("TLGEKWAQDVR", 5), chain("GDVALKTCEPNR", 6))),
    Found(109, 3, 12.5, (chain("FGEMASKVLDR", 7), chain("GDVALKTCEPNR", 6))),
)
ALL = ("crosslink", "looplink", "monolink", "linear")
CROSSLINKS, SINGLE = ALL[:1], ("monolink", "linear")


class Export(NamedTuple):
    """One table of an engine, and which matches go into it."""

    row: Callable
    kinds: tuple = ALL
    # Whether it holds the targets, the decoys, or both.
    decoys: tuple = (False, True)
    delimiter: str = ","
    preamble: str = ""
    quoting: int = csv.QUOTE_MINIMAL

    def held(self, search):
        return [it for it in search if it.kind in self.kinds and bool(it.decoys) in self.decoys]

    def rows(self, search):
        positions = {found.scan: position for position, found in enumerate(search)}
        return [self.row(found, positions[found.scan]) for found in self.held(search)]

    def text(self, search):
        return self.preamble + as_text(self.rows(search), self.delimiter, self.quoting)


_TARGETS = (False,)
_QUOTED = {"delimiter": "\t", "quoting": csv.QUOTE_ALL}
EXPORTS = {
    **{
        f"plink/search.filtered_{name}_spectra.csv": Export(engines.plink, (kind,), _TARGETS)
        for name, kind in zip(
            ("cross-linked", "loop-linked", "mono-linked", "regular"), ALL, strict=True
        )
    },
    "plink/search.csv": Export(engines.plink_unfiltered),
    "merox/search.csv": Export(engines.merox, ALL[:3], delimiter=";"),
    "annika/csms.txt": Export(engines.annika, CROSSLINKS, **_QUOTED),
    "xlinkx/csms.txt": Export(engines.xlinkx, CROSSLINKS, _TARGETS, **_QUOTED),
    "xlinkx/decoy_csms.txt": Export(engines.xlinkx, CROSSLINKS, (True,), **_QUOTED),
    "xisearch/search.csv": Export(engines.xisearch, CROSSLINKS + SINGLE),
    "xifdr/search_CSM_xiFDR2.2.1.csv": Export(engines.xifdr, CROSSLINKS),
    "xifdr/search_Linear_PSM_xiFDR2.2.1.csv": Export(engines.xifdr, SINGLE),
    "xiview/matches.csv": Export(engines.xiview),
    "maxlynx/crosslinkMsms.txt": Export(engines.maxlynx, delimiter="\t"),
    "kojak/run1.kojak.txt": Export(engines.kojak, delimiter="\t", preamble="Kojak version 2.1.0\n"),
    "scout/filtered_csms.csv": Export(engines.scout, ALL[:2]),
    "scout/unfiltered_csms.csv": Export(engines.scout_unfiltered, ALL[:2]),
    **{
        f"metamorpheus/{name}.tsv": Export(engines.metamorpheus, (kind,), delimiter="\t")
        for name, kind in zip(
            ("XL_Interlinks", "Looplinks", "Deadends", "SinglePeptides"), ALL, strict=True
        )
    },
}


def peaks(found):
    """The b and y ions that hold neither a link nor a modification."""
    ions = set()
    for it in found.chains:
        changed = [*it.sites, *(at for at, _, _ in it.modifications())]
        for cut in range(1, len(it.sequence)):
            if all(at > cut for at in changed):
                ions.add(fast_mass(it.sequence[:cut], ion_type="b", charge=1))
            if all(at <= cut for at in changed):
                ions.add(fast_mass(it.sequence[cut:], ion_type="y", charge=1))
    return [(round(mz, 4), 100.0 + 10 * index) for index, mz in enumerate(sorted(ions))]


def mgf(search):
    return "".join(
        f"BEGIN IONS\nTITLE={it.title}.0.dta\nSCANS={it.scan}\nRTINSECONDS={it.scan}\n"
        f"PEPMASS={it.mz:.6f}\nCHARGE={it.charge}+\n"
        + "".join(f"{mz} {intensity}\n" for mz, intensity in peaks(it))
        + "END IONS\n"
        for it in search
    )


def write_zip(path, members):
    """A zip archive whose bytes do not depend on the day."""
    with zipfile.ZipFile(path, "w") as archive:
        for name, content in members.items():
            archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED)
    return path


def archive_members(search):
    export = EXPORTS["merox/search.csv"]
    members = {
        "Result.csv": export.text(search).partition("\n")[2],
        "properties.mxf": (TABLES / "merox/search.mxf").read_text(),
        "db.fasta": FASTA,
        "report.txt": f"\tMeroX-Version: 2.0.1.4\n- loading MS-File: {RUN}.mgf\n"
        "- loading Fasta-File: D:\\data\\search.fasta\n",
    }
    for it in export.held(search):
        numbers = (struct.pack(">d", number) for peak in peaks(it) for number in peak)
        packed = b"".join(map(base64.b64encode, numbers)).decode()
        lines = (f"{it.scan}~{RUN}", it.scan, f"{it.mz:.6f}", it.charge, " ", 0.0, packed)
        members[f"spectra/spectrum-{it.scan}.txt"] = "".join(f"{line}\n" for line in lines)
    return members


def workbook_members(sheets):
    """The parts of a workbook, from the rows of each sheet by its name."""
    formats = "http://schemas.openxmlformats.org"
    main, relations = f"{formats}/spreadsheetml/2006/main", f"{formats}/officeDocument/2006"
    spreadsheet = "application/vnd.openxmlformats-officedocument.spreadsheetml"

    def relationships(kind, targets):
        listed = (
            f'<Relationship Id="r{n}" Type="{relations}/relationships/{kind}" Target="{target}"/>'
            for n, target in enumerate(targets)
        )
        namespace = f"{formats}/package/2006/relationships"
        return f'<Relationships xmlns="{namespace}">{"".join(listed)}</Relationships>'

    parts = [f"worksheets/sheet{n}.xml" for n in range(len(sheets))]
    named = (f'<sheet name="{it}" sheetId="{n + 1}" r:id="r{n}"/>' for n, it in enumerate(sheets))
    members = {
        "[Content_Types].xml": f'<Types xmlns="{formats}/package/2006/content-types">'
        '<Default Extension="rels" '
        'ContentType="application/vnd.openxmlformats-package.relationships+xml"/>'
        f'<Default Extension="xml" ContentType="{spreadsheet}.worksheet+xml"/>'
        f'<Override PartName="/xl/workbook.xml" ContentType="{spreadsheet}.sheet.main+xml"/>'
        "</Types>",
        "_rels/.rels": relationships("officeDocument", ["xl/workbook.xml"]),
        "xl/_rels/workbook.xml.rels": relationships("worksheet", parts),
        "xl/workbook.xml": f'<workbook xmlns="{main}" xmlns:r="{relations}/relationships">'
        f"<sheets>{''.join(named)}</sheets></workbook>",
    }
    for part, rows in zip(parts, sheets.values(), strict=True):
        body = "".join(_sheet_row(*numbered) for numbered in enumerate(as_lists(rows), 1))
        members[f"xl/{part}"] = (
            f'<worksheet xmlns="{main}"><sheetData>{body}</sheetData></worksheet>'
        )
    return members


def _sheet_row(line, cells):
    written = []
    for index, cell in enumerate(cells):
        name = f"{chr(64 + index // 26) if index > 25 else ''}{chr(65 + index % 26)}{line}"
        if type(cell) in (int, float):
            written.append(f'<c r="{name}"><v>{cell}</v></c>')
        elif cell != "":
            written.append(f'<c r="{name}" t="inlineStr"><is><t>{escape(str(cell))}</t></is></c>')
    return f'<row r="{line}">{"".join(written)}</row>'


def main():
    for name, export in EXPORTS.items():
        (TABLES / name).parent.mkdir(exist_ok=True)
        (TABLES / name).write_text(export.text(SEARCH))
    (TABLES / "search.fasta").write_text(FASTA)
    (TABLES / f"{RUN}.mgf").write_text(mgf(SEARCH))
    write_zip(TABLES / "merox/search.zhrm", archive_members(SEARCH))
    (TABLES / "annika-workbook").mkdir(exist_ok=True)
    rows = EXPORTS["annika/csms.txt"].rows(SEARCH)
    write_zip(TABLES / "annika-workbook/csms.xlsx", workbook_members({"CSMs": rows}))


if __name__ == "__main__":
    main()
