"""Valid mzIdentML 1.3 crosslinking files of any size, and awkward variants of them.

Every match is a BS3 crosslink at rank 1, and every peptide pair is matched at three charges.
50,000 matches make 93 MB.
"""

import random
import re

from pyteomics.mass import fast_mass

PROTON, BS3 = 1.007276, 138.06808
PEPTIDES_PER_PROTEIN = 40
PPM = ' unitCvRef="UO" unitAccession="UO:0000169" unitName="parts per million"'
MZ = ' unitCvRef="PSI-MS" unitAccession="MS:1000040" unitName="m/z"'
# What `faulty` does to each record: twenty faults or more for each match.
FAULTS = [
    ('name="xi:score"', 'name="Mascot:score"'),
    ('<cvParam cvRef="PSI-MS" accession="MS:1002511"', '<cvParam accession="MS:1002511"'),
    ('name="crosslink spectrum identification item"', 'name="pair"'),
    ('name="crosslinked PSM-level global FDR" value="0', 'name="FDR" value="5'),
    ('name="peak list scans"', 'name="scan"'),
    ('peptideEvidence_ref="pe_', 'peptideEvidence_ref="PE_'),
    (' rank="1"', ' rank="first" score="1"'),
    ('_1" chargeState="', '_1" chargeState="1'),
    ('spectrumID="index=', 'spectrumID="scan='),
    ('monoisotopicMassDelta="0.0"', 'monoisotopicMassDelta="1.0"'),
    (' start="', ' start="1'),
    (' isDecoy="false"', ' isDecoy="no"'),
    ('name="search modification id ref"', 'name="ref"'),
]


def cv(accession, name, value=None, unit=""):
    ref = accession.split(":")[0].replace("MS", "PSI-MS")
    shown = "" if value is None else f' value="{value}"'
    return f'<cvParam cvRef="{ref}" accession="{accession}" name="{name}"{shown}{unit}/>'


