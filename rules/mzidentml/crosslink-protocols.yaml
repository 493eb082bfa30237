# How a crosslinking search is declared.
rules_version: 1
acts: exporter
at_most: {"1.1": SHOULD}
define:
  - &before-extension {"1.2": SHOULD}
  - &as-in-1-2 {"1.1": &old {source: {document: core-1.2.0, section: 5.2.9}}, "1.2": *old}
  - &crosslinking {has: "AdditionalSearchParams/MS:1002494"}
  - &ends ["MS:1002509", "MS:1002510"]
  - &reagent {prefix: [XLMOD, UNIMOD, MOD], term: "MS:1001460"}
rules:
  - id: crosslink-search-undeclared
    about: A protocol whose list holds crosslinks, looplinks or stubs says "crosslinking search".
    level: MUST
    source: {document: crosslinking-1.0.0, section: 3.2.1}
    by_version: *as-in-1-2
    check: link-searches.undeclared
    message: "The list of protocol '{id}' holds {holds}, but it declares no crosslinking search."
    hint: Add MS:1002494, "crosslinking search", to its AdditionalSearchParams.
    repair:
      about: The term is added, in place of any "no special processing".
      use: crosslinking-search
    examples:
      pass: <cvParam cvRef="PSI-MS" accession="MS:1002494" name="crosslinking search"/>
      fail: ""
      fixed: |
        <cvParam cvRef="PSI-MS" accession="MS:1002494" name="crosslinking search"/>
        </AdditionalSearchParams>
      # The term is there, under its former name.
      near_miss: '<cvParam cvRef="PSI-MS" accession="MS:1002494" name="cross-linking search"/>'

  - id: noncovalent-search-undeclared
    about: A protocol whose list holds noncovalent pairs says that it searched for them.
    level: MUST
    at_most: *before-extension
    source: {document: crosslinking-1.0.0, section: 3.2.1}
    check: link-searches.undeclared-noncovalent
    message: "The list of protocol '{id}' holds noncovalent pairs, but it declares no such search."
    hint: Add MS:1003330, "noncovalently associated peptides search", to its AdditionalSearchParams.
    repair:
      about: The term is added.
      use: noncovalent-search
    examples:
      pass: <cvParam cvRef="PSI-MS" accession="MS:1003330" name="noncovalently associated peptides search"/>
      fail: ""
      fixed: <cvParam cvRef="PSI-MS" accession="MS:1003330" name="noncovalently associated peptides search"/>
      # The search of single peptides lacks the term, and has no such pair.
      near_miss:
        - ['<SpectrumIdentificationProtocol id="ms3"', '<SpectrumIdentificationProtocol name="noncovalent" id="ms3"']

  - id: crosslink-search-tolerances
    about: A crosslinking protocol gives its fragment and parent tolerances.
    level: SHOULD
    source: {document: crosslinking-1.0.0, section: 3.2}
    at: SpectrumIdentificationProtocol
    when: *crosslinking
    require: [FragmentTolerance, ParentTolerance]
    message: "The crosslinking protocol '{id}' has no {missing}."
    hint: Give both tolerances, so that others can annotate the spectra again.
    repair:
      about: It asks for each tolerance that is missing, and suggests none.
      use: tolerances
      asks: true
    examples:
      pass: <FragmentTolerance> … </FragmentTolerance>
      fail: ""
      answers: {fragment-tolerance: 0.02 Da}
      fixed: minus value" value="0.02" unitCvRef="UO" unitAccession="UO:0000221" unitName="dalton"/>
      # Nothing in the file shows the tolerance.
      near_miss:
        - ['<FragmentTolerance> … </FragmentTolerance>', ""]

  - id: crosslink-search-ions
    about: A crosslinking protocol names the ion series that were searched.
    level: SHOULD
    source: {document: crosslinking-1.0.0, section: 3.2.1}
    at: AdditionalSearchParams
    when: {has: "MS:1002494"}
    require: {child_of: ["MS:1002473", "MS:1001066"]}
    message: "The crosslinking protocol '{id}' names no ion series."
    hint: 'Add those that were searched, such as MS:1001118 "param: b ion" and MS:1001262 "param: y ion".'
    repair:
      about: It asks for the series, and suggests none.
      use: ion-series
      asks: true
    examples:
      pass: |
        <cvParam cvRef="PSI-MS" accession="MS:1001118" name="param: b ion"/>
        <cvParam cvRef="PSI-MS" accession="MS:1001262" name="param: y ion"/>
      fail: ""
      answers: {ion-series: "c, z+1"}
      fixed: |
        <cvParam cvRef="PSI-MS" accession="MS:1001119" name="param: c ion"/>
        <cvParam cvRef="PSI-MS" accession="MS:1001408" name="param: z+1 ion"/>
      # The ions that were found do not show all that were searched.
      near_miss: ""

  - id: crosslink-fdr-separation
    about: A crosslinking protocol says whether self and heteromeric links had an FDR each.
    level: SHOULD
    since: "1.3"
    source: {document: crosslinking-1.0.0, section: [3.2.1, 4.4]}
    at: AdditionalSearchParams
    each:
      - when: {has: "MS:1002494"}
        require: "MS:1003343"
        message: "Protocol '{id}' does not say whether self and heteromeric links had an FDR each."
      - pattern: {value: "MS:1003343", type: boolean}
        message: "Whether self and heteromeric links had an FDR each is '{value}', not true or false."
    hint: Write MS:1003343 in AdditionalSearchParams, with the value true or false.
    examples:
      pass: heteromeric crosslinks" value="true"/>
      fail: heteromeric crosslinks"/>

  - id: reagent-undeclared
    about: A protocol declares each reagent that its links use, by a donor and an acceptor.
    level: SHOULD
    source: {document: crosslinking-1.0.0, section: 3.2.2}
    by_version: *as-in-1-2
    each:
      - check: link-searches.undeclared-reagent
        message: "The list of protocol '{id}' holds links by {reagent}, which it does not declare."
      - check: reagents.one-ended
        message: "The {role} SearchModification with the value '{value}' has no {missing} with that value."
    hint: >-
      For each reagent, write a SearchModification with "crosslink donor" (MS:1002509) and one with
      "crosslink acceptor" (MS:1002510), and give them the same value.
    examples:
      base: labelled.mzid
      pass: <SearchModification fixedMod="false" massDelta="0" … </SearchModification>
      fail: ""

  - id: reagent-value
    about: The donors and acceptors of one reagent share a value that no other reagent has.
    level: MUST
    at_most: *before-extension
    source: {document: crosslinking-1.0.0, section: [3.2.2, 6]}
    each:
      - check: reagents.values-differ
        message: "The donor and the acceptor of {reagent} have no value in common: {values}."
      - check: reagents.value-shared
        message: "The value '{value}' stands on two reagents: {reagents}."
      - at: SearchModification
        pattern: {value: {term: *ends}, regex: '(?s)\s*\S.*'}
        message: "{field} has no value in this SearchModification."
    hint: Give all donors and acceptors of one reagent one value, and each reagent another.
    examples:
      pass: name="crosslink acceptor" value="0"/>
      fail: name="crosslink acceptor" value="5"/>

  - id: reagent-term
    about: A searched donor or acceptor names its reagent by a term.
    level: MUST
    at_most: *before-extension
    source: {document: crosslinking-1.0.0, section: 3.2.2}
    at: SearchModification
    when: {has: *ends}
    require: *reagent
    message: This donor or acceptor SearchModification does not name its reagent.
    hint: Add the reagent's XLMOD or Unimod term. Here, unlike on a peptide, both ends have it.
    repair:
      about: It gets the reagent that the other ends with its value name. If none does, it asks.
      use: searched-reagents
      asks: true
    examples:
      pass: |
        <cvParam cvRef="XLMOD" accession="XLMOD:02000" name="BS3"/>
        <cvParam cvRef="PSI-MS" accession="MS:1002510" name="crosslink acceptor" value="0"/>
      fail: <cvParam cvRef="PSI-MS" accession="MS:1002510" name="crosslink acceptor" value="0"/>
      fixed: |
        <cvParam cvRef="PSI-MS" accession="MS:1002510" name="crosslink acceptor" value="0"/>
        <cvParam cvRef="XLMOD" accession="XLMOD:02000" name="BS3"/>
      # The donor with its value has the term of BS3, and the mass of another reagent.
      near_miss:
        - ['massDelta="138.06808"', 'massDelta="142.093187"']
        - - >-
            <cvParam cvRef="XLMOD" accession="XLMOD:02000" name="BS3"/>
            <cvParam cvRef="PSI-MS" accession="MS:1002510"
          - <cvParam cvRef="PSI-MS" accession="MS:1002510"

  - id: reagent-both-ends
    about: A SearchModification is a donor or an acceptor, not both.
    level: MUST
    at_most: *before-extension
    source: {document: crosslinking-1.0.0, section: 3.2.2}
    at: SearchModification
    when: {has: "MS:1002509"}
    forbid: "MS:1002510"
    message: This SearchModification is both a donor and an acceptor.
    hint: Write two, the donor with the reagent's mass and the acceptor with 0.
    examples:
      pass: name="crosslink donor" value="0"/>
      fail: |
        name="crosslink donor" value="0"/>
        <cvParam cvRef="PSI-MS" accession="MS:1002510" name="crosslink acceptor" value="0"/>

  - id: reagent-acceptor-mass
    about: A searched acceptor has a massDelta of 0.
    level: MUST
    at_most: *before-extension
    source: {document: crosslinking-1.0.0, section: 3.2.2}
    at: SearchModification
    when: {has: "MS:1002510", lacks: "MS:1002509"}
    each:
      - compare: {value: "@massDelta", at_least: -0.01, at_most: 0.01}
      - pattern: {value: "@massDelta", regex: '(?s)(?!\s*NaN\s*$).*'}
    message: "This SearchModification is an acceptor (MS:1002510), but its massDelta is {value}, not 0."
    hint: Only the donor carries the reagent's mass. If this is a donor, its accession is MS:1002509.
    repair:
      about: >-
        The mass becomes 0, where it only repeats that of the reagent's donor. An end that is a donor
        by its name too gets the donor's accession.
      use: searched-acceptor-mass
    examples:
      pass: <SearchModification fixedMod="false" massDelta="0" residues="K S T Y">
      fail: <SearchModification fixedMod="false" massDelta="138.06808" residues="K S T Y">
      fixed: <SearchModification fixedMod="false" massDelta="0" residues="K S T Y">
      # Each end has half of the reagent.
      near_miss:
        - ['massDelta="138.06808"', 'massDelta="69.03404"']
        - ['massDelta="0"', 'massDelta="69.03404"']

  - id: reagent-donor-mass
    about: A searched donor has its reagent's mass.
    level: MUST
    at_most: *before-extension
    source: {document: crosslinking-1.0.0, section: 3.2.2}
    check: link-masses.searched-donor-mass
    with: {daltons: 0.01}
    message: "This donor's massDelta is {mass}, but {term} adds {expected}."
    hint: >-
      Write the mass that the intact link adds, or name the reagent that was used. If this is an
      acceptor, its accession is MS:1002510. {split}
    examples:
      pass: <SearchModification fixedMod="false" massDelta="138.06808"
      fail: <SearchModification fixedMod="false" massDelta="156.07864"

  - id: cleavage-format
    about: A cleavage characteristic reads name:mass:partners, with one character as its name.
    level: MUST
    at_most: *before-extension
    source: {document: crosslinking-1.0.0, section: 3.2.2}
    at: [SearchModification, Modification]
    pattern:
      value: "MS:1003390"
      regex: '[^:]:[+-]?([0-9]+(\.[0-9]*)?|\.[0-9]+)([Ee][+-]?[0-9]+)?:[^:]+'
    message: "The cleavage characteristic '{value}' does not read name:mass:partners."
    hint: Write one character, the stub's mass, and the names of its partners, as in A:54.01056:ST.
    examples:
      pass: value="A:54.010565:ST"
      fail: value="Alkene:54.010565:ST"

  - id: cleavage-names
    about: A stub's name has one meaning per reagent, and each partner is a stub of that reagent.
    level: MUST
    at_most: *before-extension
    source: {document: crosslinking-1.0.0, section: 3.2.2}
    with: {daltons: 0.01}
    each:
      - check: reagents.stub-redefined
        message: "The stub '{stub}' has two masses in one reagent: {masses}."
      - check: reagents.stub-unknown
        message: "The stub '{stub}' pairs with {partners}, which this reagent does not have."
    hint: Give each stub of a reagent a name of its own, and pair it with those names only.
    examples:
      pass: value="A:54.010565:ST"
      fail: value="A:54.010565:SU"
