# The audit of error control; docs/fdr.md gives the methods. These faults lie in counts, so an
# example lists what a file holds, and tests/writers/fdr_recipes.py writes that file.
rules_version: 1
acts: you
about: Whether the claimed FDR of a crosslinking result holds.
checks: [fdr]
base: in words
define:
  - &method xlvalidate, docs/fdr.md
  - &paper Fischer and Rappsilber 2024, doi:10.1038/s44320-024-00057-2
rules:
  - id: fdr-above-threshold
    about: >-
      The recounted FDR is not clearly above the threshold that is claimed for its level. A claim
      about protein pairs is about the heteromeric ones.
    level: SHOULD
    source: *method
    check: fdr.above-threshold
    message: >-
      The FDR of the accepted {units} is {fdr} (95% interval {interval}; {counts}), above the
      claimed {threshold}.{unmerged}
    hint: >-
      Filter to the claimed FDR, or declare the one that was used. Check that what failed is
      marked as failing, and that the FDR was estimated on unique matches.
    examples:
      pass: |
        declared: csm 0.05
        self: 400 TT, 18 TD
      fail: |
        declared: csm 0.05
        self: 400 TT, 60 TD

  - id: fdr-union-above-threshold
    about: >-
      Counting a study's files together does not lift the FDR above the claim, and a quarter above
      that of the worst file.
    level: SHOULD
    source: *method
    check: fdr.union-above
    message: >-
      Together, the files' {units} have an FDR of {fdr} (95% interval {interval}; {counts}), above
      the claimed {threshold}. No file alone is above {alone}.
    hint: >-
      Right links repeat between runs and wrong ones do not, so a cut in each run does not hold for
      the study. Report this FDR, or cut the pooled matches again with --together --at-fdr.
    examples:
      pass: |
        declared: csm 0.05
        self: 40 TT, 2 TD
      fail: |
        declared: csm 0.05
        self: 40 TT, 2 TD
        runs with these targets, and decoys of their own: 2

  - id: fdr-unfiltered
    about: In a file that claims no FDR, that of the passing matches is not clearly above 5%.
    level: SHOULD
    source: *method
    check: fdr.unfiltered
    message: >-
      The file claims no FDR, and that of the unique CSMs that pass is {fdr} (95% interval
      {interval}; {counts}).
    hint: >-
      Do not take these matches as identifications. Filter them to an FDR, and declare it in the
      protocol's Threshold. --at-fdr 0.05 shows what would be left.
    examples:
      pass: "self: 400 TT, 18 TD"
      fail: "self: 400 TT, 160 TD"

  - id: fdr-heteromeric-hidden
    about: >-
      Where the FDR of all links together is within the threshold, that of the heteromeric links is
      too. In a file that claims none, the yardstick is 5%.
    level: SHOULD
    source: *method
    check: fdr.heteromeric-hidden
    message: >-
      The FDR of the {units} is {fdr} (95% interval {interval}; {counts}), above the {basis}
      {threshold}. Pooled with the self links it reads {pooled}.
    hint: Threshold self and heteromeric links separately, as most wrong matches are heteromeric.
    examples:
      pass: |
        declared: csm 0.05
        self: 400 TT, 18 TD
        between A and B: 60 TT, 2 TD
      fail: |
        declared: csm 0.05
        self: 400 TT, 2 TD
        between A and B: 60 TT, 18 TD

  - id: fdr-protein-pairs-high
    about: >-
      A threshold on CSMs, with none on residue pairs or protein pairs, does not leave the
      heteromeric protein pairs clearly above twice that FDR.
    level: SHOULD
    source: *method
    check: fdr.protein-pairs-high
    message: >-
      The threshold of {threshold} on CSMs leaves the heteromeric protein pairs at an FDR of {fdr}
      (95% interval {interval}; {counts}).
    hint: >-
      To report interactions, control the FDR of protein pairs. Right matches gather on few pairs,
      while each wrong one adds another.
    examples:
      pass: |
        declared: csm 0.05
        heteromeric: 400 TT, 16 TD
      fail: |
        declared: csm 0.05
        between A and B: 360 TT
        heteromeric: 40 TT, 16 TD

  - id: fdr-dd-exceeds-td
    about: >-
      There are no more decoy-decoy matches than target-decoy ones, nor so nearly as many that only
      their difference meets a claim.
    level: SHOULD
    source: *paper
    each:
      - check: fdr.dd-exceeds-td
        message: >-
          DD exceeds TD among the {link} {units} ({counts}), so (TD - DD) / TT is no estimate.
      - check: fdr.dd-near-td
        message: >-
          DD is near TD among the {units} ({counts}), so (TD - DD) / TT is no estimate. So many
          decoys suggest an FDR of {share} or more, against the claimed {threshold}.
    hint: >-
      Chance gives about two TD for each DD. Check isDecoy, and that no step drops TD matches. With
      very few decoys this can be chance.
    examples:
      pass: "self: 400 TT, 12 TD, 4 DD"
      fail: "self: 400 TT, 4 TD, 12 DD"

  - id: fdr-few-decoys
    about: Where the recounted FDR is above the claim, there are enough decoys to tell why.
    level: SHOULD
    source: *method
    check: fdr.few-decoys
    message: "Too few decoys support the claimed {threshold} for {units} ({counts}): {why}."
    hint: Report the counts and the interval beside the FDR, and treat these matches with care.
    examples:
      pass: |
        declared: csm 0.05
        self: 25 TT, 1 TD
      fail: |
        declared: csm 0.05
        self: 25 TT, 2 TD

  - id: fdr-no-decoys
    about: >-
      The counted crosslinks include decoys, unless the file's are too few to expect one, or every
      decoy scores worse than they do.
    level: SHOULD
    source: *method
    check: fdr.no-decoys
    message: "The FDR cannot be verified: no crosslink {which} is a decoy{others}."
    hint: >-
      Export the decoy matches with the targets, with isDecoy="true" on their evidence, and with
      passThreshold set by the same cut-off.
    examples:
      pass: "self: 40 TT"
      fail: "self: 400 TT"

  - id: fdr-no-crosslinks
    about: The file has crosslinks to count.
    level: SHOULD
    source: *method
    check: fdr.no-crosslinks
    message: "There is nothing to audit: the file has no crosslink {which}{others}."
    hint: >-
      A crosslink is two items that share a value of MS:1002511. Use --all to count the matches of
      rank 1 whether they pass or not.
    examples:
      pass: "self: 40 TT, 2 TD"
      fail: "linear: 40"

  - id: fdr-links-unreadable
    about: Each crosslink has two halves, each with a peptide and its evidence.
    level: SHOULD
    source: *method
    check: fdr.unreadable
    message: >-
      Matches left out of the recount, as a half, a peptide or its evidence is missing or
      unreadable: {count}.
    hint: Run xlvalidate check, and mend what it finds. Until then the figures may be wrong.
    examples:
      pass: "self: 40 TT, 2 TD"
      fail: |
        self: 40 TT, 2 TD
        without a second half: 5

  - id: fdr-decoys-unpaired
    about: The accession or the sequence of a decoy shows which target it stands for.
    level: SHOULD
    source: *method
    check: fdr.decoys-unpaired
    message: >-
      The decoys {named} and cannot be paired with their targets, so self links with
      one decoy count as heteromeric.
    hint: >-
      Export each decoy under its target's accession with a prefix or suffix, or with its Seq. If
      the names do hold the accession, give what they add to it with --decoy-prefix.
    examples:
      pass: |
        self: 40 TT, 2 TD
      fail: |
        decoys: numbered
        self: 40 TT, 2 TD

  - id: fdr-true-positives-rise
    about: A filter does not raise the estimated true positives, TT - (TD - DD), beyond noise.
    level: SHOULD
    source: *paper
    check: fdr.true-positives-rise
    message: >-
      The {link} unique CSMs hold more estimated true positives {than}: {after} against {before},
      with a noise of {noise} (SD). No filter can add true matches.
    hint: >-
      The filter drops decoys more readily than wrong targets, so the FDR after it is too low. Keep
      or drop each protein together with its decoy, as --filter ec does.
    examples:
      pass: |
        --filter: ec
        between A and A: 20 TT
        between B and B: 20 TT
        between A and B: 100 TT, 60 TD, 20 DD
      fail: |
        --filter: mi
        between A and A: 20 TT
        between B and B: 20 TT
        between A and B: 100 TT, 60 TD, 20 DD

  - id: fdr-hidden-error
    about: The decoys account for the target matches that are known to be wrong.
    level: SHOULD
    source: *paper
    check: fdr.hidden-error
    message: >-
      Of {targets} target {units}, {known} ({rate}) join groups that cannot crosslink, but the
      decoys put the number of wrong ones at {estimated}.
    hint: >-
      The decoys no longer model the wrong matches. Look for a filter or a rescoring step that uses
      what is known of each protein.
    examples:
      pass: |
        --groups: A B, C
        between A and B: 800 TT, 30 TD
        between A and C: 20 TT
      fail: |
        --groups: A B, C
        between A and B: 800 TT, 3 TD
        between A and C: 20 TT

  - id: fdr-groups-incomplete
    about: The groups for entrapment name at least half of the target proteins or peptides.
    level: SHOULD
    source: *method
    check: fdr.groups-incomplete
    message: >-
      The groups name only {named} crosslinked target {what}, so most known error goes unseen.
    hint: Give the accessions or peptides as the file has them, or the FASTA files of the search.
    examples:
      pass: |
        --groups: A B, C
        between A and B: 40 TT, 2 TD
      fail: |
        --groups: X Y, Z
        between A and B: 40 TT, 2 TD
