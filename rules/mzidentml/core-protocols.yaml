# What a search protocol says of itself, and what follows from its threshold.
rules_version: 1
acts: exporter
define:
  - &search-types ["MS:1001010", "MS:1001031"]
  - &processing ["MS:1002490", "MS:1002491", "MS:1002492", "MS:1002493", "MS:1002494", "MS:1002635"]
  - &none "MS:1002495"
  # Where a search for these found links, crosslink-search-undeclared names the missing term.
  - &linker {term: ["MS:1002509", "MS:1002510", "MS:1003346"], in: ModificationParams/SearchModification}
  - &with-proteins
    lacks: {term: ["MS:1001010", "MS:1001031", "MS:1002755"], in: SearchType}
  - &no-threshold
    protocol:
      has: "Threshold/MS:1001494"
      any:
        - count: {of: "Threshold/*", max: 1}
        # It is said twice, or said of modifications too.
        - all:
            - count: {of: "Threshold/*", max: 2}
            - count: {of: {term: ["MS:1001494", "MS:1002672"], in: Threshold}, min: 2}
  - &second-level
    version: ["1.2", "1.3"]
    has: "MS:1002402"
    # A group with no verdict has a finding of its own.
    not: {equals: {"../MS:1002415": "false"}}
  - &fails {equals: {"@passThreshold": "false"}}
