"""Writes small mzIdentML files for the tests and benchmarks of the FDR audit."""

from dataclasses import dataclass
from xml.sax.saxutils import quoteattr

from xlvalidate.session.jobs import check_files
from xlvalidate.session.options import Options

LEVEL_TERMS = {
    "csm": ("MS:1003337", "crosslinked PSM-level global FDR"),
    "peptide_pair": ("MS:1003338", "peptide-pair sequence-level global FDR"),
    "residue_pair": ("MS:1002677", "residue-pair-level global FDR"),
    "protein_pair": ("MS:1002676", "protein-pair-level global FDR"),
}


@dataclass(frozen=True)
class Peptide:
    sequence: str
    # Such as "A:10 ~REV_B:7": accession and start, with "~" before a decoy.
    places: str
    site: int = 2
    mods: tuple = ()


@dataclass(frozen=True)
class Match:
    """With no second peptide, a match of this `kind`: monolink, looplink or linear."""

    first: Peptide
    second: Peptide | None = None
    charge: int = 3
    score: float | None = 10
    passes: bool = True
    rank: int = 1
    run: str = "run"
    kind: str = "crosslink"
    terms: str = ""


def cv(accession, name, value=None):
    prefix = accession.partition(":")[0].replace("MS", "PSI-MS")
    value = "" if value is None else f" value={quoteattr(str(value))}"
    return f'<cvParam cvRef="{prefix}" accession="{accession}" name="{name}"{value}/>'


def sequence(number):
    """A peptide that no other number gives, with a lysine second."""
    return "AK" + "".join("GASPVTNDEF"[int(digit)] for digit in f"{number:05d}") + "R"


def links(link, tt=0, td=0, dd=0, first=0, proteins=None, prefix="REV_", **match):
    """So many crosslinks, each a peptide pair of its own, and a protein pair unless told."""
    made = []
    for n, decoys in enumerate([0] * tt + [1] * td + [2] * dd, first + 10**6 * (link == "self")):
        names = proteins or (f"P{n}", f"P{n}" if link == "self" else f"Q{n}")
        marks = [f"~{prefix}" * (decoys > side) for side in (0, 1)]
        ends = [
            Peptide(sequence(2 * n + side), f"{marks[side]}{name}:{2 * n + side + 1}")
            for side, name in enumerate(names)
        ]
        made.append(Match(*ends, **match))
    return made


def _modification(location, mass, terms):
    start = f'<Modification location="{location}" monoisotopicMassDelta="{mass}">'
    return f"{start}{terms}</Modification>"


def _link_modifications(match, number, side, site):
    donor = _modification(
        site, 138.06808, cv("XLMOD:02000", "BS3") + cv("MS:1002509", "crosslink donor", number)
    )
    acceptor = cv("MS:1002510", "crosslink acceptor", number)
    return {
        "crosslink": _modification(site, 0, acceptor) if side else donor,
        "looplink": donor + _modification(site + 1, 0, acceptor),
        "monolink": _modification(site, 156.07864, cv("UNIMOD:1020", "Xlink:DSS[156]")),
    }.get(match.kind, "")


def _item_terms(match, number):
    terms = {
        "crosslink": cv("MS:1002511", "crosslink spectrum identification item", number),
        "noncovalent": cv(
            "MS:1003331", "noncovalently associated peptides spectrum identification item", number
        ),
        "looplink": cv("MS:1003329", "looplink spectrum identification item"),
    }.get(match.kind, "")
    score = "" if match.score is None else cv("MS:1002545", "xi:score", match.score)
    return terms + score + match.terms


def protein_id(name):
    return "db_" + name.encode().hex()


