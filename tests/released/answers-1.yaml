answers_version: 1
answers:
  threshold: PSM-level global FDR = 1%
  protein-threshold: not stated
  missed-cleavages/Trypsin: 2
  enzyme: Trypsin
  software/in-house: as named
  reagent/138.07 Da: XLMOD:02000 (BS3)
  "modification/-17.03 Da on N-term": Gln->pyro-Glu
  leading-protein: most peptides
  first-position: 0
  search-type: ms-ms search
  special-processing: none
  spectrum-ids: from the peak list
