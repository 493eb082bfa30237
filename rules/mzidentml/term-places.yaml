# Where a term may stand, and where free text is a poor substitute for one.
rules_version: 1
acts: exporter
base: annotated.mzid
rules:
  - id: term-misplaced
    about: A term stands where some mapping rule allows it. Elements that no such rule covers are not judged.
    level: SHOULD
    source: {document: core-1.3.0, section: 4.2}
    each:
      - check: term-places.misplaced
      # What a Modification must have is the business of other rules.
      - at: Peptide/Modification
        terms:
          allows:
            - {child_of: ["UNIMOD:0", "MOD:00000", "MS:1001471", "XLMOD:00002", "XLMOD:00004"]}
            - {term: ["MS:1002504", "MS:1002509", "MS:1002510"]}
      # These belong in SearchType, which special-processing-misplaced says.
      - at: AdditionalSearchParams
        when: {version: ["1.2", "1.3"]}
        terms: {allows: ["MS:1001010", "MS:1001031"]}
    message: "{found} is not among the terms that may stand in {element}."
    hint: "Move it to its place, or write it as a userParam. {expected}"
    examples:
      pass: accession="MS:1000796" name="spectrum title" value="scan 1"
      fail: accession="MS:1001251" name="Trypsin"

  - id: term-only-free-text
    about: Where the schema allows free text in place of a required term, the term is still better.
    level: SHOULD
    source: {document: core-1.3.0, section: [4.2, 7.7]}
    each:
      - at: SoftwareName
        hint: >-
          Write the program's term if `xlvalidate cv search` finds one. If not, write <cvParam
          cvRef="PSI-MS" accession="MS:1000799" name="custom unreleased software tool" value="its name"/>.
      - at: [SearchType, Threshold, FilterType]
    forbid: {only_free_text: true}
    message: "The {element} of {id} has only free text, which software cannot interpret."
    hint: Write a cvParam if `xlvalidate cv search` finds a term. If not, ask the PSI for one.
    examples:
      pass: <cvParam cvRef="PSI-MS" accession="MS:1002544" name="xi"/>
      fail: <userParam name="our own search engine"/>
