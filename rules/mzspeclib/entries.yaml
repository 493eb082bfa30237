# How the parts of an entry, and the entries of a library, fit together.
rules_version: 1
acts: exporter
format: mzSpecLib
base: mzspeclib/complete.mzSpecLib.txt
rules:
  - id: library-term-section
    about: What describes an analyte, an interpretation or a spectrum stands in that section.
    level: MUST
    source: {document: mzspeclib-1.0, section: [4.1.4, 4.1.5, 4.1.6]}
    each:
      - at: [Library, Cluster, Spectrum]
        forbid: {term: ["MS:1003270", "MS:1003169", "MS:1000888", "MS:1000885"]}
        message: "{found} describes an analyte, but this {element} has it."
        hint: Move it to an <Analyte=N> section, or to an attribute set for analytes.
      - at: [Library, Cluster, Spectrum, Analyte]
        forbid: {term: "MS:1003163", child_of: "MS:1002347"}
        message: "{found} describes an interpretation, but this {element} has it."
        hint: Move it to an <Interpretation=N> section, or to an attribute set for those.
      - at: [Analyte, Interpretation, InterpretationMember]
        forbid: {term: ["MS:1003059", "MS:1003065", "MS:1003072", "MS:1003237", "MS:1003254"]}
        message: "{found} describes a spectrum, but this {element} has it."
        hint: Move it up to the <Spectrum=N> section, or to an attribute set for spectra.
    examples:
      pass: MS:1003057|scan number=2041
      fail: MS:1000888|stripped peptide sequence=GLFDVAK

  - id: library-charge-section
    about: Where there is an analyte, the charge state is given there and not on the spectrum.
    level: SHOULD
    source: {document: mzspeclib-1.0, section: 4.1.10}
    at: Spectrum
    when: {has: Analyte}
    forbid: "MS:1000041"
    message: "Spectrum {id} has an analyte, but gives the charge state itself."
    hint: Give the charge in the Analyte, as part of its ProForma string or with MS:1000041.
    examples:
      pass: MS:1003057|scan number=3177
      fail: MS:1000041|charge state=3

  - id: library-index
    about: A library spectrum index is the spectrum's position, from 0.
    level: SHOULD
    source: {document: mzspeclib-1.0, section: 4.1.6}
    check: library-entries.index
    message: "Spectrum {id} has the index {stated}, but is at position {position}."
    hint: Count the spectra from 0, or leave the index out.
    examples:
      pass: spectrum index=0
      fail: spectrum index=1

  - id: library-numbering
    about: A spectrum's analytes, and its interpretations, are numbered from 1.
    level: MUST
    source: {document: mzspeclib-1.0, section: [4.1.7, 4.1.8]}
    check: library-entries.numbering
    message: "Spectrum {id} has {element} {number}, but no {element} 1."
    hint: Begin again at 1 in each spectrum.
    examples:
      pass: <Spectrum=3> … <Analyte=1>
      fail: <Spectrum=3> … <Analyte=3>

  - id: library-members-missing
    about: Where a spectrum has several analytes, each interpretation lists its members.
    level: MUST
    source: {document: mzspeclib-1.0, section: 4.1.8}
    check: library-entries.no_members
    message: "Spectrum {id} has {count} analytes, and this Interpretation does not list its own."
    hint: Add MS:1003163|analyte mixture members, with their numbers.
    examples:
      pass: MS:1003163|analyte mixture members=1,2
      fail: "# No members."

  - id: library-members-needless
    about: Where a spectrum has one analyte, an interpretation does not list its members.
    level: SHOULD
    source: {document: mzspeclib-1.0, section: 4.1.8}
    check: library-entries.needless_members
    message: "Spectrum {id} has one analyte, and this Interpretation lists it as a mixture."
    hint: Leave MS:1003163 out.
    examples:
      pass: PSM-level probability=0.99
      fail: |
        PSM-level probability=0.99
        MS:1003163|analyte mixture members=1

  - id: library-member-reference
    about: An interpretation's members are analytes of its spectrum.
    level: MUST
    source: {document: mzspeclib-1.0, section: [4.1.8, 4.1.9, 4.1.10]}
    check: library-entries.member
    message: "{problem}."
    hint: Use the numbers of this spectrum's analytes, and list each member in MS:1003163.
    examples:
      pass: <InterpretationMember=2>
      fail: <InterpretationMember=3>

  - id: library-member-empty
    about: An InterpretationMember is there only to hold attributes.
    level: SHOULD
    source: {document: mzspeclib-1.0, section: 4.1.9}
    at: InterpretationMember
    require: "*"
    message: "InterpretationMember {@number} of spectrum {id} has no attributes."
    hint: Leave the section out.
    examples:
      pass: MS:1003166|assigned intensity fraction=0.3
      fail: "# Nothing is known."

  - id: library-interpretation-analyte
    about: A spectrum with no analyte has no interpretation.
    level: SHOULD
    source: {document: mzspeclib-1.0, section: 4.1.8}
    at: Spectrum
    when: {lacks: Analyte}
    forbid: Interpretation
    message: "Spectrum {id} has an Interpretation, but no Analyte."
    hint: Add the analyte, or leave the interpretation out.
    examples:
      pass: MS:1003263|similar spectrum keys=1
      fail: |
        <Interpretation=1>
        MS:1002357|PSM-level probability=0.1

  - id: library-interpretation-confidence
    about: An interpretation has a measure of its confidence.
    level: SHOULD
    source: {document: mzspeclib-1.0, section: 4.1.8}
    at: Interpretation
    require:
      has:
        - child_of: ["MS:1002345", "MS:1001153", "MS:1002358", "MS:1001116", "MS:1001092", "MS:1003303"]
        # A score that the vocabulary lacks is written as an "other attribute".
        - "MS:1003275"
    message: "Interpretation {@number} of spectrum {id} has no score or other measure of confidence."
    hint: Add one, such as MS:1002354 (PSM-level q-value) or the search engine's score.
    examples:
      pass: MS:1002357|PSM-level probability=0.99
      fail: MS:1003288|number of unassigned peaks=1

  - id: library-spectrum-reference
    about: A key in a cluster or a cross-reference is that of a spectrum in the library.
    level: MUST
    source: {document: mzspeclib-1.0, section: [4.1.5, 4.1.6]}
    check: library-references.dangling
    message: "{term} names {keys}, and no spectrum has such a key."
    hint: Correct the key. A spectrum outside the library is named by its USI.
    examples:
      pass: spectrum keys=1,4
      fail: spectrum keys=1,5

  - id: library-cluster-size
    about: A cluster's size is the number of its members.
    level: SHOULD
    source: {document: mzspeclib-1.0, section: 4.1.5}
    check: library-references.cluster_size
    message: "Cluster {id} states the size {stated}, and lists {count} members."
    hint: Count the member keys and the member USIs together.
    examples:
      pass: cluster size=2
      fail: cluster size=3

  - id: library-peak-count
    about: The stated number of peaks is the number of peaks.
    level: SHOULD
    source: PSI-MS, MS:1003059
    check: library-entries.peak_count
    message: "Spectrum {id} states {stated} peaks, and has {count}."
    hint: Count again after filtering. If peaks are missing, the file may be cut short.
    examples:
      pass: number of peaks=8
      fail: number of peaks=9
