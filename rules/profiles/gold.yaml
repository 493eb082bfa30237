rules_version: 1
acts: exporter
about: The silver profile, and the gold level of metadata for spectral libraries.
extends: silver
format: mzSpecLib
base: mzspeclib/complete.mzSpecLib.txt
rules:
  - id: library-contact
    about: A library names someone to ask about it.
    level: SHOULD
    source: {document: mzspeclib-levels, section: gold}
    at: Library
    terms: {any_of: ["MS:1000586", "MS:1000587", "MS:1000588", "MS:1000589", "MS:1000590"]}
    message: The library has no contact.
    hint: "Add {expected}."
    examples:
      pass: MS:1000589|contact email=library@example.org
      fail: MS:1003190|library version=2

  - id: library-reference
    about: A library cites the publication that describes it.
    level: SHOULD
    source: {document: mzspeclib-levels, section: gold}
    at: Library
    require: "MS:1002866"
    message: The library cites no reference.
    hint: Add MS:1002866|Reference to the library's attributes.
    examples:
      pass: MS:1002866|Reference=
      fail: MS:1003189|library description=

  # These two levels stand apart from gold, so they do not count against it.
  - id: library-replicates
    about: A consensus spectrum says how many replicates there were, and how many it used.
    level: SHOULD
    shown_as: info
    source: {document: mzspeclib-levels, section: consensus}
    at: Spectrum
    when: {matches: {"MS:1003065": '^MS:1003067\|'}}
    require: ["MS:1003069", "MS:1003070"]
    message: "The consensus spectrum {id} lacks {missing}."
    hint: Add both counts to the spectrum.
    examples:
      pass: MS:1003070|number of replicate spectra used=4
      fail: MS:1000511|ms level=2

  - id: library-source-scan
    about: A single spectrum says which file and scan it comes from.
    level: SHOULD
    shown_as: info
    source: {document: mzspeclib-levels, section: single}
    at: Spectrum
    when: {matches: {"MS:1003065": '^MS:1003066\|'}, lacks: "MS:1003063"}
    require: [{term: ["MS:1003203", "MS:1000577"]}, "MS:1003057"]
    message: "The single spectrum {id} lacks {missing}."
    hint: Add the file and the scan number, or MS:1003063|universal spectrum identifier.
    examples:
      pass: MS:1003057|scan number=2041
      fail: MS:1000511|ms level=2
