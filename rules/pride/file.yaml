# What PRIDE demands of a crosslinking file as a whole, and of its search settings.
rules_version: 1
acts: exporter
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
    hint: Export it again as mzIdentML 1.2.0 or 1.3.0; changing the number alone does not convert it.
    examples:
      given: *older-version
      also: [term-needs-version]
      pass: mzIdentML/1.2" id="complete" version="1.2.0"
      fail: mzIdentML/1.1" id="complete" version="1.1.0"

  - id: pride-file-name
    about: A result file's name ends in .mzid, or in .mzid.gz if it is gzipped.
    level: MUST
    acts: you
    source: {document: pride-reader}
    check: pride-file.name
    message: "PRIDE's reader does not open '{name}': the name {problem}."
    hint: End the name in .mzid, in small letters, or pack the file with gzip as .mzid.gz.
    examples:
      base: in words
      pass: The file is gzipped, as result.mzid.gz.
      fail: The file's name is result.mzID.

  - id: pride-file-form
    about: A result file is in UTF-8 or a one-byte encoding.
    level: MUST
    acts: you
    source: {document: pride-reader}
    replaces: [pride-upload-version]
    check: pride-file.form
    message: "PRIDE's reader cannot read the file: {problem}."
    hint: Convert the file to UTF-8, and say so in its first line.
    repair:
      about: The file is written in UTF-8.
      use: encoding
    examples:
      pass: encoding="UTF-8"
      fail: encoding="GBK"
      fixed: encoding="UTF-8"
      # It is in UTF-8 already.
      near_miss: 'encoding="utf-8"'

  - id: pride-id-shared
    about: A protein, peptide, evidence, search, protocol or SpectraData has an id that nothing before or in it has.
    level: MUST
    source: {document: pride-reader}
    replaces: [id-unique]
    check: pride-file.shared-id
    message: "This {element} and the {other} share the id '{id}', and PRIDE's reader confuses them."
    hint: Make ids unique in the whole file, with a prefix for each kind of element, also in the references to them.
    repair:
      about: The later element gets a new id, with every reference to it.
      use: shared-ids
    examples:
      pass: <SpectrumIdentification id="search_ms2"
      fail: <SpectrumIdentification id="ms2"
      fixed: <SpectrumIdentificationProtocol id="ms2_2"
      # Two elements of one kind have the id, so a reference could mean either.
      near_miss:
        - ['<SpectrumIdentificationProtocol id="ms2"', '<SpectrumIdentificationProtocol id="sw"']
        - ['<SpectrumIdentificationProtocol id="ms3"', '<SpectrumIdentificationProtocol id="sw"']
        - ['Protocol_ref="ms2"', 'Protocol_ref="sw"']
        - ['Protocol_ref="ms3"', 'Protocol_ref="sw"']

  - id: pride-id-misread
    about: Ids are written so that the patterns with which PRIDE's reader indexes a file find them.
    level: MUST
    source: {document: pride-reader}
    check: pride-file.index
    message: "The XML is valid, but PRIDE's reader misreads it: {problem}."
    hint: >-
      Write id="..." without spaces, in plain letters, digits and punctuation, or with &apos; for an
      apostrophe. If you rename an id, rename every reference to it. Delete commented-out elements.
    examples:
      pass: <SpectrumIdentification id="search_ms2"
      fail: <SpectrumIdentification id="5'-search"

  - id: pride-param-name
    about: No parameter has the name of an attribute, child or term that PRIDE's reader needs.
    level: MUST
    source: {document: pride-reader}
    check: pride-terms.name
    message: "PRIDE's reader confuses the parameter '{name}' with the {owner}'s own {name}."
    hint: Rename the parameter, for instance with the name of your software before it.
    examples:
      pass: name="xi:score" value="21.5"/>
      fail: name="xi:score" value="21.5"/><userParam name="rank" value="1"/>

  - id: pride-term-repeated
    about: A protein has one description, and an item or modification one value of a link.
    level: MUST
    source: {document: pride-reader}
    each:
      - at: DBSequence
        forbid: {count: {of: "MS:1001088", min: 2}}
        message: "The protein '{id}' has several descriptions, and PRIDE's reader takes one."
      - at: SpectrumIdentificationItem
        forbid: {any: [{count: {of: "MS:1002511", min: 2}}, {count: {of: "MS:1003331", min: 2}}]}
        message: "The item '{id}' has several pair values, and PRIDE's reader takes one."
      - at: Peptide/Modification
        forbid: {any: [{count: {of: "MS:1002509", min: 2}}, {count: {of: "MS:1002510", min: 2}}]}
        message: "A modification of '{id}' has several link values, and PRIDE's reader takes one."
    hint: >-
      Write the term once. Join several descriptions into one; where link values differ, keep the
      one that the partner has.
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
    repair:
      about: A misspelt accession is corrected where its number and its name lead to one term.
      use: term-accessions
    examples:
      pass: accession="MS:1001088" name="protein description"
      fail: accession="MS:1999999" name="protein description"
      fixed_from:
        - ['accession="MS:1001088"', 'accession="MS_1001088"']
      fixed: accession="MS:1001088" name="protein description" value="protein P10001"
      # The name is no term's.
      near_miss: 'accession="MS:XXXXXXX" name="protein remark"'

  - id: pride-fragment-tolerance
    about: A fragment tolerance has a number and a unit, and they are the same on both sides.
    level: MUST
    source: {document: pride-reader}
    replaces: [tolerance-unit-missing, tolerance-negative, term-unit, term-value-type]
    check: pride.tolerance
    message: "The fragment tolerance {problem}, which PRIDE's reader refuses."
    hint: >-
      Give plus and minus the tolerance of the search, as the same positive number with the same
      unit. If the sides really differed, leave FragmentTolerance out and state them in a userParam.
    repair:
      about: The unit is moved out of the value, as in 20 ppm.
      use: tolerance-units
    examples:
      pass: name="search tolerance minus value" value="10"
      fail: name="search tolerance minus value" value="5"
      fixed_from:
        - - 'name="search tolerance minus value" value="10"'
          - 'name="search tolerance minus value" value="10.0 ppm"'
      fixed: minus value" value="10.0"
      # The term names another unit.
      near_miss: 'name="search tolerance minus value" value="10 Da"'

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
    at: SpectrumIdentificationList
    reference: {value: "@id", to: SpectrumIdentification, key: "@spectrumIdentificationList_ref"}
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
      - at: SpectraData
        when: {version: "1.1"}
        require: FileFormat
        hint: >-
          Add it, though the schema of this version leaves it optional. For an MGF file it holds
          <cvParam cvRef="PSI-MS" accession="MS:1001062" name="Mascot MGF format"/>.
    message: "This {element} lacks {missing}, which PRIDE's reader needs."
    hint: Add it, though the schema of this version leaves it optional.
    examples:
      given: *older-version
      also: [term-needs-version]
      pass: <InputSpectra spectraData_ref="sd"/>
      fail: <InputSpectra/>
