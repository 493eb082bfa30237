# The terms that each element may have: the PSI's mapping files with cv/mapping.yaml applied.
# Their main use is to say where a term may stand.
rules_version: 1
acts: exporter
base: annotated.mzid
define:
  - &optional This is optional. Readers can use a term, but not free text.
  - &as-1-1 [['1.2" id="annotated" version="1.2.0"', '1.1" id="annotated" version="1.1.0"']]
rules:
  - id: protein-details-term
    about: A DBSequence may have a taxonomy and other details.
    level: MAY
    once: true
    source: {document: core-1.3.0, section: 6.23}
    at: DBSequence
    terms: {any_of: [{child_of: ["MS:1001089", "MS:1001342", "MS:1002636"]}]}
    hint: *optional
    examples:
      pass: <cvParam cvRef="PSI-MS" accession="MS:1001088" name="protein description" value="protein P10001"/>
      fail: <userParam name="note"/>

  - id: protein-description-term
    about: A DBSequence may have one description.
    level: MAY
    once: true
    source: {document: core-1.3.0, section: 4.2}
    at: DBSequence
    terms: {all_of: [{term: "MS:1001088", repeatable: false}]}
    since: "1.2"
    hint: *optional
    examples:
      pass: <cvParam cvRef="PSI-MS" accession="MS:1001088" name="protein description" value="protein P10001"/>
      fail: <userParam name="note"/>

  - id: search-settings-term
    about: AdditionalSearchParams may give settings as terms.
    level: MAY
    once: true
    source: {document: core-1.3.0, section: 6.2}
    at: AdditionalSearchParams
    terms:
      any_of:
        - {child_of: ["MS:1001302", "MS:1001210", "MS:1002473", "MS:1001066"]}
        - {child_of: ["MS:1000044", "MS:1002489"]}
        - {child_of: "MS:1002658", repeatable: false}
    hint: *optional
    examples:
      given: *as-1-1
      pass: <cvParam cvRef="PSI-MS" accession="MS:1002495" name="no special processing"/>
      fail: <userParam name="note"/>

  - id: enzyme-name-term
    about: EnzymeName may name one cleavage agent by a term.
    level: MAY
    once: true
    source: {document: core-1.3.0, section: 6.25}
    at: EnzymeName
    terms: {any_of: [{child_of: "MS:1001045", repeatable: false}]}
    hint: *optional
    examples:
      pass: <cvParam cvRef="PSI-MS" accession="MS:1001251" name="Trypsin"/>
      fail: <userParam name="note"/>
      also: [enzyme-term-missing]

  - id: mass-table-term
    about: A MassTable may name its source.
    level: MAY
    once: true
    source: {document: core-1.3.0, section: 6.41}
    at: MassTable
    terms: {any_of: [{child_of: "MS:1001354"}]}
    hint: *optional
    examples:
      pass: <cvParam cvRef="PSI-MS" accession="MS:1001346" name="AAIndex mass table"/>
      fail: <userParam name="note"/>

  - id: ambiguous-residue-term
    about: An AmbiguousResidue may give its alternatives as terms.
    level: MAY
    once: true
    source: {document: core-1.3.0, section: 6.4}
    at: AmbiguousResidue
    terms: {any_of: [{child_of: "MS:1001359"}]}
    hint: *optional
    examples:
      pass: <cvParam cvRef="PSI-MS" accession="MS:1001360" name="alternate single letter codes" value="D N"/>
      fail: <userParam name="note"/>

  - id: filter-value-term
    about: Include and Exclude may give their values as terms.
    level: MAY
    once: true
    source: {document: core-1.3.0, section: [6.27, 6.36]}
    at: [Filter/Include, Filter/Exclude]
    terms: {any_of: [{child_of: "MS:1001512"}]}
    hint: *optional
    examples:
      pass: '<cvParam cvRef="PSI-MS" accession="MS:1001467" name="taxonomy: NCBI TaxID" value="562"/>'
      fail: <userParam name="note"/>

  - id: detection-settings-term
    about: AnalysisParams may give settings as terms.
    level: MAY
    once: true
    source: {document: core-1.3.0, section: 6.7}
    at: AnalysisParams
    terms: {any_of: [{child_of: "MS:1001302"}, "MS:1001194"]}
    hint: *optional
    examples:
      pass: <cvParam cvRef="PSI-MS" accession="MS:1001194" name="quality estimation with decoy database" value="false"/>
      fail: <userParam name="note"/>

  - id: source-checksum-term
    about: A SourceFile may have a checksum.
    level: MAY
    once: true
    source: {document: core-1.3.0, section: 6.71}
    at: SourceFile
    terms: {any_of: [{child_of: "MS:1000561"}]}
    hint: *optional
    examples:
      pass: <cvParam cvRef="PSI-MS" accession="MS:1000568" name="MD5" value="0123456789abcdef0123456789abcdef"/>
      fail: <userParam name="note"/>

  - id: database-name-term
    about: DatabaseName may name a public database by a term.
    level: MAY
    once: true
    source: {document: core-1.3.0, section: 6.20}
    at: DatabaseName
    terms: {any_of: [{child_of: "MS:1001013", repeatable: false}]}
    hint: *optional
    examples:
      pass: <cvParam cvRef="PSI-MS" accession="MS:1001104" name="database UniProtKB/Swiss-Prot"/>
      fail: <userParam name="note"/>

  - id: database-details-term
    about: A SearchDatabase may have details and a checksum.
    level: MAY
    once: true
    source: {document: core-1.3.0, section: 6.63}
    at: SearchDatabase
    terms: {any_of: [{child_of: ["MS:1001011", "MS:1000561"]}], allows: ["MS:1000394"]}
    hint: *optional
    examples:
      pass: <cvParam cvRef="PSI-MS" accession="MS:1001073" name="database type amino acid"/>
      fail: ''

  - id: list-statistics-term
    about: A SpectrumIdentificationList may have search statistics.
    level: MAY
    once: true
    source: {document: core-1.3.0, section: [4.2, 6.77]}
    at: SpectrumIdentificationList
    terms: {any_of: [{child_of: "MS:1001184"}], allows: [{child_of: "MS:1002438"}]}
    hint: *optional
    examples:
      pass: <cvParam cvRef="PSI-MS" accession="MS:1001177" name="number of molecular hypothesis considered" value="40"/>
      fail: <userParam name="note"/>

  - id: result-details-term
    about: A result may have a retention time and other details.
    level: MAY
    once: true
    source: {document: core-1.3.0, section: 6.79}
    at: SpectrumIdentificationResult
    terms: {any_of: [{child_of: "MS:1001405"}, {term: "MS:1000894", repeatable: false}]}
    hint: *optional
    examples:
      pass: <cvParam cvRef="PSI-MS" accession="MS:1000796" name="spectrum title" value="scan 1"/>
      fail: <userParam name="note"/>

  - id: item-details-term
    about: An item may have scores and other details as terms.
    level: MAY
    once: true
    source: {document: core-1.3.0, section: 6.75}
    at: SpectrumIdentificationItem
    terms:
      any_of:
        - {child_of: ["MS:1001405", "MS:1002484"]}
        - {term: "MS:1000894", child_of: "MS:1000894", repeatable: false}
    hint: *optional
    examples:
      pass: <cvParam cvRef="PSI-MS" accession="MS:1002545" name="xi:score" value="12.5"/>
      fail: <userParam name="score" value="12.5"/>

  - id: ion-type-term
    about: An IonType may name its ion and a neutral loss.
    level: MAY
    once: true
    source: {document: core-1.3.0, section: [6.40, 7.8.2]}
    at: IonType
    terms: {any_of: [{child_of: "MS:1001221"}, "MS:1000336"]}
    hint: *optional
    examples:
      pass: 'accession="MS:1001220" name="frag: y ion"'
      fail: 'accession="MS:1001262" name="param: y ion"'
      also: [term-misplaced]

  - id: protein-list-details-term
    about: A ProteinDetectionList may have statistics.
    level: MAY
    once: true
    source: {document: core-1.3.0, section: 6.57}
    at: ProteinDetectionList
    terms:
      any_of:
        - {child_of: "MS:1001184"}
        - {child_of: "MS:1002405", repeatable: false}
        - {child_of: "MS:1002704", repeatable: false}
    hint: *optional
    examples:
      given: *as-1-1
      pass: <cvParam cvRef="PSI-MS" accession="MS:1002404" name="count of identified proteins" value="1"/>
      fail: <userParam name="note"/>

  - id: group-details-term
    about: A protein group may have scores and other details.
    level: MAY
    once: true
    source: {document: core-1.3.0, section: 6.54}
    at: ProteinAmbiguityGroup
    terms:
      any_of:
        - {child_of: ["MS:1001147", "MS:1002346"]}
        - {child_of: "MS:1002698", repeatable: false}
        - {term: "MS:1002470", repeatable: false}
        - {term: "MS:1002471", repeatable: false}
        - {term: "MS:1002542", repeatable: false}
    hint: *optional
    examples:
      given: *as-1-1
      pass: <cvParam cvRef="PSI-MS" accession="MS:1002415" name="protein group passes threshold" value="true"/>
      fail: <userParam name="note"/>

  - id: hypothesis-details-term
    about: A hypothesis may have scores and other details.
    level: MAY
    once: true
    source: {document: core-1.3.0, section: 6.56}
    at: ProteinDetectionHypothesis
    terms:
      any_of:
        - {child_of: ["MS:1001085", "MS:1001101", "MS:1001116", "MS:1001153"]}
        - {child_of: ["MS:1001060", "MS:1001143", "MS:1001805", "MS:1002664"]}
      allows:
        - {term: ["MS:1001121", "MS:1001124", "MS:1001362"]}
    hint: *optional
    examples:
      given: *as-1-1
      pass: <cvParam cvRef="PSI-MS" accession="MS:1002401" … value="0.001"/>
      fail: <userParam name="note"/>
