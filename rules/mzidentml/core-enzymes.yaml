# How the enzyme of a search is given.
rules_version: 1
acts: exporter
base: phospho.mzid
define:
  - &agent {child_of: "MS:1001045", in: EnzymeName}
  - &defined {any: [{has: *agent}, {matches: {SiteRegexp: '\S'}}]}
  - &source {document: core-1.3.0, section: 7.9}
rules:
  - id: enzyme-missed-cleavages
    about: An enzyme that cleaves at certain sites has missedCleavages.
    level: MUST
    source: {document: core-1.3.0, section: 6.24}
    at: Enzyme
    when:
      <<: *defined
      # NoEnzyme, no cleavage and unspecific cleavage.
      lacks: {term: ["MS:1001091", "MS:1001955", "MS:1001956"], in: EnzymeName}
    require: "@missedCleavages"
    message: "The enzyme '{id}' has no missedCleavages."
    hint: Give the number of missed cleavages that the search allowed.
    repair:
      about: It asks for the number. It suggests the most that any peptide has, if that is 2 or many have it.
      use: missed-cleavages
      asks: true
    examples:
      pass: <Enzyme id="enzyme" missedCleavages="1">
      fail: <Enzyme id="enzyme">
      answers: {missed-cleavages/Trypsin: 2}
      fixed: <Enzyme id="enzyme" missedCleavages="2">
      # One peptide does not show what the search allowed.
      near_miss: <Enzyme id="enzyme">

  - id: enzyme-undefined
    about: An enzyme is given by a term, or by a regular expression for its sites.
    level: MUST
    source: *source
    at: Enzyme
    require: *defined
    message: "The enzyme '{id}' has neither a term for a cleavage agent nor a SiteRegexp."
    hint: >-
      Put its term, such as MS:1001251 (Trypsin) or MS:1001956 (unspecific cleavage), in EnzymeName.
      For an enzyme that has no term, give SiteRegexp. A name in free text is not enough.
    repair:
      about: It asks for the enzyme, and suggests one by its name or by the ends of the peptides.
      use: enzyme
      asks: true
    examples:
      pass: <cvParam cvRef="PSI-MS" accession="MS:1001251" name="Trypsin"/>
      fail: <userParam name="Trypsin"/>
      fixed: |
        <userParam name="Trypsin"/>
        <cvParam cvRef="PSI-MS" accession="MS:1001251" name="Trypsin"/>
      # The name has a part that is no known enzyme.
      near_miss: '<userParam name="Trypsin+ProAlanase"/>'

  - id: enzyme-term-missing
    about: An enzyme whose SiteRegexp cuts where that of a term does, however it is spelled, is named by that term.
    level: SHOULD
    source: *source
    check: enzymes.unnamed
    message: "The enzyme '{id}' has no term, and its SiteRegexp {value} cuts where {terms} does."
    hint: If that is the enzyme, add its term in EnzymeName.
    repair:
      about: The term is added, where just one enzyme cuts as the SiteRegexp does.
      use: enzyme
    examples:
      given: [["<EnzymeName>", "<SiteRegexp>(?&lt;=[KR])(?!P)</SiteRegexp><EnzymeName>"]]
      pass: <cvParam cvRef="PSI-MS" accession="MS:1001251" name="Trypsin"/>
      fail: <userParam name="Trypsin"/>
      fixed: |
        <userParam name="Trypsin"/>
        <cvParam cvRef="PSI-MS" accession="MS:1001251" name="Trypsin"/>
      # Its name is that of another enzyme than its SiteRegexp.
      near_miss: '<userParam name="Chymotrypsin"/>'

  - id: enzymes-missing
    about: The protocol of a database search says which enzyme was applied, if any.
    level: SHOULD
    source: *source
    at: SpectrumIdentificationProtocol
    when: {lacks: {term: ["MS:1001010", "MS:1001031"], in: SearchType}}
    require: Enzymes
    message: "The protocol '{id}' has no Enzymes."
    hint: Name the enzyme. If there was none, use MS:1001956 (unspecific cleavage) or MS:1001955 (no cleavage).
    examples:
      pass: <Enzymes> … </Enzymes>
      fail: ""

  - id: no-enzyme-attributes
    about: A search with NoEnzyme has neither missedCleavages nor semiSpecific.
    level: SHOULD
    source: *source
    at: Enzyme
    when: {has: "EnzymeName/MS:1001091"}
    forbid: ["@missedCleavages", "@semiSpecific"]
    message: "The enzyme '{id}' is NoEnzyme, yet has {found}."
    hint: Leave that out, since it means nothing where any bond may be cut.
    examples:
      given:
        - ['accession="MS:1001251" name="Trypsin"', 'accession="MS:1001091" name="NoEnzyme"']
        - ['id="enzyme" missedCleavages="1"', 'id="enzyme"']
      pass: <Enzyme id="enzyme">
      fail: <Enzyme id="enzyme" missedCleavages="1">

  - id: enzyme-regexp
    about: A SiteRegexp is a Perl-compatible regular expression.
    level: SHOULD
    source: *source
    check: enzymes.regexp
    message: "The SiteRegexp '{value}' is not a regular expression: {problem}. {cause}"
    hint: Write the sites in PCRE, as (?<=[KR])(?!P) for trypsin.
    examples:
      given: [["<EnzymeName>", "<SiteRegexp>(?&lt;=[KR])(?!P)</SiteRegexp><EnzymeName>"]]
      pass: <SiteRegexp>(?&lt;=[KR])(?!P)</SiteRegexp>
      fail: <SiteRegexp>(?&lt;=[KR](?!P)</SiteRegexp>

  - id: enzyme-regexp-sites
    about: >-
      A SiteRegexp cuts somewhere, at the start of each match, and mostly where the enzyme of its
      term does. It is tried on every run of three residues.
    level: SHOULD
    source: *source
    each:
      - check: enzymes.nowhere
        message: "The SiteRegexp '{value}' matches no place in any protein. {cause}"
        hint: Write the sites in PCRE, with no spaces, as (?<=[KR])(?!P) for trypsin.
      - check: enzymes.consumes
        message: >-
          The SiteRegexp '{value}' cuts at the start of each match, but it is at their ends that
          {terms} cuts.
        hint: "If that is the enzyme, give its term, and write {right} or leave SiteRegexp out."
      - check: enzymes.other-enzyme
        message: "The SiteRegexp '{value}' cuts at other sites than {terms}, whose rule is {right}."
        hint: Keep the one that the search used, and correct or remove the other.
    examples:
      given: [["<EnzymeName>", "<SiteRegexp>(?&lt;=[KR])(?!P)</SiteRegexp><EnzymeName>"]]
      pass: <SiteRegexp>(?&lt;=[KR])(?!P)</SiteRegexp>
      fail: <SiteRegexp>(?&lt;=[kr])(?!P)</SiteRegexp>
