"""The tables and settings files that are known, and how each is told by its content.

A new engine needs a module with a reader and a `read_settings`, and rows here.
"""

import re
from collections.abc import Iterable
from typing import NamedTuple

from xlvalidate.formats.tables.records import Recognised, Role

_XIVIEW = "Write its matches as a CSV file in xiVIEW's format, with one row for each spectrum."


class Layout(NamedTuple):
    """One kind of table."""

    engine: str
    role: Role
    description: str
    # Column titles, parted by commas, that it has and the layouts after it lack.
    signs: str
    # The module and the class that read it. For an unsupported table, what to give in its place.
    reader: str
    # Tables in one folder are of one search if the first group is the same for their names.
    search: str = "(.*)"
    # Its settings files, as keys of SETTINGS_FILES.
    settings: tuple[str, ...] = ()

    @property
    def recognised(self) -> Recognised:
        advice = self.reader if self.role == "unsupported" else ""
        return Recognised(self.engine, self.role, self.description, advice)


def _other(engine: str, description: str, signs: str, advice: str) -> Layout:
    return Layout(engine, "unsupported", description, signs, advice)


_PLINK = ("plink", "xlink.ini", "modification.ini")
_SCOUT = ("scout search", "scout filter")
_CSMS = "Export the table CSMs from Proteome Discoverer in its place."
_PLINK_SPECTRA = "Give pLink's reports that end in _spectra.csv, or their folder."
_XIFDR_CSMS = "Give xiFDR's table with _CSM_ or _PSM_ in its name."

MEROX = Layout(
    "MeroX",
    "reported",
    "a MeroX table of spectra",
    "Peptide 1,Peptide2,M+H+,Scan number",
    "merox.MeroxReader",
    settings=("mxf",),
)
XISEARCH = Layout(
    "xiSEARCH",
    "reported",
    "a xiSEARCH table of spectra",
    "PrecoursorCharge,Peptide1",
    "xi.XiSearchReader",
    settings=("xi config",),
)
XIFDR = Layout(
    "xiFDR",
    "reported",
    "a xiFDR table of spectra",
    "PSMID,PepSeq1,fdrGroup",
    "xi.XiFdrReader",
    r"(.*?)_(?:CSM|Linear|PSM|NAPS)|",
    ("xi config", "xifdr summary"),
)
# fmt: off
LAYOUTS = (
    Layout("pLink", "reported", "a pLink table of spectra",
           "Title,Peptide,Peptide_Type,Linker", "plink.FilteredReader",
           r"(.*)\.filtered_|", _PLINK),
    Layout("pLink", "unfiltered", "pLink's unfiltered table of spectra",
           "Title,Peptide,Peptide_Type,Target_Decoy", "plink.UnfilteredReader", settings=_PLINK),
    MEROX,
    Layout("MS Annika", "reported", "an MS Annika table of spectra",
           "Sequence A,First Scan,Combined Score", "discoverer.AnnikaReader",
           settings=("pdAnalysis",)),
    Layout("XlinkX", "reported", "an XlinkX table of spectra",
           "Sequence A,First Scan,XlinkX Score,Protein Accession A", "discoverer.XlinkxReader",
           settings=("pdAnalysis",)),
    Layout("XlinkX", "reported", "an XlinkX table of spectra without proteins",
           "Sequence A,First Scan,XlinkX Score", "discoverer.XlinkxReader",
           settings=("pdAnalysis",)),
    XISEARCH,
    XIFDR,
    Layout("MaxLynx", "reported", "a MaxLynx table of spectra",
           "Crosslink product type,Modified sequence1", "maxlynx.MaxLynxReader",
           settings=("mqpar", "crosslinks.xml")),
    Layout("Kojak", "reported", "a Kojak table of spectra",
           "Scan Number,Obs Mass,Peptide #1", "kojak.KojakReader", "", ("kojak",)),
    Layout("Scout", "reported", "a Scout table of spectra",
           "Scan,Alpha peptide,Experimental m/z", "scout.FilteredReader", settings=_SCOUT),
    Layout("Scout", "unfiltered", "Scout's unfiltered table of spectra",
           "ScanNumber,AlphaPeptide,AlphaPos", "scout.UnfilteredReader", settings=_SCOUT),
    Layout("MetaMorpheus", "reported", "a MetaMorpheus table of spectra",
           "Cross Type,Full Sequence", "metamorpheus.MetaMorpheusReader", "", ("toml",)),
    _other("pLink", "a pLink summary of peptides", "Peptide_Order,Peptide", _PLINK_SPECTRA),
    _other("pLink", "a pLink summary of sites or proteins", "Protein_Order,Protein",
           _PLINK_SPECTRA),
    _other("MS Annika", "an MS Annika table of residue pairs", "Sequence A,Best CSM Score", _CSMS),
    _other("XlinkX", "an XlinkX table of residue pairs", "Sequence A,Max. XlinkX Score", _CSMS),
    _other("xiFDR", "a xiFDR table of peptide pairs", "PeptidePairID,fdrGroup", _XIFDR_CSMS),
    _other("xiFDR", "a xiFDR table of residue pairs", "LinkID,fromSite,ToSite", _XIFDR_CSMS),
    _other("xiFDR", "a xiFDR summary of peptides or proteins", "PSMIDs,fdrGroup", _XIFDR_CSMS),
    _other("Scout", "a Scout table of residue pairs", "CSM count,Link-Type",
           "Give Scout's table of filtered CSMs."),
    _other("Percolator", "a table of Percolator's scores", "PSMId,q-value,proteinIds",
           "Give the search engine's own table, such as Kojak's .kojak.txt."),
    _other("Percolator", "a table of features for Percolator", "SpecId,Label,ScanNr",
           "Give the search engine's own table, such as Kojak's .kojak.txt."),
    _other("xQuest", "an xQuest or xProphet table", "Id,ld-Score",
           f"Its rows join a light and a heavy scan, which PRIDE refuses. {_XIVIEW}"),
    _other("Protein Prospector", "a Protein Prospector table", "DB Peptide 1,DB Peptide 2",
           _XIVIEW),
    _other("OpenPepXL", "an OpenPepXL table", "xl_pos1,xl_type",
           "Let OpenPepXL write mzIdentML itself, with -out_mzIdentML."),
    Layout("xiVIEW", "reported", "a table of spectra in xiVIEW's format",
           "PepSeq1,LinkPos1,Protein1", "xi.XiViewReader", settings=("xi config",)),
    *(
        _other("xiVIEW", "a table of residue pairs, and not of spectra",
               f"Protein1,Protein2,{position}1,{position}2",
               "Give the search engine's table with one row for each spectrum (its CSMs).")
        for position in ("AbsPos", "SeqPos", "LinkPos")
    ),
)
# fmt: on


