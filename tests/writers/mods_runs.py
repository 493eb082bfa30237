"""Writes a simulated run as an mzIdentML 1.3 file and the MGF file that it names."""

from pathlib import Path

from tests.writers.mods_simulator import CARBAMIDOMETHYL, PROTON, Conditions, total_mass

_UNITS = {"ppm": ("UO:0000169", "parts per million"), "Da": ("UO:0000221", "dalton")}
_UNIMOD = {"Carbamidomethyl": 4, "Oxidation": 35, "Phospho": 21, "Deamidated": 7}
_XLMOD = {"BS3": "XLMOD:02000", "DSSO": "XLMOD:02126"}
_DONOR = ("MS:1002509", "crosslink donor")
_ACCEPTOR = ("MS:1002510", "crosslink acceptor")

_DOCUMENT = """\
<?xml version="1.0" encoding="UTF-8"?>
<MzIdentML xmlns="http://psidev.info/psi/pi/mzIdentML/1.3" id="simulated" version="1.3.0">
<cvList>
<cv id="PSI-MS" fullName="PSI-MS" uri="https://purl.obolibrary.org/obo/ms.obo"/>
<cv id="XLMOD" fullName="XLMOD" uri="https://purl.obolibrary.org/obo/xlmod.obo"/>
<cv id="UNIMOD" fullName="UNIMOD" uri="https://www.unimod.org/obo/unimod.obo"/>
<cv id="UO" fullName="UNIT-ONTOLOGY" uri="https://purl.obolibrary.org/obo/uo.obo"/>
</cvList>
<cvParam cvRef="PSI-MS" accession="MS:1003385"
 name="mzIdentML crosslinking extension document version" value="1.0.0"/>
<AnalysisSoftwareList><AnalysisSoftware id="sw" version="1"><SoftwareName>
<cvParam cvRef="PSI-MS" accession="MS:1002544" name="xi"/>
</SoftwareName></AnalysisSoftware></AnalysisSoftwareList>
<SequenceCollection>
{proteins}
{peptides}
{evidence}
</SequenceCollection>
<AnalysisCollection>
<SpectrumIdentification id="search" spectrumIdentificationProtocol_ref="protocol"
 spectrumIdentificationList_ref="list">
<InputSpectra spectraData_ref="spectra"/><SearchDatabaseRef searchDatabase_ref="database"/>
</SpectrumIdentification>
</AnalysisCollection>
<AnalysisProtocolCollection>
<SpectrumIdentificationProtocol id="protocol" analysisSoftware_ref="sw">
<SearchType><cvParam cvRef="PSI-MS" accession="MS:1001083" name="ms-ms search"/></SearchType>
<AdditionalSearchParams>
<cvParam cvRef="PSI-MS" accession="MS:1002494" name="crosslinking search"/>
<cvParam cvRef="PSI-MS" accession="MS:1001118" name="param: b ion"/>
<cvParam cvRef="PSI-MS" accession="MS:1001262" name="param: y ion"/>
</AdditionalSearchParams>
<ModificationParams>
{modifications}
</ModificationParams>
<FragmentTolerance>{fragment}</FragmentTolerance>
<ParentTolerance>{parent}</ParentTolerance>
<Threshold><cvParam cvRef="PSI-MS" accession="MS:1003337"
 name="crosslinked PSM-level global FDR" value="0.05"/></Threshold>
</SpectrumIdentificationProtocol>
</AnalysisProtocolCollection>
<DataCollection>
<Inputs>
<SearchDatabase id="database" location="{name}.fasta">
<FileFormat><cvParam cvRef="PSI-MS" accession="MS:1001348" name="FASTA format"/></FileFormat>
<DatabaseName><userParam name="simulated"/></DatabaseName>
</SearchDatabase>
<SpectraData id="spectra" location="{name}.mgf">
<FileFormat><cvParam cvRef="PSI-MS" accession="MS:1001062" name="Mascot MGF format"/></FileFormat>
<SpectrumIDFormat>
<cvParam cvRef="PSI-MS" accession="MS:1000774" name="multiple peak list nativeID format"/>
</SpectrumIDFormat>
</SpectraData>
</Inputs>
<AnalysisData><SpectrumIdentificationList id="list">
{results}
</SpectrumIdentificationList></AnalysisData>
</DataCollection>
</MzIdentML>
"""


def write_mgf(folder, scans, name="run"):
    path = Path(folder, f"{name}.mgf")
    with path.open("w") as mgf:
        for index, scan in enumerate(scans):
            mgf.write(f"BEGIN IONS\nTITLE={name}.{index}\nPEPMASS={scan.precursor_mz:.6f}\n")
            mgf.write(f"CHARGE={scan.charge}+\n")
            mgf.writelines(f"{mz:.4f} {height:.0f}\n" for mz, height in scan.peaks)
            mgf.write("END IONS\n")
    return path


