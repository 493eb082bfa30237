# The schema, with its keys: ids and references.
rules_version: 1
acts: exporter
rules:
  - id: schema-namespace
    about: The namespace is that of the file's version.
    level: MUST
    source: {document: schema, section: MzIdentML}
    check: reader.namespace
    message: "{problem}"
    hint: Make xmlns and version agree. The rest of the file was checked by its version.
    repair:
      about: A namespace that is no version's becomes that of the file's version.
      use: namespace
    examples:
      pass: xmlns="http://psidev.info/psi/pi/mzIdentML/1.3"
      fail: xmlns="http://psidev.info/psi/pi/mzIdentML/1.3.0"
      fixed: xmlns="http://psidev.info/psi/pi/mzIdentML/1.3"
      # It is another version's, so either may be the right one.
      near_miss: 'xmlns="http://psidev.info/psi/pi/mzIdentML/1.2"'

  - id: schema-element
    about: Each element has the children that the schema demands, in its order, and no others.
    level: MUST
    source: {document: schema}
    check: reader.element
    message: "{problem}"
    hint: Write the elements that the schema of this version gives, in its order. {example}
    repair:
      about: >-
        Children are put in order, an empty optional element is dropped, stray text in a list
        becomes a comment, and a missing child is added where the file implies it.
      use: children
      asks: true
    examples:
      pass: <PeptideSequence>VLNEEGSAFDR</PeptideSequence>
      fail: <Sequence>VLNEEGSAFDR</Sequence>
      fixed_from:
        - ['<PeptideSequence>VLNEEGSAFDR', '<userParam name="note"/><PeptideSequence>VLNEEGSAFDR']
      fixed: <PeptideSequence>VLNEEGSAFDR</PeptideSequence><userParam name="note"/>
      # Text stands where children belong.
      near_miss:
        - ['<ParentTolerance> … </ParentTolerance>', '<ParentTolerance>10 ppm</ParentTolerance>']

  - id: schema-attribute
    about: Each element has the attributes that the schema demands, and no others.
    level: MUST
    source: {document: schema}
    check: reader.attribute
    message: "{problem}"
    hint: Write the attributes that the schema of this version gives.
    repair:
      about: >-
        An attribute gets its right letter case. A missing cvRef, term name or reference is added
        where only one value is possible.
      use: attributes
    examples:
      pass: <cvParam cvRef="PSI-MS" accession="MS:1002544"
      fail: <cvParam accession="MS:1002544"
      fixed: <cvParam accession="MS:1002544" name="xi" cvRef="PSI-MS"/>
      # The only program that is listed may not be the one that searched.
      near_miss:
        - ['id="ms2" analysisSoftware_ref="sw"', 'id="ms2"']

  - id: schema-value
    about: Each attribute and text has the type that the schema gives it.
    level: MUST
    source: {document: schema}
    check: reader.value
    message: "{problem}"
    hint: Write the value in that form.
    repair:
      about: >-
        A value with one right spelling gets it. An optional attribute that is empty, or no date, is
        dropped.
      use: values
    examples:
      pass: experimentalMassToCharge="584.261150"
      fail: experimentalMassToCharge="584,261150"
      fixed: experimentalMassToCharge="584.261150"
      # The comma may set off thousands, and the words are no sequence.
      near_miss:
        - ['experimentalMassToCharge="584.261150"', 'experimentalMassToCharge="584,261"']
        - ['MGERSNFEELTGRAAPK', 'not available']

  - id: schema-uri-brackets
    about: A path or URI has no square brackets. XML Schema allows them in a Windows path or a query, but libxml2 does not.
    level: SHOULD
    source: xlvalidate, docs/limits.md
    check: reader.brackets
    message: "{problem}. Its brackets are valid, but programs that validate with libxml2 refuse them."
    hint: Give the file and its folders names without brackets, or write [ as %5B and ] as %5D.
    examples:
      pass: location="complete.fasta"
      fail: location="D:\data[2]\complete.fasta"

  - id: id-unique
    about: An id is unique in the scope that the schema's keys give it.
    level: MUST
    source: {document: schema, section: key constraints}
    unique: {key: "@id"}
    each:
      - at: DBSequence
      - at: Peptide
      - at: PeptideEvidence
      - at: SpectrumIdentificationResult
      - at: SpectrumIdentificationItem
      - at: ProteinAmbiguityGroup
      - at: ProteinDetectionHypothesis
      - at: [SpectrumIdentification, ProteinDetection]
      - at: [SpectrumIdentificationProtocol, ProteinDetectionProtocol]
      - at: [SourceFile, SearchDatabase, SpectraData]
      - at: [SpectrumIdentificationList, ProteinDetectionList]
      - at: [Person, Organization]
      - at: AnalysisSoftware
      - at: BibliographicReference
      - at: cv
      - at: Enzyme
      - at: MassTable
      - at: Measure
      - at: Sample
      - at: TranslationTable
    message: "The id '{value}' of this {element} is already in use."
    hint: >-
      If the two are the same in every attribute and child, remove the copy. If they differ, give
      each an id of its own, and point each reference at the one that it means.
    repair:
      about: >-
        An exact copy of a definition is dropped, and a copy of a match stays a finding. Another
        repeat gets a new id, if no reference to it is in doubt.
      use: repeated-ids
    examples:
      pass: <SpectrumIdentificationResult id="r_x2"
      fail: <SpectrumIdentificationResult id="r_x1"
      fixed: <SpectrumIdentificationResult id="r_x1_2"
      # With an id of its own, a copy would look like a second match.
      near_miss:
        - - '<SpectrumIdentificationItem id="i_stub2"'
          - '<SpectrumIdentificationItem id="i_stub2" chargeState="2" experimentalMassToCharge="589.780041" calculatedMassToCharge="589.779156" peptide_ref="stub2" rank="1" passThreshold="true"><PeptideEvidenceRef peptideEvidence_ref="e_stub2_P10001"/></SpectrumIdentificationItem><SpectrumIdentificationItem id="i_stub2"'

  - id: reference-dangling
    about: Every reference names the id of an element of the right type.
    level: MUST
    source: {document: schema, section: key references}
    each:
      - at: [PeptideEvidence, SpectrumIdentificationItem]
        reference: {value: "@peptide_ref", to: Peptide}
      - at: [PeptideEvidence, ProteinDetectionHypothesis]
        reference: {value: "@dBSequence_ref", to: DBSequence}
      - at: [PeptideEvidenceRef, PeptideHypothesis]
        reference: {value: "@peptideEvidence_ref", to: PeptideEvidence}
      - at: SpectrumIdentificationItemRef
        reference: {value: "@spectrumIdentificationItem_ref", to: SpectrumIdentificationItem}
      - at: [SpectrumIdentificationResult, InputSpectra]
        reference: {value: "@spectraData_ref", to: SpectraData}
      - at: [DBSequence, SearchDatabaseRef]
        reference: {value: "@searchDatabase_ref", to: SearchDatabase}
      - at: [SpectrumIdentification, InputSpectrumIdentifications]
        reference: {value: "@spectrumIdentificationList_ref", to: SpectrumIdentificationList}
      - at: SpectrumIdentification
        reference: {value: "@spectrumIdentificationProtocol_ref", to: SpectrumIdentificationProtocol}
      - at: ProteinDetection
        reference: {value: "@proteinDetectionList_ref", to: ProteinDetectionList}
      - at: ProteinDetection
        reference: {value: "@proteinDetectionProtocol_ref", to: ProteinDetectionProtocol}
      - at: [Provider, SpectrumIdentificationProtocol, ProteinDetectionProtocol]
        reference: {value: "@analysisSoftware_ref", to: AnalysisSoftware}
      - at: ContactRole
        reference: {value: "@contact_ref", to: [Person, Organization]}
      - at: [Affiliation, Organization/Parent]
        reference: {value: "@organization_ref", to: Organization}
      - at: [SubSample, SpectrumIdentificationItem]
        reference: {value: "@sample_ref", to: Sample}
      - at: SpectrumIdentificationItem
        reference: {value: "@massTable_ref", to: MassTable}
      - at: PeptideEvidence
        reference: {value: "@translationTable_ref", to: TranslationTable}
      - at: FragmentArray
        reference: {value: "@measure_ref", to: Measure}
    message: "{field} is '{value}', and no {target} has that id."
    cause: "{field} names a {target} that the file does not have."
    hint: >-
      Name the id of the {target} that is meant, and add that element if the file lacks it.
      {suggestion}
    repair:
      about: >-
        A reference gets the id that differs only in letter case or spacing, or that of the file's
        only database, peak list, program, protocol or list, if it resembles that. Otherwise it
        asks.
      use: references
      asks: true
    examples:
      pass: <SpectrumIdentificationResult id="r_x1" spectrumID="index=0" spectraData_ref="sd">
      fail: <SpectrumIdentificationResult id="r_x1" spectrumID="index=0" spectraData_ref="sd_1">
      fixed_from:
        - - 'spectrumID="index=0" spectraData_ref="sd">'
          - 'spectrumID="index=0" spectraData_ref="SD">'
      fixed: spectrumID="index=0" spectraData_ref="sd">
      # The only program that is listed is another one.
      near_miss:
        - ['<AnalysisSoftware id="sw" name="xi"', '<AnalysisSoftware id="xiFDR" name="xiFDR"']

  - id: cv-ref-undeclared
    about: cvRef and unitCvRef name a cv of the cvList. Each missing cv is reported once.
    level: MUST
    source: {document: core-1.3.0, section: 6.18}
    check: cv-list.undeclared
    message: "{attribute} is '{ref}', here and wherever else it is used, and the cvList has no such cv."
    hint: "Add {entry} to the cvList, or name a cv that is there.{suggestion}"
    repair:
      about: The cv is added, where its id or its terms say which vocabulary it is.
      use: missing-cv
    examples:
      pass: <cvParam cvRef="XLMOD" accession="XLMOD:02000"
      fail: <cvParam cvRef="XL" accession="XLMOD:02000"
      fixed: <cv id="XL" fullName="XLMOD"
      # Neither the id nor the term says which vocabulary it is.
      near_miss: '<cvParam cvRef="OURS" accession="LAB:02000"'

  - id: cv-ref-mismatch
    about: cvRef and unitCvRef name the vocabulary that the accession belongs to.
    level: SHOULD
    source: {document: core-1.3.0, section: 6.18}
    check: cv-list.mismatch
    message: "{accession} is a term of {actual}, but its {attribute} '{ref}' names {declared}."
    cause: "Terms of {actual} have the {attribute} '{ref}', which is that of another vocabulary."
    hint: "Name the cv of {actual}. If the cvList has none, add {entry}."
    repair:
      about: The term names the cv of its own vocabulary, which is added if need be.
      use: cv-refs
    examples:
      pass: <cvParam cvRef="XLMOD" accession="XLMOD:02000"
      fail: <cvParam cvRef="PSI-MS" accession="XLMOD:02000"
      fixed: <cvParam cvRef="XLMOD" accession="XLMOD:02000"
      # The accession is no term, so the cvRef may be the right half.
      near_miss: '<cvParam cvRef="UNIMOD" accession="XLMOD:1898000"'
