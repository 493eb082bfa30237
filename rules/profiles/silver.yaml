rules_version: 1
acts: exporter
about: The standard rules, and the silver level of metadata for spectral libraries.
extends: standard
format: mzSpecLib
base: mzspeclib/complete.mzSpecLib.txt
rules:
  - id: library-identifier
    about: A library has an identifier.
    level: SHOULD
    source: {document: mzspeclib-levels, section: silver}
    at: Library
    require: "MS:1003187"
    message: The library has no identifier.
    hint: Add MS:1003187|library identifier to the library's attributes.
    examples:
      pass: MS:1003187|library identifier=
      fail: MS:1003189|library description=

  - id: library-origin-type
    about: A spectrum says whether it was observed, predicted or made as a decoy.
    level: SHOULD
    source: {document: mzspeclib-levels, section: silver}
    at: Spectrum
    require: {term: "MS:1003072", child_of: "MS:1003072"}
    message: "Spectrum {id} has no origin type."
    hint: Add MS:1003072|spectrum origin type, such as MS:1003073|observed spectrum.
    examples:
      pass: MS:1003072|spectrum origin type=MS:1003073|observed spectrum
      fail: MS:1000511|ms level=2

  - id: library-dissociation
    about: A spectrum says how its precursor was fragmented.
    level: SHOULD
    source: {document: mzspeclib-levels, section: silver}
    at: Spectrum
    require: {term: "MS:1000044", child_of: "MS:1000044"}
    message: "Spectrum {id} has no dissociation method."
    hint: Add MS:1000044|dissociation method, with a term below it as its value.
    examples:
      pass: MS:1000044|dissociation method=MS:1000422|beam-type collision-induced dissociation
      fail: MS:1000511|ms level=2
