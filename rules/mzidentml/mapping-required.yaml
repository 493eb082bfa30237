# The terms that each element must or should have: the PSI's mapping files with cv/mapping.yaml
# applied. A test holds the two together.
rules_version: 1
acts: exporter
base: annotated.mzid
define:
  - &has "{element} {problem}. It has {found}."
rules:
  - id: software-name-term
    about: The software is named by a term for analysis software.
    level: MUST
    source: {document: core-1.3.0, section: 6.70}
    at: SoftwareName
    terms: {any_of: [{child_of: "MS:1001456"}, "MS:1000799"], or_free_text: true}
    message: *has
    hint: >-
      Find the term of the program itself with `xlvalidate cv search`. If it has none, write <cvParam
      cvRef="PSI-MS" accession="MS:1000799" name="custom unreleased software tool" value="its name"/>.
    repair:
      about: >-
        It asks for the program, and suggests the term of that name, or else the name as free text.
      use: software-term
      asks: true
    examples:
      pass: accession="MS:1002544" name="xi"
      fail: accession="MS:1000531" name="software"
      fixed: accession="MS:1002544" name="xi"
      # The term says something, which is not ours to replace.
      near_miss: 'accession="MS:1001062" name="Mascot MGF format"'

  - id: contact-role-term
    about: The role of a contact is a role type.
    level: MUST
    source: {document: core-1.3.0, section: 6.61}
    at: ContactRole/Role
    terms: {any_of: [{child_of: "MS:1001266"}]}
    message: *has
    hint: Use a role such as MS:1001271 (researcher) or MS:1001267 (software vendor).
    examples:
      pass: accession="MS:1001271" name="researcher"
      fail: accession="MS:1000586" name="contact name"

  - id: person-contact-term
    about: A Person has an address, an e-mail address, a URL, an affiliation or a telephone number.
    level: SHOULD
    source: {document: core-1.3.0, section: 6.53}
    at: Person
    terms:
      any_of:
        - {term: ["MS:1000587", "MS:1000588", "MS:1000589", "MS:1000590"]}
        - {term: ["MS:1001755", "MS:1001756", "MS:1001757"]}
      allows:
        - {child_of: "MS:1000585"}
    message: This Person has no term that says how to reach them.
    hint: Add MS:1000589 (contact email), or an address, a URL or a telephone number.
    examples:
      pass: <cvParam cvRef="PSI-MS" accession="MS:1000589" name="contact email" value="submitter@example.org"/>
      fail: <userParam name="note"/>

  - id: organization-contact-term
    about: >-
      An Organization has a contact name, an address, an e-mail address, a URL or a telephone
      number.
    level: SHOULD
    source: {document: core-1.3.0, section: 6.45}
    at: Organization
    terms:
      any_of:
        - {term: ["MS:1000586", "MS:1000587", "MS:1000588", "MS:1000589"]}
        - {term: ["MS:1001755", "MS:1001756", "MS:1001757"]}
      allows:
        - {child_of: "MS:1000585"}
    message: This Organization has no term that says how to reach it.
    hint: >-
      Add MS:1000586 (contact name), MS:1000588 (contact URL), or an address or a telephone number.
    examples:
      pass: <cvParam cvRef="PSI-MS" accession="MS:1000588" name="contact URL" value="https://example.org/lab"/>
      fail: <userParam name="note"/>

  - id: search-type-term
    about: SearchType names a type of search.
    level: MUST
    source: {document: core-1.3.0, section: 6.66}
    at: SearchType
    terms:
      any_of:
        - {term: "MS:1001083", repeatable: false}
        - {term: "MS:1001081", repeatable: false}
        - {term: "MS:1001082", repeatable: false}
        - {term: "MS:1001010", repeatable: false}
        - {term: "MS:1001031", repeatable: false}
        - {term: "MS:1001584", repeatable: false}
        - "MS:1002755"
      or_free_text: true
    by_version:
      "1.1":
        terms: {any_of: [{child_of: "MS:1001080"}, "MS:1002755"], or_free_text: true}
    message: *has
    hint: >-
      Most searches are MS:1001083 (ms-ms search). Special processing, such as a crosslinking
      search, goes in AdditionalSearchParams.
    examples:
      pass: accession="MS:1001083" name="ms-ms search"
      fail: accession="MS:1001211" name="parent mass type mono"

  - id: search-modification-term
    about: A SearchModification says by a term which modification it is.
    level: MUST
    source: {document: core-1.3.0, section: 6.65}
    at: SearchModification
    terms:
      any_of:
        - {child_of: "UNIMOD:0", repeatable: false}
        - {child_of: "MOD:00000", repeatable: false}
        - {term: "MS:1001460", repeatable: false}
        - {child_of: "XLMOD:00004", repeatable: false}
        - {child_of: "XLMOD:00002", repeatable: false}
        - {term: "MS:1002509", repeatable: false}
        - {term: "MS:1002510", repeatable: false}
        - "MS:1003346"
      allows:
        - &details {child_of: "MS:1001471"}
        - &places {term: ["MS:1001189", "MS:1001190", "MS:1002057", "MS:1002058", "MS:1002504"]}
    by_version:
      "1.1":
        terms:
          any_of:
            - {child_of: ["UNIMOD:0", "MOD:00000", "MS:1001471", "XLMOD:00004", "XLMOD:00002"]}
            - {term: ["MS:1002509", "MS:1002510", "MS:1003346"]}
          allows: [*details, *places]
    hint: >-
      Give one Unimod term, or one XLMOD term for a crosslinker. Where there is none, write
      MS:1001460 (unknown modification).
    examples:
      pass: <cvParam cvRef="UNIMOD" accession="UNIMOD:1" name="Acetyl"/>
      fail: <cvParam cvRef="PSI-MS" accession="MS:1001524" name="fragment neutral loss" value="0" unitCvRef="UO" unitAccession="UO:0000221"/>

  - id: specificity-term
    about: SpecificityRules holds one specificity rule.
    level: MUST
    source: {document: core-1.3.0, section: 6.72}
    at: SpecificityRules
    terms: {any_of: [{child_of: "MS:1001056", repeatable: false}]}
    hint: >-
      Name one terminus of the peptide or the protein, and write a further SearchModification for
      each other one.
    examples:
      pass: <cvParam cvRef="PSI-MS" accession="MS:1002057" name="modification specificity protein N-term"/>
      fail: <cvParam cvRef="PSI-MS" accession="MS:1002057" name="modification specificity protein N-term"/><cvParam cvRef="PSI-MS" accession="MS:1001189" name="modification specificity peptide N-term"/>

  - id: tolerance-terms
    about: A tolerance has one plus value and one minus value.
    level: MUST
    source: {document: core-1.3.0, section: [6.35, 6.47]}
    at: [ParentTolerance, FragmentTolerance]
    terms:
      all_of:
        - {term: "MS:1001412", repeatable: false}
        - {term: "MS:1001413", repeatable: false}
    hint: Write each of the two once, also when they are equal.
    examples:
      pass: accession="MS:1001413" name="search tolerance minus value"
      fail: accession="MS:1001412" name="search tolerance plus value"

  - id: search-threshold-term
    about: The Threshold of a search names a score or a statistic, or says that there is no threshold.
    level: MUST
    source: {document: core-1.3.0, section: [4.2, 6.83]}
    at: SpectrumIdentificationProtocol/Threshold
    terms:
      any_of:
        - "MS:1001494"
        - {child_of: ["MS:1001153", "MS:1001302", "MS:1002105", "MS:1002363", "MS:1002484"]}
        - {child_of: ["MS:1002573", "MS:1002701", "MS:1002703", "MS:1002347", "MS:1002358"]}
      allows:
        - {child_of: ["MS:1001060", "MS:1002555"]}
        - "MS:1002380"
      or_free_text: true
    message: "The Threshold of {id} names no score or statistic for matches or peptides. It has {found}."
    hint: >-
      Name what the matches were filtered by, such as MS:1002350 (PSM-level global FDR). Write
      MS:1001494 (no threshold) only if they were not filtered.
    examples:
      pass: accession="MS:1002350" name="PSM-level global FDR"
      fail: accession="MS:1002557" name="D-Score threshold"

  - id: detection-threshold-term
    about: >-
      The Threshold of protein detection names a score or a statistic, or says that there is no
      threshold.
    level: MUST
    source: {document: core-1.3.0, section: [4.2, 6.83]}
    at: ProteinDetectionProtocol/Threshold
    terms:
      any_of:
        - "MS:1001494"
        - {child_of: ["MS:1001153", "MS:1001302", "MS:1002105", "MS:1002572", "MS:1002706"]}
        - {child_of: ["MS:1002482", "MS:1002664", "MS:1002705", "MS:1001116"]}
        - {child_of: ["MS:1002348", "MS:1002701", "MS:1002347"]}
      allows:
        - {child_of: ["MS:1002485", "MS:1002555"]}
      or_free_text: true
    message: "The Threshold of {id} names no score or statistic for proteins. It has {found}."
    hint: >-
      Name what the proteins were filtered by, such as MS:1001447 (prot:FDR threshold). Write
      MS:1001494 (no threshold) only if they were not filtered.
    examples:
      pass: accession="MS:1001447" name="prot:FDR threshold"
      fail: accession="MS:1002557" name="D-Score threshold"

  - id: filter-type-term
    about: FilterType names a type of database filter.
    level: MUST
    source: {document: core-1.3.0, section: 6.31}
    at: FilterType
    terms: {any_of: [{child_of: "MS:1001511"}], or_free_text: true}
    message: *has
    hint: >-
      Name the type here, such as MS:1001020 (DB filter taxonomy), and its values in Include or
      Exclude.
    examples:
      pass: accession="MS:1001020" name="DB filter taxonomy"
      fail: accession="MS:1001073" name="database type amino acid"

  - id: translation-table-term
    about: A TranslationTable has the table, its start codons or its description.
    level: MUST
    source: {document: core-1.3.0, section: 6.84}
    at: TranslationTable
    terms:
      any_of:
        - {term: "MS:1001025", repeatable: false}
        - {term: "MS:1001410", repeatable: false}
        - {term: "MS:1001423", repeatable: false}
    hint: Give each of the three at most once, and at least one of them.
    examples:
      given:
        - - </DatabaseFilters>
          - >-
            </DatabaseFilters><DatabaseTranslation frames="1"><TranslationTable id="table">
            <cvParam cvRef="PSI-MS" accession="MS:1001423" name="translation table description" value="https://example.org/table"/>
            </TranslationTable></DatabaseTranslation>
      pass: <cvParam cvRef="PSI-MS" accession="MS:1001423" name="translation table description" value="https://example.org/table"/>
      fail: ''

  - id: source-format-term
    about: The format of a SourceFile is an intermediate analysis format.
    level: MUST
    source: {document: core-1.3.0, section: 6.29}
    at: SourceFile/FileFormat
    terms: {any_of: [{child_of: "MS:1001040", repeatable: false}]}
    message: *has
    hint: >-
      A SourceFile is the search engine's own output. A peak list is a SpectraData, and a FASTA file
      a SearchDatabase.
    examples:
      pass: accession="MS:1001421" name="pepXML format"
      fail: accession="MS:1001348" name="FASTA format"

  - id: database-format-term
    about: >-
      The format of a SearchDatabase is a database format, unless it is the placeholder of a de novo
      search.
    level: MUST
    source: {document: core-1.3.0, section: 6.29}
    at: SearchDatabase/FileFormat
    terms: {any_of: [{child_of: "MS:1001347"}]}
    when_file: {lacks: "MS:1001010"}
    message: *has
    hint: Name the format of the database, such as MS:1001348 (FASTA format).
    examples:
      pass: accession="MS:1001348" name="FASTA format"
      fail: accession="MS:1001421" name="pepXML format"

  - id: spectra-format-term
    about: The format of a SpectraData is a format for mass spectra.
    level: MUST
    source: {document: core-1.3.0, section: 6.29}
    at: SpectraData/FileFormat
    terms: {any_of: [{child_of: "MS:1000560"}]}
    message: *has
    hint: >-
      Name the format of the peak list, such as MS:1001062 (Mascot MGF format) or MS:1000584 (mzML
      format).
    examples:
      pass: accession="MS:1001062" name="Mascot MGF format"
      fail: accession="MS:1001348" name="FASTA format"

  - id: spectrum-id-format-term
    about: SpectrumIDFormat names a format of spectrum ids.
    level: MUST
    source: {document: core-1.3.0, section: 6.80}
    at: SpectrumIDFormat
    terms:
      one_of:
        - {child_of: "MS:1000767", repeatable: false}
        - {child_of: "MS:1001529", repeatable: false}
        - {child_of: "MS:1002646", repeatable: false}
    message: *has
    hint: >-
      For MGF that is MS:1000774 (multiple peak list nativeID format), and for mzML MS:1001530 (mzML
      unique identifier).
    examples:
      pass: accession="MS:1000774" name="multiple peak list nativeID format"
      fail: accession="MS:1001062" name="Mascot MGF format"

  - id: measure-term
    about: A Measure is the m/z, the intensity or the m/z error of product ions.
    level: MUST
    source: {document: core-1.3.0, section: 6.42}
    at: Measure
    terms:
      any_of:
        - {term: "MS:1001225", repeatable: false}
        - {term: "MS:1001226", repeatable: false}
        - {term: "MS:1001227", repeatable: false}
    message: *has
    hint: Write one Measure for each of these that the FragmentArrays report.
    examples:
      pass: accession="MS:1001225" name="product ion m/z"
      fail: accession="MS:1000744" name="selected ion m/z"

  - id: item-engine-score-term
    about: >-
      With peptide-level or localisation scoring, each item has a search engine score or a
      localisation term.
    level: MUST
    source: {document: core-1.3.0, section: 4.2}
    at: SpectrumIdentificationItem
    terms:
      any_of:
        - {child_of: ["MS:1001143", "MS:1001968", "MS:1002538", "MS:1002549", "MS:1002555"]}
    when:
      protocol: {has: ["AdditionalSearchParams/MS:1002490", "AdditionalSearchParams/MS:1002491"]}
    since: "1.2"
    # The crosslinking extension says that no term is demanded of every item.
    at_most: {"1.3": SHOULD}
    message: "The item {id} has no search engine score, though its protocol declares peptide-level or localisation scoring."
    hint: >-
      Write the search engine's score as a term under MS:1001143, which `xlvalidate cv search`
      finds.
    cause: Items have no search engine score, which peptide-level or localisation scoring needs.
    reworded:
      when_file:
        lacks:
          in: SpectrumIdentificationItem
          term: ["MS:1002520", "MS:1001868", "MS:1002380"]
          child_of: ["MS:1002358", "MS:1002703", "MS:1001968", "MS:1002538", "MS:1002549"]
      hint: >-
        No item has a peptide-level or localisation score. So remove that declaration (MS:1002490 or
        MS:1002491) from the protocol, or write the search engine's score as a term under MS:1001143.
    examples:
      base: complete.mzid
      pass: accession="MS:1002545" name="xi:score" value="21.5"
      fail: accession="MS:1002354" name="PSM-level q-value" value="0.001"