class SettingsFile(NamedTuple):
    """One kind of settings file."""

    engine: str
    # The module whose `read_settings` takes it.
    module: str
    # A pattern that the start of its text holds.
    sign: str
    # Where the engine leaves it, from the table's folder, if not there or one folder up.
    folder: str | None = None


SETTINGS_FILES = {
    "plink": SettingsFile("pLink", "plink_settings", r"(?im)^ *(linker_total|enzyme_name) *="),
    "xlink.ini": SettingsFile("pLink", "plink_settings", r"(?m)^\[xlink\]\s+total *="),
    "modification.ini": SettingsFile("pLink", "plink_settings", r"(?m)^@NUMBER_MODIFICATION="),
    "mxf": SettingsFile("MeroX", "merox_settings", r"(?m)^USEDCROSSLINKER="),
    "pdAnalysis": SettingsFile("Proteome Discoverer", "discoverer_settings", r"<WorkflowNode "),
    "xi config": SettingsFile("xiSEARCH", "xi_settings", r"(?im)^ *crosslinker:\w+:"),
    "xifdr summary": SettingsFile("xiFDR", "xi_settings", r"(?m)^\"?xiFDR Version:"),
    "mqpar": SettingsFile("MaxLynx", "maxlynx_settings", r"<MaxQuantParams\b", "../.."),
    "crosslinks.xml": SettingsFile("MaxLynx", "maxlynx_settings", r"<crosslink +title=", "../.."),
    "kojak": SettingsFile("Kojak", "kojak_settings", r"(?m)^ *(ppm_tolerance_pre|MS_data_file) *="),
    "scout search": SettingsFile("Scout", "scout_settings", r'"CXLReagent" *:'),
    "scout filter": SettingsFile("Scout", "scout_settings", r'"CSM_FDR" *:'),
    "toml": SettingsFile(
        "MetaMorpheus", "metamorpheus_settings", r"(?m)^\[XlSearchParameters", "../Task Settings"
    ),
}


def folded(title: str) -> str:
    """A column's title without its case, spaces and punctuation, which other programs change."""
    return re.sub("[^a-z0-9]", "", title[:200].lower())


_SIGNS = [(frozenset(map(folded, layout.signs.split(","))), layout) for layout in LAYOUTS]


def layout_of(cells: Iterable[str]) -> Layout | None:
    """The layout of which a row is the header, if any."""
    titles = set(map(folded, cells))
    for signs, layout in _SIGNS:
        if signs <= titles:
            return layout
    for signs, layout in _SIGNS:
        if layout.role != "unsupported" and len(signs) > 2 and len(signs - titles) == 1:
            lacking = next(sign for sign in layout.signs.split(",") if folded(sign) not in titles)
            description = f"like {layout.description}, but without the column '{lacking}'"
            return _other(layout.engine, description, "", "Export it again with all its columns.")
    return None


def settings_kind(text: str) -> str | None:
    """The key in SETTINGS_FILES of the file that begins with this text, if any."""
    text = text.replace("\r", "\n")
    return next((key for key, kind in SETTINGS_FILES.items() if re.search(kind.sign, text)), None)
