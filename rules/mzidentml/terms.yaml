# Each term against its vocabulary: accession, name, value and unit.
rules_version: 1
acts: exporter
define:
  - &vocabulary {document: core-1.3.0, section: 4.1}
  - &score <cvParam cvRef="PSI-MS" accession="MS:1002545" name="xi:score" value="21.5"/>
  - &tolerance name="search tolerance plus value" value="10" unitCvRef="UO" unitAccession="UO:0000169" unitName="parts per million"
rules:
  - id: term-unknown
    about: The accession of a term, and of its unit, exists in its vocabulary.
    level: MUST
    source: {document: core-1.3.0, section: [4.2, 6.18]}
    check: cv-params.unknown
    message: "'{accession}' is not a term of {vocabulary}. {suggestion}"
    hint: >-
      Correct the accession, or write a userParam where there is no term.
      If the term is newer than that release, run `xlvalidate cv update`.
    repair:
      about: >-
        A misspelt accession, such as UNIMOD:UNIMOD:4, is corrected where its number and its name
        lead to one term. An empty one or a placeholder gets that of the term with exactly its name.
      use: term-accessions
    examples:
      pass: accession="MS:1002545"
      fail: accession="MS:100XXXX"
      fixed_from: [['accession="MS:1002544"', 'accession="MS:MS:1002544"']]
      fixed: accession="MS:1002544"
      # The name is exact, but the mass is another modification's.
      near_miss:
        - ['accession="UNIMOD:35" name="Oxidation"', 'accession="UNIMOD:" name="Phospho"']

  - id: term-newer
    about: A term that may come from a later release of its vocabulary can be checked.
    level: SHOULD
    acts: you
    source: {document: core-1.3.0, section: 5.1.1}
    check: cv-params.newer
    message: "'{accession}' is not a term of {vocabulary}, but the file declares a later release. {suggestion}"
    hint: Run `xlvalidate cv update`, or give that release with --cv, and check again.
    examples:
      given: [['fullName="PSI-MS"', 'fullName="PSI-MS" version="9.1.0"']]
      pass: accession="MS:1002545"
      fail: accession="MS:1009999"

  - id: term-vocabulary-not-loaded
    about: The vocabulary of each term is loaded. Each one that is not is reported once.
    level: MAY
    source: *vocabulary
    check: cv-params.not-loaded
    message: "The vocabulary {prefix} is not loaded, so its terms were not checked."
    hint: To have them checked, give its OBO file with --cv.
    examples:
      given: [[</cvList>, '<cv id="NCBI" fullName="NCBI taxonomy" uri="urn:ncbi"/></cvList>']]
      pass: value="protein P10001"/>
      fail: value="protein P10001"/><cvParam cvRef="NCBI" accession="NCBITaxon:562" name="Escherichia coli"/>

  - id: term-name
    about: The name of a term, and of its unit, is the one that belongs to the accession.
    level: SHOULD
    source: {document: core-1.3.0, section: 6.18}
    check: cv-params.name
    message: "{accession} is '{expected}', but is named '{name}' here.{owner}"
    hint: Software goes by the accession. Make sure that it is the term you mean, then write its name.
    repair:
      about: >-
        The term gets its own name, unless the written one is another term's or nothing like it.
      use: term-names
    examples:
      pass: accession="MS:1002510" name="crosslink acceptor"
      fail: accession="MS:1002510" name="crosslink donor"
      fixed_from:
        - ['name="Oxidation"', 'name="Oxidation of Methionine" value=""']
      fixed: name="Oxidation" value=""
      # The name says more than the term does.
      near_miss:
        - ['name="Trypsin"', 'name="Trypsin+LysC"']

  - id: term-name-variant
    about: A term has its current name, not a synonym, a former name or another spelling.
    level: MAY
    source: {document: core-1.3.0, section: 6.18}
    check: cv-params.synonym
    message: "{accession} is named '{name}' here. Its current name is '{expected}'."
    hint: Nothing hangs on this. Write the current name when you next change the exporter.
    examples:
      pass: name="crosslink donor"
      fail: name="cross-link donor"

  - id: term-obsolete
    about: A term is not obsolete.
    level: SHOULD
    source: *vocabulary
    check: cv-params.obsolete
    message: "{term} is obsolete."
    hint: "Software may stop reading it. {replacement}"
    repair:
      about: A term that has exactly one replacement is replaced.
      use: obsolete-terms
    examples:
      pass: *score
      fail: |
        <cvParam cvRef="PSI-MS" accession="MS:1002545" name="xi:score" value="21.5"/>
        <cvParam cvRef="PSI-MS" accession="MS:1001114" name="retention time(s)" value="60"/>
      fixed_from:
        - - '</SpectrumIdentificationResult>'
          - '<cvParam cvRef="PSI-MS" accession="MS:1001414" name="MGF scans" value="77"/></SpectrumIdentificationResult>'
      fixed: accession="MS:1000797" name="peak list scans" value="77"
      # Its name is that of another term.
      near_miss:
        - - '<cvParam cvRef="PSI-MS" accession="MS:1001251" name="Trypsin"/>'
          - '<cvParam cvRef="PSI-MS" accession="MS:1001091" name="Trypsin"/>'

  - id: term-value-type
    about: A term with a value type has a value of that type.
    level: SHOULD
    source: *vocabulary
    check: cv-params.value-type
    message: "The value of {term} is '{value}', which is not {expected}."
    cause: "The value of {term} is not {expected}."
    hint: "Software reads the value by its type. {advice}"
    repair:
      about: The unit is moved out of the value of a tolerance, as in 20 ppm.
      use: tolerance-units
    examples:
      pass: name="crosslinked PSM-level global FDR" value="0.05"
      fail: name="crosslinked PSM-level global FDR" value="0,05"
      fixed_from:
        - - 'name="search tolerance minus value" value="10"'
          - 'name="search tolerance minus value" value="10.0 ppm"'
      fixed: minus value" value="10.0"
      # The term names another unit.
      near_miss:
        - ['plus value" value="10"', 'plus value" value="10 Da"']

  - id: term-value-pattern
    about: A term with a value pattern, its own or inherited, has a value that matches it.
    level: SHOULD
    source: *vocabulary
    check: cv-params.value-pattern
    message: "The value of {term} is '{value}', which does not match the term's pattern."
    hint: "Write it in the form {expected}"
    examples:
      given:
        - - VLNEEGSAFDR</PeptideSequence>
          - VLNEEGSAFDR</PeptideSequence><cvParam cvRef="PSI-MS" accession="MS:1001922" name="Digital Object Identifier (DOI)" value="10.1000/182"/>
      pass: value="10.1000/182"
      fail: value="doi:10.1000/182"

  - id: term-unit
    about: A unit is one that the term allows.
    level: SHOULD
    source: *vocabulary
    check: cv-params.unit
    message: "{term} cannot have the unit {unit}."
    hint: >-
      Give the value in {expected}. If only the unit's term is wrong, correct that; if the value is
      in that unit, convert it too.
    examples:
      pass: *tolerance
      fail: name="search tolerance plus value" value="10" unitCvRef="UO" unitAccession="UO:0000010" unitName="second"

  - id: tolerance-unit-missing
    about: A search tolerance has a unit.
    level: SHOULD
    source: *vocabulary
    check: cv-params.tolerance-unit
    message: "{term} has no unitAccession, so nobody can tell how wide the tolerance is."
    hint: "Add unitCvRef, unitAccession and unitName for the unit that the search used: {expected}."
    examples:
      pass: *tolerance
      fail: name="search tolerance plus value" value="10"

  - id: term-unit-missing
    about: A term that takes a unit has one.
    level: MAY
    source: *vocabulary
    check: cv-params.unit-missing
    message: "{term} has no unitAccession."
    hint: "Add unitCvRef, unitAccession and unitName for {expected}."
    examples:
      pass: name="product ion m/z" unitCvRef="PSI-MS" unitAccession="MS:1000040" unitName="m/z"
      fail: name="product ion m/z"
