# Faults that Python once found, and that a user's rule file may name with `check:`. Each points at
# the clause (counted from 1) that finds it now. `values` gives what the names in an old message
# stand for, and any other key overrides the clause's.
link-items.not-linked: {rule: "mzidentml/crosslink-items.yaml#crosslink-pair-peptides"}
link-items.two-precursors:
  rule: "mzidentml/crosslink-items.yaml#crosslink-pair-experimental-mz"
  when: {version: ["1.1", "1.2"], matches: {"../@spectrumID": ","}, lacks: $form}
link-items.lonely-half:
  rule: "mzidentml/crosslink-items.yaml#crosslink-half-alone"
  values: &peptide {peptide: "{@peptide_ref}"}
link-items.no-loop: {rule: "mzidentml/crosslink-items.yaml#looplink-peptide", values: *peptide}
link-items.unmarked-loop: {rule: "mzidentml/crosslink-items.yaml#looplink-unmarked", values: *peptide}
link-items.linked:
  rule: "mzidentml/crosslink-noncovalent.yaml#noncovalent-linked"
  clause: 1
  values: *peptide
link-ends.wrong-end:
  - rule: &end-reference "mzidentml/crosslink-peptides.yaml#crosslink-end-reference"
    clause: 1
    values: &wrong-end {role: donor, ref: "{MS:1003393}", found: "{MS:1003393/$declared_as}"}
  - {rule: *end-reference, clause: 2, values: {<<: *wrong-end, role: acceptor}}
link-ends.two-reagents:
  rule: *end-reference
  clause: 3
  values: {donor: "{other:MS:1003393}", acceptor: "{MS:1003393}"}
interactions.one-sided:
  - rule: &ends "mzidentml/crosslink-interactions.yaml#interaction-ends"
    clause: 1
    values: &residues {level: residue pair, pair: "{$pair}", side: "{$side}"}
  - {rule: *ends, clause: 2, values: &proteins {<<: *residues, level: protein pair}}
interactions.two-groups:
  - {rule: *ends, clause: 3, values: *residues}
  - {rule: *ends, clause: 4, values: *proteins}
interactions.positioned:
  rule: "mzidentml/crosslink-interactions.yaml#interaction-protein-position"
  values: {value: "{$score}"}
link-masses.code-without-unimod: {rule: "mzidentml/crosslink-peptides.yaml#derivative-without-unimod"}
pride.empty-peptide: {rule: "pride/sequences.yaml#pride-peptide-empty"}
pride.no-search: {rule: "pride/file.yaml#pride-list-without-search"}
searches.unsearched:
  - rule: &has-search "mzidentml/consistency-citations.yaml#list-has-search"
    clause: 1
    values: &unsearched {search: "{target}", list: "{element}"}
  - {rule: *has-search, clause: 2, values: *unsearched}
ion-types.not-zero:
  rule: "mzidentml/core-spectra.yaml#ion-index-not-zero"
  values: {index: "{value}", ion: "{*/@accession} ({*/@name})"}
