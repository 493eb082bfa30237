# ProForma strings, and the rest of an entry against them.
rules_version: 1
acts: exporter
format: mzSpecLib
base: mzspeclib/complete.mzSpecLib.txt
rules:
  - id: analyte-proforma
    about: A ProForma string follows the grammar of ProForma 2.
    level: MUST
    source: {document: mzspeclib-1.0, section: [3.2, 4.1.7]}
    check: analytes.proforma
    message: "'{value}' is not ProForma: {problem}."
    hint: Write it like [Acetyl]-SAM[Oxidation]PLEK/2, or AK[X:DSS#XL1]R//GK[#XL1]R/3 for a crosslink.
    examples:
      pass: SAM[Oxidation]PLETIDEK/2
      fail: SAM(ox)PLETIDEK/2

  - id: analyte-modification
    about: Each modification in a ProForma string exists.
    level: MUST
    source: {document: proforma-2.0, section: 4.2}
    check: analytes.modification
    message: "This modification cannot be resolved: {problem}."
    hint: >-
      Use a name or an accession of Unimod or PSI-MOD, X: and a name of XLMOD, or a signed mass.
      `xlvalidate cv search` finds them. A name of your own is written C:name.
    examples:
      pass: SAM[Oxidation]PLETIDEK/2
      fail: SAM[Oxydation]PLETIDEK/2

  - id: analyte-modification-synonym
    about: A modification from Unimod goes by its name, not by its description or a synonym.
    level: SHOULD
    source: {document: proforma-2.0, section: 4.2.1.1}
    check: analytes.synonym
    message: "{problem}."
    hint: Write the name or the accession. ProForma has no synonyms, so other software may refuse this.
    examples:
      pass: SAM[Oxidation]PLETIDEK/2
      fail: SAM[U:Oxidation or Hydroxylation]PLETIDEK/2

  - id: analyte-modification-descriptions
    about: Descriptions that are joined by | are of one modification, or of comparable ones.
    level: SHOULD
    source: {document: proforma-2.1, section: 7.5}
    check: analytes.descriptions
    message: "In one pair of brackets, {problem}."
    hint: Keep the one that is right. If the residue has both, give each its own brackets.
    examples:
      pass: SAM[Oxidation]PLETIDEK/2
      fail: SAM[Oxidation|+79.9663]PLETIDEK/2

  - id: analyte-placement-rule
    about: A rule of placement stands on a modification whose site is not known.
    level: SHOULD
    source: {document: proforma-2.1, section: 11.2}
    check: analytes.placement
    message: "The rule of placement {problem}."
    hint: Leave the rule out, or write the modification before the sequence, as in [Oxidation|Position:M]?.
    examples:
      pass: SAM[Oxidation]PLETIDEK/2
      fail: SAM[Oxidation|Position:M]PLETIDEK/2

  - id: analyte-two-linkers
    about: One crosslink has one linker.
    level: MUST
    source: {document: proforma-2.1, section: 9.2}
    check: analytes.linkers
    message: "There are two linkers: {problem}."
    hint: >-
      Name the linker at one end, and write only the label at the other, as in K[#XL1]. If these are
      two links, give each its own label.
    examples:
      pass: GVK[#XL1]DSR
      fail: GVK[X:DSSO#XL1]DSR

  - id: analyte-chains-not-linked
    about: Chains that are joined by // are linked to each other.
    level: SHOULD
    source: {document: proforma-2.1, section: 9.2.2}
    check: analytes.unlinked
    message: "The chains are joined by //, but {problem}."
    hint: >-
      Give both ends of a link the same label, as in AK[X:DSS#XL1]R//GK[#XL1]R. Peptides that are not
      linked are separate analytes.
    examples:
      pass: GVK[#XL1]DSR
      fail: GVK[X:DSS#XL2]DSR

  - id: analyte-ion-notation
    about: A peptide is given as a ProForma ion, with its charge.
    level: SHOULD
    source: {document: mzspeclib-1.0, section: 4.1.7}
    at: Analyte
    when: {has: ["MS:1000888", "MS:1000889", "MS:1003169"]}
    require: "MS:1003270"
    message: "Analyte {@number} of spectrum {id} is a peptide with no ProForma ion notation."
    hint: Add MS:1003270|proforma peptidoform ion notation, with a value like SAM[Oxidation]PLEK/2.
    examples:
      pass: MS:1003270|proforma peptidoform ion notation=GLFDVAK/2
      fail: |
        MS:1000888|stripped peptide sequence=GLFDVAK
        MS:1000041|charge state=2

  - id: analyte-stripped-sequence
    about: A stripped sequence holds only residues.
    level: SHOULD
    source: PSI-MS, MS:1000888
    at: Analyte
    when: {lacks: ["MS:1003270", "MS:1003169"]}
    pattern: {value: "MS:1000888", regex: '[A-Za-z/]*'}
    message: "The stripped sequence '{value}' holds more than residues."
    hint: Give the modifications in MS:1003270 (proforma peptidoform ion notation).
    examples:
      given: [["MS:1003270|proforma peptidoform ion notation=SAM[Oxidation]PLETIDEK/2", "MS:1000041|charge state=2"]]
      pass: sequence=SAMPLETIDEK
      fail: sequence=SAM[Oxidation]PLETIDEK
      also: [analyte-ion-notation]

  - id: analyte-sequence-mismatch
    about: The stripped sequence and the number of residues are those of the ProForma string.
    level: SHOULD
    source: {document: mzspeclib-1.0, section: 4.1.7}
    check: analytes.sequence
    message: "{term} is '{stated}', but the ProForma string has the {length} residues {residues}."
    hint: Derive both from the same peptide.
    examples:
      pass: sequence=SAMPLETIDEK
      fail: sequence=SAMPLETIDER

  - id: analyte-charge-mismatch
    about: The charge state is that of the ProForma string.
    level: SHOULD
    source: {document: mzspeclib-1.0, section: 4.1.7}
    check: analytes.charge
    message: "The charge state is {stated} here, but the analyte has the charge {charge}."
    hint: Correct the one that is wrong. The charges of formulas add to that after the slash.
    examples:
      pass: MS:1000888|stripped peptide sequence=SAMPLETIDEK
      fail: MS:1000041|charge state=3

  - id: analyte-mass-mismatch
    about: A stated mass is that of the ProForma string or the molecular formula.
    level: SHOULD
    source: {document: mzspeclib-1.0, section: 4.1.7}
    check: analytes.mass
    with: {daltons: 0.01}
    message: "{term} is {stated}, but the analyte gives {expected} ({difference})."
    hint: >-
      Look for a modification that one of the two leaves out. A neutral or molecular mass is
      without the charge carriers; MS:1003243 (adduct ion mass) is with them.
    examples:
      pass: neutral mass=1248.5908
      fail: neutral mass=1232.5959

  - id: analyte-mz-mismatch
    about: A theoretical m/z is that of the ProForma string.
    level: SHOULD
    source: {document: mzspeclib-1.0, section: 4.1.7}
    check: analytes.mz
    with: {daltons: 0.01}
    message: "{term} is {stated}, but the analyte gives {expected} ({difference})."
    hint: Check the charge, and look for a modification that one of the two leaves out.
    examples:
      pass: monoisotopic m/z=625.3027
      fail: monoisotopic m/z=417.2042

  - id: analyte-precursor-mismatch
    about: The spectrum's precursor m/z is near that of one of its analytes.
    level: SHOULD
    source: {document: mzspeclib-1.0, section: 4.1.6}
    check: analytes.precursor
    # In m/z. A selected ion may be any isotope, or the centre of the isolation window.
    with: {monoisotopic: 0.3, selected: 2.0}
    message: "{term} is {stated}, but the analyte's m/z is {expected}."
    hint: Check the charge and the modifications, and that the analyte belongs to this spectrum.
    examples:
      pass: precursor monoisotopic m/z=625.3031
      fail: precursor monoisotopic m/z=617.3052