def document(matches, thresholds=None, separately=False, pattern=None, detection=""):
    """Every match gets Peptides of its own, so only their content can join them."""
    proteins, peptides, evidence, results = {}, [], [], []
    runs = {run: f"sd{n}" for n, run in enumerate(dict.fromkeys(m.run for m in matches))}
    for number, match in enumerate(matches):
        items = []
        for side, peptide in enumerate(filter(None, (match.first, match.second))):
            key, refs = f"{number}_{side}", ""
            unknown = cv("MS:1001460", "unknown modification")
            peptides.append(
                f'<Peptide id="p{key}"><PeptideSequence>{peptide.sequence}</PeptideSequence>'
                + "".join(_modification(at, mass, unknown) for at, mass in peptide.mods)
                + f"{_link_modifications(match, number, side, peptide.site)}</Peptide>"
            )
            for n, place in enumerate(peptide.places.split()):
                name, _, start = place.rpartition(":")
                proteins[name] = (
                    f'<DBSequence id="{protein_id(name)}" accession={quoteattr(name.lstrip("~"))} '
                    'searchDatabase_ref="sdb"/>'
                )
                start = start and f'start="{start}" '
                evidence.append(
                    f'<PeptideEvidence id="e{key}_{n}" peptide_ref="p{key}" {start}'
                    f'dBSequence_ref="{protein_id(name)}" isDecoy="{int(name[0] == "~")}"/>'
                )
                refs += f'<PeptideEvidenceRef peptideEvidence_ref="e{key}_{n}"/>'
            items.append(
                f'<SpectrumIdentificationItem id="i{key}" chargeState="{match.charge}" '
                f'experimentalMassToCharge="500" peptide_ref="p{key}" rank="{match.rank}" '
                f'passThreshold="{int(match.passes)}">{refs}{_item_terms(match, number)}'
                "</SpectrumIdentificationItem>\n"
            )
        results.append(
            f'<SpectrumIdentificationResult id="r{number}" spectrumID="index={number}" '
            f'spectraData_ref="{runs[match.run]}">\n{"".join(items)}</SpectrumIdentificationResult>'
        )

    def threshold(*levels):
        declared = [(level, fdr) for level, fdr in (thresholds or {}).items() if level in levels]
        terms = "\n".join(cv(*LEVEL_TERMS[level], fdr) for level, fdr in declared)
        return f"<Threshold>\n{terms or cv('MS:1001494', 'no threshold')}\n</Threshold>"

    apart = "FDR applied separately to self crosslinks and protein heteromeric crosslinks"
    return _DOCUMENT.format(
        extension=cv("MS:1003385", "mzIdentML crosslinking extension document version", "1.0.0"),
        software=cv("MS:1002544", "xi"),
        sequences="\n".join([*proteins.values(), *peptides, *evidence]),
        search_type=cv("MS:1001083", "ms-ms search"),
        search=cv("MS:1002494", "crosslinking search") + cv("MS:1003343", apart, int(separately)),
        match_threshold=threshold("csm", "peptide_pair"),
        pair_threshold=threshold("residue_pair", "protein_pair"),
        fasta=cv("MS:1001348", "FASTA format"),
        pattern=cv("MS:1001283", "decoy DB accession regexp", pattern) if pattern else "",
        runs="\n".join(
            f'<SpectraData id="{id}" location={quoteattr(run + ".mgf")}>'
            f"<FileFormat>{cv('MS:1001062', 'Mascot MGF format')}</FileFormat><SpectrumIDFormat>"
            f"{cv('MS:1000774', 'multiple peak list nativeID format')}</SpectrumIDFormat>"
            "</SpectraData>"
            for run, id in runs.items()
        ),
        inputs="".join(f'<InputSpectra spectraData_ref="{id}"/>' for id in runs.values()),
        results="\n".join(results),
        detection=detection
        and f'<ProteinDetectionList id="pdl">{detection}</ProteinDetectionList>',
    )


def written(folder, matches, name="made.mzid", **declared):
    path = folder / name
    path.write_text(document(matches, **declared), "utf-8")
    return path


def audit_file(path, **parameters):
    (file,) = check_files([str(path)], Options(audit="fdr", parameters=parameters)).files
    return file


def audit(folder, matches, declared=None, **parameters):
    return audit_file(written(folder, matches, **(declared or {})), **parameters)


_DOCUMENT = """\
<?xml version="1.0" encoding="UTF-8"?>
<MzIdentML id="made" version="1.3.0" xmlns="http://psidev.info/psi/pi/mzIdentML/1.3">
<cvList>
<cv id="PSI-MS" fullName="PSI-MS" uri="http://purl.obolibrary.org/obo/ms.obo"/>
<cv id="XLMOD" fullName="XLMOD" uri="http://purl.obolibrary.org/obo/xlmod.obo"/>
<cv id="UNIMOD" fullName="UNIMOD" uri="http://www.unimod.org/obo/unimod.obo"/>
</cvList>
{extension}
<AnalysisSoftwareList><AnalysisSoftware id="sw"><SoftwareName>{software}</SoftwareName>
</AnalysisSoftware></AnalysisSoftwareList>
<SequenceCollection>
{sequences}
</SequenceCollection>
<AnalysisCollection>
<SpectrumIdentification id="si" spectrumIdentificationProtocol_ref="sip"
 spectrumIdentificationList_ref="sil">{inputs}<SearchDatabaseRef searchDatabase_ref="sdb"/>
</SpectrumIdentification>
</AnalysisCollection>
<AnalysisProtocolCollection>
<SpectrumIdentificationProtocol id="sip" analysisSoftware_ref="sw">
<SearchType>{search_type}</SearchType>
<AdditionalSearchParams>{search}</AdditionalSearchParams>
{match_threshold}
</SpectrumIdentificationProtocol>
<ProteinDetectionProtocol id="pdp" analysisSoftware_ref="sw">
{pair_threshold}
</ProteinDetectionProtocol>
</AnalysisProtocolCollection>
<DataCollection><Inputs>
<SearchDatabase id="sdb" location="made.fasta"><FileFormat>{fasta}</FileFormat>
<DatabaseName><userParam name="made"/></DatabaseName>{pattern}</SearchDatabase>
{runs}
</Inputs><AnalysisData>
<SpectrumIdentificationList id="sil">
{results}
</SpectrumIdentificationList>
{detection}
</AnalysisData></DataCollection>
</MzIdentML>
"""