class Synthetic:
    MOST_PROTEINS = 8000

    def __init__(self, matches, *, fragments=False, per_result=1, homologues=0, peak_lists=1):
        """`homologues` is the number of further proteins that hold the first peptide."""
        self.random = random.Random(1)
        self.fragments, self.per_result = fragments, per_result
        self.homologues, self.peak_lists = homologues, peak_lists
        count = max(20, min(self.MOST_PROTEINS, matches // 36))
        names = [f"{prefix}P{n:05d}" for n in range(count) for prefix in ("", "REV_")]
        self.proteins = {n: [self.peptide() for _ in range(PEPTIDES_PER_PROTEIN)] for n in names}
        self.pairs = [self.pair(names) for _ in range(matches // 3)]

    def peptide(self):
        letters = self.random.choices("GASPVTLNDQEHFYW", k=self.random.randint(8, 17))
        letters[self.random.randint(1, len(letters) - 3)] = "K"
        return "".join(letters) + "R"

    def pair(self, names):
        """Two of (protein, number of the peptide in it, sequence), the longer first."""
        while True:
            first = self.random.randrange(0, len(names), 2)
            second = (
                first if self.random.random() < 0.7 else self.random.randrange(0, len(names), 2)
            )
            chosen = names[first], names[second + (self.random.random() < 0.02)]
            numbers = self.random.sample(range(PEPTIDES_PER_PROTEIN), 2)
            ends = [(n, k, self.proteins[n][k]) for n, k in zip(chosen, numbers, strict=True)]
            if len(ends[0][2]) > len(ends[1][2]):
                return ends

    def __iter__(self):
        yield HEAD
        yield from self.sequences()
        yield from self.evidence()
        lists = range(self.peak_lists)
        yield MIDDLE.format(
            inputs="".join(f'<InputSpectra spectraData_ref="sd{n}"/>' for n in lists),
            spectra="".join(SPECTRA_DATA.format(n) for n in lists),
            searched=len(self.proteins),
        )
        if self.fragments:
            measure = cv("MS:1001225", "product ion m/z", None, MZ)
            yield f'<FragmentationTable><Measure id="mz">{measure}</Measure></FragmentationTable>\n'
        yield from self.results()
        yield "</SpectrumIdentificationList>\n</AnalysisData></DataCollection>\n</MzIdentML>\n"

    def sequences(self):
        copies = {f"H{n}": [self.pairs[0][0][2]] for n in range(self.homologues)}
        for name, peptides in {**self.proteins, **copies}.items():
            sequence = "".join(peptides)
            yield (
                f'  <DBSequence id="db_{name}" accession="{name}" searchDatabase_ref="sdb" '
                f'length="{len(sequence)}">\n    <Seq>{sequence}</Seq>\n'
                f"    {cv('MS:1001088', 'protein description', name)}\n  </DBSequence>\n"
            )
        for number, ends in enumerate(self.pairs):
            for side, role in enumerate(("donor", "acceptor")):
                sequence = ends[side][2]
                terms = [cv("MS:1003393", "search modification id ref", role)]
                terms += [] if side else [cv("XLMOD:02000", "BS3")]
                terms += [cv(f"MS:{1002509 + side}", f"crosslink {role}", number)]
                lines = "".join(f"      {term}\n" for term in terms)
                yield (
                    f'  <Peptide id="pep_{number}_{side}">\n'
                    f"    <PeptideSequence>{sequence}</PeptideSequence>\n"
                    f'    <Modification location="{sequence.index("K") + 1}" residues="K" '
                    f'monoisotopicMassDelta="{0.0 if side else BS3}">\n'
                    f"{lines}    </Modification>\n{self.modifications(sequence)}  </Peptide>\n"
                )

    def modifications(self, sequence):
        """The markup of those beside the link's."""
        return ""

    def mass(self, sequence):
        return fast_mass(sequence)

    def evidence(self):
        for number, ends in enumerate(self.pairs):
            for side, (name, k, sequence) in enumerate(ends):
                start = sum(map(len, self.proteins[name][:k])) + 1
                post = [*self.proteins[name], "-"][k + 1][0]
                yield (
                    f'  <PeptideEvidence id="pe_{number}_{side}" peptide_ref="pep_{number}_{side}" '
                    f'dBSequence_ref="db_{name}" start="{start}" end="{start + len(sequence) - 1}" '
                    f'pre="{"R" if k else "-"}" post="{post}" '
                    f'isDecoy="{str(name.startswith("REV_")).lower()}"/>\n'
                )
        for n in range(self.homologues):
            yield (
                f'  <PeptideEvidence id="pe_H{n}" peptide_ref="pep_0_0" dBSequence_ref="db_H{n}" '
                f'start="1" end="{len(self.pairs[0][0][2])}" pre="-" post="-"/>\n'
            )

    def results(self):
        matches = [(charge, number) for charge in (3, 4, 5) for number in range(len(self.pairs))]
        for first in range(0, len(matches), self.per_result):
            yield (
                f'  <SpectrumIdentificationResult id="sir_{first}" spectrumID="index={first}" '
                f'spectraData_ref="sd{first % self.peak_lists}">\n'
            )
            for index, match in enumerate(matches[first : first + self.per_result], first):
                yield from self.items(index, *match)
            scans = cv("MS:1000797", "peak list scans", first + 1)
            yield f"    {scans}\n  </SpectrumIdentificationResult>\n"

    def items(self, index, charge, number):
        ends = self.pairs[number]
        mz = (sum(self.mass(end[2]) for end in ends) + BS3) / charge + PROTON
        seen, score = mz * (1 + self.random.uniform(-3e-6, 3e-6)), self.random.uniform(5, 30)
        terms = (
            cv("MS:1002511", "crosslink spectrum identification item", index),
            cv("MS:1002545", "xi:score", f"{score:.6f}"),
            cv("MS:1003337", "crosslinked PSM-level global FDR", f"{(30 - score) / 1000:.5f}"),
        )
        for side in (0, 1):
            refs = [f"pe_{number}_{side}"]
            refs += [f"pe_H{n}" for n in range(self.homologues if number == side == 0 else 0)]
            inner = [f'<PeptideEvidenceRef peptideEvidence_ref="{ref}"/>' for ref in refs]
            inner += [self.fragmentation(ends[side][2])] if self.fragments else []
            lines = "".join(f"      {line}\n" for line in (*inner, *terms))
            yield (
                f'    <SpectrumIdentificationItem id="sii_{index}_{side}" chargeState="{charge}" '
                f'experimentalMassToCharge="{seen:.8f}" calculatedMassToCharge="{mz:.8f}" '
                f'peptide_ref="pep_{number}_{side}" rank="1" passThreshold="true">\n'
                f"{lines}    </SpectrumIdentificationItem>\n"
            )

    def fragmentation(self, sequence):
        series = []
        for charge in (1, 2):
            for accession, ion in (("MS:1001224", "b"), ("MS:1001220", "y")):
                found = sorted(self.random.sample(range(1, len(sequence)), 6))
                values = " ".join(f"{self.random.uniform(150, 1500):.4f}" for _ in found)
                series.append(
                    f'<IonType charge="{charge}" index="{" ".join(map(str, found))}">\n'
                    f'<FragmentArray measure_ref="mz" values="{values}"/>\n'
                    f"{cv(accession, f'frag: {ion} ion')}</IonType>\n"
                )
        return f"<Fragmentation>\n{''.join(series)}</Fragmentation>"


def faulty(pieces):
    for piece in pieces:
        for old, new in FAULTS:
            piece = piece.replace(old, new)
        yield piece


def one_line(pieces):
    return (re.sub(r"\n *", "", piece) for piece in pieces)


def _search_modification(role, mass, accession):
    return (
        f'<SearchModification fixedMod="false" massDelta="{mass}" residues="K">'
        f"{cv('MS:1003392', 'search modification id', role)}{cv('XLMOD:02000', 'BS3')}"
        f"{cv(accession, f'crosslink {role}', 0)}</SearchModification>"
    )


_SEPARATE = "FDR applied separately to self crosslinks and protein heteromeric crosslinks"
_TOLERANCE = cv("MS:1001412", "search tolerance plus value", 10, PPM)
_TOLERANCE += cv("MS:1001413", "search tolerance minus value", 10, PPM)
HEAD = f"""<?xml version="1.0" encoding="UTF-8"?>
<MzIdentML id="synthetic" version="1.3.0" xmlns="http://psidev.info/psi/pi/mzIdentML/1.3">
<cvList>
<cv id="PSI-MS" fullName="PSI-MS" uri="http://purl.obolibrary.org/obo/ms.obo"/>
<cv id="XLMOD" fullName="XLMOD" uri="http://purl.obolibrary.org/obo/xlmod.obo"/>
<cv id="UO" fullName="UNIT-ONTOLOGY" uri="http://purl.obolibrary.org/obo/uo.obo"/>
</cvList>
{cv("MS:1003385", "mzIdentML crosslinking extension document version", "1.0.0")}
<AnalysisSoftwareList><AnalysisSoftware id="sw" name="xi" version="1">
<SoftwareName>{cv("MS:1002544", "xi")}</SoftwareName></AnalysisSoftware></AnalysisSoftwareList>
<SequenceCollection>
"""
SPECTRA_DATA = f"""<SpectraData id="sd{{0}}" location="run{{0}}.mgf">
<FileFormat>{cv("MS:1001062", "Mascot MGF format")}</FileFormat>
<SpectrumIDFormat>{cv("MS:1000774", "multiple peak list nativeID format")}</SpectrumIDFormat>
</SpectraData>
"""
MIDDLE = f"""</SequenceCollection>
<AnalysisCollection>
<SpectrumIdentification id="si" spectrumIdentificationProtocol_ref="sip" \
spectrumIdentificationList_ref="sil">{{inputs}}<SearchDatabaseRef searchDatabase_ref="sdb"/>
</SpectrumIdentification></AnalysisCollection>
<AnalysisProtocolCollection><SpectrumIdentificationProtocol id="sip" analysisSoftware_ref="sw">
<SearchType>{cv("MS:1001083", "ms-ms search")}</SearchType>
<AdditionalSearchParams>
{cv("MS:1001211", "parent mass type mono")}{cv("MS:1001256", "fragment mass type mono")}
{cv("MS:1002494", "crosslinking search")}{cv("MS:1003343", _SEPARATE, "true")}
{cv("MS:1001118", "param: b ion")}{cv("MS:1001262", "param: y ion")}
</AdditionalSearchParams>
<ModificationParams>
{_search_modification("donor", BS3, "MS:1002509")}
{_search_modification("acceptor", 0, "MS:1002510")}
</ModificationParams>
<Enzymes><Enzyme id="enz" missedCleavages="2">
<EnzymeName>{cv("MS:1001251", "Trypsin")}</EnzymeName></Enzyme></Enzymes>
<FragmentTolerance>{_TOLERANCE}</FragmentTolerance>
<ParentTolerance>{_TOLERANCE}</ParentTolerance>
<Threshold>{cv("MS:1003337", "crosslinked PSM-level global FDR", "0.05")}</Threshold>
</SpectrumIdentificationProtocol></AnalysisProtocolCollection>
<DataCollection><Inputs>
<SearchDatabase id="sdb" location="synthetic.fasta">
<FileFormat>{cv("MS:1001348", "FASTA format")}</FileFormat>
<DatabaseName><userParam name="synthetic"/></DatabaseName>
{cv("MS:1001197", "DB composition target+decoy")}
{cv("MS:1001283", "decoy DB accession regexp", "^REV_")}</SearchDatabase>
{{spectra}}</Inputs><AnalysisData>
<SpectrumIdentificationList id="sil" numSequencesSearched="{{searched}}">
"""
