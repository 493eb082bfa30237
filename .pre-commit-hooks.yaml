- id: xlvalidate
  name: xlvalidate
  description: Validate mzIdentML results and mzSpecLib libraries.
  entry: xlvalidate check
  language: python
  # pre-commit knows no file type for these, so they are chosen by name.
  files: (?i)\.(mzid(entml|\.xml)?|mzspeclib(\.txt|\.json)?|mzli?b\.(txt|json))(\.(gz|zip|bz2|xz))?$

- id: xlvalidate-fix
  name: xlvalidate fix
  description: Repair mzIdentML results in place, without changing a result.
  entry: xlvalidate fix --in-place
  language: python
  files: (?i)\.mzid(entml|\.xml)?(\.(gz|zip|bz2|xz))?$
