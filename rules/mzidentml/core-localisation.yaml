# Scores for the position of a modification.
rules_version: 1
acts: exporter
since: "1.2"
base: phospho.mzid
define:
  - &source {document: core-1.3.0, section: 5.2.8}
  # The 1.3.0 text refers to the same figure, which holds these rules.
  - &figure {document: core-1.2.0, section: 5.2.8}
  - &unused
    when_file:
      lacks: {in: SpectrumIdentificationItem, term: "MS:1002380", child_of: ["MS:1001968", "MS:1002538", "MS:1002549"]}
    cause: Localisation scoring is declared, and no item has such a score.
    hint: >-
      No item has a localisation score. So remove MS:1002491 (modification localization scoring)
      from the protocol, which mends every such error; where no other processing is left, write
      MS:1002495 (no special processing). Or, to report such scores, give each Modification an
      MS:1002504 (modification index), and export the scores as terms under MS:1001968.
rules:
  - id: modification-index-missing
    about: Under localisation scoring, each Modification has a modification index.
    level: MUST
    source: *source
    check: localisation.index-missing
    message: "A modification of the peptide '{id}' has no index, though localisation scoring is declared."
    cause: "Localisation scoring is declared, and modifications have no index."
    hint: >-
      Give every Modification, fixed ones too, an MS:1002504 (modification index) for scores to
      refer to.
    reworded: *unused
    examples:
      pass: <cvParam cvRef="PSI-MS" accession="MS:1002504" name="modification index" value="1"/>
      fail: ""

  - id: modification-index-repeated
    about: A modification index is unique in its peptide.
    level: MUST
    source: *source
    check: localisation.index-repeated
    message: "Two modifications of the peptide '{id}' have the index {index}."
    hint: Number the modifications of each peptide 1, 2, 3 and so on.
    examples:
      pass: name="modification index" value="2"
      fail: name="modification index" value="1"

  - id: localisation-score-missing
    about: Under localisation scoring, each item with a variable modification has a localisation score. Link ends and stubs need none.
    level: MUST
    source: *figure
    check: localisation.score-missing
    # How near a modification's mass is to that of the SearchModification which it stems from.
    with: {daltons: 0.01}
    message: "The item '{id}' has no localisation score, though its peptide '{peptide}' has a variable modification."
    cause: "Localisation scoring is declared, and modified items have no such score."
    hint: >-
      Export the software's score as a term under MS:1001968, with the value
      index:score:position:pass, even where only one site is possible.
    reworded: *unused
    examples:
      pass: <cvParam cvRef="PSI-MS" accession="MS:1001985" name="Ascore" value="2:1000:5:true"/>
      fail: ""

  - id: localisation-score-index
    about: A localisation score names a modification index of the item's peptide.
    level: MUST
    source: *source
    check: localisation.score-index
    message: "{field} is '{value}', and the peptide '{peptide}' has no modification with index {index}. It has {known}."
    hint: Start the value with the modification's MS:1002504 (modification index), not its location.
    examples:
      pass: value="1:31.5:3:true"
      fail: value="3:31.5:3:true"

  - id: localisation-score-position
    about: The positions of a localisation score lie within the item's peptide.
    level: MUST
    source: *source
    check: localisation.score-position
    message: "{field} is '{value}', and the positions of the peptide '{peptide}' run from 0 to {last}."
    hint: Count within the peptide, not the protein.
    examples:
      pass: value="1:31.5:3:true"
      fail: value="1:31.5:17:true"

  - id: localisation-no-threshold
    about: Where no localisation threshold is stated, every localisation score passes.
    level: MUST
    source: *figure
    check: localisation.score-fails
    message: "{field} is '{value}', which fails, but the protocol states no threshold for localisation."
    hint: >-
      Put the cut-off by which it fails in the protocol's Threshold, by a term under MS:1002555 or
      in a userParam. Leave the verdicts as they are.
    examples:
      pass: <cvParam cvRef="PSI-MS" accession="MS:1002556" name="Ascore threshold" value="19"/>
      fail: ""

  - id: localisation-isomer
    about: Under localisation scoring, other placements of the same modifications are scores, not further items.
    level: SHOULD
    source: *figure
    check: localisation.isomer
    message: "The item '{id}' differs from '{other}' only in where its modifications are."
    hint: Keep the best placement as the item, and give the others as localisation scores on it.
    examples:
      given:
        - - <Peptide id="cam">
          - >-
            <Peptide id="phos_T4"><PeptideSequence>AGSTYLDK</PeptideSequence>
            <Modification location="4" monoisotopicMassDelta="79.966331">
            <cvParam cvRef="UNIMOD" accession="UNIMOD:21" name="Phospho"/>
            <cvParam cvRef="PSI-MS" accession="MS:1002504" name="modification index" value="1"/>
            </Modification></Peptide><Peptide id="cam">
        - - </SequenceCollection>
          - >-
            <PeptideEvidence id="e_T4" peptide_ref="phos_T4" dBSequence_ref="db_P20001" start="5" end="12">
            <cvParam cvRef="PSI-MS" accession="MS:1002740" name="unmapped peptide"/></PeptideEvidence>
            </SequenceCollection>
      pass: </SpectrumIdentificationItem>
      fail: |
        </SpectrumIdentificationItem>
        <SpectrumIdentificationItem id="i_T4" peptide_ref="phos_T4" rank="2" chargeState="2"
            experimentalMassToCharge="467.700100" passThreshold="false">
          <PeptideEvidenceRef peptideEvidence_ref="e_T4"/>
          <cvParam cvRef="PSI-MS" accession="MS:1001985" name="Ascore" value="1:4.2:4:false"/>
        </SpectrumIdentificationItem>

  - id: localisation-undeclared
    about: A protocol whose items have localisation scores declares localisation scoring.
    level: SHOULD
    source: *figure
    check: localisation.undeclared
    message: "Items have localisation scores, but their protocol '{id}' does not declare localisation scoring."
    hint: Add MS:1002491 (modification localization scoring) to its AdditionalSearchParams.
    examples:
      pass: <cvParam cvRef="PSI-MS" accession="MS:1002491" name="modification localization scoring"/>
      fail: ""