rules:
  - id: special-processing-missing
    about: Each search protocol names its special processing, or says that there was none.
    level: MUST
    since: "1.2"
    source: {document: core-1.3.0, section: 4.3}
    each:
      - at: SpectrumIdentificationProtocol
        when: {lacks: *linker}
        require:
          has:
            - {term: *search-types, in: SearchType}
            - {term: *processing, in: AdditionalSearchParams}
            - {term: *none, in: AdditionalSearchParams}
            # A term in the wrong one of the two has its own finding.
            - {term: *search-types, in: AdditionalSearchParams}
            - {term: *processing, in: SearchType}
            - {term: *none, in: SearchType}
      - check: workflows.no-links
    message: "The protocol '{id}' does not say what special processing was done."
    hint: >-
      For a plain search, add MS:1002495 (no special processing) to AdditionalSearchParams.
      Otherwise add the term for what was done, such as MS:1002494 (crosslinking search).
    repair:
      about: >-
        A file of one search that shows no special processing gets "no special processing".
        Otherwise it asks.
      use: special-processing
      asks: true
    examples:
      base: phospho.mzid
      given:
        - ['<cvParam cvRef="PSI-MS" accession="MS:1002491" name="modification localization scoring"/>', ""]
        - ['<cvParam cvRef="PSI-MS" accession="MS:1001985" name="Ascore" value="1:31.5:3:true"/> … false"/>', ""]
        - ['<cvParam cvRef="PSI-MS" accession="MS:1001985" name="Ascore" value="2:1000:5:true"/>', ""]
        - ['accession="MS:1002635" name="proteogenomics search"', 'accession="MS:1002495" name="no special processing"']
      pass: <cvParam cvRef="PSI-MS" accession="MS:1002495" name="no special processing"/>
      fail: ""
      answers: {special-processing: none}
      fixed: <cvParam cvRef="PSI-MS" accession="MS:1002495" name="no special processing"/>
      # An item has a term of peptide-level scoring.
      near_miss:
        - ['<cvParam cvRef="PSI-MS" accession="MS:1002495" name="no special processing"/>', ""]
        - - '</SpectrumIdentificationItem>'
          - '<cvParam cvRef="PSI-MS" accession="MS:1002520" name="peptide group ID" value="1"/></SpectrumIdentificationItem>'

  - id: special-processing-misplaced
    about: A de novo or spectral library search is named in SearchType.
    level: MUST
    since: "1.2"
    source: {document: core-1.3.0, section: 4.3}
    at: SpectrumIdentificationProtocol
    each:
      - {when: {lacks: "SearchType/MS:1001010"}, forbid: "AdditionalSearchParams/MS:1001010"}
      - {when: {lacks: "SearchType/MS:1001031"}, forbid: "AdditionalSearchParams/MS:1001031"}
    message: "The protocol '{id}' has {found} in AdditionalSearchParams."
    hint: Make it the term of SearchType.
    examples:
      base: phospho.mzid
      given: [['accession="MS:1001083" name="ms-ms search"', 'accession="MS:1001031" name="spectral library search"']]
      pass: |
        <cvParam cvRef="PSI-MS" accession="MS:1001031" name="spectral library search"/>
        </SearchType>
        <AdditionalSearchParams>
      fail: |
        <cvParam cvRef="PSI-MS" accession="MS:1001083" name="ms-ms search"/>
        </SearchType>
        <AdditionalSearchParams>
        <cvParam cvRef="PSI-MS" accession="MS:1001031" name="spectral library search"/>

  - id: special-processing-contradicted
    about: '"No special processing" does not stand beside a term for special processing.'
    level: SHOULD
    since: "1.2"
    source: {document: core-1.3.0, section: 4.3}
    at: SpectrumIdentificationProtocol
    when: {has: {term: *none, in: AdditionalSearchParams}}
    forbid: [{term: *processing, in: AdditionalSearchParams}, {term: *search-types, in: SearchType}]
    message: "The protocol '{id}' says that there was no special processing, yet has {found}."
    hint: Remove MS:1002495 (no special processing).
    examples:
      pass: <cvParam cvRef="PSI-MS" accession="MS:1002494" name="crosslinking search"/>
      fail: |
        <cvParam cvRef="PSI-MS" accession="MS:1002494" name="crosslinking search"/>
        <cvParam cvRef="PSI-MS" accession="MS:1002495" name="no special processing"/>

  - id: no-threshold-fails
    about: Where "no threshold" is the only threshold, everything that it governs passes.
    level: MUST
    source: {document: core-1.3.0, section: [5.2.1, 7.4]}
    when: *no-threshold
    each:
      - at: SpectrumIdentificationItem
        forbid: *fails
      - at: ProteinDetectionHypothesis
        when: {<<: *no-threshold, not: *second-level}
        forbid: *fails
      - at: ProteinAmbiguityGroup
        when: {<<: *no-threshold, version: ["1.2", "1.3"]}
        forbid: {equals: {"MS:1002415": "false"}}
    message: "The {element} '{id}' is marked as failing, but its protocol says that there was no threshold."
    cause: "The protocol says that there was no threshold, but some of what it governs is marked as failing."
    hint: >-
      Something decided what fails. State it in the protocol's Threshold in place of MS:1001494 (no
      threshold): by its term, such as an FDR, or else in a userParam. Leave the verdicts as they are.
    repair:
      about: >-
        It asks for the cut-off. Where something passes, it suggests saying in free text that the
        cut-off is not stated. Only the answer 'none' changes a verdict.
      use: thresholds
      asks: true
    examples:
      pass: peptide_ref="stub1" rank="1" passThreshold="true"
      fail: peptide_ref="stub1" rank="1" passThreshold="false"
      fixed: <userParam name="threshold not stated"/>
      # Nothing passes, so "no threshold" may be the true half.
      near_miss:
        - ['"stub1" rank="1" passThreshold="true"', '"stub1" rank="1" passThreshold="false"']
        - ['"stub2" rank="1" passThreshold="true"', '"stub2" rank="1" passThreshold="false"']

  - id: no-threshold-non-leading
    about: >-
      With no threshold, the non-leading proteins of a passing group pass too. Section 7.4 demands
      it, and section 5.2.1 allows a second level of thresholds there.
    level: SHOULD
    since: "1.2"
    source: {document: core-1.3.0, section: [5.2.1, 7.4]}
    at: ProteinDetectionHypothesis
    when: {<<: *no-threshold, all: [*second-level]}
    forbid: *fails
    message: "The non-leading hypothesis '{id}' is marked as failing, but its protocol says that there was no threshold."
    cause: "Non-leading hypotheses are marked as failing, but the protocol says that there was no threshold."
    hint: If proteins within a group were judged by a criterion of their own, state it in the protocol's Threshold.
    examples:
      given:
        - - <ProteinDetectionProtocol id="pdp" … </Threshold>
          - >-
            <ProteinDetectionProtocol id="pdp" analysisSoftware_ref="sw"><Threshold>
            <cvParam cvRef="PSI-MS" accession="MS:1001494" name="no threshold"/></Threshold>
      pass: dBSequence_ref="db_P10003" passThreshold="true"
      fail: dBSequence_ref="db_P10003" passThreshold="false"

  - id: filter-empty
    about: A database filter includes or excludes something.
    level: MUST
    source: {document: core-1.3.0, section: [6.19, "6.30"]}
    at: Filter
    require: {has: [Include, Exclude]}
    message: This Filter has neither Include nor Exclude.
    hint: Say what it lets through or keeps out. If nothing was filtered, leave the Filter out.
    repair:
      about: The Filter is dropped, unless its type has a value or free text.
      use: empty-filters
    examples:
      given:
        - - </Threshold>
          - >-
            </Threshold><DatabaseFilters><Filter><FilterType>
            <cvParam cvRef="PSI-MS" accession="MS:1001020" name="DB filter taxonomy"/></FilterType>
            <Include> <cvParam cvRef="PSI-MS" accession="MS:1001467" name="taxonomy: NCBI TaxID" value="562"/> </Include>
            </Filter></DatabaseFilters>
      pass: |
        <Include>
          <cvParam cvRef="PSI-MS" accession="MS:1001467" name="taxonomy: NCBI TaxID" value="562"/>
        </Include>
      fail: ""
      fixed: |
        </Threshold></SpectrumIdentificationProtocol>
        … </Threshold></SpectrumIdentificationProtocol>
      # The value of its type may be what it filters by.
      near_miss:
        - ['<Include> … </Include>', ""]
        - ['name="DB filter taxonomy"', 'name="DB filter taxonomy" value="Mus"']

  - id: mass-table-ref-missing
    about: Where a protocol has several mass tables, each item says which one it was calculated with.
    level: SHOULD
    source: {document: core-1.3.0, section: 6.75}
    at: SpectrumIdentificationItem
    when: {protocol: {count: {of: MassTable, min: 2}}, has: "@calculatedMassToCharge"}
    require: "@massTable_ref"
    message: "The item '{id}' has no massTable_ref, and its protocol has several mass tables."
    hint: Name the MassTable from which calculatedMassToCharge was worked out.
    examples:
      base: phospho.mzid
      given:
        - ["</Enzymes>", '</Enzymes><MassTable id="light" msLevel="1 2"/><MassTable id="heavy" msLevel="1 2"/>']
        - ['id="i_phos"', 'id="i_phos" massTable_ref="light"']
        - ['id="i_cam"', 'id="i_cam" massTable_ref="light"']
        - ['id="i_cam_ox"', 'id="i_cam_ox" massTable_ref="light"']
      pass: <SpectrumIdentificationItem id="i_phos" massTable_ref="light"
      fail: <SpectrumIdentificationItem id="i_phos"

  - id: sequences-searched-missing
    about: A list from a database search says how many sequences were searched.
    level: SHOULD
    shown_as: info
    source: {document: core-1.3.0, section: 6.77}
    at: SpectrumIdentificationList
    when: {protocol: *with-proteins}
    require: "@numSequencesSearched"
    message: "The list '{id}' has no numSequencesSearched."
    hint: Give the number of database sequences that were searched.
    examples:
      pass: <SpectrumIdentificationList id="list_ms2" numSequencesSearched="4">
      fail: <SpectrumIdentificationList id="list_ms2">

  - id: rank-below-one
    about: The best match of a spectrum has rank 1. Rank 0 is for peptide mass fingerprints.
    level: SHOULD
    source: {document: core-1.3.0, section: 6.75}
    at: SpectrumIdentificationItem
    when: {protocol: {lacks: ["SearchType/MS:1001081", "SearchType/MS:1001584"]}}
    compare: {value: "@rank", at_least: 1}
    once: true
    message: "The item '{id}' has rank {value}, and ranks count from 1."
    hint: >-
      If ranks count from 0, add 1 to every rank in the file. If 0 is a placeholder, export the real
      ranks. Readers take rank 1 to be the best.
    examples:
      pass: peptide_ref="lin" rank="1"
      fail: peptide_ref="lin" rank="0"

  - id: fractionation-undeclared
    about: Where several lists feed one protein list, their protocols declare pre-fractionation.
    level: SHOULD
    since: "1.2"
    source: {document: core-1.3.0, section: 5.2.5}
    check: workflows.fractions
    message: "{count} lists feed one protein list, and the protocol '{id}' declares no pre-fractionation."
    hint: >-
      If the lists are fractions of one sample, add MS:1002493 (sample pre-fractionation) to
      AdditionalSearchParams. If one run was split for searching, write one list.
    examples:
      given:
        - &no-parent ['<cvParam cvRef="PSI-MS" accession="MS:1003332" name="identification based on multiple spectra" value="7:P"/> … value="7:1E-08"/>', ""]
        - *no-parent
        - &no-child ['<cvParam cvRef="PSI-MS" accession="MS:1003332" name="identification based on multiple spectra" value="7:C"/>', ""]
        - *no-child
        - - '</AdditionalSearchParams> … </AdditionalSearchParams>'
          - >-
            <cvParam cvRef="PSI-MS" accession="MS:1002493" name="sample pre-fractionation"/></AdditionalSearchParams> …
            <cvParam cvRef="PSI-MS" accession="MS:1002493" name="sample pre-fractionation"/></AdditionalSearchParams>
      pass: <cvParam cvRef="PSI-MS" accession="MS:1002493" name="sample pre-fractionation"/>
      fail: ""

  - id: consensus-score-repeated
    about: Under consensus scoring, an item has each type of score once.
    level: SHOULD
    since: "1.2"
    source: {document: core-1.3.0, section: 5.2.4}
    check: workflows.score-repeated
    message: "The item '{id}' has {field} {count} times."
    hint: Keep the best score of each type.
    examples:
      base: phospho.mzid
      given: [['accession="MS:1002635" name="proteogenomics search"', 'accession="MS:1002492" name="consensus scoring"']]
      pass: <cvParam cvRef="PSI-MS" accession="MS:1001171" name="Mascot:score" value="47.8"/>
      fail: |
        <cvParam cvRef="PSI-MS" accession="MS:1001171" name="Mascot:score" value="47.8"/>
        <cvParam cvRef="PSI-MS" accession="MS:1001171" name="Mascot:score" value="41.2"/>

  - id: sample-ref-missing
    about: Where a file describes several samples, each item says which one it is from.
    level: SHOULD
    shown_as: info
    source: {document: core-1.3.0, section: 6.75}
    check: workflows.no-sample
    once: true
    message: "The file describes {count} samples, and the item '{id}' has no sample_ref."
    hint: Name the Sample on each item, unless they were measured as one mixture.
    examples:
      given: [["</AnalysisSoftwareList>", '</AnalysisSoftwareList><AnalysisSampleCollection><Sample id="treated"/></AnalysisSampleCollection>']]
      pass: <Sample id="treated"/>
      fail: <Sample id="treated"/><Sample id="control"/>
