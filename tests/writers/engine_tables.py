"""Writes given matches as each search engine would, with DSS and carbamidomethyl cysteine.

Nothing here comes from the readers, and masses come from pyteomics.
"""

import csv
import io
from typing import NamedTuple

from pyteomics.mass import fast_mass

PROTON, WATER = 1.007276467, 18.010564684
DSS, OXIDATION, CARBAMIDOMETHYL = 138.068079564, 15.994914620, 57.021463721
RUN = "run1"


class Chain(NamedTuple):
    sequence: str
    protein: str
    start: int
    # One site is a crosslink's or a monolink's, and two are a looplink's.
    sites: tuple = ()
    oxidised: tuple = ()
    decoy: bool = False

    def modifications(self, fixed=True):
        found = [(at, "Oxidation", OXIDATION) for at in self.oxidised]
        cysteines = [at for at, it in enumerate(self.sequence, 1) if it == "C" and fixed]
        return sorted(found + [(at, "Carbamidomethyl", CARBAMIDOMETHYL) for at in cysteines])

    def spelt(self, marks):
        return "".join(it + marks.get(at, "") for at, it in enumerate(self.sequence, 1))

    def name(self, prefix):
        return (prefix if self.decoy else "") + self.protein

    def place(self, which=0):
        return self.start + self.sites[which] - 1


class Found(NamedTuple):
    scan: int
    charge: int
    score: float
    chains: tuple

    @property
    def kind(self):
        if len(self.chains) == 2:
            return "crosslink"
        return ("linear", "monolink", "looplink")[len(self.chains[0].sites)]

    @property
    def mass(self):
        added = {"linear": 0, "monolink": DSS + WATER}.get(self.kind, DSS)
        changes = sum(it[2] for chain in self.chains for it in chain.modifications())
        return sum(fast_mass(chain.sequence) for chain in self.chains) + changes + added

    @property
    def measured(self):
        return self.mass * (1 + 1e-6)

    @property
    def mz(self):
        return self.measured / self.charge + PROTON

    @property
    def title(self):
        return f"{RUN}.{self.scan}.{self.scan}.{self.charge}"

    @property
    def decoys(self):
        return sum(chain.decoy for chain in self.chains)

    def each(self, *suffixes):
        """Each suffix with its chain, or with None if the match has no second one."""
        return zip(suffixes, (*self.chains, None), strict=False)


def as_text(rows, delimiter=",", quoting=csv.QUOTE_MINIMAL):
    """Rows, each a list or a dict, as text. The keys of the first dict are the header."""
    text = io.StringIO()
    writer = csv.writer(text, delimiter=delimiter, quoting=quoting, lineterminator="\n")
    writer.writerows(as_lists(rows))
    return text.getvalue()


def as_lists(rows):
    if not isinstance(rows[0], dict):
        return rows
    return [[title.removesuffix(".1") for title in rows[0]], *(list(it.values()) for it in rows)]


def _plink(found):
    written, offset = [], 0
    for chain in found.chains:
        for at, name, _ in chain.modifications():
            written.append(f"{name}[{chain.sequence[at - 1]}]({at + offset})")
        offset = len(chain.sequence) + 3
    peptides = (it.sequence + "".join(f"({at})" for at in it.sites) for it in found.chains)
    proteins = (
        it.protein + "".join(f"({it.place(n)})" for n in range(len(it.sites)))
        for it in found.chains
    )
    return {
        "Title": f"{found.title}.0.dta",
        "Charge": found.charge,
        "Peptide": "-".join(peptides),
        "Modifications": ";".join(written) or "null",
        "Proteins": "" if found.decoys else "-".join(proteins) + "/",
        "Score": f"{1 / found.score:.6e}",
    }


def plink(found, order):
    kinds = {"crosslink": "Cross-Linked", "looplink": "Loop-Linked", "monolink": "Mono-Linked"}
    return {"Order": order + 1} | _plink(found) | {
        "Precursor_Mass": f"{found.measured + PROTON:.6f}",
        "Peptide_Type": kinds.get(found.kind, "Common"),
        "Linker": "null" if found.kind == "linear" else "DSS",
        "Peptide_Mass": f"{found.mass + PROTON:.6f}",
        "Evalue": "1.000000e+000",
    }  # fmt: skip


