# Peptides, their modifications, and their evidence in proteins.
rules_version: 1
acts: exporter
define:
  - &modification {document: core-1.3.0, section: 6.43}
  - &evidence {document: core-1.3.0, section: 6.49}
  - &ids {document: core-1.3.0, section: [6.65, 7.12]}
  - &genome {document: core-1.2.0, section: 5.2.10}
  - &no-genome
    when_file: {lacks: {term: ["MS:1002637", "MS:1002638", "MS:1002640", "MS:1002641", "MS:1002642", "MS:1002643"]}}
    cause: A proteogenomics search is declared, and nothing is mapped to a genome.
    hint: >-
      Nothing in the file is mapped to a genome. So remove MS:1002635 (proteogenomics search) from
      the protocol, which mends every such error; where no other processing is left, write MS:1002495
      (no special processing). Or export the place of each target peptide and protein in the genome.
rules:
  - id: peptide-repeated
    about: No two Peptides have the same sequence and modifications. The values of link ends count as part of them.
    level: MUST
    source: {document: core-1.3.0, section: [6.48, 6.68]}
    check: peptides.repeated
    message: "The peptide '{id}' has the same sequence, {sequence}, and modifications as '{first}'."
    cause: "Peptides are written more than once, with the same sequence and modifications."
    hint: Write the Peptide once, and let all of its evidence and items refer to it.
    repair:
      about: >-
        The repeat is merged into the first, with every reference, if the two say the same.
      use: merge-peptides
    examples:
      pass: <Peptide id="nc2">
      fail: |
        <Peptide id="again"><PeptideSequence>VLNEEGSAFDR</PeptideSequence></Peptide>
        <Peptide id="nc2">
      fixed: <Peptide id="nc2">
      # The repeat has a name that a merge would lose.
      near_miss: '<Peptide id="again" name="heavy"><PeptideSequence>VLNEEGSAFDR</PeptideSequence></Peptide><Peptide id="nc2">'

  - id: modification-location
    about: A modification's location is from 0, the N-terminus, to the peptide's length plus 1.
    level: MUST
    source: {document: core-1.3.0, section: [6.43, 6.82]}
    check: peptides.location
    message: "location is {location}, and those of {sequence} run from 0 to {last}."
    hint: "The first residue is 1, and the termini are 0 and {last}. {advice}"
    examples:
      pass: <Modification location="3" residues="M"
      fail: <Modification location="51" residues="M"

  - id: link-site-missing
    about: A crosslink donor or acceptor has a location.
    level: SHOULD
    source: *modification
    at: Peptide/Modification
    when: {has: ["MS:1002509", "MS:1002510"]}
    require: "@location"
    message: "A link end of the peptide '{id}' has no location."
    hint: Give the most likely site. Without one, the link joins no pair of residues.
    examples:
      pass: <Modification location="5" residues="K" monoisotopicMassDelta="138.06808">
      fail: <Modification residues="K" monoisotopicMassDelta="138.06808">

  - id: modification-unnamed
    about: A Modification has a term that says which modification it is.
    level: MUST
    source: {document: core-1.3.0, section: [6.43, 6.48]}
    at: Peptide/Modification
    # Link ends and stubs are judged by the crosslinking rules.
    when: {lacks: ["MS:1002509", "MS:1002510", "MS:1003346"]}
    require: {prefix: [UNIMOD, XLMOD, MOD, RESID, GNO, CHEBI], term: ["MS:1001460", "MS:1002028"]}
    message: "A modification of the peptide '{id}' has no term that names it."
    cause: "Modifications have no term that names them. Their mass is {@monoisotopicMassDelta}."
    hint: >-
      Add its Unimod term, or MS:1001460 (unknown modification) if Unimod lacks it. An id ref or a
      neutral loss does not name a modification.
    repair:
      about: It is called an "unknown modification", which modification-not-unknown then names.
      use: unnamed-modifications
    examples:
      pass: <cvParam cvRef="UNIMOD" accession="UNIMOD:35" name="Oxidation"/>
      fail: ""
      fixed: <cvParam cvRef="UNIMOD" accession="UNIMOD:35" name="Oxidation"/>
      # An acceptor that has lost its terms.
      near_miss:
        - ['monoisotopicMassDelta="0"> … </Modification>', 'monoisotopicMassDelta="0"></Modification>']

  - id: modification-not-unknown
    about: '"Unknown modification" is not used for one that Unimod has at that site and mass.
      A product of a declared reagent is that product, and no unrelated entry of the same mass.'
    level: MUST
    source: {document: core-1.3.0, section: "7.10"}
    check: unknown-modifications.in-unimod
    # The parent tolerance is used where it is narrower.
    with: {daltons: 0.01}
    message: "{mass} Da on {site} is called an unknown modification, but Unimod has it as {entries}."
    cause: "{rounded} Da is called an unknown modification, but Unimod has it as {entries}."
    hint: >-
      Write the Unimod term of what was searched in place of MS:1001460, on the SearchModification
      and on each Peptide. These entries fit by mass and site alone.
    repair:
      about: >-
        It gets the entry that its value, the reagent or the search gives, or a usual modification
        that alone fits the written digits. Otherwise it asks. The mass and the term's value stay.
      use: unknown-modifications
      asks: true
    examples:
      pass: <cvParam cvRef="UNIMOD" accession="UNIMOD:35" name="Oxidation"/>
      fail: <cvParam cvRef="PSI-MS" accession="MS:1001460" name="unknown modification"/>
      fixed: <cvParam cvRef="UNIMOD" accession="UNIMOD:35" name="Oxidation"/>
      # Two decimals do not tell Phospho from Sulfo.
      near_miss:
        - - <PeptideSequence>VLNEEGSAFDR</PeptideSequence>
          - >-
            <PeptideSequence>VLNEEGSAFDR</PeptideSequence>
            <Modification location="7" monoisotopicMassDelta="79.96">
            <cvParam cvRef="PSI-MS" accession="MS:1001460" name="unknown modification"/></Modification>

  - id: crosslinker-not-unknown
    about: '"Unknown modification" is not used for a crosslinker that Unimod has.'
    # Not an error: unimod.obo, which the specifications name, lacks the usual crosslinkers.
    level: SHOULD
    source: {document: core-1.3.0, section: "7.10"}
    check: unknown-modifications.link-in-unimod
    message: "A link of {mass} Da on {site} is called an unknown modification, but Unimod has {entries}."
    cause: "A link of {rounded} Da is called an unknown modification, but Unimod has {entries}."
    hint: Name the reagent by its Unimod or XLMOD term, in place of MS:1001460.
    repair:
      about: >-
        It gets the reagent that its value names, or that the search declares with its mass.
        Otherwise it asks.
      use: unknown-reagents
      asks: true
    examples:
      pass: <cvParam cvRef="XLMOD" accession="XLMOD:02000" name="BS3"/>
      fail: <cvParam cvRef="PSI-MS" accession="MS:1001460" name="unknown modification"/>
      fixed: <cvParam cvRef="XLMOD" accession="XLMOD:02000" name="BS3"/>
      # The search declares no reagent of that mass.
      near_miss:
        - - monoisotopicMassDelta="138.06808"> … name="BS3"/>
          - >-
            monoisotopicMassDelta="196.084792">
            <cvParam cvRef="PSI-MS" accession="MS:1001460" name="unknown modification"/>

  - id: modification-psi-mod
    about: Modifications are named from Unimod where possible, since PSI-MOD is deprecated.
    level: SHOULD
    shown_as: info
    since: "1.2"
    source: {document: core-1.3.0, section: 4.1}
    at: [Peptide/Modification, SearchModification]
    when: {lacks: {prefix: [UNIMOD, XLMOD]}}
    forbid: {prefix: MOD}
    once: true
    message: "{found} is a term of PSI-MOD, which is deprecated in mzIdentML."
    hint: Use the Unimod term, where there is one.
    examples:
      given: [["</cvList>", '<cv id="MOD" fullName="PSI-MOD" uri="http://purl.obolibrary.org/obo/mod.obo"/></cvList>']]
      pass: <cvParam cvRef="UNIMOD" accession="UNIMOD:35" name="Oxidation"/>
      fail: <cvParam cvRef="MOD" accession="MOD:00719" name="L-methionine sulfoxide"/>

  - id: modification-id-repeated
    about: Search modification ids are unique in a protocol.
    level: MUST
    since: "1.3"
    source: *ids
    at: SearchModification
    unique: {key: "MS:1003392", within: SpectrumIdentificationProtocol}
    message: "The search modification id '{value}' is already in use in the protocol '{id}'."
    hint: Give each SearchModification an id of its own, also the donor and acceptor of one reagent.
    examples:
      pass: name="search modification id" value="ox"
      fail: name="search modification id" value="cam"

  - id: modification-ref-dangling
    about: A search modification id ref names an id in each protocol whose results use the peptide.
    level: MUST
    since: "1.3"
    source: {document: core-1.3.0, section: [6.43, 7.12]}
    check: modification-ids.dangling
    message: "The search modification id ref '{ref}' names no SearchModification of {where}."
    hint: "Name the value of an MS:1003392 (search modification id) there, or add one.{suggestion}"
    examples:
      pass: name="search modification id ref" value="ox"
      fail: name="search modification id ref" value="Mox"

  - id: modification-id-once
    about: A SearchModification has at most one id, and a Modification at most one id ref.
    level: SHOULD
    since: "1.3"
    source: {document: core-1.3.0, section: [6.43, 6.65]}
    each:
      - at: Peptide/Modification
        forbid: {count: {of: "MS:1003393", min: 2}}
        message: "A modification of the peptide '{id}' has several search modification id refs."
      - at: SearchModification
        forbid: {count: {of: "MS:1003392", min: 2}}
        message: "A SearchModification of the protocol '{id}' has several ids."
    hint: Keep one. Only the first is checked.
    examples:
      pass: <cvParam cvRef="PSI-MS" accession="MS:1003393" name="search modification id ref" value="ox"/>
      fail: |
        <cvParam cvRef="PSI-MS" accession="MS:1003393" name="search modification id ref" value="ox"/>
        <cvParam cvRef="PSI-MS" accession="MS:1003393" name="search modification id ref" value="cam"/>

  - id: modification-id-two-meanings
    about: A search modification id means the same modification in every protocol.
    level: SHOULD
    since: "1.3"
    source: *ids
    check: modification-ids.two-meanings
    with: {daltons: 0.01}
    message: "The search modification id '{value}' is {here} here, but {there} in the protocol '{protocol}'."
    hint: Give different modifications different ids, since all protocols share the Peptides.
    examples:
      pass: <SpectrumIdentificationProtocol id="ms3" … value="ox"/>
      fail: <SpectrumIdentificationProtocol id="ms3" … value="DSSO_w"/>

  - id: modification-two-ids
    about: One modification has the same search modification id in every protocol.
    level: SHOULD
    since: "1.3"
    source: *ids
    check: modification-ids.two-ids
    message: "{here} has the search modification id '{value}' here, but '{other}' in the protocol '{protocol}'."
    hint: Use one id, so that one Peptide can serve both searches.
    examples:
      pass: <SpectrumIdentificationProtocol id="ms3" … value="ox"/>
      fail: <SpectrumIdentificationProtocol id="ms3" … value="ox_ms3"/>

  - id: evidence-repeated
    about: There is one PeptideEvidence for each peptide, protein and position.
    level: MUST
    source: {document: core-1.3.0, section: [6.49, 6.68]}
    check: evidence.repeated
    message: "Another PeptideEvidence already places the peptide '{peptide}' at {start} in '{protein}'."
    cause: "Evidence is written more than once for one peptide, protein and position."
    hint: Write the evidence once, not once for each match, and let all the items refer to it.
    repair:
      about: >-
        The repeat is merged into the first, with every reference, if the two say the same.
      use: merge-evidence
    examples:
      pass: <PeptideEvidence id="e_lin_P10001"
      fail: |
        <PeptideEvidence id="again" peptide_ref="lin" dBSequence_ref="db_P10001" start="49" end="58"/>
        <PeptideEvidence id="e_lin_P10001"
      fixed_from:
        - - '<PeptideEvidence id="e_lin_P10001"'
          - '<PeptideEvidence id="first" peptide_ref="lin" dBSequence_ref="db_P10001" start="49" end="58" pre="R" post="Q"/> <PeptideEvidence id="e_lin_P10001"'
      fixed: <PeptideEvidenceRef peptideEvidence_ref="first"/>
      # The repeat has a name that a merge would lose.
      near_miss: '<PeptideEvidence id="again" peptide_ref="lin" dBSequence_ref="db_P10001" start="49" end="58" pre="R" post="Q" name="heavy"/><PeptideEvidence id="e_lin_P10001"'

  - id: evidence-position-missing
    about: PeptideEvidence has start and end, unless the search is de novo or of a library.
    level: MUST
    source: *evidence
    check: evidence.no-position
    message: "The evidence '{id}' has no {missing}."
    cause: "PeptideEvidence is written without its {missing}."
    hint: >-
      Give the positions of the peptide's first and last residue in the protein, counted from 1. Only
      a de novo search (MS:1001010) or a spectral library search (MS:1001031) may leave them out.
    repair:
      about: >-
        The end follows from the start. Both follow from the protein's sequence, in the file or in
        --fasta, where it holds the peptide once.
      use: positions
    examples:
      pass: dBSequence_ref="db_P10001" start="49" end="58"
      fail: dBSequence_ref="db_P10001"
      fixed: isDecoy="false" start="49" end="58"/>
      # Its flanks are not those of the peptide's place in this sequence.
      near_miss:
        - ['start="49" end="58" pre="R" post="Q"', 'pre="K" post="W"']

  - id: evidence-position-invalid
    about: The start of PeptideEvidence is at least 1, and its end is not before its start.
    level: MUST
    source: *evidence
    check: evidence.bad-position
    message: "In the evidence '{id}', {problem}. {cause}"
    cause: "Evidence has a start below 1, or an end before its start. {cause}"
    hint: Give the positions of the peptide's first and last residue in the protein, counted from 1.
    repair:
      about: >-
        The position follows from the protein's sequence, in the file or in --fasta. Without one, it
        asks whether the export counts from 0.
      use: positions
      asks: true
    examples:
      pass: start="49" end="58"
      fail: start="-1" end="-1"
      fixed: start="49" end="58"
      # The Seq is only the peptide, and 0 stands for a start that is not known.
      near_miss:
        - ['length="17"', 'length="9"']
        - ['MGERSNFEELTGRAAPK', 'SNFEELTGR']
        - ['start="5" end="13" pre="R" post="A"', 'start="0" end="9"']

  - id: evidence-ref-missing
    about: Each item of a database search refers to PeptideEvidence.
    level: MUST
    # The schema of 1.1 demands it of every item.
    since: "1.2"
    source: {document: core-1.3.0, section: 5.2.2}
    check: evidence.uncited
    message: "The item '{id}' has no PeptideEvidenceRef."
    cause: "Items have no PeptideEvidenceRef."
    hint: >-
      Refer to each place where its peptide lies in a protein, decoys too. If no database was
      searched, put MS:1001010 (de novo search) or MS:1001031 (spectral library search) in SearchType.
    examples:
      pass: <PeptideEvidenceRef peptideEvidence_ref="e_stub1_P10001"/>
      fail: ""

  - id: evidence-ref-incomplete
    about: An item refers to all of its peptide's evidence in the databases that were searched.
    level: SHOULD
    source: {document: core-1.3.0, section: [5.2.2, "6.50"]}
    check: evidence.partly-cited
    message: "The item '{id}' refers to {cited} of the {total} places of its peptide, and leaves out '{example}'."
    cause: "Items refer to only some of the places of their peptide."
    hint: Refer to all of them, or a shared peptide will look unique to one protein.
    examples:
      base: phospho.mzid
      given:
        - - <Peptide id="phos">
          - >-
            <DBSequence id="db_P20002" accession="P20002" searchDatabase_ref="sdb">
            <cvParam cvRef="PSI-MS" accession="MS:1002741" name="unmapped protein"/></DBSequence>
            <Peptide id="phos">
        - - </SequenceCollection>
          - >-
            <PeptideEvidence id="e_cam_2" peptide_ref="cam" dBSequence_ref="db_P20002" start="2" end="9">
            <cvParam cvRef="PSI-MS" accession="MS:1002740" name="unmapped peptide"/></PeptideEvidence>
            </SequenceCollection>
        - ['_ref="e_cam"/>', '_ref="e_cam"/> <PeptideEvidenceRef peptideEvidence_ref="e_cam_2"/>']
      pass: |
        <PeptideEvidenceRef peptideEvidence_ref="e_cam"/>
        <PeptideEvidenceRef peptideEvidence_ref="e_cam_2"/>
      fail: <PeptideEvidenceRef peptideEvidence_ref="e_cam"/>

  - id: genome-position-missing
    about: In a proteogenomics search, target evidence is mapped to the genome, or marked as unmapped.
    level: MUST
    since: "1.2"
    source: *genome
    check: proteogenomics.evidence
    message: "The evidence '{id}' of a proteogenomics search lacks {missing}."
    cause: "Evidence of a proteogenomics search lacks {missing}."
    hint: Give its place on the chromosome, or MS:1002740 (unmapped peptide).
    reworded: *no-genome
    examples:
      base: phospho.mzid
      pass: <cvParam cvRef="PSI-MS" accession="MS:1002641" name="peptide exon count" value="1"/>
      fail: ""

  - id: genome-chromosome-missing
    about: In a proteogenomics search, a target sequence names its chromosome, or is marked as unmapped.
    level: MUST
    since: "1.2"
    source: *genome
    check: proteogenomics.protein
    message: "The sequence '{id}' of a proteogenomics search lacks {missing}."
    cause: "Sequences of a proteogenomics search lack {missing}."
    hint: Give its chromosome, strand and genome version, or MS:1002741 (unmapped protein).
    reworded: *no-genome
    examples:
      base: phospho.mzid
      pass: <cvParam cvRef="PSI-MS" accession="MS:1002638" name="chromosome strand" value="+"/>
      fail: ""
