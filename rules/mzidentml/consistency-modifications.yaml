# Modifications against their peptide, their terms and the search. Tolerances are in `with`.
rules_version: 1
acts: exporter
rules:
  - id: modification-residue
    about: >-
      One of a modification's residues is the residue at its location. "." and the termini match
      anything.
    level: SHOULD
    source: {document: core-1.3.0, section: "6.43"}
    check: modification-sense.residue
    message: >-
      The modification has residues="{residues}", but location {location} of {peptide} is {actual}.
      {cause}
    cause: "Modifications are not on the residues that they name. {cause}"
    hint: Correct whichever of the two is wrong. Locations count in the peptide from 1, and the N-terminus is 0.
    examples:
      pass: location="3" residues="M"
      fail: location="2" residues="M"

  - id: modification-mass
    about: >-
      A modification's mass is that of one of its terms, within `daltons` or half a unit of its
      last digit. A Unimod crosslinker allows any of its derivatives.
    level: SHOULD
    source: {document: core-1.3.0, section: 6.43 and 6.65}
    check: modification-sense.mass
    with: {daltons: 0.01}
    message: "The modification's mass is {mass}, but {expected}. {cause}"
    hint: >-
      Correct the mass or the term, whichever is not what was searched. The mass is the monoisotopic
      difference.
    examples:
      pass: monoisotopicMassDelta="15.994915"
      fail: monoisotopicMassDelta="31.989829"

  - id: modification-repeated
    about: One modification is written once at one site.
    level: SHOULD
    source: {document: core-1.3.0, section: "6.43"}
    check: modification-sense.repeated
    message: "{peptide} has {name} twice at location {location}."
    hint: >-
      Write it once, also when it was searched both as fixed and as variable. If the site really
      carries two, write the one term for both, such as Dimethyl.
    examples:
      pass: <PeptideSequence>ELMCDAGTVR</PeptideSequence>
      fail: |
        <PeptideSequence>ELMCDAGTVR</PeptideSequence>
        <Modification location="4" residues="C" monoisotopicMassDelta="57.021464">
          <cvParam cvRef="UNIMOD" accession="UNIMOD:4" name="Carbamidomethyl"/>
        </Modification>

  - id: modification-declared-mass
    about: A modification has the mass of the search modification that its id ref names.
    level: SHOULD
    source: {document: core-1.3.0, section: "7.12"}
    check: declared-modifications.mass
    with: {daltons: 0.01}
    message: >-
      The modification's mass is {mass}, but it refers to the search modification '{ref}', whose
      mass is {declared}. {cause}
    hint: Refer to the SearchModification that found this modification.
    examples:
      pass: name="search modification id ref" value="ox"
      fail: name="search modification id ref" value="cam"

  - id: modification-declared-residue
    about: >-
      A modification is on a residue of the search modification that its id ref names. For a link
      end, any declaration of that end of that reagent will do.
    level: SHOULD
    source: {document: core-1.3.0, section: "7.12"}
    check: declared-modifications.residue
    message: >-
      The modification is on {site} of {peptide}, but the search modification '{ref}' is declared
      for {declared}.
    hint: Correct the location or the id ref, or declare every residue that was searched.
    examples:
      pass: location="3" residues="M"
      fail: location="8" residues="T"

  - id: fixed-modification-missing
    about: >-
      A fixed modification is written on every residue that it covers, unless another modification
      or a link holds that residue.
    level: SHOULD
    source: {document: core-1.3.0, section: 6.43 and 6.65}
    check: declared-modifications.fixed
    message: "{peptide} lacks what the search declares as fixed: {missing}."
    cause: "Peptides lack {name}, which the search declares as fixed."
    hint: >-
      Write fixed modifications on each Peptide, as variable ones are. If the search did not put it
      on every such residue, declare it with fixedMod="false" instead.
    repair:
      about: It is written, where the calculated m/z of every match of the peptide includes it.
      use: fixed-modifications
    examples:
      pass: <SearchModification fixedMod="false" massDelta="15.994915" residues="M">
      fail: <SearchModification fixedMod="true" massDelta="15.994915" residues="M W">
      fixed_from:
        - ['<Modification location="4" residues="C" … </Modification>', '']
      fixed: <PeptideSequence>ELMCDAGTVR</PeptideSequence> … <Modification location="4" residues="C"
      # The calculated m/z is that of the peptide as it is written.
      near_miss: <SearchModification fixedMod="true" massDelta="15.994915" residues="M E">

  - id: modification-not-searched
    about: >-
      A modification is one that a search of its peptide declares, by term or by mass, on a residue
      that it declares. A donor has the mass of a declared reagent, whatever its term. Each
      modification and residue is reported once. Protocols that declare none are not judged, nor are
      error-tolerant, open, tag, de novo and library searches.
    level: SHOULD
    source: {document: core-1.3.0, section: [6.44, 6.65]}
    with: {daltons: 0.01}
    each:
      - check: unsearched-modifications.modification
        message: >-
          {peptide} has {name} on {site}, and the protocol '{protocol}' declares no such
          modification. In all, it is written on that residue {times}.
      - check: unsearched-modifications.residue
        message: >-
          {peptide} has {name} on {site}, but the protocol '{protocol}' declares it only for
          {declared}. In all, it is written on that residue {times}.
      - check: unsearched-modifications.donor
        message: >-
          The donor on {peptide} weighs {mass} Da, but the protocol '{protocol}' declares only links
          of {declared} Da. In all, that mass is written {times}.
        cause: Donors have the mass of no declared reagent.
        hint: >-
          If such a reagent was searched, declare its donor and acceptor. If not, the exporter has
          miscalculated the mass of these links.
    hint: >-
      If the search allowed it, as some engines do by default, add a SearchModification for it. If
      not, see whether the exporter wrote the wrong modification or location.
    examples:
      base: one-match.mzid
      pass: <SearchModification fixedMod="true" massDelta="57.021464" residues="C">
      fail: <SearchModification fixedMod="false" massDelta="57.021464" residues="K">

  - id: link-site-specificity
    about: >-
      The ends of a link lie on residues or termini that the SearchModifications of its reagent
      declare. Either end may take either specificity, where no id ref decides.
    level: SHOULD
    source: &specificity {document: crosslinking-1.0.0, section: 3.2.2}
    each:
      - check: link-sites.end
        message: "A link end is on {site} of {peptide}, but {reagent} is declared for {declared}."
        cause: "Link ends lie on {residue}, but {reagent} is declared for {declared}."
      - check: link-sites.pair
        message: "A link joins {site} of {peptide} to {other}, but {reagent} is declared for {declared}."
        cause: "Links join two sites of one kind, but {reagent} is declared for {declared}."
    hint: >-
      If the search allowed that site, declare it in the reagent's SearchModifications. If not, the
      location is wrong: count within the peptide, from 1.
    examples:
      base: labelled.mzid
      pass: <Modification location="5" residues="K" monoisotopicMassDelta="138.06808">
      fail: <Modification location="9" monoisotopicMassDelta="138.06808">

  - id: link-sites-shifted
    about: >-
      The sites of links are not all off by one. They are when at least half of the links miss their
      reagent's specificity, and at least 95% fit it after one and the same step. Where the search
      does not declare the reagent, the sites are those of its XLMOD or Unimod term, or of
      the reagents that have its mass.
    level: SHOULD
    source: *specificity
    check: link-sites.shifted
    message: &off-by-one >-
      The link sites are off by one: the locations are {how}. {count} of {total} links miss the
      sites of their reagent, and {mended} fit after that step. This end is on {site} of {peptide},
      and {reagent} {basis} {declared}.
    hint: &count-from-1 >-
      Have the exporter count from 1, with 0 for the N-terminus. {change} the location of each
      link end, and see whether other modifications and the positions of residue pairs are off too.
    repair: &step
      about: >-
        It asks, and moves every link end by that step. The step is suggested where every link then
        fits, and the positions of residue pairs agree.
      use: link-sites
      asks: true
    examples:
      base: labelled.mzid
      pass: >-
        location="5" residues="K" … location="5" residues="K" … location="5" residues="K" …
        location="5" residues="K" … location="4" residues="K" … location="10" residues="K"
      fail: location="4" … location="4" … location="4" … location="4" … location="3" … location="9"
      answers: {link-sites: "+1"}
      fixed: >-
        location="5" … location="5" … location="5" … location="5" … location="4" … location="10"
      # Each end names the residue that it is on, so the search may have allowed those.
      near_miss: >-
        location="4" residues="T" … location="4" residues="P" … location="4" residues="T" …
        location="4" residues="P" … location="3" residues="I" … location="9" residues="D"

  - id: link-sites-miscounted
    about: >-
      The location of a link end counts from 1. It does not where at least 20 distinct links, and
      most of the file's, miss the sites of their reagent, and at least 95% of all links fit
      after one and the same step. With fewer links, that is the warning link-sites-shifted.
    level: MUST
    source: {document: core-1.3.0, section: "6.43"}
    check: link-sites.miscounted
    message: *off-by-one
    hint: *count-from-1
    repair: *step
    examples:
      base: twenty-links.mzid
      pass: massDelta="138.068080" residues="K S" … massDelta="0" residues="K S"
      fail: massDelta="138.068080" residues="K" … massDelta="0" residues="K"
      answers: {link-sites: "-1"}
      fixed: <Modification location="3" monoisotopicMassDelta="138.068080">
      # One link fits neither way.
      near_miss:
        - ['residues="K S"', 'residues="K"']
        - ['residues="K S"', 'residues="K"']
        - ['<Modification location="4"', '<Modification location="7"']