def plink_unfiltered(found, order):
    return {"Order": order + 1} | _plink(found) | {
        "Precursor_MH": f"{found.measured + PROTON:.6f}",
        "Peptide_Type": ("linear", "monolink", "looplink", "crosslink").index(found.kind),
        "Peptide_MH": f"{found.mass + PROTON:.6f}",
        "SVM_Score": found.score / 10,
        "Target_Decoy": 2 - 2 * found.decoys // len(found.chains),
        "Q-value": 0.2 if found.decoys else 0.0,
        "isFilterIn": 1,
    }  # fmt: skip


def merox(found, order):
    def cells(chain):
        letters = chain.spelt(dict.fromkeys(chain.oxidised, "*")).replace("M*", "m")
        text = ("{" if chain.start == 1 else "[") + letters.replace("C", "B") + "]"
        start = 0 if chain.start == 1 else chain.start
        end = chain.start + len(chain.sequence) - 1
        header = f"{'DEC_' if chain.decoy else ''}>{chain.protein}"
        return [text, header, start, end], [f"{text[at]}{at}" for at in chain.sites]

    first, sites = cells(found.chains[0])
    second = ["1", "intrapeptidal", 0, 0] if found.kind == "looplink" else ["0", "H2O", 0, 0]
    if found.kind == "crosslink":
        second, other = cells(found.chains[1])
        sites += other
    titles = ["Peptide 1", "Protein 1", "From", "To", "Peptide2", "Protein 2", "From.1", "To.1"]
    return {
        "Score": found.score,
        "m/z": f"{found.mz:.6f}",
        "Charge": found.charge,
        "M+H+": f"{found.measured + PROTON:.6f}",
        "Calculated Mass": f"{found.mass + PROTON:.6f}",
        "Deviation in ppm": 1.0,
        **dict(zip(titles, first + second, strict=True)),
        "Scan number": f"{found.scan}~{RUN}",
        "is Selected in Table": "false",
        "Candidate identifier": order,
        "Folder Number": 0,
        "Retention time in sec": found.scan,
        "miscellaneous": "",
        "best linkage position peptide 1": sites[0],
        "best linkage position peptide 2": [*sites, "x"][1],
        "All linkage positions": "",
        "Spectrum UUID": f"spectrum-{found.scan}",
        "local False discovery rate": 0.2 if found.decoys else 0.0,
        "shortest distance in pdb": "",
        "Light/Heavy(1/2)": 1,
        "pepScore1": 20.5,
        "pepScore2": 10.5,
    }


def _discoverer(found):
    row = {
        "Crosslinker": "DSS",
        "m/z [Da]": round(found.mz, 6),
        "Charge": found.charge,
        "First Scan": found.scan,
        "RT [min]": round(found.scan / 60, 4),
        "Spectrum File": f"{RUN}.raw",
    }
    for side, chain in found.each("A", "B"):
        listed = [(at, name) for at, name, _ in chain.modifications()] + [(chain.sites[0], "DSS")]
        written = (f"{chain.sequence[at - 1]}{at}({name})" for at, name in sorted(listed))
        row[f"Sequence {side}"] = chain.sequence
        row[f"Modifications {side}"] = ";".join(written)
        row[f"Crosslinker Position {side}"] = chain.sites[0]
    return row


def annika(found, order):
    row = _discoverer(found) | {"Combined Score": found.score}
    for (side, word), chain in found.each(("A", "Alpha"), ("B", "Beta")):
        row[f"Accession {side}"] = chain.protein
        row[f"{side} in protein"] = chain.start - 1
        row[f"Score {word}"] = found.score
        row[f"{word} T/D"] = "D" if chain.decoy else "T"
    return row


def xlinkx(found, order):
    row = _discoverer(found) | {"XlinkX Score": found.score, "Validator Q-value": 0.0}
    if found.decoys:
        return {"Decoy CSMs Workflow ID": -1} | row | {"Validator Q-value": 0.2}
    for side, chain in found.each("A", "B"):
        row[f"Protein Accession {side}"] = chain.protein
        row[f"Leading Protein Position {side}"] = chain.place()
    return row


