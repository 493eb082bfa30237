# mzPAF peak annotations: that they are valid, and that they are true.
rules_version: 1
acts: exporter
format: mzSpecLib
base: mzspeclib/complete.mzSpecLib.txt
rules:
  - id: annotation-syntax
    about: An annotation follows the grammar of mzPAF.
    level: MUST
    source: {document: mzpaf-1.0.1, section: [4, 6.1]}
    check: annotation.syntax
    message: "'{annotation}' is not mzPAF: {problem}."
    hint: >-
      Write it like y4-H2O^2/1.2ppm, or ? for an unknown ion. `xlvalidate explain-peak` spells one
      out.
    examples:
      pass: b2/-2.0ppm
      fail: q2/-2.0ppm

  - id: annotation-charge
    about: A charge is written only from 2 upwards, and without a sign.
    level: MUST
    source: {document: mzpaf-1.0.1, section: 4.8}
    check: annotation.charge
    message: "In '{annotation}', {problem}."
    hint: Write ^2, ^3 and so on, and nothing for a charge of 1. Negative mode is told by the precursor's charge.
    examples:
      pass: b2/-2.0ppm
      fail: b2^1/-2.0ppm

  - id: annotation-mass-error-sign
    about: A mass error has a sign only when it is negative.
    level: MUST
    source: {document: mzpaf-1.0.1, section: 4.3}
    check: annotation.sign
    message: "In '{annotation}', {problem}."
    hint: Leave the plus sign out.
    examples:
      pass: y1/1.3ppm
      fail: y1/+1.3ppm

  - id: annotation-loss-count
    about: A loss or gain has a count only from 2 upwards.
    level: MUST
    source: {document: mzpaf-1.0.1, section: 4.5}
    check: annotation.count
    message: "In '{annotation}', {problem}."
    hint: Write -H2O for one, and -2H2O for two.
    examples:
      pass: y4-H2O^2
      fail: y4-1H2O^2

  - id: annotation-internal-range
    about: An internal fragment starts after the first residue, and ends after it starts.
    level: MUST
    source: {document: mzpaf-1.0.1, section: 4.4.4}
    check: annotation.internal
    message: "In '{annotation}', {problem}."
    hint: >-
      Write a fragment with the N terminus as a b ion, with a neutral loss if it lost a
      modification.
    examples:
      pass: b3/0.9ppm
      fail: m1:3/0.9ppm

  - id: annotation-isotope
    about: An isotope is not 0, and its element comes with its number of nucleons.
    level: MUST
    source: {document: mzpaf-1.0.1, section: 4.6}
    check: annotation.isotope
    message: "In '{annotation}', {problem}."
    hint: Write +i, +2i or +i15N, and nothing for the monoisotopic peak.
    examples:
      pass: y4+i/
      fail: y4+iC/

  - id: annotation-confidence
    about: Confidences lie between 0 and 1, and those of a peak sum to 1 at most.
    level: MUST
    source: {document: mzpaf-1.0.1, section: "4.10"}
    check: annotation.confidence
    message: "In '{annotation}', {problem}."
    hint: Give each alternative its probability of being the right one.
    examples:
      pass: II/2.0ppm*0.4
      fail: II/2.0ppm*0.6

  - id: annotation-sequence
    about: An ion's own sequence is one peptide, long enough, with no labile modification.
    level: MUST
    source: {document: mzpaf-1.0.1, section: 4.4.3}
    check: annotation.sequence
    message: "In '{annotation}', {problem}."
    hint: Give the residues of the fragment, as in 0@b2{{LL}}.
    examples:
      pass: 0@b2{[Acetyl]-AA}
      fail: 0@b3{[Acetyl]-AA}

  - id: annotation-smiles
    about: A SMILES ion is a neutral molecule and an adduct.
    level: MUST
    source: {document: mzpaf-1.0.1, section: 4.4.10}
    check: annotation.smiles
    message: "In '{annotation}', {problem}."
    hint: Write the neutral molecule, then the adduct, as in s{{CCO}}[M+H].
    examples:
      pass: n2C}[M+H]
      fail: n2C}

  - id: annotation-adduct-charge
    about: An adduct confers the ion's charge.
    level: MUST
    source: {document: mzpaf-1.0.1, section: [4.4.10, 4.7]}
    check: annotation.adduct
    message: "In '{annotation}', {problem}."
    hint: List every charge carrier, and give their sum as the charge, as in [M+H+Na]^2.
    examples:
      pass: y4-H2O^2
      fail: y4-H2O[M+H]^2

  - id: annotation-analyte-prefix
    about: Where a spectrum has several analytes, a fragment says which it comes from.
    level: MUST
    source: {document: mzpaf-1.0.1, section: 4.1}
    check: annotation.no_prefix
    message: "In '{annotation}', an ion names no analyte, but {problem}."
    hint: Begin it with the analyte's number, as in 1@y4.
    examples:
      pass: 2@y2
      fail: y2

  - id: annotation-analyte-reference
    about: An analyte prefix is 0, or the number of an analyte of the spectrum.
    level: MUST
    source: {document: mzpaf-1.0.1, section: 4.1}
    check: annotation.no_analyte
    message: "In '{annotation}', {problem}."
    hint: Use the N of an <Analyte=N>, or 0 for a contaminant.
    examples:
      pass: 2@y2
      fail: 3@y2

  - id: annotation-name-unknown
    about: A name in an annotation is that of a reference molecule or a modification.
    level: SHOULD
    source: {document: mzpaf-1.0.1, section: [4.4.5, 4.4.7, 4.5]}
    check: annotation.name
    message: "In '{annotation}', {problem}."
    hint: >-
      Use a name from Unimod or mzPAF's list, or a formula. Any other compound is written _{{Its name}}.
    examples:
      pass: p^3/1.0ppm
      fail: p-[Unheard]^3/1.0ppm

  - id: annotation-ordinal
    about: A fragment is one that the analyte can give.
    level: SHOULD
    source: {document: mzpaf-1.0.1, section: [4.4.3, 4.4.4]}
    check: annotation.ordinal
    message: "'{annotation}' cannot be true: {problem}."
    hint: Check that the annotations were made for this analyte.
    examples:
      pass: b3/0.9ppm
      fail: b13/0.9ppm

  - id: annotation-mz-mismatch
    about: The annotated ion has the m/z of its peak.
    level: SHOULD
    source: {document: mzpaf-1.0.1, section: [4.3, 4.4.5]}
    check: annotation.mz
    with: {mz: 0.8}
    message: "'{annotation}' names an ion that is not this peak: {problem}."
    hint: >-
      Check the ion, its charge and the analyte's modifications. `xlvalidate explain-peak` shows the
      m/z.
    examples:
      pass: b3/0.9ppm
      fail: b4/0.9ppm

  - id: annotation-mass-error-mismatch
    about: The stated mass error is the observed m/z minus the theoretical one.
    level: SHOULD
    source: {document: mzpaf-1.0.1, section: 4.3}
    check: annotation.mass_error
    with: {ppm: 0.5, mz: 0.0001}
    message: "'{annotation}' states a wrong mass error: {problem}."
    hint: Give observed minus theoretical m/z, with ppm after it unless it is in m/z units.
    examples:
      pass: b2/-2.0ppm
      fail: b2/2.0ppm

  - id: annotation-mass-error-missing
    about: An annotation of an observed peak states its mass error.
    level: SHOULD
    shown_as: info
    source: {document: mzpaf-1.0.1, section: 4.3}
    check: annotation.no_mass_error
    message: "In spectrum {id}, '{annotation}' is the first annotation with no mass error."
    hint: Add observed minus theoretical m/z, as in y4/1.2ppm.
    examples:
      pass: b2/-2.0ppm
      fail: b2

  - id: annotation-style
    about: An annotation is spelt in the one way that mzPAF recommends.
    level: SHOULD
    shown_as: info
    source: {document: mzpaf-1.0.1, section: [4.1, 4.4.3, 4.4.4, 4.4.10, 4.5, 4.6, 4.7, "4.10"]}
    check: annotation.style
    message: "In '{annotation}', {problem}."
    hint: The meaning is clear. One spelling lets software compare annotations as text.
    examples:
      pass: y4+i/
      fail: y4+1i/
