# Which way a score is better, and which values must lie from 0 to 1, where PSI-MS does not say
# (has_order, has_domain) or is wrong. The entries have the form of those in errata.yaml.

- set: {better: lower, is_fraction: true}
  reason: >-
    A false discovery rate is a share of the accepted matches.
  terms:
    - MS:1001214  # protein-level global FDR
    - MS:1001250  # local FDR
    - MS:1001364  # peptide sequence-level global FDR
    - MS:1001447  # prot:FDR threshold
    - MS:1001448  # pep:FDR threshold
    - MS:1001663  # ProteomeDiscoverer:Target FDR Relaxed
    - MS:1001664  # ProteomeDiscoverer:Target FDR Strict
    - MS:1002260  # PSM:FDR threshold
    - MS:1002339  # site:global FDR
    - MS:1002350  # PSM-level global FDR
    - MS:1002351  # PSM-level local FDR
    - MS:1002359  # peptide sequence-level local FDR
    - MS:1002364  # protein-level local FDR
    - MS:1002369  # protein group-level global FDR
    - MS:1002370  # protein group-level local FDR
    - MS:1002907  # proteoform-level global FDR
    - MS:1002908  # proteoform-level local FDR
    - MS:1002910  # proteoform-level global FDR threshold
    - MS:1002911  # proteoform-level local FDR threshold
    - MS:1002929  # TopPIC:spectral FDR
    - MS:1002930  # TopPIC:proteoform-level FDR
    - MS:1002951  # TopMG:spectral FDR
    - MS:1002952  # TopMG:proteoform-level FDR
    - MS:1003337  # crosslinked PSM-level global FDR
    - MS:1003338  # peptide-pair sequence-level global FDR

- set: {better: lower, is_fraction: true}
  reason: >-
    A q-value is the lowest false discovery rate at which a match is accepted.
  terms:
    - MS:1001491  # percolator:Q value
    - MS:1001868  # distinct peptide-level q-value
    - MS:1001869  # protein-level q-value
    - MS:1002054  # MS-GF:QValue
    - MS:1002055  # MS-GF:PepQValue
    - MS:1002354  # PSM-level q-value
    - MS:1002373  # protein group-level q-value
    - MS:1002723  # MSPathFinder:QValue
    - MS:1002724  # MSPathFinder:PepQValue
    - MS:1003115  # OpenMS:Target-decoy PSM q-value
    - MS:1003116  # OpenMS:Target-decoy peptide q-value
    - MS:1003117  # OpenMS:Target-decoy protein q-value
    - MS:1003125  # ProSight:spectral Q-value
    - MS:1003129  # proteoform-level Q-value
    - MS:1003130  # ProSight:proteoform Q-value
    - MS:1003133  # isoform-level Q-value
    - MS:1003134  # ProSight:isoform Q-value
    - MS:1003135  # ProSight:protein Q-value

- set: {better: lower, is_fraction: true}
  reason: >-
    A posterior error probability. PSI-MS says that a higher Andromeda:PEP is better.
  terms:
    - MS:1001493  # percolator:PEP
    - MS:1001901  # MaxQuant:PEP
    - MS:1002056  # MS-GF:PEP
    - MS:1002265  # Byonic:PEP
    - MS:1002995  # Andromeda:PEP
    - MS:1003098  # Andromeda peptide PEP
    - MS:1003099  # MaxQuant-DIA peptide PEP
    - MS:1003101  # MaxQuant-DIA PEP
    - MS:1003113  # OpenMS:ConsensusID PEP

- set: {better: lower, is_fraction: true}
  reason: >-
    A p-value.
  terms:
    - MS:1001136  # p-value (protein diff from 1 randomly)
    - MS:1001169  # Paragon:expression change p-value
    - MS:1001191  # p-value
    - MS:1001396  # Phenyx:PepPvalue
    - MS:1001854  # ANOVA p-value
    - MS:1001855  # t-test p-value
    - MS:1001870  # peptide sequence-level p-value
    - MS:1001871  # protein-level p-value
    - MS:1002072  # p-value
    - MS:1002352  # PSM-level p-value
    - MS:1002371  # protein group-level p-value
    - MS:1002931  # TopPIC:spectral p-value
    - MS:1002953  # TopMG:spectral p-value
    - MS:1003359  # exact p-value
    - MS:1003363  # res-ev p-value
    - MS:1003364  # combined p-value

- set: {better: lower}
  reason: >-
    OMSSA scales its p-value with its e-value, so that a poor match has one above 1.
  terms:
    - MS:1001329  # OMSSA:pvalue

- set: {better: higher, is_fraction: true}
  reason: >-
    The probability that a match is right.
  terms:
    - MS:1002357  # PSM-level probability
    - MS:1002362  # peptide sequence-level probability
    - MS:1002367  # probability for proteins
    - MS:1002376  # protein group-level probability
    - MS:1003119  # EPIFANY:Protein posterior probability

- set: {better: higher}
  reason: >-
    The probability that a match is right, which Scaffold shows as a percentage.
  terms:
    - MS:1001568  # Scaffold:Peptide Probability
    - MS:1001579  # Scaffold:Protein Probability

- set: {better: lower}
  reason: >-
    An expectation value counts chance matches, and can exceed 1.
  terms:
    - MS:1001159  # SEQUEST:expectation value
    - MS:1001172  # Mascot:expectation value
    - MS:1001192  # Expect value
    - MS:1001328  # OMSSA:evalue
    - MS:1001330  # X!Tandem:expect
    - MS:1001872  # peptide sequence-level e-value
    - MS:1001873  # protein-level e-value
    - MS:1002045  # ProteinProspector:expectation value
    - MS:1002257  # Comet:expectation value
    - MS:1002353  # PSM-level e-value
    - MS:1002372  # protein group-level e-value

- set: {better: lower}
  reason: >-
    An FDRScore follows the q-value, but is interpolated and can exceed 1.
  terms:
    - MS:1001874  # FDRScore
    - MS:1002125  # combined FDRScore
    - MS:1002355  # PSM-level FDRScore
    - MS:1002356  # PSM-level combined FDRScore
    - MS:1002360  # distinct peptide-level FDRScore
    - MS:1002361  # distinct peptide-level combined FDRScore
    - MS:1002365  # FDRScore for proteins
    - MS:1002366  # combined FDRScore for proteins
    - MS:1002374  # protein group-level FDRScore
    - MS:1002375  # protein group-level combined FDRScore

- set: {better: lower}
  reason: >-
    An error rate that can stand inside a structured value, which as a whole is no fraction.
  terms:
    - MS:1002380  # false localization rate
    - MS:1002507  # modification rescoring:false localization rate
    - MS:1002676  # protein-pair-level global FDR
    - MS:1002677  # residue-pair-level global FDR
    - MS:1003336  # posterior error probability from identification based on multiple spectra

- set: {better: higher}
  reason: >-
    Its has_order is labelled "higher score better", but points at MS:1003407 (Scout).
  terms:
    - MS:1003408  # Scout score