def _xi(found, titles, prefix, monolink_as_suffix=True):
    row = {}
    for number, chain in found.each(1, 2):
        cells = ["", -1, "", "", ""]
        if chain:
            marks = {at: "ox" if it[0] == "O" else "cm" for at, it, _ in chain.modifications()}
            site = chain.sites[0] if chain.sites else -1
            if found.kind == "monolink" and monolink_as_suffix:
                marks[site], site = "dssoh", -1
            cells = [chain.spelt(marks), site, chain.name(prefix), chain.start, chain.decoy]
        elif found.kind == "looplink":
            cells[1] = found.chains[0].sites[1]
        row |= {title.format(number): cell for title, cell in zip(titles, cells, strict=True)}
    return row


_XIVIEW = ("PepSeq{}", "LinkPos{}", "Protein{}", "PepPos{}", "Decoy{}")


def xisearch(found, order):
    titles = ("Peptide{}", "Link{}", "Protein{}", "Start{}", "Protein{}decoy")
    row = _xi(found, titles, "REV_")
    return row | {
        "Peptide1": f"K.{row['Peptide1']}.-",
        "Run": RUN,
        "Scan": found.scan,
        "peakListFileName": f"{RUN}.mgf",
        "ScanId": order,
        "PrecoursorCharge": found.charge,
        "PrecurserMZ": f"{found.mz:.6f}",
        "CalcMass": f"{found.mass:.6f}",
        "Crosslinker": "DSS" if found.kind == "crosslink" else "",
        "CrosslinkerMass": f"{DSS:.6f}" if found.kind == "crosslink" else "",
        "match score": found.score,
    }


def xifdr(found, order):
    return {"PSMID": order, "run": "", "scan": found.scan} | _xi(found, _XIVIEW, "decoy:") | {
        "PeakListFileName": f"{RUN}.mgf",
        "ScanId": order,
        "exp m/z": f"{found.mz:.6f}",
        "match mass": f"{found.mass:.3f}",
        "Charge": found.charge,
        "Crosslinker": "DSS" if found.kind == "crosslink" else "",
        "CrosslinkerModMass": f"{DSS:.3f}" if found.kind == "crosslink" else "",
        "Score": found.score,
        "fdrGroup": "Self",
        "fdr": 0.01 if found.decoys else 0,
    }  # fmt: skip


def xiview(found, order):
    added = {"linear": 0, "monolink": DSS + WATER}.get(found.kind, DSS)
    return _xi(found, _XIVIEW, "REV_", monolink_as_suffix=False) | {
        "PeakListFileName": f"{RUN}.mgf",
        "ScanId": order,
        "Charge": found.charge,
        "ExpMz": f"{found.mz:.6f}",
        "CrossLinkerModMass": f"{added:.6f}",
        "Score": found.score,
    }


def maxlynx(found, order):
    kinds = {"linear": "Linear", "looplink": "Loop-linked", "monolink": "Mono-linked"}
    row = {
        "Raw file": RUN,
        "Scan number": found.scan,
        "Decoy": "+" if found.decoys else "",
        "Score": found.score,
        "Crosslink product type": kinds.get(found.kind, "Inter-protein link"),
        "Charge": found.charge,
        "m/z": f"{found.mass / found.charge + PROTON:.5f}",
        "Mass": f"{found.mass:.4f}",
    }
    for n, chain in found.each(1, 2):
        marks = dict.fromkeys(chain.oxidised, "(Oxidation (M))") if chain else {}
        linked = chain and found.kind == "crosslink"
        loop = chain.sites if chain and found.kind == "looplink" else "--"
        monolink = chain.sites[0] if chain and found.kind == "monolink" else "-"
        row[f"Modified sequence{n}"] = f"_{chain.spelt(marks)}_" if chain else ""
        row[f"Proteins{n}"] = chain.name("REV__") if chain else ""
        row[f"Protein index of Crosslink {n}"] = chain.place() if linked else "-"
        row[f"Peptide index of Crosslink {n}"] = chain.sites[0] if linked else "-"
        row[f"Peptide index of Looplink {n} (first residue)"] = loop[0]
        row[f"Peptide index of Looplink {n} (second residue)"] = loop[1]
        row[f"Peptide index of Monolink {n}"] = monolink
    return row


