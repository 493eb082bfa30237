# A library's attributes against the vocabularies.
rules_version: 1
acts: exporter
format: mzSpecLib
base: mzspeclib/complete.mzSpecLib.txt
rules:
  - id: library-term-unknown
    about: Each accession exists in its vocabulary.
    level: MUST
    source: {document: mzspeclib-1.0, section: 4.1.2}
    check: library-terms.unknown
    message: "{accession} is not in {vocabulary}."
    hint: "{suggestion} For a newer term, run `xlvalidate cv update`."
    examples:
      pass: MS:1003057|scan number=2041
      fail: MS:9003057|scan number=2041

  - id: library-term-newer
    about: A term that may come from a later release of PSI-MS can be checked.
    level: SHOULD
    acts: you
    source: {document: mzspeclib-1.0, section: [3.3.2, 4.1.2]}
    check: library-terms.newer
    message: "{accession} is not in {vocabulary}, but its number may be that of a later release."
    hint: Run `xlvalidate cv update`, or give that release with --cv, and check again.
    examples:
      pass: MS:1003057|scan number=2041
      fail: MS:1004321|frame and scan number=2041

  - id: library-term-unchecked
    about: A term of a vocabulary that is not loaded cannot be checked.
    level: MAY
    source: {document: mzspeclib-1.0, section: 4.1.2}
    check: library-terms.not-loaded
    once: true
    message: "The vocabulary {prefix} is not loaded, so its terms were not checked."
    hint: Load it with --cv. Prefer PSI-MS, the Unit Ontology and NCBITaxon where they have a term.
    examples:
      pass: MS:1003048|number of enzymatic termini=2
      fail: OBI:0100026|organism=NCBITaxon:9606|Homo sapiens

  - id: library-term-name
    about: A term has the name that its vocabulary gives it.
    level: MUST
    source: {document: mzspeclib-1.0, section: 4.1.2}
    check: library-terms.name
    message: "{accession} is named '{expected}', not '{name}'.{owner}"
    hint: Correct the name or the accession. If the term was renamed lately, run `xlvalidate cv update`.
    examples:
      pass: MS:1003057|scan number=2041
      fail: MS:1003057|scan index=2041

  - id: library-term-name-variant
    about: A term has its exact, current name, not a synonym or a former one.
    level: MUST
    # It may have been exact in the release of the vocabulary that the writer used.
    shown_as: warning
    source: {document: mzspeclib-1.0, section: 4.1.2}
    check: library-terms.synonym
    message: "{accession} is named '{expected}', not '{name}'."
    hint: Write the name exactly as the vocabulary has it now.
    examples:
      pass: beam-type collision-induced dissociation
      fail: beam-type collision induced dissociation

  - id: library-term-obsolete
    about: No term is obsolete.
    level: SHOULD
    source: {document: mzspeclib-1.0, section: 4.1.2}
    check: library-terms.obsolete
    message: "{term} is obsolete."
    hint: "{replacement}"
    examples:
      pass: MS:1003057|scan number=2041
      fail: MS:1001416|spectrum title=2041

  - id: library-value-type
    about: A value has the data type that the vocabulary gives its term.
    level: MUST
    source: {document: mzspeclib-1.0, section: 4.1.2}
    check: library-terms.value-type
    message: "{term} is '{value}', which is not {expected}."
    hint: Write only the value, with no unit. A number has a decimal point and no thousands separator.
    examples:
      pass: retention time=31.5
      fail: retention time=31,5

  - id: library-value-pattern
    about: A value has the form that the vocabulary gives its term.
    level: SHOULD
    source: {document: mzspeclib-1.0, section: 4.1.2}
    check: library-terms.value-pattern
    message: "{term} is '{value}', which is not of the form that the vocabulary gives."
    hint: "Make it match {expected}"
    examples:
      given: [["MS:1000888|stripped peptide sequence=SAMPLETIDEK", "MS:1002813|adduct ion formula=[M+2H]2+"]]
      pass: formula=[M+2H]2+
      fail: formula=protonated

  - id: library-value-term
    about: A term that has no data type takes a term as its value.
    level: MUST
    source: {document: mzspeclib-1.0, section: 4.1.2}
    check: library-terms.not-a-term
    message: "{term} is '{value}', which is free text where a term is due."
    hint: "{advice} Give an accession, '|' and a name; in JSON, a value_accession."
    examples:
      pass: cleavage agent name=MS:1001251|Trypsin
      fail: cleavage agent name=Trypsin

  - id: library-value-kind
    about: A term that is a value is a kind of the attribute's own term.
    level: SHOULD
    source: {document: mzspeclib-1.0, section: 4.1.2}
    check: library-terms.not-a-kind
    message: "'{value}' is not a kind of {term}."
    hint: "Use a term below it. `xlvalidate cv show {accession}` lists them."
    examples:
      pass: cleavage agent name=MS:1001251|Trypsin
      fail: cleavage agent name=MS:1000130|positive scan

  - id: library-unit
    about: A unit is one that its term allows, and shares a group with that term.
    level: SHOULD
    source: {document: mzspeclib-1.0, section: 4.1.2}
    each:
      - check: library-terms.unit
        message: "{term} has the unit {unit}."
        hint: "Give it in {expected}."
      - check: library.lone_unit
        message: This unit is in no group, so it belongs to no attribute.
        hint: Begin the unit and its attribute with the same group number, such as [1].
    examples:
      pass: UO:0000031|minute
      fail: UO:0000266|electronvolt

  - id: library-unit-missing
    about: A value that can be in several units has one.
    level: SHOULD
    source: {document: mzspeclib-1.0, section: 4.1.2}
    check: library-terms.unit-missing
    message: "{term} has no unit, and could be in more than one."
    hint: "Group it with UO:0000000|unit, which can be {expected}."
    examples:
      pass: "[1]UO:0000000|unit=UO:0000031|minute"
      fail: MS:1000511|ms level=2
