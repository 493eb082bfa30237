# References that resolve, but to the wrong thing; and what nothing refers to.
rules_version: 1
acts: exporter
rules:
  - id: item-evidence-peptide
    about: The evidence that an item cites belongs to the item's peptide.
    level: SHOULD
    source: {document: core-1.3.0, section: 6.50 and 6.75}
    check: citations.item-evidence
    message: >-
      The item {id} identifies the peptide {own}, but cites the evidence '{evidence}' of {other}.
      {cause}
    cause: "Items cite the evidence of another Peptide. {cause}"
    hint: >-
      Cite the PeptideEvidence elements whose peptide_ref is the item's own. If it is the item's
      peptide_ref that is wrong, correct that.
    examples:
      pass: <PeptideEvidenceRef peptideEvidence_ref="e_x1_a_P10002"/>
      fail: <PeptideEvidenceRef peptideEvidence_ref="e_x1_d_P10001"/>

  - id: hypothesis-evidence-protein
    about: The evidence for a protein hypothesis lies in that protein.
    level: SHOULD
    source: {document: core-1.3.0, section: 6.51 and 6.56}
    check: citations.other-protein
    message: "The hypothesis {id} is about {own}, but its evidence '{evidence}' lies in {other}."
    hint: Cite the peptide's evidence in this protein. A shared peptide has one for each protein.
    examples:
      pass: <PeptideHypothesis peptideEvidence_ref="e_nc2_P10003">
      fail: <PeptideHypothesis peptideEvidence_ref="e_nc2_P10002">

  - id: hypothesis-evidence-item
    about: The items under a PeptideHypothesis identify the peptide of its evidence.
    level: SHOULD
    source: {document: core-1.3.0, section: 6.51 and 6.76}
    check: citations.other-item
    message: >-
      In {id}, an item of the peptide {own} is cited for the evidence '{evidence}' of {other}.
      {cause}
    hint: Under each PeptideHypothesis, list only the items that cite its evidence.
    examples:
      pass: spectrumIdentificationItem_ref="i_x1_d"
      fail: spectrumIdentificationItem_ref="i_x1_a"

  - id: result-spectra-searched
    about: A result's SpectraData is among the InputSpectra of the search that produced its list.
    level: SHOULD
    source: {document: core-1.3.0, section: 6.38 and 6.74}
    check: searches.spectra
    message: >-
      The list {list} has results from the SpectraData '{spectra}', but its search names only
      {inputs}.
    hint: Add an InputSpectra for each peak list that was searched, or correct spectraData_ref.
    examples:
      given:
        - - </Inputs>
          - >-
            <SpectraData id="other" location="other.mgf"><FileFormat>
            <cvParam cvRef="PSI-MS" accession="MS:1001062" name="Mascot MGF format"/>
            </FileFormat><SpectrumIDFormat>
            <cvParam cvRef="PSI-MS" accession="MS:1000774" name="multiple peak list nativeID format"/>
            </SpectrumIDFormat></SpectraData></Inputs>
      pass: spectrumID="index=6" spectraData_ref="sd"
      fail: spectrumID="index=6" spectraData_ref="other"

  - id: list-has-search
    about: Each list of results is the outcome of a search or a protein detection.
    level: SHOULD
    source: {document: core-1.3.0, section: 6.55 and 6.74}
    when_file: {has: SpectrumIdentification}
    each:
      - at: SpectrumIdentificationList
        reference: {value: "@id", to: SpectrumIdentification, key: "@spectrumIdentificationList_ref"}
      - at: ProteinDetectionList
        reference: {value: "@id", to: ProteinDetection, key: "@proteinDetectionList_ref"}
    message: "No {target} names the {element} {id}, so its protocol is not known."
    hint: Add a {target} to AnalysisCollection that joins this list to its protocol and inputs.
    examples:
      pass: <SpectrumIdentification id="search_ms3" … </SpectrumIdentification>
      fail: <!-- no search for list_ms3 -->

  - id: peptide-unused
    about: Some item identifies each Peptide.
    level: MAY
    source: {document: core-1.3.0, section: "6.48"}
    check: citations.unused-peptide
    message: No item identifies the peptide {id}.
    hint: If its matches were filtered out, it can go too.
    examples:
      pass: <Peptide id="nc1">
      fail: |
        <Peptide id="spare"><PeptideSequence>QQSPLK</PeptideSequence></Peptide>
        <Peptide id="nc1">

  - id: protein-unused
    about: Some evidence or hypothesis refers to each DBSequence.
    level: MAY
    source: {document: core-1.3.0, section: "6.23"}
    check: citations.unused-protein
    message: Nothing refers to the protein {accession}.
    hint: A file need only hold the proteins of its peptides, not the whole database.
    examples:
      pass: <SequenceCollection>
      fail: |
        <SequenceCollection>
        <DBSequence id="db_P10004" accession="P10004" searchDatabase_ref="sdb"/>
