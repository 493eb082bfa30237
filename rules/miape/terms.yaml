# What the PSI's MIAPE mapping files demand beyond the standard ones, with cv/mapping.yaml applied.
rules_version: 1
acts: exporter
base: annotated.mzid
define:
  - &source {document: miape, section: mapping file}
  - &fingerprint {has: "MS:1001081", lacks: ["MS:1001083", "MS:1001584"]}
  - &as-fingerprint
    - ['accession="MS:1001083" name="ms-ms search"', 'accession="MS:1001081" name="pmf search"']
    - - name="leading protein"/>
      - >-
        name="leading protein"/>
        <cvParam cvRef="PSI-MS" accession="MS:1001121" name="number of matched peaks" value="1"/>
        <cvParam cvRef="PSI-MS" accession="MS:1001124" name="number of peaks submitted" value="9"/>
rules:
  - id: miape-protein-description
    about: Each DBSequence has one description.
    level: MUST
    source: *source
    at: DBSequence
    terms: {all_of: [{term: "MS:1001088", repeatable: false}]}
    message: "The protein {id} {problem}."
    hint: Write the description from its FASTA header as the value of that term.
    examples:
      pass: <cvParam cvRef="PSI-MS" accession="MS:1001088" name="protein description" value="protein P10001"/>
      fail: <userParam name="description" value="protein P10001"/>

  - id: miape-software-vendor
    about: The contact of an AnalysisSoftware is its vendor.
    level: MUST
    source: *source
    at: AnalysisSoftware/ContactRole/Role
    terms: {any_of: [{term: "MS:1001267", repeatable: false}]}
    message: "The contact of the software {id} has the role {found}, not {expected}."
    hint: Name the maker of the software here, in that role.
    examples:
      pass: accession="MS:1001267" name="software vendor"
      fail: accession="MS:1001271" name="researcher"

  - id: miape-enzyme-name
    about: EnzymeName names one cleavage agent by a term.
    level: MUST
    source: *source
    at: EnzymeName
    terms: {all_of: [{child_of: "MS:1001045", repeatable: false}]}
    hint: Use a term such as MS:1001251 (Trypsin). For an enzyme that has none, give only its SiteRegexp.
    examples:
      pass: <cvParam cvRef="PSI-MS" accession="MS:1001251" name="Trypsin"/>
      fail: <userParam name="trypsin"/>

  - id: miape-filter-values
    about: Include and Exclude give their values as terms.
    level: MUST
    source: *source
    at: [Filter/Include, Filter/Exclude]
    terms: {any_of: [{child_of: "MS:1001512"}]}
    hint: "Use a term such as MS:1001467 (taxonomy: NCBI TaxID)."
    examples:
      pass: '<cvParam cvRef="PSI-MS" accession="MS:1001467" name="taxonomy: NCBI TaxID" value="562"/>'
      fail: <userParam name="E. coli"/>

  - id: miape-decoy-details
    about: A database that has decoys says how they were made or how to tell them.
    level: MUST
    source: *source
    check: miape.decoy-details
    message: "The database {id} has decoys, and no term under MS:1001450 (decoy DB details)."
    hint: Add terms such as MS:1001195 (decoy DB type reverse) and MS:1001283 (decoy DB accession regexp).
    examples:
      given:
        - ['isDecoy="false"/>', 'isDecoy="false"/><PeptideEvidence id="ev_rev" peptide_ref="pep" dBSequence_ref="db_rev" start="5" end="14" pre="R" post="Q" isDecoy="true"/>']
        - ['<PeptideEvidenceRef peptideEvidence_ref="ev"/>', '<PeptideEvidenceRef peptideEvidence_ref="ev"/><PeptideEvidenceRef peptideEvidence_ref="ev_rev"/>']
        - - </DBSequence>
          - >-
            </DBSequence><DBSequence id="db_rev" accession="REV_P10002" searchDatabase_ref="sdb">
            <cvParam cvRef="PSI-MS" accession="MS:1001088" name="protein description" value="decoy"/></DBSequence>
        - - </DatabaseName>
          - </DatabaseName><cvParam cvRef="PSI-MS" accession="MS:1001195" name="decoy DB type reverse"/>
      pass: <cvParam cvRef="PSI-MS" accession="MS:1001195" name="decoy DB type reverse"/>
      fail: ""

  - id: miape-item-score
    about: Each item has a search engine score or a peptide-level attribute, unless the search is a mass fingerprint.
    level: MUST
    source: *source
    at: SpectrumIdentificationItem
    when: {protocol: {lacks: ["SearchType/MS:1001081", "SearchType/MS:1001584"]}}
    terms: {any_of: [{child_of: ["MS:1001143", "MS:1001105"]}]}
    message: "The item {id} has no search engine score."
    hint: Write the score as a term under MS:1001143, which `xlvalidate cv search` finds.
    examples:
      pass: accession="MS:1002545" name="xi:score" value="12.5"
      fail: accession="MS:1002354" name="PSM-level q-value" value="0.001"

  - id: miape-protein-score
    about: In mzIdentML 1.1, each hypothesis has a score.
    level: MUST
    until: "1.1"
    source: *source
    at: ProteinDetectionHypothesis
    terms: {any_of: [{child_of: ["MS:1001153", "MS:1001116", "MS:1001143"]}]}
    message: "The hypothesis {id} has no score."
    hint: Write the protein's score or statistic as a term, such as MS:1001869 (protein-level q-value).
    examples:
      given: [['1.2" id="annotated" version="1.2.0"', '1.1" id="annotated" version="1.1.0"']]
      pass: <cvParam cvRef="PSI-MS" accession="MS:1001869" name="protein-level q-value" value="0.001"/>
      fail: ""

  - id: miape-sequence-coverage
    about: Each hypothesis has one sequence coverage.
    level: MUST
    source: *source
    at: ProteinDetectionHypothesis
    terms: {all_of: [{term: "MS:1001093", repeatable: false}]}
    message: "The hypothesis {id} {problem}."
    hint: Write the percentage of the protein's residues that its peptides cover.
    examples:
      pass: <cvParam cvRef="PSI-MS" accession="MS:1001093" name="sequence coverage" value="50"/>
      fail: ""

  - id: miape-peaks-matched
    about: In a peptide mass fingerprint, each hypothesis has its number of matched peaks.
    level: MUST
    source: *source
    at: ProteinDetectionHypothesis
    when_file: *fingerprint
    terms: {all_of: [{term: "MS:1001121", repeatable: false}]}
    message: "The hypothesis {id} {problem}."
    hint: Write how many peaks of the fingerprint this protein explains.
    examples:
      given: *as-fingerprint
      pass: <cvParam cvRef="PSI-MS" accession="MS:1001121" name="number of matched peaks" value="1"/>
      fail: ""

  - id: miape-peaks-submitted
    about: In a peptide mass fingerprint, each hypothesis has its number of submitted or unmatched peaks.
    level: MUST
    source: *source
    at: ProteinDetectionHypothesis
    when_file: *fingerprint
    terms:
      any_of: [{term: "MS:1001124", repeatable: false}, {term: "MS:1001362", repeatable: false}]
    message: "The hypothesis {id} {problem}."
    hint: Write how many peaks were searched, or how many this protein leaves unexplained.
    examples:
      given: *as-fingerprint
      pass: <cvParam cvRef="PSI-MS" accession="MS:1001124" name="number of peaks submitted" value="9"/>
      fail: ""
