# Peptides against the sequences of their proteins.
rules_version: 1
acts: exporter
rules:
  - id: peptide-in-protein
    about: >-
      A peptide occurs in the protein that its evidence names. I equals L, and X, B, Z and J match
      anything. Nucleotide sequences are not checked, nor decoys that hold none of their peptides.
    level: SHOULD
    source: {document: core-1.3.0, section: "6.49"}
    check: protein-positions.absent
    message: "The peptide {peptide} does not occur in {accession}. {cause}"
    hint: Refer to the protein that holds the peptide, with the sequence that was searched.
    examples:
      pass: MGERSNFEELTGRAAPK
      fail: MGERSNFDELTGRAAPK

  - id: peptide-position
    about: A peptide lies in its protein from start to end, counted from 1.
    level: SHOULD
    source: {document: core-1.3.0, section: "6.49"}
    check: protein-positions.position
    message: "{peptide} is placed at {start}-{end} of {accession}, but {problem}. {cause}"
    hint: Write the positions of the peptide's first and last residue. The protein's first is 1.
    repair:
      about: >-
        The position is set to the peptide's only one in the protein, or the end to fit a right
        start. Where the export may count from 0 and not every position can be checked, it asks.
      use: positions
      asks: true
    examples:
      pass: start="49" end="58"
      fail: start="48" end="57"
      fixed: start="49" end="58"
      # Its flanks are not those of the peptide's place in this sequence.
      near_miss:
        - ['start="49" end="58" pre="R" post="Q"', 'start="30" end="39" pre="K" post="W"']

  - id: peptide-flanks
    about: >-
      pre and post are the residues beside the peptide in its protein. After a clipped initial
      methionine, pre may be M or "-".
    level: SHOULD
    source: {document: core-1.3.0, section: "6.49"}
    check: protein-positions.flank
    message: "{peptide} has {written}, but {start}-{end} of {accession} gives {actual}. {cause}"
    hint: Write the neighbours in this protein, "-" at its ends, or "?" where they are not known.
    repair:
      about: pre and post are set from the protein's sequence.
      use: flanks
    examples:
      pass: end="58" pre="R" post="Q"
      fail: end="58" pre="K" post="Q"
      fixed: end="58" pre="R" post="Q"
      # The Seq is only the peptide.
      near_miss:
        - ['length="17"', 'length="9"']
        - ['MGERSNFEELTGRAAPK', 'SNFEELTGR']
        - ['start="5" end="13"', 'start="1" end="9"']

  - id: protein-length
    about: A protein's length is that of its sequence, without white space.
    level: SHOULD
    source: {document: core-1.3.0, section: "6.23"}
    check: protein-positions.length
    message: "{accession} has length {length}, but its sequence has {actual} residues. {cause}"
    hint: Write the whole sequence that was searched, and its length.
    repair:
      about: The length is set to that of the sequence, unless the sequence may be cut short.
      use: protein-lengths
    examples:
      pass: length="17"
      fail: length="18"
      fixed: length="17"
      # The Seq may be cut short.
      near_miss: 'length="170"'