def write_run(folder, scans, conditions=None, name="run"):
    """Returns the path of the mzIdentML file."""
    conditions = conditions or Conditions()
    write_mgf(folder, scans, name)
    matched = [(index, scan) for index, scan in enumerate(scans) if scan.match]
    molecules = {m: n for n, m in enumerate(dict.fromkeys(scan.match for _, scan in matched))}
    chains = [(f"{n}_{c}", p) for m, n in molecules.items() for c, p in enumerate(m.peptides)]
    path = Path(folder, f"{name}.mzid")
    document = _DOCUMENT.format(
        name=name,
        proteins="\n".join(
            f'<DBSequence id="db{key}" accession="P{key}" searchDatabase_ref="database">'
            f"<Seq>{sequence}</Seq></DBSequence>"
            for key, sequence in chains
        ),
        peptides="\n".join(line for m, n in molecules.items() for line in _peptides(m, n)),
        evidence="\n".join(
            f'<PeptideEvidence id="ev{key}" peptide_ref="pep{key}" dBSequence_ref="db{key}"'
            f' start="1" end="{len(sequence)}" pre="-" post="-" isDecoy="false"/>'
            for key, sequence in chains
        ),
        modifications="\n".join(_search_modifications(molecules, conditions.linker)),
        fragment=_tolerance(*conditions.fragment_tolerance),
        parent=_tolerance(conditions.parent_tolerance_ppm, "ppm"),
        results="\n".join(
            line for index, scan in matched for line in _result(index, scan, molecules[scan.match])
        ),
    )
    path.write_text(document)
    return path


def write_fasta(folder, proteins, name="run"):
    path = Path(folder, f"{name}.fasta")
    path.write_text("".join(f">protein{n}\n{protein}\n" for n, protein in enumerate(proteins)))
    return path


def _term(accession, name, value=None, rest=""):
    source = accession.partition(":")[0].replace("MS", "PSI-MS")
    value = "" if value is None else f' value="{value}"'
    return f'<cvParam cvRef="{source}" accession="{accession}" name="{name}"{value}{rest}/>'


def _named(name):
    if name in _UNIMOD:
        return _term(f"UNIMOD:{_UNIMOD[name]}", name)
    return _term("MS:1001460", "unknown modification", name or None)


def _tolerance(value, unit):
    rest = ' unitCvRef="UO" unitAccession="{}" unitName="{}"'.format(*_UNITS[unit])
    plus = _term("MS:1001412", "search tolerance plus value", value, rest)
    return plus + _term("MS:1001413", "search tolerance minus value", value, rest)


def _search_modifications(molecules, linker):
    used = dict.fromkeys(
        (str(not m.variable).lower(), m.mass, molecule.sequence[m.position], _named(m.name))
        for molecule in molecules
        for m in molecule.modifications
    )
    used.setdefault(("true", CARBAMIDOMETHYL, "C", _named("Carbamidomethyl")))
    reagent = _term(_XLMOD[linker.name], linker.name)
    for code, stub in zip("ATS", linker.stubs, strict=False):
        value = f"{code}:{stub}:{'ST' if code == 'A' else 'A'}"
        reagent += _term("MS:1003390", "crosslinker cleavage characteristics", value)
    ends = [
        ("false", mass, "K", reagent + _term(*role, 0))
        for mass, role in ((linker.mass, _DONOR), (0, _ACCEPTOR))
    ]
    for fixed, mass, residue, terms in (*used, *ends):
        yield (
            f'<SearchModification fixedMod="{fixed}" massDelta="{mass}" residues="{residue}">'
            f"{terms}</SearchModification>"
        )


def _peptides(molecule, number):
    placed = [(m.position, m.mass, _named(m.name)) for m in molecule.modifications]
    if molecule.link:
        linker = molecule.linker
        donor = _term(_XLMOD[linker.name], linker.name) + _term(*_DONOR, number)
        placed.append((molecule.link[0], linker.mass, donor))
        placed.append((molecule.link[1], 0, _term(*_ACCEPTOR, number)))
    for chain, (start, stop) in enumerate(molecule.spans):
        yield f'<Peptide id="pep{number}_{chain}">'
        yield f"<PeptideSequence>{molecule.peptides[chain]}</PeptideSequence>"
        for position, mass, terms in sorted(placed):
            if start <= position < stop:
                yield (
                    f'<Modification location="{position - start + 1}"'
                    f' residues="{molecule.sequence[position]}" monoisotopicMassDelta="{mass}">'
                    f"{terms}</Modification>"
                )
        yield "</Peptide>"


def _result(index, scan, number):
    molecule = scan.match
    kind = ""
    if len(molecule.peptides) == 2:
        kind = _term("MS:1002511", "crosslink spectrum identification item", index)
    elif molecule.link:
        kind = _term("MS:1003329", "looplink spectrum identification item")
    yield (
        f'<SpectrumIdentificationResult id="r{index}" spectrumID="index={index}"'
        ' spectraData_ref="spectra">'
    )
    for chain in range(len(molecule.peptides)):
        yield (
            f'<SpectrumIdentificationItem id="i{index}_{chain}" chargeState="{scan.charge}"'
            f' experimentalMassToCharge="{scan.precursor_mz:.6f}"'
            f' calculatedMassToCharge="{total_mass(molecule) / scan.charge + PROTON:.6f}"'
            f' peptide_ref="pep{number}_{chain}" rank="1"'
            f' passThreshold="{str(scan.passes).lower()}">'
            f'<PeptideEvidenceRef peptideEvidence_ref="ev{number}_{chain}"/>'
            f"{kind}{_term('MS:1002545', 'xi:score', 20 if scan.passes else 2)}"
            "</SpectrumIdentificationItem>"
        )
    yield "</SpectrumIdentificationResult>"
