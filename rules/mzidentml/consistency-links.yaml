# Links against what else the file says of their residues, their stubs and their residue pairs.
rules_version: 1
acts: exporter
define:
  - &pairs {document: crosslinking-1.0.0, section: 4.3.3}
rules:
  - id: residue-pair-outside-peptides
    about: >-
      A residue pair's position lies in a peptide that supports it: that of an item that refers to
      the pair, or else any linked peptide of the hypothesis. It need not be that peptide's link site.
    level: SHOULD
    source: *pairs
    check: residue-pairs.outside
    message: >-
      The residue pair {pair} is at position {position}, but the peptides that support it span
      residues {spans}.
    cause: Residue pairs lie outside the peptides that support them.
    hint: >-
      Count in the protein, from 1: the evidence's start, plus the link's location, less 1. If the
      position is right, the wrong items refer to this pair.
    examples:
      pass: value="22.a:20:0.02:true"
      fail: value="22.a:5:0.02:true"

  - id: residue-pairs-miscounted
    about: >-
      Residue pairs are counted in the protein, from 1. It is reported when there are at `least` so
      many positions, and `percent` of them are one step from their link sites, or count in the peptide.
    level: SHOULD
    source: *pairs
    check: residue-pairs.miscounted
    with: {least: 4, percent: 90}
    message: "{count} of {total} positions of residue pairs are {how}."
    hint: >-
      Count in the protein, from 1: the evidence's start, plus the link's location, less 1. If the
      positions are right, it is those starts or locations that are miscounted.
    examples:
      given:
        - ['"11.a:9:', '"11.a:8:']
        - ['"22.a:20:', '"22.a:19:']
        - ['"22.b:33:', '"22.b:32:']
      pass: value="11.b:9:0.01:true"
      fail: value="11.b:8:0.01:true"

  - id: cleavage-mass
    about: >-
      A stub and its partner together weigh no more than their reagent, beyond a hydrogen on each and
      `daltons`.
    level: SHOULD
    source: {document: crosslinking-1.0.0, section: 3.2.2}
    check: reagents.stub-mass
    with: {daltons: 0.02}
    message: >-
      The stub '{stub}' of {mass} Da and its partner '{partner}' weigh {total} Da together, but the
      whole link adds only {reagent}.
    hint: >-
      Write the mass that each stub adds to its peptide, and pair only stubs that one cleavage leaves.
    examples:
      given:
        - ['value="A:54.010565:ST"', 'value="A:54.010565:STU"/><cvParam cvRef="PSI-MS" accession="MS:1003390" name="crosslinker cleavage characteristics" value="U:104.9:A"']
      pass: value="U:104.9:A"
      fail: value="U:1049:A"

  - id: link-residue-blocked
    about: >-
      A link end is not on a side chain or N-terminus that another modification blocks. A label of the
      whole residue does not block, and a reagent that takes any residue is not judged.
    level: SHOULD
    source: {document: crosslinking-1.0.0, section: "3.3"}
    check: blocked-links.blocked
    message: "{peptide} is linked at {site}, but that {part} also carries {name}."
    cause: "Links lie on {residue} that also carries {name}."
    hint: >-
      One group cannot hold both. See whether the exporter writes a fixed modification on linked
      residues too, and whether the match's mass counts it. Otherwise one of the two sites is wrong.
    examples:
      also: [calculated-mz, modification-not-searched]
      pass: <PeptideSequence>AYPPKEDR</PeptideSequence>
      fail: |
        <PeptideSequence>AYPPKEDR</PeptideSequence>
        <Modification location="5" residues="K" monoisotopicMassDelta="42.010565">
          <cvParam cvRef="UNIMOD" accession="UNIMOD:1" name="Acetyl"/>
        </Modification>