def kojak(found, order):
    linked = found.kind in ("crosslink", "looplink")
    row = {
        "Scan Number": found.scan,
        "Ret Time": round(found.scan / 60, 4),
        "Obs Mass": f"{found.measured:.4f}",
        "Charge": found.charge,
        "PSM Mass": f"{found.mass:.4f}",
        "Score": found.score,
        "E-value": f"{1 / found.score:.3e}",
    }
    for n, chain in found.each(1, 2):
        marks = dict.fromkeys(chain.oxidised, "[15.99]") if chain else {}
        if chain and found.kind == "monolink":
            marks[chain.sites[0]] = "[156.08]"
        second_end = found.chains[0].sites[1] if found.kind == "looplink" else -1
        row[f"Peptide #{n}"] = chain.spelt(marks) if chain else "-"
        row[f"Linked AA #{n}"] = chain.sites[0] if chain and linked else second_end
        row[f"Protein #{n}"] = chain.name("DECOY0_") if chain else "-"
        row[f"Protein #{n} Site"] = chain.place() if chain and linked else "-"
    return row | {"Linker Mass": f"{DSS:.4f}" if linked else 0}


def _scout(found, titles, first_site):
    row = {}
    for side, chain in found.each("Alpha", "Beta"):
        cells = ["NA", "NA", "NA", found.chains[0].place(-1)]
        if chain:
            marks = {at: f"(+{mass:.5f}0)" for at, _, mass in chain.modifications()}
            site = chain.sites[0] - 1 + first_site
            cells = [chain.spelt(marks), site, chain.name("Reverse_"), chain.place()]
        names = (it.format(side, side.lower()) for it in (*titles, "{} protein(s) position(s)"))
        row |= dict(zip(names, cells, strict=True))
    return row


def scout(found, order):
    titles = ("Modified {1} peptide", "{} peptide position", "{} protein mapping(s)")
    return {
        "Scan": found.scan,
        "Experimental m/z": f"{found.mz:.6f}",
        "Theoretical m/z": f"{found.mass / found.charge + PROTON:.6f}",
        "Alpha peptide": found.chains[0].sequence,
        "Precursor charge": found.charge,
        **_scout(found, titles, 1),
        "IsDecoy": str(bool(found.decoys)).upper(),
        "Score": found.score,
        "File": f"{RUN}.raw",
    }


def scout_unfiltered(found, order):
    classes = (("FullTarget", "AlphaTarget"), ("BetaTarget", "FullDecoy"))
    return {
        "Class": classes[found.chains[0].decoy][found.chains[-1].decoy],
        "ScanNumber": found.scan,
        "Charge": found.charge,
        "ExperimentalMZ": f"{found.mz:.6f}",
        **_scout(found, ("{}Peptide", "{}Pos", "{}Mappings"), 0),
        "Score": found.score,
        "FileName": f"D:\\data\\{RUN}.raw",
    }


def metamorpheus(found, order):
    kinds = {"linear": "Single", "looplink": "Loop", "monolink": "DeadEndH2O"}
    row = {
        "File Name": f"D:\\data\\{RUN}.mgf",
        "Scan Number": found.scan,
        "Precursor MZ": f"{found.mz:.6f}",
        "Precursor Charge": found.charge,
        "Cross Type": kinds.get(found.kind, "Inter"),
    }
    for side, chain in zip(("", "Beta Peptide "), found.chains, strict=False):
        marks = {
            at: f"[Common Variable:{name} on {chain.sequence[at - 1]}]"
            for at, name, _ in chain.modifications()
        }
        sites = f"({'-'.join(map(str, chain.sites))})" if chain.sites else ""
        places = "~".join(str(chain.place(n)) for n in range(len(chain.sites)))
        row[f"{side}Protein Accession"] = chain.name("DECOY_")
        row[f"{side}Protein Link{'' if side else ' '}Site"] = places
        row[f"{side}Full Sequence"] = chain.spelt(marks) + sites
        row[f"{side}Score"] = found.score / len(found.chains)
    if found.kind == "crosslink":
        row["XL Total Score"] = found.score
    return row | {"Decoy/Contaminant/Target": "D" if found.decoys else "T", "QValue": 0}
