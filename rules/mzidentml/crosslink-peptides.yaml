# Link ends and stubs on peptides.
rules_version: 1
acts: exporter
at_most: {"1.1": SHOULD}
define:
  - &before-extension {"1.2": SHOULD}
  - &as-in-1-2 {"1.1": &old {source: {document: core-1.2.0, section: 5.2.9}}, "1.2": *old}
  - &ends {term: ["MS:1002509", "MS:1002510"]}
  - &donor {has: "MS:1002509", lacks: "MS:1002510"}
  - &acceptor {has: "MS:1002510", lacks: "MS:1002509"}
  - &reagent {prefix: [XLMOD, UNIMOD, MOD], term: "MS:1001460"}
rules:
  - id: crosslink-ends
    about: Each link value joins exactly two Modifications, one donor and one acceptor.
    level: MUST
    source: {document: crosslinking-1.0.0, section: 3.3}
    by_version: *as-in-1-2
    at: Peptide/Modification
    each:
      - group: {by: *ends, roles: {"MS:1002509": 1, "MS:1002510": 1}, label: the same value}
        message: "Link '{value}' needs one donor and one acceptor, but has {found}."
      - pattern: {value: *ends, regex: '(?s)\s*\S.*'}
        message: "{field} has no value, so it is joined to no other end."
      - when: {has: "MS:1002509"}
        forbid: "MS:1002510"
        message: This Modification is both a donor and an acceptor.
    hint: >-
      Give the two ends of each link a value that no other link has. A peptide that takes part in
      several links is written once for each; a monolink is neither donor nor acceptor.
    repair:
      about: >-
        A donor and an acceptor, alone in one peptide and with no partner, get one value.
      use: looplink-values
    examples:
      pass: name="crosslink acceptor" value="1"/>
      fail: name="crosslink acceptor" value="9"/>
      fixed_from:
        - ['name="crosslink donor" value="4"', 'name="crosslink donor" value=""']
        - ['name="crosslink acceptor" value="4"', 'name="crosslink acceptor" value=""']
      fixed: <Peptide id="loop"> … donor" value="4" … acceptor" value="4"
      # Both ends on one residue: a peptide that is linked to a copy of itself.
      near_miss:
        - ['name="crosslink donor" value="4"', 'name="crosslink donor" value=""']
        - ['name="crosslink acceptor" value="4"', 'name="crosslink acceptor" value=""']
        - ['<Modification location="10" residues="K"', '<Modification location="4" residues="K"']

  - id: crosslink-acceptor-mass
    about: An acceptor has a monoisotopicMassDelta of 0.
    level: MUST
    source: {document: crosslinking-1.0.0, section: 3.3}
    by_version: *as-in-1-2
    at: Peptide/Modification
    when: *acceptor
    each:
      - require: "@monoisotopicMassDelta"
        message: "The acceptor in peptide '{id}' has no monoisotopicMassDelta."
      - compare: {value: "@monoisotopicMassDelta", at_least: -0.01, at_most: 0.01}
        message: &not-0 "The acceptor in peptide '{id}' has the mass {value}, not 0."
      - pattern: {value: "@monoisotopicMassDelta", regex: '(?s)(?!\s*NaN\s*$).*'}
        message: *not-0
    hint: >-
      Write monoisotopicMassDelta="0", and see that the donor carries the whole of the reagent's
      mass.
    examples:
      pass: <Modification location="5" residues="K" monoisotopicMassDelta="0">
      fail: <Modification location="5" residues="K">

  - id: crosslink-donor-mass
    about: A donor has its reagent's mass as monoisotopicMassDelta.
    level: MUST
    source: {document: crosslinking-1.0.0, section: 3.3}
    by_version: *as-in-1-2
    with: {daltons: 0.01}
    each:
      - at: Peptide/Modification
        when: *donor
        require: "@monoisotopicMassDelta"
        message: "The donor in peptide '{id}' has no monoisotopicMassDelta."
      - check: link-masses.donor-mass
        message: "The donor in peptide '{id}' has the mass {mass}, but {term} adds {expected}."
        hint: Write the mass that the intact link adds, or name the reagent that was used. {split}
    hint: Write the mass that the intact link adds, or name the reagent that was used.
    examples:
      pass: <Modification location="5" residues="K" monoisotopicMassDelta="138.06808">
      fail: <Modification location="5" residues="K">

  - id: crosslink-donor-reagent
    about: A donor names its reagent by a term.
    level: MUST
    source: {document: crosslinking-1.0.0, section: 3.3}
    by_version: *as-in-1-2
    at: Peptide/Modification
    when: *donor
    require: *reagent
    message: "The donor in peptide '{id}' does not name its reagent."
    cause: "Donors do not name their reagent."
    hint: Add the reagent's XLMOD or Unimod term, or MS:1001460 if it has none.
    repair:
      about: >-
        The donor gets the one reagent that the search declares with its mass. Otherwise it asks.
      use: donor-reagents
      asks: true
    examples:
      pass: <cvParam cvRef="XLMOD" accession="XLMOD:02000" name="BS3"/>
      fail: ""
      fixed: |
        <cvParam cvRef="PSI-MS" accession="MS:1002509" name="crosslink donor" value="1"/>
        <cvParam cvRef="XLMOD" accession="XLMOD:02000" name="BS3"/>
      # A mass that the exporter has miscalculated.
      near_miss:
        - ['monoisotopicMassDelta="138.06808"> … name="BS3"/>', 'monoisotopicMassDelta="1293.62">']

  - id: crosslink-acceptor-reagent
    about: An acceptor has no term for the reagent.
    level: MUST
    source: {document: crosslinking-1.0.0, section: 3.3}
    by_version: *as-in-1-2
    at: Peptide/Modification
    when: *acceptor
    forbid: *reagent
    message: "The acceptor in peptide '{id}' has {found}, but only the donor may name the reagent."
    cause: "Acceptors have {found}, but only the donor may name the reagent."
    hint: Remove that term from the acceptor. A reader would add the reagent's mass twice.
    repair:
      about: The term is taken off the acceptor, and moved to the donor if that names no reagent.
      use: acceptor-reagents
    examples:
      pass: <cvParam cvRef="PSI-MS" accession="MS:1002510" name="crosslink acceptor" value="1"/>
      fail: |
        <cvParam cvRef="XLMOD" accession="XLMOD:02000" name="BS3"/>
        <cvParam cvRef="PSI-MS" accession="MS:1002510" name="crosslink acceptor" value="1"/>
      fixed: <cvParam cvRef="PSI-MS" accession="MS:1002510" name="crosslink acceptor" value="1"/>
      # The donor names no reagent, and does not have this one's mass.
      near_miss:
        - ['<cvParam cvRef="XLMOD" accession="XLMOD:02000" name="BS3"/>', '']
        - - 'name="crosslink acceptor" value="1"/>'
          - 'name="crosslink acceptor" value="1"/><cvParam cvRef="XLMOD" accession="XLMOD:02126" name="DSSO"/>'

  - id: crosslink-donor-term
    about: The term on a donor is that of a crosslinker.
    level: SHOULD
    source: {document: crosslinking-1.0.0, section: [3.2.2, 3.3]}
    check: link-masses.no-crosslinker
    message: "This donor names {term}, which does not join two residues."
    hint: Name the intact reagent, not a dead-end product, a stub or another modification.
    examples:
      pass: accession="XLMOD:02000" name="BS3"/>
      fail: accession="XLMOD:01000" name="hydrolyzed BS3"/>

  - id: crosslink-end-reference
    about: By their id refs, a donor refers to a donor and an acceptor to an acceptor, of one reagent.
    level: MUST
    at_most: *before-extension
    source: {document: crosslinking-1.0.0, section: 3.3}
    at: Peptide/Modification
    each:
      - &wrong-end
        # A peptide whose links are broken cannot tell them, and is left to crosslink-ends.
        when: {all: [has: "MS:1002509", &sound {has: [../$crosslink, ../$looplink]}, has: "MS:1003393"]}
        require: {has: "MS:1003393/MS:1002509"}
        # A term with the other end's name is the protocol's fault, however many refer to it.
        once_per: "MS:1003393/$misnamed"
        related: {what it refers to: "MS:1003393/$declared_as"}
        message: >-
          The donor in peptide '{id}' refers to the search modification '{MS:1003393}', which is
          {MS:1003393/$declared_as}.
      - <<: *wrong-end
        when: {all: [*acceptor, *sound, has: "MS:1003393"]}
        require: {has: "MS:1003393/MS:1002510"}
        message: >-
          The acceptor in peptide '{id}' refers to the search modification '{MS:1003393}', which is
          {MS:1003393/$declared_as}.
      - group:
          by: *ends
          role: "MS:1003393/$declared_as"
          only_roles: {the donor: 1, the acceptor: 1}
          agree_on_one: "MS:1003393/$reagent"
          blame: "MS:1002510"
          label: the donor
        message: "The ends of one link refer to two reagents: '{other:MS:1003393}' and '{MS:1003393}'."
    hint: Refer to the donor and the acceptor SearchModification of the reagent that made the link.
    repair:
      about: >-
        A declared end that is an acceptor by its name and by its mass of 0 gets the acceptor's
        accession.
      use: misnamed-acceptors
    examples:
      pass: name="search modification id ref" value="BS3_a"/>
      fail: name="search modification id ref" value="DSSO_a"/>
      fixed_from:
        - - 'accession="MS:1002510" name="crosslink acceptor" value="0"'
          - 'accession="MS:1002509" name="crosslink acceptor" value="0"'
      fixed: accession="MS:1002510" name="crosslink acceptor" value="0"
      # A donor by its accession and by its name.
      near_miss:
        - - 'accession="MS:1002510" name="crosslink acceptor" value="0"'
          - 'accession="MS:1002509" name="crosslink donor" value="0"'

  - id: crosslink-end-reagent
    about: The id refs of a link lead to the reagent that its donor names.
    level: SHOULD
    source: {document: crosslinking-1.0.0, section: 3.3}
    check: link-ends.other-reagent
    message: "The donor in peptide '{id}' names {reagent}, but its link refers to '{ref}', which is {declared}."
    hint: Refer to the SearchModifications of the reagent that made the link, or correct the donor's term.
    examples:
      pass: id ref" value="BS3_d"/> … id ref" value="BS3_a"/>
      fail: id ref" value="DSSO_d"/> … id ref" value="DSSO_a"/>

  - id: crosslink-donor-choice
    about: Of two interchangeable ends, the donor is the longer, then heavier, then first peptide.
    level: SHOULD
    source: {document: crosslinking-1.0.0, section: 3.3}
    by_version: *as-in-1-2
    check: link-ends.donor-choice
    message: "The donor is {donor}, but the acceptor {acceptor} {reason}."
    cause: "The donor is not the longer, then heavier, then alphabetically first peptide."
    hint: >-
      Where the reagent's ends are alike, make the longer peptide the donor; then the heavier. The
      reagent's mass and term move with that role, and the sites stay.
    examples:
      base: labelled.mzid
      pass: <Peptide id="long"> … <Modification location="5" … </Modification> … <Modification location="5" … </Modification>
      fail: |
        <Peptide id="long">…<Modification location="5" residues="K" monoisotopicMassDelta="0">
          <cvParam cvRef="PSI-MS" accession="MS:1002510" name="crosslink acceptor" value="1"/>
        </Modification></Peptide>
        <Peptide id="short"><PeptideSequence>AYPPKEDR</PeptideSequence>
        <Modification location="5" residues="K" monoisotopicMassDelta="138.06808">
          <cvParam cvRef="XLMOD" accession="XLMOD:02001" name="DSS"/>
          <cvParam cvRef="PSI-MS" accession="MS:1002509" name="crosslink donor" value="1"/>
        </Modification>

  - id: stub-reagent
    about: A stub names its reagent by a term.
    level: MUST
    at_most: *before-extension
    source: {document: crosslinking-1.0.0, section: 3.2.2}
    at: [Peptide/Modification, SearchModification]
    when: {has: "MS:1003346"}
    require: *reagent
    message: This stub of a cleavable crosslinker does not name its reagent.
    hint: Add the reagent's Unimod or XLMOD term.
    examples:
      pass: |
        <cvParam cvRef="UNIMOD" accession="UNIMOD:1842" name="Xlink:DSSO"/>
        <cvParam cvRef="PSI-MS" accession="MS:1003347" name="Unimod derivative code" value="A"/>
      fail: <cvParam cvRef="PSI-MS" accession="MS:1003347" name="Unimod derivative code" value="A"/>

  - id: derivative-code
    about: A derivative code is one of its Unimod entry's.
    level: MUST
    at_most: *before-extension
    source: {document: crosslinking-1.0.0, section: 3.2.2}
    check: link-masses.code-unknown
    message: "{term} has no derivative '{code}'. Its codes: {codes}."
    hint: Write the code that Unimod gives this derivative, with the entry of the whole reagent.
    examples:
      pass: name="Unimod derivative code" value="W"/>
      fail: name="Unimod derivative code" value="H"/>

  - id: derivative-without-unimod
    about: A derivative code stands beside the Unimod entry that defines it.
    level: SHOULD
    source: {document: crosslinking-1.0.0, section: 3.2.2}
    at: [Peptide/Modification, SearchModification]
    when: {has: {prefix: [XLMOD, MOD]}, lacks: {prefix: UNIMOD}}
    forbid: "MS:1003347"
    message: This Unimod derivative code stands beside no Unimod term, so it means nothing.
    hint: Name the reagent by its Unimod entry, or leave the code out.
    examples:
      pass: |
        <cvParam cvRef="UNIMOD" accession="UNIMOD:1842" name="Xlink:DSSO"/>
        <cvParam cvRef="PSI-MS" accession="MS:1003347" name="Unimod derivative code" value="A"/>
      fail: |
        <cvParam cvRef="XLMOD" accession="XLMOD:02126" name="DSSO"/>
        <cvParam cvRef="PSI-MS" accession="MS:1003347" name="Unimod derivative code" value="A"/>

  - id: derivative-mass
    about: A stub or other derivative has the mass that Unimod gives it.
    level: SHOULD
    source: {document: crosslinking-1.0.0, section: 3.2.2}
    check: link-masses.derivative-mass
    with: {daltons: 0.01}
    message: "This derivative has the mass {mass}, but {term} gives {expected}."
    hint: Correct the mass or the derivative code.
    examples:
      pass: name="Unimod derivative code" value="A"/>
      fail: name="Unimod derivative code" value="T"/>
