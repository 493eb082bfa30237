# What PRIDE demands of a crosslinking file as a whole, and of its search settings.
rules_version: 1
when_file: {has: "MS:1002511"}
define:
  - &older-version
    - ['mzIdentML/1.3" id="complete" version="1.3.0"', 'mzIdentML/1.2" id="complete" version="1.2.0"']
    - ['<cvParam cvRef="PSI-MS" accession="MS:1003385" … />', ""]
rules:
  - id: pride-version
    about: A crosslinking result is mzIdentML 1.2.0 or 1.3.0.
    level: MUST
    source: {document: pride-page}
    until: "1.1"
    once: true
    replaces: [crosslink-needs-version]
    at: /MzIdentML
    forbid: "@version"
    message: "The file is mzIdentML {value}. PRIDE asks for 1.2.0, and its reader takes 1.3.0 too."
    hint: Export it as mzIdentML 1.2.0 or 1.3.0.
    examples:
      given: *older-version
      also: [term-needs-version]
      pass: mzIdentML/1.2" id="complete" version="1.2.0"
      fail: mzIdentML/1.1" id="complete" version="1.1.0"

  - id: pride-file-name
    about: A result file's name ends in .mzid, or in .mzid.gz if it is gzipped.
    level: MUST
    source: {document: pride-reader}
    check: pride-file.name
    message: "PRIDE's reader does not open '{name}': the name {problem}."
    hint: End the name in .mzid, in small letters, or pack the file with gzip as .mzid.gz.
    examples:
      base: tests.writers.submissions
      pass: The file is gzipped, as result.mzid.gz.
      fail: The file's name is result.mzID.

  - id: pride-file-form
    about: A result file is in UTF-8 or a one-byte encoding.
    level: MUST
    source: {document: pride-reader}
    check: pride-file.form
    message: "PRIDE's reader cannot read the file: {problem}."
    hint: Write the file in UTF-8.
    examples:
      pass: encoding="UTF-8"
      fail: encoding="GBK"

  - id: pride-id-shared
    about: A protein, peptide, evidence, search, protocol or SpectraData has an id that nothing before or in it has.
    level: MUST
    source: {document: pride-reader}
    replaces: [id-unique]
    check: pride-file.shared-id
    message: "This {element} and the {other} share the id '{id}', and PRIDE's reader confuses them."
    hint: Make ids unique in the whole file, with a prefix for each kind of element.
    examples:
      pass: <SpectrumIdentification id="search_ms2"
      fail: <SpectrumIdentification id="ms2"

  - id: pride-term-repeated
    about: A protein has one description, and an item one crosslink or noncovalent value.
    level: MUST
    source: {document: pride-reader}
    each:
      - at: DBSequence
        forbid: {count: {of: "MS:1001088", min: 2}}
        message: "The protein '{id}' has several descriptions, and PRIDE's reader takes one."
      - at: SpectrumIdentificationItem
        forbid: {any: [{count: {of: "MS:1002511", min: 2}}, {count: {of: "MS:1003331", min: 2}}]}
        message: "The item '{id}' has several pair values, and PRIDE's reader takes one."
    hint: Write the term once.
    examples:
      pass: value="protein P10003"/>
      fail: |
        value="protein P10003"/>
        <cvParam cvRef="PSI-MS" accession="MS:1001088" name="protein description" value="the third"/>

  - id: pride-term-unknown
    about: A term that has a value, and names PSI-MS as its vocabulary, is in PSI-MS.
    level: MUST
    source: {document: pride-reader}
    replaces: [term-unknown, cv-ref-mismatch]
    check: pride-terms.unknown
    message: "{accession} is not in PSI-MS, where PRIDE's reader looks up the type of its value."
    hint: Correct the accession or its cvRef, or write the value as a userParam.
    examples:
      pass: accession="MS:1001088" name="protein description"
      fail: accession="MS:1999999" name="protein description"

  - id: pride-fragment-tolerance
    about: A fragment tolerance has a number and a unit, and they are the same on both sides.
    level: MUST
    source: {document: pride-reader}
    replaces: [tolerance-unit-missing, tolerance-negative, term-unit, term-value-type]
    check: pride.tolerance
    message: "The fragment tolerance {problem}, which PRIDE's reader refuses."
    hint: Give plus and minus the same positive number and the same unit.
    examples:
      pass: name="search tolerance minus value" value="10"
      fail: name="search tolerance minus value" value="5"

  - id: pride-enzyme-name
    about: An EnzymeName has one term for an enzyme.
    level: MUST
    source: {document: pride-reader}
    replaces: [term-unknown, enzyme-undefined]
    check: pride.enzyme
    message: "PRIDE's reader needs one enzyme term in EnzymeName, and this has {found}."
    hint: >-
      Give each Enzyme one term under MS:1001045 (cleavage agent name). For an enzyme that has no
      term, write a SiteRegexp and leave EnzymeName out. In place of the obsolete NoEnzyme, write
      MS:1001956 (unspecific cleavage).
    examples:
      pass: <cvParam cvRef="PSI-MS" accession="MS:1001251" name="Trypsin"/>
      fail: <userParam name="Trypsin"/>

  - id: pride-list-without-search
    about: A SpectrumIdentification names each list of results.
    level: MUST
    source: {document: pride-reader}
    replaces: [list-has-search]
    check: pride.no-search
    message: "No SpectrumIdentification names the list '{id}', so PRIDE's reader finds no protocol for it."
    hint: Give each list one SpectrumIdentification.
    examples:
      pass: <SpectrumIdentification id="search_ms3" … </SpectrumIdentification>
      fail: <!-- no search for list_ms3 -->

  - id: pride-list-two-searches
    about: Only one SpectrumIdentification names each list of results.
    level: MUST
    source: {document: pride-reader}
    at: SpectrumIdentification
    unique: {key: "@spectrumIdentificationList_ref"}
    message: "A second search names the list '{value}'. PRIDE's reader takes one for each list."
    hint: Give each search a list of its own, or write one search with all the InputSpectra.
    examples:
      pass: <ProteinDetection id="inference"
      fail: |
        <SpectrumIdentification id="again" spectrumIdentificationProtocol_ref="ms3" spectrumIdentificationList_ref="list_ms3">
          <InputSpectra spectraData_ref="sd"/>
          <SearchDatabaseRef searchDatabase_ref="sdb"/>
        </SpectrumIdentification>
        <ProteinDetection id="inference"

  - id: pride-optional-part
    about: The references and formats that only a later schema demands are there.
    level: MUST
    source: {document: pride-reader}
    until: "1.2"
    each:
      - {at: InputSpectra, require: "@spectraData_ref"}
      - {at: SearchDatabaseRef, require: "@searchDatabase_ref"}
      - {at: SpectrumIdentificationItem, when: {version: "1.1"}, require: "@peptide_ref"}
      - {at: SpectraData, when: {version: "1.1"}, require: FileFormat}
    message: "This {element} lacks {missing}, which PRIDE's reader needs."
    hint: Add it, though the schema of this version leaves it optional.
    examples:
      given: *older-version
      also: [term-needs-version]
      pass: <InputSpectra spectraData_ref="sd"/>
      fail: <InputSpectra/>
