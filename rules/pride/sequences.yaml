# What PRIDE demands of the proteins, peptides and items of a crosslinking file.
rules_version: 1
acts: exporter
when_file: {has: "MS:1002511"}
rules:
  - id: pride-protein-sequence
    about: Each target protein has its sequence in the file.
    level: MUST
    acts: you
    source: {document: pride-page}
    check: pride.sequence
    message: "The target protein '{accession}' has no Seq, which PRIDE's page demands."
    hint: >-
      `xlvalidate fix` adds them from the database that was searched, given with --fasta. A FASTA
      file beside the result does not replace them.
    repair:
      about: With --fasta, each protein gets its Seq, if that holds all of its peptides.
      use: protein-sequences
    examples:
      pass: <Seq>MGERSNFEELTGRAAPK</Seq>
      fail: <!-- no sequence -->
      options: {fasta: complete.fasta}
      fixed: <Seq>MGERSNFEELTGRAAPK</Seq>
      # The FASTA has the peptide elsewhere, so it may be another release.
      near_miss:
        - ['<Seq>MGERSNFEELTGRAAPK</Seq>', ""]
        - ['start="5" end="13"', 'start="8" end="16"']

  - id: pride-protein-accession
    about: A natural target protein has its UniProt accession, and nothing more, as its accession.
    level: SHOULD
    acts: you
    source: {document: pride-page}
    check: pride.accession
    message: "'{accession}' is not a UniProt accession, which PRIDE's page recommends."
    hint: If this is a natural protein and no other in the file has that accession, give just its UniProt accession. {suggestion}
    examples:
      pass: accession="P10003"
      fail: accession="sp|P10003|THIRD_HUMAN"

  - id: pride-no-evidence
    about: A file has proteins and PeptideEvidence, unless its search is de novo.
    level: MUST
    source: {document: pride-reader}
    when_file: {has: "MS:1002511", lacks: [PeptideEvidence, "MS:1001010"]}
    once: true
    at: /MzIdentML
    forbid: "@version"
    message: The file has no PeptideEvidence, which PRIDE's reader takes only from a de novo search.
    hint: Export the proteins too, and where each peptide lies in them.
    examples:
      base: in words
      pass: A de novo search has no PeptideEvidence.
      fail: A library search has no PeptideEvidence.

  - id: pride-evidence-repeated
    about: There is one PeptideEvidence for each peptide, protein and start.
    level: MUST
    source: {document: pride-reader}
    replaces: [evidence-repeated]
    check: pride.evidence
    message: >-
      The evidence for '{peptide}' in '{protein}' with start {start} is repeated, which PRIDE's
      reader refuses.
    hint: Write it once, and let every item of that peptide refer to it.
    repair:
      about: >-
        The repeat is merged into the first, with every reference, if the two say the very same.
      use: merge-evidence
    examples:
      pass: <PeptideEvidence id="e_x1_a_P10002"
      fail: |
        <PeptideEvidence id="again" peptide_ref="x1_d" dBSequence_ref="db_P10001" start="5" end="15" pre="R" post="G"/>
        <PeptideEvidence id="e_x1_a_P10002"
      fixed_from:
        - - '<PeptideEvidence id="e_lin_P10001"'
          - '<PeptideEvidence id="first" peptide_ref="lin" dBSequence_ref="db_P10001" start="49" end="58" pre="R" post="Q"/> <PeptideEvidence id="e_lin_P10001"'
      fixed: <PeptideEvidenceRef peptideEvidence_ref="first"/>
      # The repeat has a name that a merge would lose.
      near_miss: '<PeptideEvidence id="again" peptide_ref="x1_a" dBSequence_ref="db_P10002" start="5" end="12" pre="R" post="D" name="heavy"/><PeptideEvidence id="e_x1_a_P10002"'

  - id: pride-peptide-empty
    about: A PeptideSequence is not empty.
    level: MUST
    source: {document: pride-reader}
    at: SequenceCollection/Peptide
    require: {matches: {PeptideSequence: '\S'}}
    message: "The peptide '{id}' has no residues, which PRIDE's reader refuses."
    hint: Write its sequence. If it only stands in for the absent partner of a linear match, leave it out with its item.
    examples:
      pass: <PeptideSequence>VLNEEGSAFDR</PeptideSequence>
      fail: <PeptideSequence/>

  - id: pride-modification-location
    about: Each Modification has a location.
    level: MUST
    source: {document: pride-reader}
    replaces: [link-site-missing]
    at: Peptide/Modification
    require: "@location"
    message: "A modification of '{id}' has no location, which PRIDE's reader needs."
    hint: >-
      Give the place that the search found, from 1; 0 is the N-terminus. Do not make one up for a
      modification that was not localised: ask PRIDE how to submit it.
    examples:
      pass: <Modification location="3" residues="M"
      fail: <Modification residues="M"

  - id: pride-link-site
    about: The location of a donor or acceptor is not negative.
    level: MUST
    source: {document: pride-reader}
    replaces: [modification-location]
    at: Peptide/Modification
    when: {has: ["MS:1002509", "MS:1002510"]}
    compare: {value: "@location", at_least: 0}
    message: "The link site of '{id}' is {value}, and PRIDE's reader refuses a negative one."
    hint: Give the place that the search found, from 1; 0 is the N-terminus.
    examples:
      pass: <Modification location="5" residues="K" monoisotopicMassDelta="138.06808">
      fail: <Modification location="-1" residues="K" monoisotopicMassDelta="138.06808">

  - id: pride-donor-mass
    about: A crosslink donor has a mass.
    level: MUST
    source: {document: pride-reader}
    replaces: [crosslink-donor-mass]
    at: Peptide/Modification
    when: {has: "MS:1002509"}
    require: "@monoisotopicMassDelta"
    message: "The donor in '{id}' has no monoisotopicMassDelta, which PRIDE's reader needs."
    hint: Give the mass that the link adds to the two peptides, without the leaving groups of the reagent.
    examples:
      pass: <Modification location="5" residues="K" monoisotopicMassDelta="138.06808">
      fail: <Modification location="5" residues="K">

  - id: pride-two-links
    about: A donor and an acceptor on one peptide are the ends of one looplink.
    level: MUST
    source: {document: pride-reader}
    replaces: [crosslink-ends]
    each:
      - check: pride.links
        message: >-
          '{id}' holds the donor of link '{donor}' and the acceptor of link '{acceptor}'. PRIDE's
          reader takes one link for each peptide.
        hint: >-
          If the two are the ends of one looplink, give them the same value. If they are two links,
          the file is right but PRIDE cannot load it: ask PRIDE how to submit such matches.
      - check: pride.link-values
        message: "'{id}' holds a donor and an acceptor, and the {lacking} no value. PRIDE's reader joins them by it."
        hint: Give both ends of a looplink one value, which no other link has.
    repair:
      about: >-
        A donor and an acceptor, alone in one peptide and with no partner, get one value.
      use: looplink-values
    examples:
      pass: <Peptide id="loop"> … name="crosslink acceptor" value="4"
      fail: <Peptide id="loop"> … name="crosslink acceptor" value="40"
      fixed_from:
        - ['name="crosslink donor" value="4"', 'name="crosslink donor" value=""']
        - ['name="crosslink acceptor" value="4"', 'name="crosslink acceptor" value=""']
      fixed: <Peptide id="loop"> … donor" value="4" … acceptor" value="4"
      # Two values may be two links.
      near_miss: <Peptide id="loop"> … name="crosslink acceptor" value="40"

  - id: pride-multi-spectra-id
    about: The value of "identification based on multiple spectra" is digits, then :P or :C.
    level: MUST
    source: {document: pride-reader}
    replaces: [multi-spectra-id-format]
    at: SpectrumIdentificationItem
    each:
      - pattern: {value: "MS:1003332", regex: "[0-9]+:[PC]"}
        message: "The multi-spectra value is '{value}', and PRIDE's reader needs digits, then :P or :C."
      - forbid: {count: {of: "MS:1003332", min: 2}}
        message: "The item '{id}' has several multi-spectra values, and PRIDE's reader takes one."
    hint: Number each identification. Mark the items of the whole with P, and those of a part with C.
    examples:
      pass: value="7:C"
      fail: value="7"
